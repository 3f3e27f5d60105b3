#pragma once

#include "compile/set_aside.hpp"
#include "dl/schema.hpp"

namespace hyperduce::dl {

/// Something to make true in a model.
struct Fact {
  enum class Sort : std::uint8_t { Member, Edge, Same, Everywhere };

  Sort sort;
  Id what;  ///< a concept, or the role of an edge
  Id subject = 0;
  Id object = 0;
};

/// OWL axioms as SHIQ. Whatever is outside is weakened soundly, and `setAside` says so. As in Du et al., a nominal
/// becomes a class that has its individual as a member, which is exact on left sides.
class KnowledgeBase {
 public:
  /// The individual about which nothing is known.
  static constexpr Id anyone = 0;

  KnowledgeBase(const Ontology& ontology, std::span<const Axiom> axioms);

  /// Facts that switch on one more axiom.
  std::vector<Fact> factsFor(const Axiom& axiom);

  /// The axiom follows if each of these is unsatisfiable. One that cannot be asked is set aside, and has one empty
  /// case.
  std::vector<std::vector<Fact>> refutationsOf(const Axiom& axiom);

  /// For a class inclusion: that its left side has a member.
  Fact memberOfLeftSide(const Axiom& inclusion);

  Id classAtom(Id name);
  Id individual(Id name);
  Id individualCount() const { return countOf(nominals_); }

  Schema schema;
  std::vector<Fact> facts;
  SetAside setAside;

 private:
  bool addRoleAxiom(Term axiom);
  std::vector<Fact> translate(Term axiom, bool positive);
  std::vector<Id> inclusionsOf(Term axiom, bool positive);
  std::optional<std::vector<std::vector<Fact>>> refutationsOfRoleAxiom(Term axiom);
  std::vector<Fact> pathOutside(std::span<const Id> path, Id super);
  Id inclusion(Term sub, Term super, bool positive);
  Id conceptOf(Term expression, bool positive);
  Id restriction(Term expression, bool positive);
  Id nominal(Term name, bool positive);
  Id opaque(Term expression, std::string_view cause);
  Id role(Term property);
  Id hasData(Term property);
  void gap(std::string_view cause) { gap_ = gap_.empty() ? cause : gap_; }
  void noteGap(const Axiom& axiom);

  const Ontology& ontology_;
  HashMap<Id, Id> classes_;
  HashMap<Id, Id> roles_;
  HashMap<Id, Id> individuals_;
  HashMap<Id, Id> dataProperties_;
  HashMap<std::string, Id> opaque_;
  std::vector<Id> nominals_{noId};
  HashSet<Id> claimedNominals_;
  std::string_view gap_;
};

/// About how many facts and inclusions the axioms become, but for data assertions, which cost nothing.
std::size_t sizeOf(const Ontology& ontology, std::span<const Axiom> axioms);

}  // namespace hyperduce::dl
