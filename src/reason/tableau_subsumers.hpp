// Completes what the engines found, for the classes and individuals that they left open.
#pragma once

#include "dl/subsumers.hpp"
#include "reason/taxonomy.hpp"
#include "support/monitor.hpp"

namespace hyperduce {

class TableauSubsumers {
 public:
  /// `isOpen` is by name. `known` must outlive this, and gets all that is found.
  TableauSubsumers(const Ontology& ontology, Subsumers& known, const std::vector<bool>& isOpen);

  /// Goes on from where it was stopped. Throws `Stopped` and `InconsistentOntology`.
  void complete(dl::Allowance& allowance, Monitor& monitor);
  /// Adds what another reasoner has found.
  void merge(const Subsumers& more);
  /// Makes `known` fit to be reduced.
  void finish();

  SetAside setAside() const { return reasoner_.setAside(); }

 private:
  void giveRow(Id name);
  void closeRows();

  Subsumers& known_;
  std::vector<Id> soleParents_;  // by name
  std::vector<Id> classes_;
  std::vector<Id> openClasses_;
  std::vector<Id> openIndividuals_;
  dl::KnowledgeBase base_;
  dl::Reasoner reasoner_;
};

}  // namespace hyperduce
