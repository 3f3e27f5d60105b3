#pragma once

#include <functional>
#include <hyperduce/options.hpp>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace hyperduce::test {

/// A small set, as bits.
using Subset = unsigned;

/// Abduction as it is defined, by trying every subset of the abducibles.
struct BruteForce {
  std::vector<std::string> abducibles;
  std::vector<std::string> observations;
  std::vector<int> costs;
  std::vector<int> values;
  /// What a set explains; nothing where it is not admissible.
  std::function<std::optional<Subset>(Subset assumed)> explains;

  /// In the form of `solutionsOf`.
  std::multiset<std::string> solve(const Selection& selection) const;
};

template <class T>
std::vector<T> membersOf(const std::vector<T>& all, Subset chosen, std::vector<T> members = {}) {
  for (std::size_t at = 0; at < all.size(); ++at) {
    if ((chosen >> at & 1U) != 0) members.push_back(all[at]);
  }
  return members;
}

/// Every order, relaxed and classical, with and without a limit on size; `--max` is off and `--verify` on.
std::vector<Selection> everySelection();

}  // namespace hyperduce::test
