// The table of datatypes, and the value of a literal.

#include "data/values.hpp"

#include <bit>
#include <cmath>
#include <limits>
#include <vector>

#include "data/lexical_forms.hpp"
#include "owl/vocabulary.hpp"
#include "support/text.hpp"

namespace hyperduce::values {
namespace {

std::vector<Datatype> listDatatypes() {
  using enum Stratum;
  const auto integers = [](std::string_view name, std::optional<mpz_class> lowest, std::optional<mpz_class> highest) {
    return Datatype{iri::xsd, name, Integer, Integer, std::move(lowest), std::move(highest)};
  };
  return {
      {iri::xsd, "string", String, Language},
      {iri::xsd, "integer", Integer},
      {iri::xsd, "decimal", Decimal, Integer},
      {iri::xsd, "double", Double},
      {iri::xsd, "float", Float},
      {iri::xsd, "boolean", Boolean},
      {iri::xsd, "dateTime", LocalTime, ZonedTime},
      {iri::xsd, "dateTimeStamp", ZonedTime},
      {iri::rdf, "PlainLiteral", Tagged, Language},
      {iri::rdfs, "Literal", Irrational, Foreign},
      {iri::owl, "real", Irrational, Integer},
      {iri::owl, "rational", Fraction, Integer},
      integers("nonNegativeInteger", 0, std::nullopt),
      integers("positiveInteger", 1, std::nullopt),
      integers("nonPositiveInteger", std::nullopt, 0),
      integers("negativeInteger", std::nullopt, -1),
      integers("long", INT64_MIN, INT64_MAX),
      integers("int", INT32_MIN, INT32_MAX),
      integers("short", INT16_MIN, INT16_MAX),
      integers("byte", INT8_MIN, INT8_MAX),
      integers("unsignedLong", 0, UINT64_MAX),
      integers("unsignedInt", 0, UINT32_MAX),
      integers("unsignedShort", 0, UINT16_MAX),
      integers("unsignedByte", 0, UINT8_MAX),
      {iri::xsd, "normalizedString", Normalized, Language},
      {iri::xsd, "token", Token, Language},
      {iri::xsd, "NMTOKEN", NameToken, Language},
      {iri::xsd, "Name", Name, Language},
      {iri::xsd, "NCName", NameWithoutColon, Language},
      {iri::xsd, "language", Language},
      {iri::xsd, "hexBinary", Hex},
      {iri::xsd, "base64Binary", Base64},
      {iri::xsd, "anyURI", Uri},
      {iri::rdf, "XMLLiteral", Xml},
  };
}

template <class Number>
long rankAs(Number number) {
  using Bits = std::conditional_t<sizeof(Number) == sizeof(std::int32_t), std::int32_t, long>;
  if (std::isnan(number)) return rankAs(std::numeric_limits<Number>::infinity()) + 1;
  const long magnitude = std::bit_cast<Bits>(std::abs(number));
  return std::signbit(number) ? -magnitude - 1 : magnitude;
}

std::optional<Value> readNumber(std::string_view text, const Datatype& type) {
  if (type.first == Stratum::Integer && text.find('.') != std::string_view::npos) return std::nullopt;
  auto number = type.first >= Stratum::Decimal ? lexical::parseDecimal(text) : lexical::parseFraction(text);
  if (!number || (type.lowest && *number < *type.lowest) || (type.highest && *number > *type.highest))
    return std::nullopt;
  return Value{stratumOfNumber(*number), std::move(*number)};
}

Value readText(std::string_view text, std::string_view language) {
  if (language.empty()) return {stratumOfText(text), lexical::lengthOf(text), std::string(text)};
  return {Stratum::Tagged, lexical::lengthOf(text), lowerCase(language).append("@").append(text)};
}

std::optional<Value> readValue(std::string_view written, const Datatype& type) {
  const Stratum stratum = type.last;
  if (type.first == Stratum::Tagged) {
    const std::size_t at = written.rfind('@');
    return readText(written.substr(0, at), at == std::string_view::npos ? "" : written.substr(at + 1));
  }
  if (isText(stratum)) return readText(written, "");
  if (stratum == Stratum::Xml) return Value{stratum, 0, std::string(written)};
  const std::string_view text = trim(written);
  if (isReal(stratum)) return readNumber(text, type);
  if (isFloatingPoint(stratum)) {
    if (const auto number = lexical::parseFloatingPoint(text, stratum == Stratum::Float))
      return Value{stratum, rankOf(*number, stratum)};
  } else if (stratum == Stratum::Boolean) {
    if (text == "true" || text == "1") return Value{stratum, 1};
    if (text == "false" || text == "0") return Value{stratum, 0};
  } else if (isTime(stratum)) {
    if (const auto time = lexical::parseTime(text)) {
      return time->zoneMinutes ? Value{Stratum::ZonedTime, time->seconds, std::to_string(*time->zoneMinutes)}
                               : Value{Stratum::LocalTime, time->seconds};
    }
  } else if (stratum == Stratum::Hex || stratum == Stratum::Base64) {
    if (const auto bytes = stratum == Stratum::Hex ? lexical::parseHex(text) : lexical::parseBase64(text))
      return Value{stratum, bytes->size(), *bytes};
  } else if (stratum == Stratum::Uri) {
    return Value{stratum, lexical::lengthOf(text), std::string(text)};
  }
  return std::nullopt;
}

}  // namespace

std::string_view Value::languageTag() const {
  return std::string_view(identity).substr(0, stratum == Stratum::Tagged ? identity.find('@') : 0);
}

std::string Value::key() const {
  std::string text(1, static_cast<char>('A' + static_cast<int>(stratum)));
  if (!hasLength(stratum)) text.append(position.get_str()).append(" ");
  return text += identity;
}

bool Value::operator<(const Value& other) const {
  if (stratum != other.stratum) return stratum < other.stratum;
  const int order = cmp(position, other.position);
  return order != 0 ? order < 0 : identity < other.identity;
}

const Datatype* findDatatype(std::string_view iri) {
  static const std::vector<Datatype> datatypes = listDatatypes();
  for (const Datatype& type : datatypes) {
    if (iri.size() == type.space.size() + type.name.size() && iri.ends_with(type.name) && iri.starts_with(type.space))
      return &type;
  }
  return nullptr;
}

std::optional<Value> parseLiteral(std::string_view text, std::string_view datatype, std::string_view language) {
  if (!language.empty()) return readText(text, language);
  const Datatype* type = findDatatype(datatype);
  if (type == nullptr) return std::nullopt;
  std::optional<Value> value = readValue(text, *type);
  if (value && value->stratum < type->first) value.reset();
  return value;
}

Stratum stratumOfNumber(const mpq_class& number) {
  if (number.get_den() == 1) return Stratum::Integer;
  mpz_class rest = number.get_den();
  for (const int factor : {2, 5}) mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(factor).get_mpz_t());
  return rest == 1 ? Stratum::Decimal : Stratum::Fraction;
}

Stratum stratumOfText(std::string_view text) {
  static_assert(static_cast<int>(Stratum::String) + lexical::language == static_cast<int>(Stratum::Language));
  return static_cast<Stratum>(static_cast<int>(Stratum::String) + lexical::levelOfText(text));
}

long rankOf(double number, Stratum stratum) {
  return stratum == Stratum::Float ? rankAs(static_cast<float>(number)) : rankAs(number);
}

double numberAt(long rank, Stratum stratum) {
  if (rank < 0) return -numberAt(-rank - 1, stratum);
  return stratum == Stratum::Float ? std::bit_cast<float>(static_cast<std::int32_t>(rank))
                                   : std::bit_cast<double>(rank);
}

}  // namespace hyperduce::values
