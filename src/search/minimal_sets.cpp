// Three ways take turns. Labels are the fastest while they are small. Resolution is the best at showing that a cyclic
// graph has no more sets. The conflict search alone finds the smallest of very many large ones.

#include "search/minimal_sets.hpp"

#include "engine/spans.hpp"
#include "search/conflicts/conflict_search.hpp"
#include "search/conflicts/graph_master.hpp"
#include "search/conflicts/graph_oracle.hpp"
#include "search/labels/growth.hpp"
#include "search/labels/resolution.hpp"

namespace hyperduce {
namespace {

void dropConflicting(std::vector<std::vector<Id>>& sets, AssumptionSpans& conflicts) {
  std::vector<std::vector<Id>> kept;
  conflicts.forEach(
      sets.size(), {}, [&](std::size_t at) { return std::span<const Id>(sets[at]); },
      [&](std::size_t at, std::span<const Id> reached) {
        if (reached.empty()) kept.push_back(std::move(sets[at]));
      });
  sets = std::move(kept);
}

Answer labelMinimalSets(const DerivationGraph& graph, Id goal, std::size_t enough, std::size_t budget,
                        const Runtime& runtime) {
  Answer found;
  AssumptionSpans conflicts(graph, watching(graph, {&DerivationGraph::conflict, 1}), &runtime.engine);
  const auto labelling = runtime.engine.label(graph);
  const auto collect = [&] {
    if (labelling->depth() == 0) return false;
    const Labels labels = labelling->read({&goal, 1});
    std::vector<std::vector<Id>> sets;
    for (const Id set : labels.byVertex[0]) {
      if (labels.sets[set].size() == labelling->depth())
        sets.emplace_back(labels.sets[set].begin(), labels.sets[set].end());
    }
    if (!graph.byHead[DerivationGraph::conflict].empty()) dropConflicting(sets, conflicts);
    std::ranges::sort(sets);
    for (std::vector<Id>& set : sets) found.solutions.push_back(solutionOf(std::move(set)));
    return found.solutions.size() >= enough;
  };
  if (growLabels(*labelling, budget, runtime, collect) != Labelling::Outcome::Deepened)
    found.lowerBound = labelling->depth() + 1;
  return found;
}

Question questionAbout(const DerivationGraph& graph, Id goal) {
  return {{goal}, {1}, {std::vector<Weight>(graph.assumptions.size(), 1)}};
}

}  // namespace

Answer findMinimalSets(const DerivationGraph& graph, Id goal, std::size_t enough, MinimalSetBudgets budgets,
                       const Runtime& runtime) {
  if (goal == noId) return {};
  if (goal == DerivationGraph::truth) return {{solutionOf({})}};
  const Deadline& deadline = runtime.deadline;
  Answer found = labelMinimalSets(graph, goal, enough, budgets.labelEntries, runtime);
  if (!found.isFinished() && !deadline.passed() && budgets.resolvents > 0)
    resolveMinimalSets(graph, goal, enough, budgets.resolvents, deadline, found);
  const Question question = questionAbout(graph, goal);
  const SearchOptions options{.order = Order::Subset, .requireAll = true, .withProofs = true};
  if (!found.isFinished()) {
    GraphOracle oracle(graph, {goal}, nullptr);
    found = searchConflicts(question, {graph, oracle, masterFor(graph, question.traits)}, options, enough, runtime,
                            std::move(found));
  } else {
    arrange(found, 1, question.traits, options, deadline);
  }
  if (!found.isFinished() && found.solutions.empty()) {
    try {
      auto any = findAnyMinimalSet(graph, goal, runtime.until(deadline.withGrace()));
      if (any) found.solutions.push_back(solutionOf(std::move(*any)));
    } catch (const Stopped&) {  // the answer says so already
    }
  }
  return found;
}

std::optional<std::vector<Id>> findAnyMinimalSet(const DerivationGraph& graph, Id goal, const Runtime& runtime) {
  if (goal == noId) return std::nullopt;
  if (goal == DerivationGraph::truth) return std::vector<Id>();
  const Question question = questionAbout(graph, goal);
  GraphOracle oracle(graph, {goal}, nullptr);
  Evaluator evaluator(oracle, question.traits, {1}, noId);
  // Where assumptions cannot conflict, as in a justification, one span with all of them finds a way.
  std::optional<Solution> solution = evaluator.evaluateReasons(oracle.candidates());
  if (!solution) solution = GraphMaster(evaluator, graph, {&goal, 1}, false, runtime.deadline).find({.value = 1});
  if (!solution) return std::nullopt;
  return evaluator.shrink(std::move(*solution), runtime.deadline).assumed;
}

}  // namespace hyperduce
