#pragma once

#include <omp.h>

#include <condition_variable>
#include <future>
#include <mutex>
#include <thread>
#include <utility>

namespace hyperduce {

/// A thread for one task at a time, with as many OpenMP threads as its maker has. It lasts, so that they do too.
class Background {
 public:
  Background()
      : thread_([this, threads = omp_get_max_threads()](const std::stop_token& stop) {
          omp_set_num_threads(threads);
          for (std::packaged_task<void()> task = next(stop); task.valid(); task = next(stop)) task();
        }) {}

  /// Runs `own` here while `other` runs there. It waits for both, and then throws what either did.
  template <class Own, class Other>
  void runBeside(Own own, Other other) {
    std::packaged_task<void()> task(std::move(other));
    std::future<void> done = task.get_future();
    {
      const std::lock_guard lock(mutex_);
      task_ = std::move(task);
    }
    arrived_.notify_one();
    try {
      own();
    } catch (...) {
      done.wait();
      throw;
    }
    done.get();
  }

 private:
  /// None once it is to stop.
  std::packaged_task<void()> next(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    arrived_.wait(lock, stop, [&] { return task_.valid(); });
    return std::exchange(task_, {});
  }

  std::mutex mutex_;
  std::condition_variable_any arrived_;
  std::packaged_task<void()> task_;
  std::jthread thread_;
};

}  // namespace hyperduce
