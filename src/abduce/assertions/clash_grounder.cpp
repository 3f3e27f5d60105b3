// Forward chaining from all the assertions at once. A fact that the goals' grounding has already keeps its vertex, so
// that a clash between two observations is seen as that.

#include "abduce/assertions/clash_grounder.hpp"

namespace hyperduce {
namespace {

class ClashGrounder {
  static constexpr Id truth = DerivationGraph::truth;
  static constexpr Id conflict = DerivationGraph::conflict;

 public:
  ClashGrounder(const Situation& situation, const AssertionGrounder& grounder, DerivationGraph& graph)
      : situation_(situation),
        base_(situation.base()),
        grounder_(grounder),
        graph_(graph),
        states_(base_.itemCount()) {}

  void assume(Assertion assertion, Id vertex, bool isNegated) {
    const Id item = base_.termIds[assertion.term];
    if (!isNegated) return derive(vertex, truth, assertion.subject, item);
    denials_.emplace(pairKey(assertion.subject, item), vertex);
    if (situation_.knows(assertion.subject, item)) graph_.addEdge(vertex, truth, conflict);
  }

  bool run(const Deadline& deadline) {
    DeadlinePoller poller(deadline);
    const std::size_t mostEdges = tuning::clashEdgesPerGoalEdge * graph_.edges.size() + tuning::spareClashEdges;
    while (!pending_.empty() && graph_.edges.size() <= mostEdges) {
      const std::uint64_t fact = pending_.back();
      pending_.pop_back();
      poller.check(1 + base_.rulesWith[lowOf(fact)].size());
      follow(highOf(fact), lowOf(fact));
    }
    return pending_.empty();
  }

 private:
  struct State {
    Id vertex = noId;
    bool hasItsEdges = false;
    bool isFollowed = false;
  };

  void derive(Id first, Id second, Id individual, Id item) {
    if (!situation_.leadsToClash(item) || situation_.knows(individual, item)) return;
    if (situation_.denies(individual, item)) return graph_.addEdge(first, second, conflict);
    State& state = states_.at(individual, item);
    if (state.vertex == noId) {
      const Id grounded = grounder_.groundedVertexOf(individual, item);
      state = {grounded == noId ? graph_.addVertex() : grounded, grounded != noId};
      pending_.push_back(pairKey(individual, item));
    }
    if (!state.hasItsEdges) graph_.addEdge(first, second, state.vertex);
  }

  /// A rule with two premises is applied when the later of them is followed.
  void follow(Id individual, Id item) {
    State& state = states_.at(individual, item);
    state.isFollowed = true;
    const Id vertex = state.vertex;
    if (item == nothing) return graph_.addEdge(vertex, truth, conflict);
    if (const Id denial = valueOr(denials_, pairKey(individual, item), noId); denial != noId)
      graph_.addEdge(vertex, denial, conflict);
    for (const auto [other, head] : base_.rulesWith[item]) {
      if (!situation_.leadsToClash(head)) continue;
      if (situation_.knows(individual, other)) {
        derive(vertex, truth, individual, head);
      } else if (const State partner = states_.find(individual, other); partner.isFollowed) {
        derive(vertex, partner.vertex, individual, head);
      }
    }
    base_.forEachExport(individual, item, [&](Id neighbour, Id head) { derive(vertex, truth, neighbour, head); });
  }

  const Situation& situation_;
  const AssertionBase& base_;
  const AssertionGrounder& grounder_;
  DerivationGraph& graph_;
  FactTable<State> states_;
  HashMap<std::uint64_t, Id> denials_;
  std::vector<std::uint64_t> pending_;
};

}  // namespace

bool groundClashes(const Situation& situation, const Abducibles& abducibles, const AssertionPool& pool,
                   const AssertionGrounder& grounder, DerivationGraph& graph, const Deadline& deadline) {
  ClashGrounder clashes(situation, grounder, graph);
  pool.forEach([&](Assertion assertion, Id vertex) {
    HYPERDUCE_ASSERT(assertion.object == noId);
    clashes.assume(assertion, vertex, abducibles.terms[assertion.term].sort == AbducibleTerm::Sort::NegatedClass);
  });
  return clashes.run(deadline);
}

}  // namespace hyperduce
