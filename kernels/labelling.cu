// Labels, one size at a time. Meet: a thread to each pair of sets at an edge. Join: the unions of the next size are
// interned and spread through the graph in rounds. Dominance: a set is dropped wherever a subset got there first.

#include <cuda/std/bit>

#include "containers.cuh"
#include "expansion.cuh"
#include "set_union.cuh"
#include "tasks.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

struct StoredSet {
  Count start;
  std::uint64_t signature;
  Id size;
};

/// A set of the next size, as two smaller ones, and a vertex that it reaches.
struct Seed {
  Id first;
  Id second;
  Id vertex;
  Id set;
};

/// The labels of the sizes that are finished.
struct LabelView {
  const StoredSet* sets;
  const Id* members;
  const std::uint64_t* entryVertices;  // sorted
  const Id* entrySets;                 // smaller sets first within a vertex
  const Id* firstEntry;
  Id* index;  // entries by vertex and hash of the set
  Count indexMask;
  const std::uint8_t* servesGoal;
  Id nogoodDepth;

  static constexpr Id longLabel = 16;

  HYPERDUCE_ANYWHERE Id sizeOf(Id vertex) const { return firstEntry[vertex + 1] - firstEntry[vertex]; }
  HYPERDUCE_ANYWHERE Id setAt(Id vertex, Count position) const { return entrySets[firstEntry[vertex] + position]; }

  HYPERDUCE_ANYWHERE SetUnion unite(Id first, Id second = 0) const {
    const Id* a = members + sets[first].start;
    const Id* b = members + sets[second].start;
    return {a, a + sets[first].size, b, b + sets[second].size};
  }

  HYPERDUCE_ANYWHERE Count slotOf(Id vertex, std::uint64_t hash) const {
    return (hash + scramble(~std::uint64_t{vertex})) & indexMask;
  }

  HYPERDUCE_ANYWHERE bool isWithin(Id set, const SetUnion& whole, std::uint64_t signature) const {
    return (sets[set].signature & ~signature) == 0 && whole.includes(unite(set));
  }

  /// Whether a subset of `whole` is in the label of the vertex.
  HYPERDUCE_ANYWHERE bool holds(Id vertex, const SetUnion& whole, Id size, std::uint64_t signature) const {
    if (size > 20 || sizeOf(vertex) <= longLabel << size) {
      for (Id at = 0; at < sizeOf(vertex); ++at) {
        if (isWithin(setAt(vertex, at), whole, signature)) return true;
      }
      return false;
    }
    std::uint64_t hash = 0;
    for (Id step = 1; step < 1U << size; ++step) {  // all subsets, in Gray code order
      const auto flipped = static_cast<Id>(cuda::std::countr_zero(step));
      const std::uint64_t change = scramble(whole.member(flipped));
      hash += (((step ^ (step >> 1U)) >> flipped) & 1U) != 0 ? change : 0 - change;
      for (Count at = slotOf(vertex, hash); index[at] != noId; at = (at + 1) & indexMask) {
        if (entryVertices[index[at]] == vertex && isWithin(entrySets[index[at]], whole, signature)) return true;
      }
    }
    return false;
  }

  HYPERDUCE_ANYWHERE Id largestAt(Id vertex) const {
    return sizeOf(vertex) == 0 ? 0 : sets[setAt(vertex, sizeOf(vertex) - 1)].size;
  }

  /// The largest set that the edge could make, or 0 if it makes none.
  HYPERDUCE_ANYWHERE Id reachOf(DerivationGraph::Edge edge) const {
    const bool headIsCertain = sizeOf(edge.head) > 0 && setAt(edge.head, 0) == 0;
    if (headIsCertain || largestAt(edge.first) == 0 || largestAt(edge.second) == 0) return 0;
    return largestAt(edge.first) + largestAt(edge.second);
  }

  HYPERDUCE_ANYWHERE bool isWanted(DerivationGraph::Edge edge, Id size) const {
    return servesGoal[edge.head] != 0 || size <= nogoodDepth;
  }
};

// All members are public, as nvcc asks of functions that hold a kernel body.
struct DeviceLabelling final : Labelling {
  struct Sizes {
    Id seeds, sets, facts, entries, goalsRemain, nogoodsSkipped;
  };

