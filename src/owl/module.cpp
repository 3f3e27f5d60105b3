#include "owl/module.hpp"

#include "owl/terms.hpp"
#include "support/hash_map.hpp"

namespace hyperduce {
namespace {

using enum Kind;

/// What is known of a term when every name outside the signature is empty.
struct Locality {
  const Ontology& ontology;
  const HashSet<Id>& signature;

  bool isEmpty(Term term) const {
    if (term.isName()) {
      return term.is(builtin::nothing) || (term.index() >= builtin::count && !signature.contains(term.index()));
    }
    if (term.tag() != Term::Tag::Node) return false;
    const auto parts = ontology.argumentsOf(term);
    const auto empty = [&](Term part) { return isEmpty(part); };
    switch (ontology.kindOf(term)) {
      case ObjectIntersectionOf:
      case ObjectPropertyChain:
      case ObjectInverseOf:
      case ObjectHasSelf:
      case ObjectSomeValuesFrom: return std::ranges::any_of(parts, empty);
      case ObjectUnionOf: return std::ranges::all_of(parts, empty);
      case ObjectComplementOf: return isEverything(parts[0]);
      case ObjectHasValue:
      case DataHasValue:
      case DataSomeValuesFrom: return isEmpty(parts[0]);
      case ObjectMinCardinality:
      case ObjectExactCardinality: return parts[0].index() > 0 && std::ranges::any_of(parts.subspan(1), empty);
      case DataMinCardinality:
      case DataExactCardinality: return parts[0].index() > 0 && isEmpty(parts[1]);
      default: return false;
    }
  }

  bool isEverything(Term term) const {
    if (term.isName()) return term.is(builtin::thing);
    const auto parts = ontology.argumentsOf(term);
    const auto everything = [&](Term part) { return isEverything(part); };
    switch (ontology.kindOf(term)) {
      case ObjectIntersectionOf: return std::ranges::all_of(parts, everything);
      case ObjectUnionOf: return std::ranges::any_of(parts, everything);
      case ObjectComplementOf:
      case DataAllValuesFrom: return isEmpty(parts[0]);
      case ObjectAllValuesFrom: return isEmpty(parts[0]) || isEverything(parts[1]);
      case ObjectMaxCardinality: return isEmpty(parts[1]) || (parts.size() > 2 && isEmpty(parts[2]));
      case DataMaxCardinality: return isEmpty(parts[1]);
      default: return false;
    }
  }

  bool neverMatches(Term atom) const {
    const Kind kind = ontology.kindOf(atom);
    return (kind == ClassAtom || kind == ObjectPropertyAtom || kind == DataPropertyAtom) &&
           !ontology.argumentsOf(atom).empty() && isEmpty(ontology.argumentsOf(atom)[0]);
  }

