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
      default: return false;
    }
  }
};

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

}  // namespace hyperduce
