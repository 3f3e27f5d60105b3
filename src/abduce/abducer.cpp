// The engines answer unless they set aside an axiom that matters and that the tableau can use. An axiom matters if it
// is in the module of the observations and abducibles.

#include "abduce/abducer.hpp"

#include "abduce/contexts/context_procedure.hpp"
#include "abduce/problem/renumbering.hpp"
#include "abduce/tableau/tableau_procedure.hpp"
#include "owl/terms.hpp"
#include "reason/consistency.hpp"
#include "reason/theory.hpp"

namespace hyperduce {
namespace {

HashSet<Id> termsOf(std::span<const Axiom> axioms) {
  HashSet<Id> terms;
  for (const Axiom& axiom : axioms) terms.insert(axiom.term.index());
  return terms;
}

/// Whether the tableau can use something that the Horn procedures set aside.
bool usesMore(const SetAside& tableau, const SetAside& horn) {
  const HashSet<Id> lost = termsOf(tableau.axioms());
  return tableau.isEmpty() ||
         std::ranges::any_of(horn.axioms(), [&](const Axiom& axiom) { return !lost.contains(axiom.term.index()); });
}

bool isSmallEnoughForTableau(const Ontology& ontology, std::span<const Axiom> module, const Abducibles& abducibles) {
  return dl::sizeOf(ontology, module) <= tuning::mostTableauAxioms &&
         abducibles.countWithDefaults() <= tuning::mostTableauAbducibles;
}

}  // namespace

Abducer::Abducer(Ontology& ontology, Abducibles abducibles, bool restricted, bool manyProblems)
    : ontology_(ontology),
      abducibles_(std::move(abducibles)),
      restricted_(restricted),
      manyProblems_(manyProblems),
      weights_(ontology) {}

Abduction Abducer::abduce(std::span<const Axiom> observations, const Selection& selection, const Runtime& runtime) {
  includeIndividuals(observations);
  module_.reset();
  const SearchOptions options = SearchOptions::from(selection);
  Problem problem{ontology_, abducibles_, observations, weights_, options, selection.relevance, runtime};
  if (selection.strength != Strength::Any) problem.search.max = 0;  // each is compared with all its rivals
  try {
    const std::unique_ptr<Procedure> procedure = choose(problem);
    runtime.monitor.note("procedure", procedure->name());
    const SetAside lost = whatMatters(procedure->setAside(), problem);
    if (!lost.isEmpty() && !triedTableauOnOntology_) {
      requireConsistentForTableau(ontology_, lost, runtime);
      triedTableauOnOntology_ = !runtime.deadline.passed();
    }
    const Shortfalls setAside = reportSetAside(ontology_, lost, runtime);
    Abduction abduction = procedure->solve();
    abduction.answer.shortfalls.add(setAside);
    if (selection.strength == Strength::Any) return abduction;
    keepByStrength(
        abduction.answer, selection, [&] { return entailmentAmong(abduction, problem); }, runtime.deadline,
        [&] { return otherNumberings(ontology_, abduction, abducibles_.fresh, runtime.deadline.withGrace()); });
    const std::vector<Axiom> assumptions = abduction.assumptions;
    abduction.keepUsed([&](Id number) { return assumptions[number]; });
    return abduction;
  } catch (const Stopped& stop) {
    // Conflicts may be missing until the graph is whole, so nothing that is assumed could be trusted.
    return {
        {observations.begin(), observations.end()}, {}, Answer::nothingFound(options, observations.size(), stop.why)};
  }
}

/// Asking whether an assumption follows can take a richer logic than assuming it: "at least 3" is Horn, its opposite is
/// not. Where neither reasoner is exact, what either finds counts, and the answer says so.
Entailed Abducer::entailmentAmong(Abduction& abduction, const Problem& problem) {
  const Runtime& runtime = problem.runtime;
  const auto compare = [&](bool byTableau) {
    Runtime thrifty = runtime;
    if (abduction.isByTableau) thrifty.spareItems = tuning::spareItemsBesideTableau;
    Comparison comparison =
        byTableau ? compareByTableau(ontology_, moduleFor(problem), abduction.assumptions, runtime.deadline)
                  : compareByEngines(ontology_, abduction.assumptions, thrifty);
    comparison.setAside = whatMatters(std::move(comparison.setAside), problem);
    return comparison;
  };
  Comparison first = compare(abduction.isByTableau);
  if (first.setAside.isEmpty()) return first.entailed;
  if (abduction.isByTableau ||
      (runtime.logic == Logic::Auto && isSmallEnoughForTableau(ontology_, moduleFor(problem), abducibles_))) {
    const Comparison second = compare(!abduction.isByTableau);
    if (second.setAside.isEmpty()) return second.entailed;
    first.entailed = [one = first.entailed, other = second.entailed](auto assumed, auto candidates) {
      std::vector<Id> entailed = one(assumed, candidates);
      append(entailed, other(assumed, candidates));
      return entailed;
    };
  }
  abduction.answer.shortfalls.add(reportSetAside(ontology_, first.setAside, runtime));
  return first.entailed;
}

std::unique_ptr<Procedure> Abducer::choose(const Problem& problem) {
  if (problem.runtime.logic == Logic::Dl) return std::make_unique<TableauProcedure>(problem, moduleFor(problem));

  // Compiling alone mostly shows that the tableau is needed, which spares a saturation with every abducible.
  if (isSmallEnoughForTableau(ontology_, ontology_.axioms, abducibles_)) {
    if (auto tableau = tableauIfBetter(problem, setAsideByCompiling(problem.runtime))) return tableau;
  }
  std::unique_ptr<Procedure> horn;
  if (manyProblems_ || abducibles_.individuals.size() > 1)
    horn = AssertionProcedure::ifItFits(problem, assertionBases_);
  if (!horn) horn = std::make_unique<ContextProcedure>(problem);
  auto tableau = tableauIfBetter(problem, horn->setAside());
  return tableau ? std::move(tableau) : std::move(horn);
}

std::unique_ptr<Procedure> Abducer::tableauIfBetter(const Problem& problem, const SetAside& byHornRules) {
  if (problem.runtime.logic != Logic::Auto) return nullptr;
  const SetAside lost = whatMatters(byHornRules, problem);
  if (lost.isEmpty() || !isSmallEnoughForTableau(ontology_, moduleFor(problem), abducibles_)) return nullptr;
  auto tableau = std::make_unique<TableauProcedure>(problem, moduleFor(problem));
  return usesMore(tableau->setAside(), lost) ? std::move(tableau) : nullptr;
}

const SetAside& Abducer::setAsideByCompiling(const Runtime& runtime) {
  if (!compiledAside_) compiledAside_ = compileTheory(ontology_, ontology_.axioms, {}, runtime)->setAside();
  return *compiledAside_;
}

std::span<const Axiom> Abducer::moduleFor(const Problem& problem) {
  if (module_) return *module_;
  if (!modules_) modules_.emplace(ontology_, ontology_.axioms);
  std::vector<Axiom> seeds = abducibles_.axioms;
  append(seeds, problem.observations);
  std::vector<Id> names;
  for (const AbducibleTerm& term : abducibles_.terms) names.push_back(term.name);
  return module_.emplace(modules_->extract(seeds, std::move(names)));
}

SetAside Abducer::whatMatters(SetAside setAside, const Problem& problem) {
  if (setAside.axioms().empty()) return setAside;
  const HashSet<Id> inModule = termsOf(moduleFor(problem));
  const HashSet<Id> inOntology = termsOf(ontology_.axioms);
  setAside.keepIf([&](const Axiom& axiom) {
    return inModule.contains(axiom.term.index()) || !inOntology.contains(axiom.term.index());
  });
  return setAside;
}

void Abducer::includeIndividuals(std::span<const Axiom> observations) {
  if (restricted_) return;
  std::vector<Id>& individuals = abducibles_.individuals;
  for (const Id name : std::exchange(onlyObserved_, {})) individuals.erase(std::ranges::lower_bound(individuals, name));
  for (const Id name : individualsIn(ontology_, observations)) {
    const auto at = std::ranges::lower_bound(individuals, name);
    if (at == individuals.end() || *at != name) individuals.insert(at, onlyObserved_.emplace_back(name));
  }
}

}  // namespace hyperduce
