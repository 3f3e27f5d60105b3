// Data values and ranges: exact where each value can be chosen freely, and marked where it cannot.

#include <fmt/format.h>

#include "data/data_range.hpp"
#include "owl/vocabulary.hpp"
#include "tests/support/fixture.hpp"

namespace hyperduce::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;

std::optional<DataRange> literalOf(const char* text, const char* type) {
  return DataRange::ofLiteral(text, iri::in(iri::xsd, type), "");
}

std::string keyOf(const char* text, const char* type) {
  const auto value = literalOf(text, type);
  return value ? value->key() : "ill-typed";
}

/// The number of values that lie between two, with these facets.
std::size_t countBetween(const char* type, const char* lowerFacet, const char* lower, const char* upperFacet,
                         const char* upper) {
  const auto narrow = [&](const DataRange& range, const char* facet, const char* bound) {
    return range.restricted(iri::in(iri::xsd, facet), bound, iri::in(iri::xsd, type)).value();
  };
  return narrow(narrow(DataRange::ofDatatype(iri::in(iri::xsd, type)).value(), lowerFacet, lower), upperFacet, upper)
      .size();
}

TEST(DataRanges, LiteralsCompareByValue) {
  EXPECT_EQ(keyOf("+01", "integer"), keyOf("1.0", "decimal"));
  EXPECT_EQ(keyOf("1", "boolean"), keyOf("true", "boolean"));
  EXPECT_EQ(keyOf("1e0", "double"), keyOf("1.00", "double"));
  EXPECT_NE(keyOf("1", "double"), keyOf("1", "decimal"));
  EXPECT_NE(keyOf("9007199254740993", "integer"), keyOf("9007199254740992", "integer"));
  EXPECT_EQ(keyOf("2026-02-28T24:00:00", "dateTime"), keyOf("2026-03-01T00:00:00", "dateTime"));
  EXPECT_EQ(keyOf("0aF1", "hexBinary"), keyOf("0Af1", "hexBinary"));
}

TEST(DataRanges, TextThatIsNoValueIsIllTyped) {
  for (const auto& [text, type] : {std::pair{"300", "byte"},
                                   {"2026-02-30T00:00:00", "dateTime"},
                                   {"2026-02-03T24:01:00", "dateTime"},
                                   {"2026-02-03T00:00:61", "dateTime"},
                                   {"abc", "hexBinary"},
                                   {"QQ=", "base64Binary"},
                                   {"°C", "NCName"},
                                   {"1e", "float"}})
    EXPECT_EQ(keyOf(text, type), "ill-typed") << text;
  EXPECT_NE(keyOf("Kühler", "NCName"), "ill-typed");
  EXPECT_NE(keyOf("QQ==", "base64Binary"), "ill-typed");
}

TEST(DataRanges, FloatingPointLiteralsAreRoundedAtBothEnds) {
  EXPECT_EQ(keyOf("-3.402823466e38", "float"), keyOf("-3.4028234e38", "float"));
  EXPECT_EQ(keyOf("3.5e38", "float"), keyOf("INF", "float"));
  EXPECT_EQ(keyOf("-2e999", "double"), keyOf("-INF", "double"));
  EXPECT_EQ(keyOf("1e-60", "float"), keyOf("0", "float"));
  EXPECT_EQ(keyOf("-1e-999", "double"), keyOf("-0", "double"));
  EXPECT_NE(keyOf("0", "double"), keyOf("-0", "double"));
  EXPECT_NE(keyOf("1e-45", "float"), keyOf("0", "float"));
}

TEST(DataRanges, FloatingPointRangesAreDiscrete) {
  EXPECT_EQ(countBetween("float", "minExclusive", "1", "maxExclusive", "1.0000001"), 0);
  EXPECT_EQ(countBetween("double", "minExclusive", "9007199254740992", "maxExclusive", "9007199254740996"), 1);
  EXPECT_EQ(countBetween("float", "minInclusive", "0", "maxInclusive", "-0"), 2);
  EXPECT_EQ(countBetween("float", "minExclusive", "-0", "maxExclusive", "1.4e-45"), 0);
  EXPECT_EQ(countBetween("double", "minInclusive", "INF", "maxInclusive", "INF"), 1);
  EXPECT_EQ(countBetween("decimal", "minExclusive", "1", "maxExclusive", "1.0000001"), DataRange::countless);
}

class DataReasoning : public BackendTest {
 protected:
  static std::string bounded(const char* type, const char* facet, int bound) {
    return fmt::format(R"(DatatypeRestriction(xsd:{} xsd:{} "{}"^^xsd:integer))", type, facet, bound);
  }
  static std::string gives(const std::string& range) {
    return fmt::format("SubClassOf(DataSomeValuesFrom(:gear {}) :Set)", range);
  }

  Justifications ask(const std::string& ontology, const std::string& axiom) {
    return load(ontology).explain({.axioms = {axiom}}, settings);
  }
};
ON_EVERY_BACKEND(DataReasoning);

