// Unions of intervals of positions, kept as the cuts at which they begin and end.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <vector>

namespace hyperduce::values {

/// The place just before a position, or just after it. Among whole numbers, always before one.
struct Cut {
  mpq_class position;
  bool isAfter = false;

  bool operator==(const Cut& other) const = default;
};

/// Most positions are whole numbers, which need no multiplying out.
inline int compare(const mpq_class& a, const mpq_class& b) {
  const auto isWhole = [](const mpq_class& number) {
    return mpz_size(number.get_den_mpz_t()) == 1 && mpz_getlimbn(number.get_den_mpz_t(), 0) == 1;
  };
  return isWhole(a) && isWhole(b) ? cmp(a.get_num(), b.get_num()) : cmp(a, b);
}

inline int compare(const Cut& a, const Cut& b) {
  const int order = compare(a.position, b.position);
  return order != 0 ? order : static_cast<int>(a.isAfter) - static_cast<int>(b.isAfter);
}

/// What lies between two cuts. Null is no end.
struct Stretch {
  const Cut* from;
  const Cut* to;
};

struct Intervals {
  bool startsInside = false;
  std::vector<Cut> cuts = {};

  bool operator==(const Intervals& other) const = default;

  bool contains(const mpq_class& position) const {
    const auto isBelow = [&](const Cut& cut) { return compare(cut.position, position) < (cut.isAfter ? 0 : 1); };
    return startsInside != ((std::partition_point(cuts.begin(), cuts.end(), isBelow) - cuts.begin()) % 2 == 1);
  }

  std::vector<Stretch> stretches() const {
    std::vector<Stretch> inside;
    for (std::size_t end = startsInside ? 0 : 1; end <= cuts.size(); end += 2)
      inside.push_back({end == 0 ? nullptr : &cuts[end - 1], end == cuts.size() ? nullptr : &cuts[end]});
    return inside;
  }
};

/// Calls `visit(stretch, isInA, isInB)` for what lies between the cuts of both, from below, until it is true.
template <class Visit>
bool overlay(const Intervals& a, const Intervals& b, Visit visit) {
  const Cut* from = nullptr;
  std::size_t i = 0;
  std::size_t j = 0;
  do {
    const Cut* nextOfA = i < a.cuts.size() ? &a.cuts[i] : nullptr;
    const Cut* nextOfB = j < b.cuts.size() ? &b.cuts[j] : nullptr;
    const int order = nextOfA == nullptr ? 1 : nextOfB == nullptr ? -1 : compare(*nextOfA, *nextOfB);
    const Cut* to = order <= 0 ? nextOfA : nextOfB;
    if (visit(Stretch{from, to}, a.startsInside != (i % 2 == 1), b.startsInside != (j % 2 == 1))) return true;
    if (order <= 0) ++i;
    if (order >= 0) ++j;
    from = to;
  } while (from != nullptr);
  return false;
}

/// Whether the result has what is in the first operand, or not, and in the second, or not.
using Operation = bool (*)(bool, bool);
constexpr bool inBoth(bool first, bool second) { return first && second; }
constexpr bool inEither(bool first, bool second) { return first || second; }
constexpr bool inFirstOnly(bool first, bool second) { return first && !second; }

inline Intervals combine(const Intervals& a, const Intervals& b, Operation operation) {
  Intervals result{operation(a.startsInside, b.startsInside)};
  bool isInside = result.startsInside;
  overlay(a, b, [&](Stretch stretch, bool isInA, bool isInB) {
    if (operation(isInA, isInB) != isInside) result.cuts.push_back(*stretch.from);
    isInside = operation(isInA, isInB);
    return false;
  });
  return result;
}

}  // namespace hyperduce::values
