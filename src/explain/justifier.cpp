// Only the module of the asked axioms is compiled, and each is grounded with just the axioms that its derivations meet.

#include "explain/justifier.hpp"

#include "compile/synonyms.hpp"
#include "dl/knowledge_base.hpp"
#include "explain/proof.hpp"
#include "explain/roll_up.hpp"
#include "explain/tableau_justifier.hpp"
#include "owl/module.hpp"
#include "reason/consistency.hpp"
#include "reason/theory.hpp"
#include "search/labels/resolution.hpp"
#include "search/minimal_sets.hpp"
#include "search/question/question.hpp"

namespace hyperduce {
namespace {

std::vector<Axiom> moduleFor(const Ontology& ontology, std::span<const Axiom> asked) {
  std::vector<Axiom> module = ModuleExtractor(ontology, ontology.axioms).extract(asked);
  removeRepeats(ontology, module);
  return module;
}

/// The derivations of one asked axiom.
struct Derivations {
  Derivations(Entailments& entailments, std::size_t asked, bool ofInconsistency, const Deadline& deadline) {
    Entailments::View view(entailments, graph, deadline, true);
    std::vector<Id> goals{ofInconsistency ? goalOf(view, graph, asked) : view.entails(asked)};
    focus(graph, goals, deadline);
    goal = goals[0];
    metAxioms = view.metAxioms();
  }

  /// Turns the graph's assumptions into positions in the module.
  void renumber(std::vector<Id>& set) const {
    for (Id& member : set) member = metAxioms[member];
    std::ranges::sort(set);
  }

