// Rows of very different lengths, for a warp that finishes them by itself. rows.cuh hands the long ones on.
#pragma once

#include "primitives/teams.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

/// Calls `visit(index)` on whole warps, with `noId` for the lanes that have none. A warp gets one index while there are
/// few, and up to one for each lane. It stops once that returns false.
template <class Visit>
HYPERDUCE_ANYWHERE void dealToWarps(Grid grid, Id begin, Id end, Visit visit) {
  const Id warps = grid.blocks * Block::warps;
  const Id wanted = (end - begin) / warps + 1;
  const Id share = wanted < Warp::size ? wanted : Warp::size;
  grid.forEachWarp(0, (end - begin + share - 1) / share, [&](Id turn) {
    const Id index = begin + turn * share + Warp::rank();
    return visit(Warp::rank() < share && index < end ? index : noId);
  });
}

/// Each lane brings a row, and the warp spreads all their entries evenly over its lanes. Calls `visit(tag, start +
/// position)` with the `tag` and `start` of the lane that brought the entry. If a visit can fail, it returns a `bool`;
/// the warp then stops at the first false, and returns that.
template <class Tag, class Visit>
HYPERDUCE_ANYWHERE bool expandRows(Tag tag, Id start, Id length, Visit visit) {
  const Id end = Warp::inclusiveSum(length);
  const Id total = Warp::from(Warp::size - 1, end);
  const Id shift = start - (end - length);
  for (Id done = 0; done < total; done += Warp::size) {
    const Id output = done + Warp::rank();
    Id lane = 0;
    for (Id step = Warp::size / 2; step > 0; step /= 2) lane += Warp::from(lane + step - 1, end) <= output ? step : 0;
    const Tag ownTag = Warp::from(lane, tag);
    const Id at = Warp::from(lane, shift) + output;
    if constexpr (std::is_void_v<decltype(visit(ownTag, at))>) {
      if (output < total) visit(ownTag, at);
    } else if (Warp::any(output < total && !visit(ownTag, at))) {
      return false;
    }
  }
  return true;
}

/// Adds each lane's amount to the counter, with one atomic operation, and returns where that lane's part starts.
template <class T>
HYPERDUCE_ANYWHERE T takeRoom(T& counter, T amount) {
  const T end = Warp::inclusiveSum(amount);
  const T first = Warp::rank() == Warp::size - 1 && end != 0 ? Atomic(counter).add(end) : 0;
  return Warp::from(Warp::size - 1, first) + end - amount;
}

}  // namespace hyperduce::HYPERDUCE_TARGET
