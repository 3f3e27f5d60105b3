#include "read/manchester_parser.hpp"

#include "read/scanner.hpp"

namespace hyperduce {
namespace {

using enum Kind;
using Token = ManchesterParser::Token;
using Sort = Token::Sort;

constexpr std::string_view symbols = "()[]{},;^<>";

Token scan(Scanner& in) {
  const char first = in.peek();
  const Id line = in.line();
  const char second = in.rest().size() > 1 ? in.rest()[1] : ' ';
  if (first == '"' || first == '\'') {
    Token token{first == '"' ? Sort::String : Sort::Label, std::string(in.quoted()), line};
    if (first == '"') token.language = in.language();
    return token;
  }
  const bool compares = second == '=' || isBlank(second) || isDigit(second) || second == '-' || second == '"';
  if (first == '<' && !compares) return {Sort::Iri, std::string(in.iri()), line};
  if (symbols.find(first) != std::string_view::npos) {
    const std::size_t length =
        (first == '^' && second == '^') || ((first == '<' || first == '>') && second == '=') ? 2 : 1;
    Token token{Sort::Symbol, std::string(in.rest().substr(0, length)), line};
    in.skip(length);
    return token;
  }
  const std::string_view word = in.run([](char c) {
    return static_cast<unsigned char>(c) > ' ' && c != '"' && symbols.find(c) == std::string_view::npos;
  });
  if (word.empty()) in.unexpected("a word");
  return {Sort::Word, std::string(word), line};
}

}  // namespace

ManchesterParser::ManchesterParser(Document& document, const NameResolver* resolver)
    : document_(document), ontology_(document.ontology), resolver_(resolver) {
  Scanner in(document.text);
  try {
    while (!in.atEnd()) tokens_.push_back(scan(in));
  } catch (const Malformed& problem) {
    throw problem.at(document.place(in.line()));
  }
  tokens_.push_back({Sort::End, "", tokens_.empty() ? 1 : tokens_.back().line});
}

void ManchesterParser::locating(const std::function<void()>& action) {
  try {
    action();
  } catch (const Malformed& problem) {
    throw problem.at(document_.place(line()));
  }
}

bool ManchesterParser::is(const Token& token, std::string_view text) const {
  if (token.sort != Sort::Word && token.sort != Sort::Symbol) return false;
  return token.text == text || (resolver_ != nullptr && text.size() > 1 && lowerCase(token.text) == lowerCase(text));
}

bool ManchesterParser::accept(std::string_view text) {
  if (!is(peek(), text)) return false;
  take();
  return true;
}

void ManchesterParser::expect(std::string_view text) {
  if (!accept(text)) unexpected(quote(text));
}

void ManchesterParser::unexpected(std::string_view wanted) const {
  throw Malformed("expected " + std::string(wanted) +
                  (atEnd() ? ", but the text ends" : ", found " + quote(peek().text)));
}

Term ManchesterParser::name(std::initializer_list<Use> uses) {
  const Token& token = peek();
  if (token.sort == Sort::String || token.sort == Sort::Symbol || token.sort == Sort::End || isKeyword(token))
    unexpected("a name");
  const auto found = [&]() -> Term {
    if (token.sort == Sort::Word &&
        contains(std::initializer_list<const char*>{"integer", "decimal", "float", "double", "string", "boolean"},
                 token.text) &&
        contains(uses, Use::Datatype)) {
      return ontology_.name(iri::in(iri::xsd, token.text));
    }
    if (resolver_ != nullptr && !(contains(uses, Use::Datatype) && token.text.starts_with("xsd:")))
      return Term::name(resolver_->resolve(token.text, uses));
    if (token.sort == Sort::Iri) return ontology_.name(token.text);
    if (token.sort == Sort::Label)
      throw Malformed("a file must name " + quote(token.text) + " by its IRI, not by a label");
    if (token.text.starts_with("_:")) return ontology_.anonymous(document_.source, token.text.substr(2));
    if (token.text == "Thing" || token.text == "Nothing") return ontology_.name(iri::in(iri::owl, token.text));
    std::string expanded;
    document_.prefixes.expand(token.text.find(':') == std::string::npos ? ":" + token.text : token.text, expanded);
    return ontology_.name(expanded);
  }();
  take();
  return found;
}

Term ManchesterParser::property() {
  if (!accept("inverse")) return name({Use::ObjectProperty, Use::DataProperty});
  const bool bracketed = accept("(");
  const Term inverted = name({Use::ObjectProperty});
  if (bracketed) expect(")");
  return ontology_.make(ObjectInverseOf, {inverted});
}

bool ManchesterParser::isData(Term property) const {
  return property.isName() && ontology_.isUsedAs(property.index(), Use::DataProperty) &&
         !ontology_.isUsedAs(property.index(), Use::ObjectProperty);
}

bool ManchesterParser::atLiteral() const {
  const Token& token = peek();
  if (token.sort != Sort::Word) return token.sort == Sort::String;
  const std::string_view number = token.text.ends_with('f') || token.text.ends_with('F')
                                      ? std::string_view(token.text).substr(0, token.text.size() - 1)
                                      : token.text;
  return token.text == "true" || token.text == "false" || (!isLetter(token.text[0]) && parseNumber(number));
}

Term ManchesterParser::literal() {
  if (!atLiteral()) unexpected("a literal");
  const Token& token = take();
  if (token.sort == Sort::String)
    return ontology_.literal(token.text, accept("^^") ? name({Use::Datatype}).index() : builtin::string,
                             token.language);
  const bool isFloat = lowerCase(token.text).ends_with('f');
  const auto holds = [&](const char* marks) { return token.text.find_first_of(marks) != std::string::npos; };
  const char* type = isLetter(token.text[0]) ? "boolean"
                     : isFloat               ? "float"
                     : holds("eE")           ? "double"
                     : holds(".")            ? "decimal"
                                             : "integer";
  return ontology_.literal(std::string_view(token.text).substr(0, token.text.size() - (isFloat ? 1 : 0)),
                           ontology_.name(iri::in(iri::xsd, type)).index());
}

Term ManchesterParser::joined(std::string_view word, Kind kind, Term (ManchesterParser::*part)()) {
  std::vector parts{(this->*part)()};
  while (accept(word) || (kind == ObjectIntersectionOf && accept("that"))) parts.push_back((this->*part)());
  return parts.size() == 1 && kind != ObjectOneOf && kind != DataOneOf ? parts[0] : ontology_.make(kind, parts);
}

Term ManchesterParser::description() { return joined("or", ObjectUnionOf, &ManchesterParser::conjunction); }
Term ManchesterParser::conjunction() { return joined("and", ObjectIntersectionOf, &ManchesterParser::primary); }
Term ManchesterParser::dataRange() { return joined("or", DataUnionOf, &ManchesterParser::dataConjunction); }
Term ManchesterParser::dataConjunction() { return joined("and", DataIntersectionOf, &ManchesterParser::dataPrimary); }

bool ManchesterParser::atRestriction() const {
  const auto words = {"some", "only", "value", "Self", "min", "max", "exactly"};
  return is(peek(), "inverse") || std::ranges::any_of(words, [&](const char* word) { return is(peek(1), word); });
}

Term ManchesterParser::primary() {
  const NestingGuard guard(depth_);
  if (accept("not")) return ontology_.make(ObjectComplementOf, {primary()});
  const bool inverseFollows = is(peek(), "(") && is(peek(1), "inverse") && is(peek(3), ")");
  if (!inverseFollows && (is(peek(), "(") || is(peek(), "{"))) {
    const bool isSet = take().text == "{";
    const Term inner = isSet ? joined(",", ObjectOneOf, &ManchesterParser::individual) : description();
    expect(isSet ? "}" : ")");
    return inner;
  }
  return inverseFollows || atRestriction() ? restriction() : name({Use::Class});
}

bool ManchesterParser::atFiller() const {
  const Token& token = peek();
  if (token.sort == Sort::Symbol) return token.text == "(" || token.text == "{";
  const auto ends = {"and", "or", "that", "SubClassOf", "EquivalentTo", "DisjointWith"};
  const bool startsNextAxiom = resolver_ != nullptr && token.line != tokens_[next_ - 1].line;
  return !atEnd() && !isKeyword(token) && !startsNextAxiom &&
         std::ranges::none_of(ends, [&](const char* word) { return is(token, word); });
}

/// For a property that nothing declares.
bool ManchesterParser::atDataRange() const {
  const Token& token = peek(is(peek(), "(") ? 1 : 0);
  return token.text.starts_with("xsd:") || token.text.starts_with(iri::xsd) || token.text == "rdfs:Literal";
}

Term ManchesterParser::restriction() {
  const bool bracketed = accept("(");
  const Term restricted = property();
  if (bracketed) expect(")");
  if (accept("Self")) return ontology_.make(ObjectHasSelf, {restricted});
  if (accept("value"))
    return atLiteral() ? ontology_.make(DataHasValue, {restricted, literal()})
                       : ontology_.make(ObjectHasValue, {restricted, individual()});
  const auto words = {"some", "only", "min", "max", "exactly"};
  const auto* word = std::ranges::find_if(words, [&](const char* candidate) { return is(peek(), candidate); });
  if (word == words.end()) unexpected("some, only, value, min, max, exactly or Self");
  take();
  const auto position = word - words.begin();
  std::vector arguments{restricted};
  if (position >= 2) {
    if (peek().sort != Sort::Word || peek().text.size() > 9 || !std::ranges::all_of(peek().text, isDigit))
      unexpected("a cardinality");
    arguments.insert(arguments.begin(), Term::number(std::stoul(take().text)));
  }
  const bool data = isData(restricted) || atDataRange();
  if (position < 2 || atFiller()) arguments.push_back(data ? dataPrimary() : primary());
  const auto objectKinds = {ObjectSomeValuesFrom, ObjectAllValuesFrom, ObjectMinCardinality, ObjectMaxCardinality,
                            ObjectExactCardinality};
  const auto dataKinds = {DataSomeValuesFrom, DataAllValuesFrom, DataMinCardinality, DataMaxCardinality,
                          DataExactCardinality};
  return ontology_.make((data ? dataKinds : objectKinds).begin()[position], arguments);
}

Term ManchesterParser::facet() {
  if (peek().sort == Sort::Iri || peek().text.find(':') != std::string::npos) return name({Use::Datatype});
  const std::string& text = take().text;
  if (text == "langRange") return ontology_.name(iri::in(iri::rdf, text));
  return ontology_.name(iri::in(iri::xsd, text == ">="   ? "minInclusive"
                                          : text == ">"  ? "minExclusive"
                                          : text == "<=" ? "maxInclusive"
                                          : text == "<"  ? "maxExclusive"
                                                         : text));
}

Term ManchesterParser::dataPrimary() {
  const NestingGuard guard(depth_);
  if (accept("not")) return ontology_.make(DataComplementOf, {dataPrimary()});
  if (is(peek(), "(") || is(peek(), "{")) {
    const bool isSet = take().text == "{";
    const Term inner = isSet ? joined(",", DataOneOf, &ManchesterParser::literal) : dataRange();
    expect(isSet ? "}" : ")");
    return inner;
  }
  std::vector arguments{name({Use::Datatype})};
  if (!accept("[")) return arguments[0];
  do {
    arguments.push_back(facet());
    arguments.push_back(literal());
  } while (accept(","));
  expect("]");
  return ontology_.make(DatatypeRestriction, arguments);
}

}  // namespace hyperduce
