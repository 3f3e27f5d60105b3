// Random Boolean combinations of datatypes, facets and literals, against the membership of samples one by one.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <bitset>
#include <cmath>
#include <map>
#include <random>
#include <set>

#include "data/data_range.hpp"
#include "owl/vocabulary.hpp"

namespace hyperduce::test {
namespace {

std::string datatypeIri(std::string_view name) {
  return iri::in(name == "real" || name == "rational" ? iri::owl : name == "PlainLiteral" ? iri::rdf : iri::xsd, name);
}

/// A literal, and what the specification says of its value. No two have the same value.
struct SampleValue {
  std::string text;
  std::vector<std::string> types;  // all that hold it, from the one that it is written with to the widest
  double measure;                  // the number, the instant in hours or the length
  std::string tag = {};

  bool isOf(const std::string& type) const { return std::ranges::count(types, type) != 0; }
  ValueSet asSet() const { return ValueSet::ofLiteral(text, datatypeIri(types[0]), tag).value(); }
};

std::vector<SampleValue> listSampleValues() {
  std::vector<SampleValue> all{{"true", {"boolean"}, 0}, {"0", {"boolean"}, 0}};
  for (int sixths = -12; sixths <= 12; ++sixths) {
    SampleValue& number = all.emplace_back(SampleValue{fmt::format("{}/6", sixths), {"rational"}, sixths / 6.0});
    if (sixths % 3 == 0) number.types.emplace_back("decimal");
    if (sixths % 6 == 0) number.types.insert(number.types.end(), {"integer", "byte"});
    if (sixths % 6 == 0) number.types.emplace_back(sixths < 0 ? "negativeInteger" : "unsignedLong");
    number.types.emplace_back("real");
  }
  for (const char* type : {"float", "double"}) {
    for (const char* text : {"-INF", "-1.5", "-0", "0", "2", "INF", "NaN"})
      all.push_back({text, {type}, std::stod(text)});
  }
  for (int hour = 0; hour <= 35; hour += 7) {
    const auto at = [](int time) { return fmt::format("2031-03-0{}T{:02}:00:00", 1 + time / 24, time % 24); };
    all.push_back({at(hour), {"dateTime"}, 1.0 * hour});
    all.push_back({at(hour) + "Z", {"dateTimeStamp", "dateTime"}, 1.0 * hour});
    all.push_back({at(hour + 3) + "+03:00", {"dateTimeStamp", "dateTime"}, 1.0 * hour});
  }
  std::vector<std::string> types{"PlainLiteral"};
  for (const char* tag : {"de", "de-ch", "de-ch-1996", "den", "fr"})
    all.insert(all.end(), {{"", types, 0, tag}, {"öl", types, 2, tag}});
  const auto addTexts = [&](const char* type, std::initializer_list<std::pair<const char*, double>> texts) {
    types.insert(types.begin(), type);
    for (const auto& [text, length] : texts) all.push_back({text, types, length});
  };
  addTexts("string", {{"\t", 1}, {"a\nb", 3}});
  addTexts("normalizedString", {{" ", 1}, {"a ", 2}});
  addTexts("token", {{"", 0}, {"°", 1}, {"a b", 3}});
  addTexts("NMTOKEN", {{"7", 1}, {"-a", 2}});
  addTexts("Name", {{":", 1}, {"a:b", 3}});
  addTexts("NCName", {{"é", 1}, {"a1", 2}});
  addTexts("language", {{"x", 1}, {"x-1", 3}});
  all.insert(all.end(), {{"", {"hexBinary"}, 0}, {"00", {"hexBinary"}, 1}, {"fF01", {"hexBinary"}, 2}});
  all.insert(all.end(), {{"", {"base64Binary"}, 0}, {"AA==", {"base64Binary"}, 1}, {"AAAA", {"base64Binary"}, 3}});
  all.insert(all.end(), {{"", {"anyURI"}, 0}, {"x", {"anyURI"}, 1}, {"a:b", {"anyURI"}, 3}});
  return all;
}

struct DescribedSet {
  DataRange values;
  std::bitset<128> members;
  std::string description;
};

class RandomValueSets {
 public:
  const std::vector<SampleValue> samples = listSampleValues();

  /// Most leaves are about the same family of values as `theme`, so that they overlap.
  DescribedSet make(const SampleValue& theme, int depth) {
    if (depth == 0) return leaf(below(6) == 0 ? pick(samples) : relativeOf(theme));
    const DescribedSet a = make(theme, depth - 1);
    const std::size_t choice = below(5);
    if (choice == 0) return {a.values.complement(), ~a.members, "not " + a.description};
    const DescribedSet b = make(theme, static_cast<int>(below(static_cast<std::size_t>(depth))));
    const auto by = [&](const char* word) { return fmt::format("({} {} {})", a.description, word, b.description); };
    if (choice == 1) return {a.values.unionWith(b.values), a.members | b.members, by("or")};
    if (choice == 2) return {a.values.without(b.values), a.members & ~b.members, by("without")};
    return {a.values.intersection(b.values), a.members & b.members, by("and")};
  }

 private:
  std::size_t below(std::size_t count) { return random_() % count; }

