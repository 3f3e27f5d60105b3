#include "support/extent.hpp"

#include <array>
#include <cmath>

#include "support/text.hpp"

namespace hyperduce {

std::optional<Microseconds> lengthOfUnit(std::string_view unit) {
  constexpr std::array<std::pair<std::string_view, Microseconds>, 7> units{{{"us µs microsecond microseconds", 1},
                                                                            {"ms msec millisecond milliseconds", 1000},
                                                                            {"s sec secs second seconds", oneSecond},
                                                                            {"m min mins minute minutes", oneMinute},
                                                                            {"h hr hrs hour hours", oneHour},
                                                                            {"d day days", oneDay},
                                                                            {"w week weeks", 7 * oneDay}}};
  for (const auto& [words, length] : units) {
    if (isAmong(lowerCase(unit), words)) return length;
  }
  return std::nullopt;
}

std::optional<Extent> parseExtent(std::string_view text) {
  constexpr double most = 1e17;  // leaves room to add
  const auto take = [&](bool isNumber) {
    return trim(takeWhile(text, [&](char c) { return (isDigit(c) || c == '.') == isNumber; }));
  };
  double total = 0;
  for (text = trim(text); !text.empty();) {
    const std::optional<double> amount = parseNumber(take(true));
    const std::string unit = lowerCase(take(false));
    if (!amount || *amount > most) return std::nullopt;
    if (unit.empty() || isAmong(unit, "row rows record records sample samples")) {
      if (total > 0 || !text.empty() || *amount < 1 || *amount != std::floor(*amount)) return std::nullopt;
      return Extent{static_cast<std::int64_t>(*amount), false};
    }
    const std::optional<Microseconds> length = lengthOfUnit(unit);
    if (!length) return std::nullopt;
    total += *amount * static_cast<double>(*length);
  }
  return total >= 1 && total <= most ? std::optional(Extent{std::llround(total), true}) : std::nullopt;
}

}  // namespace hyperduce
