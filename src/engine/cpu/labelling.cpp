// Labels, one size at a time. A set of the next size is born where two smaller ones meet at an edge. What it reaches
// from there depends on no other set of its size, so each is followed by one thread, on its own.

#include <atomic>
#include <bit>
#include <utility>

#include "engine/cpu/cpu_engine.hpp"
#include "engine/label_task.hpp"
#include "support/bits.hpp"
#include "support/hash_map.hpp"
#include "support/parallel.hpp"

namespace hyperduce {
namespace {

using Members = std::span<const Id>;

std::uint64_t signatureOf(Members members) {
  std::uint64_t signature = 0;
  for (const Id member : members) signature |= std::uint64_t{1} << (scramble(member) & 63U);
  return signature;
}

/// A sum, so that the hash of a subset follows from its neighbour's in one step.
std::uint64_t hashOf(Members members) {
  std::uint64_t hash = 0;
  for (const Id member : members) hash += scramble(member);
  return hash;
}

struct Entry {
  std::uint64_t signature;
  Id set;
};

/// A set of the next size, and a vertex that it reaches.
struct Seed {
  std::uint64_t hash;
  Id first;
  Id second;
  Id vertex;
};

struct alignas(64) Scratch {
  std::vector<Seed> seeds;
  std::vector<Id> members;
  std::vector<Id> reached;
  std::vector<Id> reachedBy;  // for each vertex, the last set that was followed to it
  std::vector<Id> testedFor;  // ... and the last for which its older label was consulted, with the answer
  std::vector<std::uint8_t> heldBefore;
};

class CpuLabelling final : public Labelling {
 public:
  CpuLabelling(const DerivationGraph& graph, Monitor& monitor)
      : graph_(graph), monitor_(monitor), labels_(graph.vertexCount), indexed_(graph.vertexCount) {
    sets_.closeRow();
    const Span certain(graph);
    for (const Id vertex : certain.reached()) labels_[vertex].push_back({0, 0});
    std::copy_if(graph.edges.begin(), graph.edges.end(), std::back_inserter(joins_),
                 [](const auto& edge) { return edge.second != DerivationGraph::truth; });
  }

  Outcome deepen(std::size_t budget, const Deadline& deadline) override {
    scratch_.assign(threadCount(), {});
    size_ = depth_ + 1;
    overBudget_ = outOfTime_ = false;
    const Csr<Id> fresh = size_ == 1 ? seedAssumptions() : seedUnions(budget, deadline);
    if (!overBudget_ && !outOfTime_) follow(fresh, budget, deadline);
    scratch_.clear();
    if (overBudget_ || outOfTime_) return outOfTime_ ? Outcome::OutOfTime : Outcome::OverBudget;
    depth_ = size_;
    noteWhatRemains();
    return Outcome::Deepened;
  }

  Labels read(std::span<const Id> vertices) override {
    Labels result{sets_, {}};
    for (const Id vertex : vertices) {
      for (const Entry& entry : labels_[vertex]) result.byVertex.values.push_back(entry.set);
      result.byVertex.closeRow();
    }
    return result;
  }

 private:
  static constexpr std::size_t longLabel = 16;

  static std::uint64_t indexKey(Id vertex, std::uint64_t hash) { return hash + scramble(~std::uint64_t{vertex}); }

  bool isSubset(Id set, Members members) const {
    return std::includes(members.begin(), members.end(), sets_[set].begin(), sets_[set].end());
  }

  /// Whether a smaller set within `members` reaches the vertex already.
  bool holds(Id vertex, Members members, std::uint64_t signature) const {
    const std::vector<Entry>& label = labels_[vertex];
    const auto scan = [&] {
      return std::any_of(label.begin(), label.end(), [&](const Entry& entry) {
        return (entry.signature & ~signature) == 0 && isSubset(entry.set, members);
      });
    };
    if (members.size() == 1) return !label.empty();
    if (members.size() > 20 || label.size() <= longLabel << members.size()) return scan();
    std::uint64_t hash = 0;
    for (Id step = 1; step < 1U << members.size(); ++step) {  // all subsets, in Gray code order
      const auto flipped = static_cast<unsigned>(std::countr_zero(step));
      const bool enters = (((step ^ (step >> 1U)) >> flipped) & 1U) != 0;
      hash += enters ? scramble(members[flipped]) : -scramble(members[flipped]);
      const auto found = index_.find(indexKey(vertex, hash));
      if (found == index_.end()) continue;
      return (highOf(found->second) == vertex && isSubset(lowOf(found->second), members)) || scan();
    }
    return false;
  }

  void indexLongLabels() {
    for (Id vertex = 0; vertex < labels_.size(); ++vertex) {
      const std::vector<Entry>& label = labels_[vertex];
      for (Id& at = indexed_[vertex]; label.size() > longLabel << std::min(size_, 20U) && at < label.size(); ++at) {
        index_.emplace(indexKey(vertex, hashOf(sets_[label[at].set])), pairKey(vertex, label[at].set));
      }
    }
  }

