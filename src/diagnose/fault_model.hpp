// An ontology and its faults, compiled once, so that a record pays only for its own search. Most records are answered
// from shared labels. One with `given` classes, or for which those do not do, is a question about its own slice of the
// graph. One that the engines leave open goes to the tableau.
#pragma once

#include <functional>
#include <mutex>

#include "abduce/problem/abducibles.hpp"
#include "abduce/problem/strength.hpp"
#include "diagnose/shared_labels.hpp"
#include "diagnose/tableau_faults.hpp"

namespace hyperduce {

class FaultModel {
 public:
  /// Gets a record's position, its answer unless its given and absent classes are inconsistent, and its own deadline.
  /// Assumptions are positions among `classes()`, and `explained` is over the evidence's `observed`.
  using Receiver = std::function<void(std::size_t, std::optional<Answer>, const Deadline&)>;

  /// Both lists are sorted, and share no name. The runtime's time limit applies to each record.
  /// Throws `InconsistentOntology`.
  FaultModel(const Ontology& ontology, std::span<const Id> faults, std::span<const Id> defaults,
             const Selection& selection, const Runtime& runtime);

  /// The faults and the defaults, sorted.
  std::span<const Id> classes() const { return classes_; }
  bool isDefault(Id assumption) const { return traits_.isDefault(assumption); }

  /// Safe to call from several threads. The receiver is called from several, too.
  void diagnose(std::span<const Evidence> records, const Receiver& receive) const;

 private:
  using EngineSearch = std::function<std::optional<Answer>(const Runtime&)>;

  std::unique_ptr<IndividualGraph> makeGraph(std::span<const Id> classes) const;
  Deadline deadlineForPreparation(double loadingSeconds) const;
  void label();
  void lookBeyondEngines();
  const TableauFaults& tableau() const;
  std::optional<Answer> searchBeyond(const Evidence& evidence, const EngineSearch& byEngines,
                                     const Runtime& runtime) const;
  const IndividualGraph& graphFor(const Evidence& evidence) const;
  std::vector<double> weightsOf(std::span<const Id> names) const;
  std::optional<Answer> searchShared(const Evidence& evidence, const SharedLabels::Lookup& lookup, Constraint* unlisted,
                                     const Runtime& runtime) const;
  std::optional<Answer> searchAlone(const Evidence& evidence, const Runtime& runtime, Answer earlier) const;
  Entailed entailmentAmongFaults(const Evidence& evidence, const Answer& answer) const;

  const Ontology& ontology_;
  std::vector<Id> classes_;
  Selection selection_;
  SearchOptions options_;
  const Runtime& runtime_;
  WeightTable weights_;
  AssumptionTraits traits_;

  /// Spent on preparation that is not loading, and not yet taken from the time of a record.
  mutable std::atomic<double> secondsOwed_ = 0;

  std::unique_ptr<IndividualGraph> graph_;
  std::optional<SharedLabels> labels_;
  mutable std::once_flag builtForGiven_;
  mutable std::unique_ptr<IndividualGraph> graphForGiven_;
  mutable std::once_flag builtTableau_;
  mutable std::optional<TableauFaults> tableau_;
};

}  // namespace hyperduce
