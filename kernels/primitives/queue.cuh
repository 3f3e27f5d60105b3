// A GPU, and a stream of work on it: memory, copies, launches and scans. queue.cu has them on the CUDA runtime
// and CUB, and queue_on_host.cpp on CPU threads and Thrust.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "support/error.hpp"
#include "teams.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

/// Of `bytes` from the device to the host.
struct Download {
  void* to;
  const void* from;
  std::size_t bytes;
};

/// What has been asked of a device.
struct Costs {
  Count launches = 0;
  Count synchronisations = 0;
  Count bytesCopied = 0;
};

/// Returns device memory of so many bytes, which holds until the next call.
using Workspace = std::function<void*(std::size_t)>;

#ifdef __CUDACC__

/// Throws `DeviceError`.
void check(cudaError_t status, const char* call);
#define HYPERDUCE_CHECK(call) check(call, #call)

// That one block is enough keeps ptxas from spilling registers to fit more.

template <class Body>
__global__ void __launch_bounds__(Block::size, 1) eachThread(Count count, const __grid_constant__ Body body) {
  const Count index = Count{blockIdx.x} * Block::size + threadIdx.x;
  if (index < count) body(index);
}

template <class Body>
__global__ void __launch_bounds__(Block::size, 1) eachWarp(Count count, const __grid_constant__ Body body) {
  const Count index = Count{blockIdx.x} * Block::warps + Block::warpRank();
  if (index < count) body(Warp(), index);
}

template <class Body>
__global__ void __launch_bounds__(Block::size, 1) eachBlock(const __grid_constant__ Body body) {
  body(Block(), Count{blockIdx.x});
}

inline constexpr const char* backendName = "cuda";

#else

inline constexpr const char* backendName = "cuda-on-host";

#endif

/// One GPU, with its pool of memory.
class Card {
 public:
  /// Throws `DeviceError`, saying why, unless this build can use it.
  explicit Card(int number);
  Card(const Card&) = delete;
  Card& operator=(const Card&) = delete;
  ~Card();

 private:
  friend class Queue;
  struct State;
  std::unique_ptr<State> state_;
};

/// Work runs in the order in which it is asked for, and only `download` waits for it. One thread at a time may use a
/// queue. Each call makes its GPU the thread's current one, so no other queue or thread can disturb it.
class Queue {
 public:
  explicit Queue(Card& card);
  Queue(const Queue&) = delete;
  Queue& operator=(const Queue&) = delete;
  ~Queue();

  /// Whether work runs while the host goes on, so that it pays to ask for much before waiting.
  static constexpr bool isAsynchronous = Warp::size > 1;

  void* allocate(std::size_t bytes);
  void release(void* memory) noexcept;

  /// The source may change as soon as this returns.
  void upload(void* to, const void* from, std::size_t bytes);
  void download(std::span<const Download> copies);
  void copy(void* to, const void* from, std::size_t bytes);
  void fill(void* memory, int byte, std::size_t bytes);

  void exclusiveSum(Id* values, Count count, const Workspace& workspace);
  void exclusiveSum(Count* values, Count count, const Workspace& workspace);

  Costs& costs() { return costs_; }

#ifdef __CUDACC__
  template <class Body>
  void forEach(Count count, Count /*workEach*/, const Body& body) {
    eachThread<<<blocksFor(count, Block::size), Block::size, 0, attach()>>>(count, body);
    noteLaunch();
  }

  template <class Body>
  void forEachWarp(Count count, const Body& body) {
    eachWarp<<<blocksFor(count, Block::warps), Block::size, 0, attach()>>>(count, body);
    noteLaunch();
  }

  template <class Body>
  void forEachBlock(Count count, const Body& body) {
    eachBlock<<<blocksFor(count, 1), Block::size, 0, attach()>>>(body);
    noteLaunch();
  }

  /// How many blocks with this body run at once.
  template <class Body>
  Id residentBlocks() {
    return residentBlocksOf(reinterpret_cast<const void*>(eachBlock<Body>));
  }
#else
  template <class Body>
  void forEach(Count count, Count workEach, const Body& body) {
    inThreads(count, workEach, [&](Count begin, Count end) {
      for (Count index = begin; index < end; ++index) body(index);
    });
    ++costs_.launches;
  }

  template <class Body>
  void forEachWarp(Count count, const Body& body) {
    forEach(count, workInWarp, [&](Count index) { body(Warp(), index); });
  }

  template <class Body>
  void forEachBlock(Count count, const Body& body) {
    forEach(count, workInBlock, [&](Count index) { body(Block(), index); });
  }

  template <class Body>
  Id residentBlocks() {
    return hostThreads();
  }
#endif

 private:
#ifdef __CUDACC__
  cudaStream_t attach() const;
  void noteLaunch();
  static unsigned blocksFor(Count count, Id each);
  Id residentBlocksOf(const void* kernel) const;
#else
  static constexpr Count workInWarp = 64;
  static constexpr Count workInBlock = 4096;
  static void inThreads(Count count, Count workEach, const std::function<void(Count, Count)>& run);
  static Id hostThreads();
#endif

  friend class Card;
  struct Stream;
  [[maybe_unused]] Card& card_;
  std::unique_ptr<Stream> stream_;
  Costs costs_;
};

}  // namespace hyperduce::HYPERDUCE_TARGET
