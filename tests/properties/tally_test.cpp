// The engines' tallies against weighing every set by its definition, and against each other bit for bit.

#include <future>
#include <map>
#include <random>

#include "engine/backends.hpp"
#include "engine/tallying.hpp"
#include "tests/support/fixture.hpp"
#include "tests/support/grammar.hpp"
#ifdef HYPERDUCE_WITH_CUDA_ON_HOST
#include "device_engine.hpp"
#endif

namespace hyperduce::test {
namespace {

using Role = TallyQuery::Role;

TEST(PortableMath, IsWithinTwoUnitsOfTheLastPlace) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> any(-1, 1);
  for (int turn = 0; turn < 20000; ++turn) {
    const double power = any(random) * (turn % 2 == 0 ? 700 : 1);
    const double value = std::exp(power);
    ASSERT_NEAR(portable::exp(power) / value, 1, 0x1p-51) << power;
    ASSERT_NEAR(portable::log(value) / std::log(value), 1, 0x1p-51) << value;
  }
  EXPECT_EQ(portable::exp(0), 1);
  EXPECT_EQ(portable::exp(-800), 0);
  EXPECT_EQ(portable::exp(impossible), 0);
  EXPECT_EQ(portable::log(1), 0);
  EXPECT_EQ(portable::log(0), impossible);
}

TEST(PortableMath, AProductOutrangesADoubleAndStaysAtZero) {
  portable::Product product;
  for (int turn = 0; turn < 100; ++turn) product.multiply(1e-200);
  EXPECT_NEAR(product.log(), 100 * std::log(1e-200), 1e-10);
  product.multiply(0);
  product.multiply(1e300);
  EXPECT_EQ(product.log(), impossible);
}

/// A table, and queries with every kind of sign. Half of the columns lie in the table.
class RandomTallies {
 public:
  RandomTallies(unsigned seed, Id faults, bool hasPairs) : random_(seed) {
    table.hasPairs = hasPairs;
    table.setsKept = std::array{1U, 11U, 11U, 300U}[below(4)];
    table.faultsKept = 1 + below(8);
    table.ofSize = {-3 * unit(), 0, 1 - 4 * unit()};
    for (Id fault = 0; fault < faults; ++fault) {
      table.priors.push_back(below(30) == 0 ? impossible : -8 * unit());
      table.unmentioned.push_back(seed % 2 == 0 ? 0 : -unit());
    }
    for (Id column = 0; column < sharedColumns; ++column) shared_.addRow(drawColumn(0));
    table.effects = shared_.values;
  }

  TallyQuery drawQuery(Id signs) {
    TallyQuery query{
        .exponent = below(2) == 0 ? 1 : 0.1 + 2 * unit(), .detection = below(3) == 0 ? 0.8 : 1, .unmentioned = 0.3};
    const double leastLeak = std::array{1e-2, 1e-4, 1e-8, 1e-60}[below(4)];
    const bool isHarsh = below(3) == 0;
    for (Id at = 0; at < signs; ++at) {
      const Id kind = below(10);
      const Role role = kind < 7 ? Role::Observed : kind < 9 ? Role::Absent : Role::Mentioned;
      const double base = role != Role::Mentioned && below(5) == 0 ? 0.3 : 0;
      const double leak = isHarsh && at < 2 ? 0 : std::pow(leastLeak, 0.5 + unit() / 2);
      const Id parts = role == Role::Observed && below(3) == 0 ? 3 : 1;
      query.signs.push_back({role, parts, leak, base, 1 - base});
      for (Id part = 0; part < parts; ++part) query.parts.push_back({anyColumn(base), parts == 1 ? 1 : unit() / parts});
    }
    for (const Role role : {Role::Required, Role::Excluded, Role::Entangled}) {
      if (!isHarsh || below(2) == 0) continue;
      query.signs.push_back({role});
      query.parts.push_back({anyColumn(0)});
    }
    return query;
  }

  TallyTable table;

 private:
  static constexpr Id sharedColumns = 10;

  Id below(Id bound) { return static_cast<Id>(random_() % bound); }
  double unit() { return (1 + below(1000)) / 1001.0; }

