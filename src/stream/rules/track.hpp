// What one unit remembers for one part of a rule that looks back in time.
#pragma once

#include <vector>

#include "support/extent.hpp"

namespace hyperduce {

enum class Statistic : std::uint8_t {
  Mean,
  Deviation,
  Minimum,
  Maximum,
  Change,   ///< since the latest value that is at least the extent old
  Lasting,  ///< 1 if no value was 0 for all of the extent, else 0
};

/// A queue made of two stacks, each with running sums. So a step takes constant time on average, and nothing is ever
/// subtracted from a sum, which would let rounding errors pile up.
class Track {
 public:
  /// The statistic with this value as the latest, or NaN until values have been coming for the whole extent. After
  /// records that lacked the value for as long, a condition has to last anew.
  double add(double value, Moment now, Statistic statistic, Extent extent);

 private:
  struct Summary {
    double count = 0;
    double sum = 0;
    double squares = 0;  ///< of the distances from the mean
    double least = 0;
    double most = 0;

    static Summary of(double value) { return {1, value, 0, value, value}; }
    Summary with(const Summary& other) const;
  };

  struct Sample {
    Moment at;
    double value;
    Summary upToHere;  ///< from the bottom of its stack
  };

  static void push(std::vector<Sample>& stack, Moment at, double value);
  double lasts(bool holds, Moment now, Extent extent);

  std::vector<Sample> newer_;  // the latest on top
  std::vector<Sample> older_;  // the oldest on top
  std::optional<Moment> since_;
  Moment latest_;
  std::optional<double> dropped_;  // the value that left last
};

}  // namespace hyperduce
