// Classification by saturation: which classes need a context, and what their facts say about names.

#include "reason/saturated_subsumers.hpp"

#include "reason/member_suppositions.hpp"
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
  const std::vector<Id> roots = peelTrees(result.subsumers.soleParents);
  Closure closure = closures_.close(roots, Purpose::Facts);
  requireConsistent(rules_, closure.all);
  const bool membersMatter = theory_->expressions().claimedNominal() || !rules_.globalMarkers.empty();
  const bool goesOn = runtime_.refines && membersMatter && closure.isComplete() && !closure.refinement.gaveUp;
  Saturation saturation =
      goesOn ? supposeMembers(closures_, rules_, std::move(closure), roots) : std::move(closure.all);
  const Monitor::Phase phase(runtime_.monitor, "reducing");
  result.complete = saturation.complete;
  keepNames(roots, withIndividuals, std::move(saturation), result.subsumers);
  return result;
}

Taxonomy SaturatedSubsumers::classify(bool withIndividuals) {
  const Monitor::Phase phase(runtime_.monitor, "saturating");
  std::vector<std::pair<Id, Id>> soleParents;
  std::vector<Id> classes = peelTrees(soleParents);
  std::vector<Id> named;
  HashMap<Id, Id> rows;  // of types, by name
  for (const Id item : std::span(rules_.individuals).first(withIndividuals ? rules_.individuals.size() : 0)) {
    if (ontology_.isAnonymous(rules_.shapes[item].first)) continue;
    rows.emplace(rules_.shapes[item].first, countOf(named));
    named.push_back(item);
  }
  const std::vector<Id> names = classNames();
  const Reduction reduction = runtime_.engine.classify(buildProgram(rules_, theory_->roles().certain(), {false, true}),
                                                       {classes, named, mustExist(rules_), names}, runtime_.deadline);
  if (!reduction.consistent) throw InconsistentOntology("the ontology is inconsistent");

  std::vector<std::pair<Id, Id>> individuals(rows.begin(), rows.end());
  for (const auto& [name, first] : theory_->expressions().synonyms().merged(Use::Individual)) {
    if (!ontology_.isAnonymous(name) && rows.contains(first)) individuals.emplace_back(name, rows.at(first));
  }
  for (Id& item : classes) item = names[item];
  Taxonomy taxonomy = taxonomyOf(reduction, classes, individuals, soleParents, ontology_.nameCount());
  if (!reduction.complete) taxonomy.shortfalls.add(runtime_.deadline.shortfall());
  return taxonomy;
}

void SaturatedSubsumers::addSynonyms(Taxonomy& taxonomy) const {
  for (const auto& [name, first] : theory_->expressions().synonyms().merged(Use::Class))
    taxonomy.representatives[name] = taxonomy.representatives[first];
}

/// A class that only has one named parent, and that nothing else implies, needs no context. This keeps a tree of
/// any depth linear. Returns the classes that do need one.
std::vector<Id> SaturatedSubsumers::peelTrees(std::vector<std::pair<Id, Id>>& soleParents) const {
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
      soleParents.emplace_back(rules_.shapes[item].first, rules_.shapes[parent].first);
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

std::vector<Id> SaturatedSubsumers::classNames() const {
  std::vector<Id> names(rules_.itemCount(), noId);
  for (Id item = 0; item < rules_.itemCount(); ++item) {
    if (rules_.has(item, Form::Class)) names[item] = rules_.shapes[item].first;
  }
  return names;
}

void SaturatedSubsumers::keepNames(std::span<const Id> classes, bool withIndividuals, Saturation saturation,
                                   Subsumers& subsumers) const {
  const std::vector<Id> names = classNames();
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
