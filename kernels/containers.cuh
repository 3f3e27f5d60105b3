// Containers that kernels add to. Each is an owner on the host and a trivially copyable view for the device.
#pragma once

#include <bit>
#include <cuda/std/array>

#include "device.cuh"
#include "support/csr.hpp"

namespace hyperduce::HYPERDUCE_TARGET {

struct Pair {
  Id owner;
  Id value;
};

template <class T>
class DeviceCsr {
 public:
  struct View {
    const Id* offsets;
    const T* values;

    HYPERDUCE_ANYWHERE Id sizeOf(Id row) const { return offsets[row + 1] - offsets[row]; }
    HYPERDUCE_ANYWHERE const T* row(Id row) const { return values + offsets[row]; }
  };

  DeviceCsr(Device& device, const Csr<T>& csr) : offsets_(device, csr.offsets), values_(device, csr.values) {}
  View view() const { return {offsets_.data(), values_.data()}; }

 private:
  Buffer<Id> offsets_;
  Buffer<T> values_;
};

/// An array that threads append to. Its size lives on the device, beside the other sizes that the host reads with it.
template <class T>
struct Log {
  T* values;
  Id* size;

  HYPERDUCE_ANYWHERE Id push(const T& value) const {
    const Id at = Atomic(*size).add(1);
    values[at] = value;
    return at;
  }
};

/// The slots, less one, of an open-addressed table that is at most two thirds full with `count` keys.
inline Count maskFor(Count count) {
  if (count >= noId) throw Error("the problem is too large for the CUDA engine: it needs over 2^32 facts");
  const Count slots = std::bit_ceil(count + count / 2 + 2);
  // While memory is cheap, tables grow fourfold and so are refilled half as often.
  constexpr Count cheapSlots = 1U << 24U;
  return (slots < cheapSlots && std::countr_zero(slots) % 2 == 1 ? 2 * slots : slots) - 1;
}

/// A hash set of pairs with a log of them in order of arrival, so that a round reads only what is new.
class FactSet {
 public:
  /// Kept in the log, but no part of the key.
  static constexpr Id flag = 1U << 31U;

  struct View {
    std::uint64_t* slots;
    Count mask;
    Log<Pair> log;

    static constexpr std::uint64_t empty = ~std::uint64_t{0};

    HYPERDUCE_ANYWHERE bool contains(Id owner, Id value) const {
      const std::uint64_t key = pairKey(owner, value);
      for (Count at = scramble(key) & mask;; at = (at + 1) & mask) {
        const std::uint64_t found = Atomic(slots[at]).load();
        if (found == key || found == empty) return found == key;
      }
    }

    HYPERDUCE_ANYWHERE void prefetch(Id owner, Id value) const {
      backend::prefetch(slots + (scramble(pairKey(owner, value & ~flag)) & mask));
    }

    /// Whether this call added the key.
    HYPERDUCE_ANYWHERE bool claim(Id owner, Id value) const {
      const std::uint64_t key = pairKey(owner, value & ~flag);
      for (Count at = scramble(key) & mask;; at = (at + 1) & mask) {
        std::uint64_t found = Atomic(slots[at]).load();
        if (found == empty) found = Atomic(slots[at]).replace(empty, key);
        if (found == key || found == empty) return found == empty;
      }
    }

    HYPERDUCE_ANYWHERE void insert(Id owner, Id value) const {
      if (claim(owner, value)) log.push({owner, value});
    }
  };

  /// One thread's inserts, made some at a time. Until `finish`, even that thread may not see them.
  class Inserter {
   public:
    HYPERDUCE_ANYWHERE explicit Inserter(View set) : set_(set) {}

    HYPERDUCE_ANYWHERE void insert(Id owner, Id value) {
      set_.prefetch(owner, value);
      held_[count_++] = {owner, value};
      if (count_ == backend::insertsAtOnce) finish();
    }

    HYPERDUCE_ANYWHERE void finish() {
      Id added = 0;
      for (Id at = 0; at < count_; ++at) {
        if (set_.claim(held_[at].owner, held_[at].value)) held_[added++] = held_[at];
      }
      count_ = 0;
      if (added == 0) return;
      Pair* end = set_.log.values + Atomic(*set_.log.size).add(added);
      for (Id at = 0; at < added; ++at) end[at] = held_[at];
    }

   private:
    View set_;
    cuda::std::array<Pair, backend::insertsAtOnce> held_;
    Id count_ = 0;
  };

  FactSet(Device& device, Id* size) : device_(device), slots_(device), log_(device), size_(size) {}

  View view() const { return {slots_.data(), mask_, {log_.data(), size_}}; }

  /// `stored` is the size that the host last read.
  View reserve(Count stored, Count more) {
    log_.reserve(stored + more, stored);
    if (maskFor(stored + more) > mask_) {
      mask_ = maskFor(stored + more);
      slots_.vacant(mask_ + 1);
      const View set = view();
      device_.forEach(
          stored, HYPERDUCE_KERNEL(Count at) {
            const Pair* fact = set.log.values + at;
            if (at + backend::insertsAtOnce < stored)
              set.prefetch(fact[backend::insertsAtOnce].owner, fact[backend::insertsAtOnce].value);
            set.claim(fact->owner, fact->value);
          });
    }
    return view();
  }

  /// Starts the log with pairs that all differ. The first `reserve` enters them in the table.
  void load(const std::vector<Pair>& pairs) {
    log_.upload(pairs);
    const Id count = countOf(pairs);
    device_.transfer(size_, &count, sizeof(count));
  }

