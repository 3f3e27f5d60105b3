// Grounds only what a claim can reach: backwards from a goal, or forwards from a supposition that is to be refuted.
//
// Each assumed property assertion leads to every individual, so a second one in a row costs individuals². With
// `oneHop` a second is not tried. That loses no set with at most one property assertion, and `wasCut` tells.
#pragma once

#include <array>
#include <functional>

#include "abduce/assertions/fact_table.hpp"
#include "abduce/assertions/situation.hpp"

namespace hyperduce {

/// The assertions that a graph's assumptions stand for, made as they are met.
class AssertionPool {
 public:
  explicit AssertionPool(DerivationGraph& graph) : graph_(graph) {}

  Id vertexOf(Assertion assertion);

  /// Calls `visit(assertion, vertex)` for each that was met, in order.
  void forEach(const std::function<void(Assertion, Id)>& visit) const;

  /// The property assertions met so far that have this individual at either end.
  std::vector<Assertion> touching(Id individual) const { return valueOr(touching_, individual, {}); }

  /// Numbers the graph's assumptions in the order of their assertions, which it returns.
  std::vector<Assertion> finish();

 private:
  DerivationGraph& graph_;
  HashMap<std::pair<Id, std::uint64_t>, Id> vertices_;
  HashMap<Id, std::vector<Assertion>> touching_;
};

/// Any call may throw `Stopped`, also where the graph grows too large.
class AssertionGrounder {
 public:
  AssertionGrounder(const Situation& situation, const Abducibles& abducibles, AssertionPool& pool,
                    DerivationGraph& graph, bool oneHop, const Deadline& deadline)
      : situation_(situation),
        base_(situation.base()),
        abducibles_(abducibles),
        pool_(pool),
        graph_(graph),
        oneHop_(oneHop),
        poller_(deadline) {}

  /// The vertex that holds where all the claims do, or `noId`. Its edges are added by `expandPending`.
  Id vertexOf(const Ontology& ontology, std::span<const Claim> claims);

  /// The same for one fact.
  Id vertexOf(Id individual, Id item) { return premise(individual, item, 0); }

  /// The vertex of the assumption that states just this fact, or `noId`.
  Id assumptionOf(Id individual, Id item);

  void expandPending();

  /// The vertex of a fact that has been walked back from, so that all the ways to it are in the graph; else `noId`.
  Id groundedVertexOf(Id individual, Id item) const;

  bool wasCut() const { return wasCut_; }

 private:
  /// `world` is 0, or else numbers a refutation; the fact then follows with the help of its supposition.
  struct Fact {
    Id world;
    Id individual;
    Id item;
  };

  static constexpr std::uint8_t notQueued = 2;

  struct State {
    Id vertex = noId;
    std::uint8_t queuedAtHop = notQueued;
    bool expanded = false;
  };

  Id vertexOf(const AssertionBase::Target& target, bool byRefutation);
  State& stateOf(Fact fact);
  Id request(Fact fact, std::uint8_t hop);
  Id premise(Id individual, Id item, std::uint8_t hop);
  void walkBack(Fact fact, Id vertex, std::uint8_t hop);
  void walkForward(Fact fact, Id vertex, std::uint8_t hop);
  bool isAbducible(Id individual) const { return std::ranges::binary_search(abducibles_.individuals, individual); }

  /// Calls `visit(neighbour, hop, edge)` for each edge from the individual whose role is below `role`, known or
  /// assumable; `edge()` gives its vertex.
  template <class Visit>
  void forEachEdge(Id individual, Id role, std::uint8_t hop, Visit visit);

  const Situation& situation_;
  const AssertionBase& base_;
  const Abducibles& abducibles_;
  AssertionPool& pool_;
  DerivationGraph& graph_;
  bool oneHop_;
  DeadlinePoller poller_;
  bool wasCut_ = false;
  std::vector<Id> refuted_{noId};
  std::vector<FactTable<State>> states_{FactTable<State>(base_.itemCount())};  // by world
  std::array<std::vector<Fact>, 2> pending_;
};

}  // namespace hyperduce
