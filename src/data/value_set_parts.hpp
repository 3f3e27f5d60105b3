// How a set of values is kept: intervals in the strata that it touches, and single values as exceptions to them.
#pragma once

#include "data/intervals.hpp"
#include "data/value_set.hpp"
#include "data/values.hpp"

namespace hyperduce {

struct ValueSet::Parts {
  /// Of tagged text, a region has the tags in its language range and in no longer one that has a region.
  struct Region {
    values::Stratum stratum;
    std::string languageRange;
    values::Intervals positions;
  };

  std::vector<Region> regions = {};            // by stratum, then language range
  std::vector<values::Value> exceptions = {};  // sorted; each is in the set just if it is not in the regions
  std::size_t size = 0;

  static Parts combine(const Parts& a, const Parts& b, values::Operation operation);

  const values::Intervals& positionsOf(values::Stratum stratum, std::string_view tag) const;
  bool regionsContain(const values::Value& value) const;
  bool isException(const values::Value& value) const;
  bool contains(const values::Value& value) const { return regionsContain(value) != isException(value); }
  std::size_t count() const;
  values::Value first() const;
};

}  // namespace hyperduce
