// `--weakest` and `--strongest`, where comparing the solutions is harder than finding them.

#include "tests/support/fixture.hpp"

namespace hyperduce::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::SizeIs;

class Comparing : public BackendTest {
 protected:
  Hypotheses keep(Strength strength, const std::string& ontology, const std::string& abducibles,
                  const std::string& observed, std::size_t fresh = 0) {
    return abduce(ontology + "Declaration(NamedIndividual(:a)) Declaration(Class(:A))", abducibles, {observed},
                  {.fresh = fresh, .selection = {.strength = strength, .requireAll = true}});
  }

  void expectEnds(const std::string& ontology, const std::string& weak, const std::string& strong,
                  const std::string& observed) {
    for (const Strength strength : {Strength::Weakest, Strength::Strongest}) {
      const Hypotheses found = keep(strength, ontology, weak + strong, observed);
      EXPECT_THAT(assumedIn(found), ElementsAre(strength == Strength::Weakest ? weak : strong));
      EXPECT_TRUE(found.complete()) << weak;
    }
  }
};
ON_EVERY_BACKEND(Comparing);

TEST_P(Comparing, CountsAndPropertyAxiomsHaveStrength) {
  expectEnds("ObjectPropertyRange(:r :B) SubClassOf(ObjectSomeValuesFrom(:r :B) :A)",
             "ClassAssertion(ObjectMinCardinality(5 :r) :a)", "ClassAssertion(ObjectMinCardinality(6 :r :B) :a)",
             "a Type A");
  expectEnds("SubObjectPropertyOf(:r :s) ObjectPropertyAssertion(:r :a :c) ObjectPropertyAssertion(:r :b :c)",
             "InverseFunctionalObjectProperty(:r)", "InverseFunctionalObjectProperty(:s)", "SameIndividual(:a :b)");
  expectEnds("ObjectPropertyAssertion(:r :a :b)", "SubObjectPropertyOf(:r :s)", "EquivalentObjectProperties(:r :s)",
             "ObjectPropertyAssertion(:s :a :b)");
  expectEnds(R"(SubDataPropertyOf(:p :q) DataPropertyAssertion(:p :a "x"))", "DataPropertyDomain(:p :A)",
             "DataPropertyDomain(:q :A)", "a Type A");
}

TEST_P(Comparing, AComparisonBeyondHornIsMadeByTheTableauOrMarked) {
  const auto weakest = [&] {
    return keep(Strength::Weakest, "DataPropertyDomain(:p :A)",
                "ClassAssertion(DataMinCardinality(3 :p) :a) ClassAssertion(DataMinCardinality(4 :p) :a)", "a Type A");
  };
  const Hypotheses found = weakest();
  EXPECT_TRUE(found.complete());
  EXPECT_THAT(assumedIn(found), ElementsAre("ClassAssertion(DataMinCardinality(3 :p) :a)"));
  settings.logic = Logic::Horn;
  EXPECT_THAT(weakest().incompleteBecause(), ElementsAre(HasSubstr("abducibles.ofn:2")));
}

TEST_P(Comparing, FreshIndividualsAreComparedUnderEveryNumbering) {
  // Whether the weak property gets the first number depends on whether it is named before the one that it must join.
  const std::string ontology = R"(Declaration(ObjectProperty(:glued)) Declaration(ObjectProperty(:lit))
      SubObjectPropertyOf(:glued :held) ObjectPropertyRange(:lit :Lamp) ObjectPropertyRange(:held :Wall)
      DisjointClasses(:Lamp :Wall :Sign) ClassAssertion(:Sign :a)
      SubClassOf(ObjectIntersectionOf(ObjectSomeValuesFrom(:lit :Lamp) ObjectSomeValuesFrom(:held :Wall)) :Seen))";
  for (const std::size_t fresh : {2, 3}) {
    const auto kept = [&](Strength strength) {
      return assumedIn(keep(strength, ontology, "glued\nlit\nheld", "a Type Seen", fresh));
    };
    EXPECT_THAT(kept(Strength::Any), SizeIs(2));
    EXPECT_THAT(kept(Strength::Weakest), ElementsAre(HasSubstr(":held")));
    EXPECT_THAT(kept(Strength::Strongest), ElementsAre(HasSubstr(":glued")));
  }
}

}  // namespace
}  // namespace hyperduce::test
