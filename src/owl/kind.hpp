#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace hyperduce {

/// The constructors of OWL 2 and SWRL, named as in Functional Syntax.
enum class Kind : std::uint8_t {
  ObjectInverseOf,
  ObjectPropertyChain,
  ObjectIntersectionOf,
  ObjectUnionOf,
  ObjectComplementOf,
  ObjectOneOf,
  ObjectSomeValuesFrom,
  ObjectAllValuesFrom,
  ObjectHasValue,
  ObjectHasSelf,
  ObjectMinCardinality,
  ObjectMaxCardinality,
  ObjectExactCardinality,
  DataSomeValuesFrom,
  DataAllValuesFrom,
  DataHasValue,
  DataMinCardinality,
  DataMaxCardinality,
  DataExactCardinality,
  DataIntersectionOf,
  DataUnionOf,
  DataComplementOf,
  DataOneOf,
  DatatypeRestriction,
  ObjectKeys,
  DataKeys,
  SubClassOf,
  EquivalentClasses,
  DisjointClasses,
  DisjointUnion,
  SubObjectPropertyOf,
  EquivalentObjectProperties,
  DisjointObjectProperties,
  InverseObjectProperties,
  ObjectPropertyDomain,
  ObjectPropertyRange,
  FunctionalObjectProperty,
  InverseFunctionalObjectProperty,
  ReflexiveObjectProperty,
  IrreflexiveObjectProperty,
  SymmetricObjectProperty,
  AsymmetricObjectProperty,
  TransitiveObjectProperty,
  SubDataPropertyOf,
  EquivalentDataProperties,
  DisjointDataProperties,
  DataPropertyDomain,
  DataPropertyRange,
  FunctionalDataProperty,
  DatatypeDefinition,
  HasKey,
  SameIndividual,
  DifferentIndividuals,
  ClassAssertion,
  ObjectPropertyAssertion,
  NegativeObjectPropertyAssertion,
  DataPropertyAssertion,
  NegativeDataPropertyAssertion,
  DLSafeRule,
  UnrecognisedTriple,
  Body,
  Head,
  Variable,
  ClassAtom,
  ObjectPropertyAtom,
  DataRangeAtom,
  DataPropertyAtom,
  BuiltInAtom,
  SameIndividualAtom,
  DifferentIndividualsAtom,
  Leaf,  ///< a name, a literal or a number
};

/// What a constructor makes.
enum class Category : std::uint8_t { ObjectProperty, Chain, Class, DataRange, Keys, Axiom, RulePart };

/// What may stand in an argument's place.
enum class Slot : char {
  Class = 'C',
  ObjectProperty = 'P',
  PropertyOrChain = 'H',
  DataProperty = 'D',
  DataRange = 'R',
  Individual = 'I',
  Literal = 'L',
  Number = 'N',
  Keys = 'K',
  Anything = 'X',
};

struct Signature {
  Kind kind;
  std::string_view name;
  Category category;
  std::string_view slots;  ///< `Slot` letters; the last one repeats
  std::size_t fewest;
  std::size_t most;

  Slot slot(std::size_t position) const {
    return static_cast<Slot>(position < slots.size() ? slots[position] : slots.back());
  }
};

const Signature& signatureOf(Kind kind);
std::optional<Kind> kindNamed(std::string_view name);

/// Whether the order of the arguments means nothing.
bool isUnordered(Kind kind);

}  // namespace hyperduce
