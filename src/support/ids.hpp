#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace hyperduce {

using Id = std::uint32_t;
inline constexpr Id noId = 0xFFFFFFFFU;

template <class Container>
Id countOf(const Container& container) {
  return static_cast<Id>(container.size());
}

constexpr std::uint64_t pairKey(Id high, Id low) { return (std::uint64_t{high} << 32U) | low; }
constexpr Id highOf(std::uint64_t key) { return static_cast<Id>(key >> 32U); }
constexpr Id lowOf(std::uint64_t key) { return static_cast<Id>(key); }

/// Spreads every input bit over the whole word.
constexpr std::uint64_t scramble(std::uint64_t value) {
  value = (value ^ (value >> 31U) ^ 0x9E3779B97F4A7C15ULL) * 0xD6E8FEB86659FD93ULL;
  value = (value ^ (value >> 32U)) * 0xD6E8FEB86659FD93ULL;
  return value ^ (value >> 32U);
}

template <class T>
void sortUnique(std::vector<T>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

template <class T, class Range>
void append(std::vector<T>& values, const Range& more) {
  values.insert(values.end(), std::begin(more), std::end(more));
}

template <class Range, class T>
bool contains(const Range& values, const T& value) {
  return std::find(std::begin(values), std::end(values), value) != std::end(values);
}

}  // namespace hyperduce
