#pragma once

#include <cstring>
#include <string>
#include <string_view>

#include "support/error.hpp"
#include "support/ids.hpp"
#include "support/text.hpp"

namespace hyperduce {

/// The lexical ground that Functional and Manchester syntax share: blanks, comments, IRIs and quoted text.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : at_(text.data()), end_(text.data() + text.size()) {}

  Id line() const { return line_; }

  /// The next character after blanks and comments, or 0 at the end.
  char peek() {
    for (; at_ != end_; ++at_) {
      if (*at_ == '\n') {
        ++line_;
      } else if (*at_ == '#') {
        while (at_ + 1 != end_ && at_[1] != '\n') ++at_;
      } else if (!isBlank(*at_)) {
        return *at_;
      }
    }
    return 0;
  }

  bool atEnd() { return peek() == 0 && at_ == end_; }

  /// What is left, without skipping anything.
  std::string_view rest() const { return {at_, static_cast<std::size_t>(end_ - at_)}; }

  void skip(std::size_t count) { at_ += count; }

  bool accept(char wanted) {
    if (peek() != wanted) return false;
    ++at_;
    return true;
  }

  void expect(char wanted) {
    if (!accept(wanted)) unexpected(std::string{'\'', wanted, '\''});
  }

  [[noreturn]] void unexpected(std::string_view wanted);

  /// The longest run of characters for which `belongs` holds.
  template <class Belongs>
  std::string_view run(Belongs belongs) {
    const char* start = at_;
    while (at_ != end_ && belongs(*at_)) ++at_;
    return {start, static_cast<std::size_t>(at_ - start)};
  }

  /// At '<': the text up to the matching '>'.
  std::string_view iri();

  /// At a quote mark: the text up to the next one, unescaped. Valid until the next call.
  std::string_view quoted();

  /// After quoted text: its language tag, if one follows.
  std::string_view language();

 private:
  const char* at_;
  const char* end_;
  Id line_ = 1;
  std::string unescaped_;
};

}  // namespace hyperduce
