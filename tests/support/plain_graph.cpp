#include "tests/support/plain_graph.hpp"

#include <array>
#include <utility>

#include <gmock/gmock.h>

namespace hyperduce::test {

DerivationGraph randomGraph(std::mt19937& random, Id assumptions, Id inner) {
  const auto below = [&](Id bound) { return static_cast<Id>(random() % bound); };
  DerivationGraph graph;
  for (Id made = 0; made < assumptions; ++made) graph.assumptions.push_back(graph.addVertex());
  graph.vertexCount += inner;
  const auto vertex = [&] { return 2 + below(graph.vertexCount - 2); };
  for (Id made = 0; made < 3 * inner; ++made) {
    const std::array tails{vertex(), below(4) == 0 ? DerivationGraph::truth : vertex()};
    graph.addEdge(tails[0], tails[1], made < 2 ? DerivationGraph::conflict : 2 + assumptions + below(inner));
  }
  return graph;
}

std::set<Id> reachPlainly(const DerivationGraph& graph, Subset assumed) {
  const std::vector<Id> start = membersOf(graph.assumptions, assumed, {DerivationGraph::truth});
  std::set<Id> reached(start.begin(), start.end());
  for (std::size_t before = 0; std::exchange(before, reached.size()) < reached.size();) {
    for (const auto& edge : graph.edges) {
      if (reached.contains(edge.first) && reached.contains(edge.second)) reached.insert(edge.head);
    }
  }
  return reached;
}

std::vector<std::vector<Subset>> labelPlainly(const DerivationGraph& graph) {
  std::vector<std::vector<Subset>> labels(graph.vertexCount);
  for (Subset set = 0; set < 1U << graph.assumptions.size(); ++set) {
    std::set<Id> reached = reachPlainly(graph, set);
    if (reached.contains(DerivationGraph::conflict)) reached = {DerivationGraph::conflict};
    for (const Id vertex : reached) {
      if (std::ranges::none_of(labels[vertex], [&](Subset less) { return (less & ~set) == 0; })) {
        labels[vertex].push_back(set);
      }
    }
  }
  return labels;
}

Subset subsetOf(std::span<const Id> members) {
  Subset subset = 0;
  for (const Id member : members) subset |= 1U << member;
  return subset;
}

void expectExactLabels(const Engine& engine, DerivationGraph graph) {
  std::vector<Id> vertices(graph.vertexCount);
  std::iota(vertices.begin(), vertices.end(), 0);
  graph.index(vertices);
  const auto labelling = engine.label(graph);
  while (!labelling->goalsAreComplete()) ASSERT_EQ(labelling->deepen(1U << 20U, {}), Labelling::Outcome::Deepened);
  const Labels labels = labelling->read(vertices);
  const auto expected = labelPlainly(graph);
  for (const Id vertex : vertices) {
    std::vector<Subset> found;
    for (const Id set : labels.byVertex[vertex]) found.push_back(subsetOf(labels.sets[set]));
    ASSERT_THAT(found, testing::UnorderedElementsAreArray(expected[vertex])) << "at vertex " << vertex;
  }
}

}  // namespace hyperduce::test
