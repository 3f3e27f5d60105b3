// Scores a whole batch of records at once: look up labels, sort by record and set, reduce each run to a row of bits,
// rank the rows, and give each its dominator. The table stays on the device from batch to batch.

#include <cuda/std/bit>
#include <mutex>

#include "containers.cuh"
#include "expansion.cuh"
#include "support/bits.hpp"
#include "tasks.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

// All members are public, as nvcc asks of functions that hold a kernel body.
struct BatchScorer {
  /// One row of the table that one record asks for.
  struct Lookup {
    Id record;
    Id row;
    Id position;  ///< among the observed, or `noId` for an excluded row
  };

  BatchScorer(const Gpu& gpu, const ScoringTable& source) : device(gpu), table(source) {}

  Device device;
  const ScoringTable& table;
  DeviceCsr<Id> labels{device, table.labels.byVertex};
  Buffer<std::int64_t> costs{device, table.costs};
  Buffer<std::uint8_t> isolated{device, table.isolated};
  Buffer<Lookup> lookups{device};
  Buffer<std::uint64_t> hitKeys{device};
  Buffer<Id> hitPositions{device};
  Buffer<Word> masks{device};
  Buffer<Id> sets{device};
  Buffer<std::uint64_t> ranks{device};
  Buffer<Id> order{device};
  Buffer<Word> rankedMasks{device};
  Buffer<Id> rankedSets{device};
  Buffer<Id> dominators{device};
  Buffer<Id> starts{device};
  Buffer<std::uint8_t> wantsDominators{device};
  Expansion expansion{device};

  /// Lists (record, set) with the position that it explains, sorted. Returns how many.
  Id lookUp(const std::vector<Lookup>& asked) {
    const Lookup* lookup = lookups.upload(asked);
    const auto rows = labels.view();
    const Count total = expansion.measure(
        asked.size(), HYPERDUCE_KERNEL(Count at) { return rows.sizeOf(lookup[at].row); });
    std::uint64_t* key = hitKeys.reserve(total);
    Id* position = hitPositions.reserve(total);
    const Count* offsets = expansion.offsets();
    expansion.run(
        0, total, HYPERDUCE_KERNEL(Count at, Count entry) {
          key[offsets[at] + entry] = pairKey(lookup[at].record, rows.row(lookup[at].row)[entry]);
          position[offsets[at] + entry] = lookup[at].position;
        });
    device.stableSort(key, position, static_cast<Id>(total));
    return static_cast<Id>(total);
  }

  /// Reduces each run of equal keys to a mask, and ranks the masks of a record by their bits. Returns how many.
  Id reduce(Id hits, Count words) {
    const std::uint64_t* key = hitKeys.data();
    const Id* position = hitPositions.data();
    // A record's excluded rows are looked up first, so they stand first in a run.
    const Count count = expansion.measure(
        hits,
        HYPERDUCE_KERNEL(Count at) { return (at == 0 || key[at] != key[at - 1]) && position[at] != noId ? 1U : 0U; });
    Word* mask = masks.zeroed(count * words);
    Id* set = sets.reserve(count);
    std::uint64_t* rank = ranks.reserve(count);
    Id* index = order.reserve(count);
    const Count* offsets = expansion.offsets();
    device.forEach(
        hits, HYPERDUCE_KERNEL(Count first) {
          const Count row = offsets[first];
          if (offsets[first + 1] == row) return;
          Count at = first;
          for (; at < hits && key[at] == key[first]; ++at) mask[row * words + position[at] / 64] |= bitAt(position[at]);
          set[row] = lowOf(key[first]);
          rank[row] = pairKey(highOf(key[first]), noId - static_cast<Id>(at - first));
          index[row] = static_cast<Id>(row);
        });
    device.stableSort(rank, index, static_cast<Id>(count));
    Word* rankedMask = rankedMasks.reserve(count * words);
    Id* rankedSet = rankedSets.reserve(count);
    device.forEach(
        count, HYPERDUCE_KERNEL(Count row) {
          rankedSet[row] = set[index[row]];
          for (Count word = 0; word < words; ++word) rankedMask[row * words + word] = mask[index[row] * words + word];
        });
    return static_cast<Id>(count);
  }

