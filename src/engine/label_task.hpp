// Labels from start to end in one request, so that an engine can work on many small graphs side by side.
#pragma once

#include "engine/engine.hpp"

namespace hyperduce {

/// The entries that the sets of one size may add, if `budget` is that of the smallest unions.
constexpr std::size_t entriesForSize(Id size, std::size_t budget) {
  const std::size_t price = 1 + (size - 1) / tuning::membersPerEntry;
  return size == 1 ? tuning::singletonEntries : budget / (price * price);
}

/// Deepen to `mostSize`, or until the goals' labels are complete, or until a size is over budget.
struct LabelTask {
  const DerivationGraph* graph;  ///< indexed
  std::span<const Id> vertices;  ///< whose labels are read; `noId` has an empty one
  std::size_t budget;
  Id leastSize;  ///< labels that end below this size are not read
  Id mostSize;

  /// About the entries that one size has memory and time for. Unlike the budget, it changes no result that there is.
  std::size_t room = tuning::firstRoom;
};

struct GrownLabels {
  bool hadRoom = true;  ///< if not, nothing else is known
  Id depth = 0;
  bool goalsAreComplete = false;
  bool nogoodsAreComplete = false;
  Labels labels = {};
};

/// For `auto`: each edge is passed by at least one set.
std::size_t workOf(std::span<const LabelTask> tasks);

/// The labels of some vertices, with an empty row for each `noId`.
Labels readLabels(Labelling& labelling, std::span<const Id> vertices);

/// What a labelling that has stopped growing has for the task.
GrownLabels resultOf(Labelling& labelling, const LabelTask& task);

}  // namespace hyperduce
