// Asks the tableau about sets of abducibles. Each is turned into facts once, and a question only names their numbers.
// Where the tableau gives up, a call throws `Stopped`, so that no guess is ever taken for an answer.
#pragma once

#include <map>
#include <memory>

#include "dl/reasoner.hpp"
#include "support/bits.hpp"

namespace hyperduce {

class TableauReasoner {
 public:
  /// The abducibles must outlive it.
  TableauReasoner(const Ontology& ontology, std::vector<Axiom> axioms, std::span<const Axiom> abducibles);

  /// Starts a problem: the axioms that can be asked, by position, and class assertions that hold throughout.
  void pose(std::span<const Axiom> asked, std::span<const Axiom> context, dl::Allowance& allowance);
  /// Later problems get the answers that they would have got without the earlier ones.
  void forget();

  SetAside setAside() const;
  /// The same, and all that checks to come might add.
  SetAside setAsideAtMost() const;
  std::size_t checks() const { return checks_; }
  dl::Allowance& allowance() const { return *allowance_; }

  bool isConsistent(std::span<const Id> assumed) { return isSatisfiable(variantFor(assumed), assumed, {}); }
  /// If not, the tableau holds a model in which the asked axiom fails.
  bool entails(std::span<const Id> assumed, std::size_t asked);
  /// Those of the asked axioms that follow.
  std::vector<Id> entailedAmong(std::span<const Id> assumed, std::span<const Id> asked);
  /// Whether the assumptions cannot hold together with those of the asked axioms that are class assertions.
  bool clashes(std::span<const Id> assumed, std::span<const Id> asked);
  /// True unless the asked axiom is a class inclusion whose left side must be empty.
  bool hasLeftSide(std::span<const Id> assumed, std::size_t asked);
  /// False only if the abducible alone is inconsistent, or does not entail the asked axiom. One model of it answers
  /// for all the classes of an individual, in this problem and in later ones.
  bool mayEntailAlone(Id abducible, std::size_t asked);

  /// Adds to the model just found as many of the abducibles as fit it, the first first, within about this much work.
  void extendModel(std::span<const Id> wanted, std::size_t work);
  /// A bit for each abducible that is known to hold in the model just found.
  std::vector<Word> model() const;

 private:
  /// The knowledge base with some of the structural abducibles, which cannot be switched on in a model.
  struct Variant {
    Variant(const Ontology& ontology, std::span<const Axiom> axioms) : base(ontology, axioms), reasoner(base) {}

    dl::KnowledgeBase base;
    dl::Reasoner reasoner;
    std::vector<Id> structural;
    std::vector<dl::Facts> abducibles;
    bool isPosed = false;
    dl::Facts context;
    std::vector<std::vector<dl::Facts>> refutations;
    std::vector<dl::Facts> leftSides;
  };

  /// By individual and abducible: the sorted atoms of one model, which are none if there is no model.
  using Profiles = HashMap<std::uint64_t, std::vector<Id>>;

  Variant& variantFor(std::span<const Id> assumed);
  void poseIn(Variant& variant) const;
  bool isSatisfiable(Variant& variant, std::span<const Id> assumed, std::span<const dl::Fact> more);

  const Ontology& ontology_;
  std::vector<Axiom> axioms_;
  std::span<const Axiom> abducibles_;
  std::vector<bool> isStructural_;
  std::vector<Axiom> asked_;
  std::vector<Axiom> context_;
  dl::Allowance* allowance_ = nullptr;
  std::map<std::vector<Id>, std::unique_ptr<Variant>> variants_;
  Variant* latest_ = nullptr;
  SetAside ofDroppedVariants_;
  Profiles profiles_;
  Profiles profilesInContext_;
  std::size_t checks_ = 0;
};

}  // namespace hyperduce
