#include "data/data_range.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>
#include <cmath>
#include <limits>

#include "data/lexical_forms.hpp"
#include "owl/vocabulary.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

/// No two families share a value.
enum class Family : std::uint8_t { Any, Empty, Real, Double, Float, Boolean, Time, Text, Hex, Base64, Uri, Xml };

// Within a family each level is a subset of the one before.
enum RealLevel : int { real, rational, decimal, integer };
enum TimeLevel : int { anyTime, zonedTime };

constexpr double infinity = std::numeric_limits<double>::infinity();

struct Bound {
  mpq_class value;
  bool open = false;
};

struct Datatype {
  std::string_view space;
  std::string_view name;
  Family family;
  int level = 0;
  const char* lowest = nullptr;
  const char* highest = nullptr;
};

constexpr auto datatypes = std::to_array<Datatype>({
    {iri::rdfs, "Literal", Family::Any},
    {iri::owl, "real", Family::Real, real},
    {iri::owl, "rational", Family::Real, rational},
    {iri::xsd, "decimal", Family::Real, decimal},
    {iri::xsd, "integer", Family::Real, integer},
    {iri::xsd, "nonNegativeInteger", Family::Real, integer, "0"},
    {iri::xsd, "positiveInteger", Family::Real, integer, "1"},
    {iri::xsd, "nonPositiveInteger", Family::Real, integer, nullptr, "0"},
    {iri::xsd, "negativeInteger", Family::Real, integer, nullptr, "-1"},
    {iri::xsd, "long", Family::Real, integer, "-9223372036854775808", "9223372036854775807"},
    {iri::xsd, "int", Family::Real, integer, "-2147483648", "2147483647"},
    {iri::xsd, "short", Family::Real, integer, "-32768", "32767"},
    {iri::xsd, "byte", Family::Real, integer, "-128", "127"},
    {iri::xsd, "unsignedLong", Family::Real, integer, "0", "18446744073709551615"},
    {iri::xsd, "unsignedInt", Family::Real, integer, "0", "4294967295"},
    {iri::xsd, "unsignedShort", Family::Real, integer, "0", "65535"},
    {iri::xsd, "unsignedByte", Family::Real, integer, "0", "255"},
    {iri::xsd, "double", Family::Double},
    {iri::xsd, "float", Family::Float},
    {iri::xsd, "boolean", Family::Boolean, 0, "0", "1"},
    {iri::xsd, "dateTime", Family::Time, anyTime},
    {iri::xsd, "dateTimeStamp", Family::Time, zonedTime},
    {iri::rdf, "PlainLiteral", Family::Text, lexical::plain},
    {iri::xsd, "string", Family::Text, lexical::string},
    {iri::xsd, "normalizedString", Family::Text, lexical::normalized},
    {iri::xsd, "token", Family::Text, lexical::token},
    {iri::xsd, "NMTOKEN", Family::Text, lexical::nameToken},
    {iri::xsd, "Name", Family::Text, lexical::name},
    {iri::xsd, "NCName", Family::Text, lexical::nameWithoutColon},
    {iri::xsd, "language", Family::Text, lexical::language},
    {iri::xsd, "hexBinary", Family::Hex},
    {iri::xsd, "base64Binary", Family::Base64},
    {iri::xsd, "anyURI", Family::Uri},
    {iri::rdf, "XMLLiteral", Family::Xml},
});

int levelOf(const mpq_class& value) {
  mpz_class rest = value.get_den();
  if (rest == 1) return integer;
  for (const int factor : {2, 5}) mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(factor).get_mpz_t());
  return rest == 1 ? decimal : rational;
}

// Floating-point numbers are discrete, so they are kept as their ranks: +0 is 0, -0 is -1, and NaN follows infinity.

template <class Number>
using BitsOf = std::conditional_t<sizeof(Number) == sizeof(std::int32_t), std::int32_t, long>;

template <class Number>
long rankAs(Number value) {
  if (std::isnan(value)) return rankAs(std::numeric_limits<Number>::infinity()) + 1;
  const long magnitude = std::bit_cast<BitsOf<Number>>(std::abs(value));
  return std::signbit(value) ? -magnitude - 1 : magnitude;
}

long rankOf(double value, Family family) {
  return family == Family::Float ? rankAs(static_cast<float>(value)) : rankAs(value);
}

double numberAt(long rank, Family family) {
  if (rank < 0) return -numberAt(-rank - 1, family);
  return family == Family::Float ? std::bit_cast<float>(static_cast<std::int32_t>(rank)) : std::bit_cast<double>(rank);
}

bool isFloatingPoint(Family family) { return family == Family::Double || family == Family::Float; }

/// The rank of the last number that a bound lets in. `side` is 1 for lower bounds and -1 for upper ones.
long rankWithin(double bound, bool open, int side, Family family) {
  const auto fits = [&](long rank) {
    const double number = numberAt(rank, family);
    return number * side > bound * side || (!open && number == bound);
  };
  const long nearest = rankOf(bound, family);
  for (const long rank : {nearest - side, nearest, nearest + side}) {  // the two zeros are equal
    if (fits(rank)) return rank;
  }
  return nearest + 2L * side;
}

