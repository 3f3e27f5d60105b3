#include "tests/support/brute_force.hpp"

#include <bit>
#include <numeric>

#include "tests/support/fixture.hpp"

namespace hyperduce::test {

std::multiset<std::string> BruteForce::solve(const Selection& selection) const {
  using Pair = std::pair<Subset, Subset>;
  const auto within = [](Subset part, Subset whole) { return (part & ~whole) == 0; };
  const auto measure = [&](Subset set, const std::vector<int>& weights) {
    const std::vector<int> chosen = membersOf(weights, set);
    return selection.order == Order::Weight ? std::reduce(chosen.begin(), chosen.end()) : std::popcount(set);
  };
  const auto isAsGood = [&](Pair a, Pair b) {
    if (selection.order == Order::Subset) return within(a.first, b.first) && within(b.second, a.second);
    return measure(a.first, costs) <= measure(b.first, costs) && measure(a.second, values) >= measure(b.second, values);
  };

  std::vector<Pair> competing;
  for (Subset assumed = 0; assumed < 1U << abducibles.size(); ++assumed) {
    const std::optional<Subset> explained = explains(assumed);
    if (!explained || static_cast<std::size_t>(std::popcount(assumed)) > selection.maxSize.value_or(SIZE_MAX)) continue;
    const auto makesRedundant = [&](Pair other) { return within(other.first, assumed) && other.second == *explained; };
    const bool explainsEnough = !selection.requireAll || *explained + 1 == 1U << observations.size();
    if (explainsEnough && std::ranges::none_of(competing, makesRedundant)) competing.emplace_back(assumed, *explained);
  }
  std::multiset<std::string> solutions;
  for (const Pair& own : competing) {
    if (std::ranges::none_of(competing, [&](Pair other) { return isAsGood(other, own) && !isAsGood(own, other); })) {
      solutions.insert(setOf(membersOf(abducibles, own.first)) + " => " + setOf(membersOf(observations, own.second)));
    }
  }
  return solutions;
}

std::vector<Selection> everySelection() {
  std::vector<Selection> selections;
  for (const Order order : {Order::Cardinality, Order::Weight, Order::Subset}) {
    selections.push_back({.order = order, .max = 0, .verify = true});
    selections.push_back({.order = order, .requireAll = true, .max = 0, .verify = true});
    selections.push_back({.order = order, .max = 0, .maxSize = 2, .verify = true});
  }
  return selections;
}

}  // namespace hyperduce::test
