// A vertex is a landing if it is a goal, the conflict, or a tail of a join. Two assumptions of one cost are twins if
// plain edges take them to the same first landings: then no set can tell them apart, and no irredundant one has both.

#include "search/twins.hpp"

#include <map>

#include "search/solver.hpp"

namespace hyperduce {
namespace {

/// For each assumption that stands for others, all of them, the narrowest first. That one is itself.
std::vector<std::vector<Id>> findTwins(const Question& question, const DerivationGraph& graph,
                                       const Deadline& deadline) {
  std::vector<bool> isLanding(graph.vertexCount);
  isLanding[DerivationGraph::conflict] = true;
  for (const Id goal : question.goals) {
    if (goal != noId) isLanding[goal] = true;
  }
  for (const DerivationGraph::Edge& edge : graph.edges) {
    if (edge.second != DerivationGraph::truth) isLanding[edge.first] = isLanding[edge.second] = true;
  }
  std::map<std::pair<Weight, std::vector<Id>>, std::vector<Id>> groups;
  std::vector<Id> visitor(graph.vertexCount, noId);
  std::vector<Id> pending;
  DeadlinePoller poller(deadline);
  for (Id assumption = 0; assumption < graph.assumptions.size(); ++assumption) {
    if (graph.assumptions[assumption] == noId) continue;
    std::vector<Id> landings;
    for (pending = {graph.assumptions[assumption]}; !pending.empty();) {
      const Id vertex = pending.back();
      pending.pop_back();
      poller.check();
      if (std::exchange(visitor[vertex], assumption) == assumption) continue;
      if (isLanding[vertex]) {
        landings.push_back(vertex);
        continue;
      }
      for (const DerivationGraph::Use use : graph.uses[vertex]) pending.push_back(use.head);
    }
    std::ranges::sort(landings);
    groups[{question.traits.costs[assumption], std::move(landings)}].push_back(assumption);
  }
  std::vector<std::vector<Id>> twins(graph.assumptions.size());
  for (auto& [key, group] : groups) {
    std::ranges::stable_sort(group, {}, [&](const Id& assumption) {
      return question.traits.breadthOf({&assumption, 1});
    });
    twins[group[0]] = std::move(group);
  }
  return twins;
}

/// Adds up to `most` solutions that differ from this one in twins alone, first itself and those that differ in one.
void addVariants(const Solution& solution, const std::vector<std::vector<Id>>& twins, std::size_t most,
                 std::vector<Solution>& solutions) {
  const std::size_t first = solutions.size();
  std::vector<std::size_t> nextToSwap{0};  // for each variant
  solutions.push_back(solution);
  for (std::size_t base = 0; base < nextToSwap.size() && nextToSwap.size() < most; ++base) {
    for (std::size_t rank = 1, swaps = 1; swaps > 0; ++rank) {
      swaps = 0;
      for (std::size_t at = nextToSwap[base]; at < solution.assumed.size() && nextToSwap.size() < most; ++at) {
        const std::vector<Id>& group = twins[solution.assumed[at]];
        if (rank >= group.size()) continue;
        Solution variant = solutions[first + base];
        variant.assumed[at] = group[rank];
        solutions.push_back(std::move(variant));
        nextToSwap.push_back(at + 1);
        ++swaps;
      }
    }
  }
  for (Solution& variant : std::span(solutions).subspan(first)) std::ranges::sort(variant.assumed);
}

}  // namespace

Answer solveByTwins(const Question& question, const DerivationGraph& graph, const SearchOptions& options,
                    const Runtime& runtime) {
  // A ranking lists sets that are beaten, and a constraint knows of more than the graph shows.
  if (!options.seeksFront() || question.constraint != nullptr || question.isListed || question.traits.hasDefaults())
    return solveFocused(question, graph, options, runtime);
  const std::vector<std::vector<Id>> twins = findTwins(question, graph, runtime.deadline);
  DerivationGraph reduced = graph;
  Question own = question;
  for (Id assumption = 0; assumption < twins.size(); ++assumption) {
    own.traits.twins.push_back(countOf(twins[assumption]));
    if (twins[assumption].empty()) reduced.assumptions[assumption] = noId;
  }
  Answer answer = solve(own, reduced, options, runtime);

  const std::vector<Solution> found = std::exchange(answer.solutions, {});
  const std::size_t wanted = options.solutionLimit() + 1;  // one more shows whether the list is whole
  for (auto point = found.begin(); point != found.end();) {
    const auto end = std::find_if(point, found.end(), [&](const Solution& each) { return each.cost != point->cost; });
    const std::size_t full = answer.solutions.size() + wanted;
    for (; point != end; ++point) {
      const bool isLate = runtime.deadline.passed();
      const std::size_t room = full - std::min(full, answer.solutions.size());
      if (isLate && room > 1 && !answer.shortfalls.hasStop())
        answer.shortfalls.add(whileListingTies(runtime.deadline.shortfall()));
      addVariants(*point, twins, isLate ? 1 : room, answer.solutions);
    }
  }
  arrange(answer, question.goals.size(), question.traits, options, runtime.deadline);
  applyMax(answer, options);
  return answer;
}

}  // namespace hyperduce
