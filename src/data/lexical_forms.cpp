#include "data/lexical_forms.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <chrono>
#include <cmath>
#include <limits>
#include <map>
#include <set>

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

/// Bits that are left over must be zero, and less than a digit.
std::optional<std::string> decodeDigits(std::string_view digits, std::string_view alphabet) {
  const int width = std::countr_zero(alphabet.size());
  std::string bytes;
  std::size_t pending = 0;
  int pendingBits = 0;
  for (const char digit : digits) {
    const std::size_t value = alphabet.find(digit);
    if (value == std::string_view::npos) return std::nullopt;
    pending = pending << width | value;
    pendingBits += width;
    if (pendingBits < 8) continue;
    pendingBits -= 8;
    bytes += static_cast<char>(pending >> pendingBits);
    pending &= (std::size_t{1} << pendingBits) - 1;
  }
  return pending == 0 && pendingBits < width ? std::optional(bytes) : std::nullopt;
}

std::string encodeCodePoint(char32_t point) {
  const unsigned following = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  std::string text(1, static_cast<char>((following == 0 ? 0 : 0xFF80U >> following) | point >> (6 * following)));
  for (unsigned left = following; left-- > 0;) text += static_cast<char>(0x80U | (point >> (6 * left) & 0x3FU));
  return text;
}

/// Two characters are of one sort if they give the same levels alone and at each place of a language tag.
std::vector<CharacterSort> sortCharacters() {
  constexpr auto characters =
      std::to_array<CodeRange>({{'\t', '\n'}, {'\r', '\r'}, {' ', 0xD7FF}, {0xE000, 0xFFFD}, {0x10000, 0x10FFFF}});
  std::set<char32_t> starts{' ' + 1, '-' + 1};
  for (const auto ranges : std::initializer_list<std::span<const CodeRange>>{characters, nameStarts, nameParts}) {
    for (const auto& [first, last] : ranges) starts.insert({first, last + 1});
  }
  std::map<std::array<TextLevel, 4>, CharacterSort> byLevels;
  for (const char32_t first : starts) {
    if (!isAmong(first, characters)) continue;
    const std::string one = encodeCodePoint(first);
    const std::array levels{levelOfText(one), levelOfText("a" + one), levelOfText("a-" + one),
                            levelOfText("a" + one + "a")};
    byLevels[levels].ranges.emplace_back(first, *starts.upper_bound(first) - 1);
  }
  std::vector<CharacterSort> sorts;
  sorts.reserve(byLevels.size());
  for (auto& [levels, sort] : byLevels) sorts.push_back(std::move(sort));
  return sorts;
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
  const bool isYearNegative = text.starts_with('-');
  if (isYearNegative) text.remove_prefix(1);
  const std::string_view yearDigits = takeUntil(text, '-');
  if (!allDigits(yearDigits)) return std::nullopt;
  // The calendar repeats itself every 400 years.
  constexpr long daysInCycle = 146097;
  mpz_class cycles(std::string(yearDigits), 10);
  if (isYearNegative) cycles = -cycles;
  const auto yearInCycle = static_cast<int>(mpz_fdiv_q_ui(cycles.get_mpz_t(), cycles.get_mpz_t(), 400));
  const std::chrono::year_month_day date{std::chrono::year(yearInCycle),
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
    valid = valid && std::abs(*zoneMinutes) <= widestZoneMinutes;
  }
  if (!valid || !date.ok() || !seconds || *seconds >= 60 || *seconds + minutes * 60 > minutesInDay * 60)
    return std::nullopt;
  minutes += std::chrono::sys_days(date).time_since_epoch().count() * minutesInDay;
  return Instant{*seconds + (cycles * daysInCycle * minutesInDay + minutes - zoneMinutes.value_or(0)) * 60,
                 zoneMinutes};
}

std::optional<std::string> parseHex(std::string_view text) { return decodeDigits(lowerCase(text), "0123456789abcdef"); }

std::optional<std::string> parseBase64(std::string_view text) {
  std::string digits(text);
  std::erase_if(digits, isBlank);
  const std::string_view body = std::string_view(digits).substr(0, digits.find_last_not_of('=') + 1);
  if (digits.size() % 4 != 0 || digits.size() - body.size() > 2) return std::nullopt;
  return decodeDigits(body, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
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

std::size_t lengthOf(std::string_view text) {
  std::size_t length = 0;
  for (; !text.empty(); ++length) takeCodePoint(text);
  return length;
}

std::size_t CharacterSort::size() const {
  std::size_t count = 0;
  for (const auto& [first, last] : ranges) count += last - first + 1;
  return count;
}

std::string CharacterSort::at(std::size_t index) const {
  auto range = ranges.begin();
  for (; index > range->second - range->first; ++range) index -= range->second - range->first + 1;
  return encodeCodePoint(range->first + static_cast<char32_t>(index));
}

std::span<const CharacterSort> characterSorts() {
  static const std::vector<CharacterSort> sorts = sortCharacters();
  return sorts;
}

}  // namespace hyperduce::lexical
