#pragma once

#include "compile/normalizer.hpp"

namespace hyperduce {

/// The idioms in which the refiner says more than EL can: each returns an item or adds EL rules that are sound.
class RuleWriter {
 public:
  explicit RuleWriter(Normalizer& theory) : theory_(theory), rules_(theory.rules()) {}

  /// Adds the rule unless it was added before.
  void imply(Id premise, Id head, Id axiom = noId);

  Id all(std::initializer_list<Id> items) { return rules_.conjunction(std::span(items)); }

  /// Holds everywhere under those axioms by which `sub` is below `super`.
  Id isBelow(Id sub, Id super);

  /// Holds everywhere if the axiom does.
  Id isAssumed(Id axiom);

  /// Holds beside the link where its own target has the item.
  Id atTarget(Id link, Id item);

  /// Holds of the individual `to` where the individual `from` has the item.
  Id heardFrom(Id from, Id item, Id to);

  /// Where the individual `from` has `condition`, the individual `to` gets `head`.
  void tell(Id from, Id condition, Id to, Id head) { imply(heardFrom(from, condition, to), head); }

  /// A role below all of these, and below nothing else.
  Id meet(std::vector<Id> roles);

 private:
  Normalizer& theory_;
  RuleSet& rules_;
  HashSet<std::pair<std::uint64_t, Id>> written_;
  HashMap<std::uint64_t, Id> inclusionItems_;
  HashMap<Id, Id> axiomItems_;
  HashMap<Id, Id> ownRoles_;
  HashMap<std::vector<Id>, Id> meets_;
  HashMap<Id, std::vector<Id>> meetParts_;
};

}  // namespace hyperduce
