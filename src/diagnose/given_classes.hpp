// Most given classes only settle some observations, and leave what the faults do as it is. Without both, such a record
// is answered from the shared labels. The engine finds what follows from the given classes of a whole batch at once.
#pragma once

#include "diagnose/individual_graph.hpp"
#include "engine/spans.hpp"

namespace hyperduce {

/// A record without its given classes, and without the observations that follow from them.
struct Remainder {
  ClassEvidence evidence;
  std::vector<Id> positions = {};  ///< of its observations among the record's
};

class GivenClasses {
 public:
  /// In the graph, every class is an assumption.
  GivenClasses(const IndividualGraph& graph, std::span<const Id> faults, const Engine& engine);

  /// Nothing for a record whose given classes clash, or lead to a join with what follows from faults.
  std::vector<std::optional<Remainder>> remaindersOf(std::span<const ClassEvidence* const> records) const;

 private:
  std::optional<Remainder> remainderOf(const ClassEvidence& evidence, std::span<const Id> known) const;

  const IndividualGraph& graph_;
  Csr<Id> joinsWithFaults_;  // for each vertex, the heads of its joins whose other tail faults reach
  std::unique_ptr<Spanner> spanner_;
};

}  // namespace hyperduce
