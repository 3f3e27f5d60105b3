// Asks the tableau about sets of abducibles. Each is turned into facts once, and a question only names their numbers.
// Where the tableau gives up, a call throws `Stopped`, so that no guess is ever taken for an answer.
#pragma once

#include <memory>

#include "dl/tableau.hpp"
#include "support/bits.hpp"

namespace hyperduce {

class TableauReasoner {
 public:
  TableauReasoner(const Ontology& ontology, std::span<const Axiom> axioms, std::span<const Axiom> abducibles,
                  std::span<const Axiom> asked, const Deadline& deadline);

  const SetAside& setAside() const { return base_.setAside; }
  std::size_t steps() const { return tableau_->steps(); }
  std::size_t checks() const { return tableau_->checks(); }

  bool isConsistent(std::span<const Id> assumed) { return isSatisfiable(assumed, {}); }

  /// If not, the tableau holds a model in which the asked axiom fails.
  bool entails(std::span<const Id> assumed, std::size_t asked);

  /// The same, or nothing if that takes more steps.
  std::optional<bool> entailsWithin(std::span<const Id> assumed, std::size_t asked, std::size_t steps);

  /// True unless the asked axiom is a class inclusion whose left side must be empty.
  bool hasLeftSide(std::span<const Id> assumed, std::size_t asked);

  /// A bit for each abducible that is known to hold in the model just found.
  std::vector<Word> model() const;

  /// After an entailment or an inconsistency: the assumptions that the last refutation used, in their order.
  const std::vector<Id>& core() const { return core_; }

 private:
  using Facts = std::vector<dl::Fact>;

  bool isSatisfiable(std::span<const Id> assumed, std::span<const dl::Fact> more);

  Deadline deadline_;
  dl::KnowledgeBase base_;
  std::vector<Facts> abducibles_;
  std::vector<std::vector<Facts>> refutations_;
  std::vector<Facts> leftSides_;
  std::unique_ptr<dl::Tableau> tableau_;
  std::vector<Id> core_;
};

}  // namespace hyperduce
