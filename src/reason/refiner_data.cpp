// The rules for data values that the engines lack, and the test for where they would need reasoning by cases.

#include "reason/refiner.hpp"

namespace hyperduce {

/// Values that are not known exactly must all be able to differ, or some of their holders might be the same.
void Refiner::findOpenKeyValues() {
  openKeyValues_.clear();
  openKeyValueCount_ = 0;
  const ExpressionCompiler& expressions = theory_.expressions();
  const DataCompiler& data = expressions.data();
  const auto isOpen = [&](Id value) {
    return std::ranges::none_of(factsOf(value), [&](Id item) {
      return data.isOneValue(rules_, item) && isCertain(value, item) &&
             (data.isAsserted(rules_, item) || data.isWitness(rules_, item));
    });
  };
  for (const Key& key : rules_.keys) {
    for (const Id individual : rules_.individuals) {
      if (!has(individual, key.members)) continue;
      for (const Id link : factsOf(individual)) {
        const auto gives = [&](Id role) { return expressions.isDataRole(role) && mayBeBelow(roleOf(link), role); };
        if (!rules_.has(link, Form::Link) || std::ranges::none_of(key.roles, gives) || !isOpen(targetOf(link)))
          continue;
        openKeyValues_.insert(targetOf(link));
        ++openKeyValueCount_;
      }
    }
  }
}

// An uncertain range matters only beside others that it narrows. Such sets are small: a datatype and two bounds, or
// four for times, where bounds with and without a zone may each exclude something.
void Refiner::refineValue(Id context, std::span<const Id> dataItems) {
  const DataCompiler& data = theory_.expressions().data();
  std::vector<Id> certain;
  std::vector<Id> uncertain;
  std::vector<Id> marks;
  for (const Id item : dataItems) {
    if (data.isAsserted(rules_, item)) {
      (isCertain(context, item) ? certain : uncertain).push_back(item);
    } else if (data.isWitness(rules_, item) || data.valuesCountedBy(rules_, item) > 1) {
      marks.push_back(item);
    }
  }
  const DataRange common = certain.empty() ? DataRange() : data.intersectionOf(rules_, certain);
  std::vector<Id> ranges = certain;
  const auto confineAndNarrow = [&](const auto& self, std::size_t next) -> void {
    std::vector<Id> sorted = ranges;
    sortUnique(sorted);
    if (!sorted.empty()) confine(context, sorted, marks);
    if (next == uncertain.size() || (!sorted.empty() && data.intersectionOf(rules_, sorted).isEmpty())) return;
    for (; next < uncertain.size(); ++next) {
      budget_.spend(tuning::stepsPerRefinement * (ranges.size() + 1));
      ranges.push_back(uncertain[next]);
      if (data.eachNarrows(rules_, std::span(ranges).subspan(certain.size()), common)) self(self, next + 1);
      ranges.pop_back();
    }
  };
  confineAndNarrow(confineAndNarrow, 0);
}

//     v ⊑ R     v ⊑ S     R ∩ S ⊆ T        v is one of n values     v ⊑ R     |R| < n
//     -----------------------------        ------------------------------------------
//                 v ⊑ T                                      v ⊑ ⊥
void Refiner::confine(Id context, std::span<const Id> ranges, std::span<const Id> marks) {
  DataCompiler& data = theory_.expressions().data();
  const DataRange common = data.intersectionOf(rules_, ranges);
  if (ranges.size() > 1) {
    if (common.isOneValue() && openKeyValues_.contains(context))
      askForKeyValue(data.tested(rules_, common, std::nullopt));
    for (const Id head : data.consequencesOf(common)) writer_.imply(rules_.conjunction(ranges), head);
  }
  if (common.isEmpty()) return;
  std::size_t wanted = openKeyValues_.contains(context) && !common.isOneValue() ? openKeyValueCount_ : 1;
  for (const Id mark : marks) {
    const std::size_t count = data.valuesCountedBy(rules_, mark);
    if (count > common.size()) return writer_.imply(writer_.all({rules_.conjunction(ranges), mark}), nothing);
    wanted = std::max(wanted, data.isWitness(rules_, mark) ? DataRange::countless : count);
  }
  if (data.spareValuesIn(common) == 0) coveredValues_[context].emplace(ranges.begin(), ranges.end());
  if (data.spareValuesIn(common) < wanted)
    noteGap("a data value must be in one of several ranges, which takes reasoning by cases");
}

void Refiner::askForKeyValue(Id value) {
  for (const Key& key : rules_.keys) {
    for (const Id role : key.roles) {
      if (theory_.expressions().isDataRole(role)) rules_.existential(role, value);
    }
  }
}

}  // namespace hyperduce
