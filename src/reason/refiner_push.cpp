// What a context tells its anonymous successors, through inverse properties:
//
//     x ⊑ ∃r.y     x ⊑ A     r⁻ ⊑* s     ∃s.A ⊑ B
//     -------------------------------------------
//                   x ⊑ ∃r.(y ⊓ B)

#include "reason/refiner.hpp"

namespace hyperduce {

void Refiner::push(Id context, std::span<const Id> links) {
  const RoleHierarchy& roles = theory_.roles().possible();
  for (const Id role : std::exchange(offeredRoles_, {})) {
    offers_[role].isWanted = false;
    offers_[role].pushes.clear();
  }
  offers_.resize(roles.roleCount());
  for (const Id link : links) {
    for (const Id super : roles.supersOf(inverseOf(roleOf(link)))) {
      if (!std::exchange(offers_[super].isWanted, true)) offeredRoles_.push_back(super);
    }
  }
  const Csr<Program::Export>& exports = program_->exports;
  for (const Id item : factsOf(context)) {
    if (!program_->items[item].exported) continue;
    budget_.spend(exports[item].size());
    for (Id at = exports.offsets[item]; at < exports.offsets[item + 1]; ++at) {
      const auto [role, head] = exports.values[at];
      // Links are not composed backwards, and the normaliser has said so.
      if (!offers_[role].isWanted || role == topRole || rules_.has(head, Form::Link)) continue;
      offers_[role].pushes.push_back({item, role, head, isForLabels() ? program_->exportAxioms[at] : noId});
    }
  }
  std::vector<Id> heads;
  for (const Id link : links) {
    heads.clear();
    forEachPush(link, [&](const Push& offer) { heads.push_back(offer.head); });
    if (heads.empty()) continue;
    const bool readsClasses = isForLabels() && std::ranges::binary_search(state_->asked, targetOf(link));
    filter_->keepNeeded({*program_, *all_, certain_, context, link, readsClasses}, heads);
    if (heads.empty()) continue;
    if (isForLabels()) {
      pushBySubsets(context, link, heads);
    } else {
      heads.push_back(targetOf(link));
      replace(context, {&link, 1}, rules_.link(roleOf(link), rules_.bundle(heads)));
    }
  }
}

/// The certain heads go at once. The others are added to the result of that in the next round, one at a time.
void Refiner::pushBySubsets(Id context, Id link, std::vector<Id> needed) {
  const Id role = roleOf(link);
  const Id target = targetOf(link);
  std::ranges::sort(needed);
  const std::vector<Id> present = rules_.partsOf(target);
  std::vector<Id> premises{link};
  std::vector<Id> parts{target};
  std::vector<Push> uncertain;
  std::vector<Id> chosen;  // the uncertain heads that the target has been given
  std::vector<Id> given;
  forEachPush(link, [&](const Push& offer) {
    const bool holds = isCertain(context, offer.filler) && !rules_.isAssumable(offer.axiom) &&
                       theory_.roles().certain().isBelow(inverseOf(role), offer.role);
    const bool mayBeRange = rules_.shapes[offer.head].second == thing;  // which a target has without any push
    if (std::ranges::binary_search(present, offer.head)) (holds || mayBeRange ? given : chosen).push_back(offer.head);
    if (!std::ranges::binary_search(needed, offer.head)) return;
    if (!holds) return uncertain.push_back(offer);
    premises.push_back(offer.filler);
    parts.push_back(offer.head);
  });
  if (parts.size() > 1) return writer_.imply(rules_.conjunction(premises), rules_.link(role, rules_.bundle(parts)));
  std::erase_if(chosen, [&](Id head) { return contains(given, head); });
  for (const Push& offer : uncertain) {
    budget_.spend(tuning::stepsPerRefinement);
    if (!std::ranges::all_of(chosen, [&](Id other) { return interactions_->exist(offer.head, other); })) continue;
    Id premise = writer_.all({offer.filler, writer_.isBelow(inverseOf(role), offer.role)});
    if (rules_.isAssumable(offer.axiom)) premise = writer_.all({premise, writer_.isAssumed(offer.axiom)});
    writer_.imply(writer_.all({link, premise}), rules_.link(role, rules_.bundle({target, offer.head})));
  }
}

}  // namespace hyperduce
