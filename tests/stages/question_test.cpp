// What can be asked of explain, and that no question is mistaken for a fact.

#include "tests/support/fixture.hpp"

namespace hyperduce::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::SizeIs;

class Asking : public BackendTest {
 protected:
  Justifications ask(const std::string& ontology, const std::string& question) {
    return load(ontology).explain({.axiomFiles = {axioms("asked.ofn", question)}, .max = 0}, settings);
  }

  /// The premises are the one justification: nothing follows from fewer.
  void expectJustified(const Strings& premises, const std::string& question) {
    std::string ontology = "SubClassOf(:Aside :Other)";
    for (const std::string& premise : premises) ontology += premise;
    const Justifications found = ask(ontology, question);
    EXPECT_THAT(found.sets(), ElementsAre(SizeIs(premises.size()))) << question;
    EXPECT_THAT(found.incompleteBecause(), IsEmpty()) << question;
  }
};
ON_EVERY_BACKEND(Asking);

TEST_P(Asking, WhatIsNotSoHasJustificationsToo) {
  const Strings apart{"DisjointClasses(:Fan :Duct)", "ClassAssertion(:Fan :f)"};
  expectJustified(apart, "ClassAssertion(ObjectComplementOf(:Duct) :f)");
  expectJustified({apart[0], apart[1], "ClassAssertion(:Duct :d)"}, "DifferentIndividuals(:f :d)");
  expectJustified({apart[0], apart[1], "ObjectPropertyRange(:into :Duct)"},
                  "NegativeObjectPropertyAssertion(:into :d :f)");
  expectJustified({"DataPropertyRange(:rpm xsd:integer)"}, R"(NegativeDataPropertyAssertion(:rpm :f "fast"))");
  expectJustified({"SubClassOf(:Fan ObjectOneOf(:d))", "ClassAssertion(:Duct :d)", apart[0]},
                  "SubClassOf(:Fan owl:Nothing)");
}

TEST_P(Asking, ALongListOfEqualNamesIsCitedWhole) {
  std::string same = "SameIndividual(:n0";
  for (int number = 1; number < 50; ++number) same += " :n" + std::to_string(number);
  const Justifications found = ask(same + ") ClassAssertion(:Fan :n20)", "ClassAssertion(:Fan :n40)");
  ASSERT_THAT(found.sets(), SizeIs(1));
  EXPECT_EQ(setOf(found.sets()[0]), "ClassAssertion(:Fan :n20), " + same + ")");
}

TEST_P(Asking, AProofShowsNothingThatWasOnlySupposed) {
  const std::string text =
      written(ask("SubClassOf(:Flue :Pipe) SubClassOf(:Pipe :Duct) DisjointClasses(:Fan :Duct) ClassAssertion(:Fan :f)",
                  "ClassAssertion(ObjectComplementOf(:Flue) :f)"),
              Format::Text);
  EXPECT_THAT(text,
              AllOf(HasSubstr("- Pipe SubClassOf Duct"), Not(HasSubstr("f Type Duct")), Not(HasSubstr("Nothing"))));
}

