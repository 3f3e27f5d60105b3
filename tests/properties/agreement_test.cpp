// The commands must agree with each other on random ontologies with every construct. No reference is needed for that.

#include <fmt/format.h>

#include "support/text.hpp"
#include "tests/support/fixture.hpp"
#include "tests/support/grammar.hpp"
#include "tests/support/random_axioms.hpp"

namespace hyperduce::test {
namespace {

class Agreement : public BackendTest {
 protected:
  /// Calls `check(random, axioms)` for each seed, in each logic by turns.
  template <class Check>
  void forEachOntology(unsigned count, std::size_t size, Check check) {
    if (GetParam() != Backend::Cpu) count /= 4;
    for (const unsigned seed : seeds(count)) {
      settings.logic = std::array{Logic::Auto, Logic::Auto, Logic::Dl, Logic::El, Logic::Horn}[seed % 5];
      RandomAxioms random(seed, seed % 5 == 1 || seed % 5 == 2);
      const Strings axioms = random.ontology(size);
      SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, join(axioms, "\n")));
      check(random, axioms);
      if (HasFailure()) return;
    }
  }

  Reasoner loadAll(const Strings& axioms, const std::string& more = "") {
    return load(RandomAxioms::declarations() + join(axioms, "\n") + "\n" + more);
  }

  static bool reportsInconsistency(const std::function<void()>& command) {
    try {
      command();
      return false;
    } catch (const InconsistentOntology&) {
      return true;
    }
  }

  bool isInconsistent(const Reasoner& reasoner) {
    return reportsInconsistency([&] { reasoner.classify(settings); });
  }

  Justifications explain(const Reasoner& reasoner, const std::string& axiom) {
    return reasoner.explain({.axioms = {axiom}, .max = 1}, settings);
  }

  /// What is reported has a justification that is enough alone, and the reverse where the hierarchy is complete.
  void expectSameVerdict(const Reasoner& reasoner, const std::string& axiom, bool isReported, bool isComplete) {
    const Strings found = firstOf(explain(reasoner, axiom));
    if (isReported || isComplete) {
      EXPECT_EQ(!found.empty(), isReported) << axiom;
    }
    if (found.empty()) return;
    EXPECT_FALSE(explain(loadAll(found), axiom).sets().empty()) << axiom << " from " << found[0];
    ++justified;
  }

  static Strings firstOf(const Justifications& found) {
    return found.sets().empty() ? Strings() : Strings{join(found.sets()[0], "\n")};
  }

  std::size_t justified = 0;
};
ON_EVERY_BACKEND(Agreement);

TEST_P(Agreement, ExplainJustifiesWhatIsReportedAndItsNegativeForms) {
  forEachOntology(40, 6, [&](RandomAxioms&, const Strings& axioms) {
    const Reasoner reasoner = loadAll(axioms);
    if (isInconsistent(reasoner)) return;
    const Hierarchy hierarchy = reasoner.realize(settings);
    for (const std::string& super : RandomAxioms::classes()) {
      for (const std::string& sub : RandomAxioms::classes()) {
        const std::set<std::string> supers = classesAbove(hierarchy, {sub});
        const bool holds = supers.contains(super) || supers.contains("owl:Nothing");
        if (sub == super) continue;
        expectSameVerdict(reasoner, fmt::format("SubClassOf({} {})", sub, super), holds, hierarchy.complete());
        if (!holds) continue;
        expectSameVerdict(
            reasoner, fmt::format("SubClassOf({} ObjectComplementOf(ObjectComplementOf({})))", sub, super), true, true);
        expectSameVerdict(loadAll(axioms, fmt::format("DisjointClasses(:Other {})", super)),
                          fmt::format("SubClassOf(:Other ObjectComplementOf({}))", sub), true, true);
      }
      for (const std::string& member : RandomAxioms::individuals()) {
        const bool holds = classesAbove(hierarchy, hierarchy.types(member)).contains(super);
        expectSameVerdict(reasoner, fmt::format("ClassAssertion({} {})", super, member), holds, hierarchy.complete());
        const Reasoner wider = loadAll(
            axioms,
            fmt::format("DisjointClasses(:Other {}) ClassAssertion(:Other :z) ObjectPropertyRange(:t :Other)", super));
        if (!holds || isInconsistent(wider)) continue;
        for (const char* negative : {"ClassAssertion(ObjectComplementOf(:Other) {})", "DifferentIndividuals({} :z)",
                                     "NegativeObjectPropertyAssertion(:t :z {})"})
          expectSameVerdict(wider, fmt::format(fmt::runtime(negative), member), true, true);
      }
    }
  });
  EXPECT_GE(justified, 30);
}

