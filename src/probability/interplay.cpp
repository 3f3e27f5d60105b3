// In a plant every fault may bear on a clash, but only those of one component meet.

#include "probability/interplay.hpp"

namespace hyperduce {
namespace {

/// What stands in more than one of the rows of these faults.
template <class RowOf>
std::vector<Id> sharedAmong(std::span<const Id> faults, RowOf rowOf) {
  std::vector<Id> all;
  for (const Id fault : faults) append(all, rowOf(fault));
  std::ranges::sort(all);
  std::vector<Id> shared;
  for (std::size_t at = 1; at < all.size(); ++at) {
    if (all[at] == all[at - 1]) shared.push_back(all[at]);
  }
  return shared;
}

}  // namespace

void Interplay::addGroup(std::span<const Id> faults, bool isByChoice) {
  if (faults.size() < 2) return;
  groups_.addRow(faults);
  isByChoice_.push_back(isByChoice);
}

void Interplay::index(std::vector<const Effects*> tables) {
  if (!hasGroups()) return;
  tables_ = std::move(tables);
  metAt_.resize(tables_[0]->faultCount());
  groupsOf_ = Csr<Id>::build(metAt_.size(), [&](auto put) {
    for (Id group = 0; group < groups_.size(); ++group) {
      for (const Id fault : groups_[group]) put(fault, group);
    }
  });
}

std::vector<Id> Interplay::faultsInGroups() const {
  std::vector<Id> faults;
  for (Id fault = 0; fault < groupsOf_.size(); ++fault) {
    if (isInGroup(fault)) faults.push_back(fault);
  }
  return faults;
}

bool Interplay::interacts(std::span<const Id> set) const {
  if (set.size() < 2 || !hasGroups()) return false;
  const std::vector<Id> shared = sharedAmong(set, [&](Id fault) { return groupsOf_[fault]; });
  const auto meetIn = [&](const Effects* table) {
    return !sharedAmong(set, [&](Id fault) { return table->meetingsOf(fault); }).empty();
  };
  return std::ranges::any_of(shared, [&](Id group) { return isByChoice_[group]; }) ||
         (!shared.empty() && std::ranges::any_of(tables_, meetIn));
}

std::size_t Interplay::markMet(std::span<const Id> set) {
  std::size_t work = 0;
  ++marks_;
  for (const Id member : set) {
    for (const Effects* table : isInGroup(member) ? std::span(tables_) : std::span<const Effects*>()) {
      for (const Id meeting : table->meetingsOf(member)) {
        for (const Id fault : table->faultsAt(meeting)) metAt_[fault] = marks_;
        work += table->faultsAt(meeting).size();
      }
    }
  }
  return work;
}

}  // namespace hyperduce
