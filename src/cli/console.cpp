#include "cli/console.hpp"

#include <unistd.h>

#include <cstdio>
#include <utility>

namespace hyperduce::cli {

Console::Console() : isTerminal_(isatty(STDERR_FILENO) != 0) {}

void Console::print(std::string_view text) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(showsProgress_, false)) std::fputs("\r\x1B[K", stderr);
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void Console::progress(const std::string& activity) {
  using namespace std::chrono_literals;
  const std::lock_guard lock(mutex_);
  const auto now = Clock::now();
  if (now - start_ < 500ms || now - lastShown_ < 100ms) return;
  lastShown_ = now;
  showsProgress_ = true;
  std::fprintf(stderr, "\r\x1B[K%s (%.0f s; Ctrl-C stops)", activity.c_str(),
               std::chrono::duration<double>(now - start_).count());
}

}  // namespace hyperduce::cli
