// The rules that need no choice. Each passes on the reasons of its premises.
#include "dl/tableau.hpp"

namespace hyperduce::dl {

void Tableau::add(Id node, Id id, Reason reason) {
  spend(1);
  if (clash_ || !graph_[node].isAlive() || graph_.has(node, id)) return;
  if (const Reason opposite = graph_.reasonFor(node, Concepts::negation(id)); opposite != noId)
    return fail(unite(reason, opposite));
  graph_.addConcept(node, id, reason);
  agenda_.push_back({node, id});
  wake(node);
}

Id Tableau::addNode(Id parent, Id creator, Reason reason) {
  if (graph_.size() > base_.individualCount() + tuning::mostTableauNodes) throw Stopped{tooLarge()};
  spend(tuning::workForNode);
  const bool isData = creator != noId && schema_.roles.isData(concepts_[creator].role);
  const Id node = graph_.addNode(parent, creator, reason, isData);
  wake(node);
  if (isData) return node;
  for (const auto [id, axiom] : schema_.universals()) add(node, id, unite(reason, axiom));
  for (const auto [id, why] : globals_) add(node, id, unite(reason, why));
  return node;
}

void Tableau::addEverywhere(Id id, Reason reason) {
  spend(globals_.size());
  if (std::ranges::any_of(globals_, [&](Schema::Consequence global) { return global.id == id; })) return;
  globals_.push_back({id, reason});
  for (Id node = 0; node < graph_.size(); ++node) {
    const Node& state = graph_[node];
    if (state.isAlive() && !state.isData) add(node, id, unite(reason, state.origin));
  }
}

//     x : ∀s.C     r(x, y)     r ∘ t₁ ∘ … ∘ tₙ ⊑* s
//     ---------------------------------------------
//                 y : ∀t₁. … ∀tₙ.C
void Tableau::followEdge(Id from, Edge edge) {
  graph_.addEdge(from, edge);
  wake(from);
  for (const auto [id, axiom] : schema_.rangesOf(edge.role)) add(edge.to, id, unite(edge.reason, axiom));
  const Node& state = graph_[from];
  spend(state.universals.size() + state.limits.size());
  for (const Id universal : state.universals) {
    schema_.across(universal, edge.role, [&](Id id) {
      if (!graph_.has(edge.to, id)) add(edge.to, id, unite(state.label.reasonFor(universal), edge.reason));
    });
  }
  for (const Id limit : state.limits) {
    if (schema_.roles.isBelow(edge.role, concepts_[limit].role)) limits_.push_back({from, limit});
  }
}

void Tableau::addEdge(Id from, Id role, Id to, Reason reason) {
  if (graph_[to].edges.size() < graph_[from].edges.size()) return addEdge(to, inverseOf(role), from, reason);
  const Roles& roles = schema_.roles;
  spend(graph_[from].edges.size());
  for (const Edge& edge : graph_[from].edges) {
    if (edge.to != to) continue;
    if (roles.isBelow(edge.role, role)) return;
    if (roles.areDisjoint(role, edge.role)) return fail(unite(reason, edge.reason));
  }
  if (roles.areDisjoint(role, role) || (from == to && roles.areDisjoint(role, inverseOf(role)))) return fail(reason);
  followEdge(from, {role, to, reason});
  followEdge(to, {inverseOf(role), from, reason});
  if (from != to) return;
  add(from, concepts_.self(role), reason);  // loops show in the label, for triggers and for blocking
  for (const Id super : roles.supersOf(role)) add(from, concepts_.self(super), reason);
}

void Tableau::fireTriggers(Id node, Id id, Reason reason) {
  const Schema::Triggers& triggers = schema_.triggersOf(id);
  for (const auto [consequence, axiom] : triggers.alone) add(node, consequence, unite(reason, axiom));
  const Label& label = graph_[node].label;
  const auto fire = [&](Reason other, Schema::Consequence consequence) {
    if (!label.has(consequence.id)) add(node, consequence.id, unite(unite(reason, other), consequence.axiom));
  };
  const Id size = label.size();
  spend(std::min<std::size_t>(triggers.paired.size(), 2 * size));
  if (triggers.paired.size() <= 2 * size) {
    for (const Schema::Trigger& trigger : triggers.paired) {
      if (const Reason other = label.reasonFor(trigger.other); other != noId) fire(other, trigger.consequence);
    }
    return;
  }
  for (Id at = 0; at < size; ++at) {
    const Id other = label.concepts()[at];
    for (const Schema::Consequence consequence : schema_.consequencesOfPair(id, other))
      fire(label.reasonFor(other), consequence);
  }
}

void Tableau::applyUniversal(Id node, Id id, Reason reason) {
  const Concept universal = concepts_[id];
  const Id filler = Concepts::negation(universal.filler);
  if (Roles::isUniversal(universal.role)) return addEverywhere(filler, reason);
  graph_.push(node, &Node::universals, id);
  if (schema_.roles.isTail(universal.role)) add(node, filler, reason);
  spend(graph_[node].edges.size());
  for (const Edge& edge : graph_[node].edges) {
    schema_.across(id, edge.role, [&](Id next) {
      if (!graph_.has(edge.to, next)) add(edge.to, next, unite(reason, edge.reason));
    });
  }
}

void Tableau::applyDemand(Id node, Id id, Reason reason) {
  const Concept demand = concepts_[id];
  if (Roles::isUniversal(demand.role)) {
    if (contains(witnesses_, id)) return;
    witnesses_.push_back(id);
    add(addNode(noId, noId, reason), demand.filler, reason);
  } else if (concepts_[demand.filler].form == Form::Nominal) {
    const Neighbour value = nodeFor(concepts_[demand.filler].number);
    addEdge(node, demand.role, value.node, unite(reason, value.reason));
    graph_.push(node, &Node::demands, id);  // blocking asks whether the parent meets it
  } else {
    graph_.push(node, &Node::demands, id);
  }
}

/// Adds the one part that is left, if so. True if there are more, and none holds yet.
bool Tableau::narrow(Id node, Id disjunction) {
  const Label& label = graph_[node].label;
  const auto parts = concepts_.partsOf(disjunction);
  spend(parts.size());
  Id left = Concepts::bottom;
  std::size_t count = 0;
  for (const Id part : parts) {
    if (label.has(part)) return false;
    if (label.has(Concepts::negation(part))) continue;
    left = part;
    ++count;
  }
  if (count > 1) return true;
  Reason reason = label.reasonFor(disjunction);
  for (const Id part : parts) {
    if (part != left) reason = unite(reason, label.reasonFor(Concepts::negation(part)));
  }
  add(node, left, reason);
  return false;
}

void Tableau::narrowAgainst(Id node, Id id) {
  const Node& state = graph_[node];
  const auto waiting = std::span(state.disjunctions).subspan(state.decided);
  if (waiting.empty()) return;
  const auto against = concepts_.disjunctionsAgainst(id);
  const bool byConcept = against.size() <= waiting.size();
  spend(std::min(against.size(), waiting.size()));
  for (const Id disjunction : byConcept ? against : waiting) {
    if (byConcept ? state.label.has(disjunction)
                  : std::ranges::binary_search(concepts_.partsOf(disjunction), Concepts::negation(id)))
      narrow(node, disjunction);
  }
}

void Tableau::apply(Id node, Id id) {
  const Reason reason = graph_.reasonFor(node, id);
  const Concept described = concepts_[id];
  narrowAgainst(node, id);
  if (described.isClosed()) fireTriggers(node, id, reason);
  if (described.isCounted) {
    spend(graph_[node].edges.size());
    for (const Edge& edge : graph_[node].edges) {
      for (const Id limit : graph_[edge.to].limits) {
        if (concepts_[limit].filler == id) limits_.push_back({edge.to, limit});
      }
    }
  }
  switch (described.form) {
    case Form::Atom:
      if (described.meaning == Meaning::OneValue) identify(node, id, reason);
      return;
    case Form::Nominal: {
      const Neighbour own = nodeFor(described.number);
      return merge(node, own.node, unite(reason, own.reason));
    }
    case Form::Not:  // the individual must be somewhere else
      if (const Concept denied = concepts_[Concepts::negation(id)]; denied.form == Form::Nominal)
        nodeFor(denied.number);
      return;
    case Form::Self: return addEdge(node, described.role, node, reason);
    case Form::And:
      for (const Id part : concepts_.partsOf(id)) add(node, part, reason);
      return;
    case Form::Or:
      if (narrow(node, id)) graph_.push(node, &Node::disjunctions, id);
      return;
    case Form::AtLeast: return applyDemand(node, id, reason);
    case Form::AtMost:
      if (described.number == 0) return applyUniversal(node, id, reason);
      graph_.push(node, &Node::limits, id);
      return limits_.push_back({node, id});
    case Form::Values: return confine(node, id, reason);
    case Form::Top:
    case Form::Bottom: return;
  }
}

void Tableau::propagate() {
  allowance_->check();
  while (!clash_ && !(agenda_.empty() && limits_.empty())) {
    allowance_->check();
    const bool isLimit = agenda_.empty();
    std::vector<NodeConcept>& pending = isLimit ? limits_ : agenda_;
    const NodeConcept next = pending.back();
    pending.pop_back();
    if (!graph_[next.node].isAlive()) continue;
    if (isLimit) {
      enforce(next, false);
    } else {
      apply(next.node, next.id);
    }
  }
}

}  // namespace hyperduce::dl