  void findDominators(Id count, Count words, const std::vector<std::uint8_t>& wanted) {
    const std::uint64_t* rank = ranks.data();
    Id* start = starts.reserve(wanted.size() + 1);
    device.forEach(
        wanted.size() + 1, HYPERDUCE_KERNEL(Count record) {
          start[record] =
              static_cast<Id>(partitionPoint(0, count, [&](Count at) { return highOf(rank[at]) < record; }));
        });
    const std::uint8_t* wants = wantsDominators.upload(wanted);
    const std::uint8_t* isIsolated = isolated.data();
    const std::int64_t* cost = costs.data();
    const Word* mask = rankedMasks.data();
    const Id* set = rankedSets.data();
    Id* dominator = dominators.reserve(count);
    device.forEach(
        count, HYPERDUCE_KERNEL(Count row) {
          const Id record = highOf(rank[row]);
          Count other = wants[record] != 0 && isIsolated[set[row]] != 0 ? start[record] : row;
          for (; other < row; ++other) {
            Word outside = 0;
            for (Count word = 0; word < words; ++word)
              outside |= mask[row * words + word] & ~mask[other * words + word];
            if (outside == 0 && isIsolated[set[other]] != 0 && cost[set[other]] <= cost[set[row]]) break;
          }
          dominator[row] = static_cast<Id>(other - start[record]);
        });
  }

  void score(std::span<const Query> queries, std::vector<Coverage>& results) {
    std::vector<Lookup> asked;
    std::vector<std::uint8_t> wanted;
    Count words = 0;
    for (Id record = 0; record < queries.size(); ++record) {
      const Query& query = queries[record];
      for (const Id row : query.excluded) asked.push_back({record, row, noId});
      for (Id position = 0; position < query.observed.size(); ++position)
        asked.push_back({record, query.observed[position], position});
      wanted.push_back(query.findDominators ? 1 : 0);
      words = std::max<Count>(words, wordsFor(query.observed.size()));
    }
    const Id count = reduce(lookUp(asked), words);
    findDominators(count, words, wanted);
    const std::vector<Id> start = starts.download(queries.size() + 1);
    const std::vector<Id> allSets = rankedSets.download(count);
    const std::vector<Id> allDominators = dominators.download(count);
    const std::vector<Word> allMasks = rankedMasks.download(count * words);
    for (Id record = 0; record < queries.size(); ++record) {
      Coverage& coverage = results.emplace_back();
      coverage.words = wordsFor(queries[record].observed.size());
      coverage.sets.assign(allSets.begin() + start[record], allSets.begin() + start[record + 1]);
      coverage.dominators.assign(allDominators.begin() + start[record], allDominators.begin() + start[record + 1]);
      for (Id row = start[record]; row < start[record + 1]; ++row)
        append(coverage.masks, Mask(allMasks).subspan(row * words, coverage.words));
    }
    device.reportCosts();
  }
};

class DeviceScorer final : public Scorer {
 public:
  DeviceScorer(const Gpu& gpu, const ScoringTable& table) : batch_(gpu, table) {}

  std::vector<Coverage> score(std::span<const Query> queries) const override {
    constexpr std::size_t hitsAtOnce = 1U << 22U;
    const std::lock_guard lock(mutex_);
    std::vector<Coverage> results;
    while (!queries.empty()) {
      std::size_t taken = 0;
      for (std::size_t hits = 0; taken < queries.size() && hits < hitsAtOnce; ++taken) {
        for (const auto* rows : {&queries[taken].observed, &queries[taken].excluded}) {
          for (const Id row : *rows) hits += batch_.table.labels.byVertex[row].size();
        }
      }
      batch_.score(queries.first(taken), results);
      queries = queries.subspan(taken);
    }
    return results;
  }

 private:
  mutable std::mutex mutex_;
  mutable BatchScorer batch_;
};

std::unique_ptr<Scorer> makeScorer(const Gpu& gpu, const ScoringTable& table) {
  return std::make_unique<DeviceScorer>(gpu, table);
}

}  // namespace hyperduce::HYPERDUCE_TARGET
