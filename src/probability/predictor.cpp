// A clash gives every sign, so the faults that may lead to one by chance join every column.

#include "probability/predictor.hpp"

#include "support/bits.hpp"

namespace hyperduce {
namespace {

/// Where the blend is no likelier than its class without any fault, it has no entry.
std::optional<Chance> chanceIn(const Predictor::Column& column, Id fault, bool isRefined) {
  if (!isRefined || column.blend.empty()) {
    const Effect* effect = effectOf(isRefined ? column.entries : column.exact, fault);
    return effect != nullptr ? std::optional(Chance::of(*effect)) : std::nullopt;
  }
  double chance = 0;
  for (const auto& [part, share] : column.blend) {
    if (const Effect* effect = effectOf(part, fault)) chance += share * effect->yes;
  }
  return chance > column.base.yes ? std::optional(Chance{chance, 1 - chance}) : std::nullopt;
}

}  // namespace

Predictor::Predictor(const Case& record, Id largestSet, const Deadline& deadline)
    : record_(record), largestSet_(largestSet), deadline_(deadline), tables_{record.clashes} {
  columns_.reserve(record.signs.size());
  bool hasClashers = false;
  for (const Sign& sign : record.signs) {
    const std::size_t at = columns_.size();
    const Column& column = columns_.emplace_back(columnOf(sign));
    if (!contains(tables_, sign.effects)) tables_.push_back(sign.effects);
    hasClashers = hasClashers || !sign.effects->clashers().empty();
    noteSlack(at, column.base);
    for (const Effect& effect : sign.effects->hasBounds() ? column.exact : std::span<const Effect>())
      noteSlack(at, Chance::of(effect));
  }
  if (hasClashers) spellOutBlends();
  if (largestSet > 1) indexEntangled();
}

std::span<const Effect> Predictor::withClashers(const Effects& effects, const Chance& base,
                                                std::span<const Effect> entries) {
  if (effects.clashers().empty()) return entries;
  std::vector<Effect>& merged = merged_.emplace_back();
  std::ranges::set_union(entries, effects.clashers(), std::back_inserter(merged), {}, &Effect::fault, &Effect::fault);
  for (Effect& effect : merged) effect = effect.yes < base.yes ? base.under(effect.fault) : effect;
  return merged;
}

Predictor::Column Predictor::columnOf(const Sign& sign) {
  const Effects& effects = *sign.effects;
  const bool hasGoal = sign.goal != noId;
  const Chance& base = hasGoal ? effects.counter().chanceOf(sign.goal) : effects.counter().clash();
  const bool mayClashTogether = !effects.clashers().empty() && !effects.rivals().empty();
  const auto exact = withClashers(effects, base, hasGoal ? effects.column(sign.goal) : std::span<const Effect>());
  // Whether a sign is seen is one choice, which all its causes share.
  const bool sharesChoice = mayClashTogether || (record_.detection < 1 && largestSet_ > 1);
  return {sign.leak,
          base,
          exact,
          exact,
          sign.blend,
          sharesChoice ? std::uint8_t{Entanglement::ByChoice}
          : hasGoal    ? effects.entanglementOf(sign.goal)
                       : std::uint8_t{0}};
}

void Predictor::spellOutBlends() {
  std::vector<double> chances;  // by fault; all 0 between columns
  std::vector<Effect> entries;
  for (std::size_t at = 0; at < columns_.size(); ++at) {
    Column& column = columns_[at];
    if (column.blend.empty()) continue;
    chances.resize(record_.clashes->faultCount());
    entries.resize(chances.size());
    for (const auto [part, share] : std::exchange(column.blend, {})) {
      for (const Effect& effect : part) chances[effect.fault] += share * effect.yes;
    }
    const double base = column.base.yes;
    Effect* end = entries.data();
    for (Id fault = 0; fault < chances.size(); ++fault) {  // without a branch, which no processor could foresee
      const double chance = std::exchange(chances[fault], 0);
      *end = {fault, 0, chance, 1 - chance};
      end += static_cast<std::ptrdiff_t>(chance > base);
    }
    column.entries = withClashers(*record_.signs[at].effects, column.base, merged_.emplace_back(entries.data(), end));
  }
}

void Predictor::indexEntangled() {
  interplay_.addGroup(record_.clashes->rivals(), false);
  std::vector<Id> faults;
  for (const Column& column : columns_) {
    if (column.entanglement == 0) continue;
    faults.resize(column.exact.size());
    std::ranges::transform(column.exact, faults.begin(), &Effect::fault);
    interplay_.addGroup(faults, (column.entanglement & Entanglement::ByChoice) != 0);
  }
  interplay_.index(tables_);
}

/// An error in what holds without any fault stands in a denominator for sets, where nothing bounds it.
void Predictor::noteSlack(std::size_t sign, const Chance& chance) {
  if (chance.slack == 0) return;
  Column& column = columns_[sign];
  const bool isUnbounded = largestSet_ > 1 && column.base.slack > 0;
  column.error =
      std::max(column.error, isUnbounded ? 1 : largestSet_ * chance.slack / chanceOfSign(sign, detected(chance)));
}

std::size_t Predictor::size() const {
  std::size_t entries = interplay_.size();
  for (const std::vector<Effect>& column : merged_) entries += column.size();
  return entries;
}

double Predictor::error() const {
  double total = 0;
  for (const Column& column : columns_) total -= column.error == 0 ? 0 : logOf(1 - column.error);
  return total;
}

Chance Predictor::productOver(std::span<const Id> set, const Column& column, bool isRefined) const {
  const Chance base = isRefined ? detected(column.base) : column.base;
  Chance all = base;
  for (const Id fault : set) {
    const std::optional<Chance> chance = chanceIn(column, fault, isRefined);
    if (!chance || base.no == 0) continue;
    const Chance own = isRefined ? detected(*chance) : *chance;
    all = all.orElse({std::max(0.0, own.yes - base.yes) / base.no, own.no / base.no});
  }
  return all;
}

std::vector<Chance> Predictor::multiply(std::span<const Id> set, std::size_t signs) const {
  std::vector<Chance> chances(signs);
  for (std::size_t at = 0; at < signs; ++at) chances[at] = productOver(set, columns_[at], true);
  return chances;
}

/// The exact chance of each sign; nothing if the set is inconsistent.
std::optional<std::vector<Chance>> Predictor::countTogether(std::span<const Id> set) {
  std::vector<Chance> chances(columns_.size());
  for (const Effects* table : tables_) {
    const Counter& counter = table->counter();
    Outcome outcome;
    counter.count(set, workspaces_.try_emplace(table, counter).first->second, outcome, table->workForSet(), deadline_);
    work_ += tuning::workInCountingStep * (outcome.work + columns_.size());
    if (outcome.isInconsistent) return std::nullopt;
    listed_.resize(std::max(listed_.size(), table->graph().goals.size()));
    for (const auto& [goal, chance] : outcome.goals) listed_[goal] = &chance;
    for (std::size_t at = 0; at < columns_.size(); ++at) {
      const Id goal = record_.signs[at].goal;
      if (record_.signs[at].effects != table) continue;
      chances[at] = goal == noId               ? outcome.clash
                    : listed_[goal] != nullptr ? *listed_[goal]
                                               : counter.chanceOfUnlisted(goal, outcome);
      noteSlack(at, chances[at]);
    }
    for (const auto& [goal, chance] : outcome.goals) listed_[goal] = nullptr;
  }
  return chances;
}

std::optional<std::vector<Chance>> Predictor::count(std::span<const Id> set) {
  std::optional<std::vector<Chance>> chances = countTogether(set);
  for (std::size_t at = 0; chances && at < columns_.size(); ++at) {
    Chance& chance = (*chances)[at] = detected((*chances)[at]);
    if (record_.signs[at].blend.empty()) continue;
    if (const Chance near = productOver(set, columns_[at], true); near.yes > chance.yes) chance = near;
  }
  return chances;
}

std::vector<double> Predictor::chancesOfSigns(std::span<const Id> set) {
  std::vector<double> chances;
  chances.reserve(columns_.size());
  for (const Chance& chance :
       interplay_.interacts(set) ? count(set).value_or(std::vector<Chance>()) : multiply(set, columns_.size()))
    chances.push_back(chanceOfSign(chances.size(), chance));
  return chances;
}

std::vector<Word> Predictor::explainedBy(std::span<const Id> set) {
  const std::optional<std::vector<Chance>> counted = interplay_.interacts(set) ? countTogether(set) : std::nullopt;
  std::vector<Word> explained(wordsFor(record_.observedCount));
  for (std::size_t at = 0; at < record_.observedCount; ++at) {
    if ((counted ? (*counted)[at] : productOver(set, columns_[at], false)).yes > 0) setBit(explained, at);
  }
  return explained;
}

}  // namespace hyperduce
