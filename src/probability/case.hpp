// One record, as the ranking sees it: columns of the tables of effects. Nothing here grows with the number of faults.
#pragma once

#include "probability/count/effects.hpp"

namespace hyperduce {

/// A class that a record observes, or says is absent.
struct Sign {
  const Effects* effects;
  Id goal;  ///< `noId` if nothing but a clash gives it
  double leak;

  /// Where near misses count, the sum of these stands in place of its column.
  std::vector<ColumnPart> blend = {};
};

/// A fault has the factor 1 - `share` q for each class that it gives with the chance q, and that a record leaves out.
struct Unmentioned {
  double share = 0;
  std::span<const double> ofAll = {};  ///< by fault, the logarithm if it left out all
  std::vector<std::span<const Effect>> mentioned = {};

  /// Logarithms.
  double of(Id fault) const;
  std::vector<double> ofEach(Id faultCount) const;
};

struct Case {
  const Effects* clashes = nullptr;  ///< the table that says which sets are consistent
  std::vector<Sign> signs = {};      ///< the observed ones first
  std::size_t observedCount = 0;
  double detection = 1;
  Unmentioned unmentioned = {};
};

/// Null if the column lacks the fault.
inline const Effect* effectOf(std::span<const Effect> column, Id fault) {
  const auto found = std::ranges::lower_bound(column, fault, {}, &Effect::fault);
  return found != column.end() && found->fault == fault ? &*found : nullptr;
}

}  // namespace hyperduce
