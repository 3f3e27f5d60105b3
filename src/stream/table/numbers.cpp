#include "stream/table/numbers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "support/error.hpp"
#include "support/text.hpp"

namespace hyperduce {

namespace {

/// Most cells are like -12.345. Up to 15 digits and a power of ten are exact as doubles, so their quotient is rounded
/// correctly (Clinger). Nothing for any other text.
std::optional<double> parseShortDecimal(std::string_view text) {
  constexpr std::size_t mostCharacters = 15;
  constexpr std::array<double, mostCharacters> powers{1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                                      1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
  const bool isNegative = text.starts_with('-');
  text.remove_prefix(isNegative ? 1 : 0);
  if (text.empty() || text.size() > mostCharacters || !isDigit(text[0])) return std::nullopt;
  std::int64_t digits = 0;
  std::size_t point = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (isDigit(text[at])) {
      digits = 10 * digits + (text[at] - '0');
    } else if (text[at] != '.' || std::exchange(point, at) != 0) {
      return std::nullopt;
    }
  }
  return static_cast<double>(isNegative ? -digits : digits) / powers[point == 0 ? 0 : text.size() - point - 1];
}

/// As in 1 234,5 and 1'234.5.
void dropGroupingBlanks(std::string& text) {
  for (const std::string_view mark : {" ", "'", "\u00A0", "\u202F", "’"}) {
    for (std::size_t at = text.find(mark); at != std::string::npos && at > 0 && isDigit(text[at - 1]);
         at = text.find(mark, at)) {
      if (std::min(text.find_first_not_of("0123456789", at + mark.size()), text.size()) != at + mark.size() + 3) break;
      text.erase(at, mark.size());
    }
  }
}

}  // namespace

bool isGrouped(std::string_view text, char mark) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t first = text.find(mark);
  if (first == 0 || first > 3 || text[0] == '0' || (text.size() - first) % 4 != 0) return false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (at >= first && (at - first) % 4 == 0 ? text[at] != mark : !isDigit(text[at])) return false;
  }
  return true;
}

void NumberReader::learnFrom(std::string_view cell) {
  const std::size_t last = cell.find_last_of(".,");
  if (mark_ != 0 || last == std::string_view::npos || isGrouped(cell, cell[last])) return;
  std::string plain(cell);
  plain[last] = '.';
  plain.erase(std::remove_if(plain.begin(), plain.begin() + static_cast<std::ptrdiff_t>(last),
                             [&](char c) { return c == (cell[last] == '.' ? ',' : '.'); }),
              plain.begin() + static_cast<std::ptrdiff_t>(last));
  if (parseNumber(plain)) mark_ = cell[last];
}

double NumberReader::read(std::string_view cell) const {
  const bool pointMayGroup = mark_ == ',' || (mark_ == 0 && delimiter_ == ';');
  if (const auto plain = pointMayGroup ? std::nullopt : parseShortDecimal(cell)) return *plain;
  if (const auto plain = parseNumber(cell); plain && !(pointMayGroup && isGrouped(cell, '.'))) return *plain;
  std::string text = lowerCase(cell);
  if (text == "true" || text == "on" || text == "yes") return 1;
  if (text == "false" || text == "off" || text == "no") return 0;
  dropGroupingBlanks(text);
  const bool wasGroupedByBlanks = text.size() < cell.size();
  if (text.starts_with("\xE2\x88\x92")) text.replace(0, 3, "-");  // a typographic minus

  const std::size_t last = text.find_last_of(".,");
  char decimal = last == std::string::npos ? '.' : text[last];
  if (isGrouped(text, decimal) && std::ranges::count(text, decimal) > 1) {
    decimal = decimal == '.' ? ',' : '.';
  } else if (!wasGroupedByBlanks && isGrouped(text, decimal) && !(mark_ == 0 && delimiter_ == ';' && decimal == ',')) {
    if (mark_ == 0)
      throw Malformed(quote(cell) + " is ambiguous: its " + quote({&decimal, 1}) + " may mark decimals or thousands");
    decimal = mark_;
  }
  const char grouping = decimal == '.' ? ',' : '.';
  std::string whole = text.substr(0, text.find(decimal));
  const std::string fraction = text.substr(whole.size());
  if (isGrouped(whole, grouping)) std::erase(whole, grouping);
  text = whole + fraction;
  std::ranges::replace(text, decimal, '.');
  if (const auto number = parseNumber(text)) return *number;
  const std::size_t first = text.find_first_not_of("+-.");
  if (first != std::string::npos && isDigit(text[first])) throw Malformed(quote(cell) + " is not a number");
  return std::nan("");
}

}  // namespace hyperduce
