// Classification on the engines, and saturations of the shapes that strain a device: long rows, full logs, many rounds.

#include <random>

#include "engine/backends.hpp"
#include "owl/vocabulary.hpp"
#include "tests/support/fixture.hpp"
#include "tests/support/plain_saturation.hpp"

namespace hyperduce::test {
namespace {

class SaturatingEngines : public BackendTest {
 protected:
  static constexpr Id role = 2;

  // Another file of this unit has the same names for other things.
  static constexpr Id thing = hyperduce::thing;
  static constexpr Id nothing = hyperduce::nothing;

  SaturatingEngines() {
    while (rules.roleCount() <= role + 1) rules.addRole();
  }

  std::vector<Id> addItems(Id count) {
    std::vector<Id> items;
    while (items.size() < count) items.push_back(rules.addItem());
    return items;
  }

  Program program() const { return buildProgram(rules, rules.possibleRoleHierarchy(), {}); }
  Saturation saturate(std::span<const Id> roots) {
    return makeEngine(GetParam(), monitor)->saturate(program(), roots, {});
  }

  /// Later items have earlier names, but for ⊤ and ⊥.
  std::vector<Id> namesOf(std::span<const Id> classes) const {
    std::vector<Id> names(rules.itemCount(), noId);
    for (const Id item : classes) names[item] = builtin::count + rules.itemCount() - item;
    names[thing] = builtin::thing;
    names[nothing] = builtin::nothing;
    return names;
  }

