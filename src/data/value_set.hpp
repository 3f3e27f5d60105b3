// Any set of data values that OWL 2 can describe without a pattern, closed under the Boolean operations.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace hyperduce {

/// Immutable, and cheap to copy. The complement is taken among all values, those of no OWL 2 datatype included.
class ValueSet {
 public:
  /// Every value.
  ValueSet();
  /// Nothing where the datatype is not one of OWL 2's.
  static std::optional<ValueSet> ofDatatype(std::string_view iri);
  /// Nothing where the datatype is unknown or the text is not one of its values.
  static std::optional<ValueSet> ofLiteral(std::string_view text, std::string_view datatype, std::string_view language);
  /// Nothing for a pattern, or where the facet or its literal does not suit these values.
  std::optional<ValueSet> restricted(std::string_view facet, std::string_view text, std::string_view datatype) const;

  ValueSet intersection(const ValueSet& other) const;
  ValueSet unionWith(const ValueSet& other) const;
  ValueSet complement() const;

  bool isEmpty() const;
  /// The number of values, or `countless` if there are at least that many.
  std::size_t size() const;
  static constexpr std::size_t countless = UINT32_MAX;
  /// A set of just one of its values, always the same one. The size must be neither 0 nor `countless`.
  ValueSet first() const;
  /// Different for different sets, and equal for equal sets of one value.
  std::string key() const;

  struct Parts;

 private:
  friend class DataRange;

  explicit ValueSet(Parts parts);

  std::shared_ptr<const Parts> parts_;  // keeps the big-number library out of this header
};

}  // namespace hyperduce
