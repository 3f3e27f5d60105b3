// Where tested ranges cover a value only together, what follows for its holder in every case follows outright:
//
//     x ⊑ ∃p.v     v ⊑ R₁ ∪ … ∪ Rₙ     for each i: if v ⊑ Rᵢ then x ⊑ C
//     -----------------------------------------------------------------
//                                  x ⊑ C
//
// "If v ⊑ Rᵢ then C" is an item of its own, and the plain rules are copied for such items. Links are not followed in
// a case, so this is sound but not complete.

#include "reason/refiner.hpp"

namespace hyperduce {

void Refiner::joinAllCases() {
  if (coveredValues_.empty()) return;
  const auto rulesWith = Csr<Id>::build(rules_.itemCount(), [&](auto put) {
    for (Id index = 0; index < rules_.rules.size(); ++index) {
      const Rule& rule = rules_.rules[index];
      if (conditionals_.contains(rule.head)) continue;
      put(rule.first, index);
      if (rule.second != thing) put(rule.second, index);
    }
  });
  for (Id link = 0; link < program_->itemCount(); ++link) {
    if (!rules_.has(link, Form::Link) || isExact(link)) continue;  // an exact link to a value repeats another
    for (const std::vector<Id>& ranges : valueOr(coveredValues_, targetOf(link), {})) {
      if (joinedCases_.insert(pairKey(link, rules_.conjunction(ranges))).second) joinCases(link, ranges, rulesWith);
    }
  }
}

/// For each item that may follow if the link's value is in the range, the item that says so.
std::map<Id, Id> Refiner::supposeCase(Id link, const DataRange& range, const Csr<Id>& rulesWith) {
  const auto rulesOf = [&](Id item) { return item < rulesWith.size() ? rulesWith[item] : std::span<const Id>(); };
  std::map<Id, Id> conditionalOf;
  std::vector<Id> pending;
  const auto conditional = [&](Id item) {
    const auto [entry, isNew] = conditionalOf.emplace(item, rules_.itemCount());
    if (isNew) {
      conditionals_.insert(rules_.addItem());
      rules_.imply(item, entry->second);
    }
    return entry->second;
  };
  HashSet<Id> reached;
  const auto derive = [&](Id first, Id second, Id head, Id axiom) {
    rules_.imply(first, second, conditional(head), axiom);
    if (reached.insert(head).second) pending.push_back(head);
  };

  // Each tested item of the value, with what must hold beside the link for that.
  std::vector<std::pair<Id, Id>> ofValue;
  for (const Id item : theory_.expressions().data().consequencesOf(range)) ofValue.emplace_back(item, link);
  for (std::size_t at = 0; at < ofValue.size() && at < tuning::mostItemsInCase; ++at) {
    const auto [item, premise] = ofValue[at];
    for (const Id index : rulesOf(item)) {
      const Rule rule = rules_.rules[index];
      if (rule.second != thing) continue;
      ofValue.emplace_back(
          rule.head, rules_.isAssumable(rule.axiom) ? writer_.all({premise, writer_.isAssumed(rule.axiom)}) : premise);
    }
    budget_.spend(rules_.existentials.size());
    for (const ExistentialRule& rule : rules_.existentials) {
      if (rule.filler == item && rule.role != topRole && mayBeBelow(roleOf(link), rule.role))
        derive(premise, writer_.isBelow(roleOf(link), rule.role), rule.head, rule.axiom);
    }
  }
  for (std::size_t at = 0; at < pending.size() && conditionalOf.size() < tuning::mostItemsInCase; ++at) {
    budget_.spend(1 + rulesOf(pending[at]).size());
    for (const Id index : rulesOf(pending[at])) {
      const Rule rule = rules_.rules[index];
      const Id first = conditional(rule.first);
      derive(first, rule.second == thing ? thing : conditional(rule.second), rule.head, rule.axiom);
    }
  }
  std::erase_if(conditionalOf, [&](const auto& entry) { return !reached.contains(entry.first); });
  return conditionalOf;
}

void Refiner::joinCases(Id link, std::span<const Id> ranges, const Csr<Id>& rulesWith) {
  const DataCompiler& data = theory_.expressions().data();
  std::vector<std::map<Id, Id>> cases;
  std::vector<Id> heads;
  for (const DataRange& range : data.casesOf(data.intersectionOf(rules_, ranges))) {
    for (const auto& [head, conditional] : cases.emplace_back(supposeCase(link, range, rulesWith)))
      heads.push_back(head);
  }
  sortUnique(heads);
  const Id isCovered = writer_.all({link, writer_.atTarget(link, rules_.conjunction(ranges))});
  for (const Id head : heads) {
    const auto mayGive = [&](const std::map<Id, Id>& own) { return own.contains(head) || own.contains(nothing); };
    if (!std::ranges::all_of(cases, mayGive)) continue;
    Id inEveryCase = isCovered;
    for (const std::map<Id, Id>& own : cases) {
      if (own.contains(head) && own.contains(nothing)) rules_.imply(own.at(nothing), own.at(head));
      inEveryCase = writer_.all({inEveryCase, own.at(own.contains(head) ? head : nothing)});
    }
    rules_.imply(inEveryCase, head);
  }
}

}  // namespace hyperduce
