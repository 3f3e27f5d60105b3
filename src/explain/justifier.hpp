#pragma once

#include "reason/entailments.hpp"

namespace hyperduce {

struct Justified {
  Axiom axiom;
  std::vector<std::vector<Axiom>> justifications;  ///< smallest first
  std::vector<std::string> incompleteBecause;
  double seconds = 0;
};

/// Justification is abduction with the ontology's own axioms as abducibles. All axioms share one saturation;
/// the time limit applies to each. Throws `InconsistentOntology` unless `ofInconsistency`.
std::vector<Justified> justify(Ontology& ontology, std::span<const Axiom> asked, bool ofInconsistency, std::size_t max,
                               const Runtime& runtime);

/// One minimal set of axioms that has no model, found quickly; empty if none is found.
std::vector<Axiom> findClash(Ontology& ontology, const Runtime& runtime);

}  // namespace hyperduce
