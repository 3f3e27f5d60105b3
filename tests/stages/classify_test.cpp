#include <fmt/format.h>

#include "tests/support/fixture.hpp"

namespace hyperduce::test {
namespace {

using testing::HasSubstr;

/// Needs its last axiom to make :a a :Goal.
struct Feature {
  std::string rest;
  std::string last;
};

const std::vector<Feature> features{
    {"SubClassOf(:A ObjectHasValue(:r :b)) ClassAssertion(:A :a) SubClassOf(ObjectSomeValuesFrom(:r :B) :Goal)",
     "ClassAssertion(:B :b)"},
    {"ClassAssertion(ObjectSomeValuesFrom(:r :Goal) :b)", "ObjectPropertyRange(:r ObjectOneOf(:a))"},
    {"ClassAssertion(:A :a) ObjectPropertyRange(:r :Goal)", "SubClassOf(:A ObjectHasSelf(:r))"},
    {"SubClassOf(ObjectHasSelf(:r) :Goal)", "ObjectPropertyAssertion(:r :a :a)"},
    {"ClassAssertion(:A :a) SubClassOf(ObjectSomeValuesFrom(:r :A) :Goal)", "ReflexiveObjectProperty(:r)"},
    {"SubClassOf(ObjectSomeValuesFrom(owl:topObjectProperty :B) :Goal)", "ClassAssertion(:B :b)"},
    {"ClassAssertion(:Goal :b)", "SameIndividual(:a :b)"},
    {"HasKey(owl:Thing () (:tag)) ClassAssertion(:Goal :b) DataPropertyAssertion(:tag :b \"7.0\"^^xsd:decimal)",
     "DataPropertyAssertion(:tag :a \"07\"^^xsd:integer)"},
    {"SubClassOf(DataSomeValuesFrom(:heat DatatypeRestriction(xsd:decimal xsd:minInclusive \"80\"^^xsd:decimal)) :Goal)"
     "DataPropertyAssertion(:heat :a \"79.9\"^^xsd:decimal)",
     "DataPropertyAssertion(:heat :a \"85\"^^xsd:integer)"},
    {"ObjectPropertyAssertion(:r :b :a) ObjectPropertyDomain(:s :Goal)",
     "ObjectPropertyRange(:r ObjectHasValue(:s :b))"},
    {"ObjectPropertyAssertion(:r :b :a) ClassAssertion(:B :b)", "SubClassOf(:B ObjectAllValuesFrom(:r :Goal))"},
    {"InverseObjectProperties(:r :s) ClassAssertion(:A :a) SubClassOf(ObjectSomeValuesFrom(:s :A) :B)"
     "SubClassOf(ObjectSomeValuesFrom(:r :B) :Goal)",
     "SubClassOf(:A ObjectSomeValuesFrom(:r owl:Thing))"},
    {"ObjectPropertyAssertion(:r :b :a) ClassAssertion(ObjectSomeValuesFrom(:r :Goal) :b)",
     "FunctionalObjectProperty(:r)"},
    {"InverseFunctionalObjectProperty(:r) ObjectPropertyAssertion(:r :b :c) ClassAssertion(:Goal :b)",
     "ObjectPropertyAssertion(:r :a :c)"},
};

// :Proof is below nothing else that :a has, and so shows among its direct types.
const std::string declared = "ClassAssertion(:Own :a) EquivalentClasses(:Proof ObjectIntersectionOf(:Own :Goal))\n";

using Classifying = BackendTest;
ON_EVERY_BACKEND(Classifying);

TEST_P(Classifying, KeepsDirectParentsEquivalentsAndEmptyClasses) {
  const Hierarchy hierarchy = load(R"(SubClassOf(:A :B) SubClassOf(:B :C) SubClassOf(:A :C) EquivalentClasses(:B :Twin)
      DisjointClasses(:C :D) SubClassOf(:Empty ObjectSomeValuesFrom(:r ObjectIntersectionOf(:A :D))))")
                                  .classify(settings);
  EXPECT_EQ(setOf(hierarchy.parents("A")), ":B, :Twin");
  EXPECT_EQ(setOf(hierarchy.parents("C")), "owl:Thing");
  EXPECT_EQ(setOf(hierarchy.equivalents("Empty")), ":Empty, owl:Nothing");
}

TEST_P(Classifying, EachFeatureOfElAndHornShiqGivesItsConclusion) {
  for (const auto& [rest, last] : features) {
    SCOPED_TRACE(last);
    const Hierarchy hierarchy = load((declared + rest).append(last)).realize(settings);
    EXPECT_TRUE(hierarchy.complete());
    EXPECT_THAT(setOf(hierarchy.types("a")), HasSubstr(":Proof"));
    EXPECT_THAT(setOf(load(declared + rest).realize(settings).types("a")), testing::Not(HasSubstr(":Proof")));
  }
}

TEST_P(Classifying, EachFeatureCanBeAbduced) {
  for (const auto& [rest, last] : features) {
    const Hypotheses found = abduce(declared + rest, last + "SubClassOf(:Decoy :Goal)", {"a Type Goal"},
                                    {.selection = {.requireAll = true}});
    EXPECT_THAT(assumedIn(found), testing::ElementsAre(testing::StartsWith(last.substr(0, last.find('"')))));
  }
}

TEST_P(Classifying, InconsistencyNamesTheAxiomsThatClash) {
  for (const char* clash :
       {"DifferentIndividuals(:a :b) SameIndividual(:a :b)",
        "NegativeObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:r :a :b)",
        "SubObjectPropertyOf(:r owl:bottomObjectProperty) ObjectPropertyAssertion(:r :a :b)",
        R"x(FunctionalDataProperty(:p) DataPropertyAssertion(:p :a "1") DataPropertyAssertion(:p :a "2"))x"}) {
    const std::string message =
        errorOf([&] { load(std::string("SubClassOf(:Idle :B)\n") + clash).classify(settings); });
    EXPECT_THAT(message, testing::AllOf(HasSubstr("inconsistent"), HasSubstr("ontology.ofn:3: ")));
    EXPECT_THAT(message, testing::Not(HasSubstr("Idle")));
  }
}

TEST_P(Classifying, DeepChainsAndWideFansNeedNoStack) {
  constexpr int size = 100000;
  std::string text;
  for (int at = 0; at < size; ++at) {
    text += fmt::format("SubClassOf(:C{0} :C{1}) SubClassOf(:Child{0} :Parent) SubClassOf(:Low :P{0})\n", at, at + 1);
  }
  const Hierarchy hierarchy = load(text).classify(settings);
  EXPECT_EQ(setOf(hierarchy.parents(":C0")), ":C1");
  EXPECT_EQ(setOf(hierarchy.parents(":Child7")), ":Parent");
  EXPECT_EQ(hierarchy.parents(":Low").size(), size);
}

TEST_P(Classifying, TheTableauReasonsByCasesAndCounts) {
  const Reasoner reasoner = load(R"(SubClassOf(:Player ObjectUnionOf(:Winner :Loser)) SubClassOf(:Winner :Done)
      SubClassOf(:Loser :Done) SubClassOf(:Crowded ObjectMinCardinality(3 :r :Player))
      SubClassOf(:Crowded ObjectMaxCardinality(1 :r :Winner)) SubClassOf(:Crowded ObjectMaxCardinality(1 :r :Loser)))");
  settings.logic = Logic::Horn;
  EXPECT_FALSE(reasoner.classify(settings).complete());
  for (const Logic logic : {Logic::Auto, Logic::Dl, Logic::Shiq}) {
    settings.logic = logic;
    const Hierarchy hierarchy = reasoner.classify(settings);
    EXPECT_TRUE(hierarchy.complete());
    EXPECT_EQ(setOf(hierarchy.parents("Player")), ":Done");
    EXPECT_EQ(setOf(hierarchy.equivalents("Crowded")), ":Crowded, owl:Nothing");
  }
}

}  // namespace
}  // namespace hyperduce::test
