// A join whose head the given classes reach by themselves does not count: no fault is needed there.

#include "diagnose/given_classes.hpp"

#include "diagnose/diagnosis.hpp"

namespace hyperduce {

GivenClasses::GivenClasses(const IndividualGraph& graph, std::span<const Id> faults, const Engine& engine)
    : graph_(graph) {
  const DerivationGraph& whole = graph.graph();
  std::vector<Id> assumed;
  for (const Id name : faults) assumed.push_back(graph.vertexOfAssuming(name));
  const HashSet<Id> byFaults = reachedFrom(std::move(assumed), whole);
  joinsWithFaults_ = Csr<Id>::build(whole.vertexCount, [&](auto put) {
    for (const auto [first, second, head] : whole.edges) {
      if (second == DerivationGraph::truth) continue;
      if (byFaults.contains(second)) put(first, head);
      if (byFaults.contains(first)) put(second, head);
    }
  });
  Watched watched(whole.vertexCount, 1);
  watched[DerivationGraph::truth] = 0;
  spanner_ = engine.spanner(whole, std::move(watched));
}

std::vector<std::optional<Remainder>> GivenClasses::remaindersOf(std::span<const ClassEvidence* const> records) const {
  Csr<Id> sets;
  for (const ClassEvidence* evidence : records) {
    for (const Id name : evidence->given) sets.values.push_back(graph_.vertexOfAssuming(name));
    sets.closeRow();
  }
  const Reaches known = spanner_->spansOf(sets);
  std::vector<std::optional<Remainder>> remainders(records.size());
  for (std::size_t at = 0; at < records.size(); ++at) remainders[at] = remainderOf(*records[at], known[at]);
  return remainders;
}

std::optional<Remainder> GivenClasses::remainderOf(const ClassEvidence& evidence, std::span<const Id> known) const {
  const auto holds = [&](Id vertex) { return std::ranges::binary_search(known, vertex); };
  const auto isKnown = [&](Id name) { return holds(graph_.vertexOf(name)); };
  const auto meetsFault = [&](Id vertex) { return !std::ranges::all_of(joinsWithFaults_[vertex], holds); };
  if (holds(DerivationGraph::conflict) || std::ranges::any_of(evidence.absent, isKnown) ||
      std::ranges::any_of(known, meetsFault)) {
    return std::nullopt;
  }
  Remainder remainder{{{}, {}, evidence.absent}};
  for (Id position = 0; position < evidence.observed.size(); ++position) {
    if (!isKnown(evidence.observed[position]))
      remainder.evidence.observed.push_back(evidence.observed[remainder.positions.emplace_back(position)]);
  }
  return remainder;
}

}  // namespace hyperduce
