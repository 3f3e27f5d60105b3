// OWL 2 DL axioms as the tableau's rules and facts. Whatever is outside is weakened soundly, and `setAside` says so.
#pragma once

#include <string>

#include "compile/set_aside.hpp"
#include "dl/schema.hpp"
#include "owl/ontology.hpp"

namespace hyperduce::dl {

/// Something to make true in a model.
struct Fact {
  enum class Sort : std::uint8_t {
    Member,
    Edge,
    Same,
    Distinct,  ///< from the others with the same `what`
    Everywhere,
  };

  Sort sort;
  Id what;  ///< a concept, the role of an edge, or a family
  Id subject = 0;
  Id object = 0;
  Reason axiom = 0;
};

using Facts = std::vector<Fact>;

/// Whether the axiom shapes roles, datatypes or keys, and so can be neither traced nor switched on later.
bool isStructural(const Ontology& ontology, const Axiom& axiom);

class KnowledgeBase {
 public:
  /// An individual about which nothing is known.
  static constexpr Id anyone = 0;
  enum class Tracing : bool { Off, On };

  /// With tracing, the tableau can tell which axioms a clash rests on, beside the `untracedAxioms`.
  KnowledgeBase(const Ontology& ontology, std::span<const Axiom> axioms, Tracing tracing = Tracing::Off);

  /// Facts that switch on one more axiom, which is not structural. Call it before any tableau is made.
  Facts factsFor(const Axiom& axiom);
  /// The axiom follows if each of these is unsatisfiable. One that cannot be asked is set aside, and has one empty
  /// case.
  std::vector<Facts> refutationsOf(const Axiom& axiom);
  /// For a class inclusion: that its left side has a member.
  Fact memberOfLeftSide(const Axiom& inclusion);

  /// An atom, unless the class stands for its definition.
  Id classConcept(Id name);
  Id individual(Id name);
  Id nominalOf(Id individual) const { return individuals_[individual].nominal; }
  /// Keys apply to those that have a name.
  bool isNamed(Id individual) const { return individuals_[individual].isNamed; }
  Id individualCount() const { return countOf(individuals_); }
  /// The individuals below this one, but for `anyone`, are those of the axioms.
  Id statedIndividuals() const { return statedIndividuals_; }
  Id tracedAxioms() const { return tracedAxioms_; }
  std::span<const Id> untracedAxioms() const { return untraced_; }
  bool usesUniversalRole() const { return usesUniversalRole_; }

  Schema schema;
  Facts facts;
  SetAside setAside;
  /// Axioms with a pattern or an unknown datatype. They are used in full unless a model has to compare such a value.
  SetAside withUnknownData;

 private:
  struct Individual {
    Id nominal;
    bool isNamed;
  };

  struct Definition {
    Term meaning;
    Id position;
  };

  // In knowledge_base.cpp: axioms.
  void addStructure(std::span<const Axiom> axioms);
  void addRoleAxiom(Term axiom, Id position);
  void includeRoles(std::span<const Term> path, Id super, Use use, Id position);
  void separateRoles(std::span<const Id> roles);
  void addKey(std::span<const Term> parts);
  void addAxiom(const Axiom& axiom, Reason reason);
  void separate(std::span<const Id> concepts, Id above, Reason reason);
  Facts translate(Term axiom);
  std::vector<Id> inclusionsOf(Term axiom);
  Id addIndividual(bool isNamed);
  void addPresenceOfNominals(Term axiom, Facts& ofAxiom) const;

  // In expressions.cpp: properties, classes and data ranges.
  Id role(Term property, Use use = Use::ObjectProperty);
  std::vector<Id> rolesOf(Term axiom);
  Id simpleRole(Id role);
  Id conceptOf(Term expression);
  std::vector<Id> conceptsOf(std::span<const Term> expressions);
  Id restriction(Term expression);
  Id counting(Kind kind, Id count, Id role, Id filler, Term expression);
  Id rangeOf(Term range);
  Id datatypeOf(Term datatype);
  Id valueOf(Term literal);
  Id restrictedRange(Term range);
  Id opaque(Term expression, Meaning meaning = Meaning::Class);

  // In definitions.cpp: classes that stand for their definitions.
  void findDefinitions(std::span<const Axiom> axioms);
  bool isGuarded(Id id);
  Id unfold(Id name);

  // In refutations.cpp: questions.
  std::optional<std::vector<Facts>> refutationsOfStructure(Term axiom);
  Facts pathOutside(std::span<const Id> path, Id super);
  Facts sharingNeighbour(Id first, Id second);
  Facts breakingKey(std::span<const Term> parts);
  Facts differing(Id first, Id second);

  void gap(std::string_view cause) { gap_ = gap_.empty() ? cause : gap_; }
  void noteGap(const Axiom& axiom);

  const Ontology& ontology_;
  std::vector<Id> classes_;
  HashMap<Id, Definition> classDefinitions_;  // those not met yet
  HashMap<Id, Id> depthsOfUnfolded_;
  HashMap<Id, bool> isGuarded_;
  Id unfolding_ = 0;
  Id deepestUnfolded_ = 0;
  std::vector<Id> untraced_;
  HashMap<std::uint64_t, Id> roles_;
  HashMap<Id, Id> individualsByName_;
  std::vector<Individual> individuals_;
  HashMap<Id, Term> definitions_;
  std::vector<Id> beingDefined_;
  HashMap<std::string, Id> opaque_;
  Id statedIndividuals_ = 0;
  Id tracedAxioms_ = 0;
  Id familyCount_ = 0;
  bool usesUniversalRole_ = false;
  std::string_view gap_;
  std::string_view unknownData_;
};

}  // namespace hyperduce::dl
