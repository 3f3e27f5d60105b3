// Many questions about one knowledge base. A model of it is built once, and a question first tries to extend that, so
// that it pays for no individual which it does not touch. Only where the model's choices are in the way is another
// built.
#pragma once

#include "dl/tableau.hpp"

namespace hyperduce::dl {

/// Any call that takes an allowance may throw `Stopped`.
class Reasoner {
 public:
  explicit Reasoner(KnowledgeBase& base) : base_(base), extending_(base, experience_), afresh_(base, experience_) {}

  bool isConsistent(Allowance& allowance);
  bool isSatisfiable(Premises premises, Allowance& allowance);
  /// Each fact is a premise of its own.
  bool areSatisfiable(std::span<const Fact> facts, Allowance& allowance);

  /// True only if the fact has no model. It costs nothing for the individuals that are far from it.
  bool isRefutedNearby(Fact fact, Allowance& allowance);

  /// The tableau of the latest check, with its model or its core.
  const Tableau& latest() const { return *latest_; }
  Tableau& latest() { return *latest_; }
  std::size_t checks() const { return checks_; }
  /// The axioms that the checks so far could not use in full.
  SetAside setAside() const;
  /// Later checks find what they would have found had there been no others.
  void forget();

 private:
  KnowledgeBase& base_;
  Experience experience_;
  Tableau extending_;
  Tableau afresh_;
  Tableau* latest_ = &extending_;
  std::optional<bool> isConsistent_;
  std::size_t checks_ = 0;
};

/// What the knowledge base set aside, and if the tableau had to guess about data, the axioms that made it.
SetAside setAsideBy(const KnowledgeBase& base, bool guessedAboutData);

}  // namespace hyperduce::dl
