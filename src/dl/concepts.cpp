#include "dl/concepts.hpp"

namespace hyperduce::dl {

Concepts::Concepts() : concepts_{{Form::Top}, {Form::Bottom}} {}

Id Concepts::addAtom() {
  concepts_.push_back({Form::Atom});
  concepts_.push_back({Form::NotAtom});
  return size() - 2;
}

Id Concepts::conjunction(const std::vector<Id>& parts) {
  std::vector<Id> flat;
  for (const Id part : parts) {
    if (part != top) append(flat, concepts_[part].form == Form::And ? concepts_[part].parts : std::vector{part});
  }
  sortUnique(flat);
  const auto areOpposite = [](Id first, Id second) { return first == negation(second); };
  if (contains(flat, bottom) || std::ranges::adjacent_find(flat, areOpposite) != flat.end()) return bottom;
  if (flat.size() <= 1) return flat.empty() ? top : flat[0];
  const auto [entry, isNew] = conjunctions_.emplace(flat, size());
  if (isNew) {
    concepts_.push_back({Form::And, 0, noId, noId, flat});
    for (Id& part : flat) part = negation(part);
    concepts_.push_back({Form::Or, 0, noId, noId, flat});
  }
  return entry->second;
}

Id Concepts::disjunction(std::vector<Id> parts) {
  for (Id& part : parts) part = negation(part);
  return negation(conjunction(parts));
}

Id Concepts::atLeast(Id count, Id role, Id filler) {
  if (count == 0) return top;
  if (filler == bottom) return bottom;
  const auto [entry, isNew] = restrictions_.emplace(std::pair(pairKey(role, filler), count), size());
  if (isNew) {
    concepts_.push_back({Form::AtLeast, count, role, filler});
    concepts_.push_back({Form::AtMost, count - 1, role, filler});
  }
  return entry->second;
}

}  // namespace hyperduce::dl
