// Diagnoses of named individuals: against trying every subset, and beyond EL against `abduce`.

#include <fmt/format.h>

#include "support/ids.hpp"
#include "support/text.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/fixture.hpp"
#include "tests/support/grammar.hpp"
#include "tests/support/random_axioms.hpp"
#include "tests/support/reference.hpp"

namespace hyperduce::test {
namespace {

using Topology = BackendTest;
ON_EVERY_BACKEND(Topology);

/// Components in lines that branch and join. Each may be blocked or heated, both travel downstream, and where they meet
/// in a pump it shakes.
struct Pipework {
  static constexpr unsigned size = 6;
  static constexpr std::array signs{"Low", "Hot", "Shakes"};

  explicit Pipework(std::mt19937& random) : pumps(static_cast<Subset>(random())) {
    for (unsigned at = 1; at < size; ++at)
      sources[at] = 1U << (at - 1 - random() % std::min(at, 2U)) | (random() % 4 == 0 ? 1U << random() % size : 0);
  }

  /// A fact is a bit: `size` of them for each sign. So is a fault.
  static std::string factOf(std::size_t bit) {
    return fmt::format("ClassAssertion(:{} :c{})", signs[bit / size], bit % size);
  }

  Subset follows(Subset facts) const {
    for (Subset before = 0; before != facts;) {
      before = facts;
      for (unsigned at = 0; at < size; ++at) {
        const Subset low = (facts & sources[at]) != 0 ? 1 : 0;
        const Subset hot = (facts >> size & sources[at]) != 0 ? 1 : 0;
        facts |= (low | hot << size | (low & hot & pumps >> at) << 2 * size) << at;
      }
    }
    return facts;
  }

  std::string text() const {
    std::string text = R"(SubClassOf(:Blocked :Low) SubClassOf(:Heated :Hot) InverseObjectProperties(:feeds :fedBy)
        SubClassOf(:Low ObjectAllValuesFrom(:feeds :Low)) SubClassOf(ObjectSomeValuesFrom(:fedBy :Hot) :Hot)
        SubClassOf(ObjectIntersectionOf(:Pump ObjectSomeValuesFrom(:fedBy :Low) ObjectSomeValuesFrom(:fedBy :Hot)) :Shakes))";
    for (unsigned at = 0; at < size; ++at) {
      text += fmt::format("ClassAssertion(:{} :c{})\n", (pumps >> at & 1U) != 0 ? "Pump" : "Pipe", at);
      for (unsigned source = 0; source < size; ++source) {
        if ((sources[at] >> source & 1U) != 0)
          text += fmt::format("ObjectPropertyAssertion(:fedBy :c{} :c{})\n", at, source);
      }
    }
    return text;
  }