TEST_P(Asking, AxiomsAboutPropertiesAndDatatypesFollow) {
  const std::string below = "SubObjectPropertyOf(:r :s)";
  const std::string apart = "DisjointClasses(:A :B)";
  expectJustified({below, "SubObjectPropertyOf(:s :r)"}, "EquivalentObjectProperties(:s :r)");
  expectJustified({"InverseObjectProperties(:r :s)", below}, "SymmetricObjectProperty(:r)");
  expectJustified({"InverseObjectProperties(:r :s)", "TransitiveObjectProperty(:s)"}, "TransitiveObjectProperty(:r)");
  expectJustified({"SymmetricObjectProperty(:r)"}, "InverseObjectProperties(:r :r)");
  expectJustified({below, "FunctionalObjectProperty(:s)"}, "FunctionalObjectProperty(:r)");
  expectJustified({"InverseObjectProperties(:r :s)", "FunctionalObjectProperty(:s)"},
                  "InverseFunctionalObjectProperty(:r)");
  expectJustified({below, "ReflexiveObjectProperty(:r)"}, "ReflexiveObjectProperty(:s)");
  for (const char* question : {"IrreflexiveObjectProperty(:r)", "AsymmetricObjectProperty(:r)"})
    expectJustified({"ObjectPropertyDomain(:r :A)", "ObjectPropertyRange(:r :B)", apart}, question);
  expectJustified({"ObjectPropertyRange(:r :A)", "ObjectPropertyRange(:s :B)", apart},
                  "DisjointObjectProperties(:r :s)");
  expectJustified({"ObjectPropertyRange(:r :A)", apart}, "ObjectPropertyRange(:r ObjectComplementOf(:B))");
  expectJustified({"SubDataPropertyOf(:p :q)", "SubDataPropertyOf(:q :u)"}, "SubDataPropertyOf(:p :u)");
  expectJustified({"SubDataPropertyOf(:p :q)", "DataPropertyDomain(:q :A)"}, "DataPropertyDomain(:p :A)");
  expectJustified({"SubDataPropertyOf(:p :q)", "FunctionalDataProperty(:q)"}, "FunctionalDataProperty(:p)");
  expectJustified({"DataPropertyRange(:p xsd:unsignedByte)"}, "DataPropertyRange(:p xsd:int)");
  expectJustified({"DataPropertyRange(:p xsd:string)", "DataPropertyRange(:q xsd:float)"},
                  "DisjointDataProperties(:p :q)");
  expectJustified({"HasKey(:A (:r) (:p))", "SubClassOf(:B :A)"}, "HasKey(:B (:r :s) (:p))");
  expectJustified({"DatatypeDefinition(:count xsd:nonNegativeInteger)"},
                  R"(DatatypeDefinition(:count DatatypeRestriction(xsd:integer xsd:minExclusive "-1"^^xsd:integer)))");
  expectJustified({"SubClassOf(:A :C)", "SubClassOf(:B :C)"}, "SubClassOf(ObjectUnionOf(:A :B) :C)");
}

TEST_P(Asking, TheyDoNotFollowFromLess) {
  const std::string ontology = R"(SubObjectPropertyOf(:r :s) FunctionalObjectProperty(:r) SubDataPropertyOf(:p :q)
      DataPropertyRange(:p xsd:int) FunctionalDataProperty(:p) HasKey(:A () (:p)))";
  for (const char* question :
       {"EquivalentObjectProperties(:r :s)", "FunctionalObjectProperty(:s)", "InverseFunctionalObjectProperty(:r)",
        "SymmetricObjectProperty(:s)", "AsymmetricObjectProperty(:r)", "ReflexiveObjectProperty(:s)",
        "IrreflexiveObjectProperty(:r)", "DisjointObjectProperties(:r :s)", "SubDataPropertyOf(:q :p)",
        "DataPropertyRange(:p xsd:short)", "DataPropertyRange(:q xsd:int)", "FunctionalDataProperty(:q)",
        "DisjointDataProperties(:p :q)", "HasKey(:A () (:q))", "HasKey(:A (:r) ())"}) {
    const Justifications found = ask(ontology, question);
    EXPECT_THAT(found.sets(), IsEmpty()) << question;
    EXPECT_THAT(found.incompleteBecause(), IsEmpty()) << question;
  }
}

