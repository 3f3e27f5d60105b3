// Random ontologies with all of OWL 2 DL, against a search for small models. Axioms that bound the elements and the
// values make that search exact. Without them it can still show that something does not follow.

#include <fmt/format.h>

#include "support/text.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/fixture.hpp"
#include "tests/support/grammar.hpp"
#include "tests/support/small_models.hpp"

namespace hyperduce::test {
namespace {

const Strings dlClasses{":A", ":B", ":C", ":D"};
const Strings dlIndividuals{":a", ":b", ":c"};

// :r and :s stay simple, and the chains that lead to :t are regular. Built-in IRIs are written as results have them.
const Grammar::Rules dlRules{
    {'A',
     {"SubClassOf(%N %C)", "SubClassOf(%N %C)", "SubClassOf(%C %N)", "SubClassOf(%C %C)", "EquivalentClasses(%N %C)",
      "ClassAssertion(%C %I)", "ClassAssertion(%C %I)", "%F", "%F", "%O", "%O", "%O", "%K"}},
    {'F',
     {"ObjectPropertyAssertion(%P %I %I)", "ObjectPropertyAssertion(%S %I %I)", "ClassAssertion(%N %I)",
      "NegativeObjectPropertyAssertion(%P %I %I)", "SameIndividual(%I %I)", "DifferentIndividuals(%I %I)",
      "DifferentIndividuals(:a :b :c)", "DataPropertyAssertion(%D %I %V)", "NegativeDataPropertyAssertion(%D %I %V)"}},
    {'O',
     {"DisjointClasses(%C %C)", "DisjointUnion(%N %N %C)", "SubObjectPropertyOf(%S %P)",
      "SubObjectPropertyOf(ObjectPropertyChain(%S %S) :t)", "SubObjectPropertyOf(ObjectPropertyChain(:t %S) :t)",
      "SubObjectPropertyOf(ObjectPropertyChain(%S :t) :t)", "SubObjectPropertyOf(ObjectPropertyChain(%S %S %S) :t)",
      "TransitiveObjectProperty(:t)", "InverseObjectProperties(:r :s)", "DisjointObjectProperties(%S %S)",
      "ObjectPropertyDomain(%P %C)", "ObjectPropertyRange(%P %C)", "FunctionalObjectProperty(%S)",
      "InverseFunctionalObjectProperty(%S)", "ReflexiveObjectProperty(%P)", "IrreflexiveObjectProperty(%S)",
      "SymmetricObjectProperty(%P)", "AsymmetricObjectProperty(%S)"}},
    {'K',
     {"HasKey(%C (%P) ())", "HasKey(%C () (%D))", "HasKey(owl:Thing (%S) (%D))", "SubDataPropertyOf(%D %D)",
      "DisjointDataProperties(:p :q)", "FunctionalDataProperty(%D)", "DataPropertyDomain(%D %C)",
      "DataPropertyRange(%D %T)"}},
    {'C',
     {"%N",
      "ObjectIntersectionOf(%C %C)",
      "ObjectUnionOf(%C %C)",
      "ObjectUnionOf(%C %C)",
      "ObjectComplementOf(%C)",
      "ObjectComplementOf(%N)",
      "ObjectSomeValuesFrom(%U %C)",
      "ObjectSomeValuesFrom(%P %C)",
      "ObjectAllValuesFrom(%U %C)",
      "ObjectAllValuesFrom(%P %C)",
      "ObjectOneOf(%I)",
      "ObjectOneOf(%I %I)",
      "ObjectHasValue(%P %I)",
      "ObjectHasSelf(%S)",
      "ObjectMinCardinality(%2 %S %C)",
      "ObjectMaxCardinality(%1 %S %C)",
      "ObjectMaxCardinality(%1 %S)",
      "ObjectExactCardinality(%1 %S %C)",
      "%E",
      "%E"}},
    {'E',
     {"DataSomeValuesFrom(%D %T)", "DataAllValuesFrom(%D %T)", "DataHasValue(%D %V)", "DataMinCardinality(%2 %D %T)",
      "DataMaxCardinality(%1 %D %T)", "DataExactCardinality(%1 %D)"}},
    {'T', {"%B", "DataOneOf(%V %V)", "DataComplementOf(%T)", "DataUnionOf(%T %T)", "DataIntersectionOf(%T %T)"}},
    {'B',
     {"<%Xinteger>", "<%Xboolean>", "DataOneOf(%V)", "DatatypeRestriction(<%Xinteger> <%XminInclusive> %Z)",
      R"(DatatypeRestriction(<%Xinteger> <%XminInclusive> "0"^^<%Xinteger> <%XmaxExclusive> %Z))"}},
    {'V', {R"("0"^^<%Xinteger>)", "%Z", "%Z", R"("true"^^<%Xboolean>)"}},
    {'Z', {R"("1"^^<%Xinteger>)", R"("2"^^<%Xinteger>)"}},
    {'X', {"http://www.w3.org/2001/XMLSchema#"}},
    {'Q', {"ClassAssertion(%C %I)", "SubClassOf(%N %C)", "ClassAssertion(%N %I)", "ObjectPropertyAssertion(%P %I %I)"}},
    {'H',
     {"ClassAssertion(%C %I)", "ClassAssertion(%N %I)", "SubClassOf(%N %C)", "SubClassOf(%C %N)",
      "ObjectPropertyAssertion(%P %I %I)", "SubObjectPropertyOf(%S %P)"}},
    // Axioms without :a and :b, and hypotheses that have them only within classes.
    {'G',
     {"SubClassOf(%N ObjectUnionOf(%N %N))", "DisjointClasses(%N %N)", "SubClassOf(%N ObjectAllValuesFrom(%U %N))"}},
    {'R',
     {"SubClassOf(ObjectOneOf(%J) %C)", "SubClassOf(ObjectHasValue(%U %J) %N)", "SubClassOf(%N %C)",
      "SubClassOf(ObjectOneOf(%J) ObjectAllValuesFrom(owl:topObjectProperty %N))", "ClassAssertion(%C :c)"}},
    // Endless lines whose members are counted by an individual.
    {'L',
     {"SubClassOf(%M ObjectSomeValuesFrom(%S %M))", "SubClassOf(%M ObjectSomeValuesFrom(:r %M))",
      "SubClassOf(%M ObjectHasValue(:r :a))", "SubClassOf(%M ObjectHasValue(:s %J))",
      "SubClassOf(ObjectSomeValuesFrom(%S %M) %M)", "ClassAssertion(%M %I)", "%W", "%W", "%Y"}},
    {'W',
     {"ClassAssertion(ObjectMaxCardinality(%2 ObjectInverseOf(:r) %M) :a)",
      "ClassAssertion(ObjectMaxCardinality(%2 ObjectInverseOf(:s) %M) %J)"}},
    {'Y',
     {"DifferentIndividuals(:a :b)", "InverseFunctionalObjectProperty(%S)", "AsymmetricObjectProperty(%S)",
      "SubClassOf(%M ObjectMinCardinality(2 %S %M))", "SubClassOf(ObjectHasSelf(%S) :C)"}},
    {'M', {":A", ":A", ":B"}},
    {'J', {":a", ":a", ":b"}},
    {'S', {":r", ":r", ":s", "ObjectInverseOf(:r)", "ObjectInverseOf(:s)"}},
    {'P', {":r", "%S", "%S", ":t", ":t", "ObjectInverseOf(:t)"}},
    {'U', {":t", "%P", "%P", "owl:topObjectProperty"}},
    {'D', {":p", ":p", ":q"}},
    {'N', dlClasses},
    {'I', dlIndividuals},
    {'1', {"1", "1", "2"}},
    {'2', {"2", "2", "3"}}};

Strings operator+(Strings some, const Strings& more) {
  some.insert(some.end(), more.begin(), more.end());
  return some;
}

class RandomDl : public FileTest {
 protected:
  struct Case {
    Grammar grammar;
    Strings axioms;
    Strings bounds;  ///< may be empty
    SmallModels models{dlIndividuals};

