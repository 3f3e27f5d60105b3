// What each fact of a model rests on. Reasons form a graph, so an inference costs one node however much it rests on,
// and only a clash is ever traced back.
#pragma once

#include <vector>

#include "support/ids.hpp"

namespace hyperduce::dl {

/// 0 is none: the fact holds outright.
using Reason = Id;

class Reasons {
 public:
  /// The reasons from 1 to `axiomCount` stand for axioms.
  explicit Reasons(Id axiomCount) : nodes_(axiomCount + 1) {}

  /// For a premise at level 0, and otherwise for the choice with that level.
  Reason addLeaf(Id level) {
    nodes_.push_back({0, 0, level});
    return size() - 1;
  }

  Reason unite(Reason first, Reason second) {
    if (first < second) std::swap(first, second);
    const Node later = nodes_[first];
    if (second == 0 || first == second || later.first == second || later.second == second) return first;
    nodes_.push_back({first, second, std::max(later.level, nodes_[second].level)});
    return size() - 1;
  }

  /// That of the latest choice that it rests on, or 0.
  Id levelOf(Reason reason) const { return nodes_[reason].level; }
  Id size() const { return countOf(nodes_); }
  void shrink(Id size) { nodes_.resize(size); }

  /// Traces a reason back to those before `oldest` and to leaves, and calls `visit` once for each. Returns the steps.
  template <class Visit>
  std::size_t trace(Reason reason, Reason oldest, Visit visit) {
    if (isMet_.size() < nodes_.size()) isMet_.resize(2 * nodes_.size());
    met_.clear();
    const auto meet = [&](Reason other) {
      if (other != 0 && isMet_[other] == 0) isMet_[met_.emplace_back(other)] = 1;
    };
    meet(reason);
    for (std::size_t done = 0; done < met_.size();) {
      const Reason next = met_[done++];
      if (next < oldest || nodes_[next].first == 0) {
        visit(next);
      } else {
        meet(nodes_[next].first);
        meet(nodes_[next].second);
      }
    }
    for (const Reason other : met_) isMet_[other] = 0;
    return met_.size();
  }

 private:
  struct Node {
    Reason first = 0;
    Reason second = 0;
    Id level = 0;
  };

  std::vector<Node> nodes_;
  std::vector<std::uint8_t> isMet_;
  std::vector<Reason> met_;
};

}  // namespace hyperduce::dl
