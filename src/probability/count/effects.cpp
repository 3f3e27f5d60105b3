// Faults are counted side by side, each into a row, and the rows are then turned into columns.

#include "probability/count/effects.hpp"

#include "support/hash_map.hpp"
#include "support/parallel.hpp"

namespace hyperduce {
namespace {

/// What one fault does.
struct Row {
  bool isInconsistent = false;
  bool reachesConflict = false;
  Chance clash;
  std::vector<std::pair<Id, Chance>> goals;
  std::vector<Id> meetings = {};
};

}  // namespace

std::size_t Effects::workForSet() const {
  return std::max(tuning::leastCountingWork, tuning::mostCountingWork / (faultCount() + 1));
}

Effects::Effects(ChanceGraph graph, bool forSets, const Deadline& deadline)
    : graph_(std::move(graph)),
      counter_(graph_, tuning::mostCountingWork, deadline),
      entanglements_(graph_.goals.size()) {
  const Entanglement entanglement = forSets ? Entanglement(graph_) : Entanglement();
  const std::vector<std::uint8_t>& entangled = entanglement.causes;
  const bool isAnyEntangled = !entangled.empty();
  const Csr<Id> goalsAt = graph_.goalsByVertex();
  for (Id vertex = 0; vertex < entangled.size(); ++vertex) {
    for (const Id goal : goalsAt[vertex]) entanglements_[goal] = entangled[vertex];
  }

  std::vector<Row> rows(faultCount());
  std::vector<std::optional<Counter::Workspace>> workspaces(threadCount());
  std::vector<Outcome> outcomes(threadCount());
  parallelFor(rows.size(), 32, [&](std::size_t at, std::size_t thread) {
    deadline.check();
    const std::array fault{static_cast<Id>(at)};
    std::optional<Counter::Workspace>& workspace = workspaces[thread];
    Outcome& outcome = outcomes[thread];
    counter_.count(fault, workspace ? *workspace : workspace.emplace(counter_), outcome, workForSet(), deadline);
    Row& row = rows[at] = {outcome.isInconsistent, false, outcome.clash};
    if (row.isInconsistent) return;
    if (isAnyEntangled) {
      HashSet<Id> listed;
      for (const auto& [goal, chance] : outcome.goals) listed.insert(goal);
      for (const Id vertex : graph_.influencedBy(fault)) {
        if (entangled[vertex] == 0) continue;
        if (entanglement.isMeeting[vertex] != 0) row.meetings.push_back(vertex);
        row.reachesConflict |= vertex == DerivationGraph::conflict;
        for (const Id goal : goalsAt[vertex]) {
          if (!listed.contains(goal)) outcome.goals.emplace_back(goal, counter_.chanceOfUnlisted(goal, outcome));
        }
      }
    }
    row.goals = outcome.goals;
  });

  columns_ = Csr<Effect>::build(graph_.goals.size(), [&](auto put) {
    for (Id fault = 0; fault < rows.size(); ++fault) {
      for (const auto& [goal, chance] : rows[fault].goals) put(goal, chance.under(fault));
    }
  });
  for (Id goal = 0; goal < columns_.size(); ++goal) {
    double& causes = causes_.emplace_back();
    for (const Effect& entry : columns_[goal]) causes += std::max(0.0, entry.yes - counter_.chanceOf(goal).yes);
  }
  for (const Row& row : rows) meetingsOf_.addRow(row.meetings);
  faultsAt_ = Csr<Id>::build(entangled.size(), [&](auto put) {
    for (Id fault = 0; fault < rows.size(); ++fault) {
      for (const Id vertex : rows[fault].meetings) put(vertex, fault);
    }
  });
  const bool mayClashByChance = graph_.mayClashByChance();
  for (Id fault = 0; fault < rows.size(); ++fault) {
    const Row& row = rows[fault];
    if (row.isInconsistent) inconsistent_.push_back(fault);
    if (row.reachesConflict) rivals_.push_back(fault);
    if (!row.isInconsistent && ((row.reachesConflict && mayClashByChance) || row.clash != counter_.clash()))
      clashers_.push_back(row.clash.under(fault));
  }
  const auto isBounded = [](const Effect& entry) { return entry.slack > 0; };
  hasBounds_ = std::ranges::any_of(columns_.values, isBounded) || std::ranges::any_of(clashers_, isBounded);
}

}  // namespace hyperduce
