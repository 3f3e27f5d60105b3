// The sums over pairs, as four kernels. The first has nearly all the work: each lane adds up one fault's pairs with the
// heavier faults, in a register. All lanes are at the same partner, so they follow one mask and read one run of a row.
// That gives the total, and bounds the mass of each fault; the few that can be listed are then added up in full.
#pragma once

#include "support/bits.hpp"
#include "tallying/job.cuh"
#include "tallying/shortlist.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

HYPERDUCE_PORTABLE double massOfPair(const tallying::Pairing& pairing, Id first, Id second) {
  double mass = 0;
  tallying::Pairs<1>(pairing, first, second).measure(&mass);
  return mass;
}

HYPERDUCE_ANYWHERE inline double massAround(const TallyJob& job, Id position) {
  const double single = job.singles[job.pairing.faults[position].last()];
  return job.company.massAround(single, job.pairing.constants, job.pairing.scale);
}

HYPERDUCE_VECTORISED HYPERDUCE_ANYWHERE inline void sumTile(Warp warp, const TallyJob& job, Id tile) {
  const tallying::Pairing pairing = job.pairing;
  const Id start = tile * tallying::lanes;
  if (start >= pairing.count) return;
  const Id partners = pairing.partnersOfTile(tile);
  for (Id second = start + warp.rank(); second < start + tallying::lanes && second < pairing.count;
       second += Warp::size) {
    double sum = 0;
    for (Id first = 0; first < partners && first < second; ++first) sum += massOfPair(pairing, first, second);
    job.leastMasses[second] = sum + massAround(job, second);
  }
}

/// Also finishes the total.
template <class Team>
HYPERDUCE_ANYWHERE void chooseCandidates(Team team, const DeviceTallyTable& table, TallyJob& job) {
  const tallying::Pairing pairing = job.pairing;
  const double* leastMasses = job.leastMasses;
  if (job.summary->sets == 0) return;
  for (Id at = team.rank(); at < job.summary->sets; at += Team::size) {
    const RankedSet set = job.sets[at];
    if (set.first() != noId) Atomic(job.marks[set.first()]).setBits(tallying::Wanted);
    if (set.last() != noId) Atomic(job.marks[set.last()]).setBits(tallying::Wanted);
  }
  Shortlist<Team> surest(job.room, table.faultsKept);
  surest.offerEach(pairing.count, [&](Id at) { return RankedSet::of(leastMasses[at], at); });
  surest.settle();
  Id count = 0;
  for (Id at = team.rank(); at < pairing.count + team.rank(); at += Team::size) {
    const bool isCandidate = at < pairing.count && ((job.marks[pairing.faults[at].last()] & tallying::Wanted) != 0 ||
                                                    pairing.mayReach(at, pairing.partnersOfTile(at / tallying::lanes),
                                                                     leastMasses[at], surest.bar()));
    const Id place = placeAmong(team, isCandidate, count);
    if (isCandidate) job.candidates[place] = RankedSet::of(0, at);
  }
  if (team.rank() >= Warp::size) return;
  const double sum = sumInLanes(Warp(), pairing.count, [&](Id at) { return leastMasses[at]; });
  if (team.rank() != 0) return;
  job.candidateCount = count;
  job.summary->total = sum + job.company.massWithin(pairing.constants, pairing.scale);
}

/// Of a job's `warps`, this one takes every so-manyth candidate.
HYPERDUCE_ANYWHERE inline void sumCandidates(Warp warp, const TallyJob& job, Id first, Id warps) {
  const tallying::Pairing pairing = job.pairing;
  for (Id candidate = first; candidate < job.candidateCount; candidate += warps) {
    const Id position = job.candidates[candidate].last();
    const Id partners =
        tallying::tilesFor(pairing.partnersOfFault(position, job.leastMasses[position])) * tallying::lanes;
    const double sum = sumInLanes(warp, partners < pairing.count ? partners : pairing.count,
                                  [&](Id at) { return at == position ? 0 : massOfPair(pairing, position, at); });
    if (warp.rank() == 0) job.candidates[candidate].weight = portable::rounded(massAround(job, position) + sum);
  }
}

template <class Team>
HYPERDUCE_ANYWHERE void listMasses(Team team, const DeviceTallyTable& table, const TallyJob& job) {
  Shortlist<Team> likeliest(job.room, table.faultsKept);
  Id count = 0;
  for (Id at = team.rank(); at < job.candidateCount + team.rank(); at += Team::size) {
    RankedSet fault = RankedSet::none(impossible);
    if (at < job.candidateCount)
      fault = RankedSet::of(job.candidates[at].weight, job.pairing.faults[job.candidates[at].last()].last());
    const bool isWanted = at < job.candidateCount && (job.marks[fault.last()] & tallying::Wanted) != 0;
    const Id place = placeAmong(team, isWanted, count);
    if (isWanted) job.masses[place] = fault;
    likeliest.offer(fault);
  }
  likeliest.settle();
  likeliest.copyTo(job.masses + count);
  if (team.rank() == 0) job.summary->masses = count + likeliest.count();
}

}  // namespace hyperduce::HYPERDUCE_TARGET
