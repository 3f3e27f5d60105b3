#pragma once

#include <atomic>
#include <chrono>
#include <string>

namespace hyperduce {

/// Tells long work when to stop and hand over what it has: at a time limit, or when a flag is raised.
class Deadline {
 public:
  using Clock = std::chrono::steady_clock;

  Deadline() = default;

  /// Zero seconds is no limit.
  Deadline(double seconds, const std::atomic<bool>* interrupted) : seconds_(seconds), interrupted_(interrupted) {
    constexpr double beyondAnyRun = 1e9;
    if (seconds > 0 && seconds < beyondAnyRun) {
      end_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
    }
  }

  /// The same time again, from now.
  Deadline restarted() const { return {seconds_, interrupted_}; }

  /// Another time, from now; zero is no limit.
  Deadline limitedTo(double seconds) const { return {seconds, interrupted_}; }

  /// This deadline or another time from now, whichever comes first.
  Deadline orAfter(double seconds) const {
    const Deadline other = limitedTo(seconds);
    return other.end_ < end_ ? other : *this;
  }

  bool interrupted() const { return interrupted_ != nullptr && interrupted_->load(std::memory_order_relaxed); }
  bool passed() const { return interrupted() || (end_ != Clock::time_point::max() && Clock::now() >= end_); }
  std::string reason() const { return interrupted() ? "the run was interrupted" : "the time limit was reached"; }

 private:
  double seconds_ = 0;
  Clock::time_point end_ = Clock::time_point::max();
  const std::atomic<bool>* interrupted_ = nullptr;
};

}  // namespace hyperduce
