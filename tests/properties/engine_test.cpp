// The engines on flat arrays, at awkward sizes, against the plainest code that does the same.

#include <random>

#include "engine/backends.hpp"
#include "engine/continuation.hpp"
#include "engine/cpu/cpu_engine.hpp"
#include "support/bits.hpp"
#include "tests/support/fixture.hpp"
#include "tests/support/plain_graph.hpp"
#include "tests/support/plain_saturation.hpp"

namespace hyperduce::test {
namespace {

class Engines : public BackendTest {
 protected:
  Id below(std::size_t bound) { return static_cast<Id>(random_() % bound); }

  RuleSet randomRules(Id itemCount) {
    RuleSet rules;
    while (rules.roleCount() < 8) rules.addRole();
    rules.include(2, 4, noId);
    addRandomRules(rules, itemCount - 2, itemCount * 3 / 4);
    return rules;
  }

  /// Adds items, and so many rules of each kind over the old and the new ones.
  void addRandomRules(RuleSet& rules, Id newItems, Id count) {
    const std::array<Id, 3> roles{2, 4, 6};
    for (Id made = 0; made < newItems; ++made) rules.addItem();
    const Id itemCount = rules.itemCount();
    const auto item = [&] { return 2 + below(itemCount - 2); };
    for (Id made = 0; made < count; ++made) {
      const std::array some{item(), item(), item(), item(), item()};
      rules.imply(some[0], some[1]);
      rules.imply(some[1], some[2], some[3], noId);
      rules.existentials.push_back({roles[below(3)], some[2], some[4], noId});
      rules.imply(some[3], rules.linkTo(roles[below(3)], some[0]));
    }
  }

  DerivationGraph randomGraph(Id assumptions, Id inner) { return test::randomGraph(random_, assumptions, inner); }

  Monitor monitor{settings.onWarning, {}};

