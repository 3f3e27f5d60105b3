// Parts that are made side by side and used in order.
#pragma once

#include <condition_variable>
#include <mutex>

#include "support/parallel.hpp"

namespace hyperduce {

/// Runs `make(index, part)` for each index on all threads, and `use(index, part)` for one after the other, until that
/// returns false. Whichever thread finds the next part ready uses it, so none waits unless it is far ahead. A few
/// parts serve in turn, so `make` finds an earlier one's content. The first exception is rethrown here.
template <class Part, class Make, class Use>
void runPipeline(std::size_t count, Make make, Use use) {
  const std::size_t threads = std::min(threadCount(), count);
  std::vector<Part> parts(threads == 1 ? 1 : 2 * threads);
  std::vector<bool> isReady(parts.size());
  std::mutex mutex;
  std::condition_variable advanced;
  std::size_t started = 0;
  std::size_t used = 0;
  bool isOver = false;
  const auto unlocked = [](std::unique_lock<std::mutex>& lock, auto action) {
    lock.unlock();
    action();
    lock.lock();
  };
  const auto work = [&] {
    for (std::unique_lock lock(mutex);;) {
      advanced.wait(lock, [&] { return isOver || started == count || started < used + parts.size(); });
      if (isOver || started == count) return;
      const std::size_t index = started++;
      unlocked(lock, [&] { make(index, parts[index % parts.size()]); });
      isReady[index % parts.size()] = true;
      for (std::size_t next = index; next == used && !isOver && isReady[next % parts.size()]; ++next) {
        bool goesOn = false;
        unlocked(lock, [&] { goesOn = use(next, parts[next % parts.size()]); });
        isReady[used++ % parts.size()] = false;
        isOver = isOver || !goesOn;
        advanced.notify_all();
      }
    }
  };
  parallelFor(threads, 1, [&](std::size_t, std::size_t) {
    try {
      work();
    } catch (...) {
      const std::scoped_lock lock(mutex);
      isOver = true;
      advanced.notify_all();
      throw;
    }
  });
}

}  // namespace hyperduce
