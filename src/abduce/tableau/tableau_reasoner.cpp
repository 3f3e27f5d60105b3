// An axiom is entailed if each way of denying it has no model.

#include "abduce/tableau/tableau_reasoner.hpp"

namespace hyperduce {

TableauReasoner::TableauReasoner(const Ontology& ontology, std::span<const Axiom> axioms,
                                 std::span<const Axiom> abducibles, std::span<const Axiom> asked,
                                 const Deadline& deadline)
    : deadline_(deadline), base_(ontology, axioms) {
  for (const Axiom& axiom : abducibles) abducibles_.push_back(base_.factsFor(axiom));
  for (const Axiom& axiom : asked) {
    refutations_.push_back(base_.refutationsOf(axiom));
    leftSides_.push_back(ontology.kindOf(axiom.term) == Kind::SubClassOf ? Facts{base_.memberOfLeftSide(axiom)}
                                                                         : Facts());
  }
  tableau_ = std::make_unique<dl::Tableau>(base_);
}

bool TableauReasoner::isSatisfiable(std::span<const Id> assumed, std::span<const dl::Fact> more) {
  std::vector<std::span<const dl::Fact>> premises;
  for (const Id assumption : assumed) premises.emplace_back(abducibles_[assumption]);
  premises.push_back(more);
  const auto outcome = tableau_->check(premises, deadline_);
  if (outcome == dl::Tableau::Outcome::GaveUp) throw Stopped{dl::Tableau::whyGaveUp(deadline_)};
  if (outcome == dl::Tableau::Outcome::Satisfiable) return true;
  core_.clear();
  for (const Id position : tableau_->core()) {
    if (position < assumed.size()) core_.push_back(assumed[position]);
  }
  return false;
}

bool TableauReasoner::entails(std::span<const Id> assumed, std::size_t asked) {
  return std::ranges::none_of(refutations_[asked],
                              [&](const Facts& opposite) { return isSatisfiable(assumed, opposite); });
}

std::optional<bool> TableauReasoner::entailsWithin(std::span<const Id> assumed, std::size_t asked, std::size_t steps) {
  std::optional<bool> isEntailed;
  tableau_->limitSteps(tableau_->steps() + steps);
  try {
    isEntailed = entails(assumed, asked);
  } catch (const Stopped& stop) {
    if (stop.why.isStop()) throw;
  }
  tableau_->limitSteps(SIZE_MAX);
  return isEntailed;
}

bool TableauReasoner::hasLeftSide(std::span<const Id> assumed, std::size_t asked) {
  return leftSides_[asked].empty() || isSatisfiable(assumed, leftSides_[asked]);
}

std::vector<Word> TableauReasoner::model() const {
  std::vector<Word> bits(wordsFor(abducibles_.size()));
  for (std::size_t at = 0; at < abducibles_.size(); ++at) {
    if (std::ranges::all_of(abducibles_[at], [&](dl::Fact fact) { return tableau_->holds(fact); })) setBit(bits, at);
  }
  return bits;
}

}  // namespace hyperduce