  /// The last third of the faults are mostly idle.
  std::vector<Effect> drawColumn(double base) {
    std::vector<Effect> column;
    const Id rarity = 2 + below(12);
    for (Id fault = 0; fault < table.faultCount(); ++fault) {
      if (below(3 * fault > 2 * table.faultCount() ? 200 : rarity) != 0) continue;
      const double yes = below(8) == 0 ? 1 : base + (1 - base) * unit();
      column.push_back({fault, 0, yes, 1 - yes});
    }
    return column;
  }

  std::span<const Effect> anyColumn(double base) {
    if (base == 0 && below(2) == 0) return shared_[below(sharedColumns)];
    return own_.emplace_back(drawColumn(base));
  }

  std::mt19937 random_;
  Csr<Effect> shared_;
  std::vector<std::vector<Effect>> own_;
};

/// Every set by the formula of engine/tallying.hpp, in long doubles.
class EverySet {
 public:
  EverySet(const TallyTable& table, const TallyQuery& query)
      : table_(table), query_(query), masses(table.faultCount()) {
    std::span<const ColumnPart> parts = query.parts;
    for (const TallyQuery::Sign& sign : query.signs) {
      std::vector<long double>& chances = chances_.emplace_back(table.faultCount());
      for (const auto& [column, share] : parts.first(sign.partCount)) {
        for (const Effect& effect : column) chances[effect.fault] += share * effect.yes;
      }
      for (long double& chance : chances) chance = std::max<long double>(chance, sign.yes);
      parts = parts.subspan(sign.partCount);
    }
    add(RankedSet::none(weightOf({})));
    for (Id last = 0; last < table.faultCount(); ++last) {
      add(RankedSet::of(weightOf(std::array{last}), last));
      for (Id first = 0; first < last && table.hasPairs; ++first)
        add(RankedSet::of(weightOf(std::array{first, last}), first, last));
    }
    std::sort(sets.begin(), sets.end());
    for (const RankedSet& set : sets) {
      const double mass = std::exp(set.weight - sets[0].weight);
      total += mass;
      if (set.first() != noId) masses[set.first()] += mass;
      if (set.last() != noId) masses[set.last()] += mass;
    }
  }

  double weightOf(std::span<const Id> set) const {
    long double likelihood = 1;
    long double weight = table_.ofSize[set.size()];
    for (std::size_t sign = 0; sign < chances_.size(); ++sign) likelihood *= factorOf(sign, set);
    for (const Id fault : set) weight += table_.priors[fault] + query_.exponent * table_.unmentioned[fault];
    return static_cast<double>(weight + query_.exponent * std::log(likelihood));
  }

  bool isEntangled(Id fault) const {
    return !query_.signs.empty() && query_.signs.back().role == Role::Entangled && chances_.back()[fault] > 0;
  }

 private:
  void add(const RankedSet& set) {
    if (set.weight > impossible) sets.push_back(set);
  }

  long double factorOf(std::size_t at, std::span<const Id> set) const {
    const TallyQuery::Sign& sign = query_.signs[at];
    const long double base = static_cast<long double>(query_.detection) * sign.yes;
    long double seen = base;
    long double unseen = 1 - base;
    long double unmentioned = 1;
    int causes = 0;
    for (const Id fault : set) {
      const long double chance = query_.detection * chances_[at][fault];
      seen += unseen * (chance - base) / (1 - base);
      unseen *= (1 - chance) / (1 - base);
      unmentioned *= 1 - query_.unmentioned * chances_[at][fault];
      causes += chance > 0 ? 1 : 0;
    }
    if (sign.role == Role::Observed) return sign.leak + (1 - sign.leak) * seen;
    if (sign.role == Role::Absent) return (1 - sign.leak) * unseen;
    if (sign.role == Role::Mentioned) return 1 / unmentioned;
    return (sign.role == Role::Required ? causes > 0 : causes < (sign.role == Role::Excluded ? 1 : 2)) ? 1 : 0;
  }

  const TallyTable& table_;
  const TallyQuery& query_;
  std::vector<std::vector<long double>> chances_;  // by sign and fault

