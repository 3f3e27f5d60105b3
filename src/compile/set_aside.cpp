#include "compile/set_aside.hpp"

#include <fmt/core.h>

#include <map>
#include <utility>

#include "owl/manchester_writer.hpp"
#include "support/hash_map.hpp"
#include "support/text.hpp"

namespace hyperduce {

namespace {

constexpr const char* overBudget =
    "inverse properties, functionality, nominals or data ranges gave too many cases to follow them all";

struct Group {
  std::size_t count = 0;
  Axiom example;
};

std::map<std::string_view, Group> groupByCause(std::span<const Axiom> axioms,
                                               std::span<const std::string_view> causes) {
  std::map<std::string_view, Group> groups;
  for (std::size_t at = 0; at < axioms.size(); ++at) {
    Group& group = groups[causes[at]];
    if (group.count++ == 0) group.example = axioms[at];
  }
  return groups;
}

}  // namespace

void SetAside::add(const Axiom& axiom, std::string_view cause) {
  axioms_.push_back(axiom);
  causes_.push_back(cause);
}

void SetAside::keepIf(const std::function<bool(const Axiom&)>& matters) {
  const std::vector<Axiom> axioms = std::exchange(axioms_, {});
  const std::vector<std::string_view> causes = std::exchange(causes_, {});
  for (std::size_t at = 0; at < axioms.size(); ++at) {
    if (matters(axioms[at])) add(axioms[at], causes[at]);
  }
}

void SetAside::addGap(const std::string& description) {
  if (!contains(gaps_, description)) gaps_.push_back(description);
}

void SetAside::addOverBudget() { addGap(overBudget); }

bool SetAside::isOnlyOverBudget() const { return gaps_.size() == 1 && gaps_[0] == overBudget; }

void SetAside::merge(const SetAside& more) {
  HashSet<Id> known;
  for (const Axiom& axiom : axioms_) known.insert(axiom.term.index());
  for (std::size_t at = 0; at < more.axioms_.size(); ++at) {
    if (known.insert(more.axioms_[at].term.index()).second) add(more.axioms_[at], more.causes_[at]);
  }
}

std::vector<std::string> SetAside::reasons(const Ontology& ontology) const {
  std::vector<std::string> lines;
  for (const auto& [cause, group] : groupByCause(axioms_, causes_)) {
    lines.push_back(fmt::format("{} not used in full ({}), the first at {}", plural(group.count, "axiom"), cause,
                                ontology.placeOf(group.example)));
  }
  append(lines, gaps_);
  return lines;
}

std::vector<std::string> SetAside::warnings(const Ontology& ontology) const {
  if (axioms_.empty()) return gaps_;
  const ManchesterWriter writer(ontology);
  std::vector<std::string> lines;
  for (const auto& [cause, group] : groupByCause(axioms_, causes_)) {
    lines.push_back(fmt::format("{}: {} not used in full ({}), such as: {}", ontology.placeOf(group.example),
                                plural(group.count, "axiom"), cause, excerpt(writer.write(group.example.term))));
  }
  append(lines, gaps_);
  if (!advice_.empty()) lines.push_back(advice_);
  return lines;
}

}  // namespace hyperduce
