// A name is tested if its holding can make something else hold, or fail. All other names may be taken to hold of
// everything, so a part of an axiom that claims one of them is idle.
#include "owl/influence.hpp"

#include "owl/terms.hpp"

namespace hyperduce {

using enum Kind;

Influence::Influence(const Ontology& ontology, std::span<const Axiom> axioms, std::span<const Axiom> assumable,
                     std::span<const Axiom> asked, std::span<const Id> names)
    : ontology_(ontology), axioms_(axioms), isTested_(ontology.nameCount()) {
  for (Id position = 0; position < axioms.size(); ++position) {
    const Id first = countOf(parts_);
    split(position, axioms[position].term);
    rangesOfParts_.emplace(axioms[position].term.index(), std::pair(first, countOf(parts_) - first));
  }
  for (const Axiom& axiom : assumable) split(noId, axiom.term);
  for (const Id name : names) isTested_[name] = true;
  for (const Axiom& axiom : asked) forEachName(ontology, axiom.term, [&](Id name) { isTested_[name] = true; });

  const auto claiming = Csr<Id>::build(ontology.nameCount(), [&](auto put) {
    for (Id index = 0; index < parts_.size(); ++index) {
      for (const Term term : parts_[index].claimed) forEachName(ontology, term, [&](Id name) { put(name, index); });
    }
  });
  for (Part& part : parts_) activateIfNeeded(part);
  while (!newlyTested_.empty()) {
    const Id name = newlyTested_.back();
    newlyTested_.pop_back();
    for (const Id index : claiming[name]) activateIfNeeded(parts_[index]);
  }
}

void Influence::split(Id position, Term axiom) {
  const auto all = ontology_.argumentsOf(axiom);
  const auto add = [&](std::span<const Term> denied, std::span<const Term> claimed) {
    parts_.push_back({position, denied, claimed});
  };
  switch (ontology_.kindOf(axiom)) {
    case SubClassOf:
    case SubObjectPropertyOf:
    case SubDataPropertyOf:
    case ObjectPropertyDomain:
    case ObjectPropertyRange:
    case DataPropertyDomain:
    case SymmetricObjectProperty:
    case TransitiveObjectProperty: return add(all.first(1), all.last(1));
    case EquivalentClasses:
    case EquivalentObjectProperties:
    case EquivalentDataProperties:
    case InverseObjectProperties:
      for (std::size_t at = 0; at < all.size(); ++at) add(all.subspan(at, 1), all.subspan((at + 1) % all.size(), 1));
      return;
    case DisjointUnion:
      for (std::size_t at = 1; at < all.size(); ++at) add(all.subspan(at, 1), all.first(1));
      add(all.first(1), all.subspan(1));
      return add(all.subspan(1), {});
    case ReflexiveObjectProperty:
    case ClassAssertion:
    case ObjectPropertyAssertion: return add({}, all.first(1));
    case DLSafeRule:
      if (all.size() == 2 && ontology_.kindOf(all[1]) == Head) return add(all.first(1), all.last(1));
      return add(all, {});
    case DataPropertyAssertion: return add({}, {});  // its literal may be ill-typed
    default: return add(all, {});
  }
}

bool Influence::holdsEverywhere(Term term) const {
  if (term.isName()) return term.is(builtin::thing) || (term.index() >= builtin::count && !isTested_[term.index()]);
  if (term.tag() != Term::Tag::Node) return false;
  const auto parts = ontology_.argumentsOf(term);
  const auto holds = [&](Term part) { return holdsEverywhere(part); };
  switch (ontology_.kindOf(term)) {
    case Head: return !parts.empty() && std::ranges::all_of(parts, holds);
    case ObjectIntersectionOf:
    case ObjectSomeValuesFrom: return std::ranges::all_of(parts, holds);
    case ObjectUnionOf: return std::ranges::any_of(parts, holds);
    case ObjectAllValuesFrom: return holds(parts[1]);
    case ObjectInverseOf:
    case ObjectHasValue:
    case ObjectHasSelf:
    case ClassAtom:
    case ObjectPropertyAtom:
    case DataPropertyAtom: return !parts.empty() && holds(parts[0]);
    case ObjectMinCardinality:
      return parts[0].index() == 0 || (parts[0].index() == 1 && std::ranges::all_of(parts.subspan(1), holds));
    default: return false;
  }
}

void Influence::test(Term term, bool isDenied) {
  if (term.isName() && isDenied && !isTested_[term.index()]) isTested_[newlyTested_.emplace_back(term.index())] = true;
  if (term.tag() != Term::Tag::Node) return;
  const Kind kind = ontology_.kindOf(term);
  const auto parts = ontology_.argumentsOf(term);
  for (std::size_t at = 0; at < parts.size(); ++at) {
    const bool isUniversal = kind == ObjectAllValuesFrom || kind == DataAllValuesFrom;
    const bool turns = kind == ObjectComplementOf || kind == ObjectMaxCardinality || kind == DataMaxCardinality ||
                       (isUniversal && at + 1 < parts.size());
    test(parts[at], isDenied != turns);
    if (kind == ObjectExactCardinality || kind == DataExactCardinality) test(parts[at], !isDenied);
  }
}

void Influence::activateIfNeeded(Part& part) {
  if (part.isActive || std::ranges::any_of(part.claimed, [&](Term term) { return holdsEverywhere(term); })) return;
  part.isActive = true;
  for (const Term term : part.denied) test(term, true);
  for (const Term term : part.claimed) test(term, false);
}

std::span<const Influence::Part> Influence::partsOf(const Axiom& axiom) const {
  const auto [first, count] = valueOr(rangesOfParts_, axiom.term.index(), {0, 0});
  return std::span(parts_).subspan(first, count);
}

bool Influence::matters(const Axiom& axiom) const {
  return partsOf(axiom).empty() || std::ranges::any_of(partsOf(axiom), &Part::isActive);
}

std::vector<Axiom> Influence::activeAxioms() const {
  std::vector<Axiom> active;
  std::ranges::copy_if(axioms_, std::back_inserter(active), [&](const Axiom& axiom) { return matters(axiom); });
  return active;
}

namespace {

bool isElClass(const Ontology& ontology, Term term, bool allowsUnions) {
  if (term.isName()) return true;
  const Kind kind = ontology.kindOf(term);
  if (kind != ObjectIntersectionOf && kind != ObjectSomeValuesFrom && (kind != ObjectUnionOf || !allowsUnions))
    return false;
  return std::ranges::all_of(ontology.argumentsOf(term),
                             [&](Term part) { return isElClass(ontology, part, allowsUnions); });
}

}  // namespace

bool Influence::isInEl(const Part& part) const {
  return part.claimed.size() <= 1 &&
         std::ranges::all_of(part.denied, [&](Term term) { return isElClass(ontology_, term, true); }) &&
         std::ranges::all_of(part.claimed, [&](Term term) { return isElClass(ontology_, term, false); });
}

bool Influence::mattersBeyondEl(const Axiom& axiom) const {
  const Kind kind = ontology_.kindOf(axiom.term);
  if (partsOf(axiom).empty() || (kind != EquivalentClasses && kind != DisjointUnion)) return matters(axiom);
  return std::ranges::any_of(partsOf(axiom), [&](const Part& part) { return part.isActive && !isInEl(part); });
}

}  // namespace hyperduce
