// The engines' tasks for many sets, graphs and tables at once, and labels too large for one block, against brute force.

#include <map>
#include <numeric>
#include <random>

#include "engine/backends.hpp"
#include "engine/cpu/cpu_engine.hpp"
#include "engine/score_each.hpp"
#include "engine/spans.hpp"
#include "search/labels/growth.hpp"
#include "tests/support/fixture.hpp"
#include "tests/support/plain_graph.hpp"

namespace hyperduce::test {
namespace {

using SetsByRow = std::vector<std::multiset<std::vector<Id>>>;

SetsByRow setsIn(const Labels& labels) {
  SetsByRow rows(labels.byVertex.size());
  for (Id row = 0; row < rows.size(); ++row) {
    for (const Id set : labels.byVertex[row]) rows[row].emplace(labels.sets[set].begin(), labels.sets[set].end());
  }
  return rows;
}

std::vector<Id> firstNumbers(Id count) {
  std::vector<Id> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

/// One assumption at its start.
DerivationGraph chainOf(Id edges) {
  DerivationGraph graph;
  graph.assumptions = {graph.addVertex()};
  for (Id last = graph.assumptions[0]; graph.edges.size() < edges; ++last)
    graph.addEdge(last, DerivationGraph::truth, graph.addVertex());
  graph.index(std::array{graph.vertexCount - 1});
  return graph;
}

class ManyAtOnce : public BackendTest {
 protected:
  Id below(std::size_t bound) { return static_cast<Id>(random() % bound); }

  const Engine& engine() {
    if (!engine_) engine_ = makeEngine(GetParam(), monitor);
    return *engine_;
  }

  /// Consistent, often with vertices that are certain, and with all its vertices as goals.
  DerivationGraph indexedGraph(Id assumptions, Id inner) {
    DerivationGraph graph = randomGraph(random, assumptions, inner);
    if (below(3) == 0) graph.addEdge(DerivationGraph::truth, DerivationGraph::truth, graph.vertexCount - 1);
    if (reachPlainly(graph, 0).contains(DerivationGraph::conflict)) graph.edges.pop_back();
    graph.index(firstNumbers(graph.vertexCount));
    return graph;
  }

  static SetsByRow plainSets(const DerivationGraph& graph, Id mostSize) {
    SetsByRow rows;
    for (const std::vector<Subset>& label : labelPlainly(graph)) {
      auto& row = rows.emplace_back();
      for (const Subset set : label) {
        if (static_cast<Id>(std::popcount(set)) <= mostSize)
          row.insert(membersOf(firstNumbers(countOf(graph.assumptions)), set));
      }
    }
    return rows;
  }

  ScoringTable randomTable(Id sets, Id rows) {
    ScoringTable table;
    for (Id set = 0; set < sets; ++set) {
      table.costs.push_back(1 + below(3));
      table.isolated.push_back(below(5) == 0 ? 0 : 1);
    }
    for (Id row = 0; row < rows; ++row) {
      const Id rarity = 2 + below(rows);
      for (Id set = 0; set < sets; ++set) {
        if (below(rarity) == 0) table.labels.byVertex.values.push_back(set);
      }
      table.labels.byVertex.closeRow();
    }
    return table;
  }

  Monitor monitor;
  std::mt19937 random{7};

 private:
  std::unique_ptr<Engine> engine_;
};
ON_EVERY_BACKEND(ManyAtOnce);

TEST_P(ManyAtOnce, SpansAreWhatEachSetReaches) {
  for (const Id count : {0U, 1U, 63U, 64U, 65U, 200U}) {
    const DerivationGraph graph = indexedGraph(10, 8 + count / 4);
    Watched watched(graph.vertexCount);
    for (std::uint8_t& flag : watched) flag = below(4) == 0 ? 0 : 1;
    Csr<Id> sets;
    Reaches expected;
    while (sets.size() < count) {
      const Subset set = below(1024) & below(1024);
      sets.addRow(membersOf(graph.assumptions, set, std::vector<Id>(below(2), noId)));
      std::ranges::copy_if(reachPlainly(graph, set), std::back_inserter(expected.emplace_back()),
                           [&](Id vertex) { return watched[vertex] != 0; });
    }
    const auto spanner = engine().spanner(graph, watched);
    EXPECT_EQ(spanner->spansOf(sets), expected) << count << " sets";
    EXPECT_EQ(spanner->spansOf(sets), expected) << "the second time";
  }
}

TEST_P(ManyAtOnce, ASearchGetsItsSpansInOrderAndCanBeStopped) {
  const DerivationGraph graph = indexedGraph(4, 6);
  std::vector<std::vector<Id>> sets;
  for (Subset set = 0; set < 16; ++set) sets.push_back(membersOf(firstNumbers(4), set));
  AssumptionSpans spans(graph, Watched(graph.vertexCount, 1), &engine());
  const auto setAt = [&](std::size_t at) { return sets[at % 16]; };
  Reaches found;
  const auto keep = [&](std::size_t at, const std::vector<Id>& reached) {
    EXPECT_EQ(at, found.size());
    found.push_back(reached);
  };
  spans.forEach(tuning::spansAtOnce + 20, {}, setAt, keep);
  ASSERT_EQ(found.size(), tuning::spansAtOnce + 20);
  for (std::size_t at = 0; at < found.size(); at += 7)
    ASSERT_THAT(found[at], testing::ElementsAreArray(reachPlainly(graph, at % 16)));
  found.clear();
  const std::atomic<bool> stop = true;
  EXPECT_THROW(spans.forEach(tuning::spansAtOnce + 20, {0, &stop}, setAt, keep), Stopped);
}

TEST_P(ManyAtOnce, EachGraphGetsItsMinimalConsistentSets) {
  std::vector<DerivationGraph> graphs;
  std::vector<std::vector<Id>> vertices;
  for (Id round = 0; round < 30; ++round) {
    vertices.push_back(firstNumbers(graphs.emplace_back(indexedGraph(1 + round % 8, 2 + round)).vertexCount));
    vertices.back().push_back(noId);
  }
  std::vector<LabelTask> tasks;
  for (Id at = 0; at < graphs.size(); ++at)
    tasks.push_back({&graphs[at], vertices[at], 1U << 20U, 0, at % 3 == 0 ? at % 4 : noId, 2048});
  const std::vector<GrownLabels> grown = engine().labelEach(tasks);
  for (Id at = 0; at < graphs.size(); ++at) {
    ASSERT_TRUE(grown[at].hadRoom);
    EXPECT_TRUE(grown[at].goalsAreComplete || grown[at].depth == tasks[at].mostSize);
    SetsByRow expected = plainSets(graphs[at], tasks[at].mostSize);
    expected.emplace_back();
    EXPECT_EQ(setsIn(grown[at].labels), expected) << "graph " << at;
  }
}

TEST_P(ManyAtOnce, BudgetsEndLabelsWhereTheyDoOnTheCpu) {
  std::vector<DerivationGraph> graphs;
  for (Id round = 0; round < 60; ++round) {
    DerivationGraph& graph = graphs.emplace_back(randomGraph(random, 12, 20));
    graph.index(std::array{graph.vertexCount - 1 - below(20)});
    graph.nogoodDepth = 1 + below(3);
  }
  const std::vector<Id> vertices = firstNumbers(graphs[0].vertexCount);
  std::vector<LabelTask> tasks;
  for (const DerivationGraph& graph : graphs) tasks.push_back({&graph, vertices, below(150), below(4), noId, 4096});
  const std::vector<GrownLabels> expected = CpuEngine(monitor).labelEach(tasks);
  const std::vector<GrownLabels> together = engine().labelEach(tasks);
  const auto partsOf = [](const GrownLabels& grown) {
    return std::tuple(grown.hadRoom, grown.depth, grown.goalsAreComplete, grown.nogoodsAreComplete,
                      setsIn(grown.labels));
  };
  for (Id at = 0; at < tasks.size(); ++at) {
    const auto labelling = engine().label(graphs[at]);
    growLabels(*labelling, tasks[at].budget, {engine(), monitor});
    EXPECT_EQ(partsOf(together[at]), partsOf(expected[at])) << "graph " << at;
    EXPECT_EQ(partsOf(resultOf(*labelling, tasks[at])), partsOf(expected[at])) << "graph " << at << ", alone";
  }
  const auto complete = std::ranges::count(expected, true, &GrownLabels::goalsAreComplete);
  EXPECT_GT(complete, 5);
  EXPECT_LT(complete, 55);
}

/// So many vertices that each step is a launch of its own.
TEST_P(ManyAtOnce, ALargeGraphGetsTheSameLabels) {
  for (Id round = 0; round < 3; ++round) {
    DerivationGraph graph = indexedGraph(8, 20 + round);
    const std::vector<Id> vertices = firstNumbers(graph.vertexCount);
    const SetsByRow expected = plainSets(graph, noId);
    graph.vertexCount = 9000;
    graph.index(vertices);
    const auto labelling = engine().label(graph);
    growLabels(*labelling, 1U << 20U, {engine(), monitor});
    EXPECT_EQ(setsIn(labelling->read(vertices)), expected);
  }
}

/// Every pair of one assumption from each half reaches the join, but for the first 100, which reach it alone.
TEST_P(ManyAtOnce, LabelsThatOutgrowTheirRoomAreNeverCutShort) {
  DerivationGraph graph;
  const std::array halves{graph.addVertex(), graph.addVertex()};
  const std::array both{graph.addVertex()};
  SetsByRow expected(1);
  for (Id made = 0; made < 300; ++made) {
    graph.addEdge(graph.assumptions.emplace_back(graph.addVertex()), DerivationGraph::truth, halves[made % 2]);
    if (made < 100) graph.addEdge(graph.assumptions.back(), DerivationGraph::truth, both[0]);
    if (made < 100) expected[0].insert({made});
    for (Id other = 100 + (made + 1) % 2; other < made; other += 2) expected[0].insert({other, made});
  }
  graph.addEdge(halves[0], halves[1], both[0]);
  graph.index(both);
  for (const std::size_t room : {512U, 16384U}) {
    const LabelTask task{&graph, both, 1U << 20U, 0, noId, room};
    const GrownLabels grown = engine().labelEach({&task, 1})[0];
    EXPECT_EQ(grown.hadRoom, room > 10000);
    EXPECT_EQ(setsIn(grown.labels), grown.hadRoom ? expected : SetsByRow());
  }
  const auto labelling = engine().label(graph);
  growLabels(*labelling, 9999, {engine(), monitor});
  EXPECT_EQ(labelling->depth(), 1);
  growLabels(*labelling, 10000, {engine(), monitor});
  EXPECT_EQ(setsIn(labelling->read(both)), expected);
}

/// On the host, so many are found in slices.
TEST_P(ManyAtOnce, ASizeThatIsStoppedLeavesTheLabelsAsTheyWere) {
  constexpr Id ways = 270;
  DerivationGraph graph;
  const std::array halves{graph.addVertex(), graph.addVertex()};
  for (Id made = 0; made < 2 * ways; ++made)
    graph.addEdge(graph.assumptions.emplace_back(graph.addVertex()), DerivationGraph::truth, halves[made % 2]);
  const std::array vertices{halves[0], graph.conjunction(halves)};
  graph.index(vertices);
  const auto labelling = engine().label(graph);
  const std::atomic<bool> stop = true;
  ASSERT_EQ(labelling->deepen(1U << 20U, {}), Labelling::Outcome::Deepened);
  ASSERT_EQ(labelling->deepen(1U << 20U, {0, &stop}), Labelling::Outcome::OutOfTime);
  EXPECT_EQ(labelling->read(vertices).byVertex.offsets, (std::vector<Id>{0, ways, ways}));
  ASSERT_EQ(labelling->deepen(1U << 20U, {}), Labelling::Outcome::Deepened);
  const Labels labels = labelling->read(vertices);
  std::vector<std::uint64_t> pairs;
  for (const Id set : labels.byVertex[1]) {
    const auto members = labels.sets[set];
    if (members.size() == 2 && members[0] % 2 != members[1] % 2) pairs.push_back(pairKey(members[0], members[1]));
  }
  sortUnique(pairs);
  EXPECT_EQ(pairs.size(), ways * ways);
  EXPECT_EQ(labels.byVertex[1].size(), ways * ways);
}

TEST_P(ManyAtOnce, ALongChainDoesNotReturnToTheHost) {
  const DerivationGraph graph = chainOf(20000);
  const std::array last{graph.vertexCount - 1};
  const auto labelling = engine().label(graph);
  growLabels(*labelling, 1, {engine(), monitor});
  EXPECT_EQ(setsIn(labelling->read(last)), SetsByRow{{{0}}});
  Csr<Id> sets;
  sets.addRow(graph.assumptions);
  EXPECT_EQ(engine().spanner(graph, watching(graph, last))->spansOf(sets), Reaches{{last[0]}});
  EXPECT_LT(monitor.counted("host synchronisations"), 10);
}

TEST_P(ManyAtOnce, ADeviceCopiesOnlyTheLabelsThatAreRead) {
  const DerivationGraph graph = chainOf(3000);
  const auto labelling = engine().label(graph);
  growLabels(*labelling, 1, {engine(), monitor});
  const std::uint64_t before = monitor.counted("bytes copied");
  EXPECT_EQ(setsIn(labelling->read(std::array{Id{7}, DerivationGraph::conflict})), (SetsByRow{{{0}}, {}}));
  EXPECT_LT(monitor.counted("bytes copied") - before, 100);
}

Coverage coverPlainly(const ScoringTable& table, const Query& query) {
  Coverage coverage{wordsFor(query.observed.size())};
  std::map<Id, std::vector<Word>> masks;
  for (Id position = 0; position < query.observed.size(); ++position) {
    for (const Id set : table.labels.byVertex[query.observed[position]])
      setBit(masks.try_emplace(set, coverage.words).first->second, position);
  }
  for (const Id row : query.excluded) {
    for (const Id set : table.labels.byVertex[row]) masks.erase(set);
  }
  for (const auto& [set, mask] : masks) coverage.sets.push_back(set);
  std::ranges::stable_sort(coverage.sets, std::greater<>(), [&](Id set) { return countBits(masks[set]); });
  for (const Id set : coverage.sets) append(coverage.masks, masks[set]);
  for (Id row = 0; row < coverage.sets.size(); ++row) {
    const auto dominates = [&](Id other) {
      const std::array sets{coverage.sets[row], coverage.sets[other]};
      return table.isolated[sets[0]] != 0 && table.isolated[sets[1]] != 0 &&
             table.costs[sets[1]] <= table.costs[sets[0]] && isSubmask(coverage.maskOf(row), coverage.maskOf(other));
    };
    Id first = query.findDominators ? 0 : row;
    while (first < row && !dominates(first)) ++first;
    coverage.dominators.push_back(first);
  }
  return coverage;
}

TEST_P(ManyAtOnce, EachTableIsScoredAsIfAlone) {
  std::vector<ScoringTable> tables;
  std::vector<Query> queries;
  for (const auto& [sets, rows] : {std::pair{0U, 3U}, {1U, 1U}, {65U, 0U}, {700U, 9U}, {300U, 130U}, {17000U, 2U}}) {
    tables.push_back(randomTable(sets, rows + 1));
    queries.push_back({firstNumbers(rows), std::vector<Id>(rows % 2, rows), sets < 1000});
  }
  std::vector<const ScoringTable*> pointers;
  for (const ScoringTable& table : tables) pointers.push_back(&table);
  const std::vector<Coverage> found = scoreEach(engine(), pointers, queries);
  for (std::size_t at = 0; at < tables.size(); ++at) {
    const Coverage expected = coverPlainly(tables[at], queries[at]);
    EXPECT_EQ(found[at].sets, expected.sets) << "table " << at;
    EXPECT_EQ(found[at].masks, expected.masks) << "table " << at;
    EXPECT_EQ(found[at].dominators, expected.dominators) << "table " << at;
  }
}

}  // namespace
}  // namespace hyperduce::test
