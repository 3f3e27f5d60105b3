// The steps that add the sets of one size to the labels. Meet: a thread to each pair of sets at a join. Intern: equal
// unions become one set. Follow: what a set reaches depends on no other of its size, so one warp follows it to the end,
// however long the way. Keep: the labels move to a second array, with the new entries behind the old.
//
// Each step is the work of a `Grid`, and needs a barrier before the next: the end of a launch for one large graph, or
// that of a block which has a small graph to itself. All counts stay on the device. A step that runs out of budget or
// room says so in the tally, the rest then do nothing, and the labels stay as they were.
#pragma once

#include "device.cuh"
#include "store.cuh"
#include "warp_rows.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

/// What the steps of one size count. It starts at zero.
struct Tally {
  enum Trouble : std::uint8_t { OverBudget = 1, NoRoom = 2 };

  Count pairs;
  Count meetings;  // the `pairKey` of their number and their pairs, so that one addition gives both places
  Id seeds, sets, facts, entries, longest, goalsRemain, nogoodsSkipped, trouble;
};

/// What the finished sizes have left. It starts at zero.
struct Progress {
  Count pairs;  // that the next size has to try
  Count pairsTried;
  Id size;  // the next
  Id sets, members, entries, meetings, longest, goalsRemain, nogoodsSkipped;

  HYPERDUCE_ANYWHERE void advance(const Tally& tally) {
    pairsTried += pairs;
    pairs = tally.pairs;
    sets += tally.sets;
    members += tally.sets * size;
    entries = tally.entries;
    meetings = highOf(tally.meetings);
    longest = tally.longest;
    goalsRemain = size == 0 ? 1 : tally.goalsRemain;
    nogoodsSkipped |= tally.nogoodsSkipped;
    ++size;
  }

  HYPERDUCE_ANYWHERE bool needsIndex() const { return LabelStore::isLong(longest, size); }
  HYPERDUCE_ANYWHERE Id indexMask() const { return halfFullMask(entries); }
};

/// A join whose tails can make a set of the next size, and the number of its first pair.
struct alignas(8) Meeting {
  Id join, firstPair;
};

/// A set of the next size, as two smaller ones, and a vertex that it reaches. Those of one set are chained.
struct alignas(16) Seed {
  Id first, second, vertex, next;
};

/// That a new set reaches a vertex. `link` is first the fact below it on a lane's stack, and then its rank in the
/// label.
struct Fact {
  Id set, vertex, link;
};

/// How many of each there may be.
struct Room {
  Id seeds;
  Id facts;  // a power of two, and at least twice the threads of the grid, each of which may claim one slot too many
  Id sets, members, entries;
  Id pairs;
};

/// One of some equal parts of a step, between which the host can look at the clock.
struct Slice {
  Id number = 0;
  Id count = 1;

  HYPERDUCE_ANYWHERE Id beginIn(Id total) const { return static_cast<Id>(Count{total} * number / count); }
  HYPERDUCE_ANYWHERE Id endIn(Id total) const { return static_cast<Id>(Count{total} * (number + 1) / count); }
};

struct Labeller {
  enum Step : std::uint8_t { Clear, Index, Meet, Intern, Follow, Rank, Move, Keep, Survey };
  static constexpr Id stepCount = Survey + 1;

  LabelGraph graph;
  LabelStore store;
  Id* nextEntries;
  Id* arriving;  // for each vertex
  Meeting* meetings;
  Seed* seeds;
  Id* seedSlots;  // the last seed of each new set, by its hash
  Id* slotOfSet;
  Fact* facts;
  std::uint64_t* factSlots;
  Tally* tally;
  Count budget;
  Progress done;
  Room room;

  /// What is known before any step.
  HYPERDUCE_ANYWHERE Id troubleAhead() const {
    if (done.pairs / tuning::pairsPerEntry > budget) return Tally::OverBudget;
    return done.pairs > room.pairs ? Tally::NoRoom : 0;
  }

  HYPERDUCE_ANYWHERE bool needs(Step step) const {
    return step == Index ? done.needsIndex() : step != Intern || done.size > 1;
  }

  HYPERDUCE_ANYWHERE void run(Step step, Grid grid, Slice slice = {}) const {
    if (Warp::any(Atomic(tally->trouble).load() != 0)) return;
    switch (step) {
      case Clear: return clear(grid);
      case Index: return indexLongLabels(grid);
      case Meet: return done.size > 1 ? meet(grid, slice) : seedSingles(grid, slice);
      case Intern: return intern(grid);
      case Follow: return follow(grid, slice);
      case Rank: return rank(grid);
      case Move: return move(grid);
      case Keep: return keep(grid);
      case Survey: return survey(grid);
    }
  }

