// Memory, launches, scans and sorts: the only file that differs between `cuda` and `cuda-on-host`.
#pragma once

#include <atomic>
#include <cstdlib>
#include <cstring>
#include <cuda/atomic>
#include <string>

#include "support/error.hpp"
#include "support/ids.hpp"

#ifdef __CUDACC__
#include <cub/device/device_radix_sort.cuh>
#include <cub/device/device_scan.cuh>
#define HYPERDUCE_TARGET on_gpu
#define HYPERDUCE_ANYWHERE __host__ __device__
#else
#include <omp.h>
#include <thrust/execution_policy.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/scan.h>
#include <thrust/sort.h>
#include <thrust/system/omp/execution_policy.h>

#include "support/huge_pages.hpp"
#define HYPERDUCE_TARGET on_host
#define HYPERDUCE_ANYWHERE
#endif

/// Starts a kernel body. It captures trivially copyable views by value, never `this`.
#define HYPERDUCE_KERNEL [=] HYPERDUCE_ANYWHERE

namespace hyperduce::HYPERDUCE_TARGET {

using Count = std::uint64_t;

/// Relaxed order is enough everywhere: whatever one kernel writes for another is ordered by the end of the launch.
template <class T>
class Atomic {
 public:
  HYPERDUCE_ANYWHERE explicit Atomic(T& value) : value_(value) {}
  HYPERDUCE_ANYWHERE T load() const { return value_.load(order); }
  HYPERDUCE_ANYWHERE T add(T amount) const { return value_.fetch_add(amount, order); }
  HYPERDUCE_ANYWHERE T setBits(T bits) const { return value_.fetch_or(bits, order); }
  HYPERDUCE_ANYWHERE T exchange(T next) const { return value_.exchange(next, order); }

  /// Stores `next` if the value is `expected`. Returns the value that was there.
  HYPERDUCE_ANYWHERE T replace(T expected, T next) const {
    value_.compare_exchange_strong(expected, next, order);
    return expected;
  }

