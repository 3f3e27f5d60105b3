// Only the module of no names at all can be inconsistent, and for most ontologies without individuals it is empty.
#include "reason/consistency.hpp"

#include "dl/reasoner.hpp"
#include "owl/module.hpp"
#include "reason/closure.hpp"
#include "reason/open_questions.hpp"
#include "reason/theory.hpp"

namespace hyperduce {

Shortfalls requireConsistent(const Ontology& ontology, const Runtime& runtime) {
  const std::vector<Axiom> module = ModuleExtractor(ontology, ontology.axioms).extract({});
  if (module.empty()) return {};
  const Monitor::Phase phase(runtime.monitor, "checking consistency");
  Shortfalls shortfalls;
  try {
    const auto theory = compileTheory(ontology, module, {}, runtime);
    const auto saturate = [&] {
      requireConsistent(theory->rules(), ClosureBuilder(*theory, runtime).close({}, Purpose::Facts).all);
    };
    if (theory->setAside().isEmpty()) saturate();
    if (theory->setAside().isEmpty()) return {};

    const Influence influence(ontology, module, {}, {}, {});
    SetAside lost = theory->setAside();
    keepWhatMatters(lost, SetAsideBy::Engines, ontology, module, influence);
    if (asksTableau(runtime, lost)) {
      dl::KnowledgeBase base(ontology, influence.activeAxioms());
      dl::Reasoner reasoner(base);
      dl::Allowance allowance = allowanceFor(runtime, tuning::workForTask);
      try {
        if (!reasoner.isConsistent(allowance)) throw InconsistentOntology("the ontology is inconsistent");
        lost = reasoner.setAside();
        if (!enginesMayKnowMore(ontology, lost)) return shortfallsOf(ontology, lost);
      } catch (const Stopped& stop) {
        shortfalls.add(stop.why);
      }
    }
    saturate();
    shortfalls.add(shortfallsOf(ontology, lost));
  } catch (const Stopped& stop) {
    shortfalls.add(stop.why);
  }
  return shortfalls;
}

}  // namespace hyperduce
