// Repair where the engines set aside an axiom that matters. It is abduction, with new inclusions as the abducibles.
#pragma once

#include "abduce/problem/abduction.hpp"
#include "engine/runtime.hpp"

namespace hyperduce {

/// `proposed` are the axioms of the engines' repairs. Throws `InconsistentOntology`.
Abduction repairByTableau(Ontology& ontology, const Axiom& observation, std::span<const Id> terms,
                          std::vector<Axiom> proposed, std::size_t max, const Runtime& runtime);

/// A1 ⊓ ... ⊓ An ⊑ B, of class names.
Axiom inclusionOf(Ontology& ontology, std::span<const Id> body, Id head);

}  // namespace hyperduce