    bool allows(const Strings& holding, const Strings& failing = {}) {
      return models.exist(axioms + bounds + holding, failing);
    }
  };

  /// Calls `check(each, reasoner)` under `auto` and `dl` by turns.
  template <class Check>
  void forEachCase(unsigned count, std::size_t size, bool isAlwaysBounded, Check check) {
    settings.threads = 1;
    for (const unsigned seed : seeds(count)) {
      settings.logic = seed % 2 == 0 ? Logic::Auto : Logic::Dl;
      Case each{{dlRules, seed}, {}, {}};
      each.axioms = each.grammar.several(size, axiomPattern);
      if (isAlwaysBounded || seed % 4 < 2) {
        const std::string few = each.grammar.expand(
            R"(DataUnionOf(<%Xboolean> DataOneOf("0"^^<%Xinteger> "1"^^<%Xinteger> "2"^^<%Xinteger>)))");
        each.bounds = {atMostThreeElements, "DataPropertyRange(:p " + few + ")", "DataPropertyRange(:q " + few + ")"};
      }
      std::string text;
      for (const std::string& name : dlClasses) text += "Declaration(Class(" + name + ")) ";
      for (const std::string& name : dlIndividuals) text += "Declaration(NamedIndividual(" + name + ")) ";
      text += "\n" + join(each.axioms + each.bounds, "\n");
      SCOPED_TRACE(fmt::format("seed {}, {}:\n{}", seed, each.bounds.empty() ? "unbounded" : "bounded",
                               join(each.axioms, "\n")));
      EXPECT_EQ(errorOf([&] { check(each, load(text)); }), "no error");
      if (HasFailure()) return;
    }
  }

