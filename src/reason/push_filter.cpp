// Follows pushed facts through the plain rules in the successor, and walks back from those that someone reads.

#include "reason/push_filter.hpp"

namespace hyperduce {

PushFilter::PushFilter(const RuleSet& rules, const RoleCompiler& roles, RefinementBudget& budget)
    : rules_(rules),
      roles_(roles),
      budget_(budget),
      rulesWith_(Csr<Program::Step>::build(rules.itemCount(),
                                           [&](auto put) {
                                             for (const Rule& rule : rules.rules) {
                                               put(rule.first, Program::Step{rule.second, rule.head});
                                               if (rule.second != thing)
                                                 put(rule.second, Program::Step{rule.first, rule.head});
                                             }
                                           })),
      weights_(rules.itemCount(), Weight::Plain) {
  for (const AtMostOne& limit : rules.atMostOnes) weights_[limit.trigger] = weights_[limit.filler] = Weight::Read;
  for (Id item = 0; item < rules.itemCount(); ++item) {
    const Form form = rules.shapes[item].form;
    if (form == Form::Link || form == Form::Data) weights_[item] = Weight::Read;
    // An individual has other parents, and a loop makes the successor its own neighbour.
    if (form == Form::Nominal || form == Form::Self) weights_[item] = Weight::Shared;
  }
}

void PushFilter::keepNeeded(const Scene& scene, std::vector<Id>& heads) {
  const Id target = rules_.shapes[scene.link].target;
  const std::vector<Id>& facts = scene.all.facts[target];
  budget_.spend(facts.size() + heads.size());
  marks_.resize(scene.program.itemCount());
  bool isShared = false;
  for (const Id item : facts) {
    marks_[item] = scene.certain != nullptr ? Held : Held | Certain;
    isShared |= item < weights_.size() && weights_[item] == Weight::Shared;
  }
  if (scene.certain != nullptr) {
    for (const Id item : scene.certain->facts[target]) marks_[item] |= Certain;
  }
  for (const Id head : heads) {
    if (is(head, Certain | Affected)) continue;
    marks_[head] |= Affected;
    affected_.push_back(head);
  }
  heads = affected_;
  if (!isShared) {
    followRules(scene.certain != nullptr);
    markNeeded(scene);
    std::erase_if(heads, [&](Id head) { return !is(head, Needed); });
  }
  for (const Id item : facts) marks_[item] = 0;
  for (const Id item : affected_) marks_[item] = 0;
  affected_.clear();
  inferences_.clear();
  budget_.spend(std::exchange(steps_, 0));
}

void PushFilter::followRules(bool everyWay) {
  for (std::size_t at = 0; at < affected_.size(); ++at) {
    const Id item = affected_[at];
    if (item >= rulesWith_.size()) continue;
    steps_ += rulesWith_[item].size();
    for (const auto [other, head] : rulesWith_[item]) {
      if (!is(other, Held | Affected) || is(head, everyWay ? Certain : Certain | Affected)) continue;
      inferences_.emplace_back(item, head);
      if (is(other, Affected)) inferences_.emplace_back(other, head);
      if (!is(head, Affected)) affected_.push_back(head);
      marks_[head] |= Affected;
    }
  }
}

void PushFilter::markNeeded(const Scene& scene) {
  bool grew = false;
  for (const Id item : affected_) {
    if (!isRead(scene, item)) continue;
    marks_[item] |= Needed;
    grew = true;
  }
  while (std::exchange(grew, false)) {
    steps_ += inferences_.size();
    for (auto inference = inferences_.rbegin(); inference != inferences_.rend(); ++inference) {
      if (!is(inference->second, Needed) || is(inference->first, Needed)) continue;
      marks_[inference->first] |= Needed;
      grew = true;
    }
  }
}

bool PushFilter::isRead(const Scene& scene, Id item) {
  if (item >= weights_.size() || weights_[item] != Weight::Plain) return true;
  if (scene.readsClasses && rules_.has(item, Form::Class)) return true;
  const std::vector<Id>& known = (scene.certain != nullptr ? *scene.certain : scene.all).facts[scene.parent];
  steps_ += scene.program.exports[item].size();
  return std::ranges::any_of(scene.program.exports[item], [&](Program::Export rule) {
    const bool goesUp = rule.role == topRole || roles_.possible().isBelow(rules_.shapes[scene.link].first, rule.role);
    return (goesUp && !std::ranges::binary_search(known, rule.head)) || isPushedOn(scene, rule.role);
  });
}

bool PushFilter::isPushedOn(const Scene& scene, Id role) {
  const auto [entry, isNew] = onwardRoles_.try_emplace(rules_.shapes[scene.link].target);
  std::vector<Id>& onward = entry->second;
  if (isNew) {
    for (const Id item : scene.all.facts[entry->first]) {
      if (rules_.has(item, Form::Link)) onward.push_back(inverseOf(rules_.shapes[item].first));
    }
    sortUnique(onward);
    for (const Id own : std::exchange(onward, {})) append(onward, roles_.possible().supersOf(own));
    sortUnique(onward);
  }
  return std::ranges::binary_search(onward, role);
}

}  // namespace hyperduce