  DeviceLabelling(const Gpu& gpu, const DerivationGraph& source) : device(gpu), graph(source) { start(); }

  Device device;
  const DerivationGraph& graph;
  Buffer<DerivationGraph::Edge> edges{device, graph.edges};
  DeviceCsr<DerivationGraph::Use> uses{device, graph.uses};
  Buffer<std::uint8_t> servesGoal{device, graph.servesGoal};
  Buffer<StoredSet> sets{device};
  Buffer<Id> members{device};
  Buffer<std::uint64_t> entryVertices{device};
  Buffer<Id> entrySets{device};
  Buffer<Id> firstEntry{device};
  Buffer<Id> index{device};
  Buffer<Seed> seeds{device};
  Buffer<Sizes> deviceSizes{device};
  Expansion expansion{device};
  Sizes sizes{};
  Count indexMask = 0;
  Id setCount = 0;
  Count memberCount = 0;
  Id entryCount = 0;

  LabelView view() const {
    return {sets.data(),  members.data(), entryVertices.data(), entrySets.data(), firstEntry.data(),
            index.data(), indexMask,      servesGoal.data(),    graph.nogoodDepth};
  }

  void readSizes() { sizes = device.read(deviceSizes.data()); }

  void resetSizes() {
    sizes = {0, 0, 0, entryCount, 0, 0};
    deviceSizes.upload(std::vector{sizes});
  }

  /// Size 0: the empty set, followed from `truth`.
  void start() {
    resetSizes();
    firstEntry.zeroed(graph.vertexCount + Count{1});
    members.reserve(1);
    sets.upload(std::vector{StoredSet{0, 0, 0}});
    seeds.upload(std::vector{Seed{0, 0, DerivationGraph::truth, 0}});
    sizes.seeds = 1;
    spread(0, SIZE_MAX / 2, Deadline());
    setCount = 1;
  }

  Id seedAssumptions() {
    const Id count = countOf(graph.assumptions);
    const Buffer<Id> assumptions(device, graph.assumptions);
    const Id* vertices = assumptions.data();
    StoredSet* stored = sets.reserve(Count{1} + count, 1);
    Id* member = members.reserve(count);
    const Log<Seed> log{seeds.reserve(count), &deviceSizes.data()->seeds};
    const LabelView labels = view();
    device.forEach(
        count, HYPERDUCE_KERNEL(Count at) {
          member[at] = static_cast<Id>(at);
          stored[1 + at] = {at, std::uint64_t{1} << (scramble(at) & 63U), 1};
          if (vertices[at] != noId && labels.sizeOf(vertices[at]) == 0)
            log.push({0, 0, vertices[at], static_cast<Id>(1 + at)});
        });
    readSizes();
    return count;
  }

  Outcome meet(Id size, std::size_t budget, const Deadline& deadline) {
    const LabelView labels = view();
    const DerivationGraph::Edge* edge = edges.data();
    const Count pairs = expansion.measure(
        graph.edges.size(), HYPERDUCE_KERNEL(Count at) {
          const bool wanted = labels.reachOf(edge[at]) >= size && labels.isWanted(edge[at], size);
          return wanted ? Count{labels.sizeOf(edge[at].first)} * labels.sizeOf(edge[at].second) : 0;
        });
    if (pairs / tuning::pairsPerEntry > budget) return Outcome::OverBudget;
    for (Count done = 0, piece = 0; done < pairs; done += piece) {
      if (deadline.passed()) return Outcome::OutOfTime;
      piece = pieceOf(pairs - done, budget);
      const Log<Seed> log{seeds.reserve(sizes.seeds + piece, sizes.seeds), &deviceSizes.data()->seeds};
      expansion.run(
          done, done + piece, HYPERDUCE_KERNEL(Count at, Count pair) {
            const Id across = labels.sizeOf(edge[at].second);
            const Id first = labels.setAt(edge[at].first, pair / across);
            const Id second = labels.setAt(edge[at].second, pair % across);
            const std::uint64_t signature = labels.sets[first].signature | labels.sets[second].signature;
            if (static_cast<Id>(cuda::std::popcount(signature)) > size) return;
            const SetUnion both = labels.unite(first, second);
            if (both.size() == size && !labels.holds(edge[at].head, both, size, signature) &&
                !labels.holds(DerivationGraph::conflict, both, size, signature)) {
              log.push({first, second, edge[at].head, noId});
            }
          });
      readSizes();
      if (sizes.seeds > budget) return Outcome::OverBudget;
    }
    device.monitor().count("pairs of sets tried", pairs);
    return Outcome::Deepened;
  }

