#include "data/lexical_forms.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <chrono>
#include <cmath>
#include <limits>

#include "support/text.hpp"

namespace hyperduce::lexical {
namespace {

bool allDigits(std::string_view text) { return !text.empty() && std::ranges::all_of(text, isDigit); }

/// For a number that is out of range: whether it is too large rather than too small.
bool isHuge(std::string_view text) {
  const std::string_view mantissa = text.substr(0, text.find_first_of("eE"));
  const std::string_view exponent = text.substr(std::min(text.size(), mantissa.size() + 1));
  const auto point = static_cast<double>(std::min(mantissa.find('.'), mantissa.size()));
  const auto firstDigit = static_cast<double>(mantissa.find_first_of("123456789"));
  if (exponent.empty()) return point > firstDigit;
  const std::optional<double> shift = parseNumber(exponent);
  return shift ? point - firstDigit + *shift > 0 : !exponent.starts_with('-');
}

template <class Number>
std::optional<double> parseAs(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value = 0;
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (problem == std::errc::invalid_argument || end != text.data() + text.size()) return std::nullopt;
  if (problem == std::errc{}) return value;
  return std::copysign(isHuge(text) ? std::numeric_limits<double>::infinity() : 0, text[0] == '-' ? -1 : 1);
}

char32_t takeCodePoint(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto ones = static_cast<unsigned>(std::countl_one(lead));
  const std::size_t length = std::clamp<std::size_t>(ones, 1, text.size());
  char32_t point = lead & (0x7FU >> ones);
  for (const char next : text.substr(1, length - 1)) point = point << 6U | (static_cast<unsigned char>(next) & 0x3FU);
  text.remove_prefix(length);
  return point;
}

using CodeRange = std::pair<char32_t, char32_t>;

// XML's NameStartChar, and what NameChar adds to it.
constexpr auto nameStarts = std::to_array<CodeRange>({{':', ':'},
                                                      {'A', 'Z'},
                                                      {'_', '_'},
                                                      {'a', 'z'},
                                                      {0xC0, 0xD6},
                                                      {0xD8, 0xF6},
                                                      {0xF8, 0x2FF},
                                                      {0x370, 0x37D},
                                                      {0x37F, 0x1FFF},
                                                      {0x200C, 0x200D},
                                                      {0x2070, 0x218F},
                                                      {0x2C00, 0x2FEF},
                                                      {0x3001, 0xD7FF},
                                                      {0xF900, 0xFDCF},
                                                      {0xFDF0, 0xFFFD},
                                                      {0x10000, 0xEFFFF}});
constexpr auto nameParts =
    std::to_array<CodeRange>({{'-', '.'}, {'0', '9'}, {0xB7, 0xB7}, {0x300, 0x36F}, {0x203F, 0x2040}});

template <class Ranges>
bool isAmong(char32_t point, const Ranges& ranges) {
  return std::ranges::any_of(ranges, [&](CodeRange range) { return point >= range.first && point <= range.second; });
}

bool isLanguageTag(std::string_view text) {
  bool isTag = !text.ends_with('-');
  for (bool first = true; isTag && !text.empty(); first = false) {
    const std::string_view part = takeUntil(text, '-');
    isTag = !part.empty() && part.size() <= 8 &&
            std::ranges::all_of(part, [&](char c) { return isLetter(c) || (!first && isDigit(c)); });
  }
  return isTag;
}

}  // namespace

std::optional<mpq_class> parseDecimal(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  std::string digits(takeUntil(text, '.'));
  digits += text;
  if (!allDigits(digits)) return std::nullopt;
  mpq_class value(digits + "/1" + std::string(text.size(), '0'), 10);
  value.canonicalize();
  return negative ? mpq_class(-value) : value;
}

std::optional<mpq_class> parseFraction(std::string_view text) {
  const auto numerator = parseDecimal(takeUntil(text, '/'));
  const auto denominator = parseDecimal(text.empty() ? "1" : text);
  if (!numerator || !denominator || *denominator == 0) return std::nullopt;
  return mpq_class(*numerator / *denominator);
}

std::optional<double> parseFloatingPoint(std::string_view text, bool isSingle) {
  return isSingle ? parseAs<float>(text) : parseAs<double>(text);
}

std::optional<Instant> parseTime(std::string_view text) {
  bool valid = true;
  const auto field = [&](std::string_view& from, char separator, int most) {
    const std::string_view digits = takeUntil(from, separator);
    const double value = allDigits(digits) ? parseNumber(digits).value_or(-1) : -1;
    valid = valid && value >= 0 && value <= most;
    return valid ? static_cast<int>(value) : 0;
  };
  const std::chrono::year_month_day date{std::chrono::year(field(text, '-', 9999)),
                                         std::chrono::month(static_cast<unsigned>(field(text, '-', 12))),
                                         std::chrono::day(static_cast<unsigned>(field(text, 'T', 31)))};
  constexpr long minutesInDay = 24L * 60;
  long minutes = field(text, ':', 24) * 60L;
  minutes += field(text, ':', 59);
  const std::size_t zoneStart = std::min(text.size(), text.find_first_of("Z+-"));
  const auto seconds = parseDecimal(text.substr(0, zoneStart));
  std::string_view zone = text.substr(zoneStart);
  std::optional<int> zoneMinutes;
  if (zone == "Z") {
    zoneMinutes = 0;
  } else if (!zone.empty()) {
    const int sign = zone[0] == '-' ? -1 : 1;
    valid = valid && zone[0] != 'Z';
    zone.remove_prefix(1);
    const int hours = field(zone, ':', 14);
    zoneMinutes = sign * (hours * 60 + field(zone, ':', 59));
  }
  if (!valid || !date.ok() || !seconds || *seconds >= 60 || *seconds + minutes * 60 > minutesInDay * 60)
    return std::nullopt;
  minutes += std::chrono::sys_days(date).time_since_epoch().count() * minutesInDay;
  return Instant{*seconds + (minutes - zoneMinutes.value_or(0)) * 60, zoneMinutes};
}

std::optional<std::string> canonicalHex(std::string_view text) {
  std::string digits = lowerCase(text);
  if (digits.size() % 2 == 1 || digits.find_first_not_of("0123456789abcdef") != std::string::npos) return std::nullopt;
  return digits;
}

std::optional<std::string> canonicalBase64(std::string_view text) {
  std::string digits(text);
  std::erase_if(digits, isBlank);
  const std::string_view body = std::string_view(digits).substr(0, digits.find_last_not_of('=') + 1);
  const std::size_t padding = digits.size() - body.size();
  const auto isDigit64 = [](char c) { return isLetter(c) || isDigit(c) || c == '+' || c == '/'; };
  if (digits.size() % 4 != 0 || padding > 2 || !std::ranges::all_of(body, isDigit64)) return std::nullopt;
  const std::string_view withoutSpareBits = padding == 1 ? "AEIMQUYcgkosw048" : "AQgw";
  if (padding > 0 && withoutSpareBits.find(body.back()) == std::string_view::npos) return std::nullopt;
  return digits;
}

TextLevel levelOfText(std::string_view text) {
  if (text.find_first_of("\t\r\n") != std::string_view::npos) return string;
  if (text.starts_with(' ') || text.ends_with(' ') || text.find("  ") != std::string_view::npos) return normalized;
  if (text.empty()) return token;
  for (std::string_view rest = text; !rest.empty();) {
    const char32_t point = takeCodePoint(rest);
    if (!isAmong(point, nameStarts) && !isAmong(point, nameParts)) return token;
  }
  if (std::string_view rest = text; !isAmong(takeCodePoint(rest), nameStarts)) return nameToken;
  if (text.find(':') != std::string_view::npos) return name;
  return isLanguageTag(text) ? language : nameWithoutColon;
}

}  // namespace hyperduce::lexical
