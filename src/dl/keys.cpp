// Keys, which hold of named individuals alone. They are applied to a model that is otherwise complete.
#include "dl/tableau.hpp"

namespace hyperduce::dl {

/// The named neighbours by an object role. By a data role, the values that are known, as concepts.
std::vector<Tableau::Neighbour> Tableau::keyValuesOf(Id holder, Id role, const std::map<Id, Reason>& named) {
  std::vector<Neighbour> values;
  for (const Id id : graph_[holder].label.concepts()) {
    const auto path = pathsByMark_.find(id);
    if (path == pathsByMark_.end() || highOf(path->second) != role || graph_.nodeOf(lowOf(path->second)) == noId)
      continue;
    const Neighbour end = nodeFor(lowOf(path->second));
    values.push_back({end.node, unite(end.reason, graph_.reasonFor(holder, id))});
  }
  for (const auto [node, reason] : neighboursBy(holder, role)) {
    const Node& state = graph_[node];
    if (const auto name = named.find(node); name != named.end()) values.push_back({node, unite(reason, name->second)});
    if (!state.isData) continue;
    if (concepts_.valueCount(state.values) == 1)
      values.push_back({concepts_.firstValue(state.values), unite(reason, state.valuesReason)});
    for (const Id id : state.label.concepts()) {
      if (concepts_[id].form == Form::Atom && concepts_[id].meaning == Meaning::OneValue)
        values.push_back({id, unite(reason, state.label.reasonFor(id))});
    }
  }
  return values;
}

//     a, b named     a, b : C     p(a, v)     p(b, v)     C has the key p
//     -------------------------------------------------------------------
//                                    a = b
bool Tableau::applyKey(const Schema::Key& key, const std::map<Id, Reason>& named) {
  HashMap<std::vector<Id>, Neighbour> holders;
  std::vector<std::pair<Neighbour, Neighbour>> same;
  for (const auto& [node, isNamed] : named) {
    if (!graph_.has(node, key.members)) continue;
    std::vector<std::pair<std::vector<Id>, Reason>> tuples{{{}, unite(isNamed, graph_.reasonFor(node, key.members))}};
    for (const Id role : key.roles) {
      const std::vector<Neighbour> values = keyValuesOf(node, role, named);
      for (const auto& [tuple, reason] : std::exchange(tuples, {})) {
        spend(values.size());
        allowance_->check();
        for (const Neighbour value : values)
          tuples.emplace_back(tuple, unite(reason, value.reason)).first.push_back(value.node);
      }
    }
    for (const auto& [tuple, reason] : tuples) {
      const Neighbour first = holders.emplace(tuple, Neighbour{node, reason}).first->second;
      if (first.node != node) same.emplace_back(first, Neighbour{node, reason});
    }
  }
  for (const auto& [one, other] : same) merge(one.node, other.node, unite(one.reason, other.reason));
  return !same.empty();
}

/// A value that is not known can differ from all others, unless it has too few to choose from. True if one was tried.
bool Tableau::tryKeyValue(const std::map<Id, Reason>& named) {
  std::vector<Id> leaves;
  std::size_t others = 0;
  for (const auto& [holder, reason] : named) {
    others += graph_[holder].children.size();
    for (const Schema::Key& key : schema_.keys) {
      for (const Id role : key.roles) {
        if (!schema_.roles.isData(role) || !graph_.has(holder, key.members)) continue;
        for (const Neighbour leaf : neighboursBy(holder, role)) leaves.push_back(leaf.node);
      }
    }
  }
  for (const Id leaf : leaves) {
    const std::size_t count = concepts_.valueCount(graph_[leaf].values);
    if (count == 1 || count >= others) continue;
    Id spare = graph_[leaf].values;
    for (const Id other : leaves) {
      spend(1);
      if (concepts_.valueCount(graph_[other].values) == 1)
        spare = commonValues(spare, Concepts::negation(graph_[other].values));
    }
    tryValue(leaf, concepts_.firstValue(spare == Concepts::bottom ? graph_[leaf].values : spare));
    return true;
  }
  return false;
}

/// Chains make no edges, so each named individual marks whatever has a path to it. True if one had not yet.
bool Tableau::markPathsToNamed(Id role) {
  for (Id individual = 0; individual < base_.individualCount(); ++individual) {
    if (!base_.isNamed(individual) || graph_.nodeOf(individual) == noId) continue;
    const auto [entry, isNew] = pathMarks_.emplace(pairKey(role, individual), concepts_.size());
    if (isNew) pathsByMark_.emplace(concepts_.addAtom(), entry->first);
    const Neighbour end = nodeFor(individual);
    add(end.node, concepts_.all(inverseOf(role), entry->second), end.reason);
  }
  return !agenda_.empty();
}

/// True if the model is not complete any more.
bool Tableau::applyKeys() {
  if (schema_.keys.empty()) return false;
  for (const Schema::Key& key : schema_.keys) {
    if (std::ranges::any_of(key.roles,
                            [&](Id role) { return !schema_.roles.isSimple(role) && markPathsToNamed(role); }))
      return true;
  }
  std::map<Id, Reason> named;
  spend(base_.individualCount());
  for (Id individual = 0; individual < base_.individualCount(); ++individual) {
    if (!base_.isNamed(individual) || graph_.nodeOf(individual) == noId) continue;
    const Neighbour found = nodeFor(individual);
    named.emplace(found.node, found.reason);
  }
  return std::ranges::any_of(schema_.keys, [&](const Schema::Key& key) { return applyKey(key, named); }) ||
         tryKeyValue(named);
}

}  // namespace hyperduce::dl
