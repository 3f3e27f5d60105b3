// Both refinements read the table of records without given classes.

#include "diagnose/case_refiner.hpp"

namespace hyperduce {

CaseRefiner::CaseRefiner(const CauseModel& model, const Refinements& refinements, bool isPlant)
    : model_(model), refinements_(refinements) {
  if (isPlant) refinements_.nearMiss = 0;
  const Id goals = countOf(model.graph().chances().goals);
  if (refinements.unmentioned == 0) return;
  for (Id goal = 0; goal < goals; ++goal)
    isMentionable_.push_back(model.canBeSeen(model.graph().membershipOf(goal).type));
  for (const Membership fault : model.faults()) {
    if (const Id goal = model.graph().goalOf(fault); goal != noId) isMentionable_[goal] = false;
  }
  unmentioned_.resize(model.faults().size());
  for (Id goal = 0; goal < goals; ++goal) {
    if (!isMentionable_[goal]) continue;
    for (const Effect& entry : model.effects().column(goal))
      unmentioned_[entry.fault] += std::log(1 - refinements.unmentioned * entry.yes);
  }
}

/// About the share of the faults that give it.
double CaseRefiner::commonnessOf(Id goal) const {
  return (1 + model_.effects().causesOf(goal)) / static_cast<double>(1 + model_.faults().size());
}

/// A fault that gives a superclass gives the class itself as often as other faults do. Rare superclasses count most.
void CaseRefiner::creditNearMisses(Membership observed, Sign& sign) const {
  const MembershipGraph& graph = model_.graph();
  const Id own = graph.goalOf(observed);
  if (own == noId || sign.goal == noId) return;
  std::vector<Id> above = graph.impliedBy({&observed, 1});
  std::erase_if(above, [&](Id goal) { return goal == own || commonnessOf(goal) > tuning::commonestNearMiss; });
  if (above.empty()) return;
  const auto weightOf = [&](Id goal) { return 1 / std::sqrt(commonnessOf(goal)); };
  double total = weightOf(own);
  for (const Id goal : above) total += weightOf(goal);
  double left = 1;
  for (const Id goal : above) {
    const double share = refinements_.nearMiss * weightOf(goal) / total;
    const double factor = share * std::min(1.0, commonnessOf(own) / commonnessOf(goal));
    sign.blend.push_back({model_.effects().column(goal), factor});
    left -= share;
  }
  sign.blend.push_back({sign.effects->column(sign.goal), left});
}

void CaseRefiner::refine(const Evidence& evidence, Case& record) const {
  const std::vector<Membership>& observed = evidence.memberships[Evidence::Observed];
  record.detection = refinements_.detection;
  for (std::size_t at = 0; at < observed.size() && refinements_.nearMiss > 0; ++at)
    creditNearMisses(observed[at], record.signs[at]);
  if (refinements_.unmentioned == 0) return;
  record.unmentioned = {refinements_.unmentioned, unmentioned_};
  std::vector<Id> mentioned;
  for (const Evidence::List list : Evidence::lists) {
    for (const Membership membership : evidence.memberships[list])
      mentioned.push_back(model_.graph().goalOf(membership));
  }
  sortUnique(mentioned);
  for (const Id goal : mentioned) {
    if (goal != noId && isMentionable_[goal]) record.unmentioned.mentioned.push_back(model_.effects().column(goal));
  }
}

}  // namespace hyperduce
