#include "engine/spans.hpp"

#include <array>

namespace hyperduce {

Watched watching(const DerivationGraph& graph, std::span<const Id> vertices) {
  Watched watched(graph.vertexCount);
  for (const Id vertex : vertices) {
    if (vertex != noId) watched[vertex] = 1;
  }
  return watched;
}

void dealOut(std::span<ReachedBy> reached, std::size_t word, Reaches& reaches) {
  std::ranges::sort(reached, {}, &ReachedBy::vertex);
  std::array<Id, 64> sizes{};
  for (const ReachedBy& each : reached) forEachBit({&each.sets, 1}, {}, [&](Id bit) { ++sizes[bit]; });
  for (std::size_t set = 64 * word; set < std::min(reaches.size(), 64 * word + 64); ++set)
    reaches[set].reserve(sizes[set % 64]);
  for (const ReachedBy& each : reached)
    forEachBit({&each.sets, 1}, {}, [&](Id bit) { reaches[64 * word + bit].push_back(static_cast<Id>(each.vertex)); });
}

/// In a large graph, a time limit must be looked at more often.
std::size_t AssumptionSpans::setsAtOnce(const Deadline& deadline) const {
  if (deadline.seconds() == 0) return tuning::spansAtOnce;
  const std::size_t words = tuning::spanStepsBetweenPolls / (1 + graph_.edges.size());
  return std::min(tuning::spansAtOnce, 64 * (1 + words));
}

Reaches AssumptionSpans::spansOf(Csr<Id> sets) {
  for (Id& member : sets.values) member = graph_.assumptions[member];
  const bool areMany = engine_ != nullptr && sets.size() >= tuning::manySpans;
  std::unique_ptr<Spanner>& spanner = areMany ? forMany_ : forFew_;
  if (!spanner) spanner = areMany ? engine_->spanner(graph_, watched_) : makeCpuSpanner(graph_, watched_);
  return spanner->spansOf(sets);
}

}  // namespace hyperduce
