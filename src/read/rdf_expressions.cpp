#include "read/rdf_expressions.hpp"

#include <cmath>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace hyperduce {

using enum Kind;

RdfExpressions::RdfExpressions(Document& document, Triples triples)
    : document_(document), ontology_(document.ontology), triples_(std::move(triples)) {
  byBlank_ = Csr<Id>::build(triples_.blankLabels.size(), [&](auto put) {
    for (Id at = 0; at < triples_.all.size(); ++at) {
      if (Triples::isBlank(triples_.all[at].subject)) put(triples_.all[at].subject.index(), at);
    }
  });
}

std::string_view RdfExpressions::keywordOf(Term term) const {
  if (!term.isName()) return {};
  const auto [entry, isNew] = keywords_.try_emplace(term.index());
  if (!isNew) return entry->second;
  const std::string_view name = ontology_.iriOf(term.index());
  for (const std::string_view space : {iri::owl, iri::rdf, iri::rdfs}) {
    if (name.starts_with(space)) entry->second = name.substr(space.size());
  }
  return entry->second;
}

std::optional<Term> RdfExpressions::valueOf(Term blank, std::string_view keyword) const {
  for (const Id at : Triples::isBlank(blank) ? byBlank_[blank.index()] : std::span<const Id>()) {
    if (keywordOf(triples_.all[at].predicate) == keyword) return triples_.all[at].object;
  }
  return std::nullopt;
}

std::optional<Term> RdfExpressions::valueOf(Term blank, Id predicate) const {
  for (const Id at : Triples::isBlank(blank) ? byBlank_[blank.index()] : std::span<const Id>()) {
    if (triples_.all[at].predicate.is(predicate)) return triples_.all[at].object;
  }
  return std::nullopt;
}

Term RdfExpressions::require(Term blank, std::string_view keyword) const {
  if (const auto value = valueOf(blank, keyword)) return *value;
  throw Unrecognised{};
}

std::vector<Term> RdfExpressions::list(Term head) const {
  std::vector<Term> members;
  for (; keywordOf(head) != "nil"; head = require(head, "rest")) {
    if (members.size() > byBlank_.size()) throw Malformed("a list runs in a circle");
    members.push_back(require(head, "first"));
  }
  return members;
}

bool RdfExpressions::isDataRange(Term term, std::size_t depth) const {
  NestingGuard::check(depth);
  if (term.isLiteral()) return true;
  if (term.isName()) {
    const auto datatypes = {"Literal", "PlainLiteral", "XMLLiteral", "langString", "real", "rational"};
    return ontology_.isUsedAs(term.index(), Use::Datatype) || ontology_.iriOf(term.index()).starts_with(iri::xsd) ||
           contains(datatypes, keywordOf(term));
  }
  if (valueOf(term, "onDatatype") || valueOf(term, "datatypeComplementOf")) return true;
  for (const char* keyword : {"intersectionOf", "unionOf", "oneOf"}) {
    const auto members = valueOf(term, keyword);
    if (const auto first = members ? valueOf(*members, "first") : std::nullopt) return isDataRange(*first, depth + 1);
  }
  return false;
}

Term RdfExpressions::individual(Term term) {
  if (term.isLiteral()) throw Unrecognised{};
  return term.isName() ? term : ontology_.anonymous(document_.source, triples_.blankLabels[term.index()]);
}

Term RdfExpressions::property(Term term) {
  const Term named = term.isName() ? term : require(term, "inverseOf");
  if (!named.isName()) throw Unrecognised{};
  return term.isName() ? term : ontology_.make(ObjectInverseOf, {named});
}

Term RdfExpressions::expression(Term term) {
  if (term.isName()) return term;
  if (term.isLiteral()) throw Unrecognised{};
  if (depth_ == 0) size_ = 0;
  const NestingGuard guard(depth_);
  const std::size_t before = size_++;
  if (!built_.contains(term.index())) {
    const Term made = build(term);
    built_.emplace(term.index(), Built{made, size_ - before});
  }
  size_ = before + built_[term.index()].size;
  if (size_ > limits::expressionNodes)
    throw Malformed("shared blank nodes expand to an expression past the limit of a million parts");
  return built_[term.index()].term;
}

Term RdfExpressions::cardinality(Term literal) const {
  const double count = literal.isLiteral() ? parseNumber(trim(ontology_.literalOf(literal).text)).value_or(-1) : -1;
  if (!(count >= 0 && count < 1e9) || count != std::floor(count)) throw Unrecognised{};
  return Term::number(static_cast<std::size_t>(count));
}

