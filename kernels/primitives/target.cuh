// What lets one source be compiled twice: by nvcc as `cuda`, and by the host compiler as `cuda-on-host`. Only the files
// of this folder differ between the two.
#pragma once

#include <cuda/atomic>
#include <cuda/std/bit>

#include "support/ids.hpp"

#ifdef __CUDACC__
#define HYPERDUCE_TARGET on_gpu
#define HYPERDUCE_ANYWHERE __host__ __device__
#else
#define HYPERDUCE_TARGET on_host
#define HYPERDUCE_ANYWHERE
#endif

/// Starts a kernel body. It captures trivially copyable views by value, never `this`. As nvcc asks, the function that
/// holds it must be public, and must state its return type.
#define HYPERDUCE_KERNEL [=] HYPERDUCE_ANYWHERE

namespace hyperduce::HYPERDUCE_TARGET {

using Count = std::uint64_t;

/// Relaxed order is enough everywhere: what one thread writes for another is ordered by a barrier or the launch's end.
template <class T>
class Atomic {
 public:
  HYPERDUCE_ANYWHERE explicit Atomic(T& value) : value_(value) {}
  HYPERDUCE_ANYWHERE T load() const { return value_.load(order); }
  HYPERDUCE_ANYWHERE void store(T next) const { value_.store(next, order); }

  // Each returns the value that was there.
  HYPERDUCE_ANYWHERE T add(T amount) const { return value_.fetch_add(amount, order); }
  HYPERDUCE_ANYWHERE T setBits(T bits) const { return value_.fetch_or(bits, order); }
  HYPERDUCE_ANYWHERE T raiseTo(T least) const { return value_.fetch_max(least, order); }
  HYPERDUCE_ANYWHERE T lowerTo(T most) const { return value_.fetch_min(most, order); }
  HYPERDUCE_ANYWHERE T exchange(T next) const { return value_.exchange(next, order); }

  /// Stores `next` if the value is `expected`.
  HYPERDUCE_ANYWHERE T replace(T expected, T next) const {
    value_.compare_exchange_strong(expected, next, order);
    return expected;
  }

 private:
  static constexpr auto order = cuda::std::memory_order_relaxed;
  cuda::atomic_ref<T, cuda::thread_scope_device> value_;
};

}  // namespace hyperduce::HYPERDUCE_TARGET
