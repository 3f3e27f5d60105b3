// A model satisfies few assumptions unless it is asked to, and so gives a weak landmark. So it is extended by as many
// as fit, of those that the Horn part allows.
#include "abduce/tableau/tableau_oracle.hpp"

#include <tuple>

namespace hyperduce {

TableauOracle::TableauOracle(TableauReasoner& reasoner, TableauReasoner& withoutOntology, std::span<const Id> open,
                             Relevance relevance, HornPart horn, std::vector<Id> candidates)
    : reasoner_(reasoner),
      withoutOntology_(withoutOntology),
      open_(open),
      irrelevant_(irrelevantSets(open, relevance)),
      horn_(horn),
      hornOracle_(horn.graph, {horn.goals.begin(), horn.goals.end()}, nullptr),
      span_(horn.graph),
      candidates_(std::move(candidates)),
      countermodels_(open.size()),
      modelCounts_(open.size(), std::vector<Id>(horn.graph.assumptions.size())) {
  HYPERDUCE_ASSERT(horn.goals.size() == open.size());
}

bool TableauOracle::isAdmissible(std::span<const Id> set) {
  if (set.empty()) return true;
  span_.assumeOnly(set);
  const auto hasLeftSide = [&](Id position) { return reasoner_.hasLeftSide(set, position); };
  const auto isRestated = [&](const std::vector<Id>& positions) {
    return std::ranges::all_of(positions, [&](Id position) { return withoutOntology_.entails(set, position); });
  };
  return !span_.holds(DerivationGraph::conflict) && reasoner_.isConsistent(set) &&
         std::ranges::all_of(open_, hasLeftSide) && std::ranges::none_of(irrelevant_, isRestated);
}

bool TableauOracle::hornPartGives(Id observation) const {
  return horn_.goals[observation] != noId && span_.holds(horn_.goals[observation]);
}

/// The Horn part may know more, where the tableau had to weaken an axiom.
bool TableauOracle::entails(std::span<const Id> set, Id observation) {
  span_.assumeOnly(set);
  if (hornPartGives(observation)) return true;
  const auto satisfiesSet = [&](const std::vector<Word>& model) {
    return std::ranges::all_of(set, [&](Id assumption) { return hasBit(model, assumption); });
  };
  return std::ranges::none_of(countermodels_[observation], satisfiesSet) && reasoner_.entails(set, open_[observation]);
}

std::optional<std::vector<Word>> TableauOracle::explains(std::span<const Id> set) {
  reasoner_.allowance().spend(tuning::workForProposal);
  if (!isAdmissible(set)) return std::nullopt;
  std::vector<Word> explained(wordsFor(open_.size()));
  for (Id observation = 0; observation < open_.size(); ++observation) {
    if (entails(set, observation)) setBit(explained, observation);
  }
  return explained;
}

/// What the Horn part lets the set have of the other candidates. Those that the fewest countermodels have
/// go first, and equals in a new order each time, so that landmarks differ as much as they can.
std::vector<Id> TableauOracle::companionsOf(std::span<const Id> set, Id observation) {
  std::vector<std::tuple<Id, std::uint64_t, Id>> others;
  const auto& models = countermodels_[observation];
  for (const Id other : candidates_) {
    if (!std::ranges::binary_search(set, other))
      others.emplace_back(modelCounts_[observation][other], scramble(pairKey(countOf(models), other)), other);
  }
  std::ranges::sort(others);
  reasoner_.allowance().spend(others.size() * tuning::workToRankCandidate);
  std::vector<Id> extended;
  span_.assumeOnly(set);
  for (const auto& [count, chance, other] : others) {
    span_.add(horn_.graph.assumptions[other]);
    if (span_.holds(DerivationGraph::conflict) || hornPartGives(observation)) {
      span_.undo();
    } else {
      extended.push_back(other);
    }
  }
  return extended;
}

Landmark TableauOracle::landmarkFor(std::span<const Id> set, Id observation) {
  dl::Allowance& allowance = reasoner_.allowance();
  const std::size_t before = allowance.spent();
  [[maybe_unused]] const bool isEntailed = reasoner_.entails(set, open_[observation]);
  HYPERDUCE_ASSERT(!isEntailed);
  const std::size_t work = tuning::workForLargerModel * (allowance.spent() - before) + tuning::spareWorkForLargerModel;
  reasoner_.extendModel(companionsOf(set, observation), work);
  std::vector<Word>& model = countermodels_[observation].emplace_back(reasoner_.model());
  std::vector<Id> satisfied;
  forEachBit(model, {}, [&](Id assumption) { satisfied.push_back(assumption); });
  span_.assumeOnly(satisfied);
  if (hornPartGives(observation)) std::ranges::fill(model, 0);
  for (const Id assumption : set) setBit(model, assumption);
  forEachBit(model, {}, [&](Id assumption) { ++modelCounts_[observation][assumption]; });

  Landmark landmark{observation, {}};
  std::ranges::copy_if(candidates_, std::back_inserter(landmark.assumptions),
                       [&](Id assumption) { return !hasBit(model, assumption); });
  return landmark;
}

/// Whatever explains an observation brings it about, so a clash with observations rules out more than one between the
/// assumptions that happen to explain them.
std::optional<Nogood> TableauOracle::findClash(std::span<const Id> set, std::span<const Id> positions) {
  if (!reasoner_.clashes(set, positions)) return std::nullopt;
  const auto clashes = [&](std::span<const Id> rest) { return reasoner_.clashes(rest, positions); };
  const std::vector<Id> assumed = minimised({set.begin(), set.end()}, clashes);
  Nogood nogood = nogoodOf(assumed);
  const std::vector<Id> observed = minimised(
      {positions.begin(), positions.end()}, [&](std::span<const Id> rest) { return reasoner_.clashes(assumed, rest); });
  for (const Id position : observed)
    nogood.push_back({{}, {static_cast<Id>(std::ranges::lower_bound(open_, position) - open_.begin())}});
  if (assumed.empty()) return nogood;

  // Whatever else clashes in the last one's place would only be proposed next.
  std::vector<Id>& alike = nogood[assumed.size() - 1].assumptions;
  reasoner_.allowance().within(tuning::workToWidenNogood, [&] {
    std::vector<Id> other = assumed;
    for (const Id candidate : candidates_) {
      other.back() = candidate;
      if (!contains(assumed, candidate) && reasoner_.clashes(other, observed)) alike.push_back(candidate);
    }
  });
  std::ranges::sort(alike);
  return nogood;
}

Lessons TableauOracle::refute(std::span<const Id> set, Mask claimed, std::span<const Id> /*promising*/) {
  Lessons lessons;
  reasoner_.allowance().spend(++lessonCount_ * tuning::workToEncodeLesson);  // the master starts afresh each round
  if (std::optional<Nogood> nogood = hornOracle_.findNogood(set, claimed)) return {{std::move(*nogood)}, {}};
  std::vector<Id> positions;
  forEachBit(claimed, {}, [&](Id observation) { positions.push_back(open_[observation]); });
  if (std::optional<Nogood> nogood = findClash(set, positions)) return {{std::move(*nogood)}, {}};
  if (!isAdmissible(set)) {
    std::vector<Id> blamed(set.begin(), set.end());
    const auto fails = [&](std::span<const Id> rest) { return !isAdmissible(rest); };
    lessons.nogoods.push_back(nogoodOf(minimised(std::move(blamed), fails)));
    return lessons;
  }
  forEachBit(claimed, {}, [&](Id observation) {
    if (!entails(set, observation)) lessons.landmarks.push_back(landmarkFor(set, observation));
  });
  return lessons;
}

}  // namespace hyperduce