Term RdfExpressions::restriction(Term blank, Term onProperty) {
  const Term restricted = property(onProperty);
  for (const bool some : {true, false}) {
    const auto filler = valueOf(blank, some ? "someValuesFrom" : "allValuesFrom");
    if (!filler) continue;
    const bool isData = isDataProperty(onProperty) || isDataRange(*filler);
    const Term range = isData && filler->is(builtin::thing) ? Term::name(builtin::anyLiteral) : expression(*filler);
    return ontology_.make(
        isData ? (some ? DataSomeValuesFrom : DataAllValuesFrom) : (some ? ObjectSomeValuesFrom : ObjectAllValuesFrom),
        {restricted, range});
  }
  if (const auto value = valueOf(blank, "hasValue")) {
    return value->isLiteral() ? ontology_.make(DataHasValue, {restricted, *value})
                              : ontology_.make(ObjectHasValue, {restricted, individual(*value)});
  }
  if (valueOf(blank, "hasSelf")) return ontology_.make(ObjectHasSelf, {restricted});
  struct Counting {
    const char *plain, *qualified;
    Kind object, data;
  };
  std::vector<Term> found;
  for (const Counting counting :
       {Counting{"minCardinality", "minQualifiedCardinality", ObjectMinCardinality, DataMinCardinality},
        Counting{"maxCardinality", "maxQualifiedCardinality", ObjectMaxCardinality, DataMaxCardinality},
        Counting{"cardinality", "qualifiedCardinality", ObjectExactCardinality, DataExactCardinality}}) {
    const auto plain = valueOf(blank, counting.plain);
    const auto count = plain ? plain : valueOf(blank, counting.qualified);
    if (!count) continue;
    const auto range = valueOf(blank, "onDataRange");
    std::vector arguments{cardinality(*count), restricted};
    if (const auto filler = range ? range : valueOf(blank, "onClass")) arguments.push_back(expression(*filler));
    found.push_back(ontology_.make(range || isDataProperty(onProperty) ? counting.data : counting.object, arguments));
  }
  if (found.empty()) throw Unrecognised{};
  return found.size() == 1 ? found[0] : ontology_.make(ObjectIntersectionOf, found);
}

Term RdfExpressions::datatypeRestriction(Term blank, Term datatype) {
  std::vector arguments{expression(datatype)};
  for (const Term facet : list(require(blank, "withRestrictions"))) {
    for (const Id at : Triples::isBlank(facet) ? byBlank_[facet.index()] : std::span<const Id>()) {
      if (triples_.all[at].object.isLiteral())
        append(arguments, std::vector{triples_.all[at].predicate, triples_.all[at].object});
    }
  }
  if (arguments.size() == 1) throw Unrecognised{};
  return ontology_.make(DatatypeRestriction, arguments);
}

Term RdfExpressions::build(Term blank) {
  if (const auto onProperty = valueOf(blank, "onProperty")) return restriction(blank, *onProperty);
  if (const auto datatype = valueOf(blank, "onDatatype")) return datatypeRestriction(blank, *datatype);
  if (const auto negated = valueOf(blank, "complementOf"))
    return ontology_.make(ObjectComplementOf, {expression(*negated)});
  if (const auto negated = valueOf(blank, "datatypeComplementOf"))
    return ontology_.make(DataComplementOf, {expression(*negated)});
  for (const char* keyword : {"intersectionOf", "unionOf", "oneOf"}) {
    if (const auto members = valueOf(blank, keyword)) return combination(keyword, *members);
  }
  throw Unrecognised{};
}

Term RdfExpressions::combination(std::string_view keyword, Term head) {
  std::vector<Term> members = list(head);
  if (members.empty()) return Term::name(keyword == "intersectionOf" ? builtin::thing : builtin::nothing);
  const bool isData = isDataRange(members[0]);
  for (Term& member : members) member = keyword != "oneOf" ? expression(member) : isData ? member : individual(member);
  if (keyword == "oneOf") return ontology_.make(isData ? DataOneOf : ObjectOneOf, members);
  if (keyword == "unionOf") return ontology_.make(isData ? DataUnionOf : ObjectUnionOf, members);
  return ontology_.make(isData ? DataIntersectionOf : ObjectIntersectionOf, members);
}

}  // namespace hyperduce
