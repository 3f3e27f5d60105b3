// One record on the device: where its query, its scratch arrays and its results are.
#pragma once

#include "engine/tally_arithmetic.hpp"
#include "primitives/target.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

struct DevicePart {
  const Effect* effects;
  Count size;
  double share;
};

/// What all jobs share.
struct DeviceTallyTable {
  const double* priors;
  const double* unmentioned;
  Id faultCount;
  Id setsKept;
  Id idleKept;
  Id faultsKept;
};

struct TallySummary {
  double total;
  Id sets;
  Id masses;
};

struct TallyJob {
  tallying::Pairing pairing;
  tallying::Company company;
  const tallying::Step* steps;
  const DevicePart* parts;
  Id stepCount;
  Id candidateCount;

  // By fault.
  portable::Product* own;
  portable::Product* gains;
  portable::Product* direct;  ///< null without direct rows
  std::uint32_t* marks;
  double* chances;  ///< of one sign; all 0 between signs
  double* ownWeights;
  double* bounds;
  double* singles;

  double* leastMasses;    ///< by position
  RankedSet* candidates;  ///< positions whose mass is needed in full, with that
  RankedSet* room;        ///< for a shortlist

  TallySummary* summary;
  RankedSet* sets;
  RankedSet* masses;
};

}  // namespace hyperduce::HYPERDUCE_TARGET
