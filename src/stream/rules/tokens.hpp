// The words of a sensor rule's condition.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hyperduce {

struct RuleToken {
  enum class Sort : std::uint8_t {
    Number,
    Word,    ///< a keyword, a function or a column
    Column,  ///< in backticks
    Text,
    Symbol,  ///< as muParser spells it; `and`, `or` and `not` are among these
  };

  Sort sort;
  std::string text;
  std::size_t partner = 0;  ///< of an opening parenthesis: where it closes

  bool is(std::string_view symbol) const { return sort == Sort::Symbol && text == symbol; }
  bool isName() const { return sort == Sort::Word || sort == Sort::Column; }
  bool endsOperand() const { return sort != Sort::Symbol || text == ")"; }
};

/// With `decimalCommas`, a comma between digits is a decimal mark unless a function needs it. Throws `Malformed`.
std::vector<RuleToken> tokenizeRule(std::string_view text, bool decimalCommas);

}  // namespace hyperduce
