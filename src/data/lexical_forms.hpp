// From the text of a literal to its value, as XML Schema defines it. Each gives nothing for text that is not a value.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace hyperduce::lexical {

std::optional<mpq_class> parseDecimal(std::string_view text);

/// A decimal, or two with a slash between them.
std::optional<mpq_class> parseFraction(std::string_view text);

/// Rounded once, to the nearest `float` if `isSingle`. What is too large is infinite, and what is too small is zero.
std::optional<double> parseFloatingPoint(std::string_view text, bool isSingle);

struct Instant {
  mpq_class seconds;
  std::optional<int> zoneMinutes;
};

/// YYYY-MM-DDThh:mm:ss, with an optional fraction and time zone.
std::optional<Instant> parseTime(std::string_view text);

/// The one spelling of these bytes.
std::optional<std::string> canonicalHex(std::string_view text);
std::optional<std::string> canonicalBase64(std::string_view text);

/// The datatypes of text, each a subset of the one before.
enum TextLevel : int { plain, string, normalized, token, nameToken, name, nameWithoutColon, language };

/// The narrowest that holds this UTF-8 text.
TextLevel levelOfText(std::string_view text);

}  // namespace hyperduce::lexical
