// What each facet means, the lenient bounds included: people write a bound on doubles as a plain number.

#include "data/facets.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "data/lexical_forms.hpp"
#include "owl/vocabulary.hpp"
#include "support/text.hpp"

namespace hyperduce::values {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Both ends included.
Intervals wholeNumbers(const mpq_class& lowest, const mpq_class& highest) {
  return lowest > highest ? Intervals{} : Intervals{false, {{lowest}, {highest + 1}}};
}

/// `side` is 1 for what lies above the bound and -1 for what lies below.
Intervals beyond(const mpq_class& bound, int side, bool isOpen, Stratum stratum) {
  Cut cut{bound, isOpen == (side > 0)};
  if (!isDense(stratum)) {
    mpz_class whole;
    mpz_cdiv_q(whole.get_mpz_t(), bound.get_num_mpz_t(), bound.get_den_mpz_t());
    if (cut.isAfter && whole == bound) ++whole;
    cut = {whole};
  }
  return {side < 0, {std::move(cut)}};
}

/// The rank of the last number that a bound lets in.
long rankWithin(double bound, int side, bool isOpen, Stratum stratum) {
  const auto fits = [&](long rank) {
    const double number = numberAt(rank, stratum);
    return number * side > bound * side || (!isOpen && number == bound);
  };
  const long nearest = rankOf(bound, stratum);
  for (const long rank : {nearest - side, nearest, nearest + side}) {  // the two zeros are equal
    if (fits(rank)) return rank;
  }
  return nearest + 2L * side;
}

/// The nearest floating-point number, as its digits would be read.
double roundedTo(Stratum stratum, const mpq_class& number) {
  const mpf_class wide(number, 256);
  std::array<char, 128> digits{};
  gmp_snprintf(digits.data(), digits.size(), "%.60Fe", wide.get_mpf_t());
  return lexical::parseFloatingPoint(digits.data(), stratum == Stratum::Float).value_or(0);
}

}  // namespace

Intervals positionsOf(const Datatype& type, Stratum stratum) {
  if (isFloatingPoint(stratum)) return wholeNumbers(rankOf(-infinity, stratum), rankOf(std::nan(""), stratum));
  if (stratum == Stratum::Boolean) return wholeNumbers(0, 1);
  if (hasLength(stratum)) return beyond(0, 1, false, stratum);
  if (type.lowest && type.highest) return wholeNumbers(*type.lowest, *type.highest);
  if (type.lowest) return beyond(*type.lowest, 1, false, stratum);
  return type.highest ? beyond(*type.highest, -1, false, stratum) : Intervals{true};
}

std::optional<Facet> Facet::of(std::string_view iri, Value value) {
  if (iri == iri::in(iri::rdf, "langRange")) {
    const bool isRange = value.stratum == Stratum::Language || (isText(value.stratum) && value.identity == "*");
    return isRange ? std::optional(Facet(Sort::LanguageRange, 0, false, std::move(value))) : std::nullopt;
  }
  const std::string_view name = iri.starts_with(iri::xsd) ? iri.substr(iri::xsd.size()) : "";
  const int side = name.starts_with("min") ? 1 : name.starts_with("max") ? -1 : 0;
  const std::string_view measure = side == 0 ? "" : name.substr(3);
  if (measure == "Inclusive" || measure == "Exclusive") {
    if (isReal(value.stratum) || isFloatingPoint(value.stratum) || isTime(value.stratum))
      return Facet(Sort::Bound, side, measure == "Exclusive", std::move(value));
  } else if ((measure == "Length" || name == "length") && value.stratum == Stratum::Integer && value.position >= 0) {
    return Facet(Sort::Length, side, false, std::move(value));
  }
  return std::nullopt;
}

std::optional<Intervals> Facet::positionsIn(Stratum stratum) const {
  if (sort_ == Sort::Bound) return isTime(value_.stratum) ? timesIn(stratum) : numbersIn(stratum);
  if (sort_ == Sort::LanguageRange && isText(stratum)) return Intervals{stratum == Stratum::Tagged};
  if (sort_ == Sort::LanguageRange || !hasLength(stratum)) return std::nullopt;
  return side_ == 0 ? wholeNumbers(value_.position, value_.position) : beyond(value_.position, side_, false, stratum);
}

std::string Facet::languageRange() const {
  return sort_ == Sort::LanguageRange && value_.identity != "*" ? lowerCase(value_.identity) : "";
}

std::optional<Intervals> Facet::numbersIn(Stratum stratum) const {
  if (!isReal(stratum) && !isFloatingPoint(stratum)) return std::nullopt;
  if (isReal(stratum) && isReal(value_.stratum)) return beyond(value_.position, side_, isOpen_, stratum);
  const double bound = isReal(value_.stratum) ? roundedTo(stratum, value_.position)
                                              : numberAt(value_.position.get_num().get_si(), value_.stratum);
  if (isReal(stratum))
    return std::isfinite(bound) ? std::optional(beyond(bound, side_, isOpen_, stratum)) : std::nullopt;
  if (std::isnan(bound)) return Intervals{};  // NaN compares with nothing
  const long last = rankWithin(bound, side_, isOpen_, stratum);
  return side_ > 0 ? wholeNumbers(last, rankOf(infinity, stratum)) : wholeNumbers(rankOf(-infinity, stratum), last);
}

/// A time without a zone is before or after one with a zone only if it is so in every zone, and never equal to it.
std::optional<Intervals> Facet::timesIn(Stratum stratum) const {
  if (!isTime(stratum)) return std::nullopt;
  if (stratum == value_.stratum) return beyond(value_.position, side_, isOpen_, stratum);
  return beyond(value_.position + side_ * lexical::widestZoneMinutes * 60, side_, true, stratum);
}

}  // namespace hyperduce::values