  /// Counts the verdicts that the reference can judge.
  void expectVerdict(const Case& each, bool follows, bool hasCounterModel, const std::string& question) {
    if (!hasCounterModel && each.bounds.empty()) return;
    EXPECT_EQ(follows, !hasCounterModel) << question;
    ++verdicts[follows ? 1 : 0];
  }

  void expectTaxonomies(Case& each, const Reasoner& reasoner) {
    std::optional<Hierarchy> found;
    const std::string problem = errorOf([&] { found = reasoner.realize(settings); });
    expectVerdict(each, !found, each.allows({}), problem);
    if (!found) {
      EXPECT_THAT(problem, testing::HasSubstr("inconsistent"));
      return;
    }
    EXPECT_THAT(found->incompleteBecause(), testing::IsEmpty());
    const Hierarchy classified = reasoner.classify(settings);
    for (const std::string& super : dlClasses + Strings{"owl:Nothing"}) {
      for (const std::string& sub : dlClasses + Strings{"owl:Thing"}) {
        const std::set<std::string> supers = classesAbove(classified, {sub});
        EXPECT_EQ(classesAbove(*found, {sub}), supers);
        const std::string axiom = fmt::format("SubClassOf({} {})", sub, super);
        expectVerdict(each, supers.contains(super) || supers.contains("owl:Nothing"), each.allows({}, {axiom}), axiom);
      }
      for (const std::string& member : dlIndividuals) {
        const std::string axiom = fmt::format("ClassAssertion({} {})", super, member);
        expectVerdict(each, classesAbove(*found, found->types(member)).contains(super), each.allows({}, {axiom}),
                      axiom);
      }
    }
  }