 public:
  std::vector<RankedSet> sets;
  std::vector<double> masses;
  double total = 0;
};

void expectTally(const Tally& tally, const TallyTable& table, const TallyQuery& query) {
  constexpr double tolerance = 2e-11;
  const EverySet all(table, query);
  ASSERT_TRUE(tally.isDone);
  ASSERT_EQ(tally.sets.size(), std::min<std::size_t>(table.setsKept, all.sets.size()));
  EXPECT_NEAR(tally.total, all.total, tolerance * all.total);
  EXPECT_TRUE(tally.weightOfNone == all.weightOf({}) || std::abs(tally.weightOfNone - all.weightOf({})) < tolerance);
  std::set<Id> needed;
  std::set<std::uint64_t> keys;
  for (std::size_t at = 0; at < tally.sets.size(); ++at) {
    std::vector<Id> set{tally.sets[at].first(), tally.sets[at].last()};
    std::erase(set, noId);
    needed.insert(set.begin(), set.end());
    EXPECT_TRUE(keys.insert(tally.sets[at].key).second);
    EXPECT_NEAR(tally.sets[at].weight, all.sets[at].weight, tolerance);
    EXPECT_NEAR(tally.sets[at].weight, all.weightOf(set), tolerance);
  }
  std::vector<double> sorted = all.masses;
  std::ranges::sort(sorted, std::greater<>());
  const double bar = table.faultsKept < sorted.size() ? sorted[table.faultsKept] * (1 + tolerance) : 0;
  const std::map<Id, double> found(tally.masses.begin(), tally.masses.end());
  for (Id fault = 0; fault < table.faultCount(); ++fault) {
    const double mass = all.masses[fault];
    const bool isNeeded = mass > bar || needed.contains(fault) || (table.hasPairs && all.isEntangled(fault));
    if (mass < 1e-100 || (!isNeeded && !found.contains(fault))) continue;
    EXPECT_NEAR((found.contains(fault) ? found.at(fault) : 0) / mass, 1, tolerance) << fault;
  }
}

void expectSame(const Tally& one, const Tally& other) {
  EXPECT_EQ(one.sets, other.sets);
  EXPECT_EQ(one.masses, other.masses);
  EXPECT_EQ(std::tie(one.isDone, one.total, one.weightOfNone), std::tie(other.isDone, other.total, other.weightOfNone));
}

class Tallies : public BackendTest {
 protected:
  std::vector<Tally> tally(Backend backend, const TallyTable& table, std::span<const TallyQuery> queries) {
    return makeEngine(backend, monitor)->tallier(table)->tally(queries, {});
  }

  Monitor monitor;
};
ON_EVERY_BACKEND(Tallies);

TEST_P(Tallies, MatchBruteForceAndTheCpuBitForBit) {
  std::size_t sets = 0;
  for (const unsigned seed : seeds(24)) {
    SCOPED_TRACE(seed);
    RandomTallies random(seed, std::array{0U, 1U, 2U, 31U, 33U, 64U, 100U, 131U}[seed % 8], seed % 3 != 2);
    std::vector<TallyQuery> queries;
    for (const Id signs : {0U, 1U, 3U, 8U, seed % 2 == 0 ? 20U : 60U}) queries.push_back(random.drawQuery(signs));
    const std::vector<Tally> tallies = tally(GetParam(), random.table, queries);
    for (std::size_t at = 0; at < queries.size(); ++at) {
      SCOPED_TRACE(at);
      expectTally(tallies[at], random.table, queries[at]);
      expectSame(tallies[at], tally(Backend::Cpu, random.table, {&queries[at], 1})[0]);
      sets += tallies[at].sets.size();
    }
  }
  EXPECT_GT(sets, 1000U);
}

/// More faults than a block has threads or a shortlist room, with so much evidence that most pairs are negligible.
TEST_P(Tallies, LeaveOutOnlyWhatIsNegligible) {
  for (const unsigned seed : seeds(3)) {
    SCOPED_TRACE(seed);
    RandomTallies random(seed, 600, seed % 3 != 2);
    const std::array queries{random.drawQuery(12)};
    const Tally found = tally(GetParam(), random.table, queries)[0];
    expectTally(found, random.table, queries[0]);
    expectSame(found, tally(Backend::Cpu, random.table, queries)[0]);
  }
}

/// Seventy faults that are all alike, as are thirty idle ones.
class Twins {
 public:
  Twins() {
    for (Id fault = 0; fault < 70; ++fault) column_.push_back({30 + fault, 0, 0.1, 0.9});
    query.parts = {{column_}};
  }

  TallyTable table{{}, std::vector<double>(100), std::vector<double>(100), {}, true, 4, 3};
  TallyQuery query{{{Role::Observed, 1, 0.01}}};

