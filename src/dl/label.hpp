// The concepts of one node, in order of arrival, each with its reason. Only the latest is ever taken back, which leaves
// an open-addressing table just as it was before.
#pragma once

#include <span>
#include <vector>

#include "dl/reasons.hpp"

namespace hyperduce::dl {

class Label {
 public:
  std::span<const Id> concepts() const { return order_; }
  Id size() const { return countOf(order_); }

  /// `noId` where the concept is missing.
  Reason reasonFor(Id id) const { return slots_[find(id)].reason; }
  bool has(Id id) const { return reasonFor(id) != noId; }

  /// The concept must be missing.
  void push(Id id, Reason reason) {
    if (2 * order_.size() >= slots_.size()) grow();
    slots_[find(id)] = {id, reason};
    order_.push_back(id);
  }

  void pop() {
    slots_[find(order_.back())] = {};
    order_.pop_back();
  }

 private:
  struct Slot {
    Id id = noId;
    Reason reason = noId;
  };

  std::size_t find(Id id) const {
    constexpr std::uint64_t goldenRatio = 0x9E3779B97F4A7C15ULL;
    std::size_t at = (id * goldenRatio >> 32U) & mask_;
    while (slots_[at].id != id && slots_[at].id != noId) at = (at + 1) & mask_;
    return at;
  }

  void grow() {
    std::vector<Slot> entries;
    entries.reserve(order_.size());
    for (const Id id : order_) entries.push_back(slots_[find(id)]);
    slots_.assign(4 * slots_.size(), {});
    mask_ = slots_.size() - 1;
    for (const Slot entry : entries) slots_[find(entry.id)] = entry;
  }

  std::size_t mask_ = 15;
  std::vector<Slot> slots_ = std::vector<Slot>(mask_ + 1);
  std::vector<Id> order_;
};

}  // namespace hyperduce::dl
