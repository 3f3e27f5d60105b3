#include "stream/csv.hpp"

#include <fmt/core.h>

#include <cmath>

#include "support/error.hpp"
#include "support/ids.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

/// Such as 1,234 or -12.345.678 for this mark.
bool isGrouped(std::string_view text, char mark) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t first = text.find(mark);
  if (first == 0 || first > 3 || text[0] == '0' || (text.size() - first) % 4 != 0) return false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (at >= first && (at - first) % 4 == 0 ? text[at] != mark : !isDigit(text[at])) return false;
  }
  return true;
}

}  // namespace

std::string columnKey(std::string_view name) {
  std::string key;
  for (name = trim(name); !name.empty();) {
    const bool blank = isBlank(name[0]) || name.starts_with("\xC2\xA0");
    key += blank ? ' ' : name[0];
    name = blank ? trim(name) : name.substr(1);
  }
  for (std::size_t at = 0; at + 1 < key.size(); ++at) {  // the capitals of Latin-1, such as Ü
    const auto second = static_cast<unsigned char>(key[at + 1]);
    if (key[at] == '\xC3' && second >= 0x80 && second <= 0x9E && second != 0x97)
      key[at + 1] = static_cast<char>(second + 0x20);
  }
  return lowerCase(key);
}

/// False where a quoted cell is not closed.
bool CsvTable::split(char delimiter) {
  cells_.clear();
  unquoted_.clear();
  unquoted_.reserve(line_.text.size());  // so that the cells in it stay put
  for (std::string_view rest = line_.text;;) {
    std::size_t at = 0;
    while (at < rest.size() && rest[at] == ' ') ++at;
    const std::size_t start = unquoted_.size();
    const bool quoted = at < rest.size() && rest[at] == '"';
    if (quoted) {
      for (++at; at < rest.size() && (rest[at] != '"' || rest.substr(at).starts_with("\"\"")); ++at)
        unquoted_ += rest[at += rest[at] == '"' ? 1 : 0];
      if (at++ == rest.size()) return false;
    }
    std::size_t end = at;
    while (end < rest.size() && rest[end] != delimiter) ++end;
    if (quoted) unquoted_ += rest.substr(at, end - at);
    cells_.push_back(trim(quoted ? std::string_view(unquoted_).substr(start) : rest.substr(at, end - at)));
    if (end == rest.size()) return true;
    rest.remove_prefix(end + 1);
  }
}

CsvTable::CsvTable(LineReader& lines, const std::vector<std::string>& required,
                   const std::vector<std::string>& optional)
    : lines_(lines) {
  constexpr std::size_t mostTitleLines = 100;
  std::vector<std::string> wanted = required;
  append(wanted, optional);
  std::size_t bestMatches = 0;
  std::size_t bestLine = 1;
  std::vector<std::string> missing = required;
  while (lines.next(line_, true) && line_.number <= mostTitleLines) {
    std::size_t matchesHere = 0;
    bool holdsNumbers = false;
    for (const char delimiter : {',', ';', '\t', '|'}) {
      if (!split(delimiter)) continue;
      std::vector<std::string> keys;
      for (const std::string_view name : cells_) keys.push_back(columnKey(name));
      holdsNumbers |= std::ranges::any_of(cells_, [](std::string_view cell) { return parseNumber(cell).has_value(); });
      const auto isThere = [&](const std::string& name) { return contains(keys, columnKey(name)); };
      const auto matches = static_cast<std::size_t>(std::ranges::count_if(wanted, isThere));
      if (matches > bestMatches) {
        bestMatches = matches;
        bestLine = line_.number;
        std::erase_if(missing = required, isThere);
      }
      if (matches <= matchesHere || !std::ranges::all_of(required, isThere)) continue;
      matchesHere = matches;
      delimiter_ = delimiter;
      width_ = keys.size();
      while (keys[width_ - 1].empty()) --width_;
      positions_.clear();
      for (const std::string& name : wanted) {
        if (std::ranges::count(keys, columnKey(name)) > 1)
          throw Error(placeOf(lines.name(), line_.number) + ": the column " + quote(name) + " is there twice");
        positions_.push_back(isThere(name) ? std::ranges::find(keys, columnKey(name)) - keys.begin()
                                           : std::string::npos);
      }
    }
    header_ = line_.text;
    if (matchesHere > 0) return;
    if (holdsNumbers && bestMatches > 0 && line_.number > bestLine + 2) break;  // the rows have begun
  }
  for (std::string& name : missing) name = quote(name);
  throw Error(fmt::format("{}: the header lacks the column{} {}", placeOf(lines.name(), bestLine),
                          missing.size() == 1 ? "" : "s", join(missing, ", ")));
}

/// A quoted cell may hold line ends. If it does not close soon, only its first line is given up.
void CsvTable::splitOrContinue() {
  constexpr std::size_t mostLinesInACell = 16;
  if (split(delimiter_)) return;
  const std::string first = line_.text;
  std::vector<LineReader::Line> taken;
  for (LineReader::Line more; taken.size() < mostLinesInACell && lines_.next(more, false);) {
    line_.text += "\n" + taken.emplace_back(more).text;
    if (split(delimiter_) && cells_.size() >= width_ &&
        std::ranges::count(line_.text, delimiter_) < static_cast<std::ptrdiff_t>(2 * width_ - 2))
      return;
  }
  for (; !taken.empty(); taken.pop_back()) lines_.putBack(std::move(taken.back()));
  line_.text = first;
  split(delimiter_);
  line_.problem = "a quoted cell is not closed";
}

bool CsvTable::next(bool wait) {
  while (lines_.next(line_, wait)) {
    splitOrContinue();
    if (!line_.problem.empty()) return true;
    if (line_.text == header_ || std::ranges::all_of(cells_, &std::string_view::empty)) continue;
    std::size_t filled = cells_.size();
    while (cells_[filled - 1].empty()) --filled;
    if (filled > width_ || (cells_.size() < width_ && !allowsShortRows_)) {
      line_.problem = fmt::format(
          "the row has {} and the header {}{}", plural(cells_.size(), "cell"), width_,
          filled > width_ && delimiter_ == ',' ? "; a cell that holds a comma must be in double quotes" : "");
    }
    return true;
  }
  return false;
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
  if (const auto plain = parseNumber(cell); plain && !(pointMayGroup && isGrouped(cell, '.'))) return *plain;
  std::string text = lowerCase(cell);
  if (contains(std::initializer_list<std::string_view>{"", "-", "na", "n/a", "#n/a", "null", "none"}, text))
    return std::nan("");
  if (text == "true" || text == "on" || text == "yes") return 1;
  if (text == "false" || text == "off" || text == "no") return 0;
  if (text.starts_with("\xE2\x88\x92")) text.replace(0, 3, "-");  // a typographic minus

  const std::size_t last = text.find_last_of(".,");
  char decimal = last == std::string::npos ? '.' : text[last];
  if (isGrouped(text, decimal) && std::ranges::count(text, decimal) > 1) {
    decimal = decimal == '.' ? ',' : '.';
  } else if (isGrouped(text, decimal) && !(mark_ == 0 && delimiter_ == ';' && decimal == ',')) {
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
  throw Malformed(quote(cell) + " is not a number");
}

}  // namespace hyperduce
