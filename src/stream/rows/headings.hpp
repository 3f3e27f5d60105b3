// The usual names of the columns and fields that are no readings.
#pragma once

#include <span>
#include <string>

#include "stream/rows/row.hpp"
#include "stream/table/numbers.hpp"

namespace hyperduce {

/// Finds them among the headings of a table, or the keys of an object.
class Roles {
 public:
  enum Role : std::uint8_t { Time, Date, Tag, Value, Quality, Status, Count };
  static constexpr std::size_t nowhere = std::string::npos;

  /// Of several with one role, the one with the more usual name wins, and then the first.
  void consider(std::string_view heading, std::size_t position);

  std::size_t operator[](Role role) const { return found_[role].position; }
  bool has(Role role) const { return found_[role].position != nowhere; }

 private:
  struct Found {
    std::size_t position = nowhere;
    std::size_t rank = nowhere;
  };

  std::array<Found, Count> found_;
};

/// That in "Time (min)" or "time_ms", or 0.
Microseconds unitOfTime(std::string_view heading);

/// A date and a time of day from two columns, as one. Either may be empty, and the second may have a date itself.
std::string joinDateAndTime(std::string_view date, std::string_view time);

/// Whether a value is to be used. A `quality` must say so, and a `status`, which may as well hold an alarm, must only
/// not say otherwise.
bool isGoodQuality(std::string_view quality, std::string_view status, const StreamOptions& options);

/// Adds the cell to the row's readings, unless it is empty and the row is a whole. Throws `Malformed` for a broken
/// number.
void addReading(Row& row, const Columns& columns, Id column, std::string_view cell, const NumberReader& numbers);

/// For a value that its quality rules out.
Reading lostReading(Id column, std::string_view quality, std::string_view status);

}  // namespace hyperduce
