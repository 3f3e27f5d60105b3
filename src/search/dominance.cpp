#include "search/dominance.hpp"

namespace hyperduce {
namespace {

/// Comparing all pairs is quadratic, and stopping early is sound. This many comparisons are spent for each set.
constexpr std::ptrdiff_t effortPerSet = 512;

}  // namespace

Dominance::Dominance(const CoverProblem& problem, const Component& component)
    : problem_(problem),
      component_(component),
      sets_(problem, component),
      signatures_(sets_.members.size()),
      isRemoved_(sets_.members.size()),
      explained_(problem.coverage.words),
      effortLeft_(effortPerSet * sets_.members.size()) {
  for (Id set = 0; set < sets_.members.size(); ++set) {
    for (const Id member : sets_.members[set]) signatures_[set] |= bitAt(member);
  }
  for (const Id assumption : sets_.assumptions) {
    const auto concerns = [&](const Constraint* constraint) { return constraint->concerns(assumption); };
    isConstrained_.push_back(std::ranges::any_of(problem.constraints, concerns) ? 1 : 0);
  }
  // One removal can allow another.
  for (std::size_t known = noId; known != replacements_.size();) {
    known = replacements_.size();
    for (Id assumption = 0; assumption < sets_.assumptions.size() && effortLeft_ > 0; ++assumption) {
      if (isConstrained_[assumption] == 0) removeIfDominated(assumption);
    }
  }
}

/// Whether `set` is within `other` once the stronger takes the weaker's place there.
bool Dominance::isWithin(Id set, Id other, Replacement replaced) const {
  if ((signatures_[set] & ~(signatures_[other] | bitAt(replaced.stronger))) != 0 || isRemoved_[set] != 0) return false;
  return std::ranges::all_of(sets_.members[set], [&](Id member) {
    return member == replaced.stronger || (member != replaced.weaker && contains(sets_.members[other], member));
  });
}

bool Dominance::explainsAsMuch(Replacement replacement) {
  const auto others = sets_.containing[replacement.stronger];
  return std::ranges::all_of(sets_.containing[replacement.weaker], [&](Id set) {
    if (!isRow(set) || isRemoved_[set] != 0) return true;
    effortLeft_ -= std::ssize(others);
    std::ranges::fill(explained_, 0);
    return effortLeft_ > 0 && std::ranges::any_of(others, [&](Id other) {
             if (!isWithin(other, set, replacement) || !isRow(other)) return false;
             addBits(explained_, maskOf(other));
             return isSubmask(maskOf(set), explained_);
           });
  });
}

/// Whether each nogood of the stronger is inadmissible with the weaker in its place too.
bool Dominance::conflictsNoMore(Replacement replacement) {
  const auto others = sets_.containing[replacement.weaker];
  return std::ranges::all_of(sets_.containing[replacement.stronger], [&](Id set) {
    if (isRow(set) || isRemoved_[set] != 0 || contains(sets_.members[set], replacement.weaker)) return true;
    effortLeft_ -= std::ssize(others);
    return effortLeft_ > 0 && std::ranges::any_of(others, [&](Id other) {
             return !isRow(other) && isWithin(other, set, {replacement.stronger, replacement.weaker});
           });
  });
}

/// Those that may be able to replace it in one of its rows, which they must in order to replace it in all.
std::vector<Id> Dominance::rivalsOf(Id assumption) {
  const auto sets = sets_.containing[assumption];
  const auto first = std::ranges::find(sets, 0, [&](Id set) { return isRemoved_[set]; });
  if (first == sets.end() || !isRow(*first)) return {};
  Id observation = 0;
  forEachBit(maskOf(*first), {}, [&](Id bit) { observation = bit; });
  std::vector<Id> rivals;
  effortLeft_ -= std::ssize(component_.rows);
  for (Id row = 0; isRow(row); ++row) {
    const Word outside = signatures_[row] & ~signatures_[*first];
    if ((outside & (outside - 1)) != 0 || isRemoved_[row] != 0 || contains(sets_.members[row], assumption)) continue;
    if (!hasBit(maskOf(row), observation)) continue;
    for (const Id member : sets_.members[row]) {
      if (!contains(sets_.members[*first], member)) rivals.push_back(member);
    }
  }
  effortLeft_ -= 16 * std::ssize(rivals);  // for sorting
  sortUnique(rivals);
  return rivals;
}

void Dominance::removeIfDominated(Id assumption) {
  const auto costOf = [&](Id member) { return problem_.traits.costs[sets_.assumptions[member]]; };
  for (const Id rival : rivalsOf(assumption)) {
    const Replacement replacement{assumption, rival};
    if (isConstrained_[rival] != 0 || costOf(rival) > costOf(assumption)) continue;
    if (!explainsAsMuch(replacement) || !conflictsNoMore(replacement)) continue;
    for (const Id set : sets_.containing[assumption]) isRemoved_[set] = 1;
    if (costOf(rival) == costOf(assumption)) replacements_.push_back(replacement);  // a dearer one ties with nothing
    return;
  }
}

Component Dominance::reduced() const {
  Component reduced;
  std::vector<bool> isUsed(sets_.assumptions.size());
  for (Id set = 0; set < sets_.members.size(); ++set) {
    if (isRemoved_[set] != 0) continue;
    if (isRow(set)) {
      reduced.rows.push_back(component_.rows[set]);
      for (const Id member : sets_.members[set]) isUsed[member] = true;
    } else if (std::ranges::all_of(sets_.members[set], [&](Id member) { return isUsed[member]; })) {
      reduced.nogoods.push_back(component_.nogoods[set - component_.rows.size()]);
    }
  }
  return reduced;
}

void Dominance::forEachTie(const Solution& optimal, const Visit& visit) {
  std::vector<Id> chosen;
  for (const Id assumption : optimal.assumed) chosen.push_back(sets_.numberOf(assumption));
  undo(chosen, replacements_.size(), optimal, visit);
}

/// Replacements are undone last first, so each tie is met once, and only by way of other ties.
bool Dominance::undo(const std::vector<Id>& chosen, std::size_t undoable, const Solution& optimal, const Visit& visit) {
  Solution solution{{}, std::vector<Word>(explained_.size()), optimal.cost, 0};
  std::vector<Id> rows;
  Word signature = 0;
  for (const Id member : chosen) signature |= bitAt(member);
  for (const Id member : chosen) {
    solution.assumed.push_back(sets_.assumptions[member]);
    for (const Id set : sets_.containing[member]) {
      const auto members = sets_.members[set];
      if ((signatures_[set] & ~signature) != 0 || members[0] != member || !std::ranges::includes(chosen, members))
        continue;
      if (!isRow(set)) return true;
      rows.push_back(component_.rows[set]);
      addBits(solution.explained, maskOf(set));
    }
  }
  forEachBit(solution.explained, {}, [&](Id observation) { solution.value += problem_.values[observation]; });
  if (solution.value != optimal.value) return true;
  if (!visit(solution, rows)) return false;
  for (std::size_t at = 0; at < undoable; ++at) {
    if (!std::ranges::binary_search(chosen, replacements_[at].stronger)) continue;
    std::vector<Id> other = chosen;
    std::ranges::replace(other, replacements_[at].stronger, replacements_[at].weaker);
    std::ranges::sort(other);
    if (!undo(other, at, optimal, visit)) return false;
  }
  return true;
}

}  // namespace hyperduce
