#include "dl/tableau.hpp"

#include <utility>

namespace hyperduce::dl {

using Form = Concepts::Form;
using Sort = Fact::Sort;

Tableau::Tableau(KnowledgeBase& base, bool withFacts) : schema_(base.schema), concepts_(base.schema.concepts) {
  for (Id id = 0; id < concepts_.size(); ++id)
    counts_ = counts_ || (concepts_[id].form == Form::AtMost && concepts_[id].count > 0);
  for (Id individual = 0; individual < (withFacts ? base.individualCount() : 1); ++individual) addNode(noId, 0);
  if (withFacts) {
    for (const Fact fact : base.facts) establish(fact, 0);
  }
  propagate();
  startsWithClash_ = clash_.has_value();
  start_ = snapshot();
}

Tableau::Snapshot Tableau::snapshot() const {
  return {graph_.mark(), reasons_.size(), disjunctions_.mark(), limits_.mark()};
}

void Tableau::restore(const Snapshot& state) {
  graph_.undo(state.graph);
  reasons_.shrink(state.reasons);
  disjunctions_.restore(state.disjunctions);
  limits_.restore(state.limits);
  agenda_.clear();
  clash_.reset();
}

Tableau::Neighbour Tableau::find(Id individual) const {
  Neighbour found{individual, 0};
  for (; !graph_[found.node].alive; found.node = graph_[found.node].mergedInto) {
    found.reason = reasons_.unite(found.reason, graph_[found.node].mergeReason);
  }
  return found;
}

void Tableau::establish(Fact fact, Reason reason) {
  if (fact.sort == Sort::Everywhere) {
    everywhere_.emplace_back(fact.what, reason);
    for (Id node = 0; node < graph_.size(); ++node) add(node, fact.what, reason);
    return;
  }
  const Neighbour subject = find(fact.subject);
  reason = reasons_.unite(reason, subject.reason);
  if (fact.sort == Sort::Member) return add(subject.node, fact.what, reason);
  const Neighbour object = find(fact.object);
  reason = reasons_.unite(reason, object.reason);
  if (fact.sort == Sort::Edge) return addEdge(subject.node, fact.what, object.node, reason);
  if (subject.node != object.node) merge(object.node, subject.node, reason);
}

void Tableau::choose(std::vector<Alternative> alternatives, Reason reason) {
  if (alternatives.empty()) {
    clash_ = reason;
    return;
  }
  choices_.push_back({snapshot(), std::move(alternatives), 0, reason, {}});
  tryNext();
}

// The last alternative is no choice any more: it rests on what ruled the others out.
void Tableau::tryNext() {
  Choice& choice = choices_.back();
  const Reason ruledOut = reasons_.of(choice.failures);
  for (const Alternative& failed : std::span(choice.alternatives).first(choice.tried)) {
    if (failed.id == noId) {
      graph_.addToFamily(failed.node, nextFamily_, ruledOut);
      graph_.addToFamily(failed.into, nextFamily_++, ruledOut);
    } else if (concepts_[failed.id].form != Form::AtMost) {  // the opposite of that would grow the model
      add(failed.node, Concepts::negation(failed.id), ruledOut);
    }
  }
  const Alternative next = choice.alternatives[choice.tried++];
  const Id level = premiseCount_ + countOf(choices_) - 1;
  const bool isLast = choice.tried == choice.alternatives.size();
  const Reason reason = reasons_.unite(choice.reason, isLast ? ruledOut : reasons_.of({&level, 1}));
  if (isLast) choices_.pop_back();
  if (next.id != noId) return add(next.node, next.id, reason);
  merge(next.node, next.into, reason);
}

/// Returns to the latest choice that the clash rests on. False if there is none.
bool Tableau::backjump() {
  const auto levels = reasons_[clash_.value_or(0)];
  core_.assign(levels.begin(), levels.end());
  work_ += core_.size();
  if (core_.empty() || core_.back() < premiseCount_) return false;
  choices_.resize(core_.back() - premiseCount_ + 1);
  core_.pop_back();
  append(choices_.back().failures, core_);
  sortUnique(choices_.back().failures);
  restore(choices_.back().before);
  tryNext();
  return true;
}

Tableau::Outcome Tableau::check(std::span<const std::span<const Fact>> premises, const Deadline& deadline) {
  ++checks_;
  core_.clear();
  if (startsWithClash_) return Outcome::Unsatisfiable;
  restore(start_);
  choices_.clear();
  everywhere_.clear();
  premiseCount_ = countOf(premises);
  for (Id position = 0; position < premises.size(); ++position) {
    const Reason reason = reasons_.of({&position, 1});
    for (const Fact fact : premises[position]) establish(fact, reason);
  }
  const Id nodeLimit = graph_.size() + tuning::mostTableauNodes;
  for (std::size_t step = 0;; ++step) {
    if (graph_.size() > nodeLimit || ++steps_ > mostSteps_ || ++work_ > mostWork_ ||
        (step % tuning::largeStepsBetweenPolls == 0 && deadline.passed()))
      return Outcome::GaveUp;
    propagate();
    if (clash_) {
      if (!backjump()) return Outcome::Unsatisfiable;
    } else if (!limits_.isEmpty()) {
      enforceLimit(limits_.pop());
    } else if (!disjunctions_.isEmpty()) {
      decide(disjunctions_.pop());
    } else if (!generate()) {
      return Outcome::Satisfiable;
    }
  }
}

bool Tableau::holds(Fact fact) const {
  if (fact.sort == Sort::Everywhere)
    return std::ranges::any_of(everywhere_, [&](const auto& entry) { return entry.first == fact.what; });
  const Id subject = find(fact.subject).node;
  if (fact.sort == Sort::Member) {
    const bool isAbsentAtom =
        concepts_[fact.what].form == Form::NotAtom && !graph_.has(subject, Concepts::negation(fact.what));
    return fact.what == Concepts::top || isAbsentAtom || graph_.has(subject, fact.what);
  }
  const Id object = find(fact.object).node;
  if (fact.sort == Sort::Same) return subject == object;
  return std::ranges::any_of(graph_[subject].edges, [&](const auto& edge) {
    return edge.to == object && schema_.isBelow(edge.role, fact.what);
  });
}

std::vector<std::pair<Id, bool>> Tableau::labelOf(Id individual) const {
  const Neighbour found = find(individual);
  std::vector<std::pair<Id, bool>> label;
  for (const Id id : graph_[found.node].label) {
    const auto levels = reasons_[reasons_.unite(found.reason, graph_.reasonFor(found.node, id))];
    label.emplace_back(id, levels.empty() || levels.back() < premiseCount_);
  }
  return label;
}

}  // namespace hyperduce::dl
