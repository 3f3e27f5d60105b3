// A few faults reach little of a graph that all records share, so what they reach is hashed, not kept in a `Span`.

#include "diagnose/diagnosis.hpp"

namespace hyperduce {

HashSet<Id> reachedFrom(std::vector<Id> pending, const DerivationGraph& graph, const HashSet<Id>* holding) {
  std::erase(pending, noId);
  HashSet<Id> reached(pending.begin(), pending.end());
  while (!pending.empty()) {
    const Id tail = pending.back();
    pending.pop_back();
    for (const auto [other, head] : graph.uses[tail]) {
      const bool applies = other == DerivationGraph::truth || (holding != nullptr ? *holding : reached).contains(other);
      if (applies && reached.insert(head).second) pending.push_back(head);
    }
  }
  return reached;
}

std::vector<std::vector<Word>> symptomsOf(const Solution& solution, const DerivationGraph& graph,
                                          std::span<const Id> faults, std::span<const Id> others,
                                          std::span<const Id> goals) {
  std::vector<Id> assumed(faults.begin(), faults.end());
  append(assumed, others);
  const HashSet<Id> holding = reachedFrom(std::move(assumed), graph, nullptr);
  std::vector<std::vector<Word>> symptoms;
  for (const Id fault : faults) {
    const HashSet<Id> reached = reachedFrom({fault}, graph, &holding);
    std::vector<Word>& own = symptoms.emplace_back(wordsFor(goals.size()));
    forEachBit(solution.explained, {}, [&](Id position) {
      const Id goal = goals[position];
      if (reached.contains(goal) || (goal != DerivationGraph::truth && !holding.contains(goal))) setBit(own, position);
    });
  }
  return symptoms;
}

}  // namespace hyperduce
