// Seeded texts from patterns, in which '%' and a letter stand for one of that letter's own patterns.
#pragma once

#include <map>
#include <random>
#include <set>
#include <string>
#include <vector>

namespace hyperduce::test {

class Grammar {
 public:
  /// The deeper a letter stands, the likelier is its first pattern, which must not lead back to it.
  using Rules = std::map<char, std::vector<std::string>>;

  Grammar(const Rules& rules, unsigned seed) : rules_(rules), random_(seed) {}

  /// Where the pattern says that things are disjoint or different, it gets no thing twice.
  std::string expand(const std::string& pattern, unsigned depth = 0);
  /// None has the letters of an earlier one, so none is an earlier one in another order.
  std::vector<std::string> several(std::size_t count, const std::string& pattern);

 private:
  const Rules& rules_;
  std::mt19937 random_;
  std::set<std::string> made_;
};

/// So many seeds from 0. HYPERDUCE_SEEDS multiplies their number, and HYPERDUCE_FIRST_SEED moves their start.
std::vector<unsigned> seeds(unsigned count);

}  // namespace hyperduce::test
