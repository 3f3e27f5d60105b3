// Rows of very different lengths, spread evenly over threads without a word from the host. Each lane of a warp brings a
// row, and the warp works through all their entries together. A long row is cut into pieces for a later stage, in which
// each piece gets a warp.
#pragma once

#include "containers.cuh"
#include "warp_rows.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

/// Stands for `visit(key, at)` with each `at` from `first` on.
struct Row {
  /// So that the rows of one warp can be added up.
  static constexpr Id longest = 1U << 27U;

  Id key = 0;
  Id first = 0;
  Id size = 0;
};

struct Piece {
  static constexpr Id length = 128;
  static constexpr Id threads = 32;  ///< that it counts for, as work

  Id kind;
  Id key;
  Id first;

  /// By a whole warp. Returns false, and stops, once a visit does.
  template <class Visit>
  HYPERDUCE_ANYWHERE bool visitAll(Visit visit) const {
    for (Id at = Warp::rank(); at < length; at += Warp::size) {
      if (Warp::any(!visit(key, first + at))) return false;
    }
    return true;
  }
};

/// Where there is no room for its pieces, a row just stays long.
struct Pieces {
  Piece* values;
  Id* size;
  Id capacity;

  HYPERDUCE_ANYWHERE Id count() const { return *size < capacity ? *size : capacity; }

  HYPERDUCE_ANYWHERE void cutFrom(Row& row, Id kind) const {
    if (Atomic(*size).load() >= capacity) return;
    for (Id at = Atomic(*size).add(row.size / Piece::length); at < capacity && row.size >= Piece::length; ++at) {
      row.size -= Piece::length;
      values[at] = {kind, row.key, row.first + row.size};
    }
  }
};

/// By a whole warp. Returns false, and stops, once a visit does.
template <class Visit>
HYPERDUCE_ANYWHERE bool visitRows(Row row, const Pieces& pieces, Id kind, Visit visit) {
  if (!Warp::any(row.size > 0)) return true;
  if (row.size >= Piece::length) pieces.cutFrom(row, kind);
  return expandRows(row.key, row.first, row.size, visit);
}

}  // namespace hyperduce::HYPERDUCE_TARGET
