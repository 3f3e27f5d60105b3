// Each fold's axioms join the ontology, and its held-out rows are weighed by the code that `diagnose` runs. So whatever
// the ontology makes of those axioms is in the figures. A learnt axiom only adds what the ontology does not yet give.

#include "learn/symptom_learner.hpp"

#include <fmt/core.h>

#include "diagnose/case_refiner.hpp"
#include "learn/estimate.hpp"
#include "learn/recipe.hpp"
#include "support/parallel.hpp"

namespace hyperduce {
namespace {

/// An ontology with some learnt symptoms, ready to weigh records.
struct Compiled {
  Compiled(Ontology original, ChanceTable chances, const History& history, std::span<const LearntSymptom> symptoms,
           bool withNearMisses, const Runtime& runtime)
      : ontology(std::move(original)), table(std::move(chances)), resolver(ontology, runtime.monitor) {
    for (const Id fault : history.faults) abducibles.terms.push_back({AbducibleTerm::Sort::Class, fault});
    for (const LearntSymptom& symptom : symptoms) {
      if (symptom.leak) table.setLeak(symptom.name, *symptom.leak);
      for (const auto& [fault, chance] : symptom.causes) {
        ontology.axioms.push_back({ontology.make(Kind::SubClassOf, {Term::name(fault), Term::name(symptom.name)}), 0, 0,
                                   ontology.literal(fmt::format("{}", chance))});
      }
    }
    table.refinements.nearMiss = withNearMisses ? 1 : 0;
    causes.emplace(ontology, resolver, table, abducibles, false, SearchOptions{.order = Order::Probability}, runtime);
  }

  Ontology ontology;
  ChanceTable table;
  NameResolver resolver;
  Abducibles abducibles;
  std::optional<CauseModel> causes;
};

class SymptomLearner {
 public:
  SymptomLearner(const History& history, const Folds& folds, const Ontology& ontology, const ChanceTable& table,
                 const Runtime& runtime)
      : history_(history),
        folds_(folds),
        runtime_(runtime),
        hasNearMisses_(!history.isOfReadings && !ontology.axioms.empty()),
        known_(ontology, table, history, {}, false, runtime) {
    for (Id row = 0; row < history.evidence.size(); ++row) noteMentions(row);
    listVariants();
  }

  LearntModel run() {
    for (Id fold = 0; fold < folds_.trainings.size(); ++fold) {
      runtime_.monitor.progress("cross-validating", fold, "folds");
      weighFold(fold);
    }
    const Monitor::Phase phase(runtime_.monitor, "fitting");
    const Fitter fitter(history_, folds_, runtime_.deadline);
    Fit best;
    std::size_t column = 0;
    std::size_t cost = 0;
    const auto consider = [&](std::size_t triedColumn, std::size_t triedCost) {
      Fit tried = best;
      tried.refinements.nearMiss = columns_[triedColumn].refinements.nearMiss;
      tried.refinements.detection = columns_[triedColumn].refinements.detection;
      tried.refinements.unmentioned = costs_[triedCost].refinements.unmentioned;
      tried = fitter.withBestSharpness(columns_[triedColumn].scores.plus(costs_[triedCost].scores), tried);
      if (tried.loss < best.loss) std::tie(best, column, cost) = std::tuple(tried, triedColumn, triedCost);
    };
    for (std::size_t at = 0; at < costs_.size(); ++at) consider(0, at);
    best = fitter.withBestShape(columns_[0].scores.plus(costs_[cost].scores), best);
    for (std::size_t at = 1; at < columns_.size(); ++at) consider(at, cost);
    for (std::size_t at = 0; at < costs_.size(); ++at) consider(column, at);
    const Scores likelihoods = columns_[column].scores.plus(costs_[cost].scores);
    return {estimate(Training(history_.rows.size(), 1)),
            fitter.finish(likelihoods, fitter.withBestShape(likelihoods, best))};
  }

 private:
  struct Variant {
    Refinements refinements;
    Scores scores;
  };

  CauseModel::Prepared prepare(const CauseModel& causes, Id row) const {
    std::optional<CauseModel::Prepared> prepared = causes.prepare(history_.evidence[row], runtime_);
    if (!prepared)
      throw Error(placeOf(history_.name, history_.rows[row].line) +
                  ": what is given is inconsistent with the ontology");
    return std::move(*prepared);
  }

  /// An observation that what is given may explain counts as given, since it says nothing of a fault or a leak.
  void noteMentions(Id row) {
    const Evidence& evidence = history_.evidence[row];
    std::vector<Word> explained;
    if (!evidence.memberships[Evidence::Given].empty())
      explained = Predictor(prepare(known_.causes.value(), row).record, 1, runtime_.deadline).explainedBy({});
    for (const Evidence::List list : Evidence::lists) {
      for (Id at = 0; at < evidence.memberships[list].size(); ++at) {
        const bool isExplained = list == Evidence::Observed && !explained.empty() && hasBit(explained, at);
        mentions_[evidence.memberships[list][at].type].emplace_back(row, isExplained ? Evidence::Given : list);
      }
    }
  }

