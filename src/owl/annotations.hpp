#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "support/ids.hpp"

namespace hyperduce {

/// The few annotations of names that matter here. All others are skipped while reading.
struct Annotations {
  struct Label {
    Id name;
    std::string_view text;
    bool english;  ///< or without a language
  };

  std::vector<Label> labels;
  std::vector<std::pair<Id, double>> weights;
  std::vector<std::pair<Id, Id>> replacements;  ///< an obsolete or alternative name, and the current one
  std::vector<Id> deprecated;
};

}  // namespace hyperduce
