#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hyperduce {

/// A convex set of data values: a datatype, narrowed by bounds or to one value. Values compare as OWL 2 has it,
/// so 1, 1.0 and 2/2 are one value, while a double is never a decimal.
class DataRange {
 public:
  /// Every value.
  DataRange();

  /// Nothing where the datatype is not one of OWL 2's.
  static std::optional<DataRange> ofDatatype(std::string_view iri);

  /// Nothing where the datatype is unknown or the text is not one of its values.
  static std::optional<DataRange> ofLiteral(std::string_view text, std::string_view datatype,
                                            std::string_view language);

  /// Nothing unless `facet` is one of the four bounds and `value` is ordered like this range.
  std::optional<DataRange> restricted(std::string_view facet, const DataRange& value) const;

  DataRange intersection(const DataRange& other) const;
  bool isWithin(const DataRange& other) const;
  bool isEmpty() const;
  bool isOneValue() const;

  /// The number of values, or `countless`.
  std::size_t size() const;
  static constexpr std::size_t countless = UINT32_MAX;

  /// What lies below and above `other`. Values that it takes from a dense range here and there are left in.
  std::vector<DataRange> without(const DataRange& other) const;

  /// Equal for equal ranges.
  std::string key() const;

  struct Values;

 private:
  explicit DataRange(Values values);

  /// Whether this range leaves out values of `other` at its lower end, or at its upper end.
  bool startsAfter(const DataRange& other) const;
  bool endsBefore(const DataRange& other) const;

  std::shared_ptr<const Values> values_;  // keeps the big-number library out of this header
};

}  // namespace hyperduce
