#include "engine/score_each.hpp"

namespace hyperduce {

std::vector<Coverage> scoreEach(const Engine& engine, std::span<const ScoringTable* const> tables,
                                std::vector<Query> queries) {
  HYPERDUCE_ASSERT(tables.size() == queries.size());
  if (tables.empty()) return {};
  ScoringTable all;  // without the members of the sets, which no scorer reads
  Csr<Id>& rows = all.labels.byVertex;
  std::vector<Id> firstSets;
  for (std::size_t at = 0; at < tables.size(); ++at) {
    const Id firstSet = firstSets.emplace_back(countOf(all.costs));
    for (Id& row : queries[at].observed) row += rows.size();
    for (Id& row : queries[at].excluded) row += rows.size();
    const Csr<Id>& own = tables[at]->labels.byVertex;
    for (Id row = 0; row < own.size(); ++row) {
      for (const Id set : own[row]) rows.values.push_back(firstSet + set);
      rows.closeRow();
    }
    append(all.costs, tables[at]->costs);
    append(all.isolated, tables[at]->isolated);
  }
  std::vector<Coverage> coverages = engine.scorer(all)->score(queries);
  for (std::size_t at = 0; at < tables.size(); ++at) {
    for (Id& set : coverages[at].sets) set -= firstSets[at];
  }
  return coverages;
}

}  // namespace hyperduce
