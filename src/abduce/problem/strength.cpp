// Each solution's consequences are found once. The solutions that it entails are then the subsets of those, which an
// index finds without comparing all pairs.

#include "abduce/problem/strength.hpp"

#include <map>

#include "engine/spans.hpp"
#include "reason/entailments.hpp"
#include "support/subset_index.hpp"

namespace hyperduce {
namespace {

/// `rivals` are the positions of the solutions that explain the same.
void markDropped(std::span<const Solution> solutions, std::span<const Id> rivals, Strength wanted,
                 const Entailed& entailed, const Deadline& deadline, DeadlinePoller& poller,
                 std::vector<bool>& dropped) {
  Csr<Id> sets;
  SubsetIndex assumed;
  for (const Id index : rivals) {
    poller.check();
    sets.addRow(solutions[index].assumed);
    assumed.add(solutions[index].assumed);
  }
  std::vector<Id> candidates = sets.values;
  sortUnique(candidates);
  std::vector<std::vector<Id>> consequences = entailed(sets, candidates, deadline);
  for (Id at = 0; at < sets.size(); ++at) {
    std::vector<Id>& own = consequences[at];
    append(own, sets[at]);
    sortUnique(own);
    poller.check(own.size());
  }
  for (Id stronger = 0; stronger < rivals.size(); ++stronger) {
    const Id strongerIndex = rivals[stronger];
    assumed.anyWithin(consequences[stronger], [&](Id weaker) {
      poller.check();
      const Id loser = wanted == Strength::Weakest ? strongerIndex : rivals[weaker];
      if (!dropped[loser] && !std::ranges::includes(consequences[weaker], solutions[strongerIndex].assumed))
        dropped[loser] = true;
      return wanted == Strength::Weakest && dropped[loser];
    });
  }
}

struct GraphEntailment {
  GraphEntailment(DerivationGraph indexed, Csr<Id> byVertex, std::span<const Id> goals, const Engine* engine)
      : graph(std::move(indexed)), entailedAt(std::move(byVertex)), spans(graph, watching(graph, goals), engine) {}

  DerivationGraph graph;
  Csr<Id> entailedAt;
  AssumptionSpans spans;
};

}  // namespace

Entailed entailmentBy(std::function<std::vector<Id>(std::span<const Id>, std::span<const Id>)> ask) {
  return [ask = std::move(ask)](const Csr<Id>& assumed, std::span<const Id> candidates, const Deadline& deadline) {
    DeadlinePoller poller(deadline);
    std::vector<std::vector<Id>> entailed;
    for (Id at = 0; at < assumed.size(); ++at)
      poller.check(1 + entailed.emplace_back(ask(assumed[at], candidates)).size());
    return entailed;
  };
}

Entailed entailmentIn(DerivationGraph graph, std::span<const Id> assumptions, std::span<const Id> goals,
                      const Engine* engine) {
  auto entailedAt = Csr<Id>::build(graph.vertexCount, [&](auto put) {
    for (std::size_t at = 0; at < goals.size(); ++at) {
      if (goals[at] != noId) put(goals[at], assumptions[at]);
    }
  });
  graph.indexUses();
  const auto state = std::make_shared<GraphEntailment>(std::move(graph), std::move(entailedAt), goals, engine);
  return [state](const Csr<Id>& assumed, std::span<const Id>, const Deadline& deadline) {
    std::vector<std::vector<Id>> entailed(assumed.size());
    state->spans.forEach(
        assumed.size(), deadline, [&](std::size_t at) { return assumed[static_cast<Id>(at)]; },
        [&](std::size_t at, std::span<const Id> reached) {
          entailed[at].reserve(reached.size() + assumed[static_cast<Id>(at)].size());
          for (const Id vertex : reached) append(entailed[at], state->entailedAt[vertex]);
        });
    return entailed;
  };
}

Comparison compareByEngines(Ontology& ontology, std::span<const Axiom> assumptions, const Runtime& runtime) {
  Entailments entailments(ontology, ontology.axioms, assumptions, assumptions, runtime);
  DerivationGraph graph;
  Entailments::View view(entailments, graph, runtime.deadline);
  std::vector<Id> numbers;
  std::vector<Id> goals;
  for (Id number = 0; number < assumptions.size(); ++number)
    goals.push_back(view.entails(numbers.emplace_back(number)));
  return {entailmentIn(std::move(graph), numbers, goals, &runtime.engine), entailments.theory().setAside()};
}

void keepByStrength(Answer& answer, const Selection& selection, const std::function<Entailed()>& makeEntailed,
                    const Deadline& deadline, const std::function<std::vector<Solution>()>& unlisted) {
  HYPERDUCE_ASSERT(selection.strength != Strength::Any);
  std::vector<Solution>& solutions = answer.solutions;
  const std::size_t listed = solutions.size();
  std::vector<bool> dropped(listed);
  try {
    if (unlisted) append(solutions, unlisted());
    dropped.resize(solutions.size());
    const Deadline grace = deadline.withGrace();
    DeadlinePoller poller(grace);
    std::map<std::vector<Word>, std::vector<Id>> groups;
    for (Id index = 0; index < solutions.size(); ++index) {
      poller.check();
      groups[solutions[index].explained].push_back(index);
    }
    std::erase_if(groups, [](const auto& group) { return group.second.size() < 2; });
    const Entailed entailed = groups.empty() ? Entailed() : makeEntailed();
    for (const auto& [explained, rivals] : groups)
      markDropped(solutions, rivals, selection.strength, entailed, grace, poller, dropped);
  } catch (const Stopped& stop) {
    answer.shortfalls.add(stop.why);
  }
  std::size_t kept = 0;
  for (std::size_t index = 0; index < listed; ++index) {
    if (!dropped[index]) std::swap(solutions[kept++], solutions[index]);
  }
  solutions.resize(kept);
  applyMax(answer, SearchOptions::from(selection));
}

}  // namespace hyperduce
