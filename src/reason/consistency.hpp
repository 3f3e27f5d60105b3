// Whether the ontology has a model, for commands whose own work need not show it.
#pragma once

#include "compile/set_aside.hpp"
#include "engine/runtime.hpp"

namespace hyperduce {

/// By the engines, and by the tableau if they leave it open. Throws `InconsistentOntology`. Returns why there may be no
/// model after all, without a warning.
Shortfalls requireConsistent(const Ontology& ontology, const Runtime& runtime);

}  // namespace hyperduce
