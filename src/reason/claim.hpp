#pragma once

#include <vector>

#include "owl/ontology.hpp"

namespace hyperduce {

/// One part of what it takes to entail an axiom.
struct Claim {
  Axiom axiom;

  /// If set, `axiom` is the part's opposite, and must make the ontology inconsistent.
  bool byRefutation = false;
};

/// Splits an axiom at its conjunctions, and turns round what cannot stand on a left side.
std::vector<Claim> claimsOf(Ontology& ontology, const Axiom& axiom);

}  // namespace hyperduce
