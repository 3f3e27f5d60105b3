// The TBox as rules. Inclusions are absorbed into rules that fire on atoms or on edges, so that a Horn axiom makes no
// choice, and an atom holds only where some rule put it.
#pragma once

#include <optional>

#include "dl/concepts.hpp"
#include "dl/reasons.hpp"
#include "dl/roles.hpp"

namespace hyperduce::dl {

class Schema {
 public:
  struct Consequence {
    Id id;
    Reason axiom;
  };

  /// It fires where `other` holds too.
  struct Trigger {
    Id other;
    Consequence consequence;
  };

  struct Triggers {
    std::vector<Consequence> alone;
    std::vector<Trigger> paired;
    std::vector<Trigger> excluded;  ///< those of `paired` that give ⊥
  };

  /// Named members of `members` that share a neighbour by each of the roles are the same.
  struct Key {
    Id members;
    std::vector<Id> roles;
  };

  Concepts concepts;
  Roles roles;
  std::vector<Key> keys;

  /// Makes the concept hold everywhere. The roles must be closed.
  void require(Id always, Reason axiom);
  /// A concept that implies this one and can be made to hold wherever that does, with fewer choices.
  Id claim(Id id);
  /// An atom that holds wherever the concept does.
  Id atomAbove(Id id);

  const Triggers& triggersOf(Id atom) const { return atom < triggers_.size() ? triggers_[atom] : noTriggers_; }
  std::span<const Consequence> consequencesOfPair(Id first, Id second) const;
  std::span<const Consequence> universals() const { return universals_; }
  /// What holds at the end of every such edge.
  std::span<const Consequence> rangesOf(Id edge);

  /// Calls `visit(concept)` for each that a universal restriction puts at the end of such an edge.
  template <class Visit>
  void across(Id universal, Id edge, Visit visit) {
    const Concept restriction = concepts[universal];
    if (!roles.canStartWith(restriction.role, edge)) return;
    if (roles.isSimple(restriction.role)) return visit(Concepts::negation(restriction.filler));
    for (const Id id : acrossPaths(universal, edge)) visit(id);
  }

 private:
  /// A closed concept that holds wherever another does. It is exact if it need hold nowhere else.
  struct Sign {
    Id atom;
    bool exact;
  };

  std::optional<Sign> signOf(Id id);
  std::optional<Sign> signOfRestriction(Concept restriction);
  std::optional<Sign> signOfParts(Id id);
  Id rewriteClaim(Id id);
  void requireOneOf(const std::vector<Id>& parts, Reason axiom);
  void addTrigger(Id atom, Consequence consequence);
  void addTrigger(Id first, Id second, Consequence consequence);
  void implyFromAll(std::vector<Id> atoms, Consequence consequence);
  void addRange(Id universal, Reason axiom);
  std::span<const Id> acrossPaths(Id universal, Id edge);
  std::vector<Id> partsOf(Id id) const;

  std::vector<Triggers> triggers_;
  Triggers noTriggers_;
  HashMap<std::uint64_t, std::vector<Consequence>> byPair_;
  HashMap<std::uint64_t, Id> pairAtoms_;
  std::vector<Consequence> universals_;
  std::vector<Consequence> ranges_;  // universal restrictions that hold everywhere
  std::vector<std::optional<std::vector<Consequence>>> rangesByEdge_;
  HashMap<Id, std::optional<Sign>> signs_;
  HashMap<Id, Id> claims_;
  HashMap<std::uint64_t, Id> pathRows_;
  Csr<Id> pathSteps_;
};

}  // namespace hyperduce::dl
