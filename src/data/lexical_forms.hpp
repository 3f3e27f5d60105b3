// From the text of a literal to its value, as XML Schema defines it. Each gives nothing for text that is not a value.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace hyperduce::lexical {

std::optional<mpq_class> parseDecimal(std::string_view text);

/// A decimal, or two with a slash between them.
std::optional<mpq_class> parseFraction(std::string_view text);

/// Rounded once, to the nearest `float` if `isSingle`. What is too large is infinite, and what is too small is zero.
std::optional<double> parseFloatingPoint(std::string_view text, bool isSingle);

inline constexpr int widestZoneMinutes = 14 * 60;

struct Instant {
  mpq_class seconds;
  std::optional<int> zoneMinutes;
};

/// YYYY-MM-DDThh:mm:ss, with an optional fraction and time zone. The year may be negative, and of any length.
std::optional<Instant> parseTime(std::string_view text);

/// The bytes.
std::optional<std::string> parseHex(std::string_view text);
std::optional<std::string> parseBase64(std::string_view text);

/// The datatypes of text, each a subset of the one before.
enum TextLevel : int { string, normalized, token, nameToken, name, nameWithoutColon, language };

/// The narrowest that holds this UTF-8 text.
TextLevel levelOfText(std::string_view text);

/// In characters.
std::size_t lengthOf(std::string_view text);

using CodeRange = std::pair<char32_t, char32_t>;

/// Characters that the datatypes of text treat alike.
struct CharacterSort {
  std::vector<CodeRange> ranges;

  std::size_t size() const;
  /// In UTF-8.
  std::string at(std::size_t index) const;
};

/// Each character of XML 1.0 is of one sort.
std::span<const CharacterSort> characterSorts();

}  // namespace hyperduce::lexical
