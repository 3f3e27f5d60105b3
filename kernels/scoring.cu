// Scores a whole batch of records in one launch, with a block to each. A bit for each set finds those that the record
// touches, already in order. They are sorted by the few bits of how much they explain, get their masks, and look for
// their dominators. The table stays on the device from batch to batch.

#include "engine/lender.hpp"
#include "tasks.cuh"
#include "warp_rows.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

struct ScoringJob {
  Count firstScratch;
  Id firstRow;  // in the list of all that are asked for, where the excluded follow the observed
  Id observed;
  Id excluded;
  Id firstSet;  // none below it is touched, and none beyond the bitmap
  Id bitmapWords;
  Id mostSets;
  Count findsDominators;

  HYPERDUCE_ANYWHERE Id maskWords() const { return (observed + 63) / 64; }
  HYPERDUCE_ANYWHERE Count scratchWords() const { return 2 * (Count{bitmapWords} + mostSets); }
};

/// Where a record's results are. The one after the last record's has their totals.
struct ScoringPlace {
  Count firstMask;
  Id firstSet;
  Id sets;
};

struct ScoringView {
  const Id* rowStarts;
  const Id* rowSets;
  const std::int64_t* costs;
  const std::uint8_t* isolated;
  const Id* asked;
  Word* scratch;
  ScoringPlace* totals;
  Id* sets;
  Id* dominators;
  Word* masks;
};

/// One block's work.
class RecordScorer {
 public:
  HYPERDUCE_ANYWHERE RecordScorer(const ScoringView& view, const ScoringJob& job)
      : view_(view),
        job_(job),
        bitmap_(view.scratch + job.firstScratch),
        before_(bitmap_ + job.bitmapWords),
        items_(before_ + job.bitmapWords),
        spare_(items_ + job.mostSets) {}

  HYPERDUCE_ANYWHERE void score(ScoringPlace& place) {
    markTouched();
    listTouched();
    if (Block::rank() == 0) {
      place = {Atomic(view_.totals->firstMask).add(Count{count_} * job_.maskWords()),
               Atomic(view_.totals->firstSet).add(count_), count_};
    }
    forEachHit([&](Id set, Id /*position*/) { Atomic(items_[rankOf(set)]).add(pairKey(1, 0)); });
    sortByHits();
    Id* sets = view_.sets + place.firstSet;
    Id* dominators = view_.dominators + place.firstSet;
    Word* masks = view_.masks + place.firstMask;
    const Id words = job_.maskWords();
    Grid{0, 1}.forEach(0, count_, [&](Id row) {
      spare_[rankOf(sets[row] = lowOf(items_[row]))] = dominators[row] = row;
      for (Id word = 0; word < words; ++word) masks[Count{row} * words + word] = 0;
    });
    Block::sync();
    forEachHit([&](Id set, Id position) {
      Atomic(masks[spare_[rankOf(set)] * words + position / 64]).setBits(bitAt(position));
    });
    if (job_.findsDominators != 0) findDominators(sets, masks, dominators);
  }

 private:
  /// Calls `visit(set, position of the row)`, and ends with a barrier.
  template <class Visit>
  HYPERDUCE_ANYWHERE void forEachEntry(Id begin, Id end, Visit visit) const {
    dealToWarps({0, 1}, begin, end, [&](Id own) {
      const Id row = own == noId ? noId : view_.asked[job_.firstRow + own];
      const Id start = row == noId ? 0 : view_.rowStarts[row];
      expandRows(own, start, row == noId ? 0 : view_.rowStarts[row + 1] - start,
                 [&](Id position, Id entry) { visit(view_.rowSets[entry], position); });
      return true;
    });
    Block::sync();
  }

  template <class Visit>
  HYPERDUCE_ANYWHERE void forEachHit(Visit visit) const {
    forEachEntry(0, job_.observed, [&](Id set, Id position) {
      const Id bit = set - job_.firstSet;
      if ((bitmap_[bit / 64] & bitAt(bit)) != 0) visit(set, position);
    });
  }

  /// Among the touched sets.
  HYPERDUCE_ANYWHERE Id rankOf(Id set) const {
    const Id bit = set - job_.firstSet;
    return static_cast<Id>(before_[bit / 64]) + cuda::std::popcount(bitmap_[bit / 64] & (bitAt(bit) - 1));
  }

  /// The excluded sets are marked in `before_`, which has no other use yet.
  HYPERDUCE_ANYWHERE void markTouched() const {
    Grid{0, 1}.forEach(0, job_.bitmapWords, [&](Id word) { bitmap_[word] = before_[word] = 0; });
    Block::sync();
    forEachEntry(0, job_.observed + job_.excluded, [&](Id set, Id position) {
      const Id bit = set - job_.firstSet;
      if (bit / 64 < job_.bitmapWords)
        Atomic((position < job_.observed ? bitmap_ : before_)[bit / 64]).setBits(bitAt(bit));
    });
  }