 private:
  static constexpr auto order = cuda::std::memory_order_relaxed;
  cuda::atomic_ref<T, cuda::thread_scope_device> value_;
};

#ifdef __CUDACC__

inline void check(cudaError_t status, const char* call) {
  if (status == cudaSuccess) return;
  static_cast<void>(cudaGetLastError());  // so that the next check does not see it again
  if (status == cudaErrorMemoryAllocation) throw OutOfDeviceMemory("the GPU is out of memory; try --backend cpu");
  throw Error(std::string(call) + " failed: " + cudaGetErrorString(status));
}

#define HYPERDUCE_CHECK(call) check(call, #call)

template <class Body>
__global__ void runBody(Count count, Body body) {
  const Count stride = Count{gridDim.x} * blockDim.x;
  for (Count index = Count{blockIdx.x} * blockDim.x + threadIdx.x; index < count; index += stride) body(index);
}

namespace backend {

inline constexpr const char* name = "cuda";
inline constexpr Count outputsPerThread = 4;

// While one warp waits for memory the others run, and the compiler merges a warp's atomic additions.
inline constexpr Id insertsAtOnce = 1;
HYPERDUCE_ANYWHERE inline void prefetch(const void* /*address*/) {}

inline std::atomic<int> chosenDevice = 0;

inline void* allocate(std::size_t bytes) {
  void* memory = nullptr;
  HYPERDUCE_CHECK(cudaMalloc(&memory, bytes));
  return memory;
}

// Destructors call this and cannot throw. An error stays pending, for the next launch to report.
inline void release(void* memory) { static_cast<void>(cudaFree(memory)); }

inline void attachThread() { HYPERDUCE_CHECK(cudaSetDevice(chosenDevice)); }
inline void copy(void* to, const void* from, std::size_t bytes) {
  HYPERDUCE_CHECK(cudaMemcpy(to, from, bytes, cudaMemcpyDefault));
}
inline void fill(void* memory, int byte, std::size_t bytes) { HYPERDUCE_CHECK(cudaMemsetAsync(memory, byte, bytes)); }

template <class Body>
void launch(Count count, Count /*workEach*/, Body body) {
  constexpr Count blockSize = 256;
  constexpr Count mostBlocks = 1U << 20U;
  runBody<<<static_cast<unsigned>(std::min(mostBlocks, (count + blockSize - 1) / blockSize)), blockSize>>>(count, body);
  HYPERDUCE_CHECK(cudaGetLastError());
}

/// `workspace(bytes)` returns device memory of that size.
template <class Workspace>
void exclusiveSum(Count* values, Count count, Workspace workspace) {
  std::size_t bytes = 0;
  HYPERDUCE_CHECK(cub::DeviceScan::ExclusiveSum(nullptr, bytes, values, count));
  HYPERDUCE_CHECK(cub::DeviceScan::ExclusiveSum(workspace(bytes), bytes, values, count));
}

template <class Workspace>
void stableSort(std::uint64_t* keys, Id* values, Id count, Workspace workspace) {
  std::size_t bytes = 0;
  HYPERDUCE_CHECK(cub::DeviceRadixSort::SortPairs(nullptr, bytes, keys, keys, values, values, count));
  auto* sortedKeys = static_cast<std::uint64_t*>(workspace(count * (sizeof(*keys) + sizeof(*values)) + bytes));
  auto* sortedValues = reinterpret_cast<Id*>(sortedKeys + count);
  HYPERDUCE_CHECK(
      cub::DeviceRadixSort::SortPairs(sortedValues + count, bytes, keys, sortedKeys, values, sortedValues, count));
  copy(keys, sortedKeys, count * sizeof(*keys));
  copy(values, sortedValues, count * sizeof(*values));
}

inline std::string findDevice() {
  int count = 0;
  HYPERDUCE_CHECK(cudaGetDeviceCount(&count));
  if (count == 0) throw Error("no GPU was found");
  chosenDevice = chosenDevice % count;
  attachThread();
  launch(1, 1, HYPERDUCE_KERNEL(Count){});  // fails where this build has no code for the GPU
  HYPERDUCE_CHECK(cudaDeviceSynchronize());
  cudaDeviceProp properties{};
  HYPERDUCE_CHECK(cudaGetDeviceProperties(&properties, chosenDevice));
  return properties.name;
}

}  // namespace backend

#else

namespace backend {

inline constexpr const char* name = "cuda-on-host";
inline constexpr Count outputsPerThread = 512;

// A CPU thread has no warps to switch between, so it overlaps the waits of many inserts itself.
inline constexpr Id insertsAtOnce = 64;
inline void prefetch(const void* address) { __builtin_prefetch(address, 1); }

inline void* allocate(std::size_t bytes) {
  void* memory = std::malloc(bytes);
  if (memory == nullptr) throw std::bad_alloc();
  preferHugePages(memory, bytes);
  return memory;
}

inline void release(void* memory) { std::free(memory); }
inline void attachThread() {}

template <class Body>
void launch(Count count, Count workEach, Body body) {
  constexpr Count worthThreads = 4096;
  const thrust::counting_iterator<Count> first(0);
  if (count * workEach < worthThreads) {
    thrust::for_each_n(thrust::seq, first, count, body);
  } else {
    // Like a GPU's blocks, each goes to whichever thread is free.
    const Count blockSize = std::max<Count>(1, worthThreads / workEach);
    std::atomic<Count> next = 0;
    thrust::for_each_n(thrust::omp::par, first, omp_get_max_threads(), [&](Count /*thread*/) {
      for (Count begin = 0; (begin = next.fetch_add(blockSize, std::memory_order_relaxed)) < count;)
        thrust::for_each_n(thrust::seq, first + begin, std::min(blockSize, count - begin), body);
    });
  }
}

/// Most of the time for new memory goes into page faults, which threads can take side by side.
template <class Body>
void inPages(std::size_t bytes, Body body) {
  constexpr std::size_t page = std::size_t{2} << 20U;
  launch((bytes + page - 1) / page, bytes > page ? page : 1,
         [&](Count at) { body(at * page, std::min(page, bytes - at * page)); });
}

inline void copy(void* to, const void* from, std::size_t bytes) {
  inPages(bytes, [&](std::size_t start, std::size_t size) {
    std::memcpy(static_cast<char*>(to) + start, static_cast<const char*>(from) + start, size);
  });
}

inline void fill(void* memory, int byte, std::size_t bytes) {
  inPages(bytes,
          [&](std::size_t start, std::size_t size) { std::memset(static_cast<char*>(memory) + start, byte, size); });
}

template <class Workspace>
void exclusiveSum(Count* values, Count count, Workspace /*workspace*/) {
  thrust::exclusive_scan(thrust::seq, values, values + count, values);
}

template <class Workspace>
void stableSort(std::uint64_t* keys, Id* values, Id count, Workspace /*workspace*/) {
  thrust::stable_sort_by_key(thrust::seq, keys, keys + count, values);
}

}  // namespace backend

#endif

}  // namespace hyperduce::HYPERDUCE_TARGET