  /// All steps, by one block.
  HYPERDUCE_ANYWHERE void runAll() const {
    for (Id step = 0; step < stepCount; ++step) {
      if (!needs(static_cast<Step>(step))) continue;
      run(static_cast<Step>(step), Grid{0, 1});
      Block::sync();
    }
  }

  /// After steps that had no trouble.
  HYPERDUCE_ANYWHERE void advance(const Tally& counted) {
    done.advance(counted);
    Id* const old = store.entries;
    store.entries = nextEntries;
    nextEntries = old;
  }

  HYPERDUCE_ANYWHERE Id seedMask() const {
    const Count most = done.size > 1 ? done.pairs : graph.assumptionCount;
    return halfFullMask(most < room.seeds ? static_cast<Id>(most) : room.seeds);
  }

 private:
  static constexpr std::uint64_t noFact = ~std::uint64_t{0};

  HYPERDUCE_ANYWHERE void fail(Tally::Trouble trouble) const { Atomic(tally->trouble).setBits(trouble); }

  /// Whether the seed or fact with this number may be stored.
  HYPERDUCE_ANYWHERE bool admits(Id number, Id limit) const {
    if (number < budget && number < limit) return true;
    fail(number < budget ? Tally::NoRoom : Tally::OverBudget);
    return false;
  }

  HYPERDUCE_ANYWHERE bool holds(Id vertex, const SetUnion& set, std::uint64_t signature) const {
    return store.holds(vertex, set, done.size, signature, done.indexMask());
  }

  HYPERDUCE_ANYWHERE void clear(Grid grid) const {
    grid.forEach(0, 2 * room.facts, [&](Id slot) { factSlots[slot] = noFact; });
    if (done.size > 1) grid.forEach(0, seedMask() + 1, [&](Id slot) { seedSlots[slot] = noId; });
    if (done.needsIndex()) grid.forEach(0, done.indexMask() + 1, [&](Id slot) { store.index[slot] = noId; });
    if (done.size > 0) return;
    grid.forEach(0, graph.vertexCount, [&](Id vertex) {
      store.labels[vertex] = {0, 0};
      arriving[vertex] = 0;
    });
  }

  HYPERDUCE_ANYWHERE void indexLongLabels(Grid grid) const {
    const Id mask = done.indexMask();
    dealToWarps(grid, 0, graph.vertexCount, [&](Id own) {
      const Label label = own == noId ? Label{0, 0} : store.labels[own];
      expandRows(own, label.start, LabelStore::isLong(label.size, done.size) ? label.size : 0,
                 [&](Id vertex, Id entry) {
                   Id slot = LabelStore::slotOf(vertex, store.unite(store.sets[store.entries[entry]]).hash());
                   while (Atomic(store.index[slot & mask]).replace(noId, entry) != noId) ++slot;
                 });
      return true;
    });
  }

  /// Numbers a new set, whose seeds are chained from the slot. Returns where its members go, or null.
  HYPERDUCE_ANYWHERE Id* addSet(std::uint64_t signature, Id slot) const {
    const Id number = takeNumber(tally->sets);
    const Count start = done.members + Count{number} * done.size;
    if (done.sets + number >= room.sets || start + done.size > room.members) {
      fail(Tally::NoRoom);
      return nullptr;
    }
    store.sets[done.sets + number] = {signature, static_cast<Id>(start), done.size};
    slotOfSet[number] = slot;
    return store.members + start;
  }

  /// The empty set starts at `truth`, and that of one assumption at its vertex. No two are equal.
  HYPERDUCE_ANYWHERE void seedSingles(Grid grid, Slice slice) const {
    const Id count = done.size == 0 ? 1 : graph.assumptionCount;
    grid.forEach(slice.beginIn(count), slice.endIn(count), [&](Id at) {
      const auto [number, vertex] =
          done.size == 0 ? LabelGraph::Assumption{noId, DerivationGraph::truth} : graph.assumptions[at];
      if (store.labels[vertex].size > 0) return;
      if (at >= room.seeds) return fail(Tally::NoRoom);
      seeds[at] = {0, 0, vertex, noId};
      seedSlots[at] = at;
      Id* const member = addSet(done.size == 0 ? 0 : signatureOf(number), at);
      if (member != nullptr && done.size == 1) *member = number;
    });
  }