 private:
  std::vector<Effect> column_;
};

TEST_P(Tallies, BreakTiesByTheNumbersOfTheFaults) {
  const Twins twins;
  const Tally found = tally(GetParam(), twins.table, {&twins.query, 1})[0];
  const double weight = found.sets.at(0).weight;
  const double mass = found.masses.at(0).second;
  const auto with = [&](Id other) { return RankedSet::of(weight, 30, other); };
  EXPECT_THAT(found.sets, testing::ElementsAre(with(31), with(32), with(33), with(34)));
  EXPECT_THAT(found.masses, testing::AllOf(testing::SizeIs(5), testing::Each(testing::Pair(testing::Lt(35), mass))));
}

TEST_P(Tallies, ListSetsThatTieButForRoundingByTheirFaults) {
  std::string model = "SubClassOf(:F0 :S1) SubClassOf(:F1 :S0) SubClassOf(:F2 :S0)";
  model += R"(SubClassOf(Annotation(<urn:hyperduce:probability> "0.9") :F3 :S1))";
  for (const std::string fault : {":F0", ":F1", ":F2", ":F3"})
    model += "AnnotationAssertion(<urn:hyperduce:probability> " + fault + " \"0.2\")";
  DiagnoseRequest request;
  request.selection.order = Order::Probability;
  request.selection.maxSize = 2;
  EXPECT_THAT(
      assumedIn(load(model).diagnoser(request, settings).diagnose({.observed = {"S0"}})),
      testing::ElementsAre(":F1", ":F2", ":F0, :F1", ":F0, :F2", ":F1, :F2", ":F1, :F3", ":F2, :F3", "", ":F0", ":F3"));
}

TEST_P(Tallies, SayWhatTheyHaveNotDone) {
  Twins twins;
  const std::atomic<bool> interrupted = true;
  const auto engine = makeEngine(GetParam(), monitor);
  EXPECT_FALSE(engine->tallier(twins.table)->tally({&twins.query, 1}, {0, &interrupted})[0].isDone);
  for (const double seconds : {1e-12, 1e6}) {
    twins.query.seconds = seconds;
    EXPECT_EQ(tally(GetParam(), twins.table, {&twins.query, 1})[0].isDone, seconds > 1);
  }
  EXPECT_GT(workToTally(twins.table, {&twins.query, 1}), 70U * 69 / 2);
  twins.table.priors = twins.table.unmentioned = std::vector<double>(1000);
  twins.table.setsKept = tuning::mostKeptInTally + 1;
  EXPECT_FALSE(tally(GetParam(), twins.table, {&twins.query, 1})[0].isDone);
  EXPECT_EQ(workToTally(twins.table, {&twins.query, 1}), 0U);
}

TEST_P(Tallies, MayBeAskedForBySeveralThreadsAtOnce) {
  RandomTallies random(1, 40, true);
  const std::array queries{random.drawQuery(3), random.drawQuery(5), random.drawQuery(9)};
  const auto engine = makeEngine(GetParam(), monitor);
  const auto tallier = engine->tallier(random.table);
  std::vector<std::future<std::vector<Tally>>> apart;
  for (const TallyQuery& query : queries)
    apart.push_back(std::async(std::launch::async, [&] { return tallier->tally({&query, 1}, {}); }));
  const std::vector<Tally> together = tallier->tally(queries, {});
  for (std::size_t at = 0; at < queries.size(); ++at) expectSame(apart[at].get()[0], together[at]);
}

#ifdef HYPERDUCE_WITH_CUDA_ON_HOST
TEST(SmallDevice, TalliesInSlices) {
  Monitor monitor;
  RandomTallies random(2, 50, true);
  std::vector<TallyQuery> queries;
  while (queries.size() < 40) queries.push_back(random.drawQuery(6));
  const std::vector<Tally> sliced = on_host::makeEngine(monitor, 400'000)->tallier(random.table)->tally(queries, {});
  EXPECT_GT(monitor.counted("host synchronisations"), 5U);
  const std::vector<Tally> whole = makeEngine(Backend::Cpu, monitor)->tallier(random.table)->tally(queries, {});
  for (std::size_t at = 0; at < queries.size(); ++at) expectSame(sliced[at], whole[at]);
}
#endif

}  // namespace
}  // namespace hyperduce::test
