// The two tableaux share the knowledge base and their experience, and nothing else.
#include "dl/reasoner.hpp"

namespace hyperduce::dl {

using Outcome = Tableau::Outcome;

bool Reasoner::isConsistent(Allowance& allowance) {
  if (isConsistent_) return *isConsistent_;
  isConsistent_ = extending_.check({}, allowance) == Outcome::Satisfiable;
  if (*isConsistent_) extending_.keepModel();
  return *isConsistent_;
}

bool Reasoner::isSatisfiable(Premises premises, Allowance& allowance) {
  ++checks_;
  latest_ = &extending_;
  if (!isConsistent(allowance)) return false;
  const Outcome outcome = extending_.check(premises, allowance);
  if (outcome != Outcome::Undecided) return outcome == Outcome::Satisfiable;
  latest_ = &afresh_;
  return afresh_.check(premises, allowance) == Outcome::Satisfiable;
}

bool Reasoner::areSatisfiable(std::span<const Fact> facts, Allowance& allowance) {
  std::vector<std::span<const Fact>> premises;
  premises.reserve(facts.size());
  for (const Fact& fact : facts) premises.emplace_back(&fact, 1);
  return isSatisfiable(premises, allowance);
}

bool Reasoner::isRefutedNearby(Fact fact, Allowance& allowance) {
  ++checks_;
  const std::span<const Fact> premise(&fact, 1);
  return afresh_.check({&premise, 1}, allowance, Tableau::Reach::Nearby) == Outcome::Unsatisfiable;
}

void Reasoner::forget() {
  experience_ = {};
  extending_.forgetGuesses();
  afresh_.forgetGuesses();
}

SetAside Reasoner::setAside() const {
  return setAsideBy(base_, extending_.guessedAboutData() || afresh_.guessedAboutData());
}

SetAside setAsideBy(const KnowledgeBase& base, bool guessedAboutData) {
  SetAside setAside = base.setAside;
  if (guessedAboutData) setAside.merge(base.withUnknownData);
  return setAside;
}

}  // namespace hyperduce::dl
