#include "owl/manchester_writer.hpp"

#include <fmt/core.h>

#include "support/hash_map.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

/// The word that stands between the arguments, for constructors written that way.
std::string_view infixOf(Kind kind) {
  using enum Kind;
  switch (kind) {
    case ObjectIntersectionOf:
    case DataIntersectionOf: return " and ";
    case ObjectUnionOf:
    case DataUnionOf: return " or ";
    case ObjectSomeValuesFrom:
    case DataSomeValuesFrom: return " some ";
    case ObjectAllValuesFrom:
    case DataAllValuesFrom: return " only ";
    case ObjectHasValue:
    case DataHasValue: return " value ";
    case ObjectPropertyChain: return " o ";
    case SubClassOf: return " SubClassOf ";
    case EquivalentClasses:
    case EquivalentObjectProperties:
    case EquivalentDataProperties: return " EquivalentTo ";
    case DisjointClasses: return " DisjointWith ";
    case SubObjectPropertyOf:
    case SubDataPropertyOf: return " SubPropertyOf ";
    case InverseObjectProperties: return " InverseOf ";
    case ObjectPropertyDomain:
    case DataPropertyDomain: return " Domain ";
    case ObjectPropertyRange:
    case DataPropertyRange: return " Range ";
    case SameIndividual: return " SameAs ";
    case DifferentIndividuals: return " DifferentFrom ";
    default: return {};
  }
}

std::string facetSymbol(const std::string& facet) {
  if (facet == "minInclusive") return ">=";
  if (facet == "minExclusive") return ">";
  if (facet == "maxInclusive") return "<=";
  return facet == "maxExclusive" ? "<" : facet;
}

}  // namespace

ManchesterWriter::ManchesterWriter(const Ontology& ontology)
    : ontology_(ontology), shown_(ontology.nameCount()), shared_(ontology.nameCount()) {
  for (const bool english : {true, false}) {
    for (const auto& label : ontology.annotations.labels) {
      if (label.english == english && shown_[label.name].empty()) shown_[label.name] = trim(label.text);
    }
  }
  HashMap<std::string_view, Id> firstShownAs;
  firstShownAs.reserve(shown_.size());
  for (Id id = 0; id < shown_.size(); ++id) {
    if (shown_[id].empty()) shown_[id] = iri::localName(ontology.iriOf(id));
    if (id < builtin::count || !ontology.isEntity(id)) continue;
    const auto [first, isNew] = firstShownAs.emplace(shown_[id], id);
    if (!isNew) shared_[id] = shared_[first->second] = true;
  }
}

std::string ManchesterWriter::name(Id id) const {
  const std::string_view local = iri::localName(ontology_.iriOf(id));
  if (id >= shown_.size()) return printable(local);  // introduced after this writer was made
  if (!shared_[id]) return printable(shown_[id]);
  return printable(fmt::format("{} ({})", shown_[id], local == shown_[id] ? ontology_.iriOf(id) : local));
}

std::string ManchesterWriter::leaf(Term term) const {
  if (term.isName()) {
    const std::string text = name(term.index());
    return text.find(' ') == std::string::npos ? text : "'" + text + "'";
  }
  if (!term.isLiteral()) return std::to_string(term.index());
  const Literal literal = ontology_.literalOf(term);
  return printable(literal.datatype == builtin::string ? fmt::format("\"{}\"", literal.text) : literal.text);
}

std::string ManchesterWriter::operand(Term term) const {
  const Kind kind = ontology_.kindOf(term);
  const bool bare = kind == Kind::Leaf || kind == Kind::ObjectOneOf || kind == Kind::DataOneOf ||
                    kind == Kind::DatatypeRestriction || kind == Kind::ObjectPropertyChain;
  return bare ? write(term) : "(" + write(term) + ")";
}

std::string ManchesterWriter::list(std::span<const Term> terms, std::string_view separator) const {
  std::vector<std::string> parts;
  for (const Term term : terms) parts.push_back(operand(term));
  return join(parts, separator);
}

std::string ManchesterWriter::write(Term term) const {
  using enum Kind;
  const Kind kind = ontology_.kindOf(term);
  if (kind == Leaf) return leaf(term);
  const auto parts = ontology_.argumentsOf(term);
  const Signature& signature = signatureOf(kind);
  if (const std::string_view infix = infixOf(kind); !infix.empty()) {
    if (signature.category != Category::Axiom) return list(parts, infix);
    if (parts.size() == 2) return fmt::format("{}{}{}", write(parts[0]), infix, write(parts[1]));
  }
  const auto cardinality = [&](std::string_view word) {
    return fmt::format("{} {} {}{}", operand(parts[1]), word, leaf(parts[0]),
                       parts.size() > 2 ? " " + operand(parts[2]) : "");
  };
  const auto fact = [&] { return fmt::format("{} {} {}", leaf(parts[1]), operand(parts[0]), leaf(parts[2])); };
  switch (kind) {
    case ObjectInverseOf: return "inverse " + operand(parts[0]);
    case ObjectComplementOf:
    case DataComplementOf: return "not " + operand(parts[0]);
    case ObjectOneOf:
    case DataOneOf: return "{" + list(parts, ", ") + "}";
    case ObjectHasSelf: return operand(parts[0]) + " Self";
    case ObjectMinCardinality:
    case DataMinCardinality: return cardinality("min");
    case ObjectMaxCardinality:
    case DataMaxCardinality: return cardinality("max");
    case ObjectExactCardinality:
    case DataExactCardinality: return cardinality("exactly");
    case DatatypeRestriction: {
      std::vector<std::string> facets;
      for (std::size_t i = 1; i + 1 < parts.size(); i += 2) {
        facets.push_back(facetSymbol(write(parts[i])) + " " + write(parts[i + 1]));
      }
      return write(parts[0]) + "[" + join(facets, ", ") + "]";
    }
    case ClassAssertion: return leaf(parts[1]) + " Type " + write(parts[0]);
    case ObjectPropertyAssertion:
    case DataPropertyAssertion: return fact();
    case NegativeObjectPropertyAssertion:
    case NegativeDataPropertyAssertion: return "not (" + fact() + ")";
    case TransitiveObjectProperty: return "Transitive: " + operand(parts[0]);
    default: return (signature.name.empty() ? "" : std::string(signature.name) + ": ") + list(parts, ", ");
  }
}

}  // namespace hyperduce
