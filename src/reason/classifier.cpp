// The engines go first. What they set aside leaves open just the classes whose modules hold it, and those go to the
// tableau.
#include "reason/classifier.hpp"

#include "owl/module.hpp"
#include "reason/open_questions.hpp"
#include "reason/saturated_subsumers.hpp"
#include "reason/tableau_subsumers.hpp"
#include "reason/theory.hpp"

namespace hyperduce {
namespace {

class Classifier {
 public:
  Classifier(const Ontology& ontology, bool withIndividuals, const Runtime& runtime)
      : ontology_(ontology),
        withIndividuals_(withIndividuals),
        runtime_(runtime),
        forEngines_(runtime),
        saturated_(ontology, forEngines_) {}

  Taxonomy run() {
    // Where the tableau has to see the classes anyway, it finds the Horn consequences sooner than the refiner would.
    const bool expectsTableau = runtime_.logic == Logic::Dl || asksTableau(runtime_, lostByEngines());
    if (!expectsTableau && !saturated_.needsRefinement()) {
      Taxonomy taxonomy = saturated_.classify(withIndividuals_);
      stops_ = taxonomy.shortfalls;
      return finish(std::move(taxonomy), lostByEngines());
    }
    forEngines_.refines =
        !expectsTableau || !saturated_.needsRefinement() || ontology_.axioms.size() > tuning::manyAxioms;
    subsumers_ = saturate();
    SetAside lost = lostByEngines();
    if (runtime_.logic == Logic::Dl || asksTableau(runtime_, lost)) lost = completeByTableau(lost);

    const Monitor::Phase phase(runtime_.monitor, "reducing");
    return finish(reduce(std::move(subsumers_)), lost);
  }

 private:
  Taxonomy finish(Taxonomy taxonomy, const SetAside& lost) {
    saturated_.addSynonyms(taxonomy);
    reportIdleRules(lost);
    taxonomy.shortfalls = stops_;
    taxonomy.shortfalls.add(reportSetAside(ontology_, lost, runtime_, stops_));
    return taxonomy;
  }

  Subsumers saturate() {
    SaturatedSubsumers::Result found = saturated_.find(withIndividuals_);
    if (!found.complete) stops_.add(runtime_.deadline.shortfall());
    return std::move(found.subsumers);
  }

  SetAside whatMatters(SetAside setAside, SetAsideBy by) {
    if (setAside.axioms().empty()) return setAside;
    if (!influence_) {
      const std::vector<Id> classes = ontology_.namesUsedAs(Use::Class);
      module_ = ModuleExtractor(ontology_, ontology_.axioms).extract({}, classes);
      if (ontology_.namesUsedAs(Use::Individual).empty())  // rules speak of named individuals alone
        std::erase_if(module_, [&](const Axiom& axiom) { return ontology_.kindOf(axiom.term) == Kind::DLSafeRule; });
      influence_.emplace(ontology_, module_, std::span<const Axiom>(), std::span<const Axiom>(), classes);
    }
    keepWhatMatters(setAside, by, ontology_, module_, *influence_);
    return setAside;
  }

  /// A rule that cannot change the taxonomy leaves it complete, but its author should still hear that none is run.
  void reportIdleRules(const SetAside& lost) {
    const auto isRule = [&](const Axiom& axiom) { return ontology_.kindOf(axiom.term) == Kind::DLSafeRule; };
    SetAside rules;
    rules.merge(saturated_.theory().setAside());
    rules.keepIf(isRule);
    if (std::ranges::none_of(lost.axioms(), isRule)) reportSetAside(ontology_, rules, runtime_);
  }

  SetAside lostByEngines() { return whatMatters(saturated_.theory().setAside(), SetAsideBy::Engines); }

  /// Returns what is still set aside.
  SetAside completeByTableau(const SetAside& lost) {
    if (runtime_.deadline.passed()) {
      stops_.add(runtime_.deadline.shortfall());
      return lost;
    }
    const bool isAllOpen = runtime_.logic == Logic::Dl || !forEngines_.refines || lost.hasGaps();
    TableauSubsumers tableau(
        ontology_, subsumers_,
        isAllOpen ? std::vector<bool>(ontology_.nameCount(), true) : namesThatMayNeed(ontology_, lost.axioms()));
    runtime_.monitor.note("procedure", "saturation, then the tableau");

    // The refiner makes up for a tableau that does not finish, so it is left half of the time.
    const Deadline& deadline = runtime_.deadline;
    const Runtime first =
        runtime_.until(forEngines_.refines ? deadline : deadline.movedBy(-deadline.secondsLeft() / 2));
    std::optional<Shortfall> stop = attempt(tableau, first);
    SetAside left = whatMatters(tableau.setAside(), SetAsideBy::Tableau);
    if (!forEngines_.refines && (stop || enginesMayKnowMore(ontology_, left)) && !deadline.interrupted()) {
      forEngines_.refines = true;
      tableau.merge(saturate());
      if (stop && stop->cause == Cause::TimeLimit) stop = attempt(tableau, runtime_);
      left = whatMatters(tableau.setAside(), SetAsideBy::Tableau);
    }
    tableau.finish();

    if (!stop && left.isEmpty()) stops_ = {};
    if (forEngines_.refines && stops_.empty() && lostByEngines().isEmpty()) return {};
    if (!stop) return left;
    stops_.add(*stop);
    return stop->isStop() ? left : lostByEngines();
  }

  std::optional<Shortfall> attempt(TableauSubsumers& tableau, const Runtime& runtime) const {
    const std::size_t subjects =
        ontology_.namesUsedAs(Use::Class).size() + ontology_.namesUsedAs(Use::Individual).size();
    dl::Allowance allowance = allowanceFor(runtime, tuning::workForTask + tuning::workForName * subjects);
    try {
      tableau.complete(allowance, runtime.monitor);
      return std::nullopt;
    } catch (const Stopped& stop) {
      return stop.why;
    }
  }

  const Ontology& ontology_;
  bool withIndividuals_;
  const Runtime& runtime_;
  Runtime forEngines_;
  SaturatedSubsumers saturated_;
  Subsumers subsumers_;
  Shortfalls stops_;
  std::vector<Axiom> module_;
  std::optional<Influence> influence_;
};

/// All that is known without any axiom.
Taxonomy flatTaxonomy(const Ontology& ontology, bool withIndividuals) {
  Subsumers subsumers;
  subsumers.ofClass.resize(ontology.nameCount());
  subsumers.ofClass[builtin::thing] = {builtin::thing};
  for (const Id name : ontology.namesUsedAs(Use::Class)) subsumers.soleParents.emplace_back(name, builtin::thing);
  if (!withIndividuals) return reduce(std::move(subsumers));
  subsumers.ofIndividual.resize(ontology.nameCount());
  for (const Id name : ontology.namesUsedAs(Use::Individual)) subsumers.ofIndividual[name] = {builtin::thing};
  return reduce(std::move(subsumers));
}

}  // namespace

Taxonomy classify(const Ontology& ontology, bool withIndividuals, const Runtime& runtime) {
  runtime.monitor.note("procedure", "saturation");
  try {
    return Classifier(ontology, withIndividuals, runtime).run();
  } catch (const Stopped& stop) {  // while compiling
    Taxonomy taxonomy = flatTaxonomy(ontology, withIndividuals);
    taxonomy.shortfalls.add(stop.why);
    return taxonomy;
  }
}

}  // namespace hyperduce
