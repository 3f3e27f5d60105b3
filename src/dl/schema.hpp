#pragma once

#include <optional>

#include "dl/concepts.hpp"
#include "owl/role_hierarchy.hpp"

namespace hyperduce::dl {

/// The TBox and the roles. Inclusions are absorbed into rules that fire on atoms, so that a Horn axiom makes no choice
/// and an atom holds only where some rule put it.
class Schema {
 public:
  struct Trigger {
    Id other;  ///< a second atom that must hold too, or `top`
    Id consequence;
  };

  Concepts concepts;

  Id addRole();
  void includeRole(Id sub, Id super);
  void makeTransitive(Id role) { append(transitive_, std::vector{role, inverseOf(role)}); }

  /// Call once all role axioms are in, before anything is asked about roles.
  void closeRoles();
  bool isBelow(Id sub, Id super) const {
    return sub == super || (sub < hierarchy_.roleCount() && hierarchy_.isBelow(sub, super));
  }
  bool isSimple(Id role) const;
  std::span<const Id> transitiveRoles() const { return transitive_; }

  /// Makes the concept hold everywhere.
  void require(Id always);

  std::span<const Trigger> triggersOf(Id atom) const {
    return atom < triggers_.size() ? triggers_[atom] : std::span<const Trigger>();
  }
  std::span<const Id> universals() const { return universals_; }

  /// A role, and what holds at the start of each edge below it.
  std::span<const std::pair<Id, Id>> domains() const { return domains_; }

 private:
  /// An atom that holds wherever a concept does. It is exact if it holds nowhere else.
  struct Sign {
    Id atom;
    bool exact;
  };

  std::optional<Sign> signOf(Id id);
  std::optional<Sign> findSign(Id id);
  void addTrigger(Id atom, Id other, Id consequence);
  void implyFromAll(std::vector<Id> atoms, Id consequence);

  Id roleCount_ = 0;
  std::vector<std::pair<Id, Id>> inclusions_;
  RoleHierarchy hierarchy_;
  std::vector<Id> transitive_;
  std::vector<std::vector<Trigger>> triggers_;
  std::vector<Id> universals_;
  std::vector<std::pair<Id, Id>> domains_;
  HashMap<Id, std::optional<Sign>> signs_;
};

}  // namespace hyperduce::dl
