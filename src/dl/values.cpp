// Data values. A value is a leaf that has a set of values to choose from. Two leaves may have the same value
// unless they are rivals, so one that has more values than rivals never needs to be given any.
#include "dl/tableau.hpp"

namespace hyperduce::dl {

Id Tableau::commonValues(Id first, Id second) {
  std::size_t work = tuning::workForValues;
  const Id common = concepts_.commonValues(first, second, work);
  spend(work);
  return common;
}

void Tableau::confine(Id node, Id id, Reason reason) {
  const Node& state = graph_[node];
  const Id common = commonValues(state.values, id);
  if (common == state.values) return;
  if (common == Concepts::bottom) return fail(unite(reason, whyExcluded(node, id)));
  graph_.set(node, &Node::valuesReason, common == id ? reason : unite(state.valuesReason, reason));
  graph_.set(node, &Node::values, common);
}

/// Why the leaf has none of these values, from few and early ranges. Were all its ranges blamed, the search would try
/// each combination of them.
Reason Tableau::whyExcluded(Id node, Id values) {
  const Label& label = graph_[node].label;
  Reason reason = 0;
  while (values != Concepts::bottom) {
    Id left = values;
    const auto last = std::ranges::find_if(label.concepts(), [&](Id range) {
      if (concepts_[range].form != Form::Values) return false;
      left = commonValues(left, range);
      return left == Concepts::bottom;
    });
    values = commonValues(values, *last);
    reason = unite(reason, label.reasonFor(*last));
  }
  return reason;
}

/// True if the leaf's values meet a part of the disjunction, or rule one out, so that there is nothing to choose yet.
bool Tableau::decideByValues(Id node, Id disjunction) {
  const Node& state = graph_[node];
  for (const Id part : concepts_.partsOf(disjunction)) {
    if (concepts_[part].form != Form::Values || state.label.has(Concepts::negation(part))) continue;
    if (commonValues(state.values, Concepts::negation(part)) == Concepts::bottom) return true;
    if (commonValues(state.values, part) != Concepts::bottom) continue;
    add(node, Concepts::negation(part), whyExcluded(node, part));
    return true;
  }
  return false;
}

/// Two leaves of one holder with the same unknown value are one leaf.
void Tableau::identify(Id node, Id value, Reason reason) {
  const auto& siblings = graph_[graph_[node].parent].children;
  spend(siblings.size());
  for (const Id other : siblings) {
    if (graph_.has(other, value)) merge(node, other, unite(reason, graph_.reasonFor(other, value)));
  }
}

/// Why two leaves of one holder must have different values, if they must.
std::optional<Reason> Tableau::whyRivals(Id first, Id second) {
  if (const auto grounds = whyInOneFamily(first, second)) return unite((*grounds)[0], (*grounds)[1]);
  for (const Edge& one : graph_[first].edges) {
    for (const Edge& other : graph_[second].edges) {
      if (schema_.roles.areDisjoint(one.role, other.role)) return unite(one.reason, other.reason);
    }
  }
  for (const Id id : graph_[first].label.concepts()) {
    const Reason opposite = graph_.reasonFor(second, Concepts::negation(id));
    if (concepts_[id].meaning != Meaning::Class && opposite != noId)
      return unite(graph_.reasonFor(first, id), opposite);
  }
  return std::nullopt;
}

/// A value of an unknown datatype is harmless while nothing else is said of it.
void Tableau::noteGuesses(Id node, bool hasRivals) {
  std::size_t ranges = 0;
  std::size_t values = 0;
  bool isDenied = false;
  for (const Id id : graph_[node].label.concepts()) {
    const Concept described = concepts_[id];
    ranges += described.meaning == Meaning::UnknownRange ? 1 : 0;
    values += described.meaning == Meaning::OneValue ? 1 : 0;
    isDenied = isDenied || (described.meaning != Meaning::Class && described.form == Form::Not);
  }
  const bool hasKeys = !schema_.keys.empty();
  const bool isCompared = graph_[node].values != Concepts::top || hasRivals || isDenied || ranges > 1 || values > 1;
  if (ranges > 0 ? isCompared || hasKeys : values > 0 && isCompared) guessedAboutData_ = true;
}

/// Takes a rival's value away from the leaf, or tries a value for it. False if neither is needed.
bool Tableau::settleValue(Id node, std::span<const Neighbour> rivals) {
  const Node& state = graph_[node];
  const std::size_t count = concepts_.valueCount(state.values);
  if (count > rivals.size()) return false;
  std::size_t open = 0;
  std::vector<Neighbour> confined{{node, state.valuesReason}};
  for (const auto [other, why] : rivals) {
    const Node& rival = graph_[other];
    const Id common = commonValues(state.values, rival.values);
    if (common == Concepts::bottom) continue;
    if (concepts_.valueCount(rival.values) == 1) {
      add(node, Concepts::negation(concepts_.firstValue(rival.values)), unite(why, rival.valuesReason));
      return true;
    }
    ++open;
    if (common == rival.values && whyInOneFamily(node, other)) confined.push_back({other, rival.valuesReason});
  }
  if (count > open || count == 1) return false;
  if (const std::optional<Reason> tooMany = whyTooMany(confined, count)) {
    fail(*tooMany);
    return true;
  }
  tryValue(node, concepts_.firstValue(state.values));
  return true;
}

/// Whether more than `count` of the leaves, which share that many values, are of one family.
std::optional<Reason> Tableau::whyTooMany(std::span<const Neighbour> confined, std::size_t count) {
  for (const Membership own : graph_[confined[0].node].families) {
    Reason reason = 0;
    std::size_t members = 0;
    for (const auto [node, why] : confined) {
      const Membership* found = graph_[node].membershipOf(own.family);
      if (found == nullptr) continue;
      reason = unite(reason, unite(why, found->reason));
      if (++members > count) return reason;
    }
  }
  return std::nullopt;
}

void Tableau::tryValue(Id node, Id value) {
  using Sort = Alternative::Sort;
  choose({{Sort::Concept, node, value}, {Sort::Concept, node, Concepts::negation(value)}}, graph_[node].origin);
}

bool Tableau::settleValues(Id holder) {
  std::vector<Id> leaves;
  bool mayHaveRivals = false;
  for (const Id child : graph_[holder].children) {
    const Node& leaf = graph_[child];
    if (!leaf.isData || !leaf.isAlive()) continue;
    leaves.push_back(child);
    mayHaveRivals =
        mayHaveRivals || !leaf.families.empty() ||
        std::ranges::any_of(leaf.edges, [&](const Edge& edge) { return schema_.roles.mayBeDisjoint(edge.role); }) ||
        std::ranges::any_of(leaf.label.concepts(), [&](Id id) { return concepts_[id].form == Form::Not; });
  }
  spend(graph_[holder].children.size());
  for (const Id leaf : leaves) {
    allowance_->check();
    std::vector<Neighbour> rivals;
    for (const Id other : std::span(leaves).first(mayHaveRivals ? leaves.size() : 0)) {
      if (const auto why = other == leaf ? std::nullopt : whyRivals(leaf, other)) rivals.push_back({other, *why});
    }
    noteGuesses(leaf, !rivals.empty());
    if (!rivals.empty() && settleValue(leaf, rivals)) return true;
  }
  return false;
}

}  // namespace hyperduce::dl
