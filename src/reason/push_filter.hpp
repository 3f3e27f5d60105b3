// Decides which of the things that a context could tell a successor are worth a context of their own.

#pragma once

#include "compile/role_compiler.hpp"
#include "engine/engine.hpp"
#include "reason/refinement_budget.hpp"

namespace hyperduce {

/// A pushed fact is *idle* if all that it gives in the successor is read by no neighbour. Leaving it out lets many
/// parents share that successor. It must be asked about again when the successor grows.
class PushFilter {
 public:
  /// For the rules as they are now. Those that refinement adds make no idle fact matter.
  PushFilter(const RuleSet& rules, const RoleCompiler& roles, RefinementBudget& budget);

  struct Scene {
    const Program& program;
    const Saturation& all;
    const Saturation* certain;  ///< if given, every way to a fact counts, not just one
    Id parent;
    Id link;
    bool readsClasses;  ///< the caller looks at the successor's classes
  };

  /// Before it is asked about a saturation that has changed.
  void forget() { onwardRoles_.clear(); }

  /// Keeps those of the `heads` that are new to the link's target and not idle there.
  void keepNeeded(const Scene& scene, std::vector<Id>& heads);

 private:
  enum Mark : std::uint8_t { Held = 1, Certain = 2, Affected = 4, Needed = 8 };
  enum class Weight : std::uint8_t { Plain, Read, Shared };

  void followRules(bool everyWay);
  void markNeeded(const Scene& scene);
  bool isRead(const Scene& scene, Id item);
  bool isPushedOn(const Scene& scene, Id role);
  bool is(Id item, unsigned marks) const { return (marks_[item] & marks) != 0; }

  const RuleSet& rules_;
  const RoleCompiler& roles_;
  RefinementBudget& budget_;
  Csr<Program::Step> rulesWith_;
  std::vector<Weight> weights_;

  std::vector<std::uint8_t> marks_;
  std::vector<Id> affected_;
  std::vector<std::pair<Id, Id>> inferences_;  // premise, head
  HashMap<Id, std::vector<Id>> onwardRoles_;   // by successor: sorted, the roles along which it pushes
  std::size_t steps_ = 0;                      // spent only once the marks are cleared, as that may throw
};

}  // namespace hyperduce
