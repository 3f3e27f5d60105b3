#pragma once

#include <compare>

#include "support/error.hpp"
#include "support/ids.hpp"

namespace hyperduce {

/// A reference, in 32 bits, to a name, literal or compound node of an `Ontology`, or a cardinality.
class Term {
 public:
  enum class Tag : std::uint8_t { Name, Literal, Node, Number };

  Term() = default;
  Term(Tag tag, std::size_t index) : bits_(static_cast<Id>(index << 2U) | static_cast<Id>(tag)) {
    if (index >= (1U << 30U)) throw Malformed("a number or the size of the ontology exceeds 2^30");
  }

  static Term name(Id id) { return {Tag::Name, id}; }
  static Term number(std::size_t value) { return {Tag::Number, value}; }

  Tag tag() const { return static_cast<Tag>(bits_ & 3U); }
  Id index() const { return bits_ >> 2U; }
  bool isName() const { return tag() == Tag::Name; }
  bool isLiteral() const { return tag() == Tag::Literal; }
  bool is(Id nameId) const { return isName() && index() == nameId; }

  auto operator<=>(const Term&) const = default;

 private:
  Id bits_ = 0;
};

}  // namespace hyperduce
