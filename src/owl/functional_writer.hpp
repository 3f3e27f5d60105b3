#pragma once

#include <string>

#include "owl/ontology.hpp"

namespace hyperduce {

/// Functional Syntax with full IRIs, as the user wrote it.
std::string toFunctional(const Ontology& ontology, Term term);

/// The same with unordered arguments sorted, so that structurally equal terms give equal strings.
std::string toCanonical(const Ontology& ontology, Term term);

}  // namespace hyperduce
