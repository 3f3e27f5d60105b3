// Faults of an ontology's named individuals. The plant is saturated once and kept as Datalog, and a record grounds only
// the components between its observations and the nearest absent facts. A record that needs more than that form can
// express is an abduction problem of its own.
#pragma once

#include "abduce/assertions/situation.hpp"
#include "diagnose/diagnosis.hpp"
#include "diagnose/lost_axioms.hpp"
#include "owl/name_resolver.hpp"
#include "search/batch_solver.hpp"

namespace hyperduce {

class PlantModel final : public Diagnostician {
 public:
  /// The abducibles are classes, sorted by name, and must outlive it. The runtime's time limit applies to each record.
  /// Throws `InconsistentOntology`.
  PlantModel(const Ontology& ontology, const NameResolver& resolver, const Abducibles& abducibles,
             const Selection& selection, const Runtime& runtime);

  void diagnose(std::span<const Evidence> records, const Receiver& receive) const override;
  std::optional<Membership> findClash(const Evidence& evidence) const override;

 private:
  struct Grounded;

  std::optional<PosedQuestion> pose(const Evidence& evidence, std::size_t at, const Runtime& runtime,
                                    const Receiver& receive) const;
  std::optional<Diagnosis> searchAlone(const Evidence& evidence, const Runtime& runtime) const;
  void ground(Grounded& record, std::span<const Membership> observed, const Deadline& deadline) const;
  Diagnosis diagnosisOf(const Grounded& record, Answer answer, const Deadline& deadline) const;
  Question questionOver(std::span<const Assertion> assertions, std::span<const Membership> observed) const;
  void keepByStrength(Answer& answer, const Situation& situation, std::span<const Assertion> assertions,
                      const Deadline& deadline) const;
  std::vector<std::uint64_t> factsOf(std::span<const Membership> memberships) const;

  const Ontology& ontology_;
  const NameResolver& resolver_;
  const Abducibles& abducibles_;
  Selection selection_;
  SearchOptions options_;
  const Runtime& runtime_;
  WeightTable weights_;
  BatchSolver solver_{options_, runtime_};
  std::unique_ptr<AssertionBase> base_;  // null if it cannot express the ontology
  std::optional<LostAxioms> lost_;       // if the base set any aside
};

}  // namespace hyperduce
