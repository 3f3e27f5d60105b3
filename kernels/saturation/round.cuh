// One round of semi-naive saturation, with the rules that program.hpp draws. The facts of the last round are joined
// with the rules. What that exports at ports, and the new readers of ports, then enter their lists and are brought
// together. Each kind of output has a loop of its own, so that the lanes of a warp do the same thing.
#pragma once

#include "compile/program.hpp"
#include "growing_lists.cuh"
#include "rows.cuh"
#include "waiting_room.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

static_assert(Program::folded == FactSet::flag);

/// How long a log is, and was when the round began.
struct Extent {
  Id before;
  Id size;

  HYPERDUCE_ANYWHERE Id added() const { return size - before; }
};

struct SaturationSizes {
  Id facts;
  Extent frontier;  ///< the facts that this round joins
  Extent waiters;
  Extent exports;
  Extent readers;
  Id awaited;
  Id offering;
  Id concluded;
  Id joinPieces;
  Id deliveryPieces;
  Id rounds;
  Id hasEndlessRow;
};

struct SaturationRound {
  enum Stage : std::uint8_t { Join, WakeAndOffer, JoinPieces, CountArrivals, MakeRoom, Enter, Deliver, DeliverPieces };
  static constexpr Id stages = DeliverPieces + 1;

  const Program::Item* items;
  const Program::Step* steps;
  const Program::Port* ports;
  DeviceCsr<Program::Export>::View exportRules;
  DeviceCsr<Id>::View superRoles;
  DeviceCsr<Id>::View portsByTarget;
  const std::uint8_t* wasStarted;  ///< by an earlier saturation; null if there was none

  SaturationSizes* sizes;
  FactSet::View facts;
  WaitingRoom::View waiting;
  Log<Id> awaited;   ///< the places of this round's facts that may wake a waiter; it cannot run full
  Log<Id> offering;  ///< likewise, of those that may be exported
  Log<Pair>
      concluded;  ///< facts for this round's delivery; past its capacity is room for each port to start its target
  FactSet::View exported;  ///< by port
  GrowingLists::View exportLists;
  Log<Pair> readers;  ///< by port
  Id* exportsBefore;  ///< for each of those, how many its port had when it came
  GrowingLists::View readerLists;
  Piece* pieces;
  Id pieceCapacity;
  Id firstGrowable;  ///< the facts before it are in contexts that gain nothing, and are there only to be exported
  Id mostFacts;

  HYPERDUCE_ANYWHERE bool advance() const {
    SaturationSizes& all = *sizes;
    if (all.frontier.size == all.facts || all.facts > mostFacts) return false;
    all.frontier = {all.frontier.size, all.facts};
    all.waiters.before = all.waiters.size;
    all.exports.before = all.exports.size;
    all.readers.before = all.readers.size;
    all.awaited = all.offering = all.concluded = all.joinPieces = all.deliveryPieces = 0;
    ++all.rounds;
    return true;
  }

  HYPERDUCE_ANYWHERE Id workOf(Id stage) const {
    if (stage == Join) return sizes->frontier.added();
    if (stage == WakeAndOffer) return sizes->awaited + sizes->offering;
    if (stage == JoinPieces) return joinPieces().count() * Piece::threads;
    if (stage == DeliverPieces) return deliveryPieces().count() * Piece::threads;
    const Id arrivals = sizes->exports.added() + sizes->readers.added();
    return arrivals + (stage == CountArrivals ? sizes->waiters.added() : stage == Deliver ? sizes->concluded : 0);
  }

  template <Id Which>
  HYPERDUCE_ANYWHERE bool run(Grid grid) const {
    if constexpr (Which == Join) return join(grid);
    if constexpr (Which == WakeAndOffer) return wake(grid) && offer(grid);
    if constexpr (Which == JoinPieces) return finishPieces(grid, joinPieces(), Step{*this}, Offer{*this});
    if constexpr (Which == CountArrivals) countArrivals(grid);
    if constexpr (Which == MakeRoom) makeRoom(grid);
    if constexpr (Which == Enter) enter(grid);
    if constexpr (Which == Deliver) return deliver(grid);
    if constexpr (Which == DeliverPieces) return finishPieces(grid, deliveryPieces(), Send{*this}, Read{*this});
    return true;
  }

