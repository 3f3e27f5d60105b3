// Forward chaining over a trail of new facts, of which only those that can lead to a clash are kept.

#include "abduce/assertions/assertion_checker.hpp"

namespace hyperduce {

using Sort = AbducibleTerm::Sort;

bool AssertionChecker::concerns(Id assumption) const {
  const Id term = assertions_[assumption].term;
  if (abducibles_.terms[term].sort != Sort::Property) return situation_.leadsToClash(base_.termIds[term]);
  return !base_.negating.empty() || !base_.premisesOf[nothing].empty();
}

void AssertionChecker::add(Id individual, Id item) {
  if (!situation_.leadsToClash(item) || has(individual, item)) return;
  added_.insert(trail_.emplace_back(pairKey(individual, item)));
}

/// The start of the edge has the item; its end learns what follows from having such a neighbour.
void AssertionChecker::sendAlong(Edge edge, Id item) {
  for (const auto [role, head] : base_.exportsWith[item]) {
    if (base_.isBelow(inverseOf(edge.role), role)) add(edge.to, head);
  }
}

void AssertionChecker::connect(Edge edge) {
  edges_.push_back(edge);
  for (const Id item : base_.factsOf(edge.from)) sendAlong(edge, item);
  for (std::size_t at = 0; at < marks_.back().facts; ++at) {
    if (highOf(trail_[at]) == edge.from) sendAlong(edge, lowOf(trail_[at]));
  }
}

bool AssertionChecker::propagate(std::size_t from) {
  for (std::size_t at = from; at < trail_.size(); ++at) {
    const Id individual = highOf(trail_[at]);
    const Id item = lowOf(trail_[at]);
    if (item == nothing || situation_.denies(individual, item) || contains(negated_, trail_[at])) return false;
    for (const auto [other, head] : base_.rulesWith[item]) {
      if (has(individual, other)) add(individual, head);
    }
    if (base_.exportsWith[item].empty()) continue;
    base_.forEachExport(individual, item, [&](Id neighbour, Id head) { add(neighbour, head); });
    for (const Edge edge : edges_) {
      if (edge.from == individual) sendAlong(edge, item);
    }
  }
  return true;
}

bool AssertionChecker::assume(Id assumption) {
  marks_.push_back({trail_.size(), edges_.size(), negated_.size()});
  const auto [term, subject, object] = assertions_[assumption];
  const Id id = base_.termIds[term];
  switch (abducibles_.terms[term].sort) {
    case Sort::NegatedClass: negated_.push_back(pairKey(subject, id)); return !has(subject, id);
    case Sort::Class: add(subject, id); break;
    case Sort::Property: connect({subject, id, object}); connect({object, inverseOf(id), subject});
  }
  return propagate(marks_.back().facts);
}

void AssertionChecker::retract() {
  const Mark mark = marks_.back();
  marks_.pop_back();
  for (; trail_.size() > mark.facts; trail_.pop_back()) added_.erase(trail_.back());
  edges_.resize(mark.edges);
  negated_.resize(mark.negated);
}

}  // namespace hyperduce
