// A Horn ontology as Datalog over its individuals, with all that is known of them. What anonymous successors give is
// folded into the rules, so that a question touches only the individuals that it can reach. Individuals go by name.
#pragma once

#include <memory>

#include "abduce/problem/abducibles.hpp"
#include "reason/claim.hpp"
#include "reason/closure.hpp"

namespace hyperduce {

class AssertionBase {
 public:
  struct Pair {
    Id first;
    Id second;

    auto operator<=>(const Pair&) const = default;
  };

  /// Claims about named classes can be asked at any time; others only if they are among `claims`.
  /// Throws `InconsistentOntology` and `Stopped`.
  AssertionBase(const Ontology& ontology, std::span<const Axiom> axioms, std::span<const AbducibleTerm> terms,
                std::span<const Claim> claims, const Runtime& runtime);

  /// False where the ontology needs equality or nominals, which this form cannot express. Nothing else is set then.
  bool isUsable() const { return usable_; }
  const SetAside& setAside() const { return theory_->setAside(); }

  /// The individual that a claim is about, and the items that it asks for or, by refutation, supposes.
  struct Target {
    Id individual;
    std::vector<Id> items;
  };
  std::optional<Target> targetOf(const Ontology& ontology, const Claim& claim) const;

  Id itemCount() const { return premisesOf.size(); }

  /// For any of the ontology's classes.
  Id itemOf(Id name) const { return theory_->expressions().findClassItem(name); }

  bool knows(Id individual, Id item) const { return std::ranges::binary_search(factsOf(individual), item); }
  std::span<const Id> factsOf(Id individual) const;

  /// Role and neighbour, in both directions.
  std::span<const Pair> edgesOf(Id individual) const {
    return individual < edges_.size() ? edges_[individual] : std::span<const Pair>();
  }

  bool isBelow(Id sub, Id super) const { return theory_->roles().certain().isBelow(sub, super); }

  /// Calls `visit(neighbour, head)` for all that the neighbours of an individual learn from its having the item.
  template <class Visit>
  void forEachExport(Id individual, Id item, Visit visit) const {
    for (const auto [asked, head] : exportsWith[item]) {
      for (const auto [role, neighbour] : edgesOf(individual)) {
        if (isBelow(inverseOf(role), asked)) visit(neighbour, head);
      }
    }
  }

  Csr<Pair> premisesOf;       ///< by head: both premises
  Csr<Pair> rulesWith;        ///< by either premise: the other one and the head
  Csr<Pair> reachesOf;        ///< by head: role and filler
  Csr<Pair> exportsWith;      ///< by filler: role and head
  std::vector<Id> termIds;    ///< the item or role of each abducible term
  HashMap<Id, Id> asserting;  ///< the term that asserts an item
  HashMap<Id, Id> negating;   ///< the term that negates an item
  std::vector<Id> propertyTerms;

  std::vector<bool> dependsOnTerms;  ///< items that an assumption can bring about
  std::vector<bool> leadsToClash;    ///< items that can bring about ⊥ or a negated term

 private:
  bool isExpressible() const;
  void dropIdleLimits();
  void addQueries(Normalizer& theory, std::span<const AbducibleTerm> terms, std::span<const Claim> claims);
  Closure closeSchema(ClosureBuilder& closures);
  void indexRules(const Closure& schema, const Deadline& deadline);
  void indexIndividuals(Saturation saturation);
  void indexTerms(std::span<const AbducibleTerm> terms);

  HashMap<std::string, Target> complexTargets_;
  std::unique_ptr<Normalizer> theory_;
  bool usable_ = false;
  std::vector<std::vector<Id>> facts_;
  std::vector<Id> factsOfAnyone_;
  Csr<Pair> edges_;
};

}  // namespace hyperduce
