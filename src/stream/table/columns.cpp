#include "stream/table/columns.hpp"

#include "support/text.hpp"

namespace hyperduce {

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

std::pair<std::string_view, std::string_view> splitOffUnit(std::string_view name) {
  name = trim(name);
  if (name.ends_with(')') || name.ends_with(']')) {
    const char close = name.back();
    const char open = close == ')' ? '(' : '[';
    int depth = 0;
    for (std::size_t at = name.size() - 1; at > 0; --at) {
      depth += name[at] == close ? 1 : name[at] == open ? -1 : 0;
      if (depth == 0) return {trim(name.substr(0, at)), trim(name.substr(at + 1, name.size() - at - 2))};
    }
  }
  for (const std::string_view mark : {" / ", ", "}) {
    if (const std::size_t at = name.rfind(mark); at != std::string_view::npos)
      return {trim(name.substr(0, at)), trim(name.substr(at + mark.size()))};
  }
  return {name, ""};
}

Id Columns::add(std::string_view name, Reads reads) {
  const auto [entry, isNew] = numbers_.emplace(columnKey(name), size());
  if (isNew) columns_.push_back({std::string(trim(name))});
  (reads == Reads::Number ? columns_[entry->second].isNumber : columns_[entry->second].isText) = true;
  return entry->second;
}

Columns::Match Columns::find(std::string_view name) const {
  if (const Id exact = valueOr(numbers_, columnKey(name), noId); exact != noId) return {exact, true};
  const auto [bare, unit] = splitOffUnit(name);
  const bool isOtherThing =
      isAmong(lowerCase(unit), "sp set setpoint target op out output limit alarm max hi lo high low soll sollwert");
  return {unit.empty() || isOtherThing ? noId : valueOr(numbers_, columnKey(bare), noId), false};
}

}  // namespace hyperduce
