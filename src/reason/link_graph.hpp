// The links of a growing saturation that its model still needs, and what has changed since the refiner last looked.

#pragma once

#include "compile/role_compiler.hpp"
#include "engine/engine.hpp"
#include "reason/refinement_budget.hpp"

namespace hyperduce {

/// Facts are never taken back, so a link stays beside the more specific one that meets it. Only the latter is *open*.
class LinkGraph {
 public:
  struct Source {
    const RuleSet& rules;
    const Saturation& all;
    const Saturation* certain;
    const RoleHierarchy* roles;  ///< if given, a link that another meets is not open
  };

  /// Starts a round: takes in the new facts, which must be sorted.
  void update(const Source& source, RefinementBudget& budget);

  /// None for a context with a certain ⊥.
  std::span<const Id> linksOf(Id context) const { return nodes_[positions_[context]].open; }

  /// Closes links that `better` meets. That is open by the next round, if the context has it by then.
  void replace(Id context, std::span<const Id> links, Id better);

  /// A link that met others by what was found of its target has been closed, so those facts pass to its heir's target.
  /// Left to derive them again, that target could close the very links that they come from.
  struct Bequest {
    Id from;
    Id heir;
  };

  /// Pairs of links. Ask right after `update`, when their targets are contexts.
  std::vector<Bequest> takeBequests();

  /// Whether a link was replaced in this round.
  bool hasReplaced() const { return hasReplaced_; }

  /// For each context, whether open links lead to it from one of these.
  std::vector<bool> reachedFrom(const RuleSet& rules, std::vector<Id> contexts) const;

  /// For each context, those that have an open link to it.
  Csr<Id> parents(const RuleSet& rules) const;

  /// Those of the `wanted` contexts that have changed, themselves or up to two links on, since they were last taken.
  std::vector<Id> takeStale(const RuleSet& rules, const std::vector<bool>& wanted);

  /// Whether the context itself has changed since this was last asked.
  bool takeChange(Id context);

  /// A copy for a saturation that has only some of the contexts.
  LinkGraph restrictedTo(std::span<const Id> contexts) const;

 private:
  struct Node {
    std::vector<Id> known;  ///< sorted
    std::vector<Id> open;
    std::vector<Id> standIns;  ///< the links that others were closed for
    std::vector<Bequest> bequests;
    Id factCount = 0;
    Id changedIn = 0;
    Id takenIn = 0;
    Id askedIn = 0;
  };

  static void admit(const Source& source, Node& node, Id link, RefinementBudget& budget);
  static void handOver(Node& node, Id link, Id heir, bool reliesOnFacts);

  Node& nodeOf(Id context) { return nodes_[positions_[context]]; }

  std::vector<Id> positions_;  // by item; those that are no context share the first node, which stays empty
  std::vector<Node> nodes_ = std::vector<Node>(1);
  Id round_ = 0;
  bool hasReplaced_ = false;
};

}  // namespace hyperduce
