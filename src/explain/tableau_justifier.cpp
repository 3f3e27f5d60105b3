// Each check has a knowledge base of its own, since role axioms shape the rules themselves.
#include "explain/tableau_justifier.hpp"

#include <numeric>

#include "dl/reasoner.hpp"
#include "search/conflicts/conflict_search.hpp"
#include "search/labels/resolution.hpp"

namespace hyperduce {

TableauJustifier::TableauJustifier(const Ontology& ontology, std::span<const Axiom> axioms, const Axiom& asked,
                                   std::vector<std::vector<Id>> hints, dl::Allowance& allowance)
    : ontology_(ontology),
      axioms_(axioms),
      asked_(asked),
      hints_(std::move(hints)),
      allowance_(allowance),
      all_(axioms.size()) {
  std::iota(all_.begin(), all_.end(), 0);
}

SetAside TableauJustifier::setAside() const {
  dl::KnowledgeBase base(ontology_, axioms_);
  base.refutationsOf(asked_);
  return dl::setAsideBy(base, guessedAboutData_);
}

/// Some of the set that entail the axiom, if it does.
std::optional<std::vector<Id>> TableauJustifier::coreOf(std::span<const Id> set) {
  for (const auto* known : {&found_, &hints_}) {
    for (const std::vector<Id>& sufficient : *known) {
      allowance_.spend(sufficient.size());
      if (std::ranges::all_of(sufficient, [&](Id member) { return std::ranges::binary_search(set, member); }))
        return sufficient;
    }
  }
  allowance_.spend(tuning::workForKnowledgeBase + tuning::workToTranslateAxiom * set.size());
  allowance_.check();
  std::vector<Axiom> some;
  for (const Id position : set) some.push_back(axioms_[position]);
  dl::KnowledgeBase base(ontology_, some, dl::KnowledgeBase::Tracing::On);
  const std::vector<dl::Facts> refutations = base.refutationsOf(asked_);
  std::vector<Id> core;
  for (const Id untraced : base.untracedAxioms()) core.push_back(set[untraced]);
  dl::Experience experience;
  dl::Tableau tableau(base, experience);
  for (const std::span<const dl::Fact> opposite : refutations) {
    if (tableau.check({&opposite, 1}, allowance_) == dl::Tableau::Outcome::Satisfiable) {
      guessedAboutData_ = guessedAboutData_ || tableau.guessedAboutData();
      return std::nullopt;
    }
    for (const Id used : tableau.usedAxioms()) core.push_back(set[used]);
  }
  sortUnique(core);
  return core;
}

/// Tries to drop long stretches of the axioms that may be untraced first, and then each axiom alone.
std::vector<Id> TableauJustifier::minimise(std::vector<Id> set) {
  const auto isUntraced = [&](Id position) {
    return dl::isStructural(ontology_, axioms_[position]) ||
           ontology_.kindOf(axioms_[position].term) == Kind::EquivalentClasses;
  };
  const auto tryWithout = [&](std::span<const Id> dropped) {
    std::vector<Id> rest;
    std::ranges::set_difference(set, dropped, std::back_inserter(rest));
    if (rest.size() == set.size()) return;
    if (auto core = coreOf(rest)) set = std::move(*core);
  };
  for (std::size_t stretch = std::bit_ceil(set.size()); stretch > 1; stretch /= 2) {
    std::vector<Id> untraced;
    std::ranges::copy_if(set, std::back_inserter(untraced), isUntraced);
    for (std::size_t start = 0; stretch < 2 * untraced.size() && start < untraced.size(); start += stretch)
      tryWithout(std::span(untraced).subspan(start, std::min(stretch, untraced.size() - start)));
  }
  for (const Id member : std::vector(set)) tryWithout({&member, 1});
  return set;
}

/// A justification within the set, or null. It is valid until the next is found.
const std::vector<Id>* TableauJustifier::findWithin(std::span<const Id> set) {
  std::optional<std::vector<Id>> core = coreOf(set);
  if (!core) return nullptr;
  if (const auto known = std::ranges::find(found_, *core); known != found_.end()) return &*known;
  std::vector<Id> minimal = minimise(std::move(*core));
  if (const auto known = std::ranges::find(found_, minimal); known != found_.end()) return &*known;
  return &found_.emplace_back(std::move(minimal));
}

std::vector<Id> TableauJustifier::without(std::span<const Id> removed) const {
  std::vector<Id> rest = all_;
  for (const Id position : removed) rest[position] = noId;
  std::erase(rest, noId);
  return rest;
}

std::optional<std::vector<Word>> TableauJustifier::explains(std::span<const Id> set) {
  allowance_.spend(tuning::workForProposal);
  return std::vector<Word>{coreOf(set) ? Word{1} : Word{0}};
}

/// Takes axioms outside the set away until nothing follows, each from as many justifications as it can, and then puts
/// back those that need not have gone.
Lessons TableauJustifier::refute(std::span<const Id> set, Mask /*claimed*/, std::span<const Id> /*promising*/) {
  std::vector<Id> removed;
  while (const std::vector<Id>* next = findWithin(without(removed))) {
    std::vector<Id> outside;
    std::ranges::set_difference(*next, set, std::back_inserter(outside));
    HashMap<Id, std::size_t> uses;
    for (const std::vector<Id>& other : found_) {
      allowance_.spend(other.size());
      if (std::ranges::find_first_of(other, removed) != other.end()) continue;
      for (const Id member : other) ++uses[member];
    }
    if (outside.empty())
      throw Stopped{{Cause::AxiomSetAside, "axioms outside OWL 2 DL kept the justifications from being compared"}};
    removed.push_back(std::ranges::max(outside, {}, [&](Id member) { return uses[member]; }));
  }
  const auto blocks = [&](std::span<const Id> rest) { return findWithin(without(rest)) == nullptr; };
  removed = minimised(std::move(removed), blocks);
  std::ranges::sort(removed);
  return {{}, {{0, std::move(removed)}}};
}

std::optional<std::vector<Id>> TableauJustifier::findOne() {
  try {
    const std::vector<Id>* one = findWithin(all_);
    return one == nullptr ? std::nullopt : std::optional(*one);
  } catch (const Stopped&) {
    return std::nullopt;
  }
}

Answer TableauJustifier::findAll(std::size_t most, std::size_t work, const Runtime& runtime) {
  Answer answer;
  try {
    for (const std::vector<Id>& hint : hints_) findWithin(hint);
    if (findWithin(all_) == nullptr) return answer;
    allowance_.limitTo(work);
    const Question question{{noId}, {1}, {std::vector<Weight>(all_.size(), 1)}};
    const SearchOptions options{.order = Order::Subset, .requireAll = true, .withProofs = true};
    answer = searchConflicts(question, {{}, *this, MasterKind::Landmarks}, options, most, runtime);
  } catch (const Stopped& stop) {
    answer.shortfalls.add(stop.why);
    answer.lowerBound = 0;
  }
  if (answer.isFinished()) return answer;

  std::vector<std::vector<Id>> met = found_.empty() ? hints_ : found_;
  for (Solution& solution : std::exchange(answer.solutions, {})) met.push_back(std::move(solution.assumed));
  sortUnique(met);
  std::ranges::stable_sort(met, {}, &std::vector<Id>::size);
  for (std::vector<Id>& set : met) answer.solutions.push_back(solutionOf(std::move(set)));
  return answer;
}

}  // namespace hyperduce
