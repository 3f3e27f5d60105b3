#include "stream/rules/track.hpp"

#include <algorithm>
#include <cmath>

namespace hyperduce {

/// Chan, Golub and LeVeque's formula for the squares of two samples.
Track::Summary Track::Summary::with(const Summary& other) const {
  if (count == 0 || other.count == 0) return count == 0 ? other : *this;
  const double gap = other.sum / other.count - sum / count;
  return {count + other.count, sum + other.sum,
          squares + other.squares + gap * gap * count * other.count / (count + other.count),
          std::min(least, other.least), std::max(most, other.most)};
}

void Track::push(std::vector<Sample>& stack, Moment at, double value) {
  stack.push_back({at, value, Summary::of(value).with(stack.empty() ? Summary() : stack.back().upToHere)});
}

double Track::lasts(bool holds, Moment now, Extent extent) {
  const bool wasSilent = now.record > latest_.record + 1 && extent.between(latest_, now) >= extent.length;
  if (!holds || wasSilent) since_.reset();
  if (holds && !since_) since_ = now;
  latest_ = now;
  return since_ && extent.isFilled(*since_, now) ? 1 : 0;
}

double Track::add(double value, Moment now, Statistic statistic, Extent extent) {
  if (statistic == Statistic::Lasting) return lasts(value != 0, now, extent);
  if (!since_) since_ = now;
  while (!(older_.empty() && newer_.empty()) &&
         !extent.covers((older_.empty() ? newer_.front() : older_.back()).at, now)) {
    if (older_.empty()) {
      for (; !newer_.empty(); newer_.pop_back()) push(older_, newer_.back().at, newer_.back().value);
    }
    dropped_ = older_.back().value;
    older_.pop_back();
  }
  push(newer_, now, value);
  const double unknown = std::nan("");
  if (!extent.isFilled(*since_, now)) return unknown;
  const Summary all = newer_.back().upToHere.with(older_.empty() ? Summary() : older_.back().upToHere);
  switch (statistic) {
    case Statistic::Mean: return std::clamp(all.sum / all.count, all.least, all.most);  // exact where all are the same
    case Statistic::Deviation:
      return all.count < 2 ? unknown : all.least == all.most ? 0 : std::sqrt(all.squares / (all.count - 1));
    case Statistic::Minimum: return all.least;
    case Statistic::Maximum: return all.most;
    default: return value - dropped_.value_or(unknown);
  }
}

}  // namespace hyperduce
