// The tableau and its hitting sets on random clauses about one individual, against truth tables.

#include <fmt/format.h>

#include <random>

#include "tests/support/brute_force.hpp"
#include "tests/support/fixture.hpp"

namespace hyperduce::test {
namespace {

constexpr unsigned atoms = 6;

/// Literal 2n is the class n, and 2n + 1 its complement.
bool isTrue(unsigned literal, Subset world) { return (world >> (literal / 2) & 1U) != literal % 2; }

std::string classOf(unsigned literal) {
  return literal % 2 == 0 ? fmt::format(":P{}", literal / 2) : fmt::format("ObjectComplementOf(:P{})", literal / 2);
}

std::string assertionOf(unsigned literal) { return "ClassAssertion(" + classOf(literal) + " :a)"; }

using RandomClauses = BackendTest;
ON_EVERY_BACKEND(RandomClauses);

TEST_P(RandomClauses, FrontsMatchTruthTables) {
  const std::vector<unsigned> abducibles{0, 1, 2, 3, 4, 5, 6, 7};
  for (unsigned seed = 0; seed < 20; ++seed) {
    std::mt19937 random(seed);
    const auto literal = [&] { return static_cast<unsigned>(random() % (2UL * atoms)); };
    std::string ontology;
    std::vector<Subset> worlds(1U << atoms);
    std::iota(worlds.begin(), worlds.end(), 0);
    for (unsigned atom = 0; atom < atoms; ++atom) ontology += fmt::format("Declaration(Class(:P{}))\n", atom);
    for (int clause = 0; clause < 11; ++clause) {
      const std::array parts{literal(), literal(), literal()};
      ontology += fmt::format("SubClassOf({} ObjectUnionOf({} {}))\n", classOf(parts[0] ^ 1U), classOf(parts[1]),
                              classOf(parts[2]));
      std::erase_if(worlds, [&](Subset world) {
        return std::ranges::none_of(parts, [&](unsigned part) { return isTrue(part, world); });
      });
    }
    SCOPED_TRACE(ontology);
    const std::vector<unsigned> observed{8 + seed % 2, 10 + seed / 2 % 2};
    BruteForce expected{{}, {assertionOf(observed[0]), assertionOf(observed[1])}, std::vector(8, 1), {1, 1}, {}};
    for (const unsigned abducible : abducibles) expected.abducibles.push_back(assertionOf(abducible));
    expected.explains = [&](Subset assumed) {
      std::optional<Subset> explained;
      for (const Subset world : worlds) {
        if (!std::ranges::all_of(membersOf(abducibles, assumed), [&](unsigned each) { return isTrue(each, world); })) {
          continue;
        }
        explained =
            explained.value_or(3) & ((isTrue(observed[0], world) ? 1U : 0) | (isTrue(observed[1], world) ? 2U : 0));
      }
      return explained;
    };
    for (const Selection& selection : worlds.empty() ? std::vector<Selection>() : everySelection()) {
      const Hypotheses found = abduce(ontology, "P0\nnot P0\nP1\nnot P1\nP2\nnot P2\nP3\nnot P3", expected.observations,
                                      {.selection = selection});
      ASSERT_TRUE(found.complete());
      ASSERT_EQ(solutionsOf(found), expected.solve(selection));
    }
  }
}

}  // namespace
}  // namespace hyperduce::test
