#include "compile/role_compiler.hpp"

#include <utility>

namespace hyperduce {

RoleCompiler::RoleCompiler(RuleSet& rules)
    : certain_(rules.certainRoleHierarchy()),
      possible_(rules.possibleRoleHierarchy()),
      unfolder_(rules, certain_, possible_) {
  splitIrregularChains(rules);
  refreshHierarchies(rules);
  findRolesThatMatter(rules);
  compileRanges(rules);
  compileSelves(rules);
}

void RoleCompiler::splitIrregularChains(RuleSet& rules) {
  for (const RoleChain& chain : unfolder_.irregular()) {
    Id tail = chain.roles.back();
    for (std::size_t at = chain.roles.size() - 2; at > 0; --at) {
      const Id longerTail = rules.addRole();
      composed_.push_back({{chain.roles[at], tail}, longerTail, noId});
      tail = longerTail;
    }
    composed_.push_back({{chain.roles[0], tail}, chain.super, chain.axiom});
  }
}

void RoleCompiler::refreshHierarchies(const RuleSet& rules) {
  knownRoles_ = rules.roleCount();
  certain_ = rules.certainRoleHierarchy();
  possible_ = rules.possibleRoleHierarchy();
  composedBySecond_ = Csr<Id>::build(knownRoles_, [&](auto put) {
    for (Id index = 0; index < composed_.size(); ++index) put(composed_[index].roles[1], index);
  });
  assumableBySub_ = Csr<Id>::build(knownRoles_, [&](auto put) {
    for (Id index = 0; index < rules.inclusions.size(); ++index) {
      if (rules.isAssumable(rules.inclusions[index].axiom)) put(rules.inclusions[index].sub, index);
    }
  });
}

void RoleCompiler::findRolesThatMatter(const RuleSet& rules) {
  const auto buildsOn = Csr<Id>::build(rules.roleCount(), [&](auto put) {
    for (const RoleInclusion& inclusion : rules.inclusions) put(inclusion.super, inclusion.sub);
    for (const auto* chains : {&rules.chains, &std::as_const(composed_)}) {
      for (const RoleChain& chain : *chains) {
        for (const Id role : chain.roles) put(chain.super, role);
      }
    }
  });
  std::vector<Id> asked;
  for (const ExistentialRule& rule : rules.existentials) asked.push_back(rule.role);
  for (const AtMostOne& limit : rules.atMostOnes) asked.push_back(limit.role);
  for (const Key& key : rules.keys) append(asked, key.roles);
  matters_.assign(rules.roleCount(), false);
  markReachable(buildsOn, std::move(asked), matters_);
}

// A range is ∃r⁻.⊤ ⊑ C, so a link's target is told by which role it is reached:
//
//     x ⊑ ∃r.A     r ⊑* s     ∃s⁻.⊤ on a left side
//     --------------------------------------------
//                x ⊑ ∃r.(A ⊓ ∃r⁻.⊤)
void RoleCompiler::compileRanges(RuleSet& rules) {
  std::vector<bool> asked(rules.roleCount());
  for (const ExistentialRule& rule : rules.existentials) {
    if (rule.filler == thing && rule.role != topRole) asked[inverseOf(rule.role)] = true;
  }
  hasRange_ = possible_.below(asked);
  for (const RoleInclusion& inclusion : rules.inclusions) {
    if (!hasRange_[inclusion.super]) continue;
    const Id reachedBySub = rules.existential(inverseOf(inclusion.sub), thing);
    rules.imply(reachedBySub, rules.existential(inverseOf(inclusion.super), thing), inclusion.axiom);
  }
}

void RoleCompiler::compileSelves(RuleSet& rules) const {
  if (!rules.hasSelves()) return;
  for (const RoleInclusion& inclusion : rules.inclusions) {
    const Id sub = rules.self(inclusion.sub);
    rules.imply(sub, rules.self(inclusion.super), inclusion.axiom);
  }
  for (const RoleChain& chain : rules.chains) {
    Id all = thing;
    for (const Id role : chain.roles) all = rules.conjunction(all, rules.self(role));
    rules.imply(all, rules.self(chain.super), chain.axiom);
  }
}

void RoleCompiler::compileLink(RuleSet& rules, Id item) {
  const Id role = rules.shapes[item].first;
  if (rules.shapes[item].target == noId) {
    std::vector<Id> parts;
    for (const Id super : certain_.supersOf(role)) {
      // A helper role has no ranges of its own, only those of the roles it was made from.
      const bool speaksForRole = super == role || role >= hasRange_.size();
      if (speaksForRole && super < hasRange_.size() && hasRange_[super])
        parts.push_back(rules.existential(inverseOf(super), thing));
    }
    const Id filler = rules.shapes[item].second;
    if (!parts.empty()) parts.push_back(filler);
    const Id target = parts.empty() ? filler : rules.bundle(std::move(parts));
    rules.shapes[item].target = target;
  }
  const Id target = rules.shapes[item].target;
  for (const Id super : certain_.supersOf(role)) {
    //     x ⊑ ∃r.y     r ⊑ s assumed
    //     --------------------------
    //              x ⊑ ∃s.y
    for (const Id index : assumableBySub_[super]) {
      const RoleInclusion inclusion = rules.inclusions[index];
      if (matters(inclusion.super)) rules.imply(item, rules.linkTo(inclusion.super, target), inclusion.axiom);
    }
    //     x ⊑ ∃p.y     y ⊑ ∃q.z     p ∘ q ⊑ t
    //     -----------------------------------
    //                  x ⊑ ∃t.z
    for (const Id index : composedBySecond_[super]) {
      const RoleChain& chain = composed_[index];
      if (matters(chain.super)) {
        rules.existentials.push_back({chain.roles[0], item, rules.linkTo(chain.super, target), chain.axiom});
      }
    }
  }
}

void RoleCompiler::update(RuleSet& rules) {
  if (knownRoles_ != rules.roleCount()) refreshHierarchies(rules);
  for (; compiledAssertions_ < rules.assertions.size(); ++compiledAssertions_) {
    const auto [subject, role, object, axiom] = rules.assertions[compiledAssertions_];
    if (matters(role)) rules.imply(subject, rules.linkTo(role, object), axiom);
    if (matters(inverseOf(role))) rules.imply(object, rules.linkTo(inverseOf(role), subject), axiom);
  }
  for (; compiledItems_ < rules.itemCount(); ++compiledItems_) {
    if (rules.has(compiledItems_, Form::Link)) compileLink(rules, compiledItems_);
    if (rules.has(compiledItems_, Form::Existential)) unfolder_.unfold(rules, compiledItems_);
  }
}

}  // namespace hyperduce
