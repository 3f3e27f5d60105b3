#pragma once

#include "compile/rule_set.hpp"

namespace hyperduce {

/// The reflexive and transitive closure of the role inclusions, without the top role.
class RoleHierarchy {
 public:
  enum class Using : std::uint8_t { CertainAxioms, AllAxioms };

  RoleHierarchy(const RuleSet& rules, Using axioms);

  /// Sorted.
  std::span<const Id> supersOf(Id role) const { return supers_[role]; }

  bool isBelow(Id sub, Id super) const { return std::binary_search(supers_[sub].begin(), supers_[sub].end(), super); }

  bool areEquivalent(Id first, Id second) const { return isBelow(first, second) && isBelow(second, first); }

  /// For each role, whether it is below one of the marked ones.
  std::vector<bool> below(const std::vector<bool>& marked) const;

 private:
  Csr<Id> supers_;
};

}  // namespace hyperduce
