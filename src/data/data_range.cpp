#include "data/data_range.hpp"

#include "data/value_counts.hpp"
#include "data/value_set_parts.hpp"

namespace hyperduce {

// Each asserted range is compared with each tested one, so the usual cases build no set.
bool DataRange::isWithin(const DataRange& other) const {
  if (size() > other.size()) return false;
  const Parts& outer = *other.parts_;
  if (parts_->regions.empty())
    return std::ranges::all_of(parts_->exceptions, [&](const values::Value& value) { return outer.contains(value); });
  const auto isIrregular = [](const Parts& parts) {
    return !parts.exceptions.empty() ||
           std::ranges::any_of(parts.regions, [](const auto& region) { return !region.languageRange.empty(); });
  };
  if (isIrregular(*parts_) || isIrregular(outer)) return without(other).isEmpty();
  return std::ranges::all_of(parts_->regions, [&](const Parts::Region& region) {
    bool isCovered = true;
    values::overlay(region.positions, outer.positionsOf(region.stratum, ""),
                    [&](values::Stretch stretch, bool isOwn, bool isOuter) {
                      isCovered = isCovered && (!isOwn || isOuter || values::countIn(region.stratum, stretch) == 0);
                    });
    return isCovered;
  });
}

DataRange DataRange::without(const DataRange& other) const {
  return ValueSet(Parts::combine(*parts_, *other.parts_, values::inFirstOnly));
}

}  // namespace hyperduce
