#include "reason/classifier.hpp"

#include "dl/subsumers.hpp"
#include "dl/tableau.hpp"
#include "reason/consistency.hpp"
#include "reason/saturated_subsumers.hpp"
#include "reason/theory.hpp"

namespace hyperduce {
namespace {

bool isWithinShiq(std::string_view cause) {
  using enum Kind;
  return contains(std::array{ObjectUnionOf, DisjointUnion, ObjectComplementOf, ObjectAllValuesFrom,
                             ObjectMinCardinality, ObjectMaxCardinality, ObjectExactCardinality},
                  kindNamed(cause).value_or(Leaf));
}

Taxonomy classifyBySaturation(const Ontology& ontology, bool withIndividuals, const Runtime& runtime) {
  SaturatedSubsumers saturated(ontology, runtime);
  Normalizer& theory = saturated.theory();
  if (runtime.strict) reportSetAside(ontology, theory.setAside(), runtime);
  SaturatedSubsumers::Result found = saturated.find(withIndividuals);
  requireConsistentForTableau(ontology, theory.setAside(), runtime);
  const Monitor::Phase phase(runtime.monitor, "reducing");
  Taxonomy taxonomy = reduce(std::move(found.subsumers));
  saturated.addSynonyms(taxonomy);
  if (runtime.logic == Logic::Auto && theory.expressions().logic() == Logic::Horn &&
      std::ranges::any_of(theory.setAside().causes(), isWithinShiq)) {
    theory.setAside().advise("--logic shiq reasons with unions, negation and counting too");
  }
  taxonomy.shortfalls = reportSetAside(ontology, theory.setAside(), runtime);
  if (!found.complete) taxonomy.shortfalls.add(runtime.deadline.shortfall());
  return taxonomy;
}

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
    return classifyBySaturation(ontology, withIndividuals, runtime);
  } catch (const Stopped& stop) {  // while compiling
    Taxonomy taxonomy = flatTaxonomy(ontology, withIndividuals);
    taxonomy.shortfalls.add(stop.why);
    return taxonomy;
  }
}

}  // namespace hyperduce