  /// An item is the `pairKey` of a set's hits and its number.
  HYPERDUCE_ANYWHERE void listTouched() {
    for (Id first = 0; first < job_.bitmapWords; first += Block::size) {
      const Id word = first + Block::rank();
      Word bits = word < job_.bitmapWords ? bitmap_[word] & ~before_[word] : 0;
      Id total = 0;
      Id rank = count_ + Block::exclusiveSum<Id>(cuda::std::popcount(bits), total);
      count_ += total;
      if (word >= job_.bitmapWords) continue;
      bitmap_[word] = bits;
      before_[word] = rank;
      for (; bits != 0; bits &= bits - 1) items_[rank++] = job_.firstSet + 64 * word + cuda::std::countr_zero(bits);
    }
    Block::sync();
  }

  /// Most hits first, and stable: a radix sort over only those bits in which the items differ. Ends with a barrier.
  HYPERDUCE_ANYWHERE void sortByHits() {
    Id differing = 0;
    Grid{0, 1}.forEach(0, count_, [&](Id at) { differing |= highOf(items_[at] ^ items_[0]); });
    differing = Block::reduce(differing, [](Id one, Id other) { return one | other; });
    for (; differing != 0; differing &= differing - 1) {
      const Word bit = pairKey(differing & (0 - differing), 0);
      Id withBit = 0;
      Grid{0, 1}.forEach(0, count_, [&](Id at) { withBit += (items_[at] & bit) != 0 ? 1 : 0; });
      withBit = Block::sum(withBit);
      for (Id first = 0, placed = 0; first < count_; first += Block::size) {
        const Id at = first + Block::rank();
        const Word item = at < count_ ? items_[at] : 0;
        Id total = 0;
        const Id ahead = placed + Block::exclusiveSum<Id>((item & bit) != 0 ? 1 : 0, total);
        if (at < count_) spare_[(item & bit) != 0 ? ahead : withBit + at - ahead] = item;
        placed += total;
      }
      Word* const sorted = spare_;
      spare_ = items_;
      items_ = sorted;
      Block::sync();
    }
  }

  /// A row's first dominator has none itself. So rows go a blockful at a time, and each is compared with the
  /// undominated ones of earlier turns, and then with those of its own turn that are left.
  HYPERDUCE_ANYWHERE void findDominators(const Id* sets, const Word* masks, Id* dominators) const {
    const Id words = job_.maskWords();
    const auto firstAmong = [&](const Word* rivals, Id rivalCount, Id row) {
      const Word* mask = masks + Count{row} * words;
      for (Id at = 0; at < rivalCount; ++at) {
        const Word* other = masks + rivals[at] * words;
        Id word = 0;
        while (word < words && (mask[word] & ~other[word]) == 0) ++word;
        if (word == words && view_.costs[sets[rivals[at]]] <= view_.costs[sets[row]])
          return static_cast<Id>(rivals[at]);
      }
      return row;
    };
    for (Id first = 0, undominated = 0; first < count_; first += Block::size) {
      const Id row = first + Block::rank();
      const bool competes = row < count_ && view_.isolated[sets[row]] != 0;
      Id dominator = competes ? firstAmong(items_, undominated, row) : noId;
      Id total = 0;
      const Id leftBefore = Block::exclusiveSum<Id>(dominator == row ? 1 : 0, total);
      if (dominator == row) spare_[leftBefore] = row;
      Block::sync();
      if (dominator == row) dominator = firstAmong(spare_, leftBefore, row);
      const Id place = undominated + Block::exclusiveSum<Id>(dominator == row ? 1 : 0, total);
      if (dominator == row) items_[place] = row;
      if (competes) dominators[row] = dominator;
      undominated += total;
      Block::sync();
    }
  }

  const ScoringView& view_;
  ScoringJob job_;
  Word* bitmap_;
  Word* before_;  // the touched sets of the earlier words
  Word* items_;
  Word* spare_;
  Id count_ = 0;
};

// All members are public, as nvcc asks of functions that hold a kernel body.
struct BatchScorer {
  /// Of scratch and results, in one launch.
  static constexpr Count wordsAtOnce = 1U << 24U;

  BatchScorer(const Gpu& gpu, const ScoringTable& source) : device(gpu), table(source) {}

