#include "owl/ontology.hpp"

#include <fmt/core.h>

#include <cmath>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

std::string_view describe(Slot slot) {
  switch (slot) {
    case Slot::Class: return "a class expression";
    case Slot::ObjectProperty: return "an object property";
    case Slot::PropertyOrChain: return "an object property or a chain";
    case Slot::DataProperty: return "a data property";
    case Slot::DataRange: return "a data range";
    case Slot::Individual: return "an individual";
    case Slot::Literal: return "a literal";
    case Slot::Number: return "a number";
    case Slot::Keys: return "a list of properties in parentheses";
    case Slot::Anything: break;
  }
  return "a term";
}

void checkLength(std::string_view token) {
  if (token.size() > limits::tokenBytes) {
    throw Malformed(fmt::format("a name or literal is longer than the limit of {} MiB", limits::tokenBytes >> 20U));
  }
}

/// Percent-encodes what would end an IRI early where it is written back out.
std::string encodeDelimiters(std::string_view iri) {
  std::string encoded;
  for (const char c : iri) {
    const auto byte = static_cast<unsigned char>(c);
    encoded += byte <= ' ' || c == '<' || c == '>' ? fmt::format("%{:02X}", byte) : std::string(1, c);
  }
  return encoded;
}

bool holdsDelimiter(std::string_view iri) {
  unsigned char found = 0;  // no early exit, so that the loop is vectorised
  for (const char c : iri)
    found |= static_cast<unsigned char>((static_cast<unsigned char>(c) <= ' ') | ((c | 2) == '>'));
  return found != 0;
}

}  // namespace

Ontology::Ontology() {
  // In the order of `builtin`.
  declare(name(iri::in(iri::owl, "Thing")), Use::Class);
  declare(name(iri::in(iri::owl, "Nothing")), Use::Class);
  declare(name(iri::in(iri::owl, "topObjectProperty")), Use::ObjectProperty);
  declare(name(iri::in(iri::owl, "bottomObjectProperty")), Use::ObjectProperty);
  declare(name(iri::in(iri::owl, "topDataProperty")), Use::DataProperty);
  declare(name(iri::in(iri::owl, "bottomDataProperty")), Use::DataProperty);
  declare(name(iri::in(iri::rdfs, "Literal")), Use::Datatype);
  declare(name(iri::in(iri::xsd, "string")), Use::Datatype);
  for (const std::string& property :
       {iri::in(iri::rdfs, "label"), std::string("urn:hyperduce:weight"), iri::in(iri::obo, "IAO_0100001"),
        std::string("http://www.geneontology.org/formats/oboInOwl#hasAlternativeId"),
        iri::in(iri::owl, "deprecated")}) {
    declare(name(property), Use::AnnotationProperty);
  }
  addSource("generated");
}

Term Ontology::name(std::string_view iri) {
  Id id = names_.find(iri);
  if (id == noId) {
    checkLength(iri);
    id = holdsDelimiter(iri) ? names_.intern(encodeDelimiters(iri)) : names_.intern(iri);
    if (id == uses_.size()) uses_.push_back(0);
  }
  return Term::name(id);
}

Term Ontology::anonymous(Id source, std::string_view label) {
  // Labels are local to a document. The first keeps them as written.
  return name(source <= 1 ? fmt::format("_:{}", label) : fmt::format("_:{}-in-{}", label, source));
}

Term Ontology::literal(std::string_view text, Id datatype, std::string_view language) {
  checkLength(text);
  literals_.push_back({texts_.intern(text), datatype, texts_.intern(language)});
  return {Term::Tag::Literal, literals_.size() - 1};
}

Literal Ontology::literalOf(Term literal) const {
  const StoredLiteral& stored = literals_[literal.index()];
  return {texts_[stored.text], stored.datatype, texts_[stored.language]};
}

