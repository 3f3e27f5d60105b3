// The first kernel of a tally, with a team for each record. It weighs the single faults, sign by sign. For pairs it
// goes on to sort the faults, lay out their rows, and find the heaviest sets, whose weight is the scale of all that
// follows.
#pragma once

#include "tallying/job.cuh"
#include "tallying/shortlist.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

template <class Team>
class SingleFaults {
 public:
  HYPERDUCE_ANYWHERE SingleFaults(const DeviceTallyTable& table, TallyJob& job) : table_(table), job_(job) {}

  HYPERDUCE_ANYWHERE void tallyAlone() const {
    weigh();
    Shortlist<Team> heaviest = listSingles();
    if (!keep(heaviest)) return;
    const double scale = heaviest[0].weight;
    double* masses = job_.singles;
    forEach(table_.faultCount, [&](Id fault) { masses[fault] = portable::exp(masses[fault] - scale); });
    Team::sync();
    if (Team::rank() >= Warp::size) return;
    const double sum = sumInLanes(Warp(), table_.faultCount, [&](Id fault) { return masses[fault]; });
    if (Team::rank() == 0) job_.summary->total = sum + portable::exp(constants().ofNone - scale);
  }

  /// Leaves no fault to be paired if no set is possible.
  HYPERDUCE_ANYWHERE void arrangePairs() const {
    weigh();
    tallying::Pairing pairing = job_.pairing;
    pairing.count = chooseFaults();
    layOut(pairing);
    Shortlist<Team> heaviest = listSingles();
    offerPairs(pairing, heaviest);
    if (!keep(heaviest)) return;
    pairing.scale = heaviest[0].weight;
    forEach(constants().isPlain != 0 ? pairing.count : 0, [&](Id at) { pairing.turnIntoMasses(at); });
    if (Team::rank() != 0) return;
    job_.pairing.count = pairing.count;
    job_.pairing.scale = pairing.scale;
  }

 private:
  using Step = tallying::Step;

  HYPERDUCE_ANYWHERE const tallying::Constants& constants() const { return job_.pairing.constants; }

  template <class Visit>
  HYPERDUCE_ANYWHERE static void forEach(Count count, Visit visit) {
    for (Id at = Team::rank(); at < count; at += Team::size) visit(at);
  }

  /// A column has no fault twice, so its threads never meet. Barriers keep the order between columns.
  template <class Visit>
  HYPERDUCE_ANYWHERE void forEachEffect(const Step& step, Visit visit) const {
    for (Id at = step.firstPart; at < step.endPart; ++at) {
      const DevicePart part = job_.parts[at];
      forEach(part.size, [&](Id entry) { visit(part.effects[entry], part.share); });
      Team::sync();
    }
  }

  HYPERDUCE_ANYWHERE void findChances(const Step& step) const {
    double* chances = job_.chances;
    forEachEffect(step, [&](const Effect& effect, double share) {
      chances[effect.fault] = portable::fused(share, effect.yes, chances[effect.fault]);
    });
  }

  HYPERDUCE_ANYWHERE void multiplyBy(const Step& step) const {
    if (step.isDirect == 0 && step.endPart == step.firstPart + 1) {
      portable::Product* products = step.row == noId ? job_.own : job_.gains;
      forEachEffect(step, [&](const Effect& effect, double share) {
        products[effect.fault].multiply(step.factorOf(effect, share));
      });
      return;
    }
    findChances(step);
    forEach(table_.faultCount, [&](Id fault) {
      const double yes = job_.chances[fault];
      job_.chances[fault] = 0;
      if (step.isDirect != 0) {
        step.multiplyDirectly(yes, job_.direct[fault], job_.marks[fault]);
      } else if (yes > 0) {
        job_.gains[fault].multiply(step.gain(yes));
      }
    });
    Team::sync();
  }

  HYPERDUCE_ANYWHERE void weigh() const {
    forEach(table_.faultCount, [&](Id fault) {
      job_.own[fault] = job_.gains[fault] = {};
      if (job_.direct != nullptr) job_.direct[fault] = {};
      job_.marks[fault] = 0;
      job_.chances[fault] = 0;
    });
    Team::sync();
    for (Id at = 0; at < job_.stepCount; ++at) multiplyBy(Step(job_.steps[at]));
    forEach(table_.faultCount, [&](Id fault) {
      const double own = constants().ownWeight(table_.priors[fault], table_.unmentioned[fault], job_.own[fault]);
      const double bound = constants().bound(own, job_.gains[fault]);
      job_.ownWeights[fault] = own;
      job_.bounds[fault] = bound;
      job_.singles[fault] = job_.direct != nullptr ? constants().with(bound, job_.direct[fault]) : bound;
    });
  }