/// The nearest floating-point number, as its digits would be read.
double roundedTo(Family family, const mpq_class& value) {
  const mpf_class wide(value, 256);
  std::array<char, 128> digits{};
  gmp_snprintf(digits.data(), digits.size(), "%.60Fe", wide.get_mpf_t());
  return lexical::parseFloatingPoint(digits.data(), family == Family::Float).value_or(0);
}

/// `side` is 1 for lower bounds and -1 for upper ones.
bool isTighter(const std::optional<Bound>& bound, const std::optional<Bound>& other, int side) {
  if (!bound || !other) return bound.has_value();
  const int order = cmp(bound->value, other->value) * side;
  return order > 0 || (order == 0 && bound->open && !other->open);
}

/// Makes a bound on whole numbers a closed one on a whole number.
void roundInwards(std::optional<Bound>& bound, int side) {
  if (!bound) return;
  mpz_class whole;
  (side > 0 ? mpz_cdiv_q : mpz_fdiv_q)(whole.get_mpz_t(), bound->value.get_num_mpz_t(), bound->value.get_den_mpz_t());
  if (bound->open && whole == bound->value) whole += side;
  bound = Bound{whole};
}

}  // namespace

struct DataRange::Values {
  Family family = Family::Any;
  int level = 0;
  std::optional<Bound> lower = std::nullopt;
  std::optional<Bound> upper = std::nullopt;

  /// Set for one value that bounds alone do not tell apart. Its `level` is then the deepest that holds it.
  std::optional<std::string> identity = std::nullopt;

  void pin(const mpq_class& value) { lower = upper = Bound{value}; }
  bool isPinned() const { return lower && upper && lower->value == upper->value; }

  bool isDiscrete() const {
    return isFloatingPoint(family) || family == Family::Boolean || (family == Family::Real && level == integer);
  }

  bool readNumber(std::string_view text) {
    if (isFloatingPoint(family)) {
      const auto value = lexical::parseFloatingPoint(text, family == Family::Float);
      if (value) pin(rankOf(*value, family));
      return value.has_value();
    }
    if (level == integer && text.find('.') != std::string_view::npos) return false;
    const auto value = level >= decimal ? lexical::parseDecimal(text) : lexical::parseFraction(text);
    if (value) pin(*value);
    level = real;  // the constructor finds the value's own
    return value.has_value();
  }

  /// Narrows a datatype to the value of a literal.
  bool read(std::string_view written, std::string_view languageTag) {
    const std::string_view text = trim(written);
    if (family == Family::Real || isFloatingPoint(family)) return readNumber(text);
    if (family == Family::Boolean) {
      pin(text == "true" || text == "1" ? 1 : 0);
      return text == "true" || text == "1" || text == "false" || text == "0";
    }
    if (family == Family::Time) {
      const auto instant = lexical::parseTime(text);
      if (!instant) return false;
      pin(instant->seconds);
      level = instant->zoneMinutes ? zonedTime : anyTime;
      identity = instant->zoneMinutes ? std::to_string(*instant->zoneMinutes) : "";
    } else if (family == Family::Text) {
      if (level == lexical::plain && languageTag.empty()) {
        const std::size_t at = written.rfind('@');
        if (at != std::string_view::npos) languageTag = written.substr(at + 1);
        written = written.substr(0, at);
      }
      level = languageTag.empty() ? lexical::levelOfText(written) : lexical::plain;
      identity = lowerCase(languageTag).append("@").append(written);
    } else if (family == Family::Hex || family == Family::Base64) {
      identity = family == Family::Hex ? lexical::canonicalHex(text) : lexical::canonicalBase64(text);
    } else if (family != Family::Any) {
      identity = family == Family::Xml ? written : text;
    }
    return identity.has_value();
  }
};

DataRange::DataRange() : DataRange(Values{}) {}

DataRange::DataRange(Values values) {
  if (values.isDiscrete()) {
    roundInwards(values.lower, 1);
    roundInwards(values.upper, -1);
  }
  bool empty = values.lower && values.upper && values.lower->value > values.upper->value;
  if (values.isPinned()) {
    empty = values.lower->open || values.upper->open;
    if (values.family == Family::Real) {
      empty = empty || levelOf(values.lower->value) < values.level;
      values.level = levelOf(values.lower->value);
    }
  }
  values_ = std::make_shared<const Values>(empty ? Values{Family::Empty} : std::move(values));
}

std::optional<DataRange> DataRange::ofDatatype(std::string_view iri) {
  for (const Datatype& type : datatypes) {
    if (!iri.starts_with(type.space) || iri.substr(type.space.size()) != type.name) continue;
    Values values{type.family, type.level};
    if (type.lowest != nullptr) values.lower = Bound{mpq_class(type.lowest)};
    if (type.highest != nullptr) values.upper = Bound{mpq_class(type.highest)};
    if (isFloatingPoint(type.family)) {
      values.lower = Bound{rankOf(-infinity, type.family)};
      values.upper = Bound{rankOf(std::nan(""), type.family)};
    }
    return DataRange(std::move(values));
  }
  return std::nullopt;
}

