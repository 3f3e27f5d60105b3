// Sorting, selecting and adding up within one team, a warp or a block. The results do not depend on its size.
#pragma once

#include "engine/tally_arithmetic.hpp"
#include "primitives/teams.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

/// How many of the threads before this one vote. Adds all the votes to `count`, and returns this thread's place.
HYPERDUCE_ANYWHERE inline Id placeAmong(Warp warp, bool vote, Id& count) {
  const Id votes = warp.ballot(vote);
  const Id place = count + cuda::std::popcount(votes & ((1U << warp.rank()) - 1));
  count += cuda::std::popcount(votes);
  return place;
}

HYPERDUCE_ANYWHERE inline Id placeAmong(Block block, bool vote, Id& count) {
  if (!block.any(vote)) return count;
  Id votes = 0;
  const Id place = count + block.exclusiveSum(Id{vote}, votes);
  count += votes;
  return place;
}

/// Batcher's bitonic network, in the form whose comparators all point one way, so that any count will do. It is a
/// barrier before and after.
template <class Team>
HYPERDUCE_ANYWHERE void sortTogether(Team team, RankedSet* sets, Id count) {
  team.sync();
  for (Id half = 1; half < count; half *= 2) {
    for (Id distance = half; distance > 0; distance /= 2) {
      for (Id comparator = team.rank();; comparator += Team::size) {
        const Id low = 2 * comparator - (comparator & (distance - 1));
        if (low >= count) break;
        const Id high = low ^ (distance == half ? 2 * half - 1 : distance);
        if (high >= count) continue;
        const RankedSet one = sets[low];
        const RankedSet other = sets[high];
        if (other < one) {
          sets[low] = other;
          sets[high] = one;
        }
      }
      team.sync();
    }
  }
}

/// The first few of all that a team offers. What beats the last of them so far is gathered, and sorted in when the room
/// is full, which happens ever more rarely. Each thread has its own copy of this, and a team only one list at a time.
template <class Team>
class Shortlist {
 public:
  HYPERDUCE_ANYWHERE static Id roomFor(Id kept) {
    return cuda::std::bit_ceil(kept + (kept > Team::size ? kept : Team::size));
  }

  /// The `room` is used unless shared memory will do.
  HYPERDUCE_ANYWHERE Shortlist(RankedSet* room, Id kept) : sets_(room), kept_(kept), room_(roomFor(kept)) {
    if constexpr (Team::size > Warp::size) sets_ = room_ <= SharedRoom::size ? Block::shared<SharedRoom>().sets : room;
    Team::sync();  // the last list may still be read
  }

  /// Nothing lighter is taken.
  HYPERDUCE_ANYWHERE double bar() const { return portable::lowestTie(last_.weight); }

  /// All threads call this; one that has nothing offers an `impossible` set.
  HYPERDUCE_ANYWHERE void offer(const RankedSet& set) {
    const bool isTaken = set < last_;
    const Id place = placeAmong(Team(), isTaken, count_);
    if (isTaken) sets_[place] = set;
    if (count_ + Team::size > room_) settle();
  }

  /// Offers `setAt(index)` for each index below the count.
  template <class SetAt>
  HYPERDUCE_ANYWHERE void offerEach(Id count, SetAt setAt) {
    for (Id at = Team::rank(); at < count + Team::rank(); at += Team::size)
      offer(at < count ? setAt(at) : RankedSet::none(impossible));
  }

  /// Puts the list in order, and raises the bar.
  HYPERDUCE_ANYWHERE void settle() {
    sortTogether(Team(), sets_, count_);
    if (count_ < kept_) return;
    count_ = kept_;
    if (kept_ > 0) last_ = sets_[kept_ - 1];
  }

  // Once it is settled.
  HYPERDUCE_ANYWHERE Id count() const { return count_; }
  HYPERDUCE_ANYWHERE RankedSet operator[](Id at) const { return sets_[at]; }
  HYPERDUCE_ANYWHERE void copyTo(RankedSet* sets) const {
    for (Id at = Team::rank(); at < count_; at += Team::size) sets[at] = sets_[at];
  }

 private:
  struct SharedRoom {
    static constexpr Id size = 2 * Block::size;
    RankedSet sets[size];  // NOLINT(modernize-avoid-c-arrays)
  };

  RankedSet* sets_;
  Id kept_;
  Id room_;
  Id count_ = 0;
  RankedSet last_ = RankedSet::none(std::numeric_limits<double>::lowest());
};

/// The sum of `termAt(index)` below the count, in the order that all engines keep. Every lane of the warp gets it.
template <class TermAt>
HYPERDUCE_ANYWHERE double sumInLanes(Warp warp, Id count, TermAt termAt) {
  double sum = 0;
  for (Id lane = warp.rank(); lane < tallying::lanes; lane += Warp::size) {
    double partial = 0;
    for (Id at = lane; at < count; at += tallying::lanes) partial += termAt(at);
    for (Id other = 0; other < Warp::size; ++other) sum += warp.from(other, partial);
  }
  return sum;
}

}  // namespace hyperduce::HYPERDUCE_TARGET