  RuleSet rules;
  Monitor monitor;
};
ON_EVERY_BACKEND(SaturatingEngines);

TEST_P(SaturatingEngines, ClassificationKeepsJustTheDirectSubsumers) {
  std::mt19937 random(1);
  std::size_t mostParents = 0;
  std::size_t inconsistent = 0;
  std::size_t equivalent = 0;
  for (Id round = 0; round < 40; ++round) {
    rules = RuleSet();
    while (rules.roleCount() <= role + 1) rules.addRole();
    std::vector<Id> classes = addItems(2 + round);
    const std::vector<Id> individuals = addItems(round % 3);
    const auto any = [&] { return classes[random() % classes.size()]; };
    for (Id made = 0; made < round / 2; ++made) {
      const std::array some{any(), any(), any(), any(), any(), any()};
      rules.imply(some[0], some[1]);
      rules.imply(classes[0], some[2]);
      if (made % 4 == 0) rules.imply(some[1], some[0]);
      if (made % 3 == 0) rules.imply(some[2], some[3], some[4], noId);
      if (made % 3 == 1) rules.imply(some[3], rules.linkTo(role, some[4]));
      if (made % 3 == 2) rules.existentials.push_back({role, some[5], some[3], noId});
      for (const Id individual : individuals) rules.imply(individual, any());
    }
    if (round % 5 == 0) rules.imply(any(), nothing);
    if (round % 7 == 0) rules.imply(thing, any());
    classes.push_back(thing);
    std::vector<Id> mustExist = individuals;
    mustExist.push_back(thing);
    const std::vector<Id> names = namesOf(classes);
    const Reduction found =
        makeEngine(GetParam(), monitor)->classify(program(), {classes, individuals, mustExist, names}, {});

    const auto facts = saturatePlainly(rules, rules.possibleRoleHierarchy());
    const auto isBelow = [&](Id low, Id high) { return facts[low].contains(high); };
    const bool isConsistent = std::ranges::none_of(mustExist, [&](Id item) { return isBelow(item, nothing); });
    ASSERT_EQ(found.consistent, isConsistent);
    inconsistent += isConsistent ? 0 : 1;
    if (!isConsistent) continue;
    const auto representativeOf = [&](Id item) {
      Id least = names[item];
      for (const Id other : classes)
        least = isBelow(item, other) && isBelow(other, item) ? std::min(least, names[other]) : least;
      return isBelow(item, nothing) ? builtin::nothing : least;
    };
    const auto isStrictlyBelow = [&](Id low, Id high) { return isBelow(low, high) && !isBelow(high, low); };
    const auto directOf = [&](Id item) {
      std::set<Id> direct;
      for (const Id high : classes) {
        const auto isBetween = [&](Id other) { return isStrictlyBelow(item, other) && isStrictlyBelow(other, high); };
        if (isStrictlyBelow(item, high) && std::ranges::none_of(classes, isBetween))
          direct.insert(representativeOf(high));
      }
      mostParents = std::max(mostParents, direct.size());
      return direct;
    };
    for (Id at = 0; at < classes.size(); ++at) {
      ASSERT_EQ(found.representatives[at], representativeOf(classes[at])) << "in round " << round;
      const bool isPlaced = found.representatives[at] == names[classes[at]];
      equivalent += isPlaced ? 0 : 1;
      ASSERT_THAT(found.parents[at], testing::ElementsAreArray(isPlaced ? directOf(classes[at]) : std::set<Id>()));
    }
    for (Id at = 0; at < individuals.size(); ++at)
      ASSERT_THAT(found.types[at], testing::ElementsAreArray(directOf(individuals[at])));
  }
  EXPECT_GT(mostParents, 6);
  EXPECT_GT(inconsistent, 0);
  EXPECT_GT(equivalent, 40);
}

TEST_P(SaturatingEngines, AClassMayHaveThousandsOfParents) {
  constexpr Id count = 3000;
  const std::vector<Id> parents = addItems(count);
  const std::vector<Id> grandparents = addItems(count);
  std::vector<Id> classes{rules.addItem(), thing};
  for (Id at = 0; at < count; ++at) {
    rules.imply(classes[0], parents[at]);
    rules.imply(parents[at], grandparents[at]);
  }
  append(classes, parents);
  append(classes, grandparents);
  const std::vector<Id> names = namesOf(classes);
  std::set<Id> expected;
  for (const Id parent : parents) expected.insert(names[parent]);
  const Reduction found =
      makeEngine(GetParam(), monitor)->classify(program(), {classes, {}, std::array{thing}, names}, {});
  EXPECT_TRUE(std::ranges::equal(found.parents[0], expected));
}

/// One root leads to all else, so an engine that guesses its room from the roots runs out of every kind, in each stage.
TEST_P(SaturatingEngines, LogsGrowWhereverTheyRunFull) {
  const Id root = rules.addItem();
  const Id target = rules.addItem();
  const Id filler = rules.addItem();
  const Id late = rules.addItem();
  const std::vector<Id> readers = addItems(20);
  const std::vector<Id> exports = addItems(700);
  const std::vector<Id> woken = addItems(700);
  const std::vector<Id> leaves = addItems(700);
  const Id link = rules.linkTo(role, target);
  rules.imply(target, filler);
  for (const Id reader : readers) {
    rules.imply(root, rules.linkTo(role, reader));
    rules.imply(reader, link);
  }
  for (Id at = 0; at < exports.size(); ++at) {
    rules.existentials.push_back({role, filler, exports[at], noId});
    rules.imply(exports[at], late, woken[at], noId);
    rules.imply(root, rules.linkTo(role, leaves[at]));
  }
  rules.imply(exports[0], late);
  const Saturation found = saturate({&root, 1});
  ASSERT_TRUE(found.complete);
  for (const Id reader : readers) {
    std::vector<Id> expected{thing, reader, link, late};
    append(expected, exports);
    append(expected, woken);
    ASSERT_TRUE(std::ranges::equal(std::multiset(found.facts[reader].begin(), found.facts[reader].end()),
                                   std::set(expected.begin(), expected.end())));
  }
  EXPECT_EQ(found.facts[root].size(), 2 + readers.size() + leaves.size());
  for (const Id leaf : leaves) ASSERT_THAT(found.facts[leaf], testing::UnorderedElementsAre(thing, leaf));
}

/// A port's lists grow by one in each round, and move again and again.
TEST_P(SaturatingEngines, LateReadersAndLateExportsMeet) {
  constexpr Id count = 150;
  const std::vector<Id> fillers = addItems(count);
  const std::vector<Id> exports = addItems(count);
  const std::vector<Id> readers = addItems(count);
  const Id link = rules.linkTo(role, fillers[0]);
  for (Id at = 0; at < count; ++at) {
    rules.existentials.push_back({role, fillers[at], exports[at], noId});
    rules.imply(readers[at], link);
    if (at == 0) continue;
    rules.imply(fillers[at - 1], fillers[at]);
    rules.imply(readers[at - 1], rules.linkTo(role, readers[at]));
  }
  const Saturation found = saturate({readers.data(), 1});
  for (const Id reader : readers) {
    const std::set facts(found.facts[reader].begin(), found.facts[reader].end());
    ASSERT_TRUE(std::ranges::includes(facts, exports));
    ASSERT_EQ(found.facts[reader].size(), count + (reader == readers.back() ? 3 : 4));
  }
}

TEST_P(SaturatingEngines, ALongTailOfRoundsStaysOnTheDevice) {
  const std::vector<Id> chain = addItems(3000);
  const Id good = rules.addItem();
  for (Id at = 1; at < chain.size(); ++at) rules.imply(chain[at - 1], rules.linkTo(role, chain[at]));
  rules.imply(chain.back(), good);
  rules.existentials.push_back({role, good, good, noId});
  EXPECT_THAT(saturate(chain).facts[chain[0]], testing::Contains(good));
  EXPECT_LT(monitor.counted("host synchronisations"), 20);
}

}  // namespace
}  // namespace hyperduce::test
