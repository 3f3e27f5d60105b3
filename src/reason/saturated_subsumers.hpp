// The subsumers of every class and individual, as far as the engines and the refiner find them.

#pragma once

#include <memory>

#include "reason/closure.hpp"
#include "reason/peeling.hpp"
#include "reason/taxonomy.hpp"

namespace hyperduce {

class SaturatedSubsumers {
 public:
  struct Result {
    Subsumers subsumers;
    bool complete = true;  ///< false where the deadline passed first
  };

  /// Compiles the ontology. Both arguments must outlive this. Throws `Stopped`.
  SaturatedSubsumers(const Ontology& ontology, const Runtime& runtime);

  Normalizer& theory() { return *theory_; }

  /// Whether the engines' own rules may miss something that the theory entails.
  bool needsRefinement() const { return closures_.refines() || !rules_.globalMarkers.empty(); }

  /// Uses only the engines' own rules unless the runtime `refines`. Throws `InconsistentOntology`.
  Result find(bool withIndividuals);

  /// The whole task for the engine, where no refinement is needed. Throws `InconsistentOntology`.
  Taxonomy classify(bool withIndividuals);

  /// Enters the classes that were compiled as another name for one that `find` reports.
  void addSynonyms(Taxonomy& taxonomy) const;

 private:
  void keepNames(const Peeling& peeling, bool withIndividuals, Saturation saturation, Subsumers& subsumers) const;

  const Ontology& ontology_;
  const Runtime& runtime_;
  std::unique_ptr<Normalizer> theory_;
  RuleSet& rules_;
  ClosureBuilder closures_;
};

}  // namespace hyperduce
