// Reachability in the rules, whatever the context: an estimate from above of what a fact can take part in.

#include "reason/interactions.hpp"

namespace hyperduce {

Interactions::Interactions(const RuleSet& rules, const RoleHierarchy& roles, RefinementBudget& budget)
    : budget_(budget), itemCount_(rules.itemCount()) {
  const Id vertexCount = linkBelow(rules.roleCount());
  leadsTo_ = Csr<Id>::build(vertexCount, [&](auto put) {
    for (const Rule& rule : rules.rules) {
      put(rule.first, rule.head);
      put(rule.second, rule.head);
    }
    for (const ExistentialRule& rule : rules.existentials) {
      put(rule.filler, rule.head);
      put(rule.filler, fillerFor(rule.role));
      put(linkBelow(rule.role), rule.head);
    }
    for (Id item = 0; item < itemCount_; ++item) {
      if (!rules.has(item, Form::Link)) continue;
      put(item, linkBelow(topRole));
      for (const Id super : roles.supersOf(rules.shapes[item].first)) {
        put(item, linkBelow(super));
        put(item, linkAgainst(inverseOf(super)));
      }
    }
  });
  joinedWith_ = Csr<Id>::build(vertexCount, [&](auto put) {
    const auto join = [&](Id first, Id second) {
      put(first, second);
      put(second, first);
    };
    for (const Rule& rule : rules.rules) {
      if (rule.second != thing) join(rule.first, rule.second);
    }
    // A link's target depends on its parent only through what is pushed along it.
    for (Id role = 0; role < rules.roleCount(); ++role) join(linkAgainst(role), fillerFor(role));
  });
  findEntangling(rules, roles);
}

/// Merging, loops and data values bring facts together in ways that are no rules yet.
void Interactions::findEntangling(const RuleSet& rules, const RoleHierarchy& roles) {
  isEntangling_.resize(linkBelow(roles.roleCount()));
  for (Id item = 0; item < itemCount_; ++item) {
    const Form form = rules.shapes[item].form;
    isEntangling_[item] = form == Form::Nominal || form == Form::Self || form == Form::Data;
  }
  for (const AtMostOne& limit : rules.atMostOnes) {
    for (const Id vertex : {limit.trigger, limit.filler, linkBelow(limit.role), linkAgainst(limit.role)})
      isEntangling_[vertex] = true;
  }
}

void Interactions::explore(Id item) {
  if (reaches_.contains(item)) return;
  const std::size_t words = wordsFor(leadsTo_.size());
  budget_.spend(2 * words);
  Reach reach{false, std::vector<Word>(words), std::vector<Word>(words)};
  for (std::vector<Id> pending{item}; !pending.empty() && !reach.meetsAll;) {
    const Id vertex = pending.back();
    pending.pop_back();
    if (hasBit(reach.consequences, vertex)) continue;
    budget_.spend(1 + leadsTo_[vertex].size() + joinedWith_[vertex].size());
    setBit(reach.consequences, vertex);
    reach.meetsAll = isEntangling_[vertex];
    for (const Id partner : joinedWith_[vertex]) setBit(reach.partners, partner);
    append(pending, leadsTo_[vertex]);
  }
  reaches_.emplace(item, reach.meetsAll ? Reach{true, {}, {}} : std::move(reach));
}

bool Interactions::exist(Id first, Id second) {
  if (std::max(first, second) >= itemCount_) return true;
  explore(first);
  explore(second);
  const Reach& one = reaches_.at(first);
  const Reach& other = reaches_.at(second);
  if (one.meetsAll || other.meetsAll) return true;
  budget_.spend(1 + one.partners.size() / 4);
  for (std::size_t at = 0; at < one.partners.size(); ++at) {
    if ((one.partners[at] & other.consequences[at]) != 0) return true;
  }
  return false;
}

}  // namespace hyperduce
