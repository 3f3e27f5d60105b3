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

DataRange allOf(const char* type) { return DataRange::ofDatatype(iri::in(iri::xsd, type)).value(); }

std::optional<DataRange> withFacet(const DataRange& range, const char* facet, const char* text, const char* type) {
  return range.restricted(iri::in(iri::xsd, facet), text, iri::in(iri::xsd, type));
}

DataRange ofLength(const char* type, const char* length) {
  return withFacet(allOf(type), "length", length, "integer").value();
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
                                   {"2026-02-03T00:00:00+14:01", "dateTime"},
                                   {"2026-02-03T00:00:00", "dateTimeStamp"},
                                   {"-0100-02-29T00:00:00", "dateTime"},
                                   {"abc", "hexBinary"},
                                   {"ab0", "hexBinary"},
                                   {"QR==", "base64Binary"},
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

TEST(DataRanges, YearsMayBeNegativeOrLong) {
  EXPECT_EQ(keyOf("-0001-12-31T24:00:00", "dateTime"), keyOf("0000-01-01T00:00:00", "dateTime"));
  EXPECT_EQ(keyOf("99999-12-31T24:00:00Z", "dateTime"), keyOf("100000-01-01T00:00:00+00:00", "dateTimeStamp"));
  EXPECT_NE(keyOf("-0400-02-29T00:00:00", "dateTime"), "ill-typed");
  EXPECT_EQ(countBetween("dateTime", "minInclusive", "0044-03-15T00:00:00", "maxInclusive", "-0044-03-15T00:00:00"), 0);
}

TEST(DataRanges, AnInstantHasAValueInEachZone) {
  const auto between = [](const char* from, const char* to) {
    return countBetween("dateTime", "minInclusive", from, "maxInclusive", to);
  };
  EXPECT_EQ(between("2030-06-01T12:00:00Z", "2030-06-01T14:00:00+02:00"), 1681);
  EXPECT_EQ(between("2030-06-01T12:00:00", "2030-06-01T12:00:00"), 1);
  EXPECT_EQ(between("2030-06-01T00:00:00Z", "2030-06-01T14:00:00"), 0);
  EXPECT_EQ(between("2030-06-01T00:00:00Z", "2030-06-01T14:00:00.1"), DataRange::countless);
}

TEST(DataRanges, ShortTextsAndBytesAreCounted) {
  constexpr std::size_t characters = 1'112'033;
  EXPECT_EQ(ofLength("string", "0").key(), keyOf("", "token"));
  EXPECT_EQ(ofLength("NMTOKEN", "0").size(), 0);
  EXPECT_EQ(ofLength("string", "1").size(), characters);
  EXPECT_EQ(ofLength("anyURI", "1").size(), characters);
  EXPECT_EQ(ofLength("token", "1").size(), characters - 4);
  EXPECT_EQ(ofLength("string", "2").size(), DataRange::countless);
  EXPECT_EQ(ofLength("string", "2").without(allOf("normalizedString")).size(), 6 * characters - 9);
  EXPECT_EQ(ofLength("Name", "1").without(allOf("NCName")).key(), keyOf(":", "string"));
  EXPECT_EQ(ofLength("language", "4").size(), 52 * 52 * 52 * 52 + 52 * 52 * 62 + 52 * 62 * 62);
  EXPECT_EQ(ofLength("hexBinary", "1").size(), 256);
  EXPECT_EQ(ofLength("base64Binary", "3").size(), 1 << 24);
  EXPECT_EQ(ofLength("hexBinary", "99999999999999999999").size(), DataRange::countless);
}

TEST(DataRanges, ListedValuesAreThoseOfLiterals) {
  const DataRange wideLetters = ofLength("NCName", "1").without(allOf("language")).without(*literalOf("_", "string"));
  EXPECT_EQ(wideLetters.first().key(), keyOf("À", "string"));
  EXPECT_EQ(ofLength("base64Binary", "2").first().key(), keyOf("AAA=", "base64Binary"));
}

TEST(DataRanges, AFacetMustSuitTheValues) {
  EXPECT_FALSE(withFacet(allOf("string"), "pattern", "a+", "string"));
  EXPECT_FALSE(withFacet(allOf("string"), "minInclusive", "1", "integer"));
  EXPECT_FALSE(withFacet(allOf("string"), "minLength", "-1", "integer"));
  EXPECT_FALSE(withFacet(allOf("integer"), "length", "1", "integer"));
  EXPECT_FALSE(withFacet(allOf("dateTime"), "maxInclusive", "2030", "integer"));
  EXPECT_FALSE(withFacet(allOf("decimal"), "maxInclusive", "INF", "double"));
  EXPECT_TRUE(literalOf("0.1", "float")->isWithin(withFacet(allOf("float"), "maxInclusive", "0.1", "decimal").value()));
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
  const std::string all = threeGears + ends + gives(R"(DataOneOf("2"^^xsd:int))");
  EXPECT_EQ(setOf(load(all).classify(settings).parents("Box")), ":Set");
  EXPECT_THAT(ask(all, "Box SubClassOf Set").sets(), ElementsAre(SizeIs(4)));  // without the range

  settings.logic = Logic::Horn;
  EXPECT_TRUE(load(threeGears + ends).classify(settings).complete());  // the second gear is left
  EXPECT_THAT(load(all).classify(settings).incompleteBecause(), ElementsAre(HasSubstr("by cases")));
  EXPECT_FALSE(ask(all, "Box SubClassOf Set").complete());

  const std::string anyDecimal = "SubClassOf(:Box DataSomeValuesFrom(:gear xsd:decimal))" +
                                 gives(bounded("decimal", "maxExclusive", 2)) +
                                 gives(bounded("decimal", "minExclusive", 2));
  EXPECT_TRUE(load(anyDecimal).classify(settings).complete());
  EXPECT_FALSE(load(gives("xsd:byte") + anyDecimal).classify(settings).complete());
  settings.logic = Logic::Auto;
  const Hierarchy covered = load(gives("xsd:byte") + anyDecimal).classify(settings);
  EXPECT_TRUE(covered.complete());
  EXPECT_EQ(setOf(covered.parents("Box")), ":Set");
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

TEST_P(DataReasoning, TimesLengthsAndLanguagesAreUsed) {
  const std::string ontology =
      gives(R"(DatatypeRestriction(xsd:dateTime xsd:maxExclusive "1990-01-01T00:00:00Z"^^xsd:dateTime))") +
      gives(bounded("string", "maxLength", 2)) + gives(R"(DatatypeRestriction(rdf:PlainLiteral rdf:langRange "DE"))");
  const auto isSet = [&](const char* literal) {
    const Hierarchy hierarchy =
        load(ontology + fmt::format("SubClassOf(:Box DataHasValue(:gear {}))", literal)).classify(settings);
    EXPECT_TRUE(hierarchy.complete()) << literal;
    return setOf(hierarchy.parents("Box")) == ":Set";
  };
  EXPECT_TRUE(isSet(R"("1990-01-01T00:30:00+01:00"^^xsd:dateTime)"));
  EXPECT_FALSE(isSet(R"("1989-12-31T10:00:00"^^xsd:dateTime)"));
  EXPECT_TRUE(isSet(R"("Öl")"));
  EXPECT_FALSE(isSet(R"("oil")"));
  EXPECT_TRUE(isSet(R"("Gang"@de-AT)"));
  EXPECT_FALSE(isSet(R"("ja"@da)"));
}

TEST_P(DataReasoning, FourBoundsOnTimesMayAllBeNeeded) {
  std::string ontology = "SubClassOf(:Box DataSomeValuesFrom(:gear rdfs:Literal))";
  std::string facets;
  for (const auto& [facet, year] : {std::pair{"minInclusive", 2030}, {"maxInclusive", 2040}}) {
    for (const char* zone : {"", "Z"}) {
      const auto bound = fmt::format(R"( xsd:{} "{}-01-01T00:00:00{}"^^xsd:dateTime)", facet, year, zone);
      ontology += fmt::format("DataPropertyRange(:gear DatatypeRestriction(xsd:dateTime {}))", bound);
      facets += bound;
    }
  }
  const Justifications found =
      ask(ontology + gives("DatatypeRestriction(xsd:dateTime" + facets + ")"), "Box SubClassOf Set");
  EXPECT_THAT(found.sets(), ElementsAre(SizeIs(6)));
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
  EXPECT_TRUE(load(upTo(2)).realize(settings).complete());  // some two of the three are the same
  EXPECT_EQ(
      setOf(load(upTo(2) + "DifferentIndividuals(:b :a) DifferentIndividuals(:b :c)").realize(settings).types("c")),
      ":Box, :Red");
  settings.logic = Logic::Horn;
  EXPECT_FALSE(load(upTo(2)).realize(settings).complete());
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
