#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>

namespace hyperduce {

/// Asks for huge pages, which spare a large table most of its page faults and TLB misses. Only a hint.
inline void preferHugePages(void* memory, std::size_t bytes) {
  constexpr std::size_t page = 4096;
  constexpr std::size_t worthIt = std::size_t{4} << 20U;
  if (bytes >= worthIt && std::align(page, page, memory, bytes) != nullptr) madvise(memory, bytes, MADV_HUGEPAGE);
}

}  // namespace hyperduce
