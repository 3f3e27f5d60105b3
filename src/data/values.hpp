// Single data values, and the disjoint strata into which the datatypes of OWL 2 divide them.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace hyperduce::values {

/// Each holds what the narrower ones after it leave: `Decimal` has no integer, and `Token` no name.
/// The values of a datatype come from a run of them.
enum class Stratum : std::uint8_t {
  Irrational,
  Fraction,
  Decimal,
  Integer,
  Double,
  Float,
  Boolean,
  LocalTime,
  ZonedTime,
  Tagged,  // text with a language tag
  String,
  Normalized,
  Token,
  NameToken,
  Name,
  NameWithoutColon,
  Language,
  Hex,
  Base64,
  Uri,
  Xml,
  Foreign,  // of no datatype of OWL 2
};

constexpr bool isReal(Stratum stratum) { return stratum <= Stratum::Integer; }
constexpr bool isFloatingPoint(Stratum stratum) { return stratum == Stratum::Double || stratum == Stratum::Float; }
constexpr bool isTime(Stratum stratum) { return stratum == Stratum::LocalTime || stratum == Stratum::ZonedTime; }
constexpr bool isText(Stratum stratum) { return stratum >= Stratum::Tagged && stratum <= Stratum::Language; }
constexpr bool hasLength(Stratum stratum) { return stratum >= Stratum::Tagged && stratum <= Stratum::Uri; }

/// The positions of the others are whole numbers.
constexpr bool isDense(Stratum stratum) { return stratum < Stratum::Integer || isTime(stratum); }

struct Value {
  Stratum stratum;
  /// What facets measure: the number, its rank if it is floating-point, the instant in seconds, or the length.
  mpq_class position = 0;
  /// Tells apart the values at one position: the time zone, the characters, the bytes, or "tag@characters".
  std::string identity = {};

  std::string_view languageTag() const;
  std::string key() const;
  bool operator<(const Value& other) const;
};

struct Datatype {
  std::string_view space;
  std::string_view name;
  Stratum first;
  Stratum last = first;
  std::optional<mpz_class> lowest = std::nullopt;
  std::optional<mpz_class> highest = std::nullopt;
};

/// Null where the datatype is not one of OWL 2's.
const Datatype* findDatatype(std::string_view iri);

/// Nothing where the datatype is unknown or the text is not one of its values.
std::optional<Value> parseLiteral(std::string_view text, std::string_view datatype, std::string_view language);

Stratum stratumOfNumber(const mpq_class& number);
Stratum stratumOfText(std::string_view text);

/// Floating-point numbers are discrete, so they are kept as their ranks: +0 is 0, -0 is -1, and NaN follows infinity.
long rankOf(double number, Stratum stratum);
double numberAt(long rank, Stratum stratum);

}  // namespace hyperduce::values
