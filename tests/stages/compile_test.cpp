#include "compile/data_range.hpp"
#include "compile/normalizer.hpp"
#include "compile/program.hpp"
#include "owl/vocabulary.hpp"
#include "read/loader.hpp"
#include "tests/support/fixture.hpp"

namespace hyperduce::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

using Compiling = FileTest;

TEST_F(Compiling, EachHyperedgeKnowsItsAxiom) {
  Monitor monitor;
  const Ontology ontology = loadOntology(
      {{axioms("a.ofn", "SubClassOf(:A :B) SubClassOf(ObjectIntersectionOf(:A :B :C) :D) SubClassOf(:B :E)")}},
      monitor);
  Normalizer normalizer(ontology, Logic::El);
  for (Id number = 0; number < ontology.axioms.size(); ++number) normalizer.add(ontology.axioms[number], number);
  normalizer.finish();
  const Program program = buildProgram(normalizer.rules(), normalizer.roles().certain(), {});
  std::map<Id, Id> axiomByHead;
  for (std::size_t at = 0; at < program.steps.size(); ++at)
    axiomByHead[program.steps[at].head] = program.stepAxioms[at];
  const auto item = [&](const char* name) {
    return normalizer.expressions().findClassItem(ontology.findName(iri::in(base, name)));
  };
  const std::map<Id, Id> expected{
      {item("B"), 0}, {item("D"), 1}, {item("E"), 2}, {normalizer.rules().conjunction(item("A"), item("B")), noId}};
  EXPECT_EQ(axiomByHead, expected);
}

TEST_F(Compiling, WhatIsSetAsideIsCountedByKindAndItsSoundPartIsUsed) {
  const Reasoner reasoner = load(
      "EquivalentClasses(:A ObjectUnionOf(:B :C))\nSubClassOf(:D ObjectUnionOf(:B :C))\nAsymmetricObjectProperty(:r)");
  const Hierarchy hierarchy = reasoner.classify(settings);
  EXPECT_EQ(setOf(hierarchy.parents("B")), ":A");
  EXPECT_THAT(hierarchy.incompleteBecause(),
              ElementsAre(HasSubstr("1 axiom not used in full (AsymmetricObjectProperty)"),
                          HasSubstr("2 axioms not used in full (ObjectUnionOf)")));
  EXPECT_THAT(warnings, testing::Contains(HasSubstr("ontology.ofn:2: 2 axioms")));
  EXPECT_THAT(errorOf([&] { reasoner.classify({.strict = true}); }), HasSubstr("--strict"));
}

TEST(DataRanges, LiteralsCompareByValue) {
  const auto key = [](const char* text, const char* type) {
    const auto value = DataRange::ofLiteral(text, iri::in(iri::xsd, type), "");
    return value ? value->key() : "ill-typed";
  };
  EXPECT_EQ(key("+01", "integer"), key("1.0", "decimal"));
  EXPECT_EQ(key("1", "boolean"), key("true", "boolean"));
  EXPECT_EQ(key("1e0", "double"), key("1.00", "double"));
  EXPECT_NE(key("1", "double"), key("1", "decimal"));
  EXPECT_NE(key("9007199254740993", "integer"), key("9007199254740992", "integer"));
  EXPECT_EQ(key("300", "byte"), "ill-typed");
  EXPECT_EQ(key("2026-02-30T00:00:00", "dateTime"), "ill-typed");
}

}  // namespace
}  // namespace hyperduce::test
