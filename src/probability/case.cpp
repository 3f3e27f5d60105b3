// What a record mentions is taken back from the sum over all classes.

#include "probability/case.hpp"

#include <cmath>

namespace hyperduce {

double Unmentioned::of(Id fault) const {
  double sum = ofAll.empty() ? 0 : ofAll[fault];
  for (const std::span<const Effect> column : mentioned) {
    if (const Effect* effect = effectOf(column, fault)) sum -= std::log(1 - share * effect->yes);
  }
  return sum;
}

std::vector<double> Unmentioned::ofEach(Id faultCount) const {
  std::vector<double> sums(ofAll.begin(), ofAll.end());
  sums.resize(faultCount);
  for (const std::span<const Effect> column : mentioned) {
    for (const Effect& effect : column) sums[effect.fault] -= std::log(1 - share * effect.yes);
  }
  return sums;
}

}  // namespace hyperduce
