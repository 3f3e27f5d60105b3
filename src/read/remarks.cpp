// A reader's warnings, one for each kind of flaw however often a file has it.

#include "read/remarks.hpp"

#include "support/text.hpp"

namespace hyperduce {

void Remarks::add(const std::string& kind, Id line, const std::string& message) {
  const auto [entry, isNew] = positions_.try_emplace(kind, remarks_.size());
  if (isNew) return remarks_.push_back({kind, line, message});
  ++remarks_[entry->second].others;
}

void Remarks::absorb(const Remarks& later, Id linesBefore) {
  for (const auto& [kind, line, message, others] : later.remarks_) {
    add(kind, linesBefore + line, message);
    remarks_[positions_.at(kind)].others += others;
  }
}

void Remarks::report(const Document& document) const {
  constexpr std::size_t mostShown = 20;
  for (const auto& [kind, line, message, others] : std::span(remarks_).first(std::min(mostShown, remarks_.size()))) {
    document.monitor.warn(document.place(line) + ": " + message +
                          (others > 0 ? " (and " + std::to_string(others) + " more like it)" : ""));
  }
  if (remarks_.size() > mostShown)
    document.monitor.warn(document.name + ": " + plural(remarks_.size() - mostShown, "more warning") + " left out");
}

}  // namespace hyperduce