std::optional<DataRange> DataRange::ofLiteral(std::string_view text, std::string_view datatype,
                                              std::string_view language) {
  const auto type = ofDatatype(language.empty() ? datatype : iri::in(iri::rdf, "PlainLiteral"));
  if (!type) return std::nullopt;
  Values values = *type->values_;
  if (!values.read(text, language)) return std::nullopt;
  DataRange value(std::move(values));
  return value.isWithin(*type) ? std::optional(value) : std::nullopt;
}

std::optional<DataRange> DataRange::restricted(std::string_view facet, const DataRange& value) const {
  const std::string_view local = facet.starts_with(iri::xsd) ? facet.substr(iri::xsd.size()) : "";
  const bool isLower = local == "minInclusive" || local == "minExclusive";
  if ((!isLower && local != "maxInclusive" && local != "maxExclusive") || !value.values_->isPinned())
    return std::nullopt;
  const Family family = values_->family;
  const Family boundFamily = value.values_->family;
  // People write a bound on doubles as a plain number. Instants with and without a zone are only partly ordered.
  const auto isNumeric = [](Family some) { return some == Family::Real || isFloatingPoint(some); };
  if (!isNumeric(family) || !isNumeric(boundFamily)) return std::nullopt;
  const mpq_class& given = value.values_->lower->value;
  const bool open = local.ends_with("Exclusive");
  Values half{family};
  if (family == Family::Real && boundFamily == Family::Real) {
    (isLower ? half.lower : half.upper) = Bound{given, open};
    return intersection(DataRange(std::move(half)));
  }
  const double number =
      boundFamily == Family::Real ? roundedTo(family, given) : numberAt(given.get_num().get_si(), boundFamily);
  if (std::isnan(number) || (family == Family::Real && std::isinf(number))) return std::nullopt;
  if (family != Family::Real) half.upper = Bound{rankOf(infinity, family)};  // NaN is within no bound
  (isLower ? half.lower : half.upper) =
      family == Family::Real ? Bound{number, open} : Bound{rankWithin(number, open, isLower ? 1 : -1, family)};
  return intersection(DataRange(std::move(half)));
}

DataRange DataRange::intersection(const DataRange& other) const {
  const Values& a = *values_;
  const Values& b = *other.values_;
  if (a.family == Family::Any || b.family == Family::Any) return a.family == Family::Any ? other : *this;
  if (a.identity && isWithin(other)) return *this;
  if (b.identity && other.isWithin(*this)) return other;
  if (a.family != b.family || a.identity || b.identity) return DataRange(Values{Family::Empty});
  return DataRange(Values{a.family, std::max(a.level, b.level), startsAfter(other) ? a.lower : b.lower,
                          endsBefore(other) ? a.upper : b.upper});
}

std::vector<DataRange> DataRange::without(const DataRange& other) const {
  if (isWithin(other)) return {};
  const Values& own = *values_;
  const Values& cut = *other.values_;
  if (own.family != cut.family || cut.identity || intersection(other).isEmpty()) return {*this};
  if (cut.level > own.level && !cut.isPinned()) return {*this};
  std::vector<DataRange> pieces;
  if (cut.lower)
    pieces.push_back(DataRange({own.family, own.level, own.lower, Bound{cut.lower->value, !cut.lower->open}}));
  if (cut.upper)
    pieces.push_back(DataRange({own.family, own.level, Bound{cut.upper->value, !cut.upper->open}, own.upper}));
  std::erase_if(pieces, [](const DataRange& piece) { return piece.isEmpty(); });
  return pieces;
}

bool DataRange::startsAfter(const DataRange& other) const { return isTighter(values_->lower, other.values_->lower, 1); }
bool DataRange::endsBefore(const DataRange& other) const { return isTighter(values_->upper, other.values_->upper, -1); }

bool DataRange::isWithin(const DataRange& other) const {
  const Values& a = *values_;
  const Values& b = *other.values_;
  if (isEmpty() || b.family == Family::Any) return true;
  return a.family == b.family && a.level >= b.level && !other.startsAfter(*this) && !other.endsBefore(*this) &&
         (!b.identity || a.identity == b.identity);
}

bool DataRange::isEmpty() const { return values_->family == Family::Empty; }

bool DataRange::isOneValue() const {
  return values_->identity || (values_->isPinned() && values_->family != Family::Time);
}

std::size_t DataRange::size() const {
  if (isEmpty() || isOneValue()) return isEmpty() ? 0 : 1;
  if (!values_->isDiscrete() || !values_->lower || !values_->upper) return countless;
  const mpq_class count = values_->upper->value - values_->lower->value + 1;
  return count < countless ? count.get_num().get_ui() : countless;
}

std::string DataRange::key() const {
  const auto show = [](const std::optional<Bound>& bound) {
    return bound ? bound->value.get_str() + (bound->open ? "!" : "") : "";
  };
  return fmt::format("{} {} {} {} {}", static_cast<int>(values_->family), values_->level, show(values_->lower),
                     show(values_->upper), values_->identity ? "=" + *values_->identity : "");
}

}  // namespace hyperduce
