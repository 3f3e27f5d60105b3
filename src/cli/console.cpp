#include "cli/console.hpp"

#include <unistd.h>

#include <cstdio>
#include <utility>

namespace hyperduce::cli {

Console::~Console() {
  drawer_ = {};
  clear();
}

bool Console::isTerminal() { return isatty(STDERR_FILENO) != 0; }

void Console::print(std::string_view text) {
  const std::lock_guard lock(mutex_);
  activity_.clear();
  if (std::exchange(showsProgress_, false)) std::fputs("\r\x1B[K", stderr);
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void Console::progress(const std::string& activity) {
  const std::lock_guard lock(mutex_);
  activity_ = activity;
  if (!drawer_.joinable()) drawer_ = std::jthread([this](const std::stop_token& stop) { keepDrawing(stop); });
}

void Console::keepDrawing(const std::stop_token& stop) {
  using namespace std::chrono_literals;
  const auto start = std::chrono::steady_clock::now();
  std::condition_variable_any alarm;
  std::unique_lock lock(mutex_);
  for (auto pause = 500ms; !alarm.wait_for(lock, stop, pause, [&] { return stop.stop_requested(); }); pause = 200ms) {
    if (activity_.empty()) continue;
    showsProgress_ = true;
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    std::fprintf(stderr, "\r\x1B[K%s (%.0f s; Ctrl-C stops)", activity_.c_str(), elapsed.count());
  }
}

}  // namespace hyperduce::cli
