// Forward chaining from the given facts, and backward marking from the denied ones.

#include "abduce/assertions/situation.hpp"

namespace hyperduce {

Situation::Situation(const AssertionBase& base, std::span<const std::uint64_t> given,
                     std::span<const std::uint64_t> denied)
    : Situation(base) {
  give(given);
  deny(denied);
}

void Situation::give(std::span<const std::uint64_t> facts) {
  std::vector<std::uint64_t> pending;
  const auto add = [&](Id individual, Id item) {
    if (!knows(individual, item)) given_.insert(pending.emplace_back(pairKey(individual, item)));
  };
  for (const std::uint64_t fact : facts) add(highOf(fact), lowOf(fact));
  while (!pending.empty() && isConsistent()) {
    const Id individual = highOf(pending.back());
    const Id item = lowOf(pending.back());
    pending.pop_back();
    if (item == nothing) impossible_ = individual;
    for (const auto [other, head] : base_.rulesWith[item]) {
      if (knows(individual, other)) add(individual, head);
    }
    base_.forEachExport(individual, item, add);
  }
}

void Situation::deny(std::span<const std::uint64_t> facts) {
  std::vector<Id> pending;
  const auto mark = [&](Id item) {
    if (!leadsToClash_[item]) leadsToClash_[pending.emplace_back(item)] = true;
  };
  denied_.insert(facts.begin(), facts.end());
  for (const std::uint64_t fact : facts) {
    if (knows(highOf(fact), lowOf(fact))) impossible_ = highOf(fact);
    mark(lowOf(fact));
  }
  while (!pending.empty()) {
    const Id head = pending.back();
    pending.pop_back();
    for (const auto [first, second] : base_.premisesOf[head]) {
      mark(first);
      mark(second);
    }
    for (const auto [role, filler] : base_.reachesOf[head]) mark(filler);
  }
}

}  // namespace hyperduce
