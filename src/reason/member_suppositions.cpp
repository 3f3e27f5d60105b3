// Classes whose members bring about the same form a group, and many groups are supposed at once. That gives too much,
// if anything, so it settles each class that gains nothing, and each group that shares no individual with another.
// The remaining groups are halved until they stand alone.

#include "reason/member_suppositions.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <map>

#include "engine/continuation.hpp"

namespace hyperduce {
namespace {

class MemberSupposer {
 public:
  MemberSupposer(ClosureBuilder& closures, RuleSet& rules, Closure base)
      : closures_(closures), rules_(rules), base_(std::move(base)) {}

  Saturation run(std::span<const Id> classes) {
    try {
      const std::vector<std::vector<Id>> effects = effectsOf(base_, classes);
      for (std::size_t at = 0; at < classes.size(); ++at) {
        if (!effects[at].empty()) waiting_[effects[at]].push_back(classes[at]);
      }
      while (!waiting_.empty()) {
        std::vector<Group> groups;
        for (auto& [given, members] : std::exchange(waiting_, {})) groups.push_back({given, std::move(members)});
        settle(std::move(groups));
      }
    } catch (const RefinementBudget::Exhausted&) {
      closures_.giveUp(base_);
    } catch (const Stopped&) {
      base_.all.complete = false;
    }
    base_.all.facts.resize(rules_.itemCount());
    for (auto& [item, facts] : found_) base_.all.facts[item] = std::move(facts);
    return std::move(base_.all);
  }

 private:
  struct Group {
    std::vector<Id> given;
    std::vector<Id> members;
  };

  /// For each class, what its member would bring about that the closure does not take as given: sorted global markers,
  /// and contexts that are an individual and know more of it.
  std::vector<std::vector<Id>> effectsOf(const Closure& closure, std::span<const Id> classes) {
    const std::vector<std::vector<Id>>& facts = closure.all.facts;
    std::vector<std::vector<Id>> effects(classes.size());
    const std::vector<Id> informants = closures_.findInformants(closure);
    if (!informants.empty()) {
      std::vector<Id> positions(facts.size(), noId);
      for (Id at = 0; at < classes.size(); ++at) positions[classes[at]] = at;
      const Csr<Id> parents = closure.refinement.links.parents(rules_);
      std::vector<bool> seen(parents.size());
      for (const Id informant : informants) {
        for (const Id context : markReachable(parents, {informant}, seen)) {
          closures_.budget().spend(1 + parents[context].size());
          seen[context] = false;
          if (positions[context] != noId) effects[positions[context]].push_back(informant);
        }
      }
    }
    for (std::size_t at = 0; at < classes.size() && rules_.hasHub(); ++at) {
      if (isEmpty(closure, classes[at])) continue;
      std::ranges::copy_if(facts[classes[at]], std::back_inserter(effects[at]), [&](Id item) {
        return rules_.isGlobalMarker(item) && !std::ranges::binary_search(facts[rules_.hub()], item);
      });
      sortUnique(effects[at]);
    }
    return effects;
  }

  static bool isEmpty(const Closure& closure, Id context) {
    return std::ranges::binary_search(closure.all.facts[context], nothing);
  }

  bool isImpossible(const Closure& closure) const {
    return std::ranges::any_of(closure.refinement.inhabited, [&](Id context) { return isEmpty(closure, context); });
  }

  bool gainsClass(const Closure& closure, Id item) const {
    const auto classCount = [&](const Closure& from) {
      return std::ranges::count_if(from.all.facts[item], [&](Id fact) { return rules_.has(fact, Form::Class); });
    };
    return classCount(closure) > classCount(base_);
  }