  /// Returns false once there is trouble.
  HYPERDUCE_ANYWHERE bool tryPair(Id first, Id second, Id head) const {
    const StoredSet one = store.sets[first];
    const StoredSet other = store.sets[second];
    const std::uint64_t signature = one.signature | other.signature;
    if (one.size + other.size < done.size || static_cast<Id>(cuda::std::popcount(signature)) > done.size) return true;
    const SetUnion both = store.unite(one, other);
    if (both.size() != done.size) return true;
    if (holds(head, both, signature) || holds(DerivationGraph::conflict, both, signature)) return true;
    const Id number = takeNumber(tally->seeds);
    if (!admits(number, room.seeds)) return false;
    seeds[number] = {first, second, head, noId};
    return true;
  }

  HYPERDUCE_ANYWHERE void meet(Grid grid, Slice slice) const {
    constexpr Id tile = Warp::size == 1 ? 64 : 4;  // pairs for each search of their meeting
    const auto pairs = static_cast<Id>(done.pairs);
    const Id tiles = (pairs + tile - 1) / tile;
    const Id endTile = slice.endIn(tiles);
    grid.forEachRun(slice.beginIn(tiles), endTile, [&](Id firstTile) {
      bool isFine = true;
      if (const Id own = firstTile + Warp::rank(); own < endTile) {
        Id pair = own * tile;
        const Id end = pairs - pair < tile ? pairs : pair + tile;
        auto at = partitionPoint(1, done.meetings, [&](Count each) { return meetings[each].firstPair <= pair; }) - 1;
        for (; pair < end && isFine; ++at) {
          const LabelGraph::Join join = graph.joins[meetings[at].join];
          const Label first = store.labels[join.first];
          const Label second = store.labels[join.second];
          for (Id within = pair - meetings[at].firstPair; within < first.size * second.size && pair < end && isFine;
               ++within, ++pair) {
            isFine = tryPair(store.entries[first.start + within / second.size],
                             store.entries[second.start + within % second.size], join.head);
          }
        }
      }
      return !Warp::any(!isFine);
    });
  }

  HYPERDUCE_ANYWHERE void intern(Grid grid) const {
    const Id mask = seedMask();
    const auto unionAt = [&](Id seed) {
      return store.unite(store.sets[seeds[seed].first], store.sets[seeds[seed].second]);
    };
    grid.forEach(0, tally->seeds, [&](Id at) {
      SetUnion own = unionAt(at);
      Id slot = static_cast<Id>(own.hash()) & mask;
      for (Id other = 0; (other = Atomic(seedSlots[slot]).replace(noId, at)) != noId; slot = (slot + 1) & mask) {
        if (!own.includes(unionAt(other))) continue;
        seeds[at].next = Atomic(seedSlots[slot]).exchange(at);
        return;
      }
      Id* const member = addSet(store.sets[seeds[at].first].signature | store.sets[seeds[at].second].signature, slot);
      for (Id position = 0; member != nullptr && position < done.size; ++position) member[position] = own.pop();
    });
  }

  HYPERDUCE_ANYWHERE bool hasReached(Id set, Id vertex) const {
    const std::uint64_t key = pairKey(set, vertex);
    for (auto slot = static_cast<Id>(scramble(key));; ++slot) {
      const std::uint64_t found = Atomic(factSlots[slot & (2 * room.facts - 1)]).load();
      if (found == key || found == noFact) return found == key;
    }
  }

  /// Puts the fact on the lane's stack, if it is new. Returns false once there is trouble.
  HYPERDUCE_ANYWHERE bool reach(Id set, Id vertex, Id& top) const {
    const std::uint64_t key = pairKey(set, vertex);
    for (auto slot = static_cast<Id>(scramble(key));; ++slot) {
      const std::uint64_t found = Atomic(factSlots[slot & (2 * room.facts - 1)]).replace(noFact, key);
      if (found == key) return true;
      if (found == noFact) break;
    }
    const Id number = takeNumber(tally->facts);
    const Id entriesLeft = room.entries - done.entries;
    if (!admits(number, room.facts < entriesLeft ? room.facts : entriesLeft)) return false;
    facts[number] = {set, vertex, top};
    top = number;
    return true;
  }

