// Threads that work together. On the host each team is one thread, so code that strides by `size` from `rank()` is the
// same on both. Every member of a team must make the same collective calls.
#pragma once

#include "target.cuh"

#ifdef __CUDACC__
#include <cuda/ptx>
#endif

namespace hyperduce::HYPERDUCE_TARGET {

#ifdef __CUDA_ARCH__
#define HYPERDUCE_EITHER(onDevice, onHost) (onDevice)
#else
#define HYPERDUCE_EITHER(onDevice, onHost) (onHost)
#endif

struct Warp {
#ifdef __CUDACC__
  static constexpr Id size = 32;
#else
  static constexpr Id size = 1;
#endif
  static constexpr Id everyLane = ~Id{0};

  HYPERDUCE_ANYWHERE static Id rank() { return HYPERDUCE_EITHER(threadIdx.x % size, 0); }
  HYPERDUCE_ANYWHERE static void sync() { HYPERDUCE_EITHER(__syncwarp(), void()); }

  /// A bit for each lane.
  HYPERDUCE_ANYWHERE static Id ballot(bool vote) { return HYPERDUCE_EITHER(__ballot_sync(everyLane, vote), Id{vote}); }
  HYPERDUCE_ANYWHERE static bool any(bool vote) { return HYPERDUCE_EITHER(__any_sync(everyLane, vote) != 0, vote); }

  /// The number that another lane has.
  template <class T>
  HYPERDUCE_ANYWHERE static T from([[maybe_unused]] Id lane, T value) {
    return HYPERDUCE_EITHER(__shfl_sync(everyLane, value, lane), value);
  }

  /// Of this lane and those before it.
  template <class T>
  HYPERDUCE_ANYWHERE static T inclusiveSum(T value) {
    for (Id distance = 1; distance < size; distance *= 2) {
      const T earlier = HYPERDUCE_EITHER(__shfl_up_sync(everyLane, value, distance), value);
      value += rank() >= distance ? earlier : T{};
    }
    return value;
  }

  /// Every lane gets the result. So that the host gets the same, `combine` must be associative and commutative.
  template <class T, class Combine>
  HYPERDUCE_ANYWHERE static T reduce(T value, Combine combine) {
    for (Id distance = size / 2; distance > 0; distance /= 2)
      value = combine(value, HYPERDUCE_EITHER(__shfl_xor_sync(everyLane, value, distance), value));
    return value;
  }

  template <class T>
  HYPERDUCE_ANYWHERE static T sum(T value) {
    return reduce(value, [](T one, T other) { return one + other; });
  }
};

struct Block {
#ifdef __CUDACC__
  static constexpr Id size = 256;
#else
  static constexpr Id size = 1;
#endif
  static constexpr Id warps = size / Warp::size;

  HYPERDUCE_ANYWHERE static Id rank() { return HYPERDUCE_EITHER(threadIdx.x, 0); }
  HYPERDUCE_ANYWHERE static Id warpRank() { return rank() / Warp::size; }

  // These two are barriers, which order all the block's accesses to memory.
  HYPERDUCE_ANYWHERE static void sync() { HYPERDUCE_EITHER(__syncthreads(), void()); }
  HYPERDUCE_ANYWHERE static bool any(bool vote) { return HYPERDUCE_EITHER(__syncthreads_or(vote) != 0, vote); }

  /// The block's one `T` in shared memory. It starts uninitialised.
  template <class T>
  HYPERDUCE_ANYWHERE static T& shared() {
#ifdef __CUDA_ARCH__
    __shared__ T value;
#else
    static thread_local T value;
#endif
    return value;
  }

  /// As for a warp, and a barrier too.
  template <class T, class Combine>
  HYPERDUCE_ANYWHERE static T reduce(T value, Combine combine) {
    const T* parts = gather(Warp::reduce(value, combine));
    value = parts[0];
    for (Id warp = 1; warp < warps; ++warp) value = combine(value, parts[warp]);
    return value;
  }

  template <class T>
  HYPERDUCE_ANYWHERE static T sum(T value) {
    return reduce(value, [](T one, T other) { return one + other; });
  }

  /// Of the threads before this one, and a barrier too.
  template <class T>
  HYPERDUCE_ANYWHERE static T exclusiveSum(T value, T& total) {
    const T inWarp = Warp::inclusiveSum(value);
    const T* parts = gather(inWarp);
    T before = inWarp - value;
    total = T{};
    for (Id warp = 0; warp < warps; ++warp) {
      before += warp < warpRank() ? parts[warp] : T{};
      total += parts[warp];
    }
    return before;
  }

 private:
  template <class T>
  struct Parts {
    T ofWarp[warps];  // NOLINT(modernize-avoid-c-arrays)
  };

  /// What the last lane of each warp has.
  template <class T>
  HYPERDUCE_ANYWHERE static const T* gather(T value) {
    T* parts = shared<Parts<T>>().ofWarp;
    sync();  // the last call's are still being read
    if (Warp::rank() == Warp::size - 1) parts[warpRank()] = value;
    sync();
    return parts;
  }
};

/// Blocks that share out rows among themselves, however many there are: a whole launch, or one block alone.
struct Grid {
  Id block;
  Id blocks;

  /// Calls `visit(first)` with this warp's runs of `Warp::size` indices, the last of which may pass the `end`. Stops,
  /// and returns false, once that returns false.
  template <class Visit>
  HYPERDUCE_ANYWHERE bool forEachRun(Id begin, Id end, Visit visit) const {
    return share<Warp::size>(begin, end, visit);
  }

  /// The same, with one index for the whole warp.
  template <class Visit>
  HYPERDUCE_ANYWHERE bool forEachWarp(Id begin, Id end, Visit visit) const {
    return share<1>(begin, end, visit);
  }

  /// A thread to each index.
  template <class Visit>
  HYPERDUCE_ANYWHERE void forEach(Id begin, Id end, Visit visit) const {
    forEachRun(begin, end, [&](Id first) {
      if (first + Warp::rank() < end) visit(first + Warp::rank());
      return true;
    });
  }

 private:
  /// A CPU thread takes neighbouring indices together, which share cache lines.
  static constexpr Id runsAtOnce = Warp::size == 1 ? 64 : 1;

  template <Id Length, class Visit>
  HYPERDUCE_ANYWHERE bool share(Id begin, Id end, Visit visit) const {
    constexpr Id turn = runsAtOnce * Length;
    for (Id start = begin + (block * Block::warps + Block::warpRank()) * turn; start < end;
         start += blocks * Block::warps * turn) {
      for (Id run = 0; run < runsAtOnce && start + run * Length < end; ++run) {
        if (!visit(start + run * Length)) return false;
      }
    }
    return true;
  }
};

/// Adds 1 to the counter and returns what it was, with one atomic operation for all the lanes that come here together.
/// They must name the same counter.
HYPERDUCE_ANYWHERE inline Id takeNumber(Id& counter) {
#ifdef __CUDA_ARCH__
  const Id together = __activemask();
  const Id before = __popc(together & cuda::ptx::get_sreg_lanemask_lt());
  const Id first = before == 0 ? Atomic(counter).add(__popc(together)) : 0;
  return __shfl_sync(together, first, __ffs(together) - 1) + before;
#else
  return Atomic(counter).add(1);
#endif
}

#undef HYPERDUCE_EITHER

}  // namespace hyperduce::HYPERDUCE_TARGET
