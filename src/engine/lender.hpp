// Scratch state that is dear to make and serves one thread at a time.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

namespace hyperduce {

/// Keeps as many as were ever in use at once. Threads wait for each other only to take one and to give it back.
template <class T>
class Lender {
 public:
  /// Returns `use(one)`. If none is idle, `make()` gives a `unique_ptr` to a new one. An exception discards it.
  template <class Make, class Use>
  auto lend(Make make, Use use) const {
    std::unique_ptr<T> one = takeIdle();
    if (!one) one = make();
    auto result = use(*one);
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(one));
    return result;
  }

 private:
  std::unique_ptr<T> takeIdle() const {
    const std::lock_guard lock(mutex_);
    if (idle_.empty()) return nullptr;
    std::unique_ptr<T> one = std::move(idle_.back());
    idle_.pop_back();
    return one;
  }

  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<T>> idle_;
};

}  // namespace hyperduce
