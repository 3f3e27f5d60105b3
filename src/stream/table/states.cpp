#include "stream/table/states.hpp"

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace hyperduce {

bool isPlaceholder(std::string_view cell) {
  return cell.empty() || isAmong(lowerCase(cell), "- na n/a #n/a nan null none");
}

bool isFailedState(std::string_view cell) {
  constexpr std::array starts{"bad",         "#",         "?",          "uncertain",   "questionable", "i/o timeout",
                              "io timeout",  "comm fail", "comm error", "no data",     "no sample",    "no result",
                              "not connect", "scan off",  "pt created", "calc failed", "intf shut",    "out of serv"};
  const std::string text = lowerCase(cell);
  return (text != "none" && isPlaceholder(cell)) ||
         std::ranges::any_of(starts, [&](const char* start) { return text.starts_with(start); });
}

}  // namespace hyperduce