  bool holds(Term axiom) const {
    const auto parts = ontology.argumentsOf(axiom);
    const auto nonEmpty = [&] { return std::ranges::count_if(parts, [&](Term part) { return !isEmpty(part); }); };
    switch (ontology.kindOf(axiom)) {
      case SubClassOf:
      case ObjectPropertyDomain:
      case ObjectPropertyRange:
      case DataPropertyDomain: return isEmpty(parts[0]) || isEverything(parts[1]);
      case EquivalentClasses:
      case DisjointUnion:
      case EquivalentObjectProperties:
      case EquivalentDataProperties:
      case InverseObjectProperties: return nonEmpty() == 0;
      case DisjointClasses:
      case DisjointObjectProperties:
      case DisjointDataProperties: return nonEmpty() <= 1;
      case SubObjectPropertyOf:
      case SubDataPropertyOf:
      case DataPropertyRange:
      case FunctionalObjectProperty:
      case FunctionalDataProperty:
      case InverseFunctionalObjectProperty:
      case IrreflexiveObjectProperty:
      case SymmetricObjectProperty:
      case AsymmetricObjectProperty:
      case TransitiveObjectProperty:
      case NegativeObjectPropertyAssertion:
      case NegativeDataPropertyAssertion:
      case HasKey: return isEmpty(parts[0]);
      case DLSafeRule:
        return !parts.empty() && ontology.kindOf(parts[0]) == Body &&
               std::ranges::any_of(ontology.argumentsOf(parts[0]), [&](Term atom) { return neverMatches(atom); });
      default: return false;
    }
  }
};

/// Some of an axiom's names, as rare as can be, such that it holds while they are empty.
std::vector<Id> triggersOf(const Ontology& ontology, Term axiom, std::vector<Id> names, std::span<const Id> mentions) {
  constexpr std::size_t mostTried = 32;
  if (names.size() > mostTried) return names;
  std::ranges::sort(names, {}, [&](Id name) { return std::pair(noId - mentions[name], name); });
  HashSet<Id> signature;
  std::erase_if(names, [&](Id name) {
    signature.insert(name);
    return Locality{ontology, signature}.holds(axiom) || signature.erase(name) == 0;
  });
  return names;
}

bool hasNominal(const Ontology& ontology, Term term) {
  const Kind kind = ontology.kindOf(term);
  if (kind == Leaf) return false;
  return kind == ObjectOneOf || kind == ObjectHasValue ||
         std::ranges::any_of(ontology.argumentsOf(term), [&](Term part) { return hasNominal(ontology, part); });
}

}  // namespace

ModuleExtractor::ModuleExtractor(const Ontology& ontology, std::span<const Axiom> axioms)
    : ontology_(ontology), axioms_(axioms) {
  const HashSet<Id> noNames;
  std::vector<Id> local;
  for (Id index = 0; index < axioms.size(); ++index)
    (Locality{ontology, noNames}.holds(axioms[index].term) ? local : neverLocal_).push_back(index);
  mentions_ = Csr<Id>::build(ontology.nameCount(), [&](auto put) {
    for (const Id index : local) forEachName(ontology, axioms[index].term, [&](Id name) { put(name, index); });
  });
}

std::vector<Axiom> ModuleExtractor::extract(std::span<const Axiom> seeds, std::vector<Id> names) const {
  const auto learn = [&](const Axiom& axiom) {
    forEachName(ontology_, axiom.term, [&](Id name) { names.push_back(name); });
  };
  HashSet<Id> signature;
  HashSet<Id> taken;
  std::vector<Id> members = neverLocal_;
  std::ranges::for_each(seeds, learn);
  for (const Id index : members) learn(axioms_[index]);
  while (!names.empty()) {
    const Id name = names.back();
    names.pop_back();
    if (!signature.insert(name).second || name >= mentions_.size()) continue;
    for (const Id index : mentions_[name]) {
      if (taken.contains(index) || Locality{ontology_, signature}.holds(axioms_[index].term)) continue;
      taken.insert(members.emplace_back(index));
      learn(axioms_[index]);
    }
  }
  std::ranges::sort(members);
  std::vector<Axiom> module;
  module.reserve(members.size());
  for (const Id index : members) module.push_back(axioms_[index]);
  return module;
}

bool isAssertion(const Ontology& ontology, const Axiom& axiom) {
  const Kind kind = ontology.kindOf(axiom.term);
  return kind >= SameIndividual && kind <= NegativeDataPropertyAssertion;
}

bool usesTopProperty(const Ontology& ontology, const Axiom& axiom) {
  if (ontology.kindOf(axiom.term) == SubObjectPropertyOf &&
      ontology.argumentsOf(axiom.term)[1].is(builtin::topObjectProperty))
    return false;
  bool uses = false;
  forEachName(ontology, axiom.term, [&](Id name) { uses = uses || name == builtin::topObjectProperty; });
  return uses;
}

bool tiesAnyIndividuals(const Ontology& ontology, const Axiom& axiom) {
  return ontology.kindOf(axiom.term) == HasKey || hasNominal(ontology, axiom.term) || usesTopProperty(ontology, axiom);
}

// A name leads to the axioms that it is a trigger of, and an axiom to all its names. Axioms that hold without any name
// are in every module, but an assertion bears on a class only through a nominal. The search goes backwards.
std::vector<bool> namesThatMayNeed(const Ontology& ontology, std::span<const Axiom> axioms) {
  const Id nameCount = ontology.nameCount();
  const Id individuals = nameCount + countOf(ontology.axioms);
  const Id everything = individuals + 1;
  std::vector<Id> mentions(nameCount);
  for (const Axiom& axiom : ontology.axioms) forEachName(ontology, axiom.term, [&](Id name) { ++mentions[name]; });
  HashSet<Id> wanted;
  for (const Axiom& axiom : axioms) wanted.insert(axiom.term.index());

  const HashSet<Id> noNames;
  std::vector<std::pair<Id, Id>> edges{{everything, individuals}};
  std::vector<Id> pending;
  for (Id index = 0; index < ontology.axioms.size(); ++index) {
    const Axiom& axiom = ontology.axioms[index];
    const Id vertex = nameCount + index;
    if (wanted.contains(axiom.term.index())) pending.push_back(vertex);
    std::vector<Id> names;
    forEachName(ontology, axiom.term, [&](Id name) {
      if (name >= builtin::count) edges.emplace_back(names.emplace_back(name), vertex);
    });
    sortUnique(names);
    if (usesTopProperty(ontology, axiom)) edges.emplace_back(vertex, everything);
    if (tiesAnyIndividuals(ontology, axiom)) edges.emplace_back(individuals, vertex);
    if (Locality{ontology, noNames}.holds(axiom.term)) {
      for (const Id name : triggersOf(ontology, axiom.term, std::move(names), mentions))
        edges.emplace_back(vertex, name);
    } else {
      edges.emplace_back(vertex, isAssertion(ontology, axiom) ? individuals : everything);
    }
  }
  std::vector<bool> needs(everything + 1);
  markReachable(Csr<Id>::build(needs.size(),
                               [&](auto put) {
                                 for (const auto& [to, from] : edges) put(to, from);
                               }),
                std::move(pending), needs);
  const bool isAll = needs[everything];
  for (Id name = 0; name < nameCount; ++name)
    needs[name] = needs[name] || isAll || (needs[individuals] && ontology.isUsedAs(name, Use::Individual));
  needs.resize(nameCount);
  return needs;
}

}  // namespace hyperduce
