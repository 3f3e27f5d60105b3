// How far a window or a rule looks back: a number of records, or a length of time.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace hyperduce {

using Microseconds = std::int64_t;
inline constexpr Microseconds oneSecond = 1'000'000;
inline constexpr Microseconds oneMinute = 60 * oneSecond;
inline constexpr Microseconds oneHour = 60 * oneMinute;
inline constexpr Microseconds oneDay = 24 * oneHour;

/// Where a record stands among those of its unit.
struct Moment {
  std::int64_t record = 0;
  Microseconds time = 0;
};

struct Extent {
  std::int64_t length = 0;  ///< in records or in microseconds
  bool isDuration = false;

  /// In the unit of `length`.
  std::int64_t between(Moment earlier, Moment later) const {
    return isDuration ? later.time - earlier.time : later.record - earlier.record;
  }

  /// Whether the earlier moment is among the last so many records, or less than so long ago.
  bool covers(Moment earlier, Moment now) const { return between(earlier, now) < length; }

  /// Whether all that the extent looks back on has been seen since `first`.
  bool isFilled(Moment first, Moment now) const { return between(first, now) + (isDuration ? 0 : 1) >= length; }
};

/// Of "ms", "min", "hours" and the like; nothing for another word.
std::optional<Microseconds> lengthOfUnit(std::string_view unit);

/// A positive amount, such as "10", "10 rows", "90s", "1.5 h" or "1h30m".
std::optional<Extent> parseExtent(std::string_view text);

}  // namespace hyperduce
