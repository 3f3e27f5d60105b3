// Which faults do not act independently, as far as one record can tell.
#pragma once

#include "probability/count/effects.hpp"

namespace hyperduce {

class Interplay {
 public:
  /// Faults that bear on one entangled sign, or on a clash. Unless a choice entangles them, only those that meet
  /// interact.
  void addGroup(std::span<const Id> faults, bool isByChoice);

  /// After the last group. The tables say which faults meet.
  void index(std::vector<const Effects*> tables);

  bool interacts(std::span<const Id> set) const;

  /// Calls `visit(fault)`, perhaps several times, for all that interact with a member of the set. Returns its work.
  template <class Visit>
  std::size_t forEachPartner(std::span<const Id> set, Visit visit) {
    std::size_t work = markMet(set);
    for (const Id member : set) {
      for (const Id group : groupsOf(member)) {
        for (const Id fault : groups_[group]) {
          if (isByChoice_[group] || metAt_[fault] == marks_) visit(fault);
        }
        work += groups_[group].size();
      }
    }
    return work;
  }

  std::size_t size() const { return groups_.values.size() + metAt_.size(); }
  bool hasGroups() const { return groups_.size() > 0; }
  bool isInGroup(Id fault) const { return !groupsOf(fault).empty(); }

  /// Sorted.
  std::vector<Id> faultsInGroups() const;

 private:
  std::span<const Id> groupsOf(Id fault) const { return hasGroups() ? groupsOf_[fault] : std::span<const Id>(); }
  std::size_t markMet(std::span<const Id> set);

  std::vector<const Effects*> tables_;
  Csr<Id> groups_;
  std::vector<bool> isByChoice_;
  Csr<Id> groupsOf_;
  std::vector<std::size_t> metAt_;  // by fault: the last marking in which it met the set
  std::size_t marks_ = 0;
};

}  // namespace hyperduce
