// The work on one node. A node is visited whenever it has changed, or whatever its being blocked depends on.
#include "dl/tableau.hpp"

namespace hyperduce::dl {

void Tableau::wake(Id node) {
  if (node == current_) return;
  if (wokenAt_.size() <= node) wokenAt_.resize(2 * (node + 1));
  const std::size_t at = wokenAt_[node];
  if (at >= nextWoken_ && at < woken_.size() && woken_[at] == node) return;
  wokenAt_[node] = woken_.size();
  woken_.push_back(node);
}

bool Tableau::visitNext() {
  if (nextWoken_ == woken_.size() && nextUnvisited_ == firstNodes_) return false;
  current_ = nextWoken_ < woken_.size() ? woken_[nextWoken_++] : nextUnvisited_++;
  spend(1);
  if (graph_[current_].isAlive() && !graph_[current_].isRoot()) review(current_);
  return true;
}

void Tableau::review(Id node) {
  const Node& state = graph_[node];
  const Id above = graph_[state.parent].blocker;
  if (above != Node::open) return setBlocker(node, Node::byAncestor);
  setBlocker(node, state.isData ? Node::open : blocking_.findBlocker(node, *allowance_));
}

/// All below a blocked node is blocked at once, or it could grow as fast as the news spread.
void Tableau::setBlocker(Id node, Id blocker) {
  const Node& state = graph_[node];
  if (state.blocker == blocker) return;
  const bool wasOpen = state.blocker == Node::open;
  graph_.set(node, &Node::blocker, blocker);
  if (blocker < graph_.size()) graph_.push(blocker, &Node::blocked, node);
  if (blocker == Node::open) {
    if (state.isListed == 0 && !state.isData) graph_.list(node);
    for (const Id child : state.children) wake(child);
    return;
  }
  for (std::vector<Id> closed(wasOpen ? 1 : 0, node); !closed.empty();) {
    const Id next = closed.back();
    closed.pop_back();
    spend(1 + graph_[next].blocked.size());
    for (const Id other : graph_[next].blocked) wake(other);
    for (const Id child : graph_[next].children) {
      if (graph_[child].parent != next) continue;
      if (graph_[child].blocker == Node::open) closed.push_back(child);
      graph_.set(child, &Node::blocker, Node::byAncestor);
    }
  }
}

/// Takes one step, after which the rules run again. False if the node needs none.
bool Tableau::advance(Id node) {
  const Node& state = graph_[node];
  if (!state.isAlive() || state.blocker != Node::open) return false;
  for (; state.decided < state.disjunctions.size(); graph_.set(node, &Node::decided, state.decided + 1)) {
    const Id disjunction = state.disjunctions[state.decided];
    if (narrow(node, disjunction) && !(state.isData && decideByValues(node, disjunction))) decide(node, disjunction);
    if (!agenda_.empty() || clash_) return true;
  }
  while (state.generated < state.demands.size()) {
    if (state.wasMadeRoot() && takePlaceUnderLimits(node)) return true;
    graph_.set(node, &Node::generated, state.generated + 1);
    generate(node, state.demands[state.generated - 1]);
    if (!agenda_.empty() || !limits_.empty() || clash_) return true;
  }
  for (const Id limit : state.limits) {
    if (enforce({node, limit}, true)) return true;
  }
  return !state.isData && settleValues(node);
}

void Tableau::leave(Id node) {
  const Node& state = graph_[node];
  current_ = noId;
  if (!state.isAlive()) return;
  spend(state.blocked.size());
  for (const Id other : state.blocked) {
    if (graph_[other].blocker == node) wake(other);
  }
  const Id size = state.label.size() + countOf(state.edges);
  if (size == state.reviewedSize) return;
  graph_.set(node, &Node::reviewedSize, size);
  if (state.isData) wake(state.parent);
  // Its own choices may have given it a filler that its parent counts, without which nothing could block it.
  if (!state.isData && !state.isRoot() && !graph_[state.parent].limits.empty()) wake(node);
  spend(state.children.size());
  for (const Id child : state.children) {
    if (!graph_[child].isData) wake(child);
  }
}

/// The parts that have failed least go first, and among those the ones that add least to the model.
void Tableau::decide(Id node, Id disjunction) {
  const Label& label = graph_[node].label;
  Reason reason = label.reasonFor(disjunction);
  std::vector<Alternative> alternatives;
  for (const Id part : concepts_.partsOf(disjunction)) {
    if (const Reason opposite = label.reasonFor(Concepts::negation(part)); opposite != noId) {
      reason = unite(reason, opposite);
    } else {
      alternatives.push_back({Alternative::Sort::Concept, node, part});
    }
  }
  std::ranges::stable_sort(alternatives, {}, [&](const Alternative& alternative) {
    const Id part = alternative.other;
    const Form form = concepts_[part].form;
    const int effort = form == Form::Not || form == Form::Values ? 0
                       : form == Form::AtMost                    ? 1
                       : form == Form::AtLeast                   ? 3
                                                                 : 2;
    return std::pair(part < experience_.failures.size() ? experience_.failures[part] : 0, effort);
  });
  choose(std::move(alternatives), reason);
}

/// A root cannot rely on a node of another's tree, which may yet be blocked or pruned.
bool Tableau::isSafeNeighbour(Id node, Id other) const {
  return graph_[other].isAlive() && (!graph_[node].isRoot() || graph_[other].isRoot() || graph_[other].parent == node);
}

void Tableau::generate(Id node, Id id) {
  const Concept demand = concepts_[id];
  const Node& state = graph_[node];
  const Roles& roles = schema_.roles;
  const Reason reason = state.label.reasonFor(id);
  spend(state.edges.size() + state.limits.size());
  const auto meets = [&](const Edge& edge) {
    return roles.isBelow(edge.role, demand.role) && isSafeNeighbour(node, edge.to) &&
           graph_.has(edge.to, demand.filler);
  };
  if (demand.number == 1 && std::ranges::any_of(state.edges, meets)) return;

  // Under a functional role, a new node would only be merged into the one that is there.
  for (const Id limit : state.limits) {
    const Concept most = concepts_[limit];
    if (demand.number > 1 || most.number > 1 || most.filler != Concepts::top || !roles.isBelow(demand.role, most.role))
      continue;
    for (const Edge edge : state.edges) {
      if (!roles.isBelow(edge.role, most.role) || !isSafeNeighbour(node, edge.to)) continue;
      const Reason both = unite(unite(reason, edge.reason), state.label.reasonFor(limit));
      add(edge.to, demand.filler, both);
      return addEdge(node, demand.role, edge.to, both);
    }
  }

  const Id family = demand.number > 1 ? nextFamily_-- : noId;
  for (Id made = 0; made < demand.number && !clash_; ++made) {
    allowance_->check();
    const Id child = addNode(node, id, reason);
    if (family != noId) graph_.addToFamily(child, {family, reason});
    add(child, demand.filler, reason);
    addEdge(node, demand.role, child, reason);
  }
}

}  // namespace hyperduce::dl