  Subset pumps;
  std::array<Subset, size> sources{};
};

TEST_P(Topology, PipeworkMatchesBruteForce) {
  constexpr unsigned size = Pipework::size;
  std::size_t solutions = 0;
  for (const unsigned seed : seeds(GetParam() == Backend::Cpu ? 30 : 8)) {
    std::mt19937 random(seed);
    const Pipework plant(random);
    const auto late = [&] { return static_cast<unsigned>(random() % 3 * size + size - 1 - random() % 3); };
    const std::set<unsigned> observed{late(), late(), late()};
    const auto given = random() % (2 * size);
    const auto absent = random() % (3 * size);
    const Subset known = seed % 3 == 0 ? 1U << given : 0;
    const Subset denied = seed % 2 == 0 ? 1U << absent & ~plant.follows(known) : 0;
    Record record{{},
                  Strings(known == 0 ? 0 : 1, Pipework::factOf(given)),
                  Strings(denied == 0 ? 0 : 1, Pipework::factOf(absent))};
    for (const unsigned bit : observed) record.observed.push_back(Pipework::factOf(bit));
    BruteForce expected{{}, record.observed, {}, std::vector(observed.size(), 1), [&](Subset assumed) {
                          const Subset facts = plant.follows(known | assumed);
                          Subset explained = 0;
                          for (unsigned at = 0; const unsigned bit : observed) explained |= (facts >> bit & 1U) << at++;
                          return (facts & denied) == 0 ? std::optional(explained) : std::nullopt;
                        }};
    for (unsigned bit = 0; bit < 2 * size; ++bit) {
      expected.abducibles.push_back(
          fmt::format("ClassAssertion(:{} :c{})", bit < size ? "Blocked" : "Heated", bit % size));
      expected.costs.push_back(bit < size ? 1 : 2);
    }
    SCOPED_TRACE(plant.text() + join(record.observed, " "));
    const Reasoner reasoner = load(plant.text() + "AnnotationAssertion(<urn:hyperduce:weight> :Heated \"2\")");
    for (Selection selection : everySelection()) {
      const auto diagnose = [&] {
        return reasoner.diagnoser({{file("faults", "Blocked\nHeated")}, selection, {}, "all"}, settings)
            .diagnose(record);
      };
      selection.verify = false;
      const std::multiset<std::string> all = expected.solve(selection);
      ASSERT_EQ(solutionsOf(diagnose()), all);
      solutions += all.size();
      selection.max = 2;
      const Hypotheses some = diagnose();
      ASSERT_TRUE(std::ranges::includes(all, solutionsOf(some)));
      ASSERT_EQ(some.complete(), some.solutions().size() == all.size());
    }
  }
  EXPECT_GT(solutions, 300);
}

TEST_P(Topology, InformationWeightsCountEveryTwin) {
  for (const unsigned seed : seeds(20)) {
    std::mt19937 random(seed);
    const Reasoner reasoner = load(Pipework(random).text());
    const Strings observed{Pipework::factOf(5), Pipework::factOf(seed % 5), Pipework::factOf(6 + seed % 6)};
    const Strings terms{file("faults", "Blocked\nHeated")};
    const Selection selection{.order = Order::Weight, .informationWeights = true, .max = 0};
    ASSERT_EQ(solutionsOf(reasoner.diagnoser({terms, selection, {}, "all"}, settings).diagnose({observed})),
              solutionsOf(reasoner.abduce({.observe = observed, .abducibleTermFiles = terms, .selection = selection},
                                          settings)));
  }
}

TEST_P(Topology, ElMatchesBruteForce) {
  using reference::Concept;
  using reference::Generator;
  using reference::Statement;
  using reference::Theory;
  const auto member = [](int type, int subject) {
    return Statement{.sort = Statement::Sort::Member, .right = {Concept::Sort::Name, type}, .subject = subject};
  };
  std::size_t explaining = 0;
  for (const unsigned seed : seeds(GetParam() == Backend::Cpu ? 150 : 40)) {
    Generator generator(seed);
    const auto any = [&](int first) {
      return member(first + generator.below(Generator::classes - first), generator.below(Generator::individuals));
    };
    Theory theory = generator.several(10, &Generator::axiom);
    if (!reference::isConsistent(theory)) continue;
    const Reasoner reasoner =
        load(reference::textOf(theory) +
             "SubClassOf(ObjectIntersectionOf(:C0 :C1 :C2 :C3 :C4 :C5) owl:Thing)"
             "Declaration(NamedIndividual(:i0)) Declaration(NamedIndividual(:i1)) Declaration(NamedIndividual(:i2))");
    const Theory observed{member(2, generator.below(3)), member(3, generator.below(3)), member(4, generator.below(3))};
    const Statement absent = any(0);
    theory.push_back(any(2));
    Record record{{}, {theory.back().text()}, {absent.text()}};
    Theory assumable;
    BruteForce expected;
    for (int at = 0; at < 6; ++at) expected.abducibles.push_back(assumable.emplace_back(member(at / 3, at % 3)).text());
    for (const Statement& seen : observed) record.observed.push_back(expected.observations.emplace_back(seen.text()));
    expected.explains = [&](Subset assumed) -> std::optional<Subset> {
      const Theory all = membersOf(assumable, assumed, theory);
      if (!reference::isConsistent(all) || reference::entails(all, absent)) return std::nullopt;
      Subset explained = 0;
      for (std::size_t at = 0; at < observed.size(); ++at)
        explained |= reference::entails(all, observed[at]) ? 1U << at : 0;
      return explained;
    };
    SCOPED_TRACE(reference::textOf(theory) + "absent: " + absent.text());
    const Selection selection{.order = seed % 2 == 0 ? Order::Subset : Order::Cardinality, .max = 0, .verify = true};
    const Diagnoser diagnoser = reasoner.diagnoser({{file("faults", "C0\nC1")}, selection, {}, "all"}, settings);
    if (!expected.explains(0)) {
      ASSERT_THAT(errorOf([&] { diagnoser.diagnose(record); }), testing::HasSubstr("inconsistent"));
      continue;
    }
    const std::multiset<std::string> all = expected.solve(selection);
    ASSERT_EQ(solutionsOf(diagnoser.diagnose(record)), all);
    explaining += all.size() > 1 ? 1 : 0;
  }
  EXPECT_GT(explaining, 3);
}

TEST_P(Topology, AnyOntologyAgreesWithAbduceByTheTableau) {
  const Strings& classes = RandomAxioms::classes();
  const Strings& individuals = RandomAxioms::individuals();
  std::size_t compared = 0;
  for (const unsigned seed : seeds(GetParam() == Backend::Cpu ? 200 : 40)) {
    std::mt19937 random(seed);
    const std::string text = RandomAxioms::declarations() + join(RandomAxioms(seed, seed % 2 == 0).ontology(8), "\n");
    const auto fact = [&](const std::string& type) {
      return fmt::format("ClassAssertion({} {})", type, individuals[random() % individuals.size()]);
    };
    Record record{{fact(classes[2]), fact(classes[3])},
                  {fact(classes[random() % classes.size()])},
                  {fact(classes[random() % classes.size()])}};
    std::string denial = record.absent[0];
    denial.insert(denial.find(' '), ")").insert(denial.find('(') + 1, "ObjectComplementOf(");
    const Selection selection{.strength = seed % 5 == 0 ? Strength::Weakest : Strength::Any, .max = 0};
    const Strings terms{file("faults", classes[0] + "\n" + classes[1])};
    const Strings defaults(seed % 7 == 0 ? 1 : 0, file("defaults", classes.back()));
    const std::string extended = join({text, record.given[0], denial}, "\n");
    SCOPED_TRACE(extended + join(record.observed, " "));
    std::optional<Hypotheses> expected;
    std::optional<Hypotheses> found;
    Settings byTableau = settings;
    byTableau.logic = Logic::Dl;
    const std::string refusal = errorOf([&] {
      expected = load(extended).abduce({.observe = record.observed,
                                        .abducibleTermFiles = terms,
                                        .selection = selection,
                                        .defaultTermFiles = defaults},
                                       byTableau);
    });
    const std::string own = errorOf([&] {
      found = load(text).diagnoser({terms, selection, defaults, "all"}, settings).diagnose(record);
    });
    if ((expected && !expected->complete()) || (found && !found->complete())) continue;
    ASSERT_EQ(found.has_value(), expected.has_value()) << refusal << own;
    if (!found || !expected) continue;
    ASSERT_EQ(solutionsOf(*found), solutionsOf(*expected));
    ++compared;
  }
  EXPECT_GT(compared, 10);
}

}  // namespace
}  // namespace hyperduce::test
