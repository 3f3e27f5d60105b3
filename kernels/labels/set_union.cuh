// The union of two sorted sets, read in place, since a kernel has nowhere to put one of unbounded size.
#pragma once

#include "primitives/target.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

struct SetUnion {
  const Id* first;
  const Id* firstEnd;
  const Id* second;
  const Id* secondEnd;

  /// Removes and returns the smallest member; `noId` once there is none.
  HYPERDUCE_ANYWHERE Id pop() {
    const Id a = first == firstEnd ? noId : *first;
    const Id b = second == secondEnd ? noId : *second;
    if (a <= b && a != noId) ++first;
    if (b <= a && b != noId) ++second;
    return a < b ? a : b;
  }

  HYPERDUCE_ANYWHERE Id size() const {
    Id count = 0;
    for (SetUnion rest = *this; rest.pop() != noId;) ++count;
    return count;
  }

  HYPERDUCE_ANYWHERE Id member(Id position) const {
    SetUnion rest = *this;
    for (; position > 0; --position) rest.pop();
    return rest.pop();
  }

  /// A sum, so that the hash of a subset follows from its neighbour's in one step.
  HYPERDUCE_ANYWHERE std::uint64_t hash() const {
    std::uint64_t sum = 0;
    SetUnion rest = *this;
    for (Id next = rest.pop(); next != noId; next = rest.pop()) sum += scramble(next);
    return sum;
  }

  HYPERDUCE_ANYWHERE bool includes(SetUnion part) const {
    SetUnion rest = *this;
    for (Id wanted = part.pop(); wanted != noId; wanted = part.pop()) {
      Id next = rest.pop();
      while (next < wanted) next = rest.pop();
      if (next != wanted) return false;
    }
    return true;
  }
};

}  // namespace hyperduce::HYPERDUCE_TARGET
