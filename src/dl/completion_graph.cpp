#include "dl/completion_graph.hpp"

namespace hyperduce::dl {

Reason Reasons::unite(Reason first, Reason second) {
  if (first == 0 || second == 0 || first == second) return std::max(first, second);
  merged_.clear();
  std::ranges::set_union(sets_[first], sets_[second], std::back_inserter(merged_));
  if (merged_.size() == sets_[first].size()) return first;
  return merged_.size() == sets_[second].size() ? second : sets_.addRow(merged_);
}

void Reasons::shrink(Id size) {
  sets_.offsets.resize(size + 1);
  sets_.values.resize(sets_.offsets.back());
}

bool CompletionGraph::haveSameLabel(Id first, Id second) const {
  const Node& a = nodes_[first];
  const Node& b = nodes_[second];
  return a.labelHash == b.labelHash && a.label.size() == b.label.size() &&
         std::ranges::all_of(a.label, [&](Id id) { return has(second, id); });
}

Id CompletionGraph::addNode(Id parent) {
  trail_.push_back({Change::Node, size(), 0});
  nodes_.push_back({parent});
  return size() - 1;
}

bool CompletionGraph::addConcept(Id node, Id id, Reason reason) {
  if (!members_.emplace(pairKey(node, id), reason).second) return false;
  nodes_[node].label.push_back(id);
  nodes_[node].labelHash += scramble(id);
  trail_.push_back({Change::Concept, node, id});
  return true;
}

void CompletionGraph::markExpanded(Id node, Id id) {
  members_.emplace(pairKey(node, id | expandedFlag), 0);
  trail_.push_back({Change::Expanded, node, id | expandedFlag});
}

void CompletionGraph::addEdge(Id from, Edge edge) {
  nodes_[from].edges.push_back(edge);
  trail_.push_back({Change::Edge, from, 0});
}

void CompletionGraph::addToFamily(Id node, Id family, Reason reason) {
  nodes_[node].families.emplace_back(family, reason);
  trail_.push_back({Change::Family, node, 0});
}

void CompletionGraph::remove(Id node, Id mergedInto, Reason reason) {
  nodes_[node].alive = false;
  nodes_[node].mergedInto = mergedInto;
  nodes_[node].mergeReason = reason;
  trail_.push_back({Change::Removal, node, 0});
}

void CompletionGraph::undo(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    const auto [change, index, id] = trail_.back();
    Node& node = nodes_[index];
    switch (change) {
      case Change::Node: nodes_.pop_back(); break;
      case Change::Concept:
        node.label.pop_back();
        node.labelHash -= scramble(id);
        [[fallthrough]];
      case Change::Expanded: members_.erase(pairKey(index, id)); break;
      case Change::Edge: node.edges.pop_back(); break;
      case Change::Family: node.families.pop_back(); break;
      case Change::Removal: node.alive = true; break;
    }
  }
}

}  // namespace hyperduce::dl