bool Ontology::fill(Slot slot, Term argument) {
  const auto takes = [&](Use use, std::initializer_list<Category> categories) {
    if (argument.isName()) {
      declare(argument, use);
      return true;
    }
    return argument.tag() == Term::Tag::Node && contains(categories, signatureOf(kindOf(argument)).category);
  };
  switch (slot) {
    case Slot::Class: return takes(Use::Class, {Category::Class});
    case Slot::ObjectProperty: return takes(Use::ObjectProperty, {Category::ObjectProperty});
    case Slot::PropertyOrChain: return takes(Use::ObjectProperty, {Category::ObjectProperty, Category::Chain});
    case Slot::DataProperty: return takes(Use::DataProperty, {});
    case Slot::DataRange: return takes(Use::Datatype, {Category::DataRange});
    case Slot::Individual: return takes(Use::Individual, {});
    case Slot::Literal: return argument.isLiteral();
    case Slot::Number: return argument.tag() == Term::Tag::Number;
    case Slot::Keys: return kindOf(argument) == Kind::ObjectKeys || kindOf(argument) == Kind::DataKeys;
    case Slot::Anything: break;
  }
  return true;
}

Term Ontology::make(Kind kind, std::span<const Term> arguments) {
  const Signature& signature = signatureOf(kind);
  if (arguments.size() < signature.fewest || arguments.size() > signature.most) {
    const bool few = arguments.size() < signature.fewest;
    const std::string_view bound = signature.fewest == signature.most ? "" : few ? "at least " : "at most ";
    throw Malformed(fmt::format("{} takes {}{}, not {}", signature.name, bound,
                                plural(few ? signature.fewest : signature.most, "argument"), arguments.size()));
  }
  for (std::size_t position = 0; position < arguments.size(); ++position) {
    if (!fill(signature.slot(position), arguments[position])) {
      throw Malformed(fmt::format("argument {} of {} must be {}", position + 1, signature.name,
                                  describe(signature.slot(position))));
    }
  }
  const Term node(Term::Tag::Node, nodes_.size());
  nodes_.push_back(Term::number(static_cast<std::size_t>(kind)));
  nodes_.push_back(Term::number(arguments.size()));
  append(nodes_, arguments);
  return node;
}

double Ontology::weightFrom(Term value) const {
  const std::string_view text = value.isLiteral() ? literalOf(value).text : "";
  const double weight = parseNumber(trim(text)).value_or(0);
  if (!std::isfinite(weight) || weight <= 0) throw Malformed("a weight must be a positive number, not " + quote(text));
  return weight;
}

void Ontology::annotate(Term subject, Term property, Term value) {
  if (!subject.isName() || !keepsAnnotation(property)) return;
  const Id id = subject.index();
  if (property.is(builtin::weight)) annotations.weights.emplace_back(id, weightFrom(value));
  if (property.is(builtin::replacedBy) && value.isName()) annotations.replacements.emplace_back(id, value.index());
  if (!value.isLiteral()) return;
  const auto [text, datatype, language] = literalOf(value);
  if (property.is(builtin::label)) {
    annotations.labels.push_back({id, text, language.empty() || language == "en" || language.starts_with("en-")});
  } else if (property.is(builtin::deprecated)) {
    if (text == "true" || text == "1") annotations.deprecated.push_back(id);
  } else if (property.is(builtin::replacedBy)) {
    annotations.replacements.emplace_back(id, name(oboIri(text).value_or(std::string(text))).index());
  } else if (property.is(builtin::alternativeId)) {
    annotations.replacements.emplace_back(name(oboIri(text).value_or(std::string(text))).index(), id);
  }
}

std::vector<Id> Ontology::namesUsedAs(Use use) const {
  std::vector<Id> found;
  for (Id id = builtin::count; id < nameCount(); ++id) {
    if (isUsedAs(id, use) && (use != Use::Individual || !isAnonymous(id))) found.push_back(id);
  }
  return found;
}

Id Ontology::addSource(std::string name) {
  if (!sources_.empty() && sources_.back() == name) return countOf(sources_) - 1;
  sources_.push_back(std::move(name));
  return countOf(sources_) - 1;
}

std::string Ontology::placeOf(const Axiom& axiom) const {
  return hyperduce::placeOf(sources_[axiom.source], axiom.line);
}

}  // namespace hyperduce