  void unite(Id first, Id second, std::vector<Id>& members) const {
    members.clear();
    std::set_union(sets_[first].begin(), sets_[first].end(), sets_[second].begin(), sets_[second].end(),
                   std::back_inserter(members));
  }

  /// The largest set that the edge could make, or 0 if it makes none.
  Id reachOf(const DerivationGraph::Edge& edge) const {
    const auto largest = [&](Id vertex) {
      return labels_[vertex].empty() ? 0 : countOf(sets_[labels_[vertex].back().set]);
    };
    const bool headIsCertain = !labels_[edge.head].empty() && labels_[edge.head][0].set == 0;
    if (headIsCertain || largest(edge.first) == 0 || largest(edge.second) == 0) return 0;
    return largest(edge.first) + largest(edge.second);
  }

  bool isWanted(const DerivationGraph::Edge& edge, Id size) const {
    return graph_.servesGoal[edge.head] != 0 || size <= graph_.nogoodDepth;
  }

  void noteWhatRemains() {
    goalsAreComplete_ = true;
    for (const auto& edge : joins_) {
      if (reachOf(edge) <= depth_) continue;
      if (isWanted(edge, depth_ + 1)) goalsAreComplete_ = false;
      skippedNogoods_ |= !isWanted(edge, depth_ + 1);
    }
  }

  /// The new sets go to `members_`; each row of the result holds the vertices at which one starts.
  Csr<Id> seedAssumptions() {
    Csr<Id> starts;
    members_.clear();
    for (Id assumption = 0; assumption < graph_.assumptions.size(); ++assumption) {
      const Id vertex = graph_.assumptions[assumption];
      if (vertex == noId || !labels_[vertex].empty()) continue;
      members_.push_back(assumption);
      starts.addRow(std::span(&vertex, 1));
    }
    return starts;
  }

  Csr<Id> seedUnions(std::size_t budget, const Deadline& deadline) {
    indexLongLabels();
    std::vector<std::pair<Id, Id>> rows;  // an edge, and an entry of its first tail
    std::size_t pairs = 0;
    for (Id index = 0; index < joins_.size(); ++index) {
      const auto& edge = joins_[index];
      if (reachOf(edge) < size_ || !isWanted(edge, size_)) continue;
      pairs += labels_[edge.first].size() * labels_[edge.second].size();
      overBudget_ = pairs / tuning::pairsPerEntry > budget;
      if (overBudget_) return {};
      for (Id at = 0; at < labels_[edge.first].size(); ++at) rows.emplace_back(index, at);
    }
    std::atomic<std::size_t> seedCount = 0;
    constexpr std::size_t grain = 64;
    parallelFor(rows.size(), pairs < tuning::labelStepsWorthThreads ? rows.size() : grain,
                [&](std::size_t at, std::size_t thread) {
                  if (at % grain == 0 && deadline.passed()) outOfTime_ = true;
                  if (outOfTime_ || overBudget_) return;
                  const auto& edge = joins_[rows[at].first];
                  const std::size_t added = meet(edge, labels_[edge.first][rows[at].second], scratch_[thread]);
                  if (added > 0 && (seedCount += added) > budget) overBudget_ = true;
                });
    monitor_.count("pairs of sets tried", pairs);
    return overBudget_ || outOfTime_ ? Csr<Id>() : groupSeeds();
  }

  HYPERDUCE_VECTORISED std::size_t meet(const DerivationGraph::Edge& edge, Entry first, Scratch& scratch) const {
    const std::size_t before = scratch.seeds.size();
    const std::size_t missing = size_ - sets_[first.set].size();
    const std::vector<Entry>& label = labels_[edge.second];
    const auto largeEnough = std::partition_point(
        label.begin(), label.end(), [&](const Entry& entry) { return sets_[entry.set].size() < missing; });
    for (const Entry& second : std::span(largeEnough, label.end())) {
      if (static_cast<std::size_t>(std::popcount(second.signature & ~first.signature)) > missing) continue;
      unite(first.set, second.set, scratch.members);
      const std::uint64_t signature = first.signature | second.signature;
      if (scratch.members.size() == size_ && !holds(edge.head, scratch.members, signature) &&
          !holds(DerivationGraph::conflict, scratch.members, signature)) {
        scratch.seeds.push_back({hashOf(scratch.members), first.set, second.set, edge.head});
      }
    }
    return scratch.seeds.size() - before;
  }

  Csr<Id> groupSeeds() {
    members_.clear();
    HashMap<std::uint64_t, Id> byHash;
    std::vector<std::pair<Id, Id>> starts;
    std::vector<Id> members;
    for (Scratch& scratch : scratch_) {
      for (const Seed& seed : std::exchange(scratch.seeds, {})) {
        unite(seed.first, seed.second, members);
        for (std::uint64_t key = seed.hash;; ++key) {  // another set with the same hash moves this one along
          const auto [entry, isNew] = byHash.emplace(key, countOf(members_) / size_);
          if (isNew) append(members_, members);
          if (!std::equal(members.begin(), members.end(), freshSet(entry->second).begin())) continue;
          starts.emplace_back(entry->second, seed.vertex);
          break;
        }
      }
    }
    return Csr<Id>::build(byHash.size(), [&](auto put) {
      for (const auto& [set, vertex] : starts) put(set, vertex);
    });
  }

