#include "data/data_range.hpp"

#include "data/value_counts.hpp"
#include "data/value_set_parts.hpp"

namespace hyperduce {

namespace {

using Region = ValueSet::Parts::Region;

/// Whether the intervals of each stratum say all.
bool isJustIntervals(const ValueSet::Parts& parts) {
  return parts.exceptions.empty() &&
         std::ranges::all_of(parts.regions, [](const Region& region) { return region.languageRange.empty(); });
}

/// Whether some value of `own` is inside `other`, or outside it. Both are just intervals.
bool reaches(const ValueSet::Parts& own, const ValueSet::Parts& other, bool inside) {
  return std::ranges::any_of(own.regions, [&](const Region& region) {
    return values::overlay(region.positions, other.positionsOf(region.stratum, ""),
                           [&](values::Stretch stretch, bool isOwn, bool isOther) {
                             return isOwn && isOther == inside && values::countIn(region.stratum, stretch) != 0;
                           });
  });
}

}  // namespace

// Each asserted range meets each tested one, so the usual cases of these two build no set.

bool DataRange::isWithin(const DataRange& other) const {
  const Parts& own = *parts_;
  const Parts& outer = *other.parts_;
  if (own.size > outer.size) return false;
  if (own.regions.empty())
    return std::ranges::all_of(own.exceptions, [&](const values::Value& value) { return outer.contains(value); });
  return isJustIntervals(own) && isJustIntervals(outer) ? !reaches(own, outer, false) : without(other).isEmpty();
}

DataRange DataRange::without(const DataRange& other) const {
  if (isJustIntervals(*parts_) && isJustIntervals(*other.parts_) && !reaches(*parts_, *other.parts_, true))
    return *this;
  return ValueSet(Parts::combine(*parts_, *other.parts_, values::inFirstOnly));
}

}  // namespace hyperduce