TEST_P(Agreement, AnInconsistencyIsReportedByAllCommandsOrNone) {
  std::array<std::size_t, 2> verdicts{};
  forEachOntology(60, 8, [&](RandomAxioms&, const Strings& axioms) {
    const Reasoner reasoner = loadAll(axioms, "DisjointClasses(:A :B) ClassAssertion(:A :a)");
    const bool expected = isInconsistent(reasoner);
    ++verdicts[expected ? 1 : 0];
    const std::string terms = file("terms", "C\nD");
    EXPECT_EQ(reportsInconsistency([&] { reasoner.realize(settings); }), expected);
    EXPECT_EQ(reportsInconsistency([&] { explain(reasoner, "a Type not B"); }), expected);
    EXPECT_EQ(reportsInconsistency([&] { reasoner.explain({.unsatisfiable = {"all"}, .max = 1}, settings); }),
              expected);
    EXPECT_EQ(reportsInconsistency([&] { reasoner.repair({"C SubClassOf D", {terms}}, settings); }), expected);
    EXPECT_EQ(reportsInconsistency(
                  [&] { reasoner.abduce({.observe = {"b Type D"}, .abducibleTermFiles = {terms}}, settings); }),
              expected);
    EXPECT_EQ(reportsInconsistency([&] { reasoner.diagnoser({{terms}}, settings); }), expected);
    EXPECT_EQ(!reasoner.explain({.inconsistency = true, .max = 1}, settings).sets().empty(), expected);
  });
  EXPECT_THAT(verdicts, testing::Each(testing::Ge(2)));
}

TEST_P(Agreement, EveryKindOfAxiomCanBeAsked) {
  forEachOntology(12, 5, [&](RandomAxioms& random, const Strings& axioms) {
    const Reasoner reasoner = loadAll(axioms);
    if (isInconsistent(reasoner)) return;
    const std::string hierarchy = written(reasoner.realize(settings), Format::Ofn);
    for (std::size_t kind = 0; kind < RandomAxioms::kindCount(); ++kind) {
      const std::string axiom = random.ofKind(kind);
      const Reasoner wider = loadAll(axioms, axiom);
      const bool follows = !explain(reasoner, axiom).sets().empty();
      if (isInconsistent(wider)) {
        EXPECT_FALSE(follows && reasoner.realize(settings).complete()) << axiom;
        continue;
      }
      expectSameVerdict(wider, axiom, true, true);
      if (follows && reasoner.realize(settings).complete() && wider.realize(settings).complete()) {
        EXPECT_EQ(written(wider.realize(settings), Format::Ofn), hierarchy) << "adding " << axiom << ", which follows";
      }
    }
  });
  EXPECT_GE(justified, RandomAxioms::kindCount());
}

