// Many questions, each over a small graph of its own. One at a time, each would cost a GPU more in launches than in
// work, so for an engine that wants it their labels are grown and scored together. Answers are the same either way.
#pragma once

#include <atomic>
#include <functional>

#include "engine/runtime.hpp"
#include "search/question/question.hpp"

namespace hyperduce {

struct FocusedQuestion {
  Question question;
  DerivationGraph graph;
};

struct PosedQuestion {
  std::shared_ptr<const FocusedQuestion> focused;

  /// Gets what `solveFocused` would return, and the question's own runtime. It may be called on any thread.
  std::function<void(Answer, const Runtime&)> conclude;

  Answer earlier{.lowerBound = 0};
  std::size_t heldBeside = 0;  ///< the `size` of another question that `conclude` keeps

  /// In units of about the memory of an edge.
  std::size_t size() const {
    return heldBeside + focused->graph.edges.size() + focused->graph.assumptions.size() / 2 +
           focused->graph.vertexCount / 2;
  }
};

class BatchSolver {
 public:
  /// Gives nothing if it has dealt with that number by itself. The runtime's time limit starts with the call, and its
  /// deadline may be moved. `thread` is below `threadCount()`.
  using Pose = std::function<std::optional<PosedQuestion>(std::size_t number, std::size_t thread, Runtime&)>;

  /// The runtime's time limit applies to each question, whose clock stands still while it waits for others.
  BatchSolver(const SearchOptions& options, const Runtime& runtime) : options_(options), runtime_(runtime) {}

  /// Poses and solves questions on all threads. Safe to call from several.
  void solve(std::size_t count, const Pose& pose) const;

 private:
  const SearchOptions& options_;
  const Runtime& runtime_;

  // Of earlier batches, which tell how much work the next would give a device.
  mutable std::atomic<std::size_t> numbers_ = 0;
  mutable std::atomic<std::size_t> edges_ = 0;
};

}  // namespace hyperduce
