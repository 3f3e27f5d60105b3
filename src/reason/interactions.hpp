// Which facts, once pushed to a successor, can ever be used together there or below it.

#pragma once

#include "compile/role_compiler.hpp"
#include "reason/refinement_budget.hpp"
#include "support/bits.hpp"

namespace hyperduce {

/// Any two pushed facts in one derivation lead to the two premises of some inference. So labels need a successor only
/// for those sets of uncertain facts in which every two interact.
class Interactions {
 public:
  /// For the rules as they are now. Those that refinement adds only spell out inferences that are counted here.
  Interactions(const RuleSet& rules, const RoleHierarchy& roles, RefinementBudget& budget);

  /// May err towards yes.
  bool exist(Id first, Id second);

 private:
  struct Reach {
    bool meetsAll = false;
    std::vector<Word> consequences;
    std::vector<Word> partners;  ///< what a consequence is joined with
  };

  // Beside the items, each role has three vertices.
  Id linkBelow(Id role) const { return itemCount_ + 3 * role; }
  Id linkAgainst(Id role) const { return linkBelow(role) + 1; }
  Id fillerFor(Id role) const { return linkBelow(role) + 2; }

  void findEntangling(const RuleSet& rules, const RoleHierarchy& roles);
  void explore(Id item);

  RefinementBudget& budget_;
  Id itemCount_;
  Csr<Id> leadsTo_;
  Csr<Id> joinedWith_;
  std::vector<bool> isEntangling_;
  HashMap<Id, Reach> reaches_;
};

}  // namespace hyperduce
