#include "compile/data_range.hpp"

#include <fmt/core.h>
#include <gmpxx.h>

#include <array>
#include <charconv>
#include <chrono>
#include <cmath>

#include "owl/vocabulary.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

/// No two families share a value.
enum class Family : std::uint8_t { Any, Empty, Real, Double, Float, Boolean, Time, Text, Hex, Base64, Uri, Xml };

// Within a family each level is a subset of the one before.
enum RealLevel : int { real, rational, decimal, integer };
enum TextLevel : int { plain, string, normalized, token, nameToken, name, nameWithoutColon, language };
enum TimeLevel : int { anyTime, zonedTime };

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
    {iri::rdf, "PlainLiteral", Family::Text, plain},
    {iri::xsd, "string", Family::Text, string},
    {iri::xsd, "normalizedString", Family::Text, normalized},
    {iri::xsd, "token", Family::Text, token},
    {iri::xsd, "NMTOKEN", Family::Text, nameToken},
    {iri::xsd, "Name", Family::Text, name},
    {iri::xsd, "NCName", Family::Text, nameWithoutColon},
    {iri::xsd, "language", Family::Text, language},
    {iri::xsd, "hexBinary", Family::Hex},
    {iri::xsd, "base64Binary", Family::Base64},
    {iri::xsd, "anyURI", Family::Uri},
    {iri::rdf, "XMLLiteral", Family::Xml},
});

bool allDigits(std::string_view text) { return !text.empty() && std::all_of(text.begin(), text.end(), isDigit); }

std::optional<mpq_class> parseDecimal(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  std::string digits(takeUntil(text, '.'));
  digits += text;
  if (!allDigits(digits)) return std::nullopt;
  mpq_class value(digits + "/1" + std::string(text.size(), '0'), 10);
  value.canonicalize();
  return negative ? mpq_class(-value) : value;
}

std::optional<mpq_class> parseReal(std::string_view text, int level) {
  if (level == integer && text.find('.') != std::string_view::npos) return std::nullopt;
  if (level >= decimal) return parseDecimal(text);
  const auto numerator = parseDecimal(takeUntil(text, '/'));
  const auto denominator = parseDecimal(text.empty() ? "1" : text);
  if (!numerator || !denominator || *denominator == 0) return std::nullopt;
  return mpq_class(*numerator / *denominator);
}

int levelOf(const mpq_class& value) {
  mpz_class rest = value.get_den();
  if (rest == 1) return integer;
  for (const int factor : {2, 5}) mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(factor).get_mpz_t());
  return rest == 1 ? decimal : rational;
}

int levelOf(std::string_view text) {
  const auto isNameStart = [](char c) {
    return isLetter(c) || c == '_' || c == ':' || static_cast<unsigned char>(c) > 127;
  };
  const auto isNamePart = [&](char c) { return isNameStart(c) || isDigit(c) || c == '-' || c == '.'; };
  if (text.find_first_of("\t\r\n") != std::string_view::npos) return string;
  if (text.starts_with(' ') || text.ends_with(' ') || text.find("  ") != std::string_view::npos) return normalized;
  if (text.empty() || !std::all_of(text.begin(), text.end(), isNamePart)) return token;
  if (!isNameStart(text[0])) return nameToken;
  if (text.find(':') != std::string_view::npos) return name;
  bool isTag = !text.ends_with('-');
  for (bool first = true; isTag && !text.empty(); first = false) {
    const std::string_view part = takeUntil(text, '-');
    isTag = !part.empty() && part.size() <= 8 &&
            std::all_of(part.begin(), part.end(), [&](char c) { return isLetter(c) || (!first && isDigit(c)); });
  }
  return isTag ? language : nameWithoutColon;
}

struct Instant {
  mpq_class seconds;
  std::optional<int> zoneMinutes;
};

