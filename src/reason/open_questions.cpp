// An axiom that is not the ontology's is part of the question, and so always matters.
#include "reason/open_questions.hpp"

namespace hyperduce {

bool enginesMayKnowMore(const Ontology& ontology, const SetAside& byTableau) {
  return std::ranges::any_of(byTableau.axioms(), [&](const Axiom& axiom) {
    const Kind kind = ontology.kindOf(axiom.term);
    return kind != Kind::DLSafeRule && kind != Kind::UnrecognisedTriple;
  });
}

void keepWhatMatters(SetAside& setAside, SetAsideBy by, const Ontology& ontology, std::span<const Axiom> module,
                     const Influence& influence) {
  HashSet<Id> outside;
  for (const Axiom& axiom : ontology.axioms) outside.insert(axiom.term.index());
  for (const Axiom& axiom : module) outside.erase(axiom.term.index());
  setAside.keepIf([&](const Axiom& axiom) {
    if (outside.contains(axiom.term.index())) return false;
    return by == SetAsideBy::Engines ? influence.mattersBeyondEl(axiom) : influence.matters(axiom);
  });
}

}  // namespace hyperduce
