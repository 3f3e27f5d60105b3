#include "reason/rule_writer.hpp"

namespace hyperduce {

void RuleWriter::imply(Id premise, Id head, Id axiom) {
  if (written_.emplace(pairKey(premise, head), axiom).second) rules_.imply(premise, head, axiom);
}

Id RuleWriter::isBelow(Id sub, Id super) {
  const RoleCompiler& roles = theory_.roles();
  if (roles.certain().isBelow(sub, super)) return thing;
  if (!inclusionItems_.contains(pairKey(sub, super))) {
    for (const Id above : roles.possible().supersOf(sub)) {
      inclusionItems_.emplace(pairKey(sub, above), roles.certain().isBelow(sub, above) ? thing : rules_.addItem());
    }
    for (const RoleInclusion& inclusion : rules_.inclusions) {
      const Id premise = valueOr(inclusionItems_, pairKey(sub, inclusion.sub), noId);
      const Id head = valueOr(inclusionItems_, pairKey(sub, inclusion.super), noId);
      if (premise != noId && head != noId) imply(premise, head, inclusion.axiom);
    }
  }
  return inclusionItems_.at(pairKey(sub, super));
}

Id RuleWriter::isAssumed(Id axiom) {
  const auto [entry, isNew] = axiomItems_.emplace(axiom, rules_.itemCount());
  if (isNew) imply(thing, rules_.addItem(), axiom);
  return entry->second;
}

Id RuleWriter::atTarget(Id link, Id item) {
  const Id target = rules_.shapes[link].target;
  if (item == thing || contains(rules_.partsOf(target), item)) return thing;
  if (rules_.has(target, Form::Nominal)) return rules_.existential(topRole, all({target, item}));
  // A role that only this link has singles out its target among the others.
  const auto [entry, isNew] = ownRoles_.emplace(link, rules_.roleCount());
  if (isNew) imply(link, rules_.linkTo(rules_.addRole(), target));
  return rules_.existential(entry->second, item);
}

Id RuleWriter::heardFrom(Id from, Id item, Id to) {
  imply(to, rules_.linkTo(topRole, from));
  const Id there = rules_.existential(topRole, all({from, item}));
  return all({to, there});
}

Id RuleWriter::meet(std::vector<Id> roles) {
  std::vector<Id> parts;
  for (const Id role : roles) append(parts, valueOr(meetParts_, role, {role}));
  sortUnique(parts);
  const RoleHierarchy& hierarchy = theory_.roles().certain();
  roles.clear();
  for (const Id role : parts) {
    const auto isLower = [&](Id other) {
      return hierarchy.isBelow(other, role) && (other < role || !hierarchy.isBelow(role, other));
    };
    if (std::ranges::none_of(parts, isLower)) roles.push_back(role);
  }
  if (roles.size() == 1) return roles[0];
  if (const Id known = valueOr(meets_, roles, noId); known != noId) return known;
  const Id added = rules_.addRole();
  for (const Id role : roles) rules_.include(added, role, noId);
  for (const Id side : {added, inverseOf(added)}) {
    meets_.emplace(roles, side);
    meetParts_.emplace(side, roles);
    for (Id& role : roles) role = inverseOf(role);
    std::ranges::sort(roles);
  }
  return added;
}

}  // namespace hyperduce
