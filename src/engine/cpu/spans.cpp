// A thread follows 64 sets at once. A vertex is visited again whenever it gains bits, but breadth first, so that most
// of them arrive together; it is never visited more often than the sets would visit it one by one.

#include "engine/spans.hpp"

#include <utility>

#include "engine/cpu/cpu_engine.hpp"
#include "engine/lender.hpp"
#include "support/parallel.hpp"

namespace hyperduce {
namespace {

/// Dense over the graph, and cleared by its trail, so that a word costs only what it reaches.
class WordOfSpans {
 public:
  explicit WordOfSpans(const DerivationGraph& graph)
      : graph_(graph), bits_(graph.vertexCount), isWaiting_(graph.vertexCount) {}

  std::vector<ReachedBy> follow(const Csr<Id>& sets, Id first, const Watched& watched) {
    for (Id set = first; set < std::min(sets.size(), first + 64); ++set) {
      add(DerivationGraph::truth, bitAt(set));
      for (const Id vertex : sets[set]) {
        if (vertex != noId) add(vertex, bitAt(set));
      }
    }
    for (; !waiting_.empty(); round_.clear()) {
      std::swap(round_, waiting_);
      for (const Id tail : round_) {
        isWaiting_[tail] = 0;
        for (const auto [other, head] : graph_.uses[tail]) add(head, bits_[tail] & bits_[other]);
      }
    }
    std::vector<ReachedBy> reached;
    for (const Id vertex : trail_) {
      if (watched[vertex] != 0) reached.push_back({vertex, bits_[vertex]});
      bits_[vertex] = 0;
    }
    trail_.clear();
    return reached;
  }

 private:
  void add(Id vertex, Word sets) {
    if ((sets & ~bits_[vertex]) == 0) return;
    if (bits_[vertex] == 0) trail_.push_back(vertex);
    bits_[vertex] |= sets;
    if (std::exchange(isWaiting_[vertex], 1) == 0) waiting_.push_back(vertex);
  }

  const DerivationGraph& graph_;
  std::vector<Word> bits_;
  std::vector<std::uint8_t> isWaiting_;
  std::vector<Id> trail_;
  std::vector<Id> round_;
  std::vector<Id> waiting_;
};

class CpuSpanner final : public Spanner {
 public:
  CpuSpanner(const DerivationGraph& graph, Watched watched) : graph_(graph), watched_(std::move(watched)) {
    HYPERDUCE_ASSERT(graph.uses.size() == graph.vertexCount && watched_.size() == graph.vertexCount);
  }

  Reaches spansOf(const Csr<Id>& sets) const override {
    Reaches reaches(sets.size());
    parallelFor(wordsFor(sets.size()), 1, [&](std::size_t word, std::size_t) {
      std::vector<ReachedBy> reached =
          scratch_.lend([&] { return std::make_unique<WordOfSpans>(graph_); },
                        [&](WordOfSpans& own) { return own.follow(sets, static_cast<Id>(64 * word), watched_); });
      dealOut(reached, word, reaches);
    });
    return reaches;
  }

 private:
  const DerivationGraph& graph_;
  Watched watched_;
  Lender<WordOfSpans> scratch_;
};

}  // namespace

std::unique_ptr<Spanner> makeCpuSpanner(const DerivationGraph& graph, Watched watched) {
  return std::make_unique<CpuSpanner>(graph, std::move(watched));
}

std::unique_ptr<Spanner> CpuEngine::spanner(const DerivationGraph& graph, Watched watched) const {
  return makeCpuSpanner(graph, std::move(watched));
}

}  // namespace hyperduce