TEST_P(Asking, AnAnonymousIndividualMeansSomething) {
  const std::string ontology = R"(ClassAssertion(ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:s :B)) :a)
      ClassAssertion(ObjectSomeValuesFrom(:r :A) :a))";
  const auto follows = [&](const std::string& question) {
    const Justifications found = ask(ontology, question);
    EXPECT_THAT(found.incompleteBecause(), IsEmpty()) << question;
    return !found.sets().empty();
  };
  EXPECT_TRUE(follows("ObjectPropertyAssertion(:r :a _:x) ObjectPropertyAssertion(:s _:x _:y) ClassAssertion(:B _:y)"));
  EXPECT_TRUE(follows("ClassAssertion(:B _:x)"));
  EXPECT_FALSE(follows("ObjectPropertyAssertion(:r _:x :a)"));
  EXPECT_FALSE(follows("ClassAssertion(:A _:x) ObjectPropertyAssertion(:s _:x _:y)"));  // each holds, but not of one
  EXPECT_THAT(
      ask(ontology, "ObjectPropertyAssertion(:r _:x _:y) ObjectPropertyAssertion(:s _:y _:x)").incompleteBecause(),
      ElementsAre(HasSubstr("do not form a tree")));
}

TEST_P(Asking, AQuestionWithNothingLogicalHolds) {
  const Justifications found =
      ask("SubClassOf(:A :B)", R"(Declaration(Class(:A)) AnnotationAssertion(rdfs:comment :A "x"))");
  EXPECT_EQ(written(found, Format::Json), "{\"complete\":true,\"justifications\":[[]]}\n");
  EXPECT_THAT(load("").explain({.axioms = {"Declaration(Class(:New))"}}, settings).sets(), ElementsAre(IsEmpty()));
  EXPECT_THROW(ask("SubClassOf(owl:Thing owl:Nothing)", "Declaration(Class(:A))"), InconsistentOntology);
}

TEST_P(Asking, OneQuestionThatIsTooHardLeavesTheOthersComplete) {
  const auto answers = [&] {
    return ask("SubClassOf(:A :B)", "SubClassOf(:A ObjectMinCardinality(5 :r)) SubClassOf(:A :B)");
  };
  EXPECT_TRUE(answers().complete());
  settings.logic = Logic::Horn;
  EXPECT_THAT(written(answers(), Format::Json),
              testing::ContainsRegex("\"complete\":false[^\n]*\n[^\n]*\"complete\":true"));
}

TEST_P(Asking, TheTableauJustifiesWhatFollowsByCases) {
  const Justifications found = ask(R"(SubClassOf(:A ObjectUnionOf(:B :C)) SubClassOf(:B :D) SubClassOf(:C :D)
      SubClassOf(:C :B) SubClassOf(:D :E))",
                                   "SubClassOf(:A :D)");
  EXPECT_THAT(found.sets(), ElementsAre(SizeIs(3), SizeIs(3)));
  EXPECT_TRUE(found.complete());
  EXPECT_THAT(written(found, Format::Dot), AllOf(HasSubstr("label=\"C SubClassOf B\""), HasSubstr("n1 -> n0")));
}

TEST_P(Asking, AllUnsatisfiableClassesAreWarnedOfAndExplained) {
  const Reasoner reasoner =
      load("DisjointClasses(:Hot :Cold) SubClassOf(:Odd ObjectIntersectionOf(:Hot :Cold)) SubClassOf(:Odder :Odd)");
  reasoner.classify(settings);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("2 classes are unsatisfiable: Odd, Odder")));
  const Justifications found = reasoner.explain({.unsatisfiable = {"all"}}, settings);
  EXPECT_THAT(found.sets(0), ElementsAre(SizeIs(2)));
  EXPECT_THAT(found.sets(1), ElementsAre(SizeIs(3)));
  EXPECT_EQ(written(load("SubClassOf(:A :B)").explain({.unsatisfiable = {"all"}}, settings), Format::Text),
            "No class is unsatisfiable.\n");
  const Reasoner byCases = load("SubClassOf(:A ObjectUnionOf(:B :C)) DisjointClasses(:A :B :C)");
  EXPECT_THAT(byCases.explain({.unsatisfiable = {"all"}}, settings).sets(), ElementsAre(SizeIs(2)));
  settings.logic = Logic::Horn;
  EXPECT_FALSE(byCases.explain({.unsatisfiable = {"all"}}, settings).complete());
}

}  // namespace
}  // namespace hyperduce::test