TEST_P(DataReasoning, RangesThatCoverAValueOnlyTogetherAreNoticed) {
  const std::string threeGears =
      fmt::format("SubClassOf(:Box DataSomeValuesFrom(:gear xsd:positiveInteger)) DataPropertyRange(:gear {})",
                  bounded("byte", "maxInclusive", 3));
  const std::string ends = gives(bounded("integer", "maxExclusive", 2)) + gives(bounded("decimal", "minExclusive", 2));
  EXPECT_TRUE(load(threeGears + ends).classify(settings).complete());  // the second gear is left
  const std::string all = threeGears + ends + gives(R"(DataOneOf("2"^^xsd:int))");
  EXPECT_THAT(load(all).classify(settings).incompleteBecause(), ElementsAre(HasSubstr("by cases")));
  EXPECT_FALSE(ask(all, "Box SubClassOf Set").complete());

  const std::string anyDecimal = "SubClassOf(:Box DataSomeValuesFrom(:gear xsd:decimal))" +
                                 gives(bounded("decimal", "maxExclusive", 2)) +
                                 gives(bounded("decimal", "minExclusive", 2));
  EXPECT_TRUE(load(anyDecimal).classify(settings).complete());
  EXPECT_FALSE(load(gives("xsd:byte") + anyDecimal).classify(settings).complete());
}

TEST_P(DataReasoning, WhatFollowsInEveryCaseFollows) {
  const std::string ontology = fmt::format(R"(SubClassOf(:Box DataSomeValuesFrom(:gear xsd:positiveInteger))
      DataPropertyRange(:gear {}) SubClassOf(DataHasValue(:gear "1"^^xsd:int) :Low) SubClassOf(:Low :Moving)
      SubClassOf(ObjectIntersectionOf(:Box DataHasValue(:gear "2"^^xsd:int)) :Moving))",
                                           bounded("int", "maxInclusive", 3));
  EXPECT_EQ(setOf(load(ontology + gives(bounded("int", "minInclusive", 3))).classify(settings).parents("Box")),
            "owl:Thing");
  const std::string neverThird = ontology + R"(DisjointClasses(:Box DataHasValue(:gear "3"^^xsd:int)))";
  EXPECT_EQ(setOf(load(neverThird).classify(settings).parents("Box")), ":Moving");
  EXPECT_THAT(ask(neverThird, "Box SubClassOf Moving").sets(), ElementsAre(SizeIs(6)));
  EXPECT_THAT(ask(neverThird, "Box SubClassOf Low").sets(), IsEmpty());
}

TEST_P(DataReasoning, AnIllTypedLiteralIsReportedThoughNothingReadsIt) {
  EXPECT_THAT(load(R"(DataPropertyAssertion(:gear :a "top"^^xsd:int))").realize(settings).incompleteBecause(),
              ElementsAre(HasSubstr("ill-typed")));
  EXPECT_TRUE(load(R"(DataPropertyAssertion(:made :a "1999"^^xsd:gYear))").realize(settings).complete());
}

TEST_P(DataReasoning, ARangeMayHaveTooFewValues) {
  const Hierarchy hierarchy =
      load(R"(SubClassOf(:Two DataMinCardinality(2 :on)) SubClassOf(:Three DataMinCardinality(3 :on))
      DataPropertyRange(:on xsd:boolean))")
          .classify(settings);
  EXPECT_EQ(setOf(hierarchy.equivalents("owl:Nothing")), ":Three, owl:Nothing");
  EXPECT_TRUE(hierarchy.complete());
}

TEST_P(DataReasoning, AKeyValueMayBeKnownOnlyFromRanges) {
  const std::string ontology =
      "HasKey(:Box () (:gear)) SubClassOf(:Box DataSomeValuesFrom(:gear xsd:positiveInteger))"
      "ClassAssertion(:Box :a) ClassAssertion(:Box :b) ClassAssertion(:Box :c) ClassAssertion(:Red :a)";
  const auto upTo = [&](int most) {
    return ontology + fmt::format("DataPropertyRange(:gear {})", bounded("int", "maxInclusive", most));
  };
  EXPECT_EQ(setOf(load(upTo(1)).realize(settings).types("c")), ":Box, :Red");
  EXPECT_THAT(ask(upTo(1), "SameIndividual(:a :b)").sets(), ElementsAre(SizeIs(5)));
  EXPECT_FALSE(load(upTo(2)).realize(settings).complete());  // some two of the three are the same
  EXPECT_TRUE(load(upTo(3)).realize(settings).complete());
}

TEST_P(DataReasoning, ADefinitionOfADatatypeIsAnAxiomLikeAnyOther) {
  const std::string low = fmt::format("DatatypeDefinition(:low {})", bounded("integer", "maxInclusive", 2));
  const std::string box = R"(DataPropertyAssertion(:gear :box "1"^^xsd:int))";
  const Justifications chained =
      ask(low + "DatatypeDefinition(:slow :low)" + gives("DataIntersectionOf(:slow xsd:byte)") + box, "box Type Set");
  EXPECT_THAT(chained.sets(), ElementsAre(SizeIs(4)));
  EXPECT_TRUE(chained.complete());
  EXPECT_THAT(ask(low + gives(":low") + "SubClassOf(:Box DataSomeValuesFrom(:gear :low))", "Box SubClassOf Set").sets(),
              ElementsAre(SizeIs(2)));
  const Hypotheses assumed = abduce(gives(":low") + box, low, {"box Type Set"}, {.selection = {.requireAll = true}});
  EXPECT_THAT(assumedIn(assumed), ElementsAre(HasSubstr("DatatypeDefinition")));
  EXPECT_THAT(assumed.incompleteBecause(), IsEmpty());
  EXPECT_THAT(load(low + "DatatypeDefinition(:low xsd:string)").classify(settings).incompleteBecause(),
              ElementsAre(HasSubstr("a second definition")));
}

}  // namespace
}  // namespace hyperduce::test
