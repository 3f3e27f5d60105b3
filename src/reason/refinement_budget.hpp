// Bounds refinement in items, rules, facts and steps, none of which depends on the engine or the clock.

#pragma once

#include "compile/rule_set.hpp"
#include "support/deadline.hpp"

namespace hyperduce {

class RefinementBudget {
 public:
  struct Exhausted {};

  /// Items are counted from here on, and the rest from `restart`.
  RefinementBudget(const RuleSet& rules, Id spareItems, const Deadline& deadline)
      : rules_(rules),
        spare_(spareItems),
        mostItems_(tuning::refinementGrowth * rules.itemCount() + spare_),
        poller_(deadline) {}

  /// After a first saturation with so many facts.
  void restart(std::size_t facts) {
    mostRules_ = tuning::refinementGrowth * ruleCount() + tuning::rulesPerSpareItem * spare_;
    mostFacts_ = tuning::refinementGrowth * facts + tuning::factsPerSpareItem * spare_;
    mostSteps_ = tuning::refinementStepsPerFact * (facts + ruleCount()) + tuning::stepsPerSpareItem * spare_;
    steps_ = 0;
  }

  /// Throws `Exhausted` or `Stopped`.
  void spend(std::size_t steps = 1) {
    steps_ += steps;
    if (steps_ > mostSteps_ || rules_.itemCount() > mostItems_ || ruleCount() > mostRules_) throw Exhausted{};
    poller_.check(steps);
  }

  /// For compiling the rules again and looking through so many facts.
  void spendOnRound(std::size_t facts) {
    spend(tuning::stepsPerRound + 2 * (facts + ruleCount() + rules_.itemCount() + rules_.roleCount()));
  }

  std::size_t mostFacts() const { return mostFacts_; }

 private:
  std::size_t ruleCount() const { return rules_.rules.size() + rules_.existentials.size(); }

  const RuleSet& rules_;
  std::size_t spare_;
  std::size_t mostItems_;
  std::size_t mostRules_ = 0;
  std::size_t mostFacts_ = 0;
  std::size_t mostSteps_ = 0;
  std::size_t steps_ = 0;
  DeadlinePoller poller_;
};

}  // namespace hyperduce