  /// Gives equal unions one number and stores their members. Returns how many there are.
  Id intern(Id size) {
    const Count mask = maskFor(sizes.seeds);
    Buffer<Id> table(device);
    Buffer<Id> twins(device);
    Id* slots = table.vacant(mask + 1);
    Id* twin = twins.reserve(sizes.seeds);
    Seed* seed = seeds.data();
    Id* found = &deviceSizes.data()->sets;
    const Id firstSet = setCount;
    const LabelView before = view();
    device.forEach(
        sizes.seeds, HYPERDUCE_KERNEL(Count at) {
          const SetUnion own = before.unite(seed[at].first, seed[at].second);
          for (Count slot = own.hash() & mask;; slot = (slot + 1) & mask) {
            const Id other = Atomic(slots[slot]).replace(noId, static_cast<Id>(at));
            twin[at] = other;
            if (other == noId) seed[at].set = firstSet + Atomic(*found).add(1);
            if (other == noId || own.includes(before.unite(seed[other].first, seed[other].second))) return;
          }
        });
    readSizes();
    const Count firstMember = memberCount;
    StoredSet* stored = sets.reserve(Count{setCount} + sizes.sets, setCount);
    Id* member = members.reserve(memberCount + Count{sizes.sets} * size, memberCount);
    const LabelView labels = view();
    device.forEach(
        sizes.seeds, HYPERDUCE_KERNEL(Count at) {
          if (twin[at] != noId) {
            seed[at].set = seed[twin[at]].set;
            return;
          }
          const Count start = firstMember + Count{seed[at].set - firstSet} * size;
          SetUnion own = labels.unite(seed[at].first, seed[at].second);
          for (Id position = 0; position < size; ++position) member[start + position] = own.pop();
          stored[seed[at].set] = {start, stored[seed[at].first].signature | stored[seed[at].second].signature, size};
        });
    return sizes.sets;
  }

  /// Follows the seeds through the graph and, if that stays within the budget, adds what they reach to the labels.
  Outcome spread(Id size, std::size_t budget, const Deadline& deadline) {
    FactSet reached(device, &deviceSizes.data()->facts);
    const Seed* seed = seeds.data();
    const FactSet::View seeded = reached.reserve(0, sizes.seeds);
    device.forEach(
        sizes.seeds, HYPERDUCE_KERNEL(Count at) { seeded.insert(seed[at].set, seed[at].vertex); });
    readSizes();
    const LabelView labels = view();
    const auto edgesFrom = uses.view();
    const auto isOverBudget = [&] { return sizes.facts > budget; };
    for (Count begin = 0, end = sizes.facts; begin < end; begin = std::exchange(end, sizes.facts)) {
      const Pair* news = reached.view().log.values + begin;
      const Count total = expansion.measure(
          end - begin, HYPERDUCE_KERNEL(Count row) { return edgesFrom.sizeOf(news[row].value); });
      for (Count done = 0, piece = 0; done < total && !isOverBudget(); done += piece) {
        piece = pieceOf(total - done, sizes.facts);
        const FactSet::View facts = reached.reserve(sizes.facts, piece);
        expansion.run(
            done, done + piece, HYPERDUCE_KERNEL(Count row, Count position) {
              const Pair fact = facts.log.values[begin + row];
              const DerivationGraph::Use use = edgesFrom.row(fact.value)[position];
              const SetUnion own = labels.unite(fact.owner);
              const std::uint64_t signature = labels.sets[fact.owner].signature;
              if ((labels.holds(use.other, own, size, signature) || facts.contains(fact.owner, use.other)) &&
                  !labels.holds(use.head, own, size, signature)) {
                facts.insert(fact.owner, use.head);
              }
            });
        readSizes();
      }
      if (isOverBudget()) return Outcome::OverBudget;
      if (deadline.passed()) return Outcome::OutOfTime;
    }
    keep(reached.view(), size);
    return Outcome::Deepened;
  }

