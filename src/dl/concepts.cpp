// Each constructor simplifies what it can, and returns the same number for the same concept.
#include "dl/concepts.hpp"

#include "support/tuning.hpp"

namespace hyperduce::dl {

Concepts::Concepts() : concepts_{{Form::Top}, {Form::Bottom}} {}

Id Concepts::addPair(Concept positive, Concept negative) {
  concepts_.push_back(positive);
  concepts_.push_back(negative);
  return size() - 2;
}

Id Concepts::self(Id role) {
  const auto [entry, isNew] = selves_.emplace(role & ~1U, size());
  return isNew ? addPair({.form = Form::Self, .role = entry->first}, {Form::Not}) : entry->second;
}

Id Concepts::conjunction(const std::vector<Id>& parts) {
  std::vector<Id> flat;
  for (const Id part : parts) {
    if (concepts_[part].form == Form::And) {
      append(flat, partsOf(part));
    } else if (part != top) {
      flat.push_back(part);
    }
  }
  sortUnique(flat);
  const auto areOpposite = [](Id first, Id second) { return first == negation(second); };
  if (contains(flat, bottom) || std::ranges::adjacent_find(flat, areOpposite) != flat.end()) return bottom;
  if (flat.size() <= 1) return flat.empty() ? top : flat[0];
  const auto [entry, isNew] = conjunctions_.emplace(flat, size());
  if (!isNew) return entry->second;
  const Id row = parts_.addRow(flat);
  if (against_.size() <= flat.back()) against_.resize(flat.back() + 1);
  for (Id& part : flat) {
    against_[part].push_back(negation(size()));
    part = negation(part);
  }
  return addPair({.form = Form::And, .number = row}, {.form = Form::Or, .number = parts_.addRow(flat)});
}

Id Concepts::disjunction(std::vector<Id> parts) {
  for (Id& part : parts) part = negation(part);
  return negation(conjunction(parts));
}

Id Concepts::atLeast(Id count, Id role, Id filler) {
  if (count == 0) return top;
  if (filler == bottom || (count > 1 && concepts_[filler].form == Form::Nominal)) return bottom;
  const auto [entry, isNew] = restrictions_.emplace(std::pair(pairKey(role, filler), count), size());
  if (!isNew) return entry->second;
  concepts_[filler].isCounted = concepts_[filler].isCounted || count > 1;
  return addPair({.form = Form::AtLeast, .number = count, .role = role, .filler = filler},
                 {.form = Form::AtMost, .number = count - 1, .role = role, .filler = filler});
}

Id Concepts::values(const ValueSet& set) {
  if (set.isEmpty()) return bottom;
  const auto [entry, isNew] = setsByKey_.emplace(set.key(), size());
  if (!isNew) return entry->second;
  const std::size_t count = set.size();
  if (count == ValueSet::countless && set.complement().isEmpty()) return entry->second = top;
  sets_.push_back({set, count, entry->first.size()});
  return addPair({.form = Form::Values, .number = countOf(sets_) - 1},
                 {.form = Form::Values, .number = countOf(sets_) - 1});
}

ValueSet Concepts::setOf(Id id) {
  const ValueSet positive = id <= bottom ? ValueSet() : sets_[concepts_[id].number].set;
  return id % 2 == 0 ? positive : positive.complement();
}

Id Concepts::commonValues(Id first, Id second, std::size_t& work) {
  if (first == top || second == top || first == second) return std::max(first, second);
  if (first == bottom || second == bottom || first == negation(second)) return bottom;
  const std::uint64_t key = pairKey(std::min(first, second), std::max(first, second));
  if (const Id known = valueOr(intersections_, key, noId); known != noId) return known;
  work += tuning::workForNewValues;
  for (const Id each : {first, second}) work += tuning::workForValuesByte * sets_[concepts_[each].number].keyLength;
  return intersections_[key] = values(setOf(first).intersection(setOf(second)));
}

std::size_t Concepts::valueCount(Id id) {
  return id > bottom && id % 2 == 0 ? sets_[concepts_[id].number].size : setOf(id).size();
}

}  // namespace hyperduce::dl