  /// For each group, whether no path of links and equalities joins it to another group through an individual.
  std::vector<bool> findIsolated(const Closure& closure, std::span<const Group> groups) const {
    std::vector<bool> isolated(groups.size(), groups.size() == 1);
    if (groups.size() == 1 || rules_.hasHub()) return isolated;
    const Id count = countOf(closure.all.facts);
    boost::disjoint_sets_with_storage<> spheres(count);
    std::vector<Id> named;
    for (Id context = 0; context < count; ++context) {
      for (const Id item : closure.all.facts[context]) {
        if (!rules_.has(item, Form::Nominal)) continue;
        spheres.union_set(context, item);
        named.push_back(context);
      }
    }
    const Csr<Id> parents = parentsByTarget(closure.program, closure.all);
    std::vector<bool> leadsToIndividual(count);
    for (const Id context : markReachable(parents, std::move(named), leadsToIndividual)) {
      for (const Id parent : parents[context]) spheres.union_set(context, parent);
    }
    for (const Group& group : groups) {
      for (const auto* contexts : {&group.given, &group.members}) {
        for (const Id context : *contexts) spheres.union_set(context, group.given[0]);
      }
    }
    std::vector<Id> groupCounts(count);
    for (const Group& group : groups) ++groupCounts[spheres.find_set(group.given[0])];
    for (std::size_t at = 0; at < groups.size(); ++at)
      isolated[at] = groupCounts[spheres.find_set(groups[at].given[0])] == 1;
    return isolated;
  }

  static std::vector<Id> membersOf(std::span<const Group> groups) {
    std::vector<Id> members;
    for (const Group& group : groups) append(members, group.members);
    return members;
  }

  /// The closure is exact for the isolated groups. Members that now bring about more wait for another turn.
  void takeIsolated(const Closure& closure, std::vector<Group>& groups) {
    const std::vector<bool> isolated = findIsolated(closure, groups);
    if (!contains(isolated, true)) return;
    const std::vector<std::vector<Id>> effects = effectsOf(closure, membersOf(groups));
    auto effect = effects.begin();
    for (std::size_t at = 0; at < groups.size(); ++at) {
      for (const Id member : groups[at].members) {
        std::vector<Id> given = *effect++;
        if (!isolated[at]) continue;
        found_[member] = closure.all.facts[member];
        if (given.empty()) continue;
        append(given, groups[at].given);
        sortUnique(given);
        waiting_[given].push_back(member);
      }
      if (isolated[at]) groups[at].members.clear();
    }
  }

  /// Leaves in the groups only the members that need a smaller batch.
  void supposeTogether(std::vector<Group>& groups) {
    std::vector<Id> given;
    for (const Group& group : groups) append(given, group.given);
    sortUnique(given);
    Closure closure = closures_.suppose(base_, membersOf(groups), given);
    if (groups.size() == 1) {
      closures_.reportGaps(closure);
      base_.refinement.gaps = closure.refinement.gaps;
      if (isImpossible(closure)) {
        for (const Id member : std::exchange(groups[0].members, {})) found_[member] = {member, nothing};
      }
    }
    const auto isInconclusive = [&] {
      return isImpossible(closure) || closure.refinement.gaps != base_.refinement.gaps;
    };
    if (isInconclusive()) return;
    takeIsolated(closure, groups);
    const std::vector<Id> members = membersOf(groups);
    if (members.empty()) return;
    closures_.supposeToo(closure, members);
    if (isInconclusive()) return;
    for (Group& group : groups) std::erase_if(group.members, [&](Id member) { return !gainsClass(closure, member); });
  }

  void settle(std::vector<Group> groups) {
    supposeTogether(groups);
    std::erase_if(groups, [](const Group& group) { return group.members.empty(); });
    const auto middle = groups.begin() + std::ssize(groups) / 2;
    if (middle != groups.begin()) settle({groups.begin(), middle});
    if (middle != groups.end()) settle({middle, groups.end()});
  }

  ClosureBuilder& closures_;
  RuleSet& rules_;
  Closure base_;
  std::map<std::vector<Id>, std::vector<Id>> waiting_;
  std::map<Id, std::vector<Id>> found_;
};

}  // namespace

Saturation supposeMembers(ClosureBuilder& closures, RuleSet& rules, Closure base, std::span<const Id> classes) {
  return MemberSupposer(closures, rules, std::move(base)).run(classes);
}

}  // namespace hyperduce
