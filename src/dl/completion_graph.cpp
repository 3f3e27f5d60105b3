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
  trail_.push_back({Change::Node, size_});
  if (parent != noId) push(parent, &Node::children, size_);
  return size_++;
}

void CompletionGraph::list(Id node) {
  const Id creator = nodes_[node]->creator;
  if (listed_.size() <= creator) listed_.resize(creator + 1);
  listed_[creator].push_back(node);
  trail_.push_back({Change::Listing, node});
  set(node, &Node::isListed, 1);
}

void CompletionGraph::setNodeOf(Id individual, Id node) {
  if (individuals_.size() <= individual) individuals_.resize(individual + 1, noId);
  individuals_[individual] = node;
  trail_.push_back({Change::Individual, node, individual});
}

void CompletionGraph::undo(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    const Entry& entry = trail_.back();
    Node& node = *nodes_[entry.node];
    switch (entry.change) {
      case Change::Node: --size_; break;
      case Change::Concept: node.label.pop(); break;
      case Change::Edge: node.edges.pop_back(); break;
      case Change::Family: node.families.pop_back(); break;
      case Change::List: (node.*entry.list).pop_back(); break;
      case Change::Field: node.*entry.field = entry.value; break;
      case Change::Listing: listed_[node.creator].pop_back(); break;
      case Change::Individual: individuals_[entry.value] = noId; break;
    }
  }
}

}  // namespace hyperduce::dl