 private:
  std::mt19937 random_{1};
};
ON_EVERY_BACKEND(Engines);

TEST_P(Engines, SaturationIsTheLeastFixpoint) {
  for (const Id size : {3U, 10U, 31U, 65U}) {
    const RuleSet rules = randomRules(size);
    const RoleHierarchy roles = rules.possibleRoleHierarchy();
    std::vector<Id> roots(rules.itemCount());
    std::iota(roots.begin(), roots.end(), 0);
    const Saturation found = makeEngine(GetParam(), monitor)->saturate(buildProgram(rules, roles, {}), roots, {});
    const auto expected = saturatePlainly(rules, roles);
    for (const Id root : roots) ASSERT_THAT(found.facts[root], testing::UnorderedElementsAreArray(expected[root]));
  }
}

void sortRows(Saturation& saturation) {
  for (std::vector<Id>& facts : saturation.facts) std::ranges::sort(facts);
}

TEST_P(Engines, GoingOnEqualsStartingAfresh) {
  const auto engine = makeEngine(GetParam(), monitor);
  std::size_t grownRows = 0;
  for (Id round = 0; round < 30; ++round) {
    RuleSet rules = randomRules(3 + round);
    std::vector<Id> roots;
    Saturation found;
    Id knownRules = 0;
    Id knownExistentials = 0;
    for (Id step = 0; step < 6; ++step) {
      addRandomRules(rules, below(4), below(4));
      roots.push_back(below(rules.itemCount()));
      const Program program = buildProgram(rules, rules.possibleRoleHierarchy(), {});
      const std::vector<Conclusion> news =
          firstConclusions(program, std::span(rules.rules).subspan(std::exchange(knownRules, countOf(rules.rules))),
                           std::span(rules.existentials).subspan(knownExistentials), found);
      knownExistentials = countOf(rules.existentials);
      const Saturation earlier = found;
      const std::uint64_t counted = monitor.counted("facts");
      engine->extend(program, {std::span(roots).last(1), news}, found, {});
      ASSERT_EQ(monitor.counted("facts") - counted, found.factCount() - earlier.factCount());
      for (Id context = 0; context < earlier.facts.size(); ++context) {
        const std::vector<Id>& before = earlier.facts[context];
        ASSERT_TRUE(std::ranges::equal(before, std::span(found.facts[context]).first(before.size())));
        grownRows += !before.empty() && found.facts[context].size() > before.size() ? 1 : 0;
      }
      Saturation afresh = CpuEngine(monitor).saturate(program, roots, {});
      sortRows(afresh);
      sortRows(found);
      ASSERT_EQ(found.facts, afresh.facts) << "in round " << round << ", step " << step;
    }
  }
  EXPECT_GT(grownRows, 100);
}

TEST_P(Engines, SaturationStopsSoonAfterItsShareOfFacts) {
  constexpr Id length = 300;
  RuleSet rules;
  std::vector<Id> roots;
  while (roots.size() < length) roots.push_back(rules.addItem());
  for (Id at = 1; at < length; ++at) rules.imply(roots[at - 1], roots[at]);
  const Program program = buildProgram(rules, rules.possibleRoleHierarchy(), {});
  Saturation found;
  makeEngine(GetParam(), monitor)->extend(program, {roots, {}, 2 * length}, found, {});
  EXPECT_FALSE(found.complete);
  EXPECT_GT(found.factCount(), 2 * length);
  EXPECT_LT(found.factCount(), length * length / 2);
}

TEST_P(Engines, SaturationSaysWhenItWasStopped) {
  const RuleSet rules = randomRules(100);
  const Program program = buildProgram(rules, rules.possibleRoleHierarchy(), {});
  const std::atomic<bool> stop = true;
  EXPECT_FALSE(makeEngine(GetParam(), monitor)->saturate(program, std::vector<Id>{2, 3}, {0, &stop}).complete);
}

TEST_P(Engines, LabelsAreTheMinimalConsistentSets) {
  for (Id round = 0; round < 40; ++round) {
    expectExactLabels(*makeEngine(GetParam(), monitor), randomGraph(1 + round % 10, 2 + round));
  }
}

TEST_P(Engines, LongLabelsAreSearchedByTheirIndex) {
  DerivationGraph graph;
  const std::array halves{graph.addVertex(), graph.addVertex()};
  const Id both = graph.addVertex();
  for (Id made = 0; made < 200; ++made) {
    graph.addEdge(graph.assumptions.emplace_back(graph.addVertex()), DerivationGraph::truth, halves[made % 2]);
    if (made < 100) graph.addEdge(graph.assumptions.back(), DerivationGraph::truth, both);
  }
  graph.addEdge(halves[0], halves[1], both);
  graph.index({&both, 1});
  const auto engine = makeEngine(GetParam(), monitor);
  const auto labelling = engine->label(graph);
  ASSERT_EQ(labelling->deepen(1000, {}), Labelling::Outcome::Deepened);
  EXPECT_EQ(labelling->deepen(1000, {}), Labelling::Outcome::OverBudget);
  EXPECT_EQ(labelling->read({&both, 1}).byVertex[0].size(), 100);
  ASSERT_EQ(labelling->deepen(100000, {}), Labelling::Outcome::Deepened);
  EXPECT_EQ(labelling->read({&both, 1}).byVertex[0].size(), 100 + 50 * 50);
}

TEST_P(Engines, ScoresAreTheRowsThatHoldEachSet) {
  constexpr Id setCount = 150;
  ScoringTable table{{}, std::vector<std::int64_t>(setCount, 1), std::vector<std::uint8_t>(setCount, 1)};
  for (Id set = 0; set < setCount; ++set) table.labels.sets.addRow(std::array{set});
  for (Id row = 0; row < 131; ++row) {
    table.labels.byVertex.addRow(std::set{below(setCount), below(setCount), below(10)});
  }
  std::vector<Query> queries;
  for (const Id size : {0U, 1U, 63U, 64U, 65U, 130U}) {
    Query& query = queries.emplace_back(Query{std::vector<Id>(size), {130}, true});
    std::iota(query.observed.begin(), query.observed.end(), 0);
  }
  const std::vector<Coverage> coverages = makeEngine(GetParam(), monitor)->scorer(table)->score(queries);
  for (std::size_t at = 0; at < queries.size(); ++at) {
    std::map<Id, std::set<Id>> expected;
    for (const Id row : queries[at].observed) {
      for (const Id set : table.labels.byVertex[row]) expected[set].insert(row);
    }
    for (const Id set : table.labels.byVertex[130]) expected.erase(set);
    const Coverage& coverage = coverages[at];
    std::map<Id, std::set<Id>> found;
    for (Id row = 0; row < coverage.sets.size(); ++row) {
      forEachBit(coverage.maskOf(row), {}, [&](Id position) { found[coverage.sets[row]].insert(position); });
      Id dominator = 0;
      while (!isSubmask(coverage.maskOf(row), coverage.maskOf(dominator))) ++dominator;
      EXPECT_EQ(coverage.dominators[row], dominator);
      EXPECT_GE(countBits(coverage.maskOf(row == 0 ? 0 : row - 1)), countBits(coverage.maskOf(row)));
    }
    EXPECT_EQ(found, expected);
  }
}

}  // namespace
}  // namespace hyperduce::test
