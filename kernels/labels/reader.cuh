// Copies out the labels of some vertices, with only the sets that are in them. As in steps.cuh, each step is the
// work of a `Grid`. The host reads the extent after `measure`, and makes room for `write`.
#pragma once

#include "engine/engine.hpp"
#include "store.cuh"
#include "warp_rows.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

/// It starts at zero. The empty set is not counted, and keeps its number.
struct LabelExtent {
  Count sets;  // the `pairKey` of their number and their members
  Count entries;
  Count entriesWritten;
};

/// The parts of what is written, one after the other: where each set ends, the members, a `Label` for each vertex, and
/// the entries.
struct LabelLayout {
  HYPERDUCE_ANYWHERE LabelLayout(const LabelExtent& extent, Id vertexCount)
      : members(highOf(extent.sets)),
        labels(members + lowOf(extent.sets)),
        entries(labels + 2 * Count{vertexCount}),
        end(entries + extent.entries) {}

  Count members, labels, entries, end;

  Labels decode(const Id* words) const {
    Labels result;
    result.sets.closeRow();
    result.sets.offsets.insert(result.sets.offsets.end(), words, words + members);
    result.sets.values.assign(words + members, words + labels);
    result.byVertex.values.reserve(end - entries);
    for (Count at = labels; at < entries; at += 2)
      result.byVertex.addRow(std::span(words + entries + words[at], words[at + 1]));
    return result;
  }
};

struct LabelReader {
  const Id* vertices;  // among which may be `noId`
  Count* places;       // for each set: the `pairKey` of its new number, less one, and its first member
  LabelExtent* extent;
  Id vertexCount;
  Id setCount;

  HYPERDUCE_ANYWHERE void clear(Grid grid) const {
    grid.forEach(0, setCount, [&](Id set) { places[set] = unused; });
  }

  HYPERDUCE_ANYWHERE void measure(Grid grid, const LabelStore& store) const {
    dealToWarps(grid, 0, vertexCount, [&](Id row) {
      const Label label = labelAt(row, store);
      takeRoom(extent->entries, Count{label.size});
      expandRows(row, label.start, label.size, [&](Id /*row*/, Id entry) {
        const Id set = store.entries[entry];
        if (set != 0 && Atomic(places[set]).replace(unused, 0) == unused)
          Atomic(places[set]).store(Atomic(extent->sets).add(pairKey(1, store.sets[set].size)));
      });
      return true;
    });
  }

  HYPERDUCE_ANYWHERE void write(Grid grid, const LabelStore& store, LabelLayout layout, Id* words) const {
    grid.forEach(1, setCount, [&](Id set) {
      if (places[set] == unused) return;
      const StoredSet stored = store.sets[set];
      const Id start = lowOf(places[set]);
      words[highOf(places[set])] = start + stored.size;
      for (Id at = 0; at < stored.size; ++at) words[layout.members + start + at] = store.members[stored.start + at];
    });
    dealToWarps(grid, 0, vertexCount, [&](Id row) {
      const Label label = labelAt(row, store);
      const auto start = static_cast<Id>(takeRoom(extent->entriesWritten, Count{label.size}));
      if (row != noId) {
        words[layout.labels + 2 * Count{row}] = start;
        words[layout.labels + 2 * Count{row} + 1] = label.size;
      }
      expandRows(start - label.start, label.start, label.size, [&](Id shift, Id entry) {
        const Id set = store.entries[entry];
        words[layout.entries + (entry + shift)] = set == 0 ? 0 : highOf(places[set]) + 1;
      });
      return true;
    });
  }

 private:
  static constexpr Count unused = ~Count{0};

  HYPERDUCE_ANYWHERE Label labelAt(Id row, const LabelStore& store) const {
    return row == noId || vertices[row] == noId ? Label{0, 0} : store.labels[vertices[row]];
  }
};

}  // namespace hyperduce::HYPERDUCE_TARGET
