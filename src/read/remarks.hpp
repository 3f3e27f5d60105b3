// A reader's warnings, one for each kind of flaw however often a file has it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "read/document.hpp"

namespace hyperduce {

class Remarks {
 public:
  void add(const std::string& kind, Id line, const std::string& message);

  /// Adds those of a later part of the text.
  void absorb(const Remarks& later, Id linesBefore);

  /// Warns of the first of each kind, with the number of the others.
  void report(const Document& document) const;

 private:
  struct Remark {
    std::string kind;
    Id line;
    std::string message;
    std::size_t others = 0;
  };

  std::map<std::string, std::size_t> positions_;
  std::vector<Remark> remarks_;
};

}  // namespace hyperduce
