#include "reason/consistency.hpp"

#include "dl/tableau.hpp"
#include "owl/module.hpp"
#include "reason/closure.hpp"
#include "reason/theory.hpp"

namespace hyperduce {

void requireConsistentForEngines(const Ontology& ontology, std::span<const Axiom> axioms, const Runtime& runtime) {
  try {
    const std::vector<Axiom> module = ModuleExtractor(ontology, axioms).extract({});
    if (module.empty()) return;
    const auto theory = compileTheory(ontology, module, {}, runtime);
    requireConsistent(theory->rules(), ClosureBuilder(*theory, runtime).close({}, Purpose::Facts).all);
  } catch (const Stopped&) {  // the caller's own work will be stopped too, and says so
  }
}

void requireConsistentForTableau(const Ontology& ontology, const SetAside& byEngines, const Runtime& runtime) {
  if (byEngines.isEmpty() || (runtime.logic != Logic::Auto && runtime.logic != Logic::Dl)) return;
  const Monitor::Phase phase(runtime.monitor, "checking consistency");
  const std::vector<Axiom> module = ModuleExtractor(ontology, ontology.axioms).extract({});
  if (runtime.logic == Logic::Auto && dl::sizeOf(ontology, module) > tuning::mostTableauAxioms) return;
  dl::KnowledgeBase base(ontology, module);
  dl::Tableau tableau(base);
  if (runtime.logic == Logic::Auto) tableau.limitWork(tuning::mostWorkForConsistency);
  if (tableau.check({}, runtime.deadline) == dl::Tableau::Outcome::Unsatisfiable)
    throw InconsistentOntology("the ontology is inconsistent");
}

}  // namespace hyperduce
