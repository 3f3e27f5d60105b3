// All that the conflict search asks of a source of knowledge, be it a hypergraph or the tableau: what a set of
// assumptions explains, and, where that is less than was hoped, a reason that rules out many other sets too.
// Observations are the open ones, by position. Sets are sorted. Any call may throw `Stopped`.
#pragma once

#include <functional>
#include <optional>

#include "support/bits.hpp"
#include "support/deadline.hpp"

namespace hyperduce {

/// It holds where any of these assumptions is made, or any of these observations is explained.
struct Condition {
  std::vector<Id> assumptions;
  std::vector<Id> observations = {};
};

/// Conditions that no admissible set meets all of.
using Nogood = std::vector<Condition>;

inline Nogood nogoodOf(std::span<const Id> set) {
  Nogood nogood;
  for (const Id assumption : set) nogood.push_back({{assumption}});
  return nogood;
}

/// Every admissible set that explains the observation has one of these assumptions.
struct Landmark {
  Id observation;
  std::vector<Id> assumptions;
};

struct Lessons {
  std::vector<Nogood> nogoods;
  std::vector<Landmark> landmarks;
};

class Oracle {
 public:
  virtual ~Oracle() = default;

  /// The assumptions that may be of use, in order.
  virtual std::span<const Id> candidates() const = 0;

  /// Nothing where the set is not admissible.
  virtual std::optional<std::vector<Word>> explains(std::span<const Id> set) = 0;

  /// Calls `visit(assumption, what it explains)` for each of these that is admissible alone.
  using Visit = std::function<void(Id, Mask)>;
  virtual void tryEachAlone(std::span<const Id> assumptions, const Deadline& deadline, const Visit& visit) {
    for (const Id assumption : assumptions) {
      deadline.check();
      if (const auto explained = explains({&assumption, 1})) visit(assumption, *explained);
    }
  }

  /// Some of the set that give as much, if they are cheap to find.
  virtual std::vector<Id> reasonsWithin(std::span<const Id> set) = 0;

  /// For a set that is not admissible or does not explain all that is `claimed`: at least one lesson that it breaks.
  /// Landmarks are better the more of the `promising` assumptions they leave out.
  virtual Lessons refute(std::span<const Id> set, Mask claimed, std::span<const Id> promising) = 0;
};

/// Drops each member in turn, the last first, if `suffices` still holds of the rest.
template <class Suffices>
std::vector<Id> minimised(std::vector<Id> set, Suffices suffices) {
  for (std::size_t at = set.size(); at-- > 0;) {
    std::vector<Id> rest = set;
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(at));
    if (suffices(rest)) set = std::move(rest);
  }
  return set;
}

}  // namespace hyperduce
