#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "stream/line_reader.hpp"

namespace hyperduce {

/// A table as plants and spreadsheets export it: any of , ; tab | between cells, title lines above the header, blank
/// rows, and headers in any case and with any padding.
class CsvTable {
 public:
  /// Reads up to the header, the first line with all the `required` columns. Throws `Error` if there is none.
  /// Columns are then numbered as given here, the `optional` ones last.
  CsvTable(LineReader& lines, const std::vector<std::string>& required, const std::vector<std::string>& optional);

  /// Moves to the next row that is not blank; see `LineReader::next`.
  bool next(bool wait);

  std::size_t line() const { return line_.number; }
  char delimiter() const { return delimiter_; }

  /// Empty if the row is well formed.
  const std::string& problem() const { return line_.problem; }

  bool hasColumn(std::size_t column) const { return positions_[column] != std::string::npos; }

  /// Trimmed; empty where the row or the table lacks it.
  std::string_view cell(std::size_t column) const {
    return positions_[column] < cells_.size() ? cells_[positions_[column]] : "";
  }

  /// Lets a row stop before its last cells.
  void allowShortRows() { allowsShortRows_ = true; }

 private:
  bool split(char delimiter);
  void splitOrContinue();

  LineReader& lines_;
  LineReader::Line line_;
  std::string unquoted_;
  std::vector<std::string_view> cells_;
  std::string header_;
  std::size_t width_ = 0;
  char delimiter_ = ',';
  std::vector<std::size_t> positions_;
  bool allowsShortRows_ = false;
};

/// A column's name as it is compared: in lower case, with each run of blanks as one space.
std::string columnKey(std::string_view name);

/// Reads numbers with a decimal point or comma, and learns from the plain cases which of them a table uses.
class NumberReader {
 public:
  explicit NumberReader(char delimiter) : delimiter_(delimiter) {}

  bool knowsMark() const { return mark_ != 0; }
  void learnFrom(std::string_view cell);

  /// NaN for a cell that holds no reading. Throws `Malformed` for one that is no number or could be two.
  double read(std::string_view cell) const;

 private:
  char delimiter_;
  char mark_ = 0;
};

}  // namespace hyperduce
