#pragma once

#include <optional>

#include "dl/knowledge_base.hpp"
#include "support/deadline.hpp"
#include "support/monitor.hpp"

namespace hyperduce::dl {

struct NamedSubsumers {
  std::vector<std::vector<Id>> ofClass;       ///< by name; with the class itself and `owl:Thing`
  std::vector<std::vector<Id>> ofIndividual;  ///< by name; empty unless asked for
  bool complete = true;
};

/// Only what holds in one model can hold in all, so each class costs one check, and one more for each choice made.
/// Throws `InconsistentOntology`.
NamedSubsumers findSubsumers(const Ontology& ontology, KnowledgeBase& base, bool withIndividuals,
                             const Deadline& deadline, Monitor& monitor);

}  // namespace hyperduce::dl
