// The one result type, from every search to every report. It says what was found and how much of that is proved.
#pragma once

#include <limits>
#include <optional>

#include "search/question/options.hpp"
#include "support/bits.hpp"

namespace hyperduce {

/// Weights are whole numbers inside the search, so that ties are exact.
using Weight = std::int64_t;

/// Above every real weight, with room to add.
inline constexpr Weight unlimited = std::numeric_limits<Weight>::max() / 4;

struct Solution {
  std::vector<Id> assumed;  ///< sorted, without the defaults
  std::vector<Word> explained;
  Weight cost = 0;
  Weight value = 0;
  std::vector<Id> defaults = {};  ///< sorted; with these, `assumed` is admissible and explains what it says

  /// Sorted.
  std::vector<Id> withDefaults() const;
};

struct Answer {
  std::vector<Solution> solutions;
  Shortfalls shortfalls = {};

  /// Any solution that is missing, or that beats a listed one, costs at least this. `unlimited` once the search has
  /// ended; ties that were not asked for do not count as missing.
  Weight lowerBound = unlimited;

  /// The weight that a cost of 1 stands for.
  double costUnit = 1;

  bool isFinished() const { return lowerBound == unlimited; }

  /// Whether the points are proved to be the front's, or the order of a ranking is, whatever became of the ties.
  bool isOptimal() const;

  /// The lower bound in the user's terms, where it is known and says something.
  std::optional<double> provedBound() const;

  /// The answer of a run that stopped before it could try any assumption.
  static Answer nothingFound(const SearchOptions& options, std::size_t observationCount, Shortfall why);
};

/// The most observations that one of its solutions explains; -1 without any.
std::ptrdiff_t mostExplained(const Answer& answer);

/// The solution that a summary shows: most observations explained less assumptions made, then fewest assumptions. So
/// one more fault must explain two more observations. In a ranking, the first. Null if there is none.
const Solution* leadingIn(const Answer& answer, const SearchOptions& options);

/// What any solution assumes, sorted and without the defaults.
std::vector<Id> assumedByAny(const Answer& answer);

/// Numbers the assumptions that solutions use from 0, in order, and returns their old numbers.
std::vector<Id> renumberAssumptions(Answer& answer);

/// Restates `explained` over all observations, given the positions of the open ones; the others are entailed.
void includeEntailed(Answer& answer, std::span<const Id> open, std::size_t observationCount);

/// Applies `--max` to an answer that was computed without it. Returns the old positions of the solutions that stay.
std::vector<Id> applyMax(Answer& answer, const SearchOptions& options);

}  // namespace hyperduce
