// The entries of the sparse matrix that says what each fault does to each class.
#pragma once

#include <span>

#include "support/ids.hpp"

namespace hyperduce {

/// The chance of a class where one fault holds. A column has them by fault.
struct Effect {
  Id fault;
  float slack;  ///< the truth is within this distance
  double yes;
  double no;
};

/// One term of a weighted sum of columns.
struct ColumnPart {
  std::span<const Effect> column;
  double share = 1;
};

}  // namespace hyperduce
