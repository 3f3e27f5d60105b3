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
            for (Id name = builtin::count; name < ontology.nameCount(); ++name) {
              if (ontology.isUsedAs(name, Use::Class)) theory.expressions().classItem(name);
            }
            for (const Id name : ontology.namesUsedAs(Use::Individual)) theory.expressions().individualItem(name);
          },
          Synonyms::Of::ClassesToo)),
      rules_(theory_->rules()),
      closures_(*theory_, runtime) {}

SaturatedSubsumers::Result SaturatedSubsumers::find(bool withIndividuals) {
  Result result;
  Peeling peeling(rules_);
  result.subsumers.soleParents = std::move(peeling.soleParents);
  const std::vector<Id>& roots = peeling.classes;
  Closure closure = closures_.close(roots, Purpose::Facts);
  requireConsistent(rules_, closure.all);
  const bool membersMatter = theory_->expressions().claimedNominal() || !rules_.globalMarkers.empty();
  const bool goesOn = runtime_.refines && membersMatter && closure.isComplete() && !closure.refinement.gaveUp;
  Saturation saturation =
      goesOn ? supposeMembers(closures_, rules_, std::move(closure), roots) : std::move(closure.all);
  const Monitor::Phase phase(runtime_.monitor, "reducing");
  result.complete = saturation.complete;
  peeling.names.resize(rules_.itemCount(), noId);  // the refiner adds items, but no classes
  keepNames(peeling, withIndividuals, std::move(saturation), result.subsumers);
  return result;
}

Taxonomy SaturatedSubsumers::classify(bool withIndividuals) {
  const Monitor::Phase phase(runtime_.monitor, "saturating");
  Peeling peeling(rules_);
  const bool isMostlyTrees = peeling.soleParents.size() > rules_.itemCount() / 2;
  const RuleSet rest = isMostlyTrees ? peeling.removeFrom(rules_) : RuleSet();
  const RuleSet& rules = isMostlyTrees ? rest : rules_;
  std::vector<Id> named;
  HashMap<Id, Id> rows;  // of types, by name
  for (const Id item : std::span(rules.individuals).first(withIndividuals ? rules.individuals.size() : 0)) {
    if (ontology_.isAnonymous(rules.shapes[item].first)) continue;
    rows.emplace(rules.shapes[item].first, countOf(named));
    named.push_back(item);
  }
  const Reduction reduction =
      runtime_.engine.classify(buildProgram(rules, theory_->roles().certain(), {false, true}),
                               {peeling.classes, named, mustExist(rules), peeling.names}, runtime_.deadline);
  if (!reduction.consistent) throw InconsistentOntology("the ontology is inconsistent");

  std::vector<std::pair<Id, Id>> individuals(rows.begin(), rows.end());
  for (const auto& [name, first] : theory_->expressions().synonyms().merged(Use::Individual)) {
    if (!ontology_.isAnonymous(name) && rows.contains(first)) individuals.emplace_back(name, rows.at(first));
  }
  for (Id& item : peeling.classes) item = peeling.names[item];
  Taxonomy taxonomy = taxonomyOf(reduction, peeling.classes, individuals, peeling.soleParents, ontology_.nameCount());
  if (!reduction.complete) taxonomy.shortfalls.add(runtime_.deadline.shortfall());
  return taxonomy;
}

void SaturatedSubsumers::addSynonyms(Taxonomy& taxonomy) const {
  for (const auto& [name, first] : theory_->expressions().synonyms().merged(Use::Class))
    taxonomy.representatives[name] = taxonomy.representatives[first];
}

void SaturatedSubsumers::keepNames(const Peeling& peeling, bool withIndividuals, Saturation saturation,
                                   Subsumers& subsumers) const {
  const std::vector<Id>& names = peeling.names;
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
  move(peeling.classes, subsumers.ofClass);
  if (!withIndividuals) return;
  std::vector<Id> named = rules_.individuals;
  std::erase_if(named, [&](Id item) { return ontology_.isAnonymous(rules_.shapes[item].first); });
  move(named, subsumers.ofIndividual);
  for (const auto& [name, first] : theory_->expressions().synonyms().merged(Use::Individual)) {
    if (!ontology_.isAnonymous(name)) subsumers.ofIndividual[name] = subsumers.ofIndividual[first];
  }
}

}  // namespace hyperduce
