// Builds sets of values from datatypes, literals and facets.

#include "data/value_set.hpp"

#include <fmt/core.h>

#include "data/facets.hpp"
#include "data/value_set_parts.hpp"
#include "owl/vocabulary.hpp"

namespace hyperduce {
namespace {

ValueSet::Parts partsOfOne(values::Value value) {
  ValueSet::Parts parts{.size = 1};
  parts.exceptions.push_back(std::move(value));
  return parts;
}

}  // namespace

ValueSet::ValueSet() {
  static const ValueSet everything = *ofDatatype(iri::in(iri::rdfs, "Literal"));
  parts_ = everything.parts_;
}

ValueSet::ValueSet(Parts parts) : parts_(std::make_shared<const Parts>(std::move(parts))) {}

std::optional<ValueSet> ValueSet::ofDatatype(std::string_view iri) {
  const values::Datatype* type = values::findDatatype(iri);
  if (type == nullptr) return std::nullopt;
  Parts parts;
  for (int number = static_cast<int>(type->first); number <= static_cast<int>(type->last); ++number) {
    const auto stratum = static_cast<values::Stratum>(number);
    parts.regions.push_back({stratum, "", values::positionsOf(*type, stratum)});
  }
  parts.size = parts.count();
  return ValueSet(std::move(parts));
}

std::optional<ValueSet> ValueSet::ofLiteral(std::string_view text, std::string_view datatype,
                                            std::string_view language) {
  auto value = values::parseLiteral(text, datatype, language);
  return value ? std::optional(ValueSet(partsOfOne(std::move(*value)))) : std::nullopt;
}

std::optional<ValueSet> ValueSet::restricted(std::string_view facet, std::string_view text,
                                             std::string_view datatype) const {
  const auto value = values::parseLiteral(text, datatype, "");
  const auto meaning = value ? values::Facet::of(facet, *value) : std::nullopt;
  if (!meaning) return std::nullopt;
  Parts allowed;
  const auto allow = [&](values::Stratum stratum) {
    if (std::ranges::count(allowed.regions, stratum, &Parts::Region::stratum) != 0) return true;
    const auto positions = meaning->positionsIn(stratum);
    if (positions)
      allowed.regions.push_back(
          {stratum, stratum == values::Stratum::Tagged ? meaning->languageRange() : "", *positions});
    return positions.has_value();
  };
  if (!std::ranges::all_of(parts_->regions, allow, &Parts::Region::stratum) ||
      !std::ranges::all_of(parts_->exceptions, allow, &values::Value::stratum))
    return std::nullopt;
  return ValueSet(Parts::combine(*parts_, allowed, values::inBoth));
}

ValueSet ValueSet::intersection(const ValueSet& other) const {
  static const ValueSet none{Parts{}};
  const auto isLiteral = [](const Parts& parts) { return parts.regions.empty() && parts.size == 1; };
  if (isLiteral(*parts_)) return other.parts_->contains(parts_->exceptions[0]) ? *this : none;
  if (isLiteral(*other.parts_)) return other.intersection(*this);
  return ValueSet(Parts::combine(*parts_, *other.parts_, values::inBoth));
}

ValueSet ValueSet::unionWith(const ValueSet& other) const {
  return ValueSet(Parts::combine(*parts_, *other.parts_, values::inEither));
}

ValueSet ValueSet::complement() const {
  return ValueSet(Parts::combine(*ValueSet().parts_, *parts_, values::inFirstOnly));
}

bool ValueSet::isEmpty() const { return parts_->size == 0; }
std::size_t ValueSet::size() const { return parts_->size; }
ValueSet ValueSet::first() const { return ValueSet(partsOfOne(parts_->first())); }

std::string ValueSet::key() const {
  if (isEmpty()) return "";
  if (size() == 1) return parts_->regions.empty() ? parts_->exceptions[0].key() : parts_->first().key();
  std::string text;
  for (const auto& [stratum, range, positions] : parts_->regions) {
    text += fmt::format("({} {} {:d}", static_cast<int>(stratum), range, positions.startsInside);
    for (const values::Cut& cut : positions.cuts) text.append(cut.isAfter ? ">" : "<").append(cut.position.get_str());
  }
  for (const values::Value& value : parts_->exceptions) {
    const std::string one = value.key();
    text += fmt::format("={}:{}", one.size(), one);
  }
  return text;
}

}  // namespace hyperduce
