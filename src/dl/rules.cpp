// The expansion rules of the tableau. Each passes on the reasons of its premises.

#include "dl/tableau.hpp"

namespace hyperduce::dl {

using Form = Concepts::Form;
using Edge = CompletionGraph::Edge;

void Tableau::add(Id node, Id id, Reason reason) {
  ++work_;
  if (id == Concepts::top || clash_ || !graph_[node].alive) return;
  const Reason opposite = id == Concepts::bottom ? 0 : graph_.reasonFor(node, Concepts::negation(id));
  if (opposite != noId) {
    clash_ = reasons_.unite(reason, opposite);
  } else if (graph_.addConcept(node, id, reason)) {
    agenda_.push_back({node, id});
  }
}

Id Tableau::addNode(Id parent, Reason reason) {
  const Id node = graph_.addNode(parent);
  for (const Id id : schema_.universals()) add(node, id, reason);
  for (const auto& [id, why] : everywhere_) add(node, id, reasons_.unite(reason, why));
  return node;
}

//     x : ∀s.C     r(x, y)     r ⊑* s          x : ∀s.C     r(x, y)     r ⊑* t ⊑* s     t transitive
//     -------------------------------          -----------------------------------------------------
//                  y : C                                            y : ∀t.C
void Tableau::applyUniversal(Id node, Id id, Edge edge) {
  const Id role = concepts_[id].role;
  if (!schema_.isBelow(edge.role, role)) return;
  const Id filler = Concepts::negation(concepts_[id].filler);
  const Reason reason = reasons_.unite(graph_.reasonFor(node, id), edge.reason);
  add(edge.to, filler, reason);
  for (const Id transitive : schema_.transitiveRoles()) {
    if (schema_.isBelow(edge.role, transitive) && schema_.isBelow(transitive, role))
      add(edge.to, concepts_.all(transitive, filler), reason);
  }
}

void Tableau::addEdge(Id from, Id role, Id to, Reason reason) {
  const Id scanned = graph_[from].edges.size() < graph_[to].edges.size() ? from : to;
  const auto isSame = [&](const Edge& edge) {
    return edge.to == from + to - scanned && edge.role == (scanned == from ? role : inverseOf(role));
  };
  if (std::ranges::any_of(graph_[scanned].edges, isSame)) return;
  for (const auto& [node, edge] :
       {std::pair(from, Edge{role, to, reason}), std::pair(to, Edge{inverseOf(role), from, reason})}) {
    graph_.addEdge(node, edge);
    for (const auto& [domainRole, id] : schema_.domains()) {
      if (schema_.isBelow(edge.role, domainRole)) add(node, id, reason);
    }
    for (std::size_t at = 0; at < graph_[node].label.size(); ++at) {  // by position, as a loop adds to this label
      const Id id = graph_[node].label[at];
      if (concepts_[id].form != Form::AtMost) continue;
      if (concepts_[id].count == 0) {
        applyUniversal(node, id, edge);
      } else if (schema_.isBelow(edge.role, concepts_[id].role)) {
        limits_.entries.push_back({node, id});
      }
    }
  }
}

void Tableau::propagate() {
  while (!agenda_.empty() && !clash_) {
    const auto [node, id] = agenda_.back();
    agenda_.pop_back();
    if (!graph_[node].alive) continue;
    const Reason reason = graph_.reasonFor(node, id);
    const Form form = concepts_[id].form;
    if (form == Form::Atom) {
      for (const auto [other, consequence] : schema_.triggersOf(id)) {
        const Reason otherReason = other == Concepts::top ? 0 : graph_.reasonFor(node, other);
        if (otherReason != noId) add(node, consequence, reasons_.unite(reason, otherReason));
      }
    } else if (form == Form::And) {
      for (const Id part : concepts_[id].parts) add(node, part, reason);
    } else if (form == Form::Or) {
      disjunctions_.entries.push_back({node, id});
    } else if (form == Form::AtMost && concepts_[id].count > 0) {
      limits_.entries.push_back({node, id});
    } else if (form == Form::AtMost) {
      for (const Edge edge : graph_[node].edges) applyUniversal(node, id, edge);
    }
  }
}

void Tableau::decide(Membership disjunction) {
  const Id node = disjunction.node;
  if (!graph_[node].alive) return;
  Reason reason = graph_.reasonFor(node, disjunction.id);
  work_ += concepts_[disjunction.id].parts.size();
  std::vector<Alternative> alternatives;
  for (const Id part : concepts_[disjunction.id].parts) {
    if (graph_.has(node, part)) return;
    const Reason opposite = graph_.reasonFor(node, Concepts::negation(part));
    if (opposite == noId) {
      alternatives.push_back({node, part});
    } else {
      reason = reasons_.unite(reason, opposite);
    }
  }
  const auto effort = [&](const Alternative& alternative) {
    const Form form = concepts_[alternative.id].form;
    return form == Form::NotAtom ? 0 : form == Form::AtMost ? 1 : form == Form::AtLeast ? 3 : 2;
  };
  std::ranges::stable_sort(alternatives, {}, effort);
  choose(std::move(alternatives), reason);
}

std::vector<Tableau::Neighbour> Tableau::neighbours(Id node, Id role) const {
  std::vector<Neighbour> found;
  for (const Edge& edge : graph_[node].edges) {
    if (graph_[edge.to].alive && schema_.isBelow(edge.role, role)) found.push_back({edge.to, edge.reason});
  }
  std::ranges::stable_sort(found, {}, &Neighbour::node);
  found.erase(std::unique(found.begin(), found.end(), [](Neighbour a, Neighbour b) { return a.node == b.node; }),
              found.end());
  return found;
}

std::optional<Reason> Tableau::whyDistinct(Id first, Id second) {
  for (const auto& [family, reason] : graph_[first].families) {
    for (const auto& [otherFamily, otherReason] : graph_[second].families) {
      if (family == otherFamily) return reasons_.unite(reason, otherReason);
    }
  }
  return std::nullopt;
}

// Under ≤n r.C each r-neighbour is C or ¬C, and of any n + 1 that are C, two are the same.
void Tableau::enforceLimit(Membership limit) {
  if (!graph_[limit.node].alive) return;
  const Id filler = concepts_[limit.id].filler;
  const Id most = concepts_[limit.id].count;
  Reason reason = graph_.reasonFor(limit.node, limit.id);
  std::vector<Id> counted;
  const std::vector<Neighbour> all = neighbours(limit.node, concepts_[limit.id].role);
  work_ += all.size();
  for (const auto [node, edgeReason] : all) {
    const Reason member = filler == Concepts::top ? 0 : graph_.reasonFor(node, filler);
    if (member == noId && !graph_.has(node, Concepts::negation(filler))) {
      limits_.entries.push_back(limit);
      return choose({{node, Concepts::negation(filler)}, {node, filler}}, edgeReason);
    }
    if (member == noId || counted.size() > most) continue;
    counted.push_back(node);
    reason = reasons_.unite(reason, reasons_.unite(member, edgeReason));
  }
  if (counted.size() <= most) return;
  work_ += counted.size() * counted.size();
  if (work_ > mostWork_) return;
  std::vector<Alternative> merges;
  for (std::size_t younger = 1; younger < counted.size(); ++younger) {  // individuals and parents are older
    for (const Id older : std::span(counted).first(younger)) {
      if (const auto distinct = whyDistinct(older, counted[younger])) {
        reason = reasons_.unite(reason, *distinct);
      } else {
        merges.push_back({counted[younger], noId, older});
      }
    }
  }
  limits_.entries.push_back(limit);
  choose(std::move(merges), reason);
}

// What hangs below the node is dropped, not moved, or merging and generating could take turns for ever.
void Tableau::merge(Id from, Id into, Reason reason) {
  if (const auto distinct = whyDistinct(from, into)) {
    clash_ = reasons_.unite(reason, *distinct);
    return;
  }
  const CompletionGraph::Node old = graph_[from];
  graph_.remove(from, into, reason);
  for (std::vector<Id> parents{from}; !parents.empty();) {
    const Id parent = parents.back();
    parents.pop_back();
    for (const Edge& edge : graph_[parent].edges) {
      if (graph_[edge.to].alive && graph_[edge.to].parent == parent)
        graph_.remove(parents.emplace_back(edge.to), noId, 0);
    }
  }
  for (const auto& [family, why] : old.families) graph_.addToFamily(into, family, reasons_.unite(reason, why));
  for (const Id id : old.label) add(into, id, reasons_.unite(reason, graph_.reasonFor(from, id)));
  for (const Edge& edge : old.edges) {
    if (edge.to == from || graph_[edge.to].alive)
      addEdge(into, edge.role, edge.to == from ? into : edge.to, reasons_.unite(reason, edge.reason));
  }
}

/// Without counting, equal labels suffice. With it, the parents and the edges to them must agree too.
bool Tableau::blocks(Id blocker, Id node) const {
  if (!graph_.haveSameLabel(blocker, node)) return false;
  if (!counts_) return true;
  const auto rolesToParent = [&](Id child) {
    std::vector<Id> roles;
    for (const Edge& edge : graph_[child].edges) {
      if (edge.to == graph_[child].parent) roles.push_back(edge.role);
    }
    sortUnique(roles);
    return roles;
  };
  return graph_.haveSameLabel(graph_[blocker].parent, graph_[node].parent) &&
         rolesToParent(blocker) == rolesToParent(node);
}

bool Tableau::expand(Id node, Id id) {
  const Id count = concepts_[id].count;
  const Id role = concepts_[id].role;
  const Id filler = concepts_[id].filler;
  const auto fits = [&](const Edge& edge) {
    return graph_[edge.to].alive && schema_.isBelow(edge.role, role) &&
           (filler == Concepts::top || graph_.has(edge.to, filler));
  };
  if (count == 1 ? std::ranges::any_of(graph_[node].edges, fits) : graph_.wasExpanded(node, id)) return false;
  if (count > 1) graph_.markExpanded(node, id);
  const Reason reason = graph_.reasonFor(node, id);
  const Id family = nextFamily_++;
  for (Id made = 0; made < std::min(count, tuning::mostTableauNodes + 1) && work_ <= mostWork_; ++made) {
    const Id child = addNode(node, reason);
    if (count > 1) graph_.addToFamily(child, family, reason);
    add(child, filler, reason);
    addEdge(node, role, child, reason);
  }
  return true;
}

/// Gives successors to the nodes that are not blocked. False if all have theirs: the model is then complete.
bool Tableau::generate() {
  constexpr Id mostAtOnce = 16;  // more would be thrown away at the next backjump; fewer would repeat this scan
  HashMap<std::uint64_t, std::vector<Id>> blockers;
  std::vector<bool> isBlocked(graph_.size());
  std::vector<Id> open;
  work_ += graph_.size();
  for (Id node = 0; node < graph_.size(); ++node) {
    const CompletionGraph::Node& state = graph_[node];
    if (!state.alive) continue;
    if (state.parent != noId) {
      std::vector<Id>& alike = blockers[state.labelHash];
      isBlocked[node] =
          isBlocked[state.parent] || std::ranges::any_of(alike, [&](Id other) { return blocks(other, node); });
      if (isBlocked[node]) continue;
      alike.push_back(node);
    }
    open.push_back(node);
  }
  Id expanded = 0;
  for (const Id node : open) {
    bool grew = false;
    work_ += graph_[node].label.size();
    for (std::size_t at = 0; at < graph_[node].label.size() && !clash_; ++at) {
      const Id id = graph_[node].label[at];
      if (concepts_[id].form == Form::AtLeast && expand(node, id)) grew = true;
    }
    expanded += grew ? 1 : 0;
    if (clash_ || expanded >= mostAtOnce + open.size() / 8) break;
  }
  return expanded > 0;
}

}  // namespace hyperduce::dl