  /// Each lane keeps a stack of the facts that it added, and the warp shares out the uses of those on top. All the
  /// facts of a set stay with one warp, so whichever tail of a join comes second sees the first.
  HYPERDUCE_ANYWHERE void follow(Grid grid, Slice slice) const {
    dealToWarps(grid, slice.beginIn(tally->sets), slice.endIn(tally->sets), [&](Id number) {
      Id top = noId;
      bool isFine = true;
      for (Id seed = number == noId ? noId : seedSlots[slotOfSet[number]]; seed != noId && isFine;
           seed = seeds[seed].next)
        isFine = reach(done.sets + number, seeds[seed].vertex, top);
      while (Warp::any(top != noId) && !Warp::any(!isFine)) {
        Warp::sync();
        const Fact fact = top == noId ? Fact{0, 0, noId} : facts[top];
        const Id firstUse = graph.firstUse[fact.vertex];
        const Id useCount = top == noId ? 0 : graph.firstUse[fact.vertex + 1] - firstUse;
        top = fact.link;
        expandRows(fact.set, firstUse, useCount, [&](Id set, Id use) {
          const auto [other, head] = graph.uses[use];
          const StoredSet stored = store.sets[set];
          const SetUnion own = store.unite(stored);
          const bool applies =
              other == DerivationGraph::truth || hasReached(set, other) || holds(other, own, stored.signature);
          if (isFine && applies && !holds(head, own, stored.signature)) isFine = reach(set, head, top);
        });
      }
      return !Warp::any(!isFine);
    });
  }

  /// A set that reached the conflict is kept there alone.
  HYPERDUCE_ANYWHERE void rank(Grid grid) const {
    grid.forEach(0, tally->facts, [&](Id at) {
      Fact& fact = facts[at];
      const bool isKept = done.size == 0 || fact.vertex == DerivationGraph::conflict ||
                          !hasReached(fact.set, DerivationGraph::conflict);
      fact.link = isKept ? Atomic(arriving[fact.vertex]).add(1) : noId;
    });
  }

  HYPERDUCE_ANYWHERE void move(Grid grid) const {
    dealToWarps(grid, 0, graph.vertexCount, [&](Id vertex) {
      const Label old = vertex == noId ? Label{0, 0} : store.labels[vertex];
      const Id size = vertex == noId ? 0 : old.size + arriving[vertex];
      const Id start = takeRoom(tally->entries, size);
      expandRows(start - old.start, old.start, old.size,
                 [&](Id shift, Id entry) { nextEntries[entry + shift] = store.entries[entry]; });
      const Id longest = Warp::reduce(size, [](Id one, Id other) { return one < other ? other : one; });
      if (Warp::rank() == 0 && longest > Atomic(tally->longest).load()) Atomic(tally->longest).raiseTo(longest);
      if (vertex == noId) return true;
      store.labels[vertex] = {start, size};
      arriving[vertex] = 0;
      return true;
    });
  }

  HYPERDUCE_ANYWHERE void keep(Grid grid) const {
    grid.forEach(0, tally->facts, [&](Id at) {
      const Fact fact = facts[at];
      const Label label = store.labels[fact.vertex];
      if (fact.link != noId) nextEntries[label.start + label.size - 1 - fact.link] = fact.set;
    });
  }

  /// Lists the meetings of the size after this one.
  HYPERDUCE_ANYWHERE void survey(Grid grid) const {
    LabelStore grown = store;
    grown.entries = nextEntries;
    grid.forEachRun(0, graph.joinCount, [&](Id first) {
      const Id at = first + Warp::rank();
      Count pairs = 0;
      if (at < graph.joinCount && grown.reachOf(graph.joins[at]) > done.size) {
        const LabelGraph::Join join = graph.joins[at];
        const bool isWanted = join.servesGoal != 0 || done.size < graph.nogoodDepth;
        Atomic(isWanted ? tally->goalsRemain : tally->nogoodsSkipped).store(1);
        if (isWanted) pairs = Count{grown.labels[join.first].size} * grown.labels[join.second].size;
      }
      takeRoom(tally->pairs, pairs);
      // Past 2^32 pairs the list is wrong, but there is never room to try so many.
      const Count place = takeRoom(tally->meetings, pairs == 0 ? 0 : pairKey(1, static_cast<Id>(pairs)));
      if (pairs > 0 && highOf(place) < graph.joinCount) meetings[highOf(place)] = {at, lowOf(place)};
      return true;
    });
  }
};

}  // namespace hyperduce::HYPERDUCE_TARGET