  /// Any set of the axioms is a question: it entails the axiom if it holds one of the justifications.
  void expectJustifications(Case& each, const Justifications& found, const Strings& denied) {
    EXPECT_THAT(found.incompleteBecause(), testing::IsEmpty());
    const Strings all = each.axioms + each.bounds;
    std::vector<Subset> sets;
    for (const Strings& set : found.sets()) {
      Subset& bits = sets.emplace_back();
      for (const std::string& axiom : set) {
        const auto at = std::ranges::find(all, shorten(axiom), shorten);
        ASSERT_NE(at, all.end()) << axiom;
        bits |= 1U << (at - all.begin());
      }
      EXPECT_FALSE(each.models.exist(membersOf(all, bits), denied)) << "too few: " << setOf(set);
    }
    const auto countWithin = [&](Subset whole) {
      return std::ranges::count_if(sets, [&](Subset set) { return (set & ~whole) == 0; });
    };
    for (const Subset set : sets) EXPECT_EQ(countWithin(set), 1) << "not minimal: " << setOf(membersOf(all, set));
    const Subset choices = 1U << each.axioms.size();
    for (Subset chosen = 0; chosen < choices && !HasFailure(); ++chosen) {
      const Subset set = chosen | ((1U << all.size()) - choices);
      expectVerdict(each, countWithin(set) > 0, each.models.exist(membersOf(all, set), denied),
                    "from " + setOf(membersOf(all, set)));
    }
  }

  /// The expected answers where any of the abducibles may be assumed beside the context.
  static BruteForce fronts(Case& each, const Strings& abducibles, const Strings& observations, const Strings& context) {
    Strings emptied;
    for (const std::string& seen : observations) {
      if (seen.starts_with("SubClassOf(") && each.allows(context, {seen}))
        emptied.push_back(seen.substr(0, seen.find(' ')) + " owl:Nothing)");
    }
    std::vector<std::optional<Subset>> explained(1U << abducibles.size());
    for (Subset assumed = 0; assumed < explained.size(); ++assumed) {
      const Strings holding = membersOf(abducibles, assumed, context);
      const auto follows = [&](const std::string& axiom) { return !each.allows(holding, {axiom}); };
      if (!each.allows(holding) || std::ranges::any_of(emptied, follows)) continue;
      Subset bits = 0;
      for (std::size_t at = 0; at < observations.size(); ++at) bits |= follows(observations[at]) ? 1U << at : 0;
      explained[assumed] = bits;
    }
    return {abducibles, observations, std::vector(abducibles.size(), 1), std::vector(observations.size(), 1),
            [explained](Subset assumed) { return explained[assumed]; }};
  }

  void expectFront(const Hypotheses& found, const BruteForce& expected, const Selection& selection) {
    EXPECT_THAT(found.incompleteBecause(), testing::IsEmpty());
    EXPECT_EQ(solutionsOf(found), expected.solve(selection));
    ++verdicts[found.solutions().size() > 1 ? 1 : 0];
  }

  void expectFronts(Case& each, const Reasoner& reasoner, const std::string& abduciblePattern) {
    if (!each.allows({})) return;
    const Strings abducibles = each.grammar.several(5, abduciblePattern);
    const Strings observations = each.grammar.several(3, "%Q");
    SCOPED_TRACE("abducibles:\n" + join(abducibles, "\n") + "\nobserved:\n" + join(observations, "\n"));
    const BruteForce expected = fronts(each, abducibles, observations, {});
    AbduceRequest request{.observe = observations, .abducibleFiles = {axioms("may.ofn", join(abducibles, "\n"))}};
    for (const Selection& selection : selections) {
      request.selection = selection;
      expectFront(reasoner.abduce(request, settings), expected, selection);
    }
  }

