#include "explain/tableau_justifier.hpp"

#include <deque>
#include <set>

#include "dl/tableau.hpp"
#include "search/minimal_sets.hpp"

namespace hyperduce {

bool TableauJustifier::suffices(std::span<const Id> set) {
  using Outcome = dl::Tableau::Outcome;
  if (std::ranges::any_of(known_, [&](const Solution& known) { return std::ranges::includes(set, known.assumed); }))
    return true;
  deadline_.check();
  std::vector<Axiom> some;
  for (const Id position : set) some.push_back(axioms_[position]);
  dl::KnowledgeBase base(ontology_, some);
  const auto refutations = base.refutationsOf(asked_);
  dl::Tableau tableau(base);
  tableau.limitWork(workLeft_);
  const bool isEntailed = std::ranges::all_of(refutations, [&](std::span<const dl::Fact> opposite) {
    const Outcome outcome = tableau.check({&opposite, 1}, deadline_);
    if (outcome == Outcome::GaveUp) throw Stopped{dl::Tableau::whyGaveUp(deadline_)};
    return outcome == Outcome::Unsatisfiable;
  });
  workLeft_ -= std::min(workLeft_, tableau.work() + tuning::workToTranslateAxiom * some.size());
  if (workLeft_ == 0) throw Stopped{dl::Tableau::whyGaveUp(deadline_)};
  return isEntailed;
}

std::optional<std::vector<Id>> TableauJustifier::findOutside(std::span<const Id> removed) {
  std::vector<Id> kept;
  for (Id position = 0; position < axioms_.size(); ++position) {
    if (!contains(removed, position)) kept.push_back(position);
  }
  if (!suffices(kept)) return std::nullopt;
  for (std::size_t stretch = std::bit_ceil(kept.size()); stretch > 0; stretch /= 2) {
    for (std::size_t start = 0; start < kept.size();) {
      std::vector<Id> rest(kept.data(), kept.data() + start);
      append(rest, std::span(kept).subspan(std::min(kept.size(), start + stretch)));
      if (suffices(rest)) {
        kept = std::move(rest);
      } else {
        start += stretch;
      }
    }
  }
  return kept;
}

std::optional<std::vector<Id>> TableauJustifier::findOne() {
  try {
    return findOutside({});
  } catch (const Stopped&) {
    return std::nullopt;
  }
}

Answer TableauJustifier::findAll(std::span<const Solution> known, std::size_t most) {
  known_ = known;
  Answer answer;
  std::vector<std::vector<Id>> found;
  std::vector<std::vector<Id>> hittingSets;
  std::set<std::vector<Id>> seen;
  try {
    for (std::deque<std::vector<Id>> paths(1); !paths.empty() && found.size() < most; paths.pop_front()) {
      deadline_.check();
      const std::vector<Id> path = paths.front();
      if (std::ranges::any_of(hittingSets, [&](const auto& set) { return std::ranges::includes(path, set); })) continue;
      auto missed = std::ranges::find_if(
          found, [&](const auto& set) { return std::ranges::find_first_of(set, path) == set.end(); });
      if (missed == found.end()) {
        auto next = findOutside(path);
        if (!next) {
          hittingSets.push_back(path);
          continue;
        }
        missed = found.insert(found.end(), std::move(*next));
      }
      for (const Id member : *missed) {
        std::vector<Id> longer = path;
        longer.insert(std::ranges::lower_bound(longer, member), member);
        if (seen.insert(longer).second) paths.push_back(std::move(longer));
      }
    }
  } catch (const Stopped& stop) {
    answer.shortfalls.add(stop.why);
    answer.lowerBound = 0;
    if (found.empty()) std::ranges::transform(known, std::back_inserter(found), &Solution::assumed);
  }
  std::ranges::sort(found,
                    [](const auto& a, const auto& b) { return a.size() != b.size() ? a.size() < b.size() : a < b; });
  for (std::vector<Id>& set : found) answer.solutions.push_back(solutionOf(std::move(set)));
  return answer;
}

}  // namespace hyperduce
