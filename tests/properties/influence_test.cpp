// Leaving an axiom or a class to the engines must never change an answer. On random ontologies that are Horn but for a
// few unions, an answer that claims to be complete is the tableau's, in every logic, and under `auto` all are.

#include <fmt/format.h>

#include "support/text.hpp"
#include "tests/support/fixture.hpp"
#include "tests/support/grammar.hpp"

namespace hyperduce::test {
namespace {

const Strings sparseClasses{":A", ":B", ":C", ":D", ":E", ":F", ":G", ":H"};

const Grammar::Rules mostlyHornRules{
    {'H',
     {"SubClassOf(%N %N)", "SubClassOf(%N %N)", "SubClassOf(%N %N)", "SubClassOf(%L %N)", "SubClassOf(%N %R)",
      "SubClassOf(%L %R)", "DisjointClasses(%N %N)", "%O"}},
    {'O',
     {"EquivalentClasses(%N ObjectIntersectionOf(%N %N))", "EquivalentClasses(%N ObjectSomeValuesFrom(%P %N))",
      "ObjectPropertyDomain(%P %N)", "ObjectPropertyRange(%P %N)", "SubObjectPropertyOf(:r :s)",
      "TransitiveObjectProperty(:s)", "FunctionalObjectProperty(:r)", "ClassAssertion(%N %I)",
      "ObjectPropertyAssertion(%P %I %I)", "SubClassOf(%N ObjectHasValue(%P %I))", "SubClassOf(%N ObjectOneOf(%I))"}},
    {'U',
     {"SubClassOf(%N ObjectUnionOf(%N %N))", "SubClassOf(%L ObjectUnionOf(%N %R))", "DisjointUnion(%N %N %N)",
      "EquivalentClasses(%N ObjectUnionOf(%N %N))", "ObjectPropertyDomain(%P ObjectUnionOf(%N %N))",
      "ObjectPropertyRange(%P ObjectUnionOf(%N %N))", "SubClassOf(%N ObjectSomeValuesFrom(%P ObjectUnionOf(%N %N)))",
      "ClassAssertion(ObjectUnionOf(%N %N) %I)", "EquivalentClasses(%N ObjectAllValuesFrom(%P %N))",
      "EquivalentClasses(%N ObjectComplementOf(%N))"}},
    {'L', {"%N", "ObjectIntersectionOf(%N %L)", "ObjectSomeValuesFrom(%P %L)", "ObjectUnionOf(%N %N)"}},
    {'R',
     {"%N", "ObjectIntersectionOf(%N %R)", "ObjectSomeValuesFrom(%P %R)", "ObjectAllValuesFrom(%P %N)",
      "ObjectComplementOf(%N)"}},
    {'Y', {"ClassAssertion(%N %I)", "ClassAssertion(%R %I)", "SubClassOf(%N %N)", "ObjectPropertyAssertion(%P %I %I)"}},
    {'Q', {"ClassAssertion(%N %I)", "ClassAssertion(%L %I)", "SubClassOf(%N %N)", "ClassAssertion(%R %I)"}},
    {'P', {":r", ":r", ":s", "ObjectInverseOf(:r)"}},
    {'I', {":a", ":a", ":b"}},
    {'N', sparseClasses}};

class MostlyHorn : public FileTest {
 protected:
  using Verdict = std::pair<std::multiset<std::string>, bool>;  // what was found, and whether that is complete

  template <class Check>
  void forEachOntology(unsigned count, Check check) {
    settings.threads = 1;
    for (const unsigned seed : seeds(count)) {
      Grammar grammar(mostlyHornRules, seed);
      std::string text = "Declaration(NamedIndividual(:a)) Declaration(NamedIndividual(:b)) ";
      for (const std::string& name : sparseClasses) text += "Declaration(Class(" + name + ")) ";
      text += "\n" + join(grammar.several(4 + seed % 7, "%H"), "\n");
      text += "\n" + join(grammar.several(1 + seed % 3, "%U"), "\n");
      SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, text));
      EXPECT_EQ(errorOf([&] { check(grammar, load(text)); }), "no error");
      if (HasFailure()) return;
    }
    EXPECT_THAT(byEnginesAlone_, testing::Each(testing::Ge(count / 20)));
  }

