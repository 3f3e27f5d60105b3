// Single assumptions become a graph of one edge for each that explains an observation, which the usual search reads.
#include "abduce/tableau/tableau_search.hpp"

#include "reason/open_questions.hpp"
#include "search/solver.hpp"

namespace hyperduce {
namespace {

/// Whether nothing but single assumptions can be on the front, as one explains all for less than any two cost.
bool singlesMakeFront(const Answer& singles, std::size_t open, const TableauSearch::Task& task) {
  if (!task.options.seeksFront() || !singles.isFinished()) return false;
  const Weight lowest = task.question.traits.lowestCost();
  const bool triedAll = task.nearby.size() == task.candidates.size();
  return std::ranges::any_of(singles.solutions, [&](const Solution& solution) {
    return countBits(solution.explained) == open && (triedAll ? solution.cost < 2 * lowest : solution.cost <= lowest);
  });
}

}  // namespace

/// `explained` is over the open observations.
Answer TableauSearch::solveSingles(const Task& task, std::span<const Id> open, const Runtime& runtime) {
  DerivationGraph empty;
  empty.assumptions.assign(task.question.traits.costs.size(), noId);
  DerivationGraph graph = empty;
  std::vector<Id> unknown(open.size(), noId);
  focus(empty, unknown, runtime.deadline);
  TableauOracle oracle(reasoner_, withoutOntology_, open, task.relevance, {empty, unknown}, task.nearby);

  Question question = task.question;
  question.weights.clear();
  for (const Id position : open) {
    question.goals.push_back(graph.addVertex());
    question.weights.push_back(task.question.weights[position]);
  }
  std::size_t left = task.nearby.size();
  dl::Pace pace(reasoner_.allowance(), left);
  for (const Id assumption : task.nearby) {
    pace.check(left--);
    const std::span<const Id> set(&assumption, 1);
    for (std::size_t at = 0; at < open.size(); ++at) {
      if (!reasoner_.mayEntailAlone(assumption, open[at]) || !reasoner_.entails(set, open[at])) continue;
      if (graph.assumptions[assumption] == noId) {
        if (!oracle.isAdmissible(set)) break;
        graph.assumptions[assumption] = graph.addVertex();
      }
      graph.addEdge(graph.assumptions[assumption], DerivationGraph::truth, question.goals[at]);
    }
  }
  SearchOptions options = task.options;
  options.maxSize = std::min<Id>(options.maxSize, 1);
  return hyperduce::solve(question, graph, options, runtime);
}

Answer TableauSearch::searchConflicts(Task& task, std::vector<Id> open, Answer singles, const Runtime& runtime) {
  std::vector<Id> goals;
  DerivationGraph graph = task.groundHornPart(open, goals);
  for (Id at = 0; at < graph.assumptions.size(); ++at) {
    if (!std::ranges::binary_search(task.candidates, at)) graph.assumptions[at] = noId;
  }
  append(goals, graph.assumptions);  // so that those which help only by cases keep their conflicts too
  focus(graph, goals, runtime.deadline);
  goals.resize(open.size());

  // The engines may entail more, where the tableau had to weaken an axiom.
  for (std::size_t at = 0; at < open.size(); ++at) open[at] = goals[at] == DerivationGraph::truth ? noId : open[at];
  if (std::erase(open, noId) > 0) singles = {};
  std::erase(goals, DerivationGraph::truth);

  task.question.goals.assign(task.observations.size(), DerivationGraph::truth);
  for (std::size_t at = 0; at < open.size(); ++at) task.question.goals[open[at]] = goals[at];
  TableauOracle oracle(reasoner_, withoutOntology_, open, task.relevance, {graph, goals}, task.candidates);
  return hyperduce::solve(task.question, {graph, oracle, MasterKind::Landmarks}, task.options, runtime,
                          {.solutions = std::move(singles.solutions), .lowerBound = 0});
}

std::optional<Answer> TableauSearch::solve(Task task, const Runtime& runtime, dl::Allowance& allowance) {
  const Monitor::Phase phase(runtime.monitor, "tableau", Monitor::Quiet);
  reasoner_.pose(task.observations, task.context, allowance);
  withoutOntology_.pose(task.observations, {}, allowance);
  if (!reasoner_.isConsistent({})) return std::nullopt;
  std::vector<Id> open;
  for (Id position = 0; position < task.observations.size(); ++position) {
    if (!reasoner_.entails({}, position)) open.push_back(position);
  }

  if (task.question.traits.hasDefaults() || enginesMayKnowMore(ontology_, reasoner_.setAside()))
    return searchConflicts(task, open, {}, runtime);
  const Answer singles = solveSingles(task, open, runtime);
  Answer settled = singles;
  includeEntailed(settled, open, task.observations.size());
  const bool triedAll = task.nearby.size() == task.candidates.size();
  const bool makeFront = singlesMakeFront(singles, open.size(), task);
  if (open.empty() || (triedAll && (makeFront || task.options.sizeLimit() <= 1)) ||
      (makeFront && singles.shortfalls.has(Cause::TiesCut)))
    return settled;

  if (makeFront) allowance.limitTo(tuning::workForTies);
  Answer answer;
  try {
    answer = searchConflicts(task, open, singles, runtime);
  } catch (const Stopped& stop) {
    answer = settled;
    answer.shortfalls = {};
    answer.shortfalls.add(stop.why);
    answer.lowerBound = 0;
  }
  if (!makeFront || answer.isFinished()) return answer;
  for (const Shortfall& stop : answer.shortfalls) settled.shortfalls.add(whileListingTies(stop));
  return settled;
}

}  // namespace hyperduce
