// A record's graph depends on nothing but the record, so its answer is the same whatever came before it.

#include "diagnose/plant_model.hpp"

#include "abduce/abducer.hpp"
#include "abduce/assertions/assertion_checker.hpp"
#include "abduce/assertions/clash_grounder.hpp"
#include "abduce/problem/relevance.hpp"
#include "diagnose/record_problem.hpp"
#include "reason/consistency.hpp"
#include "reason/entailments.hpp"
#include "reason/theory.hpp"
#include "search/twins.hpp"
#include "support/parallel.hpp"

namespace hyperduce {
namespace {

/// How many hyperedges lie between each assumption and the nearest goal. Of two faults that explain the same, the
/// farther one predicts more that was not seen, so this serves as its breadth.
std::vector<Weight> distancesTo(std::span<const Id> goals, const DerivationGraph& graph) {
  std::vector<Id> distances(graph.vertexCount, noId);
  std::vector<Id> queue;
  const auto reach = [&](Id vertex, Id distance) {
    if (vertex != noId && distances[vertex] == noId) distances[queue.emplace_back(vertex)] = distance;
  };
  for (const Id goal : goals) reach(goal, 0);
  for (std::size_t at = 0; at < queue.size(); ++at) {  // NOLINT(modernize-loop-convert): it grows
    for (const DerivationGraph::Edge& edge : graph.byHead[queue[at]]) {
      reach(edge.first, distances[edge.head] + 1);
      reach(edge.second, distances[edge.head] + 1);
    }
  }
  std::vector<Weight> breadths;
  for (const Id vertex : graph.assumptions) breadths.push_back(vertex == noId ? 0 : distances[vertex]);
  return breadths;
}

/// By one more saturation, with only the solution's own assumptions. Empty if time runs out.
std::vector<std::vector<Word>> symptomsIn(RecordProblem& problem, const Abduction& abduction, const Solution& solution,
                                          const Runtime& runtime) {
  std::vector<Axiom> assumed = abduction.axiomsOf(solution.assumed);
  append(assumed, abduction.axiomsOf(solution.defaults));
  try {
    Entailments entailments(problem.ontology, problem.ontology.axioms, assumed, problem.observations, runtime);
    DerivationGraph graph;
    Entailments::View view(entailments, graph, runtime.deadline);
    std::vector<Id> goals(problem.observations.size());
    for (std::size_t at = 0; at < goals.size(); ++at) goals[at] = view.entails(at);
    graph.indexUses();
    const std::span<const Id> vertices = graph.assumptions;
    return symptomsOf(solution, graph, vertices.first(solution.assumed.size()),
                      vertices.subspan(solution.assumed.size()), goals);
  } catch (const Stopped&) {
    return {};
  }
}

}  // namespace

PlantModel::PlantModel(const Ontology& ontology, const NameResolver& resolver, const Abducibles& abducibles,
                       const Selection& selection, const Runtime& runtime)
    : ontology_(ontology),
      resolver_(resolver),
      abducibles_(abducibles),
      selection_(selection),
      options_(SearchOptions::from(selection)),
      runtime_(runtime),
      weights_(ontology) {
  if (selection.strength != Strength::Any) options_.max = 0;  // each is compared with all its rivals
  const Runtime loading = runtime.until(runtime.deadline.limitedTo(0));
  try {
    base_ = std::make_unique<AssertionBase>(ontology, ontology.axioms, abducibles.terms, std::span<const Claim>(),
                                            thrifty(loading));
  } catch (const Stopped&) {
    throw Error("interrupted before the first record");
  }
  if (!base_->isUsable() || runtime.logic == Logic::Dl) base_.reset();
  SetAside lost;  // to some record
  if (base_ && !base_->setAside().isEmpty()) {
    std::vector<Id> classes;
    for (const AbducibleTerm& term : abducibles.terms) classes.push_back(term.name);
    lost_.emplace(ontology, classes, selection.strength, base_->setAside());
    lost = lost_->of({{}, {builtin::thing}, {}}, base_->setAside());
  }
  if (!base_ || asksTableau(runtime, lost)) {
    requireConsistent(ontology, runtime.deadline.seconds() > 0 ? runtime : loading);
  } else {
    reportSetAside(ontology, lost, runtime);
  }
}

std::vector<std::uint64_t> PlantModel::factsOf(std::span<const Membership> memberships) const {
  std::vector<std::uint64_t> facts;
  facts.reserve(memberships.size());
  for (const auto [individual, type] : memberships) facts.push_back(pairKey(individual, base_->itemOf(type)));
  return facts;
}

Question PlantModel::questionOver(std::span<const Assertion> assertions, std::span<const Membership> observed) const {
  std::vector<double> costs;
  costs.reserve(assertions.size());
  for (const Assertion& assertion : assertions) costs.push_back(weights_.ofAssuming(abducibles_.terms[assertion.term]));
  Question question{.traits = AssumptionTraits::from(costs, options_)};
  question.traits.total = abducibles_.count();
  for (const Membership membership : observed) question.weights.push_back(weights_.ofName(membership.type));
  return question;
}

void PlantModel::keepByStrength(Answer& answer, const Situation& situation, std::span<const Assertion> assertions,
                                const Deadline& deadline) const {
  const auto makeEntailed = [&] {
    const std::vector<Id> used = assumedByAny(answer);
    DerivationGraph graph;
    AssertionPool pool(graph);
    AssertionGrounder grounder(situation, abducibles_, pool, graph, true, deadline.withGrace());
    std::vector<Id> goals;
    for (const Id at : used)
      goals.push_back(grounder.vertexOf(assertions[at].subject, base_->termIds[assertions[at].term]));
    grounder.expandPending();
    for (const Assertion& assertion : assertions) graph.assumptions.push_back(pool.vertexOf(assertion));
    return entailmentIn(std::move(graph), used, goals);
  };
  hyperduce::keepByStrength(answer, selection_, makeEntailed, deadline);
}

/// Throws `Stopped`.
Diagnosis PlantModel::search(const Situation& situation, std::span<const Membership> observed,
                             const Runtime& runtime) const {
  DerivationGraph graph;
  AssertionPool pool(graph);
  AssertionGrounder grounder(situation, abducibles_, pool, graph, true, runtime.deadline);
  std::vector<Id> goals;
  std::vector<Id> restatements;
  for (const auto [individual, type] : observed) {
    const Id item = base_->itemOf(type);
    if (goals.emplace_back(grounder.vertexOf(individual, item)) != DerivationGraph::truth)
      restatements.push_back(grounder.assumptionOf(individual, item));
  }
  grounder.expandPending();
  forbidIrrelevant(graph, restatements, selection_.relevance);
  const bool hasAllClashes = groundClashes(situation, abducibles_, pool, grounder, graph, runtime.deadline);
  const std::vector<Assertion> assertions = pool.finish();
  AssertionChecker checker(situation, abducibles_, assertions);

  Question question = questionOver(assertions, observed);
  question.goals = std::move(goals);
  question.constraint = hasAllClashes ? nullptr : &checker;
  focus(graph, question.goals, runtime.deadline);
  question.traits.breadths = distancesTo(question.goals, graph);
  Diagnosis diagnosis{solveByTwins(question, graph, options_, runtime)};
  if (selection_.strength != Strength::Any) keepByStrength(diagnosis.answer, situation, assertions, runtime.deadline);

  if (const Solution* leading = leadingIn(diagnosis.answer, options_);
      leading != nullptr && leading->assumed.size() > 1) {
    const auto verticesOf = [&](std::vector<Id> set) {
      for (Id& member : set) member = graph.assumptions[member];
      return set;
    };
    diagnosis.symptoms =
        symptomsOf(*leading, graph, verticesOf(leading->assumed), verticesOf(leading->defaults), question.goals);
  }
  diagnosis.keepUsed([&](Id at) {
    return Membership{assertions[at].subject, abducibles_.terms[assertions[at].term].name};
  });
  return diagnosis;
}

std::optional<Diagnosis> PlantModel::searchShared(const Evidence& evidence, const Runtime& runtime) const {
  const Situation situation(*base_, factsOf(evidence.memberships[Evidence::Given]),
                            factsOf(evidence.memberships[Evidence::Absent]));
  if (!situation.isConsistent()) return std::nullopt;
  try {
    return search(situation, evidence.memberships[Evidence::Observed], runtime);
  } catch (const Stopped& stop) {
    return Diagnosis{Answer::nothingFound(options_, evidence.observationCount(), stop.why)};
  }
}

std::optional<Diagnosis> PlantModel::searchAlone(const Evidence& evidence, const Runtime& runtime) const {
  runtime.monitor.count("records solved alone", 1);
  RecordProblem problem(ontology_, resolver_, abducibles_, false, evidence);
  try {
    Abduction abduction =
        Abducer(problem.ontology, abducibles_, true, true).abduce(problem.observations, selection_, runtime);
    Diagnosis diagnosis{abduction.answer};
    if (const Solution* leading = leadingIn(diagnosis.answer, options_);
        leading != nullptr && leading->assumed.size() > 1)
      diagnosis.symptoms =
          symptomsIn(problem, abduction, *leading, thrifty(runtime).until(runtime.deadline.withGrace()));
    for (const Axiom& axiom : abduction.assumptions) {
      const auto arguments = problem.ontology.argumentsOf(axiom.term);
      diagnosis.assumptions.push_back({arguments[1].index(), arguments[0].index()});
    }
    return diagnosis;
  } catch (const InconsistentOntology&) {
    return std::nullopt;
  }
}

std::optional<Diagnosis> PlantModel::diagnose(const Evidence& evidence, const Runtime& runtime) const {
  if (!base_ || !evidence.hasOnlyMemberships()) return searchAlone(evidence, runtime);
  const SetAside lost = lost_ ? lost_->of(ClassEvidence::of(evidence), base_->setAside()) : SetAside();
  if (asksTableau(runtime, lost)) return searchAlone(evidence, runtime);
  std::optional<Diagnosis> diagnosis = searchShared(evidence, runtime);
  if (diagnosis) diagnosis->answer.shortfalls.add(shortfallsOf(ontology_, lost));
  return diagnosis;
}

std::optional<Membership> PlantModel::findClash(const Evidence& evidence) const {
  if (!base_) return std::nullopt;
  const Situation situation(*base_, factsOf(evidence.memberships[Evidence::Given]), {});
  if (!situation.isConsistent()) return Membership{situation.impossible(), builtin::nothing};
  for (const Membership absent : evidence.memberships[Evidence::Absent]) {
    if (situation.knows(absent.individual, base_->itemOf(absent.type))) return absent;
  }
  return std::nullopt;
}

void PlantModel::diagnose(std::span<const Evidence> records, const Receiver& receive) const {
  parallelFor(records.size(), 1, [&](std::size_t at, std::size_t) {
    const Runtime runtime = runtime_.until(runtime_.deadline.restarted());
    receive(at, diagnose(records[at], runtime), runtime.deadline);
  });
}

}  // namespace hyperduce
