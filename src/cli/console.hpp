#pragma once

#include <chrono>
#include <mutex>
#include <string>
#include <string_view>

namespace hyperduce::cli {

/// Standard error: messages, and on a terminal one line of progress that is rubbed out before anything else shows.
class Console {
 public:
  Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { clear(); }

  bool isTerminal() const { return isTerminal_; }
  void print(std::string_view text);
  void progress(const std::string& activity);
  void clear() { print(""); }

 private:
  using Clock = std::chrono::steady_clock;

  std::mutex mutex_;
  bool isTerminal_;
  bool showsProgress_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point lastShown_ = start_;
};

}  // namespace hyperduce::cli
