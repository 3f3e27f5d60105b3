// In the model, a copy of the blocker and of all below it takes the place of the blocked node. So the blocker must give
// the parent all that the node did, and ask nothing of it that its own parent did not give.
#include "dl/blocking.hpp"

namespace hyperduce::dl {

void Blocking::findRolesToParent(Id node, std::vector<Id>& roles) const {
  roles.clear();
  for (const Edge& edge : graph_[node].edges) {
    if (edge.to == graph_[node].parent) roles.push_back(edge.role);
  }
}

bool Blocking::reachesParent(std::span<const Id> roles, Id role) const {
  return std::ranges::any_of(roles, [&](Id edge) { return schema_.roles.isBelow(edge, role); });
}

bool Blocking::countsParent(Id node, std::span<const Id> roles, Id id) const {
  const Concept restriction = schema_.concepts[id];
  return reachesParent(roles, restriction.role) && graph_.has(graph_[node].parent, restriction.filler);
}

bool Blocking::parentMeets(Id node, std::span<const Id> universals) {
  const Id parent = graph_[node].parent;
  bool meets = true;
  for (const Id universal : universals) {
    ++work_;
    for (const Id edge : roles_)
      schema_.across(universal, edge, [&](Id id) { meets = meets && graph_.has(parent, id); });
    if (!meets) return false;
  }
  return true;
}

bool Blocking::parentCountsAlike(Id node, KnownNodes::Count count) const {
  const Concept restriction = schema_.concepts[count.id];
  if (restriction.form == Form::AtLeast) return !count.byParent || countsParent(node, roles_, count.id);
  if (count.byParent || !reachesParent(roles_, restriction.role)) return true;
  const Id parent = graph_[node].parent;
  return schema_.concepts[restriction.filler].isClosed()
             ? !graph_.has(parent, restriction.filler)
             : graph_[parent].label.has(Concepts::negation(restriction.filler));
}

/// The blocker may have more concepts, unless the parent counts them.
template <class Has>
bool Blocking::hasLabelFor(Id node, Id size, Has has) {
  const auto label = graph_[node].label.concepts();
  ++work_;
  if (label.size() > size) return false;
  for (auto id = label.rbegin(); id != label.rend(); ++id) {
    ++work_;
    if (!has(*id)) return false;
  }
  return std::ranges::none_of(graph_[graph_[node].parent].limits, [&](Id id) {
    const Concept limit = schema_.concepts[id];
    return !graph_.has(node, limit.filler) && reachesParent(roles_, inverseOf(limit.role)) && has(limit.filler);
  });
}

bool Blocking::canReplace(Id blocker, Id node) {
  const Node& other = graph_[blocker];
  if (blocker >= node || other.blocker != Node::open || !other.isAlive() || other.isRoot()) return false;
  if (!hasLabelFor(node, other.label.size(), [&](Id id) { return other.label.has(id); }) ||
      !parentMeets(node, other.universals))
    return false;
  // A root that the blocker points to would be its neighbour twice over.
  const Id parent = graph_[node].parent;
  if (parent != other.parent && graph_[parent].isRoot() &&
      std::ranges::any_of(other.edges, [&](const Edge& edge) { return edge.to == parent; }))
    return false;
  findRolesToParent(blocker, otherRoles_);
  const auto isAlike = [&](Id id) { return parentCountsAlike(node, {id, countsParent(blocker, otherRoles_, id)}); };
  work_ += other.limits.size() + other.demands.size();
  return std::ranges::all_of(other.limits, isAlike) && std::ranges::all_of(other.demands, isAlike);
}

bool Blocking::canReplace(const KnownNodes::Entry& entry, Id node) {
  return hasLabelFor(node, countOf(entry.label), [&](Id id) { return std::ranges::binary_search(entry.label, id); }) &&
         parentMeets(node, entry.universals) &&
         std::ranges::all_of(entry.counts, [&](KnownNodes::Count count) { return parentCountsAlike(node, count); });
}

Id Blocking::findBlocker(Id node, Allowance& allowance) {
  allowance.spend(std::exchange(work_, 0));
  findRolesToParent(node, roles_);
  const Id current = graph_[node].blocker;
  if (current < graph_.size() && canReplace(current, node)) return current;
  if (const auto known = known_.byCreator.find(graph_[node].creator); known != known_.byCreator.end()) {
    std::vector<KnownNodes::Entry>& entries = known->second;
    for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) {
      if (!canReplace(*entry, node)) continue;
      std::rotate(entry.base() - 1, entry.base(), entries.end());  // the latest in use is tried first and dropped last
      return Node::byEarlierModel;
    }
  }
  for (const Id other : graph_.listedFor(graph_[node].creator)) {
    ++work_;
    if (canReplace(other, node)) return other;
  }
  return Node::open;
}

/// For each node from `first` on, whether something below it, or below a blocker of that, is linked to a root.
std::vector<bool> Blocking::findTied(Id first) const {
  std::vector<Id> tied;
  const auto users = Csr<Id>::build(graph_.size() - first, [&](auto put) {
    tied.clear();
    for (Id node = first; node < graph_.size(); ++node) {
      const Node& state = graph_[node];
      if (!state.isAlive() || state.isRoot()) continue;
      if (state.parent >= first) put(node - first, state.parent - first);
      const auto leaves = [&](const Edge& edge) { return edge.to != state.parent && graph_[edge.to].isRoot(); };
      if (state.blocker < first || (state.blocker == Node::open && std::ranges::any_of(state.edges, leaves))) {
        tied.push_back(node - first);
      } else if (state.blocker < graph_.size()) {
        put(state.blocker - first, node - first);
      }
    }
  });
  std::vector<bool> isTied(users.size());
  markReachable(users, std::move(tied), isTied);
  return isTied;
}

void Blocking::remember(Id first) {
  const std::vector<bool> isTied = findTied(first);
  for (Id node = first; node < graph_.size(); ++node) {
    const Node& state = graph_[node];
    if (!state.isAlive() || state.isRoot() || state.isData || state.blocker != Node::open || isTied[node - first])
      continue;
    KnownNodes::Entry entry{{state.label.concepts().begin(), state.label.concepts().end()}, state.universals, {}};
    std::ranges::sort(entry.label);
    findRolesToParent(node, roles_);
    for (const Id id : state.limits) entry.counts.push_back({id, countsParent(node, roles_, id)});
    for (const Id id : state.demands) {
      if (countsParent(node, roles_, id)) entry.counts.push_back({id, true});
    }
    std::vector<KnownNodes::Entry>& entries = known_.byCreator[state.creator];
    if (entries.size() == tuning::knownNodesPerExistential) entries.erase(entries.begin());
    entries.push_back(std::move(entry));
  }
}

}  // namespace hyperduce::dl
