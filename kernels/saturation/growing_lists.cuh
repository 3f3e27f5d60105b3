// A contiguous list for each owner, in one arena. A full list moves to a place twice its size, so appending costs what
// is appended, not what is there. Pairs arrive in a log, and enter in three stages, with a thread to each.
#pragma once

#include "containers.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

class GrowingLists {
 public:
  /// Its room is the next power of two.
  struct alignas(8) List {
    Id start;
    Id size;
  };

  struct View {
    List* lists;
    List* before;  ///< each list as it was before its latest arrivals
    Id* arriving;
    Id* ranks;  ///< by place in the log: among the arrivals at one list
    Id* arena;
    Id* arenaTop;

    HYPERDUCE_ANYWHERE void count(Id place, Pair pair) const { ranks[place] = Atomic(arriving[pair.owner]).add(1); }

    /// Returns true, for one of its arrivals, if the list was empty.
    HYPERDUCE_ANYWHERE bool makeRoom(Id place, Pair pair) const {
      if (ranks[place] != 0) return false;
      const List old = before[pair.owner] = lists[pair.owner];
      List list{old.start, old.size + arriving[pair.owner]};
      arriving[pair.owner] = 0;
      if (old.size == 0 || list.size > cuda::std::bit_ceil(old.size))
        list.start = Atomic(*arenaTop).add(cuda::std::bit_ceil(list.size));
      lists[pair.owner] = list;
      return old.size == 0;
    }

    /// By a whole warp, whose lanes without an arrival bring `noId`. The arrivals at a list share its move.
    HYPERDUCE_ANYWHERE void enter(Id place, Pair pair) const {
      List list{};
      List old{};
      Id rank = 0;
      if (place != noId) {
        list = lists[pair.owner];
        old = before[pair.owner];
        rank = ranks[place];
        arena[list.start + old.size + rank] = pair.value;
      }
      const Id share = list.start == old.start ? 0 : (list.size - 1) / (list.size - old.size);
      const Id skipped = rank * share < old.size ? rank * share : old.size;
      move(old.start + skipped, list.start + skipped, old.size - skipped < share ? old.size - skipped : share);
    }

   private:
    /// The warp moves the long stretches together.
    HYPERDUCE_ANYWHERE void move(Id from, Id to, Id length) const {
      constexpr Id longStretch = 8;
      for (Id at = 0; at < length && length < longStretch; ++at) arena[to + at] = arena[from + at];
      for (Id lanes = Warp::ballot(length >= longStretch); lanes != 0; lanes &= lanes - 1) {
        const auto lane = static_cast<Id>(cuda::std::countr_zero(lanes));
        const Id* source = arena + Warp::from(lane, from);
        Id* target = arena + Warp::from(lane, to);
        for (Id at = Warp::rank(), end = Warp::from(lane, length); at < end; at += Warp::size) target[at] = source[at];
      }
    }
  };

  GrowingLists(Device& device, Count owners) : device_(device) {
    lists_.zeroed(owners);
    before_.reserve(owners);
    arriving_.zeroed(owners);
    arenaTop_.zeroed(1);
  }

  View view() const {
    return {lists_.data(), before_.data(), arriving_.data(), ranks_.data(), arena_.data(), arenaTop_.data()};
  }

  /// Makes room for a log of so many pairs, between rounds. All the places that a list has had are together less than
  /// four times its size, so the arena cannot run full.
  void reserve(Id pairs) {
    const Count room = Count{4} * pairs;
    if (room <= room_) return;
    ranks_.reserve(pairs);
    device_.fill(arena_.reserve(room, room_) + room_, 0, room - room_);  // the next growth copies the gaps too
    room_ = room;
  }

 private:
  Device& device_;
  Buffer<List> lists_{device_};
  Buffer<List> before_{device_};
  Buffer<Id> arriving_{device_};
  Buffer<Id> ranks_{device_};
  Buffer<Id> arena_{device_};
  Buffer<Id> arenaTop_{device_};
  Count room_ = 0;
};

}  // namespace hyperduce::HYPERDUCE_TARGET
