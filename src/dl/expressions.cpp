// Properties, class expressions and data ranges as the tableau's roles and concepts.
#include "dl/knowledge_base.hpp"
#include "owl/functional_writer.hpp"

namespace hyperduce::dl {

using enum Kind;

Id KnowledgeBase::role(Term property, Use use) {
  if (!property.isName()) {
    const Id inverted = role(ontology_.argumentsOf(property)[0]);
    return Roles::isUniversal(inverted) ? inverted : inverseOf(inverted);
  }
  if (property.is(builtin::topObjectProperty)) {
    usesUniversalRole_ = true;
    return Roles::universal;
  }
  if (property.is(builtin::topDataProperty)) gap("owl:topDataProperty");
  const std::uint64_t key = pairKey(property.index(), static_cast<Id>(use));
  if (const Id known = valueOr(roles_, key, noId); known != noId) return known;
  return roles_[key] = schema.roles.add(use == Use::DataProperty);
}

/// Those that an axiom makes disjoint.
std::vector<Id> KnowledgeBase::rolesOf(Term axiom) {
  const Kind kind = ontology_.kindOf(axiom);
  std::vector<Id> roles;
  for (const Term part : ontology_.argumentsOf(axiom))
    roles.push_back(role(part, kind == DisjointDataProperties ? Use::DataProperty : Use::ObjectProperty));
  if (kind == AsymmetricObjectProperty) roles.push_back(inverseOf(roles[0]));
  return roles;
}

/// For a place where OWL 2 DL wants a simple role. Another is held to it by its single edges alone, which is sound.
Id KnowledgeBase::simpleRole(Id role) {
  if (Roles::isUniversal(role)) gap("owl:topObjectProperty where OWL 2 DL forbids it");
  if (!schema.roles.isSimple(role)) gap("a transitive property or a chain where OWL 2 DL forbids it");
  return role;
}

Id KnowledgeBase::opaque(Term expression, Meaning meaning) {
  const auto [entry, isNew] = opaque_.emplace(toCanonical(ontology_, expression), schema.concepts.size());
  return isNew ? schema.concepts.addAtom(meaning) : entry->second;
}

std::vector<Id> KnowledgeBase::conceptsOf(std::span<const Term> expressions) {
  std::vector<Id> concepts;
  for (const Term expression : expressions) concepts.push_back(conceptOf(expression));
  return concepts;
}

Id KnowledgeBase::conceptOf(Term expression) {
  if (expression.isName()) return classConcept(expression.index());
  Concepts& concepts = schema.concepts;
  const auto parts = ontology_.argumentsOf(expression);
  switch (ontology_.kindOf(expression)) {
    case ObjectIntersectionOf: return concepts.conjunction(conceptsOf(parts));
    case ObjectUnionOf: return concepts.disjunction(conceptsOf(parts));
    case ObjectComplementOf: return Concepts::negation(conceptOf(parts[0]));
    case ObjectOneOf: {
      std::vector<Id> members;
      for (const Term part : parts) members.push_back(nominalOf(individual(part.index())));
      return concepts.disjunction(members);
    }
    case ObjectHasSelf:
      return Roles::isUniversal(role(parts[0])) ? Concepts::top : concepts.self(simpleRole(role(parts[0])));
    default: return restriction(expression);
  }
}

Id KnowledgeBase::restriction(Term expression) {
  const Kind kind = ontology_.kindOf(expression);
  const Signature& signature = signatureOf(kind);
  const bool isCounted = signature.slot(0) == Slot::Number;
  const auto parts = ontology_.argumentsOf(expression).subspan(isCounted ? 1 : 0);
  if (parts.size() > 2) {
    gap("a data range of several properties");
    return opaque(expression);
  }
  const bool isData = signature.slot(isCounted ? 1 : 0) == Slot::DataProperty;
  const Id restricted = role(parts[0], isData ? Use::DataProperty : Use::ObjectProperty);
  const Id filler = parts.size() == 1        ? Concepts::top
                    : kind == ObjectHasValue ? nominalOf(individual(parts[1].index()))
                    : kind == DataHasValue   ? valueOf(parts[1])
                    : isData                 ? rangeOf(parts[1])
                                             : conceptOf(parts[1]);
  if (isCounted) return counting(kind, ontology_.argumentsOf(expression)[0].index(), restricted, filler, expression);
  const bool isUniversal = kind == ObjectAllValuesFrom || kind == DataAllValuesFrom;
  return isUniversal ? schema.concepts.all(restricted, filler) : schema.concepts.some(restricted, filler);
}

Id KnowledgeBase::counting(Kind kind, Id count, Id role, Id filler, Term expression) {
  Concepts& concepts = schema.concepts;
  const bool hasLeast = kind != ObjectMaxCardinality && kind != DataMaxCardinality;
  const bool hasMost = kind != ObjectMinCardinality && kind != DataMinCardinality;
  if (count > (hasMost ? 0U : 1U) && Roles::isUniversal(simpleRole(role))) return opaque(expression);
  const auto atLeast = [&](Id least) {
    const bool isTooMany =
        schema.roles.isData(role) && concepts.isValues(filler) && concepts.valueCount(filler) < least;
    return isTooMany ? Concepts::bottom : concepts.atLeast(least, role, filler);
  };
  return concepts.conjunction(
      {hasLeast ? atLeast(count) : Concepts::top, hasMost ? Concepts::negation(atLeast(count + 1)) : Concepts::top});
}

Id KnowledgeBase::valueOf(Term literal) {
  const auto [text, datatype, language] = ontology_.literalOf(literal);
  const std::string_view iri = ontology_.iriOf(datatype);
  if (const auto value = ValueSet::ofLiteral(text, iri, language)) return schema.concepts.values(*value);
  const Id one = opaque(literal, Meaning::OneValue);
  if (ValueSet::ofDatatype(iri) || definitions_.contains(datatype)) {
    gap("an ill-typed literal");
    return one;
  }
  return schema.concepts.conjunction({one, datatypeOf(Term::name(datatype))});
}

Id KnowledgeBase::datatypeOf(Term datatype) {
  const auto definition = definitions_.find(datatype.index());
  if (definition == definitions_.end()) {
    if (const auto set = ValueSet::ofDatatype(ontology_.iriOf(datatype.index()))) return schema.concepts.values(*set);
    unknownData_ = "an unknown datatype";
  } else if (contains(beingDefined_, datatype.index())) {
    gap("a datatype that is defined by itself");
  } else {
    beingDefined_.push_back(datatype.index());
    const Id defined = rangeOf(definition->second);
    beingDefined_.pop_back();
    return defined;
  }
  return opaque(datatype, Meaning::UnknownRange);
}

Id KnowledgeBase::restrictedRange(Term range) {
  Concepts& concepts = schema.concepts;
  const auto parts = ontology_.argumentsOf(range);
  Id known = rangeOf(parts[0]);
  bool isExact = concepts.isValues(known) && parts.size() % 2 == 1;
  for (std::size_t at = 1; at + 1 < parts.size() && concepts.isValues(known) && known != Concepts::bottom; at += 2) {
    std::optional<ValueSet> narrowed;
    if (parts[at].isName() && parts[at + 1].isLiteral()) {
      const Literal bound = ontology_.literalOf(parts[at + 1]);
      narrowed = concepts.setOf(known).restricted(ontology_.iriOf(parts[at].index()), bound.text,
                                                  ontology_.iriOf(bound.datatype));
    }
    if (narrowed) known = concepts.values(*narrowed);
    isExact = isExact && narrowed;
  }
  if (isExact) return known;
  unknownData_ = "a pattern, or a facet that its datatype lacks";
  return concepts.conjunction({known, opaque(range, Meaning::UnknownRange)});
}

Id KnowledgeBase::rangeOf(Term range) {
  if (range.isName()) return datatypeOf(range);
  if (range.isLiteral()) return valueOf(range);
  Concepts& concepts = schema.concepts;
  const Kind kind = ontology_.kindOf(range);
  const auto parts = ontology_.argumentsOf(range);
  if (kind == DatatypeRestriction) return restrictedRange(range);
  if (kind == DataComplementOf) return Concepts::negation(rangeOf(parts[0]));

  // All that is known becomes one set, so that a union of ranges needs no choice.
  const bool isIntersection = kind == DataIntersectionOf;
  std::vector<ValueSet> known;
  std::vector<Id> members;
  for (const Term part : parts) {
    const Id member = rangeOf(part);
    if (concepts.isValues(member)) {
      known.push_back(concepts.setOf(member));
    } else {
      members.push_back(member);
    }
  }
  for (std::size_t at = 0; at + 1 < known.size(); at += 2)  // in pairs, so that a long list is not quadratic
    known.push_back(isIntersection ? known[at].intersection(known[at + 1]) : known[at].unionWith(known[at + 1]));
  if (!known.empty()) members.push_back(concepts.values(known.back()));
  return isIntersection ? concepts.conjunction(members) : concepts.disjunction(members);
}

}  // namespace hyperduce::dl
