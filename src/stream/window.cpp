#include "stream/window.hpp"

#include <tuple>

namespace hyperduce {

/// The window holds the records from `first` to `last`, of which the lists are the last.
template <class Entry>
void Window::vote(std::vector<Run<Entry>>& runs, std::array<std::vector<Entry>, 3>& lists, std::int64_t first,
                  std::int64_t last) {
  const auto whatOf = [](const Run<Entry>& run) { return std::tie(run.list, run.entry); };
  const auto earlier = std::ssize(runs);
  for (const Evidence::List list : Evidence::lists) {
    for (Entry& entry : lists[list]) runs.push_back({list, std::move(entry), last, last});
    lists[list].clear();
  }
  std::ranges::inplace_merge(runs, runs.begin() + earlier, {}, whatOf);
  std::size_t kept = 0;
  std::int64_t votes = 0;
  for (std::size_t at = 0; at < runs.size(); ++at) {
    Run<Entry> run = std::move(runs[at]);
    if (run.last < first) continue;
    const bool isSame = kept > 0 && whatOf(runs[kept - 1]) == whatOf(run);
    const std::int64_t before = isSame ? votes : 0;
    votes = before + run.last - std::max(run.first, first) + 1;
    if (2 * before <= last - first + 1 && 2 * votes > last - first + 1) lists[run.list].push_back(run.entry);
    if (isSame && runs[kept - 1].last + 1 == run.first) {
      runs[kept - 1].last = run.last;
    } else {
      runs[kept++] = std::move(run);
    }
  }
  runs.erase(runs.begin() + static_cast<std::ptrdiff_t>(kept), runs.end());
}

void Window::smooth(Evidence& evidence, Moment now, Extent extent) {
  std::int64_t count = std::min(extent.length, now.record + 1);
  if (extent.isDuration) {
    times_.push_back(now.time);
    count = times_.end() - std::ranges::upper_bound(times_, now.time - extent.length);
    if (2 * count < std::ssize(times_)) times_.erase(times_.begin(), times_.end() - count);
  }
  vote(memberships_, evidence.memberships, now.record - count + 1, now.record);
  vote(assertions_, evidence.assertions, now.record - count + 1, now.record);
}

}  // namespace hyperduce
