#include "engine/derivation_graph.hpp"

#include <utility>

namespace hyperduce {

void DerivationGraph::addEdge(Id first, Id second, Id head) {
  if (head == first || head == second || head == truth) return;
  if (first == truth || first == second) first = std::exchange(second, truth);
  edges.push_back({first, second, head});
}

Id DerivationGraph::conjunction(std::span<const Id> vertices) {
  Id whole = truth;
  for (const Id vertex : vertices) {
    if (whole == truth || vertex == truth || vertex == whole) {
      whole = std::max(whole, vertex);
    } else {
      const Id both = addVertex();
      addEdge(whole, vertex, both);
      whole = both;
    }
  }
  return whole;
}

std::vector<bool> DerivationGraph::leadingTo(std::vector<Id> vertices) const {
  const auto tails = Csr<Id>::build(vertexCount, [&](auto put) {
    for (const Edge& edge : edges) {
      put(edge.head, edge.first);
      if (edge.second != truth) put(edge.head, edge.second);
    }
  });
  std::vector<bool> marked(vertexCount);
  markReachable(tails, std::move(vertices), marked);
  return marked;
}

void DerivationGraph::indexUses() {
  uses = Csr<Use>::build(vertexCount, [&](auto put) {
    for (const Edge& edge : edges) {
      put(edge.first, Use{edge.second, edge.head});
      if (edge.second != truth) put(edge.second, Use{edge.first, edge.head});
    }
  });
}

void DerivationGraph::index(std::span<const Id> goals) {
  indexUses();
  const std::vector<bool> leading = leadingTo({goals.begin(), goals.end()});
  servesGoal.assign(leading.begin(), leading.end());

  constexpr double affordableSets = 20000;
  const std::vector<bool> guarded = leadingTo({conflict});
  const auto count = std::count_if(assumptions.begin(), assumptions.end(),
                                   [&](Id vertex) { return vertex != noId && guarded[vertex]; });
  auto sets = static_cast<double>(count);
  for (nogoodDepth = 1; nogoodDepth < count; ++nogoodDepth) {
    sets *= static_cast<double>(count - nogoodDepth) / (nogoodDepth + 1);
    if (sets > affordableSets) break;
  }
}

std::vector<Id> DerivationGraph::prune(std::span<const Id> goals) {
  const auto keepEdges = [&](auto keep) { std::erase_if(edges, [&](const Edge& edge) { return !keep(edge); }); };
  indexUses();
  std::vector<bool> certain(vertexCount);
  Span span(*this);
  for (const Id vertex : span.reached()) certain[vertex] = true;
  for (const Id vertex : assumptions) span.add(vertex);
  keepEdges([&](const Edge& edge) { return span.holds(edge.first) && span.holds(edge.second) && !certain[edge.head]; });
  for (const Edge& edge : std::exchange(edges, {})) {
    addEdge(certain[edge.first] ? truth : edge.first, certain[edge.second] ? truth : edge.second, edge.head);
  }
  if (certain[conflict]) addEdge(truth, truth, conflict);

  indexUses();
  const std::vector<bool> serving = leadingTo({goals.begin(), goals.end()});
  Span useful(*this);
  for (Id& vertex : assumptions) {
    if (vertex != noId && (!serving[vertex] || certain[vertex])) vertex = noId;
    useful.add(vertex);
  }
  keepEdges([&](const Edge& edge) { return useful.holds(edge.first) && useful.holds(edge.second); });
  std::vector<Id> ends(goals.begin(), goals.end());
  ends.push_back(conflict);
  const std::vector<bool> leading = leadingTo(std::move(ends));
  keepEdges([&](const Edge& edge) { return leading[edge.head]; });

  std::vector<Id> renumbered(vertexCount, noId);
  const Id oldCount = std::exchange(vertexCount, 2);
  for (Id vertex = 2; vertex < oldCount; ++vertex) {
    if (certain[vertex]) renumbered[vertex] = truth;
    if (!certain[vertex] && leading[vertex] && useful.holds(vertex)) renumbered[vertex] = addVertex();
  }
  renumbered[truth] = truth;
  renumbered[conflict] = conflict;
  for (Edge& edge : edges) edge = {renumbered[edge.first], renumbered[edge.second], renumbered[edge.head]};
  for (Id& vertex : assumptions) vertex = vertex == noId ? noId : renumbered[vertex];
  return renumbered;
}

Span::Span(const DerivationGraph& graph) : graph_(&graph), reason_(graph.vertexCount, {noId, noId}) {
  add(DerivationGraph::truth);
}

void Span::add(Id vertex) {
  marks_.push_back(trail_.size());
  if (vertex == noId || holds(vertex)) return;
  reason_[vertex] = {vertex, vertex};
  trail_.push_back(vertex);
  for (std::size_t at = marks_.back(); at < trail_.size(); ++at) {
    const Id tail = trail_[at];
    for (const auto [other, head] : graph_->uses[tail]) {
      if (holds(head) || !holds(other)) continue;
      reason_[head] = {tail, other};
      trail_.push_back(head);
    }
  }
}

void Span::undo() {
  for (; trail_.size() > marks_.back(); trail_.pop_back()) reason_[trail_.back()] = {noId, noId};
  marks_.pop_back();
}

}  // namespace hyperduce
