#include "compile/role_hierarchy.hpp"

namespace hyperduce {

RoleHierarchy::RoleHierarchy(const RuleSet& rules, Using axioms) {
  const auto told = Csr<Id>::build(rules.roleCount(), [&](auto put) {
    for (const RoleInclusion& inclusion : rules.inclusions) {
      if (axioms == Using::AllAxioms || !rules.isAssumable(inclusion.axiom)) put(inclusion.sub, inclusion.super);
    }
  });
  std::vector<bool> seen(rules.roleCount());
  for (Id role = 0; role < rules.roleCount(); ++role) {
    for (const Id super : supers_[supers_.addRow(markReachable(told, {role}, seen))]) seen[super] = false;
  }
  supers_.sortRows();
}

std::vector<bool> RoleHierarchy::below(const std::vector<bool>& marked) const {
  std::vector<bool> result(supers_.size());
  for (Id role = 0; role < supers_.size(); ++role) {
    result[role] = std::any_of(supers_[role].begin(), supers_[role].end(), [&](Id super) { return marked[super]; });
  }
  return result;
}

}  // namespace hyperduce
