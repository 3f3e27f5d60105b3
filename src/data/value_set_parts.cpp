// The Boolean operations on the parts of a set, and counting what they leave.

#include "data/value_set_parts.hpp"

#include <set>

#include "data/value_counts.hpp"
#include "support/invariant.hpp"

namespace hyperduce {
namespace {

/// The basic filtering of RFC 4647.
bool isInLanguageRange(std::string_view tag, std::string_view range) {
  return range.empty() || (tag.starts_with(range) && (tag.size() == range.size() || tag[range.size()] == '-'));
}

}  // namespace

ValueSet::Parts ValueSet::Parts::combine(const Parts& a, const Parts& b, values::Operation operation) {
  Parts result;
  std::set<std::pair<values::Stratum, std::string_view>> places;
  for (const Parts* parts : {&a, &b}) {
    for (const Region& region : parts->regions) places.emplace(region.stratum, region.languageRange);
  }
  for (const auto& [stratum, range] : places) {
    auto positions = values::combine(a.positionsOf(stratum, range), b.positionsOf(stratum, range), operation);
    if (positions != result.positionsOf(stratum, range))
      result.regions.push_back({stratum, std::string(range), std::move(positions)});
  }
  for (auto ofA = a.exceptions.begin(), ofB = b.exceptions.begin();
       ofA != a.exceptions.end() || ofB != b.exceptions.end();) {
    const bool isOfA = ofB == b.exceptions.end() || (ofA != a.exceptions.end() && !(*ofB < *ofA));
    const bool isOfB = !isOfA || (ofB != b.exceptions.end() && !(*ofA < *ofB));
    const values::Value& value = isOfA ? *ofA : *ofB;
    if (operation(a.regionsContain(value) != isOfA, b.regionsContain(value) != isOfB) != result.regionsContain(value))
      result.exceptions.push_back(value);
    if (isOfA) ++ofA;
    if (isOfB) ++ofB;
  }
  result.size = result.count();
  return result;
}

const values::Intervals& ValueSet::Parts::positionsOf(values::Stratum stratum, std::string_view tag) const {
  static const values::Intervals none;
  const values::Intervals* found = &none;
  for (const Region& region : regions) {
    if (region.stratum == stratum && isInLanguageRange(tag, region.languageRange)) found = &region.positions;
  }
  return *found;
}

bool ValueSet::Parts::regionsContain(const values::Value& value) const {
  return positionsOf(value.stratum, value.languageTag()).contains(value.position);
}

bool ValueSet::Parts::isException(const values::Value& value) const {
  return std::binary_search(exceptions.begin(), exceptions.end(), value);
}

std::size_t ValueSet::Parts::count() const {
  std::size_t total = 0;
  for (const Region& region : regions) {
    for (const values::Stretch stretch : region.positions.stretches()) {
      total += values::countIn(region.stratum, stretch);
      if (total >= values::vast) return countless;
    }
  }
  for (const values::Value& value : exceptions) total = regionsContain(value) ? total - 1 : total + 1;
  return std::min(total, countless);
}

values::Value ValueSet::Parts::first() const {
  HYPERDUCE_ASSERT(size != 0 && size != countless);
  for (const Region& region : regions) {
    for (const auto [from, to] : region.positions.stretches()) {
      for (values::Cut at = *from; compare(at, *to) < 0; ++at.position) {
        for (std::size_t index = 0; index < values::countAt(region.stratum, at.position); ++index) {
          values::Value value = values::valueAt(region.stratum, at.position, index);
          if (!isException(value)) return value;
        }
      }
    }
  }
  return *std::ranges::find_if(exceptions, [&](const values::Value& value) { return !regionsContain(value); });
}

}  // namespace hyperduce