  /// What is unmentioned only adds a term, so its variants need no weighing with each of the others.
  void listVariants() {
    const auto add = [&](std::vector<Variant>& variants, const Refinements& refinements) {
      variants.push_back({refinements, Scores(folds_.trials.size(), history_.labelCount())});
    };
    const bool hasAbsences = std::ranges::any_of(
        history_.evidence, [](const Evidence& evidence) { return !evidence.memberships[Evidence::Absent].empty(); });
    const bool mayContradict = hasAbsences && !known_.ontology.axioms.empty();
    for (const double nearMiss : std::span(recipe::nearMisses).first(hasNearMisses_ ? recipe::nearMisses.size() : 1)) {
      for (const double detection : std::span(recipe::detections).first(mayContradict ? recipe::detections.size() : 1))
        add(columns_, {.detection = detection, .nearMiss = nearMiss});
    }
    for (const double share : recipe::unmentionedShares) {
      if (share == 0 || !history_.isOfReadings) add(costs_, {.unmentioned = share});
    }
  }

  /// A list of classes that does not mention one is taken to lack it.
  std::vector<LearntSymptom> estimate(const Training& training) const {
    const CauseModel& known = known_.causes.value();
    std::vector<LearntSymptom> symptoms;
    std::vector<Seen> seen;
    for (const auto& [name, mentions] : mentions_) {
      runtime_.deadline.check();
      const auto isSign = [&](const auto& mention) {
        return mention.second != Evidence::Given && training[mention.first] != 0;
      };
      if (name < builtin::count || std::ranges::none_of(mentions, isSign)) continue;
      seen.assign(history_.rows.size(), history_.isOfReadings ? Seen::Unread : Seen::Absent);
      for (const auto& [row, list] : mentions)
        seen[row] = list == Evidence::Observed ? Seen::Observed
                    : list == Evidence::Absent ? Seen::Absent
                                               : Seen::Unread;
      const bool hasLeak = history_.isOpen || known_.table.hasLeak(name);
      const Estimate estimate(history_, training, seen,
                              hasLeak ? std::optional(known.leakOf({noId, name})) : std::nullopt);
      LearntSymptom symptom{name, estimate.isLeakLearnt ? std::optional(estimate.leak) : std::nullopt};
      std::vector<double> given(history_.faults.size());
      if (const Id goal = known.graph().goalOf({noId, name}); goal != noId) {
        for (const Effect& entry : known.effects().column(goal)) given[entry.fault] = entry.yes;
      }
      for (Id fault = 0; fault < given.size(); ++fault) {
        const double lacking = estimate.chances[fault + 1] - given[fault];
        if (lacking >= recipe::weakestForMention)
          symptom.causes.emplace_back(history_.faults[fault], rounded(lacking / (1 - given[fault])));
      }
      if (symptom.leak || !symptom.causes.empty()) symptoms.push_back(std::move(symptom));
    }
    return symptoms;
  }

  void weighFold(Id fold) {
    const std::vector<Id> trials = folds_.trialsOf(fold);
    if (trials.empty()) return;
    const Compiled compiled(known_.ontology, known_.table, history_, estimate(folds_.trainings[fold]), hasNearMisses_,
                            runtime_);
    const CauseModel& causes = compiled.causes.value();
    const Monitor::Phase phase(runtime_.monitor, "weighing", Monitor::Quiet);
    std::vector<CaseRefiner> refiners;
    for (const auto* variants : {&columns_, &costs_}) {
      for (const Variant& variant : *variants) refiners.emplace_back(causes, variant.refinements);
    }
    std::vector<Id> faults(history_.faults.size());
    std::iota(faults.begin(), faults.end(), 0);
    parallelFor(trials.size(), 4, [&](std::size_t at, std::size_t) {
      runtime_.deadline.check();
      const Evidence& evidence = history_.evidence[folds_.trials[trials[at]].row];
      const CauseModel::Prepared prepared = prepare(causes, folds_.trials[trials[at]].row);
      std::vector<double> likelihoods;
      for (std::size_t variant = 0; variant < refiners.size(); ++variant) {
        const bool isCost = variant >= columns_.size();
        Case record = prepared.record;
        refiners[variant].refine(evidence, record);
        if (isCost) {
          likelihoods = record.unmentioned.ofEach(countOf(faults));
          likelihoods.insert(likelihoods.begin(), 0);
        } else {
          Predictor predictor(record, 1, runtime_.deadline);
          Weigher weigher(predictor, false);
          weigher.weighExtensions({}, faults, likelihoods);
          likelihoods.insert(likelihoods.begin(), weigher.weigh({}));
        }
        (isCost ? costs_[variant - columns_.size()] : columns_[variant]).scores.set(trials[at], likelihoods);
      }
    });
  }

  const History& history_;
  const Folds& folds_;
  const Runtime& runtime_;
  bool hasNearMisses_;
  Compiled known_;
  std::map<Id, std::vector<std::pair<Id, Evidence::List>>> mentions_;  // by class: the rows that have it
  std::vector<Variant> columns_;
  std::vector<Variant> costs_;
};

}  // namespace

LearntModel learnSymptoms(const History& history, const Folds& folds, const Ontology& ontology,
                          const ChanceTable& table, const Runtime& runtime) {
  return SymptomLearner(history, folds, ontology, table, runtime).run();
}

}  // namespace hyperduce
