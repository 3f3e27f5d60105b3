// What is absent gives each fault a factor that is the same in every independent set. What is observed gives it one
// that depends on how likely the rest of the set has made that already.

#include "probability/weigher.hpp"

#include "support/bits.hpp"

namespace hyperduce {

Weigher::Weigher(Predictor& predictor, bool requireAll)
    : predictor_(predictor),
      record_(predictor.record()),
      columns_(predictor.columns()),
      requireAll_(requireAll),
      unmentioned_(record_.unmentioned.ofEach(record_.clashes->faultCount())),
      factors_(unmentioned_),
      products_(factors_.size()),
      logarithms_(factors_.size()),
      hits_(factors_.size()) {
  predictor.spellOutBlends();
  for (std::size_t at = record_.observedCount; at < columns_.size(); ++at) {
    const Column& column = columns_[at];
    const double silent = predictor.detected(column.base).no;
    absentFactor_ += logOf((1 - column.leak) * silent);
    for (const Effect& entry : silent > 0 ? column.entries : std::span<const Effect>())
      factors_[entry.fault] += logOf(predictor.detected(Chance::of(entry)).no / silent);
  }
  for (const Id fault : record_.clashes->inconsistent()) factors_[fault] = inconsistent;
}

Weigher::State Weigher::stateOf(std::span<const Id> set) {
  double likelihood = absentFactor_;
  for (const Id fault : set) likelihood += factors_[fault];
  if (std::isnan(likelihood) || !predictor_.interplay().interacts(set))
    return {likelihood, predictor_.multiply(set, record_.observedCount)};
  std::optional<std::vector<Chance>> counted = predictor_.count(set);
  if (!counted) return {inconsistent};
  State state{0, std::move(*counted)};
  for (const Id fault : set) state.likelihood += unmentioned_[fault];
  for (std::size_t at = record_.observedCount; at < columns_.size(); ++at)
    state.likelihood += logOf(predictor_.chanceOfSign(at, state.chances[at]));
  return state;
}

double Weigher::weigh(std::span<const Id> set) {
  State state = stateOf(set);
  if (std::isnan(state.likelihood)) return inconsistent;
  if (requireAll_ && countBits(predictor_.explainedBy(set)) < record_.observedCount) return impossible;
  for (std::size_t at = 0; at < record_.observedCount; ++at)
    state.likelihood += logOf(predictor_.chanceOfSign(at, state.chances[at]));
  return state.likelihood;
}

/// Factors are multiplied, and moved to the logarithms only before they could overflow.
void Weigher::multiplyByColumn(std::size_t sign, const Chance& chance, bool isExplained, std::span<const Id> candidates,
                               double& common) {
  constexpr double largest = 1e100;
  const Column& column = columns_[sign];
  const double before = predictor_.chanceOfSign(sign, chance);
  const double silent = predictor_.detected(column.base).no;
  const double rise = silent == 0 ? 0 : (1 - column.leak) * chance.no * record_.detection / silent;
  work_ += column.entries.size();
  if (before == 0 || !isExplained) {
    ++needed_;
    for (const Effect& entry : isExplained ? column.entries : column.exact) hits_[entry.fault] += entry.yes > 0 ? 1 : 0;
  }
  if (before < 1 / largest) {
    const double own = before == 0 ? 0 : std::log(before);
    common += own;
    for (const Effect& entry : column.entries)
      logarithms_[entry.fault] += logOf(before + rise * (entry.yes - column.base.yes)) - own;
    return;
  }
  common += std::log(before);
  if ((largestProduct_ /= before) > largest * largest) {
    for (const Id fault : candidates) logarithms_[fault] += std::log(std::exchange(products_[fault], 1));
    largestProduct_ = 1 / before;
  }
  const double gain = rise / before;
  for (const Effect& entry : column.entries) products_[entry.fault] *= 1 + gain * (entry.yes - column.base.yes);
}

void Weigher::weighExtensions(std::span<const Id> prefix, std::span<const Id> candidates,
                              std::vector<double>& likelihoods, const IsWorth& isWorth) {
  const State state = stateOf(prefix);
  likelihoods.assign(candidates.size(), inconsistent);
  work_ += tuning::workInWeighingSet * (candidates.size() + (prefix.size() + 1) * record_.observedCount + 1);
  if (std::isnan(state.likelihood)) return;
  for (const Id fault : candidates) {
    products_[fault] = 1;
    logarithms_[fault] = factors_[fault];
    hits_[fault] = 0;
  }
  needed_ = 0;
  largestProduct_ = 1;
  double common = state.likelihood;
  const std::vector<Word> explained = requireAll_ ? predictor_.explainedBy(prefix) : std::vector<Word>();
  for (std::size_t at = 0; at < record_.observedCount; ++at)
    multiplyByColumn(at, state.chances[at], !requireAll_ || hasBit(explained, at), candidates, common);
  if (!prefix.empty())
    work_ += predictor_.interplay().forEachPartner(prefix, [&](Id partner) { hits_[partner] = noId; });
  std::vector<Id> set(prefix.begin(), prefix.end());
  set.push_back(noId);
  for (std::size_t at = 0; at < candidates.size(); ++at) {
    const Id fault = set.back() = candidates[at];
    if (std::isnan(factors_[fault])) continue;
    if (hits_[fault] == noId) {
      predictor_.deadline().check();
      likelihoods[at] = !isWorth || isWorth(fault, ceilingOf(set)) ? weigh(set) : impossible;
      continue;
    }
    likelihoods[at] = hits_[fault] != needed_ ? impossible
                      : products_[fault] == 1 ? common + logarithms_[fault]
                                              : common + logarithms_[fault] + std::log(products_[fault]);
  }
}

/// More faults never make an absence likelier.
double Weigher::ceilingOf(std::span<const Id> set) const {
  double least = 0;
  for (const Id fault : set) least = std::min(least, factors_[fault]);
  return absentFactor_ + least;
}

std::vector<std::uint8_t> Weigher::findIdle() const {
  std::vector<std::uint8_t> isIdle(factors_.size());
  for (Id fault = 0; fault < isIdle.size(); ++fault) isIdle[fault] = predictor_.interplay().isInGroup(fault) ? 0 : 1;
  for (std::size_t at = 0; at < record_.observedCount; ++at) {
    for (const Effect& entry : columns_[at].entries) isIdle[entry.fault] = 0;
  }
  return isIdle;
}

/// The first takes every observation as sure. The second lets no fault add more to an observation than it does alone,
/// unless faults may act together there.
std::array<Weigher::Ceiling, 2> Weigher::ceilings() const {
  Ceiling sure{absentFactor_, unmentioned_};
  for (std::size_t at = record_.observedCount; at < columns_.size(); ++at) {
    const double silent = predictor_.detected(columns_[at].base).no;
    for (const Effect& entry :
         columns_[at].entanglement != 0 || silent == 0 ? std::span<const Effect>() : columns_[at].entries)
      sure.terms[entry.fault] += logOf(predictor_.detected(Chance::of(entry)).no / silent);
  }
  Ceiling alone = sure;
  for (std::size_t at = 0; at < record_.observedCount; ++at) {
    const Column& column = columns_[at];
    const double before = predictor_.chanceOfSign(at, predictor_.detected(column.base));
    if (before == 0) continue;
    alone.first += std::log(before);
    for (const Effect& entry : column.entries)
      alone.terms[entry.fault] += std::log(
          (column.entanglement != 0 ? 1 : predictor_.chanceOfSign(at, predictor_.detected(Chance::of(entry)))) /
          before);
  }
  return {std::move(sure), std::move(alone)};
}

}  // namespace hyperduce
