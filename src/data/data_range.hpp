// A set of data values, with what the engines' rules ask about it.
#pragma once

#include "data/value_set.hpp"

namespace hyperduce {

class DataRange : public ValueSet {
 public:
  /// Every value.
  DataRange() = default;
  DataRange(ValueSet values) : ValueSet(std::move(values)) {}

  bool isOneValue() const { return size() == 1; }
  bool isWithin(const DataRange& other) const;
  DataRange without(const DataRange& other) const;
};

}  // namespace hyperduce
