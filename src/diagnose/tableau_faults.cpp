// A record is an abduction problem about one new individual, of which its given classes hold and its absent ones do
// not.
#include "diagnose/tableau_faults.hpp"

#include <numeric>

#include "abduce/problem/strength.hpp"
#include "owl/module.hpp"
#include "reason/open_questions.hpp"

namespace hyperduce {

TableauFaults::TableauFaults(const Ontology& ontology, std::span<const Id> classes, const Selection& selection,
                             const SetAside& byEngines)
    : ontology_(ontology),
      classes_(classes),
      selection_(selection),
      members_(ontology.nameCount()),
      nonMembers_(members_) {
  const Term subject = ontology_.name("urn:hyperduce:this");
  std::vector<Id> names = ontology.namesUsedAs(Use::Class);
  append(names, std::array{builtin::thing, builtin::nothing});
  for (const Id name : names) {
    members_[name] = {ontology_.make(Kind::ClassAssertion, {Term::name(name), subject})};
    nonMembers_[name] = {
        ontology_.make(Kind::ClassAssertion, {ontology_.make(Kind::ObjectComplementOf, {Term::name(name)}), subject})};
  }
  for (const Id name : classes) faults_.push_back(members_[name]);
  withoutGiven_ = scopeOf({classes.begin(), classes.end()}, byEngines);
  withGiven_ = scopeOf(names, byEngines);
  influence_.emplace(ontology_, withGiven_.module, std::span<const Axiom>(), std::span<const Axiom>(), names);
}

TableauFaults::Scope TableauFaults::scopeOf(std::vector<Id> names, const SetAside& byEngines) const {
  Scope scope{ModuleExtractor(ontology_, ontology_.axioms).extract({}, std::move(names))};
  Influence influence(ontology_, scope.module, {}, {}, ontology_.namesUsedAs(Use::Class));
  SetAside lost = byEngines;
  keepWhatMatters(lost, SetAsideBy::Engines, ontology_, scope.module, influence);
  scope.mended =
      influence.dropFreeUnions(selection_.strength == Strength::Any ? std::span<const Id>() : classes_, classes_);
  for (const Axiom& axiom : lost.axioms())
    (influence.mattersBeyondEl(axiom) ? scope.mattering : scope.free).insert(axiom.term.index());
  return scope;
}

SetAside TableauFaults::lostFor(const Evidence& evidence, const SetAside& byEngines) const {
  const Scope& scope = evidence.given.empty() ? withoutGiven_ : withGiven_;
  const auto namesAny = [](std::span<const Id> names, std::span<const Id> among) {
    return std::ranges::any_of(names, [&](Id name) { return std::ranges::binary_search(among, name); });
  };
  const bool namesMended = namesAny(evidence.observed, scope.mended.enlarged) ||
                           namesAny(evidence.absent, scope.mended.enlarged) ||
                           namesAny(evidence.given, scope.mended.shrunk);
  if (scope.mattering.empty() && !namesMended && !byEngines.hasGaps()) return {};
  SetAside lost = byEngines;
  lost.keepIf([&](const Axiom& axiom) {
    return scope.mattering.contains(axiom.term.index()) || (namesMended && scope.free.contains(axiom.term.index()));
  });
  return lost;
}

SetAside TableauFaults::lostByTableau(std::span<const Axiom> doubted) const {
  HashSet<Id> isDoubted;
  for (const Axiom& axiom : doubted) isDoubted.insert(axiom.term.index());
  dl::KnowledgeBase base(ontology_, withGiven_.module);
  base.withUnknownData.keepIf([&](const Axiom& axiom) { return isDoubted.contains(axiom.term.index()); });
  SetAside lost = dl::setAsideBy(base, true);
  lost.keepIf([&](const Axiom& axiom) { return influence_->matters(axiom); });
  return lost;
}

std::unique_ptr<TableauFaults::Worker> TableauFaults::takeWorker() const {
  const std::lock_guard lock(mutex_);
  if (idle_.empty()) return std::make_unique<Worker>(ontology_, withGiven_.module, faults_);
  std::unique_ptr<Worker> worker = std::move(idle_.back());
  idle_.pop_back();
  return worker;
}

/// A model of each fault alone. If a record's time runs out, the next one goes on.
void TableauFaults::prepare(Worker& worker, const Runtime& runtime) const {
  if (worker.gaveUp) throw Stopped{dl::Allowance::shortfall()};
  if (worker.isPrepared) return;
  dl::Allowance allowance = allowanceFor(runtime, tuning::workForTask);
  TableauReasoner& reasoner = worker.search.reasoner();
  try {
    reasoner.pose(faults_, {}, allowance);
    reasoner.isConsistent({});
    allowance.limitTo(tuning::mostWorkForFault * (faults_.size() + 1));
    dl::Pace pace(allowance, faults_.size());
    for (Id fault = 0; fault < faults_.size(); ++fault) {
      pace.check(faults_.size() - fault);
      reasoner.mayEntailAlone(fault, fault);
    }
  } catch (const Stopped& stop) {
    worker.gaveUp = !stop.why.isStop();
    if (worker.gaveUp) throw Stopped{dl::Allowance::shortfall()};
    throw;
  }
  worker.lostInPreparation = reasoner.setAside();
  worker.isPrepared = true;
}

std::optional<Answer> TableauFaults::search(Worker& worker, const Evidence& evidence, TableauSearch::Task task,
                                            const Runtime& runtime) const {
  std::vector<Axiom> observations;
  std::vector<Axiom> context;
  for (const Id name : evidence.observed) observations.push_back(members_[name]);
  for (const Id name : evidence.given) context.push_back(members_[name]);
  for (const Id name : evidence.absent) context.push_back(nonMembers_[name]);
  task.observations = observations;
  task.context = context;
  task.candidates.resize(faults_.size());
  std::iota(task.candidates.begin(), task.candidates.end(), 0);
  task.nearby = task.candidates;

  prepare(worker, runtime);
  worker.search.forget();
  dl::Allowance allowance = allowanceFor(runtime, tuning::workForRecord);
  std::optional<Answer> answer = worker.search.solve(std::move(task), runtime, allowance);
  if (!answer || selection_.strength == Strength::Any) return answer;
  TableauReasoner& reasoner = worker.search.reasoner();
  const auto makeEntailed = [&]() -> Entailed {
    reasoner.pose(faults_, context, allowance);
    return [&](std::span<const Id> assumed, std::span<const Id> candidates) {
      return reasoner.entailedAmong(assumed, candidates);
    };
  };
  keepByStrength(*answer, selection_, makeEntailed, runtime.deadline);
  return answer;
}

TableauFaults::Result TableauFaults::diagnose(const Evidence& evidence, TableauSearch::Task task,
                                              const Runtime& runtime) const {
  std::unique_ptr<Worker> worker = takeWorker();
  const SearchOptions options = task.options;
  Result result;
  try {
    result.answer = search(*worker, evidence, std::move(task), runtime);
  } catch (const Stopped& stop) {
    result.answer = Answer::nothingFound(options, evidence.observed.size(), stop.why);
  }
  result.lost = worker->lostInPreparation;
  result.lost.merge(worker->search.reasoner().setAside());
  result.lost.keepIf([&](const Axiom& axiom) { return influence_->matters(axiom); });
  const std::lock_guard lock(mutex_);
  idle_.push_back(std::move(worker));
  return result;
}

}  // namespace hyperduce
