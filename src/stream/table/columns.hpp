// The readings that rules ask for, and how a heading is matched to one.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/hash_map.hpp"
#include "support/ids.hpp"

namespace hyperduce {

/// A column's name as it is compared: in lower case, with each run of blanks as one space.
std::string columnKey(std::string_view name);

/// "flow" and "l/s" of "flow (l/s)", "flow [l/s]", "flow / l/s" or "flow, l/s". The unit is empty if there is none.
std::pair<std::string_view, std::string_view> splitOffUnit(std::string_view name);

class Columns {
 public:
  enum class Reads : bool { Number, Text };

  struct Column {
    std::string name;
    bool isNumber = false;  ///< some rule reckons with it
    bool isText = false;    ///< some rule compares it with a text
  };

  struct Match {
    Id column;     ///< `noId` if no rule reads it
    bool isExact;  ///< no unit had to be taken off
  };

  Id add(std::string_view name, Reads reads);
  Match find(std::string_view name) const;

  Id size() const { return countOf(columns_); }
  const Column& operator[](Id column) const { return columns_[column]; }

 private:
  std::vector<Column> columns_;
  HashMap<std::string, Id> numbers_;
};

/// What one column holds in one record.
struct Reading {
  Reading(Id where, double value) : column(where), number(value) {}
  Reading(Id where, double value, std::string_view written) : column(where), number(value), text(written) {}

  Id column;
  double number;     ///< NaN where it is none
  std::string text;  ///< for a column that is compared with texts, and what stood in place of a number
};

}  // namespace hyperduce