/// YYYY-MM-DDThh:mm:ss, with an optional fraction and time zone.
std::optional<Instant> parseTime(std::string_view text) {
  bool valid = true;
  const auto field = [&](std::string_view& from, char separator, int most) {
    const std::string_view digits = takeUntil(from, separator);
    const double value = allDigits(digits) ? parseNumber(digits).value_or(-1) : -1;
    valid = valid && value >= 0 && value <= most;
    return valid ? static_cast<int>(value) : 0;
  };
  const std::chrono::year_month_day date{std::chrono::year(field(text, '-', 9999)),
                                         std::chrono::month(static_cast<unsigned>(field(text, '-', 12))),
                                         std::chrono::day(static_cast<unsigned>(field(text, 'T', 31)))};
  long minutes = field(text, ':', 24) * 60L;
  minutes += field(text, ':', 59) + std::chrono::sys_days(date).time_since_epoch().count() * 24 * 60;
  const std::size_t zoneStart = std::min(text.size(), text.find_first_of("Z+-"));
  const auto seconds = parseDecimal(text.substr(0, zoneStart));
  std::string_view zone = text.substr(zoneStart);
  std::optional<int> zoneMinutes;
  if (zone == "Z") {
    zoneMinutes = 0;
  } else if (!zone.empty()) {
    const int sign = zone[0] == '-' ? -1 : 1;
    zone.remove_prefix(1);
    const int hours = field(zone, ':', 14);
    zoneMinutes = sign * (hours * 60 + field(zone, ':', 59));
  }
  if (!valid || !date.ok() || !seconds) return std::nullopt;
  return Instant{*seconds + (minutes - zoneMinutes.value_or(0)) * 60, zoneMinutes};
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

  bool readFloatingPoint(std::string_view text) {
    const auto parsed = parseNumber(text);
    if (!parsed) return false;
    float narrow = 0;
    std::from_chars(text.begin() + (text.starts_with('+') ? 1 : 0), text.end(), narrow);
    const double value = family == Family::Float && std::abs(*parsed) < 3.4e38 ? narrow : *parsed;
    if (std::isnan(value)) {
      identity = "NaN";
    } else {
      const mpq_class beyondAll = mpq_class(1e308) * 10;
      pin(std::isinf(value) ? mpq_class(beyondAll * (value < 0 ? -1 : 1)) : mpq_class(value));
      identity = value == 0 && std::signbit(value) ? "-0" : "";
    }
    return true;
  }

  /// Narrows a datatype to the value of a literal.
  bool read(std::string_view written, std::string_view languageTag) {
    const std::string_view text = trim(written);
    if (family == Family::Double || family == Family::Float) return readFloatingPoint(text);
    if (family == Family::Real) {
      const auto value = parseReal(text, level);
      if (value) pin(*value);
      return value.has_value();
    }
    if (family == Family::Boolean) {
      pin(text == "true" || text == "1" ? 1 : 0);
      return text == "true" || text == "1" || text == "false" || text == "0";
    }
    if (family == Family::Time) {
      const auto instant = parseTime(text);
      if (!instant) return false;
      pin(instant->seconds);
      level = instant->zoneMinutes ? zonedTime : anyTime;
      identity = instant->zoneMinutes ? std::to_string(*instant->zoneMinutes) : "";
    } else if (family == Family::Text) {
      if (level == plain && languageTag.empty()) {
        const std::size_t at = written.rfind('@');
        if (at != std::string_view::npos) languageTag = written.substr(at + 1);
        written = written.substr(0, at);
      }
      level = languageTag.empty() ? levelOf(written) : plain;
      identity = lowerCase(languageTag).append("@").append(written);
    } else {
      identity = family == Family::Hex ? lowerCase(text) : std::string(text);
      if (family == Family::Base64) std::erase_if(*identity, isBlank);
    }
    return family != Family::Any;
  }
};

DataRange::DataRange() : DataRange(Values{}) {}

DataRange::DataRange(Values values) {
  if (values.family == Family::Real && values.level == integer) {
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
    const bool isFloatingPoint = values.family == Family::Double || values.family == Family::Float;
    if (isFloatingPoint && values.lower->value != 0) values.identity = "";
  }
  values_ = std::make_shared<const Values>(empty ? Values{Family::Empty} : std::move(values));
}

std::optional<DataRange> DataRange::ofDatatype(std::string_view iri) {
  for (const Datatype& type : datatypes) {
    if (!iri.starts_with(type.space) || iri.substr(type.space.size()) != type.name) continue;
    Values values{type.family, type.level};
    if (type.lowest != nullptr) values.lower = Bound{mpq_class(type.lowest)};
    if (type.highest != nullptr) values.upper = Bound{mpq_class(type.highest)};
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
  if (values.family == Family::Real) values.level = real;  // the constructor finds the value's own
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
  const bool numeric = boundFamily == Family::Real || boundFamily == Family::Double || boundFamily == Family::Float;
  if (!numeric || (family != Family::Real && family != Family::Double && family != Family::Float)) return std::nullopt;
  Bound bound{value.values_->lower->value, local.ends_with("Exclusive")};
  if (family != Family::Real && boundFamily == Family::Real) {
    Values rounded{family};
    const mpf_class wide(bound.value, 256);
    std::array<char, 128> digits{};
    gmp_snprintf(digits.data(), digits.size(), "%.60Fe", wide.get_mpf_t());
    if (!rounded.readFloatingPoint(digits.data())) return std::nullopt;
    bound.value = rounded.lower->value;
  }
  Values half{family};
  (isLower ? half.lower : half.upper) = bound;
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
  const Family family = values_->family;
  return values_->identity || (values_->isPinned() && (family == Family::Real || family == Family::Boolean));
}

std::string DataRange::key() const {
  const auto show = [](const std::optional<Bound>& bound) {
    return bound ? bound->value.get_str() + (bound->open ? "!" : "") : "";
  };
  return fmt::format("{} {} {} {} {}", static_cast<int>(values_->family), values_->level, show(values_->lower),
                     show(values_->upper), values_->identity ? "=" + *values_->identity : "");
}

}  // namespace hyperduce
