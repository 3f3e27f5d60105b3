// Puts the ranking of sets of up to two faults to an engine; see engine/tallying.hpp.
#pragma once

#include "probability/ranker.hpp"

namespace hyperduce {

/// For records whose columns mostly lie in `effects`. `unmentioned` is `Unmentioned::ofAll`.
TallyTable tallyTableOf(const Ranker& ranker, const Effects& effects, std::span<const double> unmentioned);

/// One record's query, with the columns that only it has.
class TallyRequest {
 public:
  /// The predictor must outlive it.
  TallyRequest(const Ranker& ranker, Predictor& predictor);

  /// Not where so many faults are entangled that the host is left with most of the pairs anyway.
  bool isWorthAsking() const { return isWorthAsking_; }

  TallyQuery takeQuery() { return std::move(query_); }

 private:
  void add(TallyQuery::Role role, std::span<const Effect> column);
  void addFaults(TallyQuery::Role role, std::span<const Id> faults);

  TallyQuery query_;
  std::vector<std::vector<Effect>> lists_;
  bool isWorthAsking_ = true;
};

}  // namespace hyperduce
