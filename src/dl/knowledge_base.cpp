#include "dl/knowledge_base.hpp"

#include <utility>

#include "owl/functional_writer.hpp"

namespace hyperduce::dl {

using enum Kind;
using Sort = Fact::Sort;

KnowledgeBase::KnowledgeBase(const Ontology& ontology, std::span<const Axiom> axioms) : ontology_(ontology) {
  std::vector<Axiom> others;
  for (const Axiom& axiom : axioms) {
    if (!addRoleAxiom(axiom.term)) others.push_back(axiom);
    noteGap(axiom);
  }
  schema.closeRoles();
  for (const Axiom& axiom : others) {
    for (const Fact fact : translate(axiom.term, true)) {
      if (fact.sort == Sort::Everywhere) {
        schema.require(fact.what);
      } else {
        facts.push_back(fact);
      }
    }
    noteGap(axiom);
  }
  for (const Fact fact : facts) {  // what is told of an individual holds of the class that stands for it
    if (fact.sort != Sort::Member || !claimedNominals_.contains(fact.subject)) continue;
    schema.require(schema.concepts.disjunction({Concepts::negation(nominals_[fact.subject]), fact.what}));
  }
}

void KnowledgeBase::noteGap(const Axiom& axiom) {
  if (!gap_.empty()) setAside.add(axiom, std::exchange(gap_, {}));
}

Id KnowledgeBase::classAtom(Id name) {
  if (name == builtin::thing || name == builtin::nothing)
    return name == builtin::thing ? Concepts::top : Concepts::bottom;
  const auto [entry, isNew] = classes_.emplace(name, schema.concepts.size());
  return isNew ? schema.concepts.addAtom() : entry->second;
}

Id KnowledgeBase::individual(Id name) {
  const auto [entry, isNew] = individuals_.emplace(name, individualCount());
  if (isNew) nominals_.push_back(noId);
  return entry->second;
}

Id KnowledgeBase::role(Term property) {
  if (!property.isName()) return inverseOf(role(ontology_.argumentsOf(property)[0]));
  if (property.index() < builtin::count) gap("the top or bottom property");
  if (!roles_.contains(property.index())) roles_.emplace(property.index(), schema.addRole());
  return roles_[property.index()];
}

Id KnowledgeBase::hasData(Term property) {
  if (property.index() < builtin::count) gap("the top or bottom property");
  const auto [entry, isNew] = dataProperties_.emplace(property.index(), schema.concepts.size());
  return isNew ? schema.concepts.addAtom() : entry->second;
}

Id KnowledgeBase::nominal(Term name, bool positive) {
  const Id member = individual(name.index());
  if (nominals_[member] == noId) facts.push_back({Sort::Member, nominals_[member] = schema.concepts.addAtom(), member});
  if (positive) {
    gap("a nominal, weakened to a class");
    claimedNominals_.insert(member);
  }
  return nominals_[member];
}

Id KnowledgeBase::opaque(Term expression, std::string_view cause) {
  gap(cause);
  const auto [entry, isNew] = opaque_.emplace(toCanonical(ontology_, expression), schema.concepts.size());
  return isNew ? schema.concepts.addAtom() : entry->second;
}

Id KnowledgeBase::restriction(Term expression, bool positive) {
  Concepts& concepts = schema.concepts;
  const Kind kind = ontology_.kindOf(expression);
  const auto parts = ontology_.argumentsOf(expression);
  const Id count = parts[0].index();
  const Id counted = role(parts[1]);
  const auto filler = [&](bool sign) { return parts.size() > 2 ? conceptOf(parts[2], sign) : Concepts::top; };
  if (count > (kind == ObjectMinCardinality ? 1U : 0U) && !schema.isSimple(counted))
    return opaque(expression, "counting a transitive property");
  const Id least = kind == ObjectMaxCardinality ? Concepts::top : concepts.atLeast(count, counted, filler(positive));
  const Id most = kind == ObjectMinCardinality ? Concepts::top : concepts.atMost(count, counted, filler(!positive));
  return concepts.conjunction({least, most});
}

/// `positive` says whether it is claimed or tested. The concept is the same; only what is lost differs.
Id KnowledgeBase::conceptOf(Term expression, bool positive) {
  if (expression.isName()) return classAtom(expression.index());
  Concepts& concepts = schema.concepts;
  const Kind kind = ontology_.kindOf(expression);
  const auto parts = ontology_.argumentsOf(expression);
  switch (kind) {
    case ObjectIntersectionOf:
    case ObjectUnionOf:
    case ObjectOneOf: {
      std::vector<Id> members;
      for (const Term part : parts)
        members.push_back(kind == ObjectOneOf ? nominal(part, positive) : conceptOf(part, positive));
      return kind == ObjectIntersectionOf ? concepts.conjunction(members) : concepts.disjunction(members);
    }
    case ObjectComplementOf: return Concepts::negation(conceptOf(parts[0], !positive));
    case ObjectSomeValuesFrom:
    case ObjectAllValuesFrom:
    case ObjectHasValue: {
      const Id filler = kind == ObjectHasValue ? nominal(parts[1], positive) : conceptOf(parts[1], positive);
      return kind == ObjectAllValuesFrom ? concepts.all(role(parts[0]), filler)
                                         : concepts.atLeast(1, role(parts[0]), filler);
    }
    case ObjectMinCardinality:
    case ObjectMaxCardinality:
    case ObjectExactCardinality: return restriction(expression, positive);
    default: return opaque(expression, signatureOf(kind).name);
  }
}

bool KnowledgeBase::addRoleAxiom(Term axiom) {
  const auto parts = ontology_.argumentsOf(axiom);
  switch (ontology_.kindOf(axiom)) {
    case SubObjectPropertyOf:
      if (parts[1].is(builtin::topObjectProperty)) return true;
      if (ontology_.kindOf(parts[0]) != ObjectPropertyChain) {
        schema.includeRole(role(parts[0]), role(parts[1]));
      } else if (const auto chain = ontology_.argumentsOf(parts[0]);
                 chain.size() == 2 && role(chain[0]) == role(parts[1]) && role(chain[1]) == role(parts[1])) {
        schema.makeTransitive(role(parts[1]));
      } else {
        gap("ObjectPropertyChain");
      }
      return true;
    case EquivalentObjectProperties:
      for (std::size_t at = 0; at < parts.size(); ++at)
        schema.includeRole(role(parts[at]), role(parts[(at + 1) % parts.size()]));
      return true;
    case InverseObjectProperties:
    case SymmetricObjectProperty:
      schema.includeRole(role(parts[0]), inverseOf(role(parts.back())));
      schema.includeRole(role(parts.back()), inverseOf(role(parts[0])));
      return true;
    case TransitiveObjectProperty: schema.makeTransitive(role(parts[0])); return true;
    default: return false;
  }
}

Id KnowledgeBase::inclusion(Term sub, Term super, bool positive) {
  const Id left = conceptOf(sub, !positive);
  return schema.concepts.disjunction({Concepts::negation(left), conceptOf(super, positive)});
}

/// The concepts that hold everywhere if, and only if, the axiom does.
std::vector<Id> KnowledgeBase::inclusionsOf(Term axiom, bool positive) {
  Concepts& concepts = schema.concepts;
  const Kind kind = ontology_.kindOf(axiom);
  const auto parts = ontology_.argumentsOf(axiom);
  const auto implies = [&](Id left, Id right) { return concepts.disjunction({Concepts::negation(left), right}); };
  std::vector<Id> result;
  switch (kind) {
    case SubClassOf: return {inclusion(parts[0], parts[1], positive)};
    case EquivalentClasses:
      for (std::size_t at = 0; at < parts.size(); ++at)
        result.push_back(inclusion(parts[at], parts[(at + 1) % parts.size()], positive));
      return result;
    case DisjointUnion:
    case DisjointClasses: {
      std::vector<Id> members;
      for (const Term part : parts.subspan(kind == DisjointUnion ? 1 : 0)) {
        const Id member = conceptOf(part, !positive);
        for (const Id other : members) result.push_back(implies(member, Concepts::negation(other)));
        members.push_back(member);
        if (kind == DisjointUnion) result.push_back(implies(conceptOf(part, positive), conceptOf(parts[0], positive)));
      }
      if (kind == DisjointUnion)
        result.push_back(implies(conceptOf(parts[0], !positive), concepts.disjunction(members)));
      return result;
    }
    case ObjectPropertyDomain:
    case ObjectPropertyRange: {
      const Id member = conceptOf(parts[1], positive);
      return {concepts.all(kind == ObjectPropertyRange ? role(parts[0]) : inverseOf(role(parts[0])), member)};
    }
    case FunctionalObjectProperty:
    case InverseFunctionalObjectProperty:
      if (!schema.isSimple(role(parts[0]))) break;
      return {concepts.atMost(1, kind == FunctionalObjectProperty ? role(parts[0]) : inverseOf(role(parts[0])),
                              Concepts::top)};
    // Of data, only the having of a value is kept. That is exact until another axiom looks at values.
    case DataPropertyDomain: return {implies(hasData(parts[0]), conceptOf(parts[1], positive))};
    case SubDataPropertyOf:
      if (!positive) break;
      if (parts[1].is(builtin::topDataProperty)) return {};
      return {implies(hasData(parts[0]), hasData(parts[1]))};
    default: break;
  }
  gap(signatureOf(kind).name);
  return {};
}

std::vector<Fact> KnowledgeBase::translate(Term axiom, bool positive) {
  const Kind kind = ontology_.kindOf(axiom);
  const auto parts = ontology_.argumentsOf(axiom);
  const auto at = [&](std::size_t position) { return individual(parts[position].index()); };
  std::vector<Fact> result;
  switch (kind) {
    case ClassAssertion: return {{Sort::Member, conceptOf(parts[0], positive), at(1)}};
    case ObjectPropertyAssertion: return {{Sort::Edge, role(parts[0]), at(1), at(2)}};
    case NegativeObjectPropertyAssertion: {
      const Id other = Concepts::negation(nominal(parts[2], false));
      return {{Sort::Member, schema.concepts.all(role(parts[0]), other), at(1)}};
    }
    case DataPropertyAssertion:
      if (!positive) gap("DataPropertyAssertion");
      return {{Sort::Member, positive ? hasData(parts[0]) : Concepts::bottom, at(1)}};
    case SameIndividual:
      for (std::size_t other = 1; other < parts.size(); ++other) result.push_back({Sort::Same, 0, at(0), at(other)});
      return result;
    case DifferentIndividuals:
      for (std::size_t first = 0; first < parts.size(); ++first) {
        for (const Term other : parts.first(first))
          result.push_back({Sort::Member, Concepts::negation(nominal(other, false)), at(first)});
      }
      return result;
    default:
      for (const Id everywhere : inclusionsOf(axiom, positive)) result.push_back({Sort::Everywhere, everywhere});
      return result;
  }
}

std::vector<Fact> KnowledgeBase::factsFor(const Axiom& axiom) {
  std::vector<Fact> result = translate(axiom.term, true);
  for (Fact& fact : result) {
    if (fact.sort != Sort::Everywhere) continue;
    const Id selector = schema.concepts.addAtom();
    schema.require(schema.concepts.disjunction({Concepts::negation(selector), std::exchange(fact.what, selector)}));
  }
  noteGap(axiom);
  return result;
}

std::size_t sizeOf(const Ontology& ontology, std::span<const Axiom> axioms) {
  std::size_t size = 0;
  for (const Axiom& axiom : axioms) {
    const Kind kind = ontology.kindOf(axiom.term);
    const std::size_t width = ontology.argumentsOf(axiom.term).size();
    constexpr std::size_t pairsPerAxiom = 100;  // a pair is far cheaper than most axioms
    const bool isPairwise = kind == DisjointClasses || kind == DisjointUnion || kind == DifferentIndividuals;
    size += kind == DataPropertyAssertion ? 0 : 1 + (isPairwise ? width * width / pairsPerAxiom : width / 4);
  }
  return size;
}

}  // namespace hyperduce::dl
