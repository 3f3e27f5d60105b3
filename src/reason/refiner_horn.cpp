// The rules for "at most one", which merge a successor with another, with an individual or with its grandparent.

#include <array>

#include "reason/refiner.hpp"

namespace hyperduce {

/// The links of a context that may count towards the limit, those to individuals first.
std::vector<Id> Refiner::countedLinks(Id context, const AtMostOne& limit) {
  std::vector<Id> links;
  budget_.spend(linksOf(context).size());
  for (const Id link : linksOf(context)) {
    if (mayBeBelow(roleOf(link), limit.role) && (!isExact(link) || isIndividual(targetOf(link))) &&
        roleOf(link) != topRole && has(targetOf(link), limit.filler)) {
      links.push_back(link);
    }
  }
  std::ranges::sort(links, {}, [&](Id link) { return std::pair(!isExact(link), link); });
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
  for (std::size_t at = 0; isIndividual(context) && at < firstAnonymous; ++at) {
    for (const Id other : std::span(links).subspan(at + 1)) mergeIntoIndividual(context, limit, links[at], other);
    if (!isForLabels()) return;  // all of them are now this one
  }
  const auto anonymous = std::span(links).subspan(firstAnonymous);
  if (!isForLabels()) return mergeAnonymous(context, limit, anonymous);
  for (std::size_t at = 0; at < anonymous.size(); ++at) {
    for (const Id other : anonymous.first(at)) mergeAnonymous(context, limit, std::array{other, anonymous[at]});
  }
}

//     x ⊑ ≤1 s.C     x ⊑ ∃p.y     x ⊑ ∃q.z     p, q ⊑* s     y, z ⊑ C
//     ---------------------------------------------------------------
//                          x ⊑ ∃(p ⊓ q).(y ⊓ z)
void Refiner::mergeAnonymous(Id context, const AtMostOne& limit, std::span<const Id> links) {
  if (links.size() < 2) return;
  budget_.spend(tuning::stepsPerRefinement);
  std::vector<Id> roles;
  std::vector<Id> targets;
  for (const Id link : links) {
    roles.push_back(roleOf(link));
    targets.push_back(targetOf(link));
  }
  const Id role = writer_.meet(roles);
  const Id target = rules_.bundle(targets);
  const auto whole =
      std::ranges::find_if(links, [&](Id link) { return roleOf(link) == role && targetOf(link) == target; });
  if (!isForLabels()) return replace(context, links, whole != links.end() ? *whole : rules_.link(role, target));
  if (whole != links.end()) return;
  Id premise = thing;
  for (const Id link : links) premise = writer_.all({premise, isCounted(link, limit)});
  writer_.imply(premise, rules_.link(role, target));
}

//     a ⊑ ≤1 s.C     p(a, b)     a ⊑ ∃q.z     p, q ⊑* s     b, z ⊑ C
//     --------------------------------------------------------------
//                           b ⊑ z     q(a, b)
void Refiner::mergeIntoIndividual(Id context, const AtMostOne& limit, Id toIndividual, Id other) {
  const Id individual = targetOf(toIndividual);
  budget_.spend();
  if (isExact(other) && isCertain(individual, targetOf(other))) return;
  budget_.spend(tuning::stepsPerRefinement);
  const Id both = isForLabels() ? writer_.all({isCounted(toIndividual, limit), isCounted(other, limit)}) : thing;
  isForLabels() ? writer_.tell(context, both, individual, targetOf(other)) : concludeAll(individual, targetOf(other));
  if (isExact(other)) return;
  const Id forwards = rules_.linkTo(roleOf(other), individual);
  isForLabels() ? writer_.imply(writer_.all({context, both}), forwards) : conclude(context, forwards);
  tell(context, both, individual, rules_.linkTo(inverseOf(roleOf(other)), context));
}

/// The limits of the link's target that may count the context.
std::vector<Id> Refiner::limitsOnParent(Id context, Id link) const {
  std::vector<Id> limits;
  for (const Id super : theory_.roles().possible().supersOf(inverseOf(roleOf(link)))) {
    if (super >= limitsByRole_.size()) break;
    for (const Id index : limitsByRole_[super]) {
      const AtMostOne& limit = rules_.atMostOnes[index];
      if (has(targetOf(link), limit.trigger) && has(context, limit.filler)) limits.push_back(index);
    }
  }
  return limits;
}

//     x ⊑ ∃p.y     y ⊑ ≤1 s.C     y ⊑ ∃q.z     p⁻, q ⊑* s     x, z ⊑ C
//     ----------------------------------------------------------------
//                      x ⊑ z     x ⊑ ∃(p ⊓ q⁻).y
bool Refiner::mergeWithParent(Id context, Id link) {
  const Id role = roleOf(link);
  const Id child = targetOf(link);
  const std::vector<Id> limits = limitsOnParent(context, link);
  if (limits.empty()) return false;
  if (!isIndividual(context) && std::ranges::any_of(factsOf(child), [&](Id item) { return isIndividual(item); }))
    noteGap("an individual in a class expression counts what points to it, which Horn reasoning cannot follow");
  std::vector<Id> roles{role};
  for (const Id index : limits) {
    const AtMostOne& limit = rules_.atMostOnes[index];
    for (const Id onward : countedLinks(child, limit)) {
      budget_.spend(tuning::stepsPerRefinement);
      if (!isForLabels()) {
        concludeAll(context, targetOf(onward));
        roles.push_back(inverseOf(roleOf(onward)));
        continue;
      }
      const Id premise = writer_.all({link, limit.filler, writer_.isBelow(inverseOf(role), limit.role),
                                      writer_.atTarget(link, isCounted(onward, limit))});
      writer_.imply(premise, targetOf(onward));
      const Id both = writer_.meet({role, inverseOf(roleOf(onward))});
      if (both != role) writer_.imply(premise, rules_.link(both, child));
    }
  }
  const Id all = roles.size() == 1 ? role : writer_.meet(roles);
  if (all == role) return false;
  replace(context, {&link, 1}, rules_.link(all, child));
  return true;
}

}  // namespace hyperduce
