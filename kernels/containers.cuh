// Containers that kernels read and add to. Each is an owner on the host and a trivially copyable view for the device.
#pragma once

#include <bit>

#include "device.cuh"
#include "support/csr.hpp"

namespace hyperduce::HYPERDUCE_TARGET {

struct alignas(8) Pair {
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

  explicit DeviceCsr(Device& device) : device_(device), offsets_(device), values_(device) {}
  DeviceCsr(Device& device, const Csr<T>& csr)
      : device_(device), offsets_(device, csr.offsets), values_(device, csr.values) {}

  View view() const { return {offsets_.data(), values_.data()}; }

  /// Takes the pairs `pairAt(index)` as a row and a value, but those whose owner is `noId`. Rows are in no order.
  template <class PairAt>
  void group(Id rows, Id count, PairAt pairAt) {
    Id* offsets = offsets_.zeroed(rows + Count{2});
    T* values = values_.reserve(count);
    device_.forEach(count, Measure<PairAt>{pairAt, offsets + 1});
    device_.exclusiveSum(offsets + 1, rows + Count{1});
    device_.forEach(count, Place<PairAt>{pairAt, offsets + 1, values});
  }

  // For `Device::download`.
  Download offsetsInto(Csr<T>& csr, Id rows) const { return offsets_.into(csr.offsets, rows + Count{1}); }
  Download valuesInto(Csr<T>& csr, Id count) const { return values_.into(csr.values, count); }

  template <class PairAt>
  struct Measure {
    PairAt pairAt;
    Id* sizes;

    HYPERDUCE_ANYWHERE void operator()(Count index) const {
      if (const Pair pair = pairAt(static_cast<Id>(index)); pair.owner != noId) Atomic(sizes[pair.owner]).add(1);
    }
  };

  /// Each row's start moves on to its end, which is the next one's start.
  template <class PairAt>
  struct Place {
    PairAt pairAt;
    Id* starts;
    T* values;

    HYPERDUCE_ANYWHERE void operator()(Count index) const {
      if (const Pair pair = pairAt(static_cast<Id>(index)); pair.owner != noId)
        values[Atomic(starts[pair.owner]).add(1)] = pair.value;
    }
  };

 private:
  Device& device_;
  Buffer<Id> offsets_;
  Buffer<T> values_;
};

/// An array that threads append to. Its size lives on the device, beside the other sizes that the host reads with it.
template <class T>
struct Log {
  T* values;
  Id* size;
  Id capacity = noId;

  /// Returns its place, or `noId` if the log is full. The size then passes the capacity.
  HYPERDUCE_ANYWHERE Id push(const T& value) const {
    const Id at = takeNumber(*size);
    if (at >= capacity) return noId;
    values[at] = value;
    return at;
  }
};

/// Ids must be able to number the slots of a table, and four times the entries of a log.
inline Id checkedCapacity(Count count) {
  if (count >= Count{1} << 30U) throw DeviceError("the problem is too large for the CUDA engine: it needs 2^30 facts");
  return static_cast<Id>(count);
}

/// The slots, less one, of an open-addressed table that is at most half full with `count` keys.
inline Id maskFor(Count count) { return std::bit_ceil(2 * checkedCapacity(std::max<Count>(count, 1))) - 1; }

/// A hash set of pairs with a log of them in order of arrival, so that a round reads only what is new.
class FactSet {
 public:
  /// Kept in the log, but no part of the key.
  static constexpr Id flag = 1U << 31U;

  struct View {
    std::uint64_t* slots;
    Id mask;
    Log<Pair> log;

    static constexpr std::uint64_t empty = ~std::uint64_t{0};

    /// The slot that has the pair, or `noId`.
    HYPERDUCE_ANYWHERE Id find(Id owner, Id value) const {
      const std::uint64_t key = pairKey(owner, value);
      for (Id at = lowOf(scramble(key)) & mask;; at = (at + 1) & mask) {
        const std::uint64_t found = Atomic(slots[at]).load();
        if (found == key || found == empty) return found == key ? at : noId;
      }
    }

    HYPERDUCE_ANYWHERE bool contains(Id owner, Id value) const { return find(owner, value) != noId; }

    /// Whether this call added the key.
    HYPERDUCE_ANYWHERE bool claim(Id owner, Id value) const {
      const std::uint64_t key = pairKey(owner, value & ~flag);
      for (Id at = lowOf(scramble(key)) & mask;; at = (at + 1) & mask) {
        std::uint64_t found = Atomic(slots[at]).load();
        if (found == empty) found = Atomic(slots[at]).replace(empty, key);
        if (found == key || found == empty) return found == empty;
      }
    }

    /// False if the log is full. The thread must then insert no more, as the table has only so much spare room, and the
    /// table is wrong until `rebuild`.
    HYPERDUCE_ANYWHERE bool insert(Id owner, Id value) const {
      return !claim(owner, value) || log.push({owner, value}) != noId;
    }
  };

  FactSet(Device& device, Id* size) : device_(device), slots_(device), log_(device), size_(size) {}

  View view() const { return {slots_.data(), mask_, {log_.data(), size_, capacity()}}; }
  Id capacity() const { return mask_ == 0 ? 0 : mask_ / 2 + 1; }

  /// Makes the table anew from the first `stored` pairs of the log, with room for `count`, and no less than it had.
  void rebuild(Count stored, Count count) {
    mask_ = std::max(mask_, maskFor(count));
    slots_.release();
    log_.reserve(capacity(), stored);
    slots_.vacant(mask_ + Count{1});
    const View set = view();
    device_.forEach(
        stored, HYPERDUCE_KERNEL(Count at) { set.claim(set.log.values[at].owner, set.log.values[at].value); });
  }

  /// Starts an empty set with pairs that all differ, and room for `count`. The caller sets the size.
  void load(std::span<const Pair> pairs, Count count) {
    log_.reserve(maskFor(count) / 2 + 1);
    log_.upload(pairs);
    rebuild(pairs.size(), count);
  }

  /// Leaves only the log.
  void releaseTable() { slots_.release(); }

 private:
  Device& device_;
  Buffer<std::uint64_t> slots_;
  Buffer<Pair> log_;
  Id* size_;
  Id mask_ = 0;
};

}  // namespace hyperduce::HYPERDUCE_TARGET
