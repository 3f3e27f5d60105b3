// The tableau as the source of knowledge. A model in which an observation fails gives a landmark: whatever explains the
// observation has an assumption that fails there too (Pukancová and Homola). The hypergraph of the Horn part is asked
// first wherever it can answer, since a span costs far less than a model.
#pragma once

#include "abduce/problem/relevance.hpp"
#include "abduce/tableau/tableau_reasoner.hpp"
#include "search/conflicts/graph_oracle.hpp"

namespace hyperduce {

class TableauOracle final : public Oracle {
 public:
  /// The Horn part, indexed, with a vertex or `noId` for each open observation. Only candidates have a vertex.
  struct HornPart {
    const DerivationGraph& graph;
    std::span<const Id> goals;
  };

  /// `open` has the positions of the open observations, which are the axioms that both reasoners can be asked.
  TableauOracle(TableauReasoner& reasoner, TableauReasoner& withoutOntology, std::span<const Id> open,
                Relevance relevance, HornPart horn, std::vector<Id> candidates);

  bool isAdmissible(std::span<const Id> set);

  std::span<const Id> candidates() const override { return candidates_; }
  std::optional<std::vector<Word>> explains(std::span<const Id> set) override;
  std::vector<Id> reasonsWithin(std::span<const Id> set) override { return {set.begin(), set.end()}; }
  Lessons refute(std::span<const Id> set, Mask claimed, std::span<const Id> promising) override;

 private:
  bool hornPartGives(Id observation) const;
  bool entails(std::span<const Id> set, Id observation);
  std::optional<Nogood> findClash(std::span<const Id> set, std::span<const Id> positions);
  std::vector<Id> companionsOf(std::span<const Id> set, Id observation);
  Landmark landmarkFor(std::span<const Id> set, Id observation);

  TableauReasoner& reasoner_;
  TableauReasoner& withoutOntology_;
  std::span<const Id> open_;
  std::vector<std::vector<Id>> irrelevant_;
  HornPart horn_;
  GraphOracle hornOracle_;
  Span span_;
  std::vector<Id> candidates_;
  std::size_t lessonCount_ = 0;
  std::vector<std::vector<std::vector<Word>>> countermodels_;  // of each observation: the assumptions that hold there
  std::vector<std::vector<Id>> modelCounts_;                   // in how many of those each assumption holds
};

}  // namespace hyperduce
