#pragma once

#include <algorithm>
#include <cstddef>

/// Bounds on input, far above real files, so that a hostile or broken one is refused quickly. See docs/input.md.
namespace hyperduce::limits {

inline constexpr std::size_t nesting = 1000;
inline constexpr std::size_t expressionNodes = 1000000;
inline constexpr std::size_t tokenBytes = std::size_t{16} << 20U;
inline constexpr std::size_t recordBytes = std::size_t{16} << 20U;

/// A compressed file may grow by this factor, or to `expandedBytes` if that is more.
inline constexpr std::size_t expansionFactor = 200;
inline constexpr std::size_t expandedBytes = std::size_t{256} << 20U;

constexpr std::size_t mostExpanded(std::size_t packedBytes) {
  return std::max(expandedBytes, packedBytes * expansionFactor);
}

}  // namespace hyperduce::limits
