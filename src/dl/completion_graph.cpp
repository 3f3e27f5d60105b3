// A node that is taken back is empty again by then, so the next one can have its memory.
#include "dl/completion_graph.hpp"

#include "support/invariant.hpp"

namespace hyperduce::dl {

Id CompletionGraph::addNode(Id parent, Id creator, Reason origin, bool isData) {
  if (size_ == nodes_.size()) nodes_.push_back(std::make_unique<Node>());
  Node& node = *nodes_[size_];
  HYPERDUCE_ASSERT(node.label.size() == 0 && node.edges.empty() && node.isAlive());
  node.parent = parent;
  node.creator = creator;
  node.origin = origin;
  node.isData = isData;
  node.blocker = parent == noId ? Node::open : Node::unseen;
  if (parent != noId) push(parent, &Node::children, size_);
  return size_++;
}

void CompletionGraph::list(Id node) {
  const Id creator = nodes_[node]->creator;
  if (listed_.size() <= creator) listed_.resize(creator + 1);
  listed_[creator].push_back(node);
  listings_.push_back(creator);
  set(node, &Node::isListed, 1);
}

void CompletionGraph::setNodeOf(Id individual, Id node) {
  if (individuals_.size() <= individual) individuals_.resize(individual + 1, noId);
  individuals_[individual] = node;
  placed_.push_back(individual);
}

void CompletionGraph::undo(const Mark& mark) {
  const auto unwind = [](auto& trail, std::size_t length, auto takeBack) {
    for (; trail.size() > length; trail.pop_back()) takeBack(trail.back());
  };
  unwind(concepts_, mark.concepts, [&](Id node) { nodes_[node]->label.pop(); });
  unwind(edges_, mark.edges, [&](Id node) { nodes_[node]->edges.pop_back(); });
  unwind(families_, mark.families, [&](Id node) { nodes_[node]->families.pop_back(); });
  unwind(lists_, mark.lists, [](std::vector<Id>* list) { list->pop_back(); });
  unwind(fields_, mark.fields, [](std::pair<Id*, Id> old) { *old.first = old.second; });
  unwind(listings_, mark.listings, [&](Id creator) { listed_[creator].pop_back(); });
  unwind(placed_, mark.placed, [&](Id individual) { individuals_[individual] = noId; });
  size_ = mark.nodes;
}

}  // namespace hyperduce::dl
