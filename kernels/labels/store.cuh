// A graph and its finished labels, as kernels see them. Nothing here owns memory, so the same views serve one large
// graph in buffers of its own, and many small ones in slices of one.
#pragma once

#include <vector>

#include "engine/derivation_graph.hpp"
#include "set_union.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

struct LabelGraph {
  struct Join {
    Id first, second, head, servesGoal;
  };

  /// Only those that have a vertex.
  struct Assumption {
    Id number, vertex;
  };

  const Id* firstUse;
  const DerivationGraph::Use* uses;
  const Join* joins;
  const Assumption* assumptions;
  Id vertexCount;
  Id joinCount;
  Id assumptionCount;
  Id nogoodDepth;
};

/// Where a graph is in an array of words, which takes one upload however many graphs it holds.
class PackedGraph {
 public:
  /// Appends to the words.
  PackedGraph(const DerivationGraph& graph, std::vector<Id>& words)
      : vertexCount_(graph.vertexCount), nogoodDepth_(graph.nogoodDepth), firstUse_(words.size()) {
    append(words, graph.uses.offsets);
    uses_ = words.size();
    for (const auto [other, head] : graph.uses.values) words.insert(words.end(), {other, head});
    joins_ = words.size();
    for (const auto [first, second, head] : graph.edges) {
      if (second != DerivationGraph::truth) words.insert(words.end(), {first, second, head, graph.servesGoal[head]});
    }
    assumptions_ = words.size();
    for (Id number = 0; number < graph.assumptions.size(); ++number) {
      if (graph.assumptions[number] != noId) words.insert(words.end(), {number, graph.assumptions[number]});
    }
    end_ = words.size();
  }

  Id joinCount() const { return static_cast<Id>((assumptions_ - joins_) / 4); }

  LabelGraph within(const Id* words) const {
    return {words + firstUse_,
            reinterpret_cast<const DerivationGraph::Use*>(words + uses_),
            reinterpret_cast<const LabelGraph::Join*>(words + joins_),
            reinterpret_cast<const LabelGraph::Assumption*>(words + assumptions_),
            vertexCount_,
            joinCount(),
            static_cast<Id>((end_ - assumptions_) / 2),
            nogoodDepth_};
  }

 private:
  Id vertexCount_;
  Id nogoodDepth_;
  std::size_t firstUse_, uses_, joins_, assumptions_, end_;
};

struct alignas(16) StoredSet {
  std::uint64_t signature;
  Id start;
  Id size;
};

HYPERDUCE_ANYWHERE inline std::uint64_t signatureOf(Id member) { return std::uint64_t{1} << (scramble(member) & 63U); }

/// A vertex's entries.
struct alignas(8) Label {
  Id start;
  Id size;
};

/// The slots, less one, of an open-addressed table that so many keys fill by half at most.
HYPERDUCE_ANYWHERE inline Id halfFullMask(Id keys) { return 2 * cuda::std::bit_ceil(keys) - 1; }

struct LabelStore {
  StoredSet* sets;  // set 0 is the empty one
  Id* members;
  Label* labels;
  Id* entries;  // sets, the smaller first within a label
  Id* index;    // the entries of long labels, by vertex and hash of the set

  /// Whether looking up all the subsets of a set is faster than a scan of the label.
  HYPERDUCE_ANYWHERE static bool isLong(Id labelSize, Id setSize) {
    constexpr Id entriesPerLookup = 16;
    return setSize > 1 && setSize <= 20 && labelSize > entriesPerLookup << setSize;
  }

  HYPERDUCE_ANYWHERE static Id slotOf(Id vertex, std::uint64_t hash) {
    return static_cast<Id>(hash + scramble(~std::uint64_t{vertex}));
  }

  HYPERDUCE_ANYWHERE SetUnion unite(StoredSet first, StoredSet second = {}) const {
    return {members + first.start, members + first.start + first.size, members + second.start,
            members + second.start + second.size};
  }

  /// Whether a smaller set within `whole` is in the label of the vertex.
  HYPERDUCE_ANYWHERE bool holds(Id vertex, const SetUnion& whole, Id size, std::uint64_t signature,
                                Id indexMask) const {
    const Label label = labels[vertex];
    if (size <= 1) return label.size > 0;
    const auto isWithin = [&](Id entry) {
      const StoredSet set = sets[entries[entry]];
      return (set.signature & ~signature) == 0 && whole.includes(unite(set));
    };
    if (!isLong(label.size, size)) {
      for (Id at = 0; at < label.size; ++at) {
        if (isWithin(label.start + at)) return true;
      }
      return false;
    }
    std::uint64_t hash = 0;
    for (Id step = 1; step < 1U << size; ++step) {  // all subsets, in Gray code order
      const auto flipped = static_cast<Id>(cuda::std::countr_zero(step));
      const std::uint64_t change = scramble(whole.member(flipped));
      hash += (((step ^ (step >> 1U)) >> flipped) & 1U) != 0 ? change : 0 - change;
      for (Id slot = slotOf(vertex, hash) & indexMask; index[slot] != noId; slot = (slot + 1) & indexMask) {
        if (index[slot] - label.start < label.size && isWithin(index[slot])) return true;
      }
    }
    return false;
  }

  HYPERDUCE_ANYWHERE Id largestIn(Label label) const {
    return label.size == 0 ? 0 : sets[entries[label.start + label.size - 1]].size;
  }

  /// The largest set that the join could make, or 0 if it makes none.
  HYPERDUCE_ANYWHERE Id reachOf(LabelGraph::Join join) const {
    const Label head = labels[join.head];
    const Id first = largestIn(labels[join.first]);
    const Id second = largestIn(labels[join.second]);
    return first == 0 || second == 0 || (head.size > 0 && entries[head.start] == 0) ? 0 : first + second;
  }
};

}  // namespace hyperduce::HYPERDUCE_TARGET