  Device device;
  const ScoringTable& table;
  Buffer<Id> rowStarts{device, table.labels.byVertex.offsets};
  Buffer<Id> rowSets{device, table.labels.byVertex.values};
  Buffer<std::int64_t> costs{device, table.costs};
  Buffer<std::uint8_t> isolated{device, table.isolated};
  Buffer<Id> asked{device};
  Buffer<ScoringJob> jobs{device};
  Buffer<ScoringPlace> places{device};
  Buffer<Word> scratch{device};
  Buffer<Id> sets{device};
  Buffer<Id> dominators{device};
  Buffer<Word> masks{device};

  ScoringJob jobFor(const Query& query, Id firstRow, Count firstScratch) const {
    Count hits = 0;
    Id first = noId;
    Id end = 0;
    for (const Id row : query.observed) {
      const std::span<const Id> label = table.labels.byVertex[row];
      HYPERDUCE_ASSERT(std::ranges::is_sorted(label));
      if (label.empty()) continue;
      hits += label.size();
      first = std::min(first, label.front());
      end = std::max(end, label.back() + 1);
    }
    first = std::min(first, end);
    return {firstScratch,
            firstRow,
            countOf(query.observed),
            countOf(query.excluded),
            first,
            static_cast<Id>(wordsFor(end - first)),
            static_cast<Id>(std::min<Count>(hits, end - first)),
            query.findDominators ? 1U : 0U};
  }

  /// Scores the first queries, at least one, and returns how many.
  std::size_t scoreSome(std::span<const Query> queries, std::vector<Coverage>& results) {
    std::vector<ScoringJob> taken;
    std::vector<Id> rows;
    Count scratchWords = 0;
    Count mostSets = 0;
    Count mostMaskWords = 0;
    while (taken.size() < queries.size() && scratchWords + mostSets + mostMaskWords < wordsAtOnce) {
      const Query& query = queries[taken.size()];
      const ScoringJob& job = taken.emplace_back(jobFor(query, countOf(rows), scratchWords));
      append(rows, query.observed);
      append(rows, query.excluded);
      scratchWords += job.scratchWords();
      mostSets += job.mostSets;
      mostMaskWords += Count{job.mostSets} * job.maskWords();
    }
    const ScoringJob* job = jobs.upload(taken);
    ScoringPlace* place = places.zeroed(taken.size() + 1);
    const ScoringView view{rowStarts.data(),
                           rowSets.data(),
                           costs.data(),
                           isolated.data(),
                           asked.upload(rows),
                           scratch.reserve(scratchWords),
                           place + taken.size(),
                           sets.reserve(mostSets),
                           dominators.reserve(mostSets),
                           masks.reserve(mostMaskWords)};
    device.forEachBlock(
        taken.size(), HYPERDUCE_KERNEL(Block, Count at) { RecordScorer(view, job[at]).score(place[at]); });

    const std::vector<ScoringPlace> found = places.download(taken.size() + 1);
    const ScoringPlace& totals = found.back();
    Coverage all;
    device.download({sets.into(all.sets, totals.firstSet), dominators.into(all.dominators, totals.firstSet),
                     masks.into(all.masks, totals.firstMask)});
    for (std::size_t at = 0; at < taken.size(); ++at) {
      const auto [firstMask, firstSet, count] = found[at];
      Coverage& coverage = results.emplace_back();
      coverage.words = taken[at].maskWords();
      append(coverage.sets, std::span(all.sets).subspan(firstSet, count));
      append(coverage.dominators, std::span(all.dominators).subspan(firstSet, count));
      append(coverage.masks, Mask(all.masks).subspan(firstMask, count * coverage.words));
    }
    return taken.size();
  }

  std::vector<Coverage> score(std::span<const Query> queries) {
    std::vector<Coverage> results;
    while (!queries.empty()) queries = queries.subspan(scoreSome(queries, results));
    device.reportCosts();
    return results;
  }
};

namespace {

/// Threads that score at once each have a stream and a copy of the table.
class DeviceScorer final : public Scorer {
 public:
  DeviceScorer(Gpu gpu, const ScoringTable& table) : gpu_(std::move(gpu)), table_(table) {}

  std::vector<Coverage> score(std::span<const Query> queries) const override {
    return scorers_.lend([&] { return std::make_unique<BatchScorer>(gpu_, table_); },
                         [&](BatchScorer& scorer) { return scorer.score(queries); });
  }

 private:
  Gpu gpu_;
  const ScoringTable& table_;
  Lender<BatchScorer> scorers_;
};

}  // namespace

std::unique_ptr<Scorer> makeScorer(const Gpu& gpu, const ScoringTable& table) {
  return std::make_unique<DeviceScorer>(gpu, table);
}

}  // namespace hyperduce::HYPERDUCE_TARGET