  /// Leaves only the log.
  void releaseTable() {
    slots_.release();
    mask_ = 0;
  }

 private:
  Device& device_;
  Buffer<std::uint64_t> slots_;
  Buffer<Pair> log_;
  Id* size_;
  Count mask_ = 0;
};

/// Runs `body(row, position, inserter)` for the outputs of a tile.
template <class Body>
struct Inserting {
  FactSet::View set;
  Body body;

  HYPERDUCE_ANYWHERE void operator()(Tile tile) const {
    FactSet::Inserter inserter(set);
    tile.forEachOutput([&](Count row, Count position) { body(row, position, inserter); });
    inserter.finish();
  }
};

template <class Body>
Inserting<Body> insertingInto(FactSet::View set, Body body) {
  return {set, body};
}

/// A contiguous list for each owner, in one arena. A full list moves to a place twice its size, so appending costs
/// what is appended, not what is there.
class GrowingLists {
 public:
  struct List {
    Count start;
    Count oldStart;
    Id size;
    Id capacity;
    Id arriving;
  };

  struct View {
    List* lists;
    Id* arena;

    HYPERDUCE_ANYWHERE Id sizeOf(Id owner) const { return lists[owner].size; }
    HYPERDUCE_ANYWHERE Id at(Id owner, Count position) const { return arena[lists[owner].start + position]; }
  };

  GrowingLists(Device& device, Count owners)
      : device_(device), lists_(device), arena_(device), ranks_(device), top_(device) {
    lists_.zeroed(owners);
    top_.zeroed(1);
  }

  View view() const { return {lists_.data(), arena_.data()}; }

  void append(const Pair* pairs, Count count) {
    if (count == 0) return;
    List* lists = lists_.data();
    Id* ranks = ranks_.reserve(count);
    Count* top = top_.data();
    device_.forEach(
        count, HYPERDUCE_KERNEL(Count at) { ranks[at] = Atomic(lists[pairs[at].owner].arriving).add(1); });
    device_.forEach(
        count, HYPERDUCE_KERNEL(Count at) {
          if (ranks[at] != 0) return;
          List& list = lists[pairs[at].owner];
          list.oldStart = list.start;
          if (list.size + list.arriving <= list.capacity) return;
          list.capacity = 2 * (list.size + list.arriving);
          list.start = Atomic(*top).add(list.capacity);
        });
    const Count kept = std::exchange(used_, device_.read(top));
    Id* arena = arena_.reserve(used_, kept);
    device_.forEach(
        count, HYPERDUCE_KERNEL(Count at) {
          const List list = lists[pairs[at].owner];
          arena[list.start + list.size + ranks[at]] = pairs[at].value;
          if (list.start == list.oldStart) return;
          for (Id old = ranks[at]; old < list.size; old += list.arriving)
            arena[list.start + old] = arena[list.oldStart + old];
        });
    device_.forEach(
        count, HYPERDUCE_KERNEL(Count at) {
          if (ranks[at] != 0) return;
          List& list = lists[pairs[at].owner];
          list.size += list.arriving;
          list.arriving = 0;
        });
  }

 private:
  Device& device_;
  Buffer<List> lists_;
  Buffer<Id> arena_;
  Buffer<Id> ranks_;
  Buffer<Count> top_;
  Count used_ = 0;
};

/// Conjunctions that have one premise and wait for the other, chained by the fact that they wait for.
class WaitingRoom {
 public:
  struct Waiter {
    Id context;
    Id other;
    Id head;
    Id next;
  };

  struct View {
    Id* slots;
    Count mask;
    Log<Waiter> log;

    /// Only in launches in which nothing enters.
    HYPERDUCE_ANYWHERE Id first(Id context, Id other) const {
      for (Count at = scramble(pairKey(context, other)) & mask;; at = (at + 1) & mask) {
        const Id found = slots[at];
        if (found == noId || (log.values[found].context == context && log.values[found].other == other)) return found;
      }
    }

    /// Only for waiters logged in an earlier launch.
    HYPERDUCE_ANYWHERE void enter(Id index) const {
      Waiter& waiter = log.values[index];
      waiter.next = noId;
      for (Count at = scramble(pairKey(waiter.context, waiter.other)) & mask;; at = (at + 1) & mask) {
        const Id found = Atomic(slots[at]).replace(noId, index);
        if (found == noId) return;
        if (log.values[found].context == waiter.context && log.values[found].other == waiter.other) {
          waiter.next = Atomic(slots[at]).exchange(index);
          return;
        }
      }
    }
  };

  WaitingRoom(Device& device, Id* size) : device_(device), slots_(device), log_(device), size_(size) {}

  View view() const { return {slots_.data(), mask_, {log_.data(), size_}}; }
  void reserve(Count stored, Count more) { log_.reserve(stored + more, stored); }

  /// Chains the waiters that were logged since the last call.
  void admit(Count stored) {
    if (maskFor(stored) > mask_) {
      mask_ = maskFor(2 * stored);
      slots_.vacant(mask_ + 1);
      admitted_ = 0;
    }
    const View room = view();
    const Count begin = std::exchange(admitted_, stored);
    device_.forEach(
        stored - begin, HYPERDUCE_KERNEL(Count at) { room.enter(static_cast<Id>(begin + at)); });
  }

 private:
  Device& device_;
  Buffer<Id> slots_;
  Buffer<Waiter> log_;
  Id* size_;
  Count mask_ = 0;
  Count admitted_ = 0;
};

}  // namespace hyperduce::HYPERDUCE_TARGET
