// The tables of rules, and the parts of them that are worked out when an edge first needs them.
#include "dl/schema.hpp"

namespace hyperduce::dl {

void Schema::addTrigger(Id atom, Consequence consequence) {
  if (triggers_.size() <= atom) triggers_.resize(atom + 1);
  triggers_[atom].alone.push_back(consequence);
}

void Schema::addTrigger(Id first, Id second, Consequence consequence) {
  if (triggers_.size() <= std::max(first, second)) triggers_.resize(std::max(first, second) + 1);
  for (const auto& [atom, other] : {std::pair(first, second), std::pair(second, first)}) {
    triggers_[atom].paired.push_back({other, consequence});
    if (consequence.id == Concepts::bottom) triggers_[atom].excluded.push_back({other, consequence});
  }
  byPair_[pairKey(std::min(first, second), std::max(first, second))].push_back(consequence);
}

std::span<const Schema::Consequence> Schema::consequencesOfPair(Id first, Id second) const {
  const auto found = byPair_.find(pairKey(std::min(first, second), std::max(first, second)));
  return found == byPair_.end() ? std::span<const Consequence>() : found->second;
}

void Schema::addRange(Id universal, Reason axiom) {
  ranges_.push_back({universal, axiom});
  rangesByEdge_.clear();
}

std::span<const Schema::Consequence> Schema::rangesOf(Id edge) {
  if (rangesByEdge_.size() <= edge) rangesByEdge_.resize(edge + 1);
  std::optional<std::vector<Consequence>>& found = rangesByEdge_[edge];
  if (found) return *found;
  std::vector<Consequence>& consequences = found.emplace();
  for (const Consequence range : ranges_) {
    const Concept restriction = concepts[range.id];
    across(range.id, edge, [&](Id id) {
      // The next edge of a transitive role brings the range by itself.
      const Concept next = concepts[id];
      const bool repeats =
          next.isUniversal() && next.filler == restriction.filler && roles.onlyRepeats(next.role, restriction.role);
      consequences.push_back({repeats ? Concepts::negation(next.filler) : id, range.axiom});
    });
  }
  return consequences;
}

std::span<const Id> Schema::acrossPaths(Id universal, Id edge) {
  const auto [entry, isNew] = pathRows_.emplace(pairKey(universal, edge), pathSteps_.size());
  if (!isNew) return pathSteps_[entry->second];
  const Concept restriction = concepts[universal];
  std::vector<Id> steps;
  for (const Roles::Path& rest : roles.remaindersAfter(restriction.role, edge)) {
    Id& id = steps.emplace_back(Concepts::negation(restriction.filler));
    for (auto role = rest.rbegin(); role != rest.rend(); ++role) id = concepts.all(*role, id);
  }
  return pathSteps_[pathSteps_.addRow(steps)];
}

}  // namespace hyperduce::dl