 private:
  // The kinds of row. Each returns false if a log is full.

  /// Applies one rule to a fact of the context.
  struct Step {
    const SaturationRound& round;

    HYPERDUCE_ANYWHERE bool operator()(Id context, Id at) const {
      const Program::Step rule = round.steps[at];
      if (rule.other == thing || round.facts.contains(context, rule.other))
        return round.facts.insert(context, rule.head);
      return round.waiting.log.push({context, rule.other, rule.head, noId}) != noId;
    }
  };

  /// Offers one existential with the fact as its filler to one port that leads to the fact's context.
  struct Offer {
    const SaturationRound& round;

    HYPERDUCE_ANYWHERE bool operator()(Id place, Id at) const {
      const Pair fact = round.facts.log.values[place];
      const Id item = fact.value & ~Program::folded;
      const Id ruleCount = round.exportRules.sizeOf(item);
      const Id port = round.portsByTarget.row(fact.owner)[at / ruleCount];
      const Program::Export rule = round.exportRules.row(item)[at % ruleCount];
      return !round.isBelow(round.ports[port].role, rule.role) || round.exported.insert(port, rule.head);
    }
  };

  /// Sends a new export to one reader of its port.
  struct Send {
    const SaturationRound& round;

    HYPERDUCE_ANYWHERE bool operator()(Id head, Id at) const {
      return round.facts.insert(round.readerLists.arena[at], head);
    }
  };

  /// Gives a new reader one earlier export of its port.
  struct Read {
    const SaturationRound& round;

    HYPERDUCE_ANYWHERE bool operator()(Id context, Id at) const {
      return round.facts.insert(context, round.exportLists.arena[at]);
    }
  };

  HYPERDUCE_ANYWHERE Pieces joinPieces() const { return {pieces, &sizes->joinPieces, pieceCapacity}; }
  HYPERDUCE_ANYWHERE Pieces deliveryPieces() const { return {pieces, &sizes->deliveryPieces, pieceCapacity}; }

  HYPERDUCE_ANYWHERE bool isBelow(Id role, Id super) const {
    const Id* candidate = superRoles.row(role);
    for (Id left = superRoles.sizeOf(role); left > 1; left -= left / 2)
      candidate += candidate[left / 2] <= super ? left / 2 : 0;
    return *candidate == super;
  }

  HYPERDUCE_ANYWHERE bool join(Grid grid) const {
    const Extent frontier = sizes->frontier;
    return grid.forEachRun(frontier.before, frontier.size, [&](Id first) {
      const Id place = first + Warp::rank();
      Row ownSteps;
      return !Warp::any(place < frontier.size && !open(place, ownSteps)) &&
             visitRows(ownSteps, joinPieces(), 0, Step{*this});
    });
  }

  /// Finds the steps of a new fact. What only some facts do is logged, so that whole warps can do it later.
  HYPERDUCE_ANYWHERE bool open(Id place, Row& ownSteps) const {
    const Pair fact = facts.log.values[place];
    const Id item = fact.value & ~Program::folded;
    const Program::Item rules = items[item];
    if (rules.awaited && waiting.mayHave(fact.owner, item)) awaited.push(place);
    if (rules.exported && portsByTarget.sizeOf(fact.owner) > 0) offering.push(place);
    if (place < firstGrowable) return true;
    const Id end = item == fact.value ? items[item + 1].firstStep : rules.firstUnfolding;
    ownSteps = {fact.owner, rules.firstStep, end - rules.firstStep};
    return rules.port == noId || readers.push({rules.port, fact.owner}) != noId;
  }

  HYPERDUCE_ANYWHERE bool wake(Grid grid) const {
    bool fits = true;
    grid.forEach(0, sizes->awaited, [&](Id at) {
      const Pair fact = facts.log.values[awaited.values[at]];
      waiting.forEachHead(fact.owner, fact.value & ~Program::folded, [&](Id head) {
        fits &= concluded.push({fact.owner, head}) != noId;
      });
    });
    return !Warp::any(!fits);
  }

