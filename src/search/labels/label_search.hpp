// Abduction by labels: the engine lists the minimal sets for each observation, and the cover search combines them.
// That is the fastest way where sets are small or few, and hopeless elsewhere, so it runs on a budget.
#pragma once

#include "engine/label_task.hpp"
#include "engine/runtime.hpp"
#include "search/question/question.hpp"

namespace hyperduce {

/// It stops wherever it needs the engine, so that one call can serve many searches. While it has a `task`, its caller
/// gives it the labels to `take` and, if those are of use, scores them for its `search`.
class LabelSearch {
 public:
  /// The graph must be focused on the question, which has no defaults. The runtime's deadline may move between steps.
  LabelSearch(const Question& question, const DerivationGraph& graph, const SearchOptions& options,
              const Runtime& runtime);
  LabelSearch(const LabelSearch&) = delete;
  LabelSearch& operator=(const LabelSearch&) = delete;

  const std::optional<LabelTask>& task() const { return task_; }

  /// The table to score, or nothing if the labels got no further than before.
  std::optional<ScoringTable> take(const GrownLabels& grown);

  Query query() const;
  void search(const ScoringTable& table, const Coverage& coverage);

  /// Takes all steps that are left, with an engine to itself.
  void runAlone();

  /// `explained` is over the open observations. An answer that is unfinished though nothing stopped it has run over
  /// budget.
  Answer finish();

 private:
  std::span<const Id> goals() const { return std::span(vertices_).subspan(1); }
  bool areFinal() const { return goalsAreComplete_ || depth_ >= options_.sizeLimit(); }
  bool isSettled() const;
  bool isWorthGrowing() const;
  Weight costBeyondLabels() const;
  void admitLargerSets();

  const Question& question_;
  const DerivationGraph& graph_;
  const SearchOptions& options_;
  const Runtime& runtime_;
  std::vector<Id> vertices_;  // the conflict, and the open goals
  std::optional<LabelTask> task_;
  Id depth_ = 0;
  bool goalsAreComplete_ = false;
  std::optional<GraphConstraint> unlisted_;
  std::vector<Constraint*> constraints_;
  Answer answer_;
  Id exactUpTo_ = 0;  // the size up to which the labels behind the answer were exact
};

}  // namespace hyperduce