TEST_P(Agreement, WhatIsNotUsedIsCounted) {
  // Each axiom, with assertions that contradict it. Whoever misses the clash must own up to that very line.
  const std::string two =
      "ObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:r :a :c) DifferentIndividuals(:a :b :c) ";
  const std::string one = R"(DataPropertyAssertion(:p :a "1"^^xsd:integer) )";
  const std::vector<std::pair<std::string, std::string>> clashes{
      {"DisjointUnion(:A :B :C)", "ClassAssertion(:A :a) SubClassOf(:B owl:Nothing) SubClassOf(:C owl:Nothing)"},
      {"ClassAssertion(ObjectOneOf(:b :c) :a)", two},
      {"ClassAssertion(ObjectMaxCardinality(1 :r) :a)", two},
      {"ClassAssertion(ObjectMaxCardinality(2 :r) :a)", "ClassAssertion(ObjectMinCardinality(3 :r) :a)"},
      {"ClassAssertion(ObjectAllValuesFrom(:r owl:Nothing) :a)", two},
      {"SubClassOf(ObjectAllValuesFrom(:r :A) owl:Nothing)", "SubClassOf(owl:Thing :A)"},
      {"SubClassOf(ObjectMinCardinality(2 :r) owl:Nothing)", two},
      {"FunctionalObjectProperty(:r)", two},
      {"FunctionalObjectProperty(:s)",
       "TransitiveObjectProperty(:s) ClassAssertion(ObjectSomeValuesFrom(:s ObjectIntersectionOf(:A "
       "ObjectSomeValuesFrom(:s :B))) :a) DisjointClasses(:A :B)"},
      {"InverseFunctionalObjectProperty(ObjectInverseOf(:r))", two},
      {"SymmetricObjectProperty(:r)", two + "NegativeObjectPropertyAssertion(:r :b :a)"},
      {"AsymmetricObjectProperty(:r)", two + "ObjectPropertyAssertion(:r :b :a)"},
      {"IrreflexiveObjectProperty(:r)", "ObjectPropertyAssertion(:r :a :a)"},
      {"ReflexiveObjectProperty(:r)", "NegativeObjectPropertyAssertion(:r :a :a)"},
      {"DisjointObjectProperties(:r :s)", two + "ObjectPropertyAssertion(:s :a :b)"},
      {"SubObjectPropertyOf(owl:topObjectProperty :r)", "NegativeObjectPropertyAssertion(:r :a :b)"},
      {"SubObjectPropertyOf(:r owl:bottomObjectProperty)", two},
      {"SubObjectPropertyOf(ObjectPropertyChain(ObjectInverseOf(:r) :r) :s)",
       two + "NegativeObjectPropertyAssertion(:s :b :c)"},
      {"DisjointDataProperties(:p :q)", one + R"(DataPropertyAssertion(:q :a "1.0"^^xsd:decimal))"},
      {"DataPropertyRange(:p DataComplementOf(xsd:byte))", one},
      {R"(DataPropertyRange(:p DataOneOf("2"^^xsd:integer "3"^^xsd:integer)))", one},
      {R"(DataPropertyRange(:p DatatypeRestriction(xsd:string xsd:minLength "2"^^xsd:integer)))",
       R"(DataPropertyAssertion(:p :a "x"))"},
      {"ClassAssertion(DataMinCardinality(3 :p xsd:boolean) :a)", ""},
      {"ClassAssertion(DataMaxCardinality(2 :p) :a)", "ClassAssertion(DataMinCardinality(3 :p) :a)"},
      {"DatatypeDefinition(xsd:integer xsd:string)", ""},
      {"HasKey(owl:Thing () (:p))", one + R"(DataPropertyAssertion(:p :b "+1"^^xsd:byte) DifferentIndividuals(:a :b))"},
      {"DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head(ClassAtom(owl:Nothing Variable(:x))))",
       "ClassAssertion(:A :a)"}};
  for (const Logic logic : {Logic::Auto, Logic::El, Logic::Horn, Logic::Dl}) {
    settings.logic = logic;
    for (const auto& [axiom, denial] : clashes) {
      const Reasoner reasoner = load(fmt::format("{}\n{}", axiom, denial));
      if (isInconsistent(reasoner)) continue;
      EXPECT_THAT(reasoner.realize(settings).incompleteBecause(),
                  testing::Contains(testing::EndsWith("ontology.ofn:2")))
          << axiom;
    }
  }
}

}  // namespace
}  // namespace hyperduce::test