  HYPERDUCE_ANYWHERE bool offer(Grid grid) const {
    const Id end = sizes->offering;
    return grid.forEachRun(0, end, [&](Id first) {
      Id place = 0;
      Count count = 0;
      if (first + Warp::rank() < end) {
        place = offering.values[first + Warp::rank()];
        const Pair fact = facts.log.values[place];
        count = Count{portsByTarget.sizeOf(fact.owner)} * exportRules.sizeOf(fact.value & ~Program::folded);
      }
      if (Warp::any(count > noId)) {
        Atomic(sizes->hasEndlessRow).store(1);
        return false;
      }
      for (Id done = 0, left = static_cast<Id>(count); Warp::any(left > 0);) {
        const Id size = left < Row::longest ? left : Row::longest - 1;
        if (!visitRows({place, done, size}, joinPieces(), 1, Offer{*this})) return false;
        done += size;
        left -= size;
      }
      return true;
    });
  }

  template <class First, class Second>
  HYPERDUCE_ANYWHERE static bool finishPieces(Grid grid, Pieces cut, First first, Second second) {
    return grid.forEachWarp(0, cut.count(), [&](Id at) {
      const Piece piece = cut.values[at];
      return piece.kind == 0 ? piece.visitAll(first) : piece.visitAll(second);
    });
  }

  HYPERDUCE_ANYWHERE void countArrivals(Grid grid) const {
    grid.forEach(sizes->waiters.before, sizes->waiters.size, [&](Id at) { waiting.enter(at); });
    grid.forEach(sizes->exports.before, sizes->exports.size,
                 [&](Id at) { exportLists.count(at, exported.log.values[at]); });
    grid.forEach(sizes->readers.before, sizes->readers.size, [&](Id at) {
      readerLists.count(at, readers.values[at]);
      exportsBefore[at] = exportLists.lists[readers.values[at].owner].size;
    });
  }

  /// A port's first reader starts the context of its target.
  HYPERDUCE_ANYWHERE void makeRoom(Grid grid) const {
    grid.forEach(sizes->exports.before, sizes->exports.size,
                 [&](Id at) { exportLists.makeRoom(at, exported.log.values[at]); });
    grid.forEach(sizes->readers.before, sizes->readers.size, [&](Id at) {
      if (!readerLists.makeRoom(at, readers.values[at])) return;
      const Id target = ports[readers.values[at].owner].target;
      if (wasStarted != nullptr && wasStarted[target] != 0) return;
      const Log<Pair> starts{concluded.values, concluded.size};
      starts.push({target, thing});
      starts.push({target, target});
    });
  }

  HYPERDUCE_ANYWHERE void enter(Grid grid) const {
    enter(grid, sizes->exports, exported.log.values, exportLists);
    enter(grid, sizes->readers, readers.values, readerLists);
  }

  HYPERDUCE_ANYWHERE static void enter(Grid grid, Extent arrivals, const Pair* log, const GrowingLists::View& lists) {
    grid.forEachRun(arrivals.before, arrivals.size, [&](Id first) {
      const Id place = first + Warp::rank();
      lists.enter(place < arrivals.size ? place : noId, log[place < arrivals.size ? place : first]);
      return true;
    });
  }

  HYPERDUCE_ANYWHERE bool deliver(Grid grid) const {
    const Id conclusions = sizes->concluded;
    const Extent newExports = sizes->exports;
    const Extent newReaders = sizes->readers;
    const auto conclude = [&](Id first) {
      const Id at = first + Warp::rank();
      return !Warp::any(at < conclusions && !facts.insert(concluded.values[at].owner, concluded.values[at].value));
    };
    const auto send = [&](Id first) {
      Row row;
      if (const Id at = first + Warp::rank(); at < newExports.size) {
        const auto [port, head] = exported.log.values[at];
        row = {head, readerLists.lists[port].start, readerLists.lists[port].size};
      }
      return visitRows(row, deliveryPieces(), 0, Send{*this});
    };
    const auto read = [&](Id first) {
      Row row;
      if (const Id at = first + Warp::rank(); at < newReaders.size) {
        const auto [port, context] = readers.values[at];
        row = {context, exportLists.lists[port].start, exportsBefore[at]};
      }
      return visitRows(row, deliveryPieces(), 1, Read{*this});
    };
    return grid.forEachRun(0, conclusions, conclude) && grid.forEachRun(newExports.before, newExports.size, send) &&
           grid.forEachRun(newReaders.before, newReaders.size, read);
  }
};

}  // namespace hyperduce::HYPERDUCE_TARGET
