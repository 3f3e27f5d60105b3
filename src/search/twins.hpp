// Along a pipe, many faults reach the same sensors in the same way. Labels would hold every pair of them wherever two
// ways join, so one stands for all its twins during the search, and the others are swapped back in as ties.
#pragma once

#include "search/batch_solver.hpp"

namespace hyperduce {

/// A smaller question, if twins can be told. It concludes the first with the same points and, but for those that
/// `--max` leaves out, the same solutions. Throws `Stopped`.
PosedQuestion reduceByTwins(PosedQuestion whole, const SearchOptions& options, const Deadline& deadline);

}  // namespace hyperduce