  /// A set that reached the conflict is kept there alone.
  void keep(FactSet::View facts, Id size) {
    std::uint64_t* vertices = entryVertices.reserve(Count{entryCount} + sizes.facts, entryCount);
    const Log<Id> log{entrySets.reserve(Count{entryCount} + sizes.facts, entryCount), &deviceSizes.data()->entries};
    device.forEach(
        sizes.facts, HYPERDUCE_KERNEL(Count at) {
          const Pair fact = facts.log.values[at];
          if (size == 0 || fact.value == DerivationGraph::conflict ||
              !facts.contains(fact.owner, DerivationGraph::conflict)) {
            vertices[log.push(fact.owner)] = fact.value;
          }
        });
    readSizes();
    if (size > 0) device.monitor().count("label entries", sizes.entries - entryCount);
    if (std::exchange(entryCount, sizes.entries) != sizes.entries) reindex();
  }

  void reindex() {
    device.stableSort(entryVertices.data(), entrySets.data(), entryCount);
    indexMask = maskFor(entryCount);
    index.vacant(indexMask + 1);
    const LabelView labels = view();
    Id* first = firstEntry.data();
    const Id count = entryCount;
    device.forEach(
        graph.vertexCount + Count{1}, HYPERDUCE_KERNEL(Count vertex) {
          first[vertex] =
              static_cast<Id>(partitionPoint(0, count, [&](Count at) { return labels.entryVertices[at] < vertex; }));
        });
    device.forEach(
        count, HYPERDUCE_KERNEL(Count entry) {
          const auto vertex = static_cast<Id>(labels.entryVertices[entry]);
          if (labels.sizeOf(vertex) <= LabelView::longLabel) return;
          Count at = labels.slotOf(vertex, labels.unite(labels.entrySets[entry]).hash());
          while (Atomic(labels.index[at]).replace(noId, static_cast<Id>(entry)) != noId)
            at = (at + 1) & labels.indexMask;
        });
  }

  void noteWhatRemains() {
    const LabelView labels = view();
    const DerivationGraph::Edge* edge = edges.data();
    Sizes* flags = deviceSizes.data();
    const Id depth = depth_;
    device.forEach(
        graph.edges.size(), HYPERDUCE_KERNEL(Count at) {
          if (labels.reachOf(edge[at]) <= depth) return;
          Atomic(labels.isWanted(edge[at], depth + 1) ? flags->goalsRemain : flags->nogoodsSkipped).exchange(1);
        });
    readSizes();
    goalsAreComplete_ = sizes.goalsRemain == 0;
    skippedNogoods_ |= sizes.nogoodsSkipped != 0;
  }

  Outcome deepen(std::size_t budget, const Deadline& deadline) override {
    const Id size = depth_ + 1;
    resetSizes();
    Outcome outcome = size == 1 ? Outcome::Deepened : meet(size, budget, deadline);
    if (outcome == Outcome::Deepened) {
      const Id added = size == 1 ? seedAssumptions() : intern(size);
      outcome = spread(size, budget, deadline);
      if (outcome == Outcome::Deepened) {
        setCount += added;
        memberCount += Count{added} * size;
        depth_ = size;
        noteWhatRemains();
      }
    }
    device.reportCosts();
    return outcome;
  }

  Labels read(std::span<const Id> vertices) override {
    Labels result;
    result.sets.values = members.download(memberCount);
    for (const StoredSet& set : sets.download(setCount))
      result.sets.offsets.push_back(static_cast<Id>(set.start + set.size));
    const std::vector<Id> first = firstEntry.download(graph.vertexCount + Count{1});
    const std::vector<Id> all = entrySets.download(entryCount);
    for (const Id vertex : vertices)
      result.byVertex.addRow(std::span(all).subspan(first[vertex], first[vertex + 1] - first[vertex]));
    device.reportCosts();
    return result;
  }
};

std::unique_ptr<Labelling> makeLabelling(const Gpu& gpu, const DerivationGraph& graph) {
  return std::make_unique<DeviceLabelling>(gpu, graph);
}

}  // namespace hyperduce::HYPERDUCE_TARGET
