#pragma once

#include <span>

#include "support/csr.hpp"
#include "support/hash_map.hpp"

namespace hyperduce::dl {

/// The choices and premises that a fact rests on, as a handle to a sorted set. 0 is the empty set.
using Reason = Id;

class Reasons {
 public:
  Reasons() { sets_.closeRow(); }

  std::span<const Id> operator[](Reason reason) const { return sets_[reason]; }
  Reason of(std::span<const Id> levels) { return levels.empty() ? 0 : sets_.addRow(levels); }
  Reason unite(Reason first, Reason second);

  Id size() const { return sets_.size(); }
  void shrink(Id size);

 private:
  Csr<Id> sets_;
  std::vector<Id> merged_;
};

/// The model under construction, with a trail by which any change can be taken back.
class CompletionGraph {
 public:
  struct Edge {
    Id role;
    Id to;
    Reason reason;
  };

  struct Node {
    Id parent;  ///< `noId` for an individual
    std::vector<Id> label = {};
    std::vector<Edge> edges = {};                      ///< both ways
    std::vector<std::pair<Id, Reason>> families = {};  ///< two nodes of one family are distinct
    std::uint64_t labelHash = 0;
    bool alive = true;
    Id mergedInto = noId;
    Reason mergeReason = 0;
  };

  const Node& operator[](Id node) const { return nodes_[node]; }
  Id size() const { return countOf(nodes_); }

  /// `noId` where the node lacks the concept.
  Reason reasonFor(Id node, Id id) const { return valueOr(members_, pairKey(node, id), noId); }
  bool has(Id node, Id id) const { return members_.contains(pairKey(node, id)); }
  bool wasExpanded(Id node, Id id) const { return has(node, id | expandedFlag); }
  bool haveSameLabel(Id first, Id second) const;

  Id addNode(Id parent);
  bool addConcept(Id node, Id id, Reason reason);
  void markExpanded(Id node, Id id);
  void addEdge(Id from, Edge edge);
  void addToFamily(Id node, Id family, Reason reason);
  void remove(Id node, Id mergedInto, Reason reason);

  std::size_t mark() const { return trail_.size(); }
  void undo(std::size_t mark);

 private:
  static constexpr Id expandedFlag = 1U << 31U;

  enum class Change : std::uint8_t { Node, Concept, Expanded, Edge, Family, Removal };

  struct Entry {
    Change change;
    Id node;
    Id id;
  };

  std::vector<Node> nodes_;
  HashMap<std::uint64_t, Reason> members_;
  std::vector<Entry> trail_;
};

}  // namespace hyperduce::dl
