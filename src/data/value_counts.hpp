// How many values a stratum has at some positions, and which they are.
#pragma once

#include "data/intervals.hpp"
#include "data/values.hpp"

namespace hyperduce::values {

/// Stands for any count so large that no list of exceptions brings it within reach of a cardinality.
inline constexpr std::size_t vast = std::size_t{1} << 40U;

/// At most `vast`.
std::size_t countIn(Stratum stratum, Stretch stretch);
std::size_t countAt(Stratum stratum, const mpq_class& position);

/// `index` is below the count at the position, which is below `vast`.
Value valueAt(Stratum stratum, const mpq_class& position, std::size_t index);

}  // namespace hyperduce::values
