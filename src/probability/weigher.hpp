// The likelihood of one record under sets of any size, on the host. A set is weighed together with all that extend it
// by one fault, which is a sparse product wherever faults act independently. The sets in which they do not are counted
// one by one.
#pragma once

#include <cmath>
#include <functional>

#include "probability/predictor.hpp"

namespace hyperduce {

/// Likelihoods are logarithms. This one stands for a set that does not compete.
inline constexpr double inconsistent = std::numeric_limits<double>::quiet_NaN();

class Weigher {
 public:
  /// With `requireAll`, a set that leaves an observation unexplained is impossible.
  Weigher(Predictor& predictor, bool requireAll);

  double weigh(std::span<const Id> set);

  /// At least the likelihood of any set that has these faults.
  double ceilingOf(std::span<const Id> set) const;

  /// Whether a set that would have to be counted can matter, given its last fault and its ceiling. If not, it is
  /// impossible.
  using IsWorth = std::function<bool(Id fault, double ceiling)>;

  /// Of the `prefix` with each of the `candidates`, which are not in it. Throws `Stopped`.
  void weighExtensions(std::span<const Id> prefix, std::span<const Id> candidates, std::vector<double>& likelihoods,
                       const IsWorth& isWorth = {});

  /// For each fault, whether it only multiplies the likelihood of any set by a factor of its own.
  std::vector<std::uint8_t> findIdle() const;
  double factorOf(Id fault) const { return factors_[fault]; }

  /// Two bounds on the likelihood of any set. Each is a first term, plus one for each of its faults.
  struct Ceiling {
    double first = 0;
    std::vector<double> terms;
  };
  std::array<Ceiling, 2> ceilings() const;

  std::size_t work() const { return work_ + predictor_.work(); }

 private:
  using Column = Predictor::Column;

  struct State {
    double likelihood = 0;             ///< from all but the observations
    std::vector<Chance> chances = {};  ///< of the signs; perhaps only of the observed ones
  };

  State stateOf(std::span<const Id> set);
  void multiplyByColumn(std::size_t sign, const Chance& chance, bool isExplained, std::span<const Id> candidates,
                        double& common);

  Predictor& predictor_;
  const Case& record_;
  const std::vector<Column>& columns_;
  bool requireAll_;
  double absentFactor_ = 0;          // without any fault
  std::vector<double> unmentioned_;  // by fault
  std::vector<double> factors_;      // by fault: from what is absent or unmentioned
  std::size_t work_ = 0;

  // By fault, for one call of `weighExtensions`.
  std::vector<double> products_;
  std::vector<double> logarithms_;
  std::vector<Id> hits_;
  Id needed_ = 0;
  double largestProduct_ = 1;
};

}  // namespace hyperduce
