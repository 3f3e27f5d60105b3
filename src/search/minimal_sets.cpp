#include "search/minimal_sets.hpp"

namespace hyperduce {
namespace {

using End = MinimalSets::End;

/// A landmark is a set of assumptions of which every way to the goal needs one. Disjoint ones bound the size from
/// below, and the search branches on the smallest.
class LandmarkSearch {
 public:
  LandmarkSearch(const DerivationGraph& graph, Id goal, std::size_t enough, const Deadline& deadline,
                 MinimalSets& found)
      : graph_(graph),
        goal_(goal),
        enough_(enough),
        deadline_(deadline),
        found_(found),
        span_(graph),
        spare_(graph),
        isOut_(graph.assumptions.size()) {
    for (Id assumption = 0; assumption < graph.assumptions.size(); ++assumption) {
      if (graph.assumptions[assumption] != noId) live_.push_back(assumption);
    }
  }

  void run() {
    found_.end = End::Exhausted;
    for (size_ = found_.depth + 1; size_ != noId && found_.end == End::Exhausted; size_ = nextSize_) {
      nextSize_ = noId;
      visit({});
    }
  }

 private:
  using Landmarks = std::vector<std::vector<Id>>;

  /// Adds landmarks that share nothing with the given ones. False if the goal is out of reach.
  bool extend(Landmarks& landmarks) {
    std::size_t added = 0;
    const auto grant = [&](std::span<const Id> landmark) {
      for (const Id assumption : landmark) span_.add(graph_.assumptions[assumption]);
      added += landmark.size();
    };
    std::ranges::for_each(landmarks, grant);
    bool possible = true;
    while (possible && !span_.holds(goal_) && !deadline_.passed()) {
      std::vector<Id>& landmark = landmarks.emplace_back();
      std::size_t harmless = 0;
      for (const Id assumption : live_) {
        if (isOut_[assumption] || span_.holds(graph_.assumptions[assumption])) continue;
        span_.add(graph_.assumptions[assumption]);
        ++harmless;
        if (!span_.holds(goal_)) continue;
        span_.undo();
        --harmless;
        landmark.push_back(assumption);
      }
      for (; harmless > 0; --harmless) span_.undo();
      possible = !landmark.empty();
      grant(landmark);
    }
    for (; added > 0; --added) span_.undo();
    return possible;
  }

  void record() {
    const auto isNeeded = [&](Id assumption) { return !reaches(graph_, spare_, chosen_, assumption, goal_); };
    if (chosen_.size() != size_ || !std::ranges::all_of(chosen_, isNeeded)) return;
    std::ranges::sort(found_.sets.emplace_back(chosen_));
    if (found_.sets.size() >= enough_) found_.end = End::HasEnough;
  }

  void visit(Landmarks landmarks) {
    if (span_.holds(DerivationGraph::conflict)) return;
    if (span_.holds(goal_)) return record();
    for (std::vector<Id>& landmark : landmarks)
      std::erase_if(landmark, [&](Id assumption) { return isOut_[assumption]; });
    const bool possible = !contains(landmarks, std::vector<Id>()) && extend(landmarks);
    if (deadline_.passed()) found_.end = End::OutOfTime;
    if (!possible || found_.end != End::Exhausted) return;
    if (chosen_.size() + landmarks.size() > size_) {
      nextSize_ = std::min(nextSize_, countOf(chosen_) + countOf(landmarks));
      return;
    }
    std::swap(*std::ranges::min_element(landmarks, {}, &std::vector<Id>::size), landmarks.back());
    const std::vector<Id> branches = std::move(landmarks.back());
    landmarks.pop_back();
    for (const Id assumption : branches) {
      if (found_.end != End::Exhausted) break;
      chosen_.push_back(assumption);
      span_.add(graph_.assumptions[assumption]);
      visit(landmarks);
      span_.undo();
      chosen_.pop_back();
      isOut_[assumption] = true;
    }
    for (const Id assumption : branches) isOut_[assumption] = false;
  }

  const DerivationGraph& graph_;
  Id goal_;
  std::size_t enough_;
  const Deadline& deadline_;
  MinimalSets& found_;
  Span span_;
  Span spare_;
  std::vector<Id> live_;
  std::vector<bool> isOut_;
  std::vector<Id> chosen_;
  Id size_ = 0;
  Id nextSize_ = noId;
};

}  // namespace

bool reaches(const DerivationGraph& graph, Span& span, std::span<const Id> set, Id except, Id vertex) {
  for (const Id assumption : set) span.add(assumption == except ? noId : graph.assumptions[assumption]);
  const bool reached = span.holds(vertex);
  for (std::size_t at = 0; at < set.size(); ++at) span.undo();
  return reached;
}

MinimalSets labelMinimalSets(const DerivationGraph& graph, Id goal, std::size_t enough, std::size_t budget,
                             const Engine& engine, const Deadline& deadline) {
  if (goal == noId) return {};
  if (goal == DerivationGraph::truth) return {{{}}};
  MinimalSets found;
  Span span(graph);
  const auto labelling = engine.label(graph);
  while (!labelling->goalsAreComplete() && found.end == End::Exhausted) {
    const auto outcome = labelling->deepen(labelling->depth() == 0 ? SIZE_MAX / 2 : budget, deadline);
    if (outcome != Labelling::Outcome::Deepened) {
      found.end = outcome == Labelling::Outcome::OverBudget ? End::OverBudget : End::OutOfTime;
      break;
    }
    found.depth = labelling->depth();
    const Labels labels = labelling->read({&goal, 1});
    const auto smaller = std::ssize(found.sets);
    for (const Id set : labels.byVertex[0]) {
      const auto members = labels.sets[set];
      if (members.size() == found.depth && !reaches(graph, span, members, noId, DerivationGraph::conflict)) {
        found.sets.emplace_back(members.begin(), members.end());
      }
    }
    std::sort(found.sets.begin() + smaller, found.sets.end());
    if (found.sets.size() >= enough) found.end = End::HasEnough;
  }
  return found;
}

void searchMinimalSets(const DerivationGraph& graph, Id goal, std::size_t enough, const Deadline& deadline,
                       MinimalSets& found) {
  LandmarkSearch(graph, goal, enough, deadline, found).run();
}

std::optional<std::vector<Id>> oneMinimalSet(const DerivationGraph& graph, Id goal) {
  if (goal == noId) return std::nullopt;
  Span span(graph);
  std::vector<Id> offered;
  for (Id assumption = 0; assumption < graph.assumptions.size() && !span.holds(goal); ++assumption) {
    span.add(graph.assumptions[assumption]);
    if (span.holds(DerivationGraph::conflict)) {
      span.undo();
    } else {
      offered.push_back(assumption);
    }
  }
  if (!span.holds(goal)) return std::nullopt;
  std::vector<bool> used(graph.vertexCount);
  for (std::vector<Id> pending{goal}; !pending.empty();) {
    const Id vertex = pending.back();
    pending.pop_back();
    if (used[vertex]) continue;
    used[vertex] = true;
    append(pending, std::vector{span.reasonFor(vertex).first, span.reasonFor(vertex).second});
  }
  std::erase_if(offered, [&](Id assumption) {
    return graph.assumptions[assumption] == noId || !used[graph.assumptions[assumption]];
  });
  Span spare(graph);
  for (std::size_t at = offered.size(); at-- > 0;) {
    if (reaches(graph, spare, offered, offered[at], goal))
      offered.erase(offered.begin() + static_cast<std::ptrdiff_t>(at));
  }
  return offered;
}

}  // namespace hyperduce