  DerivationGraph graph;
  Id goal = noId;
  std::vector<Id> metAxioms;
};

/// Its solutions number the module.
Answer justifyOne(Entailments& entailments, std::size_t asked, bool ofInconsistency, const SearchOptions& options,
                  const Runtime& runtime) {
  try {
    const Derivations derivations(entailments, asked, ofInconsistency, runtime.deadline);
    const MinimalSetBudgets budgets{tuning::justificationEntries,
                                    options.max == 0 ? tuning::resolventsForAll : tuning::resolventsForSome};
    Answer answer = findMinimalSets(derivations.graph, derivations.goal, options.solutionLimit() + 1, budgets, runtime);
    applyMax(answer, options);
    for (Solution& solution : answer.solutions) derivations.renumber(solution.assumed);
    return answer;
  } catch (const Stopped& stop) {
    return Answer::nothingFound(options, 1, stop.why);
  }
}

/// Adds what only the tableau can find. Under `auto` that is one reason for an inconsistency, within a budget.
Answer withTableau(Answer byEngines, const Ontology& ontology, std::span<const Axiom> module, const Axiom& asked,
                   const SearchOptions& options, const Runtime& runtime) {
  if (runtime.logic != Logic::Dl) {
    TableauJustifier justifier(ontology, module, asked, tuning::mostWorkForClash, runtime.deadline);
    if (auto clash = justifier.findOne()) byEngines.solutions.push_back(solutionOf(std::move(*clash)));
    if (runtime.deadline.passed()) byEngines.shortfalls.add(runtime.deadline.shortfall());
    return byEngines;
  }
  const std::vector<Axiom> own = ModuleExtractor(ontology, module).extract({&asked, 1});
  HashMap<Id, Id> positions;
  for (Id at = 0; at < module.size(); ++at) positions.emplace(module[at].term.index(), at);
  std::vector<Id> inModule;
  inModule.reserve(own.size());
  for (const Axiom& axiom : own) inModule.push_back(positions.at(axiom.term.index()));
  for (Solution& solution : byEngines.solutions) {
    std::erase_if(solution.assumed, [&](Id member) { return !std::ranges::binary_search(inModule, member); });
    for (Id& member : solution.assumed)
      member = static_cast<Id>(std::ranges::lower_bound(inModule, member) - inModule.begin());
  }
  Answer answer = TableauJustifier(ontology, own, asked, SIZE_MAX, runtime.deadline)
                      .findAll(byEngines.solutions, options.solutionLimit() + 1);
  applyMax(answer, options);
  for (Solution& solution : answer.solutions) {
    for (Id& member : solution.assumed) member = inModule[member];
  }
  dl::KnowledgeBase base(ontology, own);
  base.refutationsOf(asked);
  answer.shortfalls.add(reportSetAside(ontology, base.setAside, runtime));
  if (!base.setAside.isEmpty()) answer.shortfalls.add(byEngines.shortfalls);
  return answer;
}

}  // namespace

std::vector<Justified> justify(Ontology& ontology, std::span<const Axiom> asked, bool ofInconsistency, std::size_t max,
                               const Runtime& runtime) {
  const SearchOptions options{.order = Order::Subset, .requireAll = true, .max = max};
  const std::vector<std::optional<Axiom>> rolled = rollUp(ontology, asked);
  std::vector<Axiom> meant;
  for (std::size_t at = 0; at < asked.size(); ++at) meant.push_back(rolled[at].value_or(asked[at]));
  HashSet<Id> groups;
  if (std::ranges::any_of(meant, [&](const Axiom& axiom) { return !groups.insert(axiom.term.index()).second; }))
    runtime.monitor.warn(
        "assertions that share an anonymous individual are asked together, and each gets the answer of all");
  const std::vector<Axiom> module = moduleFor(ontology, meant);
  if (!ofInconsistency) requireConsistentForEngines(ontology, module, runtime);
  std::vector<Justified> results;
  std::optional<Entailments> entailments;
  try {
    entailments.emplace(ontology, std::span<const Axiom>(), withoutIdleSynonyms(ontology, module, meant), meant,
                        runtime);
  } catch (const Stopped& stop) {
    for (const Axiom& axiom : asked)
      results.push_back({axiom, {{axiom}, {}, Answer::nothingFound(options, 1, stop.why)}});
    return results;
  }
  const SetAside& byEngines = entailments->theory().setAside();
  if (!ofInconsistency) requireConsistentForTableau(ontology, byEngines, runtime);
  const bool isShiq = runtime.logic == Logic::Dl && !byEngines.isEmpty();
  const Shortfalls shared = isShiq ? Shortfalls() : reportSetAside(ontology, byEngines, runtime);

  const Monitor::Phase phase(runtime.monitor, "justifying");
  for (std::size_t at = 0; at < asked.size(); ++at) {
    const auto start = Deadline::Clock::now();
    const Runtime own = runtime.until(asked.size() > 1 ? runtime.deadline.restarted() : runtime.deadline);
    Answer answer = own.deadline.interrupted() ? Answer::nothingFound(options, 1, own.deadline.shortfall())
                                               : justifyOne(*entailments, at, ofInconsistency, options, own);
    const bool mayHideClash =
        ofInconsistency && runtime.logic == Logic::Auto && answer.solutions.empty() && !byEngines.isEmpty();
    if (isShiq || mayHideClash) answer = withTableau(std::move(answer), ontology, module, meant[at], options, own);
    if (!isShiq)
      answer.shortfalls.add(entailments->sharesSetAside() ? shared
                                                          : shortfallsOf(ontology, entailments->setAsideFor(at)));
    if (!rolled[at]) {
      answer.shortfalls.add(
          {Cause::AxiomSetAside,
           "the anonymous individuals of the question do not form a tree of assertions, so they were taken as names"});
    }
    Abduction abduction{{meant[at]}, {}, std::move(answer)};
    abduction.isByTableau = isShiq || mayHideClash;
    abduction.keepUsed([&](Id position) { return module[position]; });
    results.push_back(
        {asked[at], std::move(abduction), std::chrono::duration<double>(Deadline::Clock::now() - start).count()});
    runtime.monitor.progress("justifying", at + 1, "axioms");
  }
  return results;
}

std::vector<Axiom> findClash(Ontology& ontology, const Runtime& runtime) {
  const std::vector asked{Prover::inconsistency(ontology)};
  const std::vector<Axiom> module = moduleFor(ontology, asked);
  const std::vector<Axiom> compiled = withoutIdleSynonyms(ontology, module, asked);
  std::vector<Id> clash;
  Runtime thrifty = runtime;
  thrifty.spareItems = tuning::spareItemsBesideTableau;
  try {
    for (const bool refines : {false, true}) {  // most clashes need no refinement, which can be exponential
      thrifty.refines = refines;
      Entailments entailments(ontology, {}, compiled, asked, thrifty);
      const Derivations derivations(entailments, 0, true, runtime.deadline);
      clash = findAnyMinimalSet(derivations.graph, derivations.goal, runtime).value_or(clash);
      derivations.renumber(clash);
      if (!clash.empty()) break;
    }
  } catch (const Stopped&) {
    return {};
  }
  if (clash.empty())
    clash = TableauJustifier(ontology, module, asked[0], tuning::mostWorkForClash, runtime.deadline)
                .findOne()
                .value_or(clash);
  std::vector<Axiom> axioms;
  axioms.reserve(clash.size());
  for (const Id position : clash) axioms.push_back(module[position]);
  return axioms;
}

}  // namespace hyperduce
