// Along a pipe, many faults reach the same sensors in the same way. Labels would hold every pair of them wherever two
// ways join, so one stands for all its twins during the search, and the others are swapped back in as ties.
#pragma once

#include "engine/runtime.hpp"
#include "search/question/question.hpp"

namespace hyperduce {

/// As `solveFocused`, with the same points and, but for those that `--max` leaves out, the same solutions.
/// Throws `Stopped` only before the search has begun.
Answer solveByTwins(const Question& question, const DerivationGraph& graph, const SearchOptions& options,
                    const Runtime& runtime);

}  // namespace hyperduce