  HYPERDUCE_ANYWHERE Shortlist<Team> listSingles() const {
    Shortlist<Team> heaviest(job_.room, table_.setsKept);
    heaviest.offerEach(table_.faultCount + 1, [&](Id at) {
      return at < table_.faultCount ? RankedSet::of(job_.singles[at], at) : RankedSet::none(constants().ofNone);
    });
    return heaviest;
  }

  /// Returns whether any set is possible.
  HYPERDUCE_ANYWHERE bool keep(Shortlist<Team>& heaviest) const {
    heaviest.settle();
    heaviest.copyTo(job_.sets);
    if (Team::rank() == 0) job_.summary->sets = heaviest.count();
    return heaviest.count() > 0;
  }

  HYPERDUCE_ANYWHERE bool isIdle(Id fault) const { return tallying::isIdle(job_.marks[fault], job_.gains[fault]); }

  /// Sorts the faults that are paired, and returns how many they are. The others are the company.
  HYPERDUCE_ANYWHERE Id chooseFaults() const {
    RankedSet* faults = job_.pairing.faults;
    Shortlist<Team> idle(job_.room, table_.idleKept);
    Id count = 0;
    for (Id fault = Team::rank(); fault < table_.faultCount + Team::rank(); fault += Team::size) {
      const RankedSet single = RankedSet::of(fault < table_.faultCount ? job_.bounds[fault] : impossible, fault);
      const bool isActive = single.weight > impossible && !isIdle(fault);
      const Id place = placeAmong(Team(), isActive, count);
      if (isActive) faults[place] = single;
      idle.offer(isActive ? RankedSet::none(impossible) : single);
    }
    idle.settle();
    idle.copyTo(faults + count);
    if (idle.count() > 0) sumCompany(idle[idle.count() - 1]);
    count += idle.count();
    sortTogether(Team(), faults, count);
    return count;
  }

  HYPERDUCE_ANYWHERE void sumCompany(const RankedSet& lightest) const {
    double* masses = job_.bounds;
    forEach(table_.faultCount, [&](Id fault) {
      const bool isCompany = isIdle(fault) && lightest < RankedSet::of(masses[fault], fault);
      masses[fault] = isCompany ? portable::exp(masses[fault] - lightest.weight) : 0;
    });
    Team::sync();
    if (Team::rank() >= Warp::size) return;
    const double sum = sumInLanes(Warp(), table_.faultCount, [&](Id fault) { return masses[fault]; });
    const double squares =
        sumInLanes(Warp(), table_.faultCount, [&](Id fault) { return portable::times(masses[fault], masses[fault]); });
    if (Team::rank() == 0) job_.company = {lightest.weight, sum, squares};
  }

  HYPERDUCE_ANYWHERE void layOut(const tallying::Pairing& pairing) const {
    forEach(pairing.count, [&](Id at) { pairing.begin(at, job_.ownWeights); });
    for (Id index = 0; index < job_.stepCount; ++index) {
      if (job_.steps[index].row == noId) continue;
      const Step step = job_.steps[index];
      findChances(step);
      forEach(pairing.count, [&](Id at) {
        double& chance = job_.chances[pairing.faults[at].last()];
        pairing.fill(step, at, chance);
        chance = 0;  // the faults that are not paired keep theirs, which nobody reads
      });
      Team::sync();
    }
  }

  /// Each fault with those after it, while their bounds can pass the bar.
  HYPERDUCE_ANYWHERE static void offerPairs(const tallying::Pairing& pairing, Shortlist<Team>& heaviest) {
    const auto mayPass = [&](Id first, Id second) {
      return second < pairing.count && pairing.boundOfPair(first, second) >= heaviest.bar();
    };
    for (Id first = 0; mayPass(first, first + 1); ++first) {
      // The first faults raise the bar the most.
      if ((first & (first - 1)) == 0) heaviest.settle();
      for (Id start = first + 1; mayPass(first, start); start += Team::size) {
        const Id second = start + Team::rank();
        RankedSet pair = RankedSet::none(impossible);
        if (mayPass(first, second)) {
          tallying::Pairs<1>(pairing, first, second).weigh(&pair.weight);
          pair = RankedSet::of(pair.weight, pairing.faults[first].last(), pairing.faults[second].last());
        }
        heaviest.offer(pair);
      }
    }
  }

  const DeviceTallyTable& table_;
  TallyJob& job_;
};

}  // namespace hyperduce::HYPERDUCE_TARGET
