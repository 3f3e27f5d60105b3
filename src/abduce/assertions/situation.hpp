// An assertion base with some more facts that hold, and some that do not. The base stays as it is, so that any number
// of situations share it, and each costs only its own facts and what follows from them.
#pragma once

#include "abduce/assertions/assertion_base.hpp"

namespace hyperduce {

class Situation {
 public:
  explicit Situation(const AssertionBase& base) : base_(base), leadsToClash_(base.leadsToClash) {}

  /// Each fact is the `pairKey` of an individual and an item.
  Situation(const AssertionBase& base, std::span<const std::uint64_t> given, std::span<const std::uint64_t> denied);

  const AssertionBase& base() const { return base_; }

  /// If not, `impossible` is an individual of whom ⊥ or a denied fact follows, and nothing else may be asked.
  bool isConsistent() const { return impossible_ == noId; }
  Id impossible() const { return impossible_; }

  bool knows(Id individual, Id item) const {
    return item == thing || base_.knows(individual, item) ||
           (!given_.empty() && given_.contains(pairKey(individual, item)));
  }

  bool denies(Id individual, Id item) const { return !denied_.empty() && denied_.contains(pairKey(individual, item)); }

  /// Whether the item can bring about ⊥, a negated term or a denied fact.
  bool leadsToClash(Id item) const { return leadsToClash_[item]; }

 private:
  void give(std::span<const std::uint64_t> facts);
  void deny(std::span<const std::uint64_t> facts);

  const AssertionBase& base_;
  std::vector<bool> leadsToClash_;
  HashSet<std::uint64_t> given_;  // with all that follows
  HashSet<std::uint64_t> denied_;
  Id impossible_ = noId;
};

}  // namespace hyperduce
