// Limits on neighbours, and the merges that meet them.
#include "dl/tableau.hpp"

namespace hyperduce::dl {

/// Roots first, and then by age: each is one that those after it would be merged into.
std::vector<Tableau::Neighbour> Tableau::neighboursBy(Id node, Id role) {
  std::vector<Neighbour> found;
  spend(graph_[node].edges.size());
  for (const Edge& edge : graph_[node].edges) {
    if (schema_.roles.isBelow(edge.role, role) && graph_[edge.to].isAlive()) found.push_back({edge.to, edge.reason});
  }
  std::ranges::sort(found, {},
                    [&](Neighbour each) { return std::tuple(!graph_[each.node].isRoot(), each.node, each.reason); });
  found.erase(std::unique(found.begin(), found.end(), [](Neighbour a, Neighbour b) { return a.node == b.node; }),
              found.end());
  return found;
}

/// A node that a root counts cannot be copied for those that it blocks, so it becomes a root too. With `takePlace`
/// this stands for the NN-rule, without its guess: if there are too many, the limit merges them.
void Tableau::makeRoot(Id node) {
  const Id parent = graph_[node].parent;
  setBlocker(node, Node::open);
  graph_.set(node, &Node::parent, noId);
  graph_.set(node, &Node::generated, 0);
  for (const Id limit : graph_[node].limits) limits_.push_back({node, limit});
  for (const Id other : graph_[node].blocked) wake(other);
  wake(parent);
  wake(node);
}

/// Before a node that was made a root gets successors, it is told apart from the others that did so under each limit,
/// or merged with one. So at most n ever do; otherwise each could be merged away just after making the next. True if it
/// made a choice.
bool Tableau::takePlaceUnderLimits(Id node) {
  for (const Edge& edge : graph_[node].edges) {
    const Node& counter = graph_[edge.to];
    spend(1 + counter.limits.size());
    if (!counter.isAlive() || !counter.isRoot()) continue;
    for (const Id limit : counter.limits) {
      const Concept most = concepts_[limit];
      const bool counts = schema_.roles.isBelow(inverseOf(edge.role), most.role) && graph_.has(node, most.filler);
      if (counts && most.number > 1 && takePlace(node, {edge.to, limit})) return true;
    }
  }
  return false;
}

bool Tableau::takePlace(Id node, NodeConcept limit) {
  const auto [entry, isNew] = placeFamilies_.emplace(pairKey(limit.node, limit.id), nextFamily_);
  if (isNew) --nextFamily_;
  const Id family = entry->second;
  const auto hasPlace = [&](Id each) { return graph_[each].membershipOf(family) != nullptr; };
  if (hasPlace(node)) return false;
  std::vector<Alternative> alternatives{{Alternative::Sort::Family, node, family}};
  Reason reason = graph_[node].origin;
  for (const Neighbour other : neighboursBy(limit.node, concepts_[limit.id].role)) {
    if (!hasPlace(other.node)) continue;
    alternatives.push_back({Alternative::Sort::Same, other.node, node});
    reason = unite(reason, graph_[other.node].origin);
  }
  if (alternatives.size() == 1) {
    graph_.addToFamily(node, {family, reason});
    return false;
  }
  choose(std::move(alternatives), reason);
  return true;
}

/// Under ≤n r.C each r-neighbour is C or not, and of any n + 1 that are, two are the same. True if it did something.
bool Tableau::enforce(NodeConcept limit, bool mayChoose) {
  const Concept most = concepts_[limit.id];
  const bool isRoot = graph_[limit.node].isRoot();
  std::vector<Neighbour> counted = neighboursBy(limit.node, most.role);
  Id undecided = noId;
  bool madeRoot = false;
  std::erase_if(counted, [&](Neighbour each) {
    if (graph_.has(each.node, most.filler)) return false;
    if (!concepts_[most.filler].isClosed() && !graph_.has(each.node, Concepts::negation(most.filler)))
      undecided = each.node;
    return true;
  });
  for (Neighbour& each : counted) {
    each.reason = unite(each.reason, graph_.reasonFor(each.node, most.filler));
    if (!isRoot || isSafeNeighbour(limit.node, each.node)) continue;
    makeRoot(each.node);
    madeRoot = true;
  }
  if (madeRoot) {
    limits_.push_back(limit);
    return true;
  }
  if (counted.size() > most.number) return reduce(limit, counted, mayChoose);
  if (undecided == noId) return false;
  if (!mayChoose) {
    wake(limit.node);
    return false;
  }
  using Sort = Alternative::Sort;
  choose({{Sort::Concept, undecided, Concepts::negation(most.filler)}, {Sort::Concept, undecided, most.filler}},
         graph_[undecided].origin);
  return true;
}

/// Finds neighbours that are known to be distinct. If those are too many there is a clash, and otherwise another is
/// either the same as one of them or not.
bool Tableau::reduce(NodeConcept limit, std::span<const Neighbour> counted, bool mayChoose) {
  const Id most = concepts_[limit.id].number;
  Reason reason = graph_.reasonFor(limit.node, limit.id);
  if (most == 1) {
    reason = unite(reason, counted[0].reason);
    for (const Neighbour other : counted.subspan(1)) merge(counted[0].node, other.node, unite(reason, other.reason));
    return true;
  }
  if (!mayChoose) {
    if (std::ranges::any_of(counted, [&](Neighbour each) { return graph_[each.node].wasMadeRoot(); }))
      pressing_.push_back(limit);
    wake(limit.node);
    return false;
  }
  std::vector<Neighbour> distinct;
  std::optional<std::pair<Id, Id>> pair;
  for (const Neighbour next : counted) {
    allowance_->check();
    const auto same =
        std::ranges::find_if(distinct, [&](Neighbour other) { return !whyIncompatible(other.node, next.node); });
    if (same != distinct.end()) {
      pair = {same->node, next.node};
    } else if (distinct.push_back(next); distinct.size() > most) {
      break;
    }
  }
  if (distinct.size() <= most) {
    const auto [older, younger] = pair.value();
    choose({{Alternative::Sort::Same, older, younger}, {Alternative::Sort::Distinct, older, younger}},
           unite(graph_[older].origin, graph_[younger].origin));
    return true;
  }
  std::vector<Reason> reasons;
  for (std::size_t at = 0; at < distinct.size(); ++at) {
    reasons.push_back(distinct[at].reason);
    for (const Neighbour other : std::span(distinct).first(at))
      append(reasons, whyIncompatible(other.node, distinct[at].node).value());
    sortUnique(reasons);
  }
  for (const Reason each : reasons) reason = unite(reason, each);
  fail(reason);
  return true;
}

std::optional<Tableau::Grounds> Tableau::whyInOneFamily(Id first, Id second) {
  spend(1 + graph_[first].families.size() * graph_[second].families.size());
  for (const Membership one : graph_[first].families) {
    for (const Membership other : graph_[second].families) {
      if (one.family == other.family) return Grounds{one.reason, other.reason, 0};
    }
  }
  return std::nullopt;
}

/// Why merging them would clash at once, if it would. Trying each pair instead would be far slower.
std::optional<Tableau::Grounds> Tableau::whyIncompatible(Id first, Id second) {
  if (const auto grounds = whyInOneFamily(first, second)) return grounds;
  const Node& one = graph_[first];
  const Node& other = graph_[second];
  if (one.isData && commonValues(one.values, other.values) == Concepts::bottom)
    return Grounds{one.valuesReason, other.valuesReason, 0};
  for (const Id id : one.label.concepts()) {
    const auto& excluded = schema_.triggersOf(id).excluded;
    spend(1 + excluded.size());
    if (const Reason opposite = other.label.reasonFor(Concepts::negation(id)); opposite != noId)
      return Grounds{one.label.reasonFor(id), opposite, 0};
    for (const Schema::Trigger& trigger : excluded) {
      if (const Reason rival = other.label.reasonFor(trigger.other); rival != noId)
        return Grounds{one.label.reasonFor(id), rival, trigger.consequence.axiom};
    }
  }
  return std::nullopt;
}

/// What hangs below a merged node is dropped, not moved, or merging and generating could take turns for ever.
void Tableau::prune(Id node) {
  for (std::vector<Id> parents{node}; !parents.empty();) {
    const Id parent = parents.back();
    parents.pop_back();
    spend(1 + graph_[parent].blocked.size());
    for (const Id other : graph_[parent].blocked) wake(other);
    for (const Id child : graph_[parent].children) {
      if (graph_[child].parent != parent || !graph_[child].isAlive()) continue;
      graph_.set(parents.emplace_back(child), &Node::mergedInto, Node::pruned);
    }
  }
}

void Tableau::merge(Id first, Id second, Reason reason) {
  if (first == second || clash_ || !graph_[first].isAlive() || !graph_[second].isAlive()) return;
  const auto rank = [&](Id node) { return std::pair(!graph_[node].isRoot(), node); };
  const Id into = rank(first) < rank(second) ? first : second;
  const Id from = first + second - into;
  if (const auto grounds = whyInOneFamily(from, into)) return fail(unite(reason, unite((*grounds)[0], (*grounds)[1])));
  const Node& old = graph_[from];
  graph_.set(from, &Node::mergedInto, into);
  graph_.set(from, &Node::mergeReason, reason);
  prune(from);
  wake(into);
  if (old.isData) wake(old.parent);
  for (const auto [family, why] : old.families) graph_.addToFamily(into, {family, unite(reason, why)});
  for (const Id id : old.label.concepts()) {
    if (!graph_.has(into, id)) add(into, id, unite(reason, old.label.reasonFor(id)));
  }
  for (const Edge& edge : old.edges) {
    if (edge.to == from || graph_[edge.to].isAlive())
      addEdge(into, edge.role, edge.to == from ? into : edge.to, unite(reason, edge.reason));
  }
}

}  // namespace hyperduce::dl
