// Classification by saturation: which classes need a context, and what their facts say about names.

#include "reason/saturated_subsumers.hpp"

#include <map>

#include "reason/theory.hpp"
#include "support/parallel.hpp"

namespace hyperduce {

SaturatedSubsumers::SaturatedSubsumers(const Ontology& ontology, const Runtime& runtime)
    : ontology_(ontology),
      runtime_(runtime),
      theory_(compileTheory(
          ontology, ontology.axioms, {}, runtime,
          [&](Normalizer& theory) {
            for (const Id name : ontology.namesUsedAs(Use::Class)) theory.expressions().classItem(name);
            for (const Id name : ontology.namesUsedAs(Use::Individual)) theory.expressions().individualItem(name);
          },
          Synonyms::Of::ClassesToo)),
      rules_(theory_->rules()),
      closures_(*theory_, runtime) {}

SaturatedSubsumers::Result SaturatedSubsumers::find(bool withIndividuals) {
  Result result;
  const std::vector<Id> roots = peelTrees(result.subsumers);
  Saturation saturation = closures_.close(roots, Purpose::Facts).all;
  requireConsistent(rules_, saturation);
  if (runtime_.refines && !rules_.globalMarkers.empty()) supposeMembers(roots, saturation);
  const Monitor::Phase phase(runtime_.monitor, "reducing");
  result.complete = saturation.complete;
  keepNames(roots, withIndividuals, std::move(saturation), result.subsumers);
  return result;
}

void SaturatedSubsumers::addSynonyms(Taxonomy& taxonomy) const {
  for (const auto& [name, first] : theory_->expressions().synonyms().merged(Use::Class))
    taxonomy.representatives[name] = taxonomy.representatives[first];
}

/// A class that only has one named parent, and that nothing else implies, needs no context. This keeps a tree of
/// any depth linear. Returns the classes that do need one.
std::vector<Id> SaturatedSubsumers::peelTrees(Subsumers& subsumers) const {
  constexpr Id several = noId - 1;
  std::vector<Id> parents(rules_.itemCount(), noId);
  std::vector<Id> implications(rules_.itemCount());
  for (const Rule& rule : rules_.rules) {
    const bool isPlain = rule.second == thing && rules_.has(rule.head, Form::Class) && parents[rule.first] == noId;
    parents[rule.first] = isPlain ? rule.head : several;
    parents[rule.second] = several;
    ++implications[rule.head];
  }
  for (const ExistentialRule& rule : rules_.existentials) parents[rule.filler] = several;
  for (const Shape& shape : rules_.shapes) {
    if (shape.form == Form::Link) parents[shape.target] = several;
  }
  for (const AtMostOne& limit : rules_.atMostOnes) parents[limit.filler] = several;
  for (const Key& key : rules_.keys) parents[key.members] = several;

  std::vector<bool> peeled(rules_.itemCount());
  for (Id start = nothing + 1; start < rules_.itemCount(); ++start) {
    for (Id item = start; item > nothing && rules_.has(item, Form::Class) && !peeled[item] && implications[item] == 0 &&
                          parents[item] != several;) {
      peeled[item] = true;
      const Id parent = parents[item] == noId ? thing : parents[item];
      subsumers.soleParents.emplace_back(rules_.shapes[item].first, rules_.shapes[parent].first);
      --implications[parent];
      item = parent;
    }
  }
  std::vector<Id> roots;
  for (Id item = 0; item < rules_.itemCount(); ++item) {
    if (item != nothing && rules_.has(item, Form::Class) && !peeled[item]) roots.push_back(item);
  }
  return roots;
}

std::vector<Id> SaturatedSubsumers::markersOf(const std::vector<Id>& facts) const {
  std::vector<Id> markers;
  std::ranges::copy_if(facts, std::back_inserter(markers),
                       [&](Id item) { return std::ranges::binary_search(rules_.globalMarkers, item); });
  std::ranges::sort(markers);
  return markers;
}

/// With nominals or the top property, a member of a class can change what holds everywhere. Such classes are
/// saturated again, in groups that bring about the same, with that taken as given.
void SaturatedSubsumers::supposeMembers(std::span<const Id> classes, Saturation& result) {
  std::map<std::vector<Id>, std::vector<Id>> groups;
  const auto regroup = [&](std::span<const Id> members, const Saturation& saturation) {
    const std::vector<Id> everywhere = markersOf(saturation.facts[rules_.hub()]);
    for (const Id item : members) {
      std::vector<Id> markers = markersOf(saturation.facts[item]);
      if (std::ranges::includes(everywhere, markers) || contains(saturation.facts[item], nothing)) continue;
      append(markers, everywhere);
      sortUnique(markers);
      groups[markers].push_back(item);
    }
  };
  regroup(classes, result);
  while (!groups.empty() && result.complete) {
    const auto group = groups.extract(groups.begin());
    const auto start = static_cast<std::ptrdiff_t>(rules_.rules.size());
    for (const Id marker : group.key()) rules_.imply(rules_.hub(), marker);
    Saturation supposed = closures_.close(group.mapped(), Purpose::Facts).all;
    rules_.rules.erase(rules_.rules.begin() + start, rules_.rules.begin() + start + std::ssize(group.key()));
    result.complete = supposed.complete;
    if (!supposed.complete) return;
    const bool impossible =
        std::ranges::any_of(mustExist(rules_), [&](Id context) { return contains(supposed.facts[context], nothing); });
    if (!impossible) regroup(group.mapped(), supposed);
    for (const Id item : group.mapped())
      result.facts[item] = impossible ? std::vector{item, nothing} : std::move(supposed.facts[item]);
  }
}

void SaturatedSubsumers::keepNames(std::span<const Id> classes, bool withIndividuals, Saturation saturation,
                                   Subsumers& subsumers) const {
  std::vector<Id> names(rules_.itemCount(), noId);
  for (Id item = 0; item < rules_.itemCount(); ++item) {
    if (rules_.has(item, Form::Class)) names[item] = rules_.shapes[item].first;
  }
  const auto move = [&](std::span<const Id> contexts, std::vector<std::vector<Id>>& rows) {
    rows.resize(ontology_.nameCount());
    parallelFor(contexts.size(), 1024, [&](std::size_t at, std::size_t) {
      const Id name = rules_.shapes[contexts[at]].first;
      std::vector<Id>& facts = saturation.facts[contexts[at]];
      if (facts.empty()) facts = {thing, contexts[at]};  // a time limit came first
      std::size_t kept = 0;
      for (const Id item : facts) {
        facts[kept] = names[item];
        kept += facts[kept] != noId ? 1 : 0;
      }
      facts.resize(kept);
      rows[name] = std::move(facts);
    });
  };
  move(classes, subsumers.ofClass);
  if (!withIndividuals) return;
  std::vector<Id> named = rules_.individuals;
  std::erase_if(named, [&](Id item) { return ontology_.isAnonymous(rules_.shapes[item].first); });
  move(named, subsumers.ofIndividual);
  for (const auto& [name, first] : theory_->expressions().synonyms().merged(Use::Individual)) {
    if (!ontology_.isAnonymous(name)) subsumers.ofIndividual[name] = subsumers.ofIndividual[first];
  }
}

}  // namespace hyperduce
