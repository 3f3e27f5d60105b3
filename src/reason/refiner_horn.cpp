// The rules of Horn-SHIQ that the engines lack. All make a link's target more specific, for one kind of parent.

#include <array>

#include "reason/refiner.hpp"

namespace hyperduce {

/// Telling a successor something is of use only if it can lead to something that its parent reads or counts.
void Refiner::findUsefulPushes() {
  const auto premises = Csr<Id>::build(rules_.itemCount(), [&](auto put) {
    for (const Rule& rule : rules_.rules) {
      if (isIndividual(rule.first)) continue;
      put(rule.head, rule.first);
      put(rule.head, rule.second);
    }
  });
  std::vector<Id> read;
  for (const ExistentialRule& rule : rules_.existentials) read.push_back(rule.filler);
  for (const AtMostOne& limit : rules_.atMostOnes) append(read, std::array{limit.trigger, limit.filler});
  for (Id item = 0; item < rules_.itemCount(); ++item) {
    const Form form = rules_.shapes[item].form;
    if (form == Form::Link || form == Form::Nominal || form == Form::Self || form == Form::Data) read.push_back(item);
  }
  isUsefulPush_.assign(rules_.itemCount(), theory_.expressions().claimedNominal() || !rules_.atMostOnes.empty());
  markReachable(premises, std::move(read), isUsefulPush_);
}

//     x ⊑ ∃r.y     x ⊑ A     r⁻ ⊑* s     ∃s.A ⊑ B
//     -------------------------------------------
//                   x ⊑ ∃r.(y ⊓ B)
void Refiner::push(Id context, Id link) {
  const Id role = roleOf(link);
  const Id target = targetOf(link);
  std::vector<Id> premises{link};
  std::vector<Id> parts{target};
  std::vector<std::pair<Id, Id>> uncertain;
  for (const Id item : factsOf(context)) {
    for (Id at = program_->exports.offsets[item]; at < program_->exports.offsets[item + 1]; ++at) {
      const auto [super, head] = program_->exports.values[at];
      if (super == topRole || !mayBeBelow(inverseOf(role), super) || !isUsefulPush_[head] || isCertain(target, head))
        continue;
      if (rules_.has(head, Form::Link)) continue;  // composing links backwards: the normaliser has said so
      Id premise = writer_.all({item, writer_.isBelow(inverseOf(role), super)});
      const Id axiom = certain_ != nullptr ? program_->exportAxioms[at] : noId;
      if (rules_.isAssumable(axiom)) premise = writer_.all({premise, writer_.isAssumed(axiom)});
      if (premise == item && isCertain(context, item)) {
        premises.push_back(premise);
        parts.push_back(head);
      } else {
        uncertain.emplace_back(premise, head);
      }
    }
  }
  if (parts.size() > 1) {
    // The uncertain ones are added to the result of this, in the next pass.
    const Id refined = rules_.link(role, rules_.bundle(parts));
    if (certain_ != nullptr || !has(context, refined)) writer_.imply(rules_.conjunction(premises), refined);
    return;
  }
  for (const auto& [premise, head] : uncertain)
    writer_.imply(writer_.all({link, premise}), rules_.link(role, rules_.bundle({target, head})));
}

/// The links of a context that may count towards the limit, those to individuals first.
std::vector<Id> Refiner::countedLinks(Id context, const AtMostOne& limit) const {
  std::vector<Id> links;
  for (const Id item : factsOf(context)) {
    if (rules_.has(item, Form::Link) && (!isExact(item) || isIndividual(targetOf(item))) && roleOf(item) != topRole &&
        mayBeBelow(roleOf(item), limit.role) && has(targetOf(item), limit.filler)) {
      links.push_back(item);
    }
  }
  std::stable_partition(links.begin(), links.end(), [&](Id link) { return isExact(link); });
  return links;
}

Id Refiner::isCounted(Id link, const AtMostOne& limit) {
  return writer_.all(
      {link, limit.trigger, writer_.isBelow(roleOf(link), limit.role), writer_.atTarget(link, limit.filler)});
}

void Refiner::mergeSuccessors(Id context, const AtMostOne& limit) {
  const std::vector<Id> links = countedLinks(context, limit);
  const auto firstAnonymous =
      static_cast<std::size_t>(std::ranges::count_if(links, [&](Id link) { return isExact(link); }));
  for (std::size_t at = 0; isIndividual(context) && at < firstAnonymous && !isOverBudget(); ++at) {
    for (const Id other : std::span(links).subspan(at + 1)) mergeIntoIndividual(context, limit, links[at], other);
    if (certain_ == nullptr) return;  // all of them are now this one
  }
  const auto anonymous = std::span(links).subspan(firstAnonymous);
  if (certain_ == nullptr) return mergeAnonymous(limit, anonymous);
  for (std::size_t at = 0; at < anonymous.size() && !isOverBudget(); ++at) {
    for (const Id other : anonymous.first(at)) mergeAnonymous(limit, std::array{other, anonymous[at]});
  }
}

//     x ⊑ ≤1 s.C     x ⊑ ∃p.y     x ⊑ ∃q.z     p, q ⊑* s     y, z ⊑ C
//     ---------------------------------------------------------------
//                          x ⊑ ∃(p ⊓ q).(y ⊓ z)
void Refiner::mergeAnonymous(const AtMostOne& limit, std::span<const Id> links) {
  if (links.size() < 2) return;
  std::vector<Id> roles;
  std::vector<Id> targets;
  for (const Id link : links) {
    roles.push_back(roleOf(link));
    targets.push_back(targetOf(link));
  }
  const Id role = writer_.meet(roles);
  const Id target = rules_.bundle(targets);
  if (std::ranges::any_of(links, [&](Id link) { return roleOf(link) == role && targetOf(link) == target; })) return;
  Id premise = thing;
  for (const Id link : links) premise = writer_.all({premise, isCounted(link, limit)});
  writer_.imply(premise, rules_.link(role, target));
}

//     a ⊑ ≤1 s.C     p(a, b)     a ⊑ ∃q.z     p, q ⊑* s     b, z ⊑ C
//     --------------------------------------------------------------
//                           b ⊑ z     q(a, b)
void Refiner::mergeIntoIndividual(Id context, const AtMostOne& limit, Id toIndividual, Id other) {
  const Id individual = targetOf(toIndividual);
  if (isExact(other) && isCertain(individual, targetOf(other))) return;
  const Id both = writer_.all({isCounted(toIndividual, limit), isCounted(other, limit)});
  writer_.tell(context, both, individual, targetOf(other));
  if (isExact(other)) return;
  writer_.imply(writer_.all({context, both}), rules_.linkTo(roleOf(other), individual));
  writer_.tell(context, both, individual, rules_.linkTo(inverseOf(roleOf(other)), context));
}

//     x ⊑ ∃p.y     y ⊑ ≤1 s.C     y ⊑ ∃q.z     p⁻, q ⊑* s     x, z ⊑ C
//     ----------------------------------------------------------------
//                      x ⊑ z     x ⊑ ∃(p ⊓ q⁻).y
void Refiner::mergeWithParent(Id context, Id link, const AtMostOne& limit) {
  const Id role = roleOf(link);
  const Id child = targetOf(link);
  if (!mayBeBelow(inverseOf(role), limit.role) || !has(child, limit.trigger) || !has(context, limit.filler)) return;
  if (!isIndividual(context) && std::ranges::any_of(factsOf(child), [&](Id item) { return isIndividual(item); })) {
    theory_.setAside().addGap(
        "an individual in a class expression counts what points to it, which Horn reasoning cannot follow");
  }
  for (const Id onward : countedLinks(child, limit)) {
    const Id premise = writer_.all({link, limit.filler, writer_.isBelow(inverseOf(role), limit.role),
                                    writer_.atTarget(link, isCounted(onward, limit))});
    writer_.imply(premise, targetOf(onward));
    const Id both = writer_.meet({role, inverseOf(roleOf(onward))});
    if (both != role) writer_.imply(premise, rules_.link(both, child));
  }
}

}  // namespace hyperduce
