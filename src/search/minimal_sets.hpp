#pragma once

#include <optional>

#include "engine/engine.hpp"

namespace hyperduce {

struct MinimalSets {
  std::vector<std::vector<Id>> sets;  ///< smallest first

  enum class End : std::uint8_t { Exhausted, HasEnough, OverBudget, OutOfTime };
  End end = End::Exhausted;

  Id depth = 0;  ///< all sets up to this size are there
};

/// Whether the assumptions in `set`, without `except`, reach a vertex. Leaves `span` as it was.
bool reaches(const DerivationGraph& graph, Span& span, std::span<const Id> set, Id except, Id vertex);

/// The minimal sets that reach one goal and not the conflict, from the engine's labels. Stops after the size at which
/// there are `enough`. The graph must be focused on the goal.
MinimalSets labelMinimalSets(const DerivationGraph& graph, Id goal, std::size_t enough, std::size_t budget,
                             const Engine& engine, const Deadline& deadline);

/// Goes on from where labels ran over budget, in polynomial space, until there are `enough`. Labels hold every way to
/// every vertex before one set reaches a distant goal; this search heads for the goal, led by landmarks.
void searchMinimalSets(const DerivationGraph& graph, Id goal, std::size_t enough, const Deadline& deadline,
                       MinimalSets& found);

/// Some minimal set, in one span for each assumption. Earlier assumptions are preferred.
std::optional<std::vector<Id>> oneMinimalSet(const DerivationGraph& graph, Id goal);

}  // namespace hyperduce
