// The host's twin of a queue. Work runs at once, on OpenMP's threads.

#include <omp.h>
#include <thrust/execution_policy.h>
#include <thrust/scan.h>

#include <cstdlib>
#include <cstring>

#include "queue.cuh"
#include "support/huge_pages.hpp"

namespace hyperduce::on_host {

struct Card::State {};
struct Queue::Stream {};

Card::Card(int /*number*/) {}
Card::~Card() = default;

Queue::Queue(Card& card) : card_(card) {}
Queue::~Queue() = default;

Id Queue::hostThreads() { return omp_in_parallel() != 0 ? 1 : omp_get_max_threads(); }

void Queue::inThreads(Count count, Count workEach, const std::function<void(Count, Count)>& run) {
  const Count grain = std::max<Count>(1, workInBlock / workEach);
  if (count <= grain || hostThreads() == 1) return run(0, count);
#pragma omp parallel for schedule(dynamic)
  for (Count begin = 0; begin < count; begin += grain) run(begin, std::min(count, begin + grain));
}

void* Queue::allocate(std::size_t bytes) {
  void* memory = std::malloc(bytes);
  if (memory == nullptr) throw std::bad_alloc();
  preferHugePages(memory, bytes);
  return memory;
}

void Queue::release(void* memory) noexcept { std::free(memory); }

void Queue::upload(void* to, const void* from, std::size_t bytes) {
  copy(to, from, bytes);
  costs_.bytesCopied += bytes;
}

void Queue::download(std::span<const Download> copies) {
  for (const auto [to, from, bytes] : copies) {
    if (bytes > 0) upload(to, from, bytes);
  }
  ++costs_.synchronisations;
}

namespace {

/// Most of the time for new memory goes into page faults, which threads can take side by side.
constexpr std::size_t hugePage = std::size_t{2} << 20U;

}  // namespace

void Queue::copy(void* to, const void* from, std::size_t bytes) {
  inThreads((bytes + hugePage - 1) / hugePage, hugePage, [&](Count first, Count end) {
    const std::size_t start = first * hugePage;
    std::memcpy(static_cast<char*>(to) + start, static_cast<const char*>(from) + start,
                std::min(bytes, end * hugePage) - start);
  });
}

void Queue::fill(void* memory, int byte, std::size_t bytes) {
  inThreads((bytes + hugePage - 1) / hugePage, hugePage, [&](Count first, Count end) {
    const std::size_t start = first * hugePage;
    std::memset(static_cast<char*>(memory) + start, byte, std::min(bytes, end * hugePage) - start);
  });
}

void Queue::exclusiveSum(Id* values, Count count, const Workspace& /*workspace*/) {
  thrust::exclusive_scan(thrust::seq, values, values + count, values);
  ++costs_.launches;
}

void Queue::exclusiveSum(Count* values, Count count, const Workspace& /*workspace*/) {
  thrust::exclusive_scan(thrust::seq, values, values + count, values);
  ++costs_.launches;
}

}  // namespace hyperduce::on_host
