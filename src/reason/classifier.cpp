#include "reason/classifier.hpp"

#include <map>

#include "dl/subsumers.hpp"
#include "dl/tableau.hpp"
#include "reason/closure.hpp"
#include "reason/consistency.hpp"
#include "reason/theory.hpp"
#include "support/parallel.hpp"

namespace hyperduce {
namespace {

bool isWithinShiq(std::string_view cause) {
  using enum Kind;
  return contains(std::array{ObjectUnionOf, DisjointUnion, ObjectComplementOf, ObjectAllValuesFrom,
                             ObjectMinCardinality, ObjectMaxCardinality, ObjectExactCardinality},
                  kindNamed(cause).value_or(Leaf));
}

class Classifier {
 public:
  Classifier(const Ontology& ontology, const Runtime& runtime)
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

  Taxonomy run(bool withIndividuals) {
    if (runtime_.strict) reportSetAside(ontology_, theory_->setAside(), runtime_);
    const std::vector<Id> roots = peelTrees();
    Saturation saturation = closures_.close(roots, Purpose::Facts).all;
    requireConsistent(rules_, saturation);
    requireConsistentForTableau(ontology_, theory_->setAside(), runtime_);
    if (!rules_.globalMarkers.empty()) supposeMembers(roots, saturation);
    const Monitor::Phase phase(runtime_.monitor, "reducing");
    const bool complete = saturation.complete;
    keepNames(roots, withIndividuals, std::move(saturation));
    Taxonomy taxonomy = reduce(std::move(subsumers_));
    for (const auto& [name, first] : theory_->expressions().synonyms().merged(Use::Class))
      taxonomy.representatives[name] = taxonomy.representatives[first];
    if (runtime_.logic == Logic::Auto && theory_->expressions().logic() == Logic::Horn &&
        std::ranges::any_of(theory_->setAside().causes(), isWithinShiq)) {
      theory_->setAside().advise("--logic shiq reasons with unions, negation and counting too");
    }
    taxonomy.shortfalls = reportSetAside(ontology_, theory_->setAside(), runtime_);
    if (!complete) taxonomy.shortfalls.add(runtime_.deadline.shortfall());
    return taxonomy;
  }

 private:
  /// A class that only has one named parent, and that nothing else implies, needs no context. This keeps a tree of
  /// any depth linear. Returns the classes that do need one.
  std::vector<Id> peelTrees() {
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
      for (Id item = start; item > nothing && rules_.has(item, Form::Class) && !peeled[item] &&
                            implications[item] == 0 && parents[item] != several;) {
        peeled[item] = true;
        const Id parent = parents[item] == noId ? thing : parents[item];
        subsumers_.soleParents.emplace_back(rules_.shapes[item].first, rules_.shapes[parent].first);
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

  std::vector<Id> markersOf(const std::vector<Id>& facts) const {
    std::vector<Id> markers;
    std::ranges::copy_if(facts, std::back_inserter(markers),
                         [&](Id item) { return std::ranges::binary_search(rules_.globalMarkers, item); });
    std::ranges::sort(markers);
    return markers;
  }

  /// With nominals or the top property, a member of a class can change what holds everywhere. Such classes are
  /// saturated again, in groups that bring about the same, with that taken as given.
  void supposeMembers(std::span<const Id> classes, Saturation& result) {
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
      const bool impossible = std::ranges::any_of(
          mustExist(rules_), [&](Id context) { return contains(supposed.facts[context], nothing); });
      if (!impossible) regroup(group.mapped(), supposed);
      for (const Id item : group.mapped())
        result.facts[item] = impossible ? std::vector{item, nothing} : std::move(supposed.facts[item]);
    }
  }

  void keepNames(std::span<const Id> classes, bool withIndividuals, Saturation saturation) {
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
    move(classes, subsumers_.ofClass);
    if (!withIndividuals) return;
    std::vector<Id> named = rules_.individuals;
    std::erase_if(named, [&](Id item) { return ontology_.isAnonymous(rules_.shapes[item].first); });
    move(named, subsumers_.ofIndividual);
    for (const auto& [name, first] : theory_->expressions().synonyms().merged(Use::Individual)) {
      if (!ontology_.isAnonymous(name)) subsumers_.ofIndividual[name] = subsumers_.ofIndividual[first];
    }
  }

  const Ontology& ontology_;
  const Runtime& runtime_;
  std::unique_ptr<Normalizer> theory_;
  RuleSet& rules_;
  ClosureBuilder closures_;
  Subsumers subsumers_;
};

Taxonomy classifyByTableau(const Ontology& ontology, bool withIndividuals, const Runtime& runtime) {
  runtime.monitor.note("procedure", "tableau");
  dl::KnowledgeBase base(ontology, ontology.axioms);
  Shortfalls shortfalls = reportSetAside(ontology, base.setAside, runtime);
  if (!base.setAside.isEmpty()) requireConsistentForEngines(ontology, ontology.axioms, runtime);
  dl::NamedSubsumers found = dl::findSubsumers(ontology, base, withIndividuals, runtime.deadline, runtime.monitor);
  if (!found.complete) shortfalls.add(dl::Tableau::whyGaveUp(runtime.deadline));
  Taxonomy taxonomy = reduce({std::move(found.ofClass), std::move(found.ofIndividual), {}});
  taxonomy.shortfalls = std::move(shortfalls);
  return taxonomy;
}

/// All that is known without any axiom.
Taxonomy flatTaxonomy(const Ontology& ontology, bool withIndividuals) {
  Subsumers subsumers;
  subsumers.ofClass.resize(ontology.nameCount());
  subsumers.ofClass[builtin::thing] = {builtin::thing};
  for (const Id name : ontology.namesUsedAs(Use::Class)) subsumers.soleParents.emplace_back(name, builtin::thing);
  if (!withIndividuals) return reduce(std::move(subsumers));
  subsumers.ofIndividual.resize(ontology.nameCount());
  for (const Id name : ontology.namesUsedAs(Use::Individual)) subsumers.ofIndividual[name] = {builtin::thing};
  return reduce(std::move(subsumers));
}

}  // namespace

Taxonomy classify(const Ontology& ontology, bool withIndividuals, const Runtime& runtime) {
  if (runtime.logic == Logic::Dl) return classifyByTableau(ontology, withIndividuals, runtime);
  runtime.monitor.note("procedure", "saturation");
  try {
    return Classifier(ontology, runtime).run(withIndividuals);
  } catch (const Stopped& stop) {  // while compiling
    Taxonomy taxonomy = flatTaxonomy(ontology, withIndividuals);
    taxonomy.shortfalls.add(stop.why);
    return taxonomy;
  }
}

}  // namespace hyperduce
