// The search: choices, and the way back from a clash.
#include "dl/tableau.hpp"

#include "support/invariant.hpp"

namespace hyperduce::dl {

Tableau::Tableau(KnowledgeBase& base, Experience& experience)
    : base_(base),
      schema_(base.schema),
      concepts_(base.schema.concepts),
      experience_(experience),
      reasons_(base.tracedAxioms()),
      blocking_(graph_, base.schema, experience.nodes) {}

Tableau::Snapshot Tableau::snapshot() const {
  return {graph_.mark(), reasons_.size(), woken_.size(),     nextWoken_,     pressing_.size(),
          nextPressing_, globals_.size(), witnesses_.size(), nextUnvisited_, current_};
}

void Tableau::restore(const Snapshot& state) {
  graph_.undo(state.graph);
  reasons_.shrink(state.reasons);
  woken_.resize(state.woken);
  nextWoken_ = state.nextWoken;
  pressing_.resize(state.pressing);
  nextPressing_ = state.nextPressing;
  globals_.resize(state.globals);
  witnesses_.resize(state.witnesses);
  nextUnvisited_ = state.nextUnvisited;
  current_ = state.current;
  agenda_.clear();
  limits_.clear();
  clash_.reset();
}

/// Everything that the ABox gives without a choice or a new node, which every check starts from.
void Tableau::start() {
  restore({.reasons = base_.tracedAxioms() + 1, .current = noId});
  if (base_.statedIndividuals() == 1) addNode(noId, noId, 0);  // a model is never empty
  for (Id individual = 1; individual < base_.statedIndividuals(); ++individual) nodeFor(individual);
  for (const Fact fact : base_.facts) establish(fact, fact.axiom);
  propagate();
  clashAtStart_ = clash_;
  woken_.clear();
  firstNodes_ = graph_.size();
  start_ = snapshot();
}

Tableau::Neighbour Tableau::nodeFor(Id individual) {
  Neighbour found{graph_.nodeOf(individual), 0};
  if (found.node == noId) {
    found.node = addNode(noId, noId, 0);
    graph_.setNodeOf(individual, found.node);
    add(found.node, base_.nominalOf(individual), 0);
  }
  for (; !graph_[found.node].isAlive(); found.node = graph_[found.node].mergedInto)
    found.reason = unite(found.reason, graph_[found.node].mergeReason);
  return found;
}

/// Its node or `noId`, and the level of the latest choice that led there.
std::pair<Id, Id> Tableau::locate(Id individual) const {
  Id node = graph_.nodeOf(individual);
  Id level = 0;
  for (; node != noId && !graph_[node].isAlive(); node = graph_[node].mergedInto)
    level = std::max(level, reasons_.levelOf(graph_[node].mergeReason));
  return {node, level};
}

void Tableau::establish(Fact fact, Reason reason) {
  using Sort = Fact::Sort;
  if (fact.sort == Sort::Everywhere) return addEverywhere(fact.what, reason);
  const Neighbour subject = nodeFor(fact.subject);
  reason = unite(reason, subject.reason);
  if (fact.sort == Sort::Member) return add(subject.node, fact.what, reason);
  if (fact.sort == Sort::Distinct) {
    if (const Membership* earlier = graph_[subject.node].membershipOf(fact.what)) fail(unite(reason, earlier->reason));
    return graph_.addToFamily(subject.node, {fact.what, reason});
  }
  const Neighbour object = nodeFor(fact.object);
  reason = unite(reason, object.reason);
  if (fact.sort == Sort::Same) return merge(subject.node, object.node, reason);
  if (!Roles::isUniversal(fact.what)) addEdge(subject.node, fact.what, object.node, reason);
}

void Tableau::choose(std::vector<Alternative> alternatives, Reason reason) {
  HYPERDUCE_ASSERT(alternatives.size() > 1 && agenda_.empty() && limits_.empty());
  choices_.push_back({snapshot(), std::move(alternatives), 0, reason, {}});
  tryNext();
}

// The last alternative is no choice any more: it rests on what ruled the others out.
void Tableau::tryNext() {
  using Sort = Alternative::Sort;
  Choice& choice = choices_.back();
  Reason ruledOut = 0;
  for (const Reason failure : choice.failures) ruledOut = unite(ruledOut, failure);
  spend(tuning::workForChoice + 2 * choice.failures.size());
  for (const Alternative& failed : std::span(choice.alternatives).first(choice.tried)) {
    // Only such opposites are worth knowing as cannot make the model grow.
    const Form form = failed.sort == Sort::Concept ? concepts_[failed.other].form : Form::Top;
    if (form != Form::Top && form != Form::AtMost && form != Form::And)
      add(failed.node, Concepts::negation(failed.other), ruledOut);
  }
  const Alternative next = choice.alternatives[choice.tried++];
  const bool isLast = choice.tried == choice.alternatives.size();
  const Reason reason = unite(choice.reason, isLast ? ruledOut : reasons_.addLeaf(countOf(choices_)));
  if (isLast) choices_.pop_back();
  if (next.sort == Sort::Concept) return add(next.node, next.other, reason);
  if (next.sort == Sort::Same) return merge(next.node, next.other, reason);
  if (next.sort == Sort::Family) return graph_.addToFamily(next.node, {next.other, reason});
  for (const Id node : {next.node, next.other}) graph_.addToFamily(node, {nextFamily_, reason});
  --nextFamily_;
}

void Tableau::backjump() {
  const Reason clash = clash_.value();
  choices_.resize(reasons_.levelOf(clash));
  Choice& choice = choices_.back();
  spend(reasons_.trace(clash, choice.before.reasons, [&](Reason reason) {
    if (reason < choice.before.reasons) choice.failures.push_back(reason);
  }));
  sortUnique(choice.failures);
  if (const Alternative failed = choice.alternatives[choice.tried - 1]; failed.sort == Alternative::Sort::Concept) {
    if (experience_.failures.size() <= failed.other) experience_.failures.resize(concepts_.size());
    ++experience_.failures[failed.other];
  }
  restore(choice.before);
  tryNext();
}

Tableau::Outcome Tableau::search(std::size_t keptChoices) {
  for (;;) {
    propagate();
    if (clash_) {
      const Id level = reasons_.levelOf(*clash_);
      if (level <= keptChoices) return level == 0 ? Outcome::Unsatisfiable : Outcome::Undecided;
      backjump();
    } else if (nextPressing_ < pressing_.size()) {
      const NodeConcept limit = pressing_[nextPressing_];
      if (!graph_[limit.node].isAlive() || !enforce(limit, true)) ++nextPressing_;
    } else if (current_ != noId) {
      if (!advance(current_)) leave(current_);
    } else if (!visitNext() && !applyKeys()) {
      return Outcome::Satisfiable;
    }
  }
}

void Tableau::findCore(Reason firstPremise) {
  core_.clear();
  usedAxioms_.clear();
  spend(reasons_.trace(clash_.value(), 0, [&](Reason leaf) {
    if (leaf >= firstPremise) {
      core_.push_back(leaf - firstPremise);
    } else {
      usedAxioms_.push_back(leaf - 1);
    }
  }));
  std::ranges::sort(core_);
  std::ranges::sort(usedAxioms_);
}

Tableau::Outcome Tableau::check(Premises premises, Allowance& allowance, Reach reach) {
  allowance_ = &allowance;
  if (base_.usesUniversalRole()) experience_.nodes = {};  // with it, no node depends on its parent alone
  if (!start_) start();
  restore(start_.value());
  choices_.resize(keptChoices_);
  clash_ = clashAtStart_;
  const Reason firstPremise = reasons_.size();
  for (std::size_t count = 0; count < premises.size(); ++count) reasons_.addLeaf(0);
  for (Id position = 0; position < premises.size() && !clash_; ++position) {
    for (const Fact fact : premises[position]) establish(fact, firstPremise + position);
    propagate();  // so that a core ends with the first premise that does not fit
  }
  if (reach == Reach::Nearby) nextUnvisited_ = firstNodes_;
  const Outcome outcome = search(keptChoices_);
  if (reach == Reach::Nearby && outcome == Outcome::Satisfiable) return Outcome::Undecided;
  if (outcome == Outcome::Unsatisfiable) findCore(firstPremise);
  if (outcome == Outcome::Satisfiable && !base_.usesUniversalRole()) blocking_.remember(keptNodes_);
  return outcome;
}

bool Tableau::extend(Premises premises, std::size_t work) {
  const Snapshot before = snapshot();
  const std::size_t choices = choices_.size();
  bool fits = false;
  allowance_->within(work, [&] {
    for (const std::span<const Fact> premise : premises) {
      for (const Fact fact : premise) establish(fact, 0);
    }
    fits = search(choices) == Outcome::Satisfiable;
  });
  if (fits) return true;
  restore(before);
  choices_.resize(choices);
  return false;
}

void Tableau::keepModel() {
  start_ = snapshot();
  keptChoices_ = choices_.size();
  keptNodes_ = graph_.size();
}

/// By its label, or by what it lacks. Only a root is read beyond its label, as it is never replaced by a blocker.
bool Tableau::isKnownOf(Id node, Id id, std::size_t depth) const {
  if (graph_.has(node, id)) return true;
  if (depth == 0 || !graph_[node].isRoot()) return false;
  const Concept described = concepts_[id];
  const auto isKnown = [&](Id part) { return isKnownOf(node, part, depth - 1); };
  const auto meets = [&](const Edge& edge) {
    return schema_.roles.isBelow(edge.role, described.role) && isSafeNeighbour(node, edge.to) &&
           graph_.has(edge.to, described.filler);
  };
  const auto counts = [&](const Edge& edge) { return schema_.roles.isBelow(edge.role, described.role); };
  switch (described.form) {
    case Form::Not:
      return concepts_[Concepts::negation(id)].form == Form::Atom && !graph_.has(node, Concepts::negation(id));
    case Form::And: return std::ranges::all_of(concepts_.partsOf(id), isKnown);
    case Form::Or: return std::ranges::any_of(concepts_.partsOf(id), isKnown);
    case Form::AtLeast: return described.number == 1 && std::ranges::any_of(graph_[node].edges, meets);
    case Form::AtMost:
      return !Roles::isUniversal(described.role) && schema_.roles.isSimple(described.role) &&
             std::ranges::none_of(graph_[node].edges, counts);
    default: return false;
  }
}

bool Tableau::holds(Fact fact) const {
  using Sort = Fact::Sort;
  if (fact.sort == Sort::Everywhere)
    return std::ranges::any_of(globals_, [&](Schema::Consequence global) { return global.id == fact.what; });
  const Id subject = locate(fact.subject).first;
  if (subject == noId) return false;
  if (fact.sort == Sort::Member) return isKnownOf(subject, fact.what, tuning::depthOfReading);
  if (fact.sort == Sort::Distinct) return graph_[subject].membershipOf(fact.what) != nullptr;
  const Id object = locate(fact.object).first;
  if (fact.sort == Sort::Same) return subject == object;
  return Roles::isUniversal(fact.what) || std::ranges::any_of(graph_[subject].edges, [&](const Edge& edge) {
           return edge.to == object && schema_.roles.isBelow(edge.role, fact.what);
         });
}

}  // namespace hyperduce::dl