  template <class Item>
  const Item& pick(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

  const SampleValue& relativeOf(const SampleValue& theme) {
    const SampleValue& sample = pick(samples);
    return sample.types.back() == theme.types.back() ? sample : relativeOf(theme);
  }

  template <class Holds>
  std::bitset<128> where(Holds holds) const {
    std::bitset<128> members;
    for (std::size_t at = 0; at < samples.size(); ++at) members.set(at, holds(samples[at]));
    return members;
  }

  template <class Holds>
  void narrow(DescribedSet& set, const std::string& facet, const std::string& text, const std::string& type,
              Holds holds) {
    const std::string facetIri = iri::in(facet == "langRange" ? iri::rdf : iri::xsd, facet);
    set.values = set.values.restricted(facetIri, text, datatypeIri(type)).value();
    set.members &= where(holds);
    set.description += fmt::format("[{} {}]", facet, text);
  }

  void addBound(DescribedSet& set, const SampleValue& bound) {
    const bool isLower = below(2) == 0;
    const bool isInclusive = below(2) == 0;
    const std::string facet = std::string(isLower ? "min" : "max") + (isInclusive ? "Inclusive" : "Exclusive");
    narrow(set, facet, bound.text, bound.types[0], [&](const SampleValue& sample) {
      const double margin = (sample.measure - bound.measure) * (isLower ? 1 : -1);
      if (sample.isOf("dateTimeStamp") != bound.isOf("dateTimeStamp")) return margin > 14;
      return margin > 0 || (isInclusive && sample.measure == bound.measure);
    });
  }

  void addTextFacet(DescribedSet& set, const SampleValue& near) {
    if (!near.tag.empty() && below(2) == 0) {
      const std::string range = below(5) == 0 ? "*" : near.tag;
      return narrow(set, "langRange", range, "string", [&](const SampleValue& sample) {
        return range == "*" ? !sample.tag.empty() : (sample.tag + "-").starts_with(range + "-");
      });
    }
    const std::size_t choice = below(3);
    const auto length = static_cast<double>(below(4));
    narrow(set, std::array{"length", "minLength", "maxLength"}[choice], fmt::format("{}", static_cast<int>(length)),
           "int", [&](const SampleValue& sample) {
             return std::array{sample.measure == length, sample.measure >= length, sample.measure <= length}[choice];
           });
  }

  DescribedSet leaf(const SampleValue& near) {
    if (below(4) == 0)
      return {near.asSet(), where([&](const SampleValue& sample) { return &sample == &near; }), "{" + near.text + "}"};
    const std::string& type = pick(near.types);
    DescribedSet set{ValueSet::ofDatatype(datatypeIri(type)).value(),
                     where([&](const SampleValue& sample) { return sample.isOf(type); }), type};
    const bool isOrdered = near.isOf("real") || near.isOf("float") || near.isOf("double") || near.isOf("dateTime");
    for (std::size_t left = type == "boolean" ? 0 : below(4); left > 0; --left)
      isOrdered ? addBound(set, below(2) == 0 ? near : relativeOf(near)) : addTextFacet(set, near);
    return set;
  }

  std::mt19937 random_{2031};
};

TEST(ValueSetProperties, OperationsAgreeWithMembership) {
  RandomValueSets random;
  std::vector<ValueSet> samples;
  for (const SampleValue& sample : random.samples) samples.push_back(sample.asSet());
  std::map<std::string, std::bitset<128>> membersByKey;
  std::size_t listed = 0;
  for (std::size_t round = 0; round < 1500; ++round) {
    const SampleValue& theme = random.samples[round % samples.size()];
    const DescribedSet set = random.make(theme, static_cast<int>(round % 4));
    const DescribedSet other = random.make(theme, static_cast<int>(round % 3));
    SCOPED_TRACE(set.description + " beside " + other.description);
    std::bitset<128> members;
    for (std::size_t at = 0; at < samples.size(); ++at) {
      members[at] = set.members[at];
      ASSERT_EQ(!set.values.intersection(samples[at]).isEmpty(), members[at]) << random.samples[at].text;
      if (members[at] && set.values.isOneValue()) {
        EXPECT_EQ(set.values.key(), samples[at].key());
      }
    }
    ASSERT_GE(set.values.size(), members.count());
    EXPECT_EQ(membersByKey.emplace(set.values.key(), members).first->second, members);

    const std::size_t outside = set.values.intersection(other.values.complement()).size();
    EXPECT_EQ(set.values.isWithin(other.values), outside == 0);
    EXPECT_EQ(std::min(set.values.intersection(other.values).size() + outside, ValueSet::countless), set.values.size());

    // Taking the values one by one meets each sample that is a member.
    if (set.values.isEmpty() || set.values.size() > 60) continue;
    ++listed;
    std::set<std::string> keys;
    for (DataRange rest = set.values; !rest.isEmpty(); rest = rest.without(rest.first()))
      ASSERT_TRUE(keys.insert(rest.first().key()).second);
    EXPECT_EQ(keys.size(), set.values.size());
    for (std::size_t at = 0; at < samples.size(); ++at) EXPECT_EQ(keys.contains(samples[at].key()), members[at]);
  }
  EXPECT_GT(listed, 200);
}

}  // namespace
}  // namespace hyperduce::test
