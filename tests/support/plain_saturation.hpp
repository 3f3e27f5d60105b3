#pragma once

#include <set>

#include "compile/rule_set.hpp"

namespace hyperduce::test {

/// The facts of every item as a context, by trying every rule until none gives more.
inline std::vector<std::set<Id>> saturatePlainly(const RuleSet& rules, const RoleHierarchy& roles) {
  std::vector<std::set<Id>> facts(rules.itemCount());
  for (bool changed = true; std::exchange(changed, false);) {
    for (Id context = 0; context < rules.itemCount(); ++context) {
      std::set<Id>& own = facts[context];
      const std::size_t before = own.size();
      own.insert({thing, context});
      for (const Rule& rule : rules.rules) {
        if (own.contains(rule.first) && own.contains(rule.second)) own.insert(rule.head);
      }
      for (const Id link : own) {
        if (!rules.has(link, Shape::Form::Link)) continue;
        for (const ExistentialRule& rule : rules.existentials) {
          const bool fits = rule.role == topRole || roles.isBelow(rules.shapes[link].first, rule.role);
          if (fits && facts[rules.shapes[link].target].contains(rule.filler)) own.insert(rule.head);
        }
      }
      changed |= own.size() > before;
    }
  }
  return facts;
}

}  // namespace hyperduce::test
