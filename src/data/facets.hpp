// The positions that datatypes and facets allow in each stratum.
#pragma once

#include "data/intervals.hpp"
#include "data/values.hpp"

namespace hyperduce::values {

/// `stratum` is one of the datatype's.
Intervals positionsOf(const Datatype& type, Stratum stratum);

class Facet {
 public:
  /// Nothing for a pattern, an unknown facet, or a value that the facet never takes.
  static std::optional<Facet> of(std::string_view iri, Value value);

  /// Nothing where the facet or its value does not suit the stratum.
  std::optional<Intervals> positionsIn(Stratum stratum) const;

  /// Tagged text must also have a tag in this range. The empty one holds every tag.
  std::string languageRange() const;

 private:
  enum class Sort : std::uint8_t { Bound, Length, LanguageRange };

  Facet(Sort sort, int side, bool isOpen, Value value)
      : sort_(sort), side_(side), isOpen_(isOpen), value_(std::move(value)) {}

  std::optional<Intervals> numbersIn(Stratum stratum) const;
  std::optional<Intervals> timesIn(Stratum stratum) const;

  Sort sort_;
  int side_;  // 1 for a lower bound, -1 for an upper one, 0 for both
  bool isOpen_;
  Value value_;
};

}  // namespace hyperduce::values