  /// Relevance is judged without the ontology, and so without the bounds.
  const std::vector<Selection> selections{
      {.relevance = Relevance::None, .max = 0, .verify = true},
      {.order = Order::Subset, .relevance = Relevance::None, .max = 0, .verify = true}};
  std::array<std::size_t, 2> verdicts{};
  std::string axiomPattern = "%A";
  std::string atMostThreeElements = "SubClassOf(owl:Thing ObjectOneOf(:a :b :c))";
};

TEST_F(RandomDl, ConsistencyAndTaxonomiesMatchSmallModels) {
  forEachCase(200, 8, false, [&](Case& each, const Reasoner& reasoner) { expectTaxonomies(each, reasoner); });
  EXPECT_THAT(verdicts, testing::Each(testing::Ge(500)));
}

TEST_F(RandomDl, CountingAtIndividualsEndsAndMatchesSmallModels) {
  axiomPattern = "%L";
  forEachCase(100, 12, false, [&](Case& each, const Reasoner& reasoner) { expectTaxonomies(each, reasoner); });
  EXPECT_THAT(verdicts, testing::Each(testing::Ge(300)));
}

TEST_F(RandomDl, JustificationsMatchSmallModels) {
  forEachCase(60, 6, false, [&](Case& each, const Reasoner& reasoner) {
    if (!each.allows({}))
      return expectJustifications(each, reasoner.explain({.inconsistency = true, .max = 0}, settings), {});
    std::size_t asked = 0;
    for (const std::string& axiom : each.grammar.several(30, "%A")) {
      if (axiom.starts_with("HasKey") || (asked > 0 && each.allows({}, {axiom}))) continue;
      if (++asked > 4) break;
      SCOPED_TRACE("asked " + axiom);
      expectJustifications(each, reasoner.explain({.axioms = {axiom}, .max = 0, .verify = true}, settings), {axiom});
    }
  });
  EXPECT_THAT(verdicts, testing::Each(testing::Ge(500)));
}

TEST_F(RandomDl, FrontsMatchSmallModels) {
  forEachCase(60, 6, true, [&](Case& each, const Reasoner& reasoner) { expectFronts(each, reasoner, "%H"); });
  EXPECT_THAT(verdicts, testing::Each(testing::Ge(10)));
}

TEST_F(RandomDl, IndividualsThatOnlyHypothesesNameExist) {
  axiomPattern = "%G";
  atMostThreeElements =
      "SubClassOf(owl:Thing ObjectIntersectionOf(ObjectHasValue(:u :c) ObjectMaxCardinality(3 ObjectInverseOf(:u))))";
  forEachCase(40, 3, true, [&](Case& each, const Reasoner& reasoner) { expectFronts(each, reasoner, "%R"); });
  EXPECT_THAT(verdicts, testing::Each(testing::Ge(10)));
}

TEST_F(RandomDl, DiagnosesMatchSmallModels) {
  const auto aboutNew = [](Strings classes) {
    for (std::string& name : classes) name = fmt::format("ClassAssertion({} :new)", name);
    return classes;
  };
  const Strings faults{":A", ":B", ":C"};
  forEachCase(40, 7, true, [&](Case& each, const Reasoner& reasoner) {
    if (!each.allows({})) return;
    const Selection& selection = selections[each.axioms[0].size() % 2];
    const Diagnoser diagnoser = reasoner.diagnoser({{file("faults", join(faults, "\n"))}, selection}, settings);
    for (const Record& record :
         {Record{{":C", ":D"}}, Record{{":B", ":C"}, {":D"}}, Record{{":A", ":D"}, {}, {":B"}}}) {
      Strings context = aboutNew(record.given);
      for (const std::string& name : record.absent) context = context + aboutNew({"ObjectComplementOf(" + name + ")"});
      SCOPED_TRACE("observed " + setOf(record.observed));
      if (!each.allows(context)) {
        EXPECT_NE(errorOf([&] { diagnoser.diagnose(record); }), "no error");
        continue;
      }
      BruteForce expected = fronts(each, aboutNew(faults), aboutNew(record.observed), context);
      expected.abducibles = faults;
      expected.observations = record.observed;
      expectFront(diagnoser.diagnose(record), expected, selection);
    }
  });
  EXPECT_THAT(verdicts, testing::Each(testing::Ge(5)));
}

}  // namespace
}  // namespace hyperduce::test
