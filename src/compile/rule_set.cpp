#include "compile/rule_set.hpp"

#include <utility>

#include "support/error.hpp"

namespace hyperduce {

RuleSet::RuleSet(Id firstAssumable) : firstAssumable_(firstAssumable) {
  addItem({Form::Class, thing});
  addItem({Form::Class, nothing});
  addRole();
  existentials.push_back({topRole, nothing, nothing, noId});
}

RoleHierarchy RuleSet::closeInclusions(bool withAssumable) const {
  std::vector<std::pair<Id, Id>> told;
  for (const RoleInclusion& inclusion : inclusions) {
    if (withAssumable || !isAssumable(inclusion.axiom)) told.emplace_back(inclusion.sub, inclusion.super);
  }
  return {roleCount(), told};
}

void RuleSet::reserve(std::size_t count) {
  shapes.reserve(count);
  rules.reserve(count);
  existentials.reserve(count);
  helpers_.reserve(count);
}

Id RuleSet::addItem(Shape shape) {
  constexpr Id mostItems = 1U << 30U;  // the engines keep flags in the top bits
  if (itemCount() == mostItems) throw Error("the ontology is too large: its normal form exceeds 2^30 concepts");
  shapes.push_back(shape);
  return itemCount() - 1;
}

Id RuleSet::addIndividual(Id name) {
  const Id individual = individuals.emplace_back(addItem({Form::Nominal, name}));
  if (hasHub()) imply(hub_, linkTo(topRole, individual));
  return individual;
}

Id RuleSet::addRole(Id name) {
  roleNames.push_back(name);
  return roleCount() - 2;
}

void RuleSet::imply(Id first, Id second, Id head, Id axiom, Rule::Direction direction) {
  if (head == thing || head == first || head == second) return;
  if (first == second || first == thing) first = std::exchange(second, thing);
  rules.push_back({first, second, head, axiom, direction});
}

void RuleSet::include(Id sub, Id super, Id axiom) {
  if (sub == super) return;
  inclusions.push_back({sub, super, axiom});
  inclusions.push_back({inverseOf(sub), inverseOf(super), axiom});
}

void RuleSet::chain(std::vector<Id> roles, Id super, Id axiom) {
  if (roles.size() == 1) return include(roles[0], super, axiom);
  std::vector<Id> mirrored(roles.rbegin(), roles.rend());
  for (Id& role : mirrored) role = inverseOf(role);
  chains.push_back({std::move(roles), super, axiom});
  chains.push_back({std::move(mirrored), inverseOf(super), axiom});
}

Id RuleSet::conjunction(Id first, Id second) {
  if (first > second) std::swap(first, second);
  if (first == thing || first == second) return second;
  Id& item = helpers_.at(PairIndex::Of::Conjunction, second, first);
  if (item == noId) imply(first, second, item = addItem({Form::Conjunction, first, second}), noId);
  return item;
}

Id RuleSet::conjunction(std::span<const Id> parts) {
  Id whole = thing;
  for (const Id part : parts) whole = conjunction(whole, part);
  return whole;
}

Id RuleSet::existential(Id role, Id filler) {
  Id& item = helpers_.at(PairIndex::Of::Existential, filler, role);
  if (item == noId) existentials.push_back({role, filler, item = addItem({Form::Existential, role, filler}), noId});
  return item;
}

Id RuleSet::link(Id role, Id filler) {
  Id& item = helpers_.at(PairIndex::Of::Link, filler, role);
  if (item == noId) item = addItem({Form::Link, role, filler});
  return item;
}

Id RuleSet::linkTo(Id role, Id target) {
  const auto [entry, isNew] = linksTo_.emplace(pairKey(role, target), itemCount());
  if (isNew) addItem({Form::Link, role, noId, target});
  return entry->second;
}

std::vector<Id> RuleSet::partsOf(Id item) const {
  if (!has(item, Form::Bundle)) return {item};
  const auto parts = bundleParts_[shapes[item].first];
  return {parts.begin(), parts.end()};
}

Id RuleSet::bundle(std::vector<Id> parts) {
  if (parts.size() == 1) return parts[0];
  std::vector<Id> flat;
  for (const Id part : parts) append(flat, partsOf(part));
  return flatBundle(flat);
}

Id RuleSet::flatBundle(std::span<Id> parts) {
  std::ranges::sort(parts);
  parts = {parts.begin(), std::unique(parts.begin(), parts.end())};
  if (!parts.empty() && parts[0] == thing) parts = parts.subspan(1);
  if (parts.size() <= 1) return parts.empty() ? thing : parts[0];
  Id& whole = parts.size() == 2 ? helpers_.at(PairIndex::Of::Bundle, parts[1], parts[0])
                                : longBundles_.try_emplace({parts.begin(), parts.end()}, noId).first->second;
  if (whole == noId) {
    whole = addItem({Form::Bundle, bundleParts_.addRow(parts)});
    for (const Id part : parts) imply(whole, part);
  }
  return whole;
}

Id RuleSet::self(Id role) {
  const auto [entry, isNew] = selves_.emplace(role & ~1U, itemCount());  // a loop is its own inverse
  const Id item = entry->second;
  if (isNew) {
    addItem({Form::Self, role & ~1U});
    selves_.emplace(role | 1U, item);
  }
  return item;
}

Id RuleSet::somewhere(Id filler) {
  const auto [entry, isNew] = markers_.emplace(filler, itemCount());
  const Id marker = entry->second;
  if (isNew) {
    globalMarkers.push_back(addItem({Form::Existential, topRole, filler}));
    imply(filler, marker);
    existentials.push_back({topRole, marker, marker, noId});
  }
  return marker;
}

Id RuleSet::hub() {
  if (!hasHub()) {
    hub_ = addItem();
    for (const Id individual : individuals) imply(hub_, linkTo(topRole, individual));
  }
  return hub_;
}

}  // namespace hyperduce