  void expectSameInEveryLogic(const std::function<Verdict()>& ask) {
    const auto under = [&](Logic logic) -> Verdict {
      settings.logic = logic;
      try {
        return ask();
      } catch (const Error& problem) {  // of the ontology, or of a record
        EXPECT_THAT(problem.what(), testing::HasSubstr("inconsistent"));
        return {{"inconsistent"}, true};
      }
    };
    const Verdict expected = under(Logic::Dl);
    EXPECT_TRUE(expected.second);
    EXPECT_EQ(under(Logic::Auto), expected);
    for (const Logic logic : {Logic::Horn, Logic::El}) {
      const Verdict found = under(logic);
      ++byEnginesAlone_[found.second ? 1 : 0];
      if (!found.second) continue;
      EXPECT_EQ(found, expected) << (logic == Logic::El ? "el" : "horn");
    }
  }

  static Verdict verdictOf(const Hypotheses& found) { return {solutionsOf(found), found.complete()}; }

 private:
  std::array<std::size_t, 2> byEnginesAlone_{};
};

TEST_F(MostlyHorn, TaxonomiesAreTheSameInEveryLogic) {
  forEachOntology(100, [&](Grammar&, const Reasoner& reasoner) {
    expectSameInEveryLogic([&] {
      const Hierarchy found = reasoner.realize(settings);
      Verdict verdict{{":a in " + setOf(found.types(":a")), ":b in " + setOf(found.types(":b"))}, found.complete()};
      for (const std::string& name : sparseClasses)
        verdict.first.insert(setOf(found.equivalents(name)) + " below " + setOf(found.parents(name)));
      return verdict;
    });
  });
}

TEST_F(MostlyHorn, FrontsAreTheSameInEveryLogic) {
  forEachOntology(100, [&](Grammar& grammar, const Reasoner& reasoner) {
    const std::string abducibles = join(grammar.several(4, "%Y"), "\n");
    const std::string terms = grammar.expand("%N\n%N\nnot %N");
    AbduceRequest request{.observe = grammar.several(2, "%Q"), .selection = {.order = Order::Subset, .max = 0}};
    if (abducibles.size() % 2 == 0) request.abducibleFiles = {axioms("may.ofn", abducibles)};
    if (abducibles.size() % 2 == 1) request.abducibleTermFiles = {file("terms", terms)};
    if (abducibles.size() % 5 == 0) request.selection.strength = Strength::Weakest;
    SCOPED_TRACE(fmt::format("abducibles:\n{}\nobserved: {}\nweakest: {}",
                             abducibles.size() % 2 == 0 ? abducibles : terms, join(request.observe, " "),
                             abducibles.size() % 5 == 0));
    expectSameInEveryLogic([&] { return verdictOf(reasoner.abduce(request, settings)); });
  });
}

TEST_F(MostlyHorn, DiagnosesAreTheSameInEveryLogic) {
  forEachOntology(40, [&](Grammar& grammar, const Reasoner& reasoner) {
    const DiagnoseRequest request{{file("faults", "A\nB\nC")}, {.order = Order::Subset, .max = 0}};
    const Strings names = grammar.several(4, "%N");
    for (const Record& record : {Record{{names[0], names[1]}}, Record{{names[0]}, {names[2]}},
                                 Record{{names[1]}, {}, {names[3]}}, Record{{names[1]}, {names[2]}, {names[3]}}}) {
      SCOPED_TRACE(fmt::format("observed {}; given {}; absent {}", setOf(record.observed), setOf(record.given),
                               setOf(record.absent)));
      expectSameInEveryLogic([&] { return verdictOf(reasoner.diagnoser(request, settings).diagnose(record)); });
    }
  });
}

TEST_F(MostlyHorn, JustificationsAreTheSameInEveryLogic) {
  forEachOntology(60, [&](Grammar& grammar, const Reasoner& reasoner) {
    for (const std::string& axiom : grammar.several(3, "%Q")) {
      SCOPED_TRACE("asked " + axiom);
      expectSameInEveryLogic([&] {
        const Justifications found = reasoner.explain({.axioms = {axiom}, .max = 0}, settings);
        Verdict verdict{{}, found.complete()};
        for (const Strings& set : found.sets()) verdict.first.insert(setOf(set));
        return verdict;
      });
    }
  });
}

}  // namespace
}  // namespace hyperduce::test
