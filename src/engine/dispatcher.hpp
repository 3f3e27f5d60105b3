// Which engine gets a task: `cpu`, a GPU, or for a batch several GPUs. No choice here changes a result.
#pragma once

#include <omp.h>

#include <deque>
#include <functional>
#include <future>

#include "engine/cpu/cpu_engine.hpp"
#include "support/error.hpp"

namespace hyperduce {

/// The GPUs that a call may use. Both functions throw `DeviceError`.
struct Devices {
  std::function<unsigned()> count;
  std::function<std::unique_ptr<Engine>(unsigned)> open;
};

/// Work is what a task is expected to take one core of `cpu`, in seconds; see `tuning::secondsForContext`.
struct DeviceRule {
  bool mayUseCpu = true;  ///< if not, every task goes to a GPU, and a failure of the first is an error
  double secondsWorthLaunching = tuning::secondsWorthLaunching;
  double secondsWorthStarting = tuning::secondsWorthStarting;
};

/// Safe to share between threads.
class Dispatcher {
 public:
  /// Throws `DeviceError` if it may not use `cpu` and the first GPU cannot be used.
  Dispatcher(Devices devices, DeviceRule rule, Monitor& monitor);

  const Engine& cpu() const { return cpu_; }

  /// The first GPU's, if that is to get so much work; otherwise `cpu`.
  const Engine& engineFor(double work);

  /// The backends that have finished a task.
  std::string_view name() const;

  /// Returns `task(engine)`. If a GPU fails, the task is run again, and so must have changed nothing.
  template <class Task>
  std::invoke_result_t<Task, const Engine&> run(double work, const Task& task) {
    return runOn(engineFor(work), task);
  }

  template <class Task>
  std::invoke_result_t<Task, const Engine&> runOn(const Engine& engine, const Task& task) {
    try {
      auto result = task(engine);
      noteSuccess(engine);
      return result;
    } catch (const DeviceError& problem) {
      return runOn(replace(engine, problem), task);
    }
  }

  /// Joins the vectors that `task(engine, begin, end)` gives for parts of a batch, one on each GPU.
  template <class Task>
  std::invoke_result_t<Task, const Engine&, std::size_t, std::size_t> share(double work, std::size_t count,
                                                                            const Task& task) {
    const Engine& first = engineFor(work);
    const std::size_t parts = &first == &cpu_ ? 1 : partsFor(work, count);
    const auto runPart = [&](std::size_t part) {
      return runOn(part == 0 ? first : otherGpu(part), [&](const Engine& engine) {
        return task(engine, count * part / parts, count * (part + 1) / parts);
      });
    };
    std::vector<std::future<decltype(runPart(0))>> others;
    for (std::size_t part = 1; part < parts; ++part) {
      others.push_back(std::async(std::launch::async, [&runPart, part] {
        omp_set_num_threads(1);  // it is there to feed its GPU
        return runPart(part);
      }));
    }
    auto results = runPart(0);
    for (auto& other : others) std::ranges::move(other.get(), std::back_inserter(results));
    return results;
  }

 private:
  struct Gpu {
    std::once_flag opened;
    std::unique_ptr<Engine> engine;
    std::atomic<bool> hasFailed = false;
    std::atomic<bool> hasWorked = false;
  };

  void start();
  const Engine& firstGpu() const;
  const Engine& otherGpu(std::size_t number);
  std::size_t partsFor(double work, std::size_t count) const;
  std::size_t numberOf(const Engine& engine) const;
  void noteSuccess(const Engine& engine);
  const Engine& replace(const Engine& failed, const DeviceError& problem);
  void giveUp(std::size_t number, const DeviceError& problem);

  Devices devices_;
  DeviceRule rule_;
  Monitor& monitor_;
  CpuEngine cpu_;
  std::atomic<double> secondsOffered_ = 0;
  std::once_flag started_;
  std::deque<Gpu> gpus_;      // empty until the start, and if there is none that can be used
  mutable std::mutex mutex_;  // for their engines
  std::atomic<bool> cpuHasWorked_ = false;
  std::atomic<bool> gpuHasWorked_ = false;
};

/// Its tasks go where a `Dispatcher` sends them.
std::unique_ptr<Engine> makeDispatchingEngine(Devices devices, DeviceRule rule, Monitor& monitor);

}  // namespace hyperduce
