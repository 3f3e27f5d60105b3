// Conjunctions that have one premise and wait for the other, in a chained hash table by the fact that they wait for.
#pragma once

#include "containers.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

class WaitingRoom {
 public:
  struct alignas(16) Waiter {
    Id context;
    Id other;
    Id head;
    Id next;
  };

  struct View {
    Id* chains;
    Log<Waiter> log;

    HYPERDUCE_ANYWHERE Id& chainOf(Id context, Id other) const {
      return chains[lowOf(scramble(pairKey(context, other))) & (log.capacity - 1)];
    }

    /// Only for a waiter that an earlier stage logged.
    HYPERDUCE_ANYWHERE void enter(Id place) const {
      Waiter& waiter = log.values[place];
      waiter.next = Atomic(chainOf(waiter.context, waiter.other)).exchange(place);
    }

    // Only in stages in which nothing enters.

    HYPERDUCE_ANYWHERE bool mayHave(Id context, Id other) const { return chainOf(context, other) != noId; }

    template <class Visit>
    HYPERDUCE_ANYWHERE void forEachHead(Id context, Id other, Visit visit) const {
      for (Id place = chainOf(context, other); place != noId;) {
        const Waiter waiter = log.values[place];
        if (waiter.context == context && waiter.other == other) visit(waiter.head);
        place = waiter.next;
      }
    }
  };

  WaitingRoom(Device& device, Id* size) : device_(device), chains_(device), log_(device), size_(size) {}

  View view() const { return {chains_.data(), {log_.data(), size_, capacity_}}; }
  Id capacity() const { return capacity_; }

  /// Between rounds, when all the `stored` waiters have entered.
  void reserve(Id stored, Id count) {
    if (count <= capacity_) return;
    capacity_ = std::bit_ceil(count);
    log_.reserve(capacity_, stored);
    chains_.vacant(capacity_);
    const View room = view();
    device_.forEach(
        stored, HYPERDUCE_KERNEL(Count place) { room.enter(static_cast<Id>(place)); });
  }

 private:
  Device& device_;
  Buffer<Id> chains_;
  Buffer<Waiter> log_;
  Id* size_;
  Id capacity_ = 0;
};

}  // namespace hyperduce::HYPERDUCE_TARGET
