#pragma once

// A reference for EL+ that shares nothing with the product, not even its parser: it builds the canonical model by
// applying every axiom to every element until nothing changes.

#include <random>
#include <string>
#include <vector>

namespace hyperduce::test::reference {

struct Concept {
  enum class Sort { Top, Bottom, Name, And, Some };
  Sort sort = Sort::Top;
  int index = 0;  ///< of the name or the role
  std::vector<Concept> parts = {};

  std::string text() const;
};

struct Statement {
  enum class Sort { Inclusion, Disjointness, Range, Chain, Member, Edge };
  Sort sort = Sort::Inclusion;
  Concept left = {};
  Concept right = {};
  std::vector<int> roles = {};  ///< of a chain, its result last
  int subject = 0;
  int object = 0;

  /// In Functional Syntax.
  std::string text() const;
};

using Theory = std::vector<Statement>;

std::string textOf(const Theory& theory);
bool isConsistent(const Theory& theory);
/// For an inclusion, a membership or an edge.
bool entails(const Theory& theory, const Statement& asked);

/// Seeded, over the classes :C0 to :C5, the roles :r0 to :r3 and the individuals :i0 to :i2.
class Generator {
 public:
  static constexpr int classes = 6;
  static constexpr int individuals = 3;

  explicit Generator(unsigned seed) : random_(seed) {}

  int below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }
  Concept name() { return {Concept::Sort::Name, below(classes)}; }
  Concept expression(int depth);
  Statement axiom();
  Statement question();
  /// No two are written alike.
  Theory several(int count, Statement (Generator::*make)());

 private:
  std::mt19937 random_;
};

}  // namespace hyperduce::test::reference
