// The cells of an xlsx file, as CSV. minizip unpacks it and Expat parses its parts; only values and what makes a number
// a date are looked at.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hyperduce {

inline bool isZip(std::string_view start) { return start.starts_with("PK\x03\x04"); }

class Workbook {
 public:
  /// Throws `Error`, as all its functions do.
  Workbook(std::string bytes, std::string fileName);

  /// The visible ones, in order. There is at least one.
  const std::vector<std::string>& sheetNames() const { return names_; }

  /// One line for each row, so that both have the same number. Dates are in ISO 8601.
  std::string asCsv(std::size_t sheet) const;

  /// What a sheet's cells refer to.
  struct Shared {
    enum class Style : std::uint8_t { Number, Date, Time };

    std::vector<std::string> strings;
    std::vector<Style> styles;
    bool countsFrom1904 = false;
  };

 private:
  std::string bytes_;
  std::string fileName_;
  std::vector<std::string> names_;
  std::vector<std::string> paths_;
  Shared shared_;
};

}  // namespace hyperduce