  Members freshSet(Id index) const { return Members(members_).subspan(std::size_t{index} * size_, size_); }

  /// Appends to `scratch.reached` the vertices that this set reaches and no smaller one within it.
  void span(Id set, Members starts, Scratch& scratch) const {
    if (scratch.reachedBy.empty()) {
      scratch.reachedBy.assign(graph_.vertexCount, noId);
      scratch.testedFor.assign(graph_.vertexCount, noId);
      scratch.heldBefore.resize(graph_.vertexCount);
    }
    const Members members = freshSet(set);
    const std::uint64_t signature = signatureOf(members);
    const auto isReached = [&](Id vertex) {
      if (scratch.reachedBy[vertex] == set) return true;
      if (std::exchange(scratch.testedFor[vertex], set) != set)
        scratch.heldBefore[vertex] = holds(vertex, members, signature) ? 1 : 0;
      return scratch.heldBefore[vertex] != 0;
    };
    const auto reach = [&](Id vertex) {
      if (std::exchange(scratch.reachedBy[vertex], set) != set) scratch.reached.push_back(vertex);
    };
    std::size_t at = scratch.reached.size();
    for (const Id vertex : starts) reach(vertex);
    for (; at < scratch.reached.size(); ++at) {
      for (const auto [other, head] : graph_.uses[scratch.reached[at]]) {
        if (isReached(other) && !isReached(head)) reach(head);
      }
    }
  }

  void follow(const Csr<Id>& starts, std::size_t budget, const Deadline& deadline) {
    struct Result {
      std::size_t thread, begin, end;
    };
    std::vector<Result> results(starts.size());
    std::atomic<std::size_t> total = 0;
    constexpr std::size_t grain = 64;
    const bool isSmall = starts.size() * graph_.edges.size() < tuning::labelStepsWorthThreads;
    parallelFor(starts.size(), isSmall ? starts.size() : grain, [&](std::size_t set, std::size_t thread) {
      if (set % grain == grain - 1 && deadline.passed()) outOfTime_ = true;
      if (outOfTime_ || overBudget_) return;
      Scratch& scratch = scratch_[thread];
      const std::size_t begin = scratch.reached.size();
      span(static_cast<Id>(set), starts[static_cast<Id>(set)], scratch);
      if ((total += scratch.reached.size() - begin) > budget) overBudget_ = true;
      if (scratch.reachedBy[DerivationGraph::conflict] == set) {
        scratch.reached.resize(begin);
        scratch.reached.push_back(DerivationGraph::conflict);
      }
      results[set] = {thread, begin, scratch.reached.size()};
    });
    if (overBudget_ || outOfTime_) return;
    std::size_t entries = 0;
    for (Id index = 0; index < starts.size(); ++index) {
      const Entry entry{signatureOf(freshSet(index)), sets_.addRow(freshSet(index))};
      const auto [thread, begin, end] = results[index];
      for (std::size_t at = begin; at < end; ++at) labels_[scratch_[thread].reached[at]].push_back(entry);
      entries += end - begin;
    }
    monitor_.count("label entries", entries);
  }

  const DerivationGraph& graph_;
  Monitor& monitor_;
  std::vector<DerivationGraph::Edge> joins_;
  Csr<Id> sets_;                            // set 0 is the empty one
  std::vector<std::vector<Entry>> labels_;  // smaller sets first
  HashMap<std::uint64_t, std::uint64_t> index_;
  std::vector<Id> indexed_;

  Id size_ = 0;
  std::vector<Id> members_;
  std::vector<Scratch> scratch_;
  std::atomic<bool> overBudget_ = false;
  std::atomic<bool> outOfTime_ = false;
};

}  // namespace

std::unique_ptr<Labelling> CpuEngine::label(const DerivationGraph& graph) const {
  return std::make_unique<CpuLabelling>(graph, monitor_);
}

std::vector<GrownLabels> CpuEngine::labelEach(std::span<const LabelTask> tasks) const {
  std::vector<GrownLabels> results(tasks.size());
  parallelFor(tasks.size(), 1, [&](std::size_t at, std::size_t) {
    const LabelTask& task = tasks[at];
    CpuLabelling labelling(*task.graph, monitor_);
    for (Id size = 1; size <= task.mostSize && !labelling.goalsAreComplete(); ++size) {
      const std::size_t budget = entriesForSize(size, task.budget);
      if (labelling.deepen(std::min(budget, task.room), {}) == Labelling::Outcome::Deepened) continue;
      if (budget <= task.room) break;
      results[at].hadRoom = false;
      return;
    }
    results[at] = resultOf(labelling, task);
  });
  return results;
}

}  // namespace hyperduce
