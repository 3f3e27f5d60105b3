#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "support/csr.hpp"

namespace hyperduce {

/// Finds the sets that are within a given one. In lexicographic order, sorted sets form a trie that needs no nodes.
class SubsetIndex {
 public:
  explicit SubsetIndex(const Csr<Id>& sets) : sets_(sets), order_(sets.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    // Rows arrive in sorted runs, which merging exploits.
    std::ranges::stable_sort(order_,
                             [&](Id a, Id b) { return std::ranges::lexicographical_compare(sets[a], sets[b]); });
  }

  /// Whether `accepts(set)` holds for any set within `whole`, which is sorted.
  template <class Accepts>
  bool anyWithin(std::span<const Id> whole, Accepts accepts) {
    pending_.assign(1, {order_, whole, 0});
    while (!pending_.empty()) {
      auto [sets, rest, depth] = pending_.back();
      pending_.pop_back();
      for (; !sets.empty() && sets_[sets[0]].size() == depth; sets = sets.subspan(1)) {
        if (accepts(sets[0])) return true;
      }
      const auto nextOf = [this, at = depth](Id set) { return sets_[set][at]; };
      for (; !sets.empty() && !rest.empty(); rest = rest.subspan(1)) {
        if (rest[0] < nextOf(sets[0])) continue;
        // Clang 14 cannot compile the subrange that ranges::equal_range returns in libstdc++ 12.
        const auto first = std::ranges::lower_bound(sets, rest[0], {}, nextOf);
        const auto last = std::ranges::upper_bound(first, sets.end(), rest[0], {}, nextOf);
        if (first != last) pending_.push_back({{first, last}, rest.subspan(1), depth + 1});
        sets = {last, sets.end()};
        ++searches_;
      }
    }
    return false;
  }

  /// The binary searches made so far, as a measure of work.
  std::size_t searches() const { return searches_; }

 private:
  /// Sets that share their first `depth` members, and the members of the whole that can follow those.
  struct Branch {
    std::span<const Id> sets;
    std::span<const Id> rest;
    std::size_t depth;
  };

  const Csr<Id>& sets_;
  std::vector<Id> order_;
  std::vector<Branch> pending_;
  std::size_t searches_ = 0;
};

}  // namespace hyperduce
