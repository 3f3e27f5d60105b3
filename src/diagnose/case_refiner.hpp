// Applies the refinements that change what a fault predicts. They suit records in which a person lists some of what
// there is to see, and not always by the word that the ontology uses.
#pragma once

#include "diagnose/cause_model.hpp"

namespace hyperduce {

class CaseRefiner {
 public:
  /// Near misses need a model that was made for them, and do not count in a plant.
  CaseRefiner(const CauseModel& model, const Refinements& refinements, bool isPlant = false);

  /// Safe to call from several threads. It must outlive the record.
  void refine(const Evidence& evidence, Case& record) const;

  /// See `Unmentioned::ofAll`.
  std::span<const double> unmentioned() const { return unmentioned_; }

 private:
  void creditNearMisses(Membership observed, Sign& sign) const;
  double commonnessOf(Id goal) const;

  const CauseModel& model_;
  Refinements refinements_;
  std::vector<bool> isMentionable_;  // by goal: it can be seen, and is no fault
  std::vector<double> unmentioned_;  // by fault: the logarithm of its factor if a record mentions nothing
};

}  // namespace hyperduce
