// The engines' task under `--order probability`: to weigh every fault and every pair of faults for a batch of records,
// add the weights up, and keep the heaviest. Faults act independently here, as in a noisy OR. Weights are logarithms.
//
//   weight(F) = ofSize[|F|] + Σ priors[f] + exponent × (Σ unmentioned[f] + Σ log(the factor of each sign under F))
//
// All engines give the same bits. What they leave out as negligible is below 10^-12 of any sum that they return.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/effect.hpp"
#include "engine/portable_math.hpp"
#include "support/deadline.hpp"

namespace hyperduce {

/// What all the records of a stream share.
struct TallyTable {
  std::span<const Effect> effects;  ///< a device keeps these; a column that lies elsewhere is sent with its batch
  std::vector<double> priors;       ///< by fault
  std::vector<double> unmentioned;  ///< by fault
  std::array<double, 3> ofSize{};
  bool hasPairs = false;
  Id setsKept = 1;
  Id faultsKept = 1;

  Id faultCount() const { return countOf(priors); }
};

struct TallyQuery {
  /// With q for the chance of the sign under a set, d for the detection and u for `unmentioned`, the set's factor is:
  enum class Role : std::uint8_t {
    Observed,   ///< 1 - (1 - leak) (1 - q'), where 1 - q' is a noisy OR of each fault's 1 - d q
    Absent,     ///< (1 - leak) (1 - q')
    Mentioned,  ///< 1 / (1 - u q) for each of its faults
    Required,   ///< 0 unless one of its faults has q > 0
    Excluded,   ///< 0 if one of its faults is in the column
    Entangled,  ///< 0 if two of its faults have q > 0. The caller weighs such pairs, and so gets the mass of each
                ///< fault.
  };

  /// Its column is the sum of its parts. One that is not observed has one part, with a share of 1.
  struct Sign {
    Role role;
    Id partCount = 1;
    double leak = 0;
    double yes = 0;  ///< without any fault, and under those that its column lacks
    double no = 1;
  };

  std::vector<Sign> signs = {};
  std::vector<ColumnPart> parts = {};  ///< sign by sign
  double exponent = 1;                 ///< above 0
  double detection = 1;
  double unmentioned = 0;
  double seconds = 0;  ///< that its pairs may take; 0 is no limit
};

/// A set of at most two faults, with a weight or a mass.
struct RankedSet {
  double weight;
  std::uint64_t key;  ///< smaller sets first, and then by their faults

  HYPERDUCE_PORTABLE static RankedSet none(double weight) { return {weight, 0}; }
  HYPERDUCE_PORTABLE static RankedSet of(double weight, Id fault) { return {weight, fault + 1}; }
  HYPERDUCE_PORTABLE static RankedSet of(double weight, Id one, Id other) {
    return {weight, one < other ? pairKey(one + 1, other + 1) : pairKey(other + 1, one + 1)};
  }

  /// `noId` where the set has too few. A single fault is the last.
  HYPERDUCE_PORTABLE Id first() const { return highOf(key) - 1; }
  HYPERDUCE_PORTABLE Id last() const { return lowOf(key) - 1; }

  /// Whether it is listed earlier.
  HYPERDUCE_PORTABLE bool operator<(const RankedSet& other) const {
    const double own = portable::rounded(weight);
    const double others = portable::rounded(other.weight);
    return own != others ? own > others : key < other.key;
  }
  bool operator==(const RankedSet&) const = default;
};

/// A mass is a sum of weights, relative to the heaviest set and not as a logarithm.
struct Tally {
  bool isDone = false;  ///< otherwise time ran out, or the query is beyond the budget of the engines
  double seconds = 0;   ///< its share of the time taken

  std::vector<RankedSet> sets = {};  ///< the heaviest that are possible, in order
  double weightOfNone = impossible;
  double total = 0;

  /// By fault, the mass of the sets that have it: for the heaviest faults, those of the `sets`, and the entangled ones.
  /// One below 10^-290 is left out.
  std::vector<std::pair<Id, double>> masses = {};
};

class Tallier {
 public:
  virtual ~Tallier() = default;

  /// Safe to call from several threads. Each query has its own time, so of the deadline only an interruption counts.
  virtual std::vector<Tally> tally(std::span<const TallyQuery> queries, const Deadline& deadline) const = 0;
};

/// In multiplications, before any pair is found to be negligible.
std::size_t workToTally(const TallyTable& table, std::span<const TallyQuery> queries);

/// A guess at that, before the queries are known.
std::size_t workToTally(const TallyTable& table, std::size_t queries);

}  // namespace hyperduce
