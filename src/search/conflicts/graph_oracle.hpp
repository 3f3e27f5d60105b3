// A hypergraph as the source of knowledge. One span tells what a set explains, and its derivations are the reasons.
#pragma once

#include "engine/engine.hpp"
#include "search/conflicts/landmark_finder.hpp"
#include "search/conflicts/oracle.hpp"
#include "search/question/constraint.hpp"

namespace hyperduce {

class GraphOracle final : public Oracle {
 public:
  /// The graph must be indexed. A goal may be `noId`, and the constraint null, as may the engine for many spans.
  GraphOracle(const DerivationGraph& graph, std::vector<Id> goals, Constraint* constraint,
              const Engine* engine = nullptr);

  std::span<const Id> candidates() const override { return candidates_; }
  std::optional<std::vector<Word>> explains(std::span<const Id> set) override;
  void tryEachAlone(std::span<const Id> assumptions, const Deadline& deadline, const Visit& visit) override;
  std::vector<Id> reasonsWithin(std::span<const Id> set) override;
  Lessons refute(std::span<const Id> set, Mask claimed, std::span<const Id> promising) override;

  /// A nogood that the set breaks together with what it claims, if the graph or the constraint knows of one.
  std::optional<Nogood> findNogood(std::span<const Id> set, Mask claimed);

 private:
  bool meetsConstraint(std::span<const Id> set) const;
  std::vector<Id> cutConflict() const;
  Nogood analyseConflict();
  Condition conditionFor(std::vector<Id> vertices) const;

  const DerivationGraph& graph_;
  std::vector<Id> goals_;
  Constraint* constraint_;
  const Engine* engine_;
  std::vector<Id> candidates_;
  Span span_;
  std::optional<LandmarkFinder> landmarks_;  // made when first needed
};

}  // namespace hyperduce
