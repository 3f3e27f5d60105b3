// Rows of very different lengths, spread evenly over threads, where the host needs their total anyway.
#pragma once

#include "device.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

inline constexpr Count outputsPerThread = Warp::size == 1 ? 512 : 4;

template <class Size>
struct MeasureRow {
  Count* offsets;
  Count rows;
  Size size;

  HYPERDUCE_ANYWHERE void operator()(Count row) const { offsets[row] = row < rows ? size(row) : 0; }
};

/// The outputs of an `Expansion` that one thread makes.
struct Tile {
  const Count* offsets;
  Count rows;
  Count begin;
  Count end;

  template <class Visit>
  HYPERDUCE_ANYWHERE void forEachOutput(const Visit& visit) const {
    for (Count row = 0, output = begin; output < end; ++row) {
      const auto isBefore = [&](Count at) { return offsets[at + 1] <= output; };
      if (isBefore(row)) {  // gallop, since after the first row the next is mostly near
        Count stride = output == begin ? rows : 1;
        for (; row + stride < rows && isBefore(row + stride); stride *= 2) row += stride;
        row = partitionPoint(row + 1, row + stride < rows ? row + stride : rows, isBefore);
      }
      const Count start = offsets[row];
      const Count stop = offsets[row + 1] < end ? offsets[row + 1] : end;
      for (; output < stop; ++output) visit(row, output - start);
    }
  }
};

template <class Body>
struct EachOutput {
  Body body;

  HYPERDUCE_ANYWHERE void operator()(Tile tile) const { tile.forEachOutput(body); }
};

template <class TileBody>
struct EachTile {
  Tile all;
  TileBody body;

  HYPERDUCE_ANYWHERE void operator()(Count index) const {
    const Count begin = all.begin + index * outputsPerThread;
    const Count end = begin + outputsPerThread;
    body(Tile{all.offsets, all.rows, begin, end < all.end ? end : all.end});
  }
};

/// Rows of very different lengths, spread evenly over threads: count, scan, then search for each output's row.
class Expansion {
 public:
  explicit Expansion(Device& device) : device_(device), offsets_(device) {}

  /// Takes the length of each row from `size(row)` and returns their sum.
  template <class Size>
  Count measure(Count rows, Size size) {
    rows_ = rows;
    if (rows == 0) return 0;
    device_.forEach(rows + 1, MeasureRow<Size>{offsets_.reserve(rows + 1), rows, size});
    device_.exclusiveSum(offsets_.data(), rows + 1);
    return device_.read(offsets_.data() + rows);
  }

  /// Runs `body(row, position in the row)` for the outputs from `begin` to `end`.
  template <class Body>
  void run(Count begin, Count end, Body body) {
    runTiles(begin, end, EachOutput<Body>{body});
  }

  template <class TileBody>
  void runTiles(Count begin, Count end, TileBody body) {
    const Count tiles = (end - begin + outputsPerThread - 1) / outputsPerThread;
    device_.forEach(tiles, EachTile<TileBody>{{offsets_.data(), rows_, begin, end}, body}, outputsPerThread);
  }

 private:
  Device& device_;
  Buffer<Count> offsets_;
  Count rows_ = 0;
};

}  // namespace hyperduce::HYPERDUCE_TARGET
