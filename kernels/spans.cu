// Spans of many sets in one launch. A block takes 64 of them through all their rounds, with a word of bits for each
// vertex, and lists the watched vertices that any reached. The graph stays on the device from batch to batch.

#include "engine/spans.hpp"

#include "engine/lender.hpp"
#include "tasks.cuh"
#include "warp_rows.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

/// Where a word's vertices are listed. The one after the last word's has their total.
struct SpanPlace {
  Id start;
  Id size;
};

struct SpanView {
  const Id* firstUse;
  const DerivationGraph::Use* uses;
  const std::uint8_t* watched;
  const Id* setStarts;
  const Id* setMembers;
  Word* bits;  // for each block and vertex
  Id* rounds;  // likewise: the last that the vertex was queued for
  Id* queues;  // two for each block, which take turns
  SpanPlace* places;
  ReachedBy* reached;
  Id vertexCount;
  Id firstSet;
  Id endSet;
};

/// One block's work.
class WordOfSpans {
 public:
  HYPERDUCE_ANYWHERE WordOfSpans(const SpanView& view, Id word)
      : view_(view),
        word_(word),
        bits_(view.bits + Count{word} * view.vertexCount),
        rounds_(view.rounds + Count{word} * view.vertexCount),
        queues_(view.queues + 2 * Count{word} * view.vertexCount) {}

  HYPERDUCE_ANYWHERE void follow() {
    Grid{0, 1}.forEach(0, view_.vertexCount, [&](Id vertex) { bits_[vertex] = rounds_[vertex] = 0; });
    if (Block::rank() == 0) counter() = 0;
    Block::sync();
    seed();
    for (Id waiting = 0; (waiting = nextRound()) > 0;) {
      const Id* queue = queueOf(round_ - 1);
      dealToWarps({0, 1}, 0, waiting, [&](Id at) {
        const Id tail = at == noId ? DerivationGraph::truth : queue[at];
        const Id firstUse = view_.firstUse[tail];
        expandRows(Atomic(bits_[tail]).load(), firstUse, at == noId ? 0 : view_.firstUse[tail + 1] - firstUse,
                   [&](Word sets, Id use) {
                     const auto [other, head] = view_.uses[use];
                     add(head, other == DerivationGraph::truth ? sets : sets & Atomic(bits_[other]).load());
                   });
        return true;
      });
    }
  }

  HYPERDUCE_ANYWHERE void list(SpanPlace& totals) const {
    const auto isListed = [&](Id vertex) { return bits_[vertex] != 0 && view_.watched[vertex] != 0; };
    Id size = 0;
    Grid{0, 1}.forEach(0, view_.vertexCount, [&](Id vertex) { size += isListed(vertex) ? 1 : 0; });
    size = Block::sum(size);
    if (Block::rank() == 0) view_.places[word_] = {counter() = Atomic(totals.start).add(size), size};
    Block::sync();
    Grid{0, 1}.forEach(0, view_.vertexCount, [&](Id vertex) {
      if (isListed(vertex)) view_.reached[takeNumber(counter())] = {vertex, bits_[vertex]};
    });
  }

 private:
  /// It only grows, so that no barrier is spent on resetting it.
  HYPERDUCE_ANYWHERE static Id& counter() { return Block::shared<Id>(); }

  HYPERDUCE_ANYWHERE Id* queueOf(Id round) const { return queues_ + Count{round % 2} * view_.vertexCount; }

  /// A vertex that gains bits is queued for the next round even if it is in this one, which may have read it already.
  HYPERDUCE_ANYWHERE void add(Id vertex, Word sets) const {
    if ((sets & ~Atomic(bits_[vertex]).load()) == 0) return;
    Atomic(bits_[vertex]).setBits(sets);
    if (Atomic(rounds_[vertex]).exchange(round_) != round_)
      queueOf(round_)[takeNumber(counter()) - queuedBefore_] = vertex;
  }

  HYPERDUCE_ANYWHERE void seed() const {
    const Id first = view_.firstSet + 64 * word_;
    dealToWarps({0, 1}, first, view_.endSet - first < 64 ? view_.endSet : first + 64, [&](Id own) {
      if (own != noId) add(DerivationGraph::truth, bitAt(own));
      const Id start = own == noId ? 0 : view_.setStarts[own];
      expandRows(own, start, own == noId ? 0 : view_.setStarts[own + 1] - start, [&](Id set, Id at) {
        if (view_.setMembers[at] != noId) add(view_.setMembers[at], bitAt(set));
      });
      return true;
    });
  }

  /// Returns how many were queued.
  HYPERDUCE_ANYWHERE Id nextRound() {
    Block::sync();
    const Id waiting = counter() - queuedBefore_;
    Block::sync();
    queuedBefore_ += waiting;
    ++round_;
    return waiting;
  }

  const SpanView& view_;
  Id word_;
  Word* bits_;
  Id* rounds_;
  Id* queues_;
  Id round_ = 1;  // that is being queued
  Id queuedBefore_ = 0;
};

// All members are public, as nvcc asks of functions that hold a kernel body.
struct BatchSpanner {
  /// Over all the blocks of a launch, at 36 bytes each.
  static constexpr Id verticesAtOnce = 1U << 23U;

  BatchSpanner(const Gpu& gpu, const DerivationGraph& source, const Watched& flags)
      : device(gpu),
        graph(source),
        watched(device, flags),
        watchedCount(flags.size() - static_cast<Count>(std::ranges::count(flags, 0))) {}

  Device device;
  const DerivationGraph& graph;
  Buffer<std::uint8_t> watched;
  Count watchedCount;
  Buffer<Id> firstUse{device, graph.uses.offsets};
  Buffer<DerivationGraph::Use> uses{device, graph.uses.values};
  Buffer<Id> setStarts{device};
  Buffer<Id> setMembers{device};
  Buffer<Word> bits{device};
  Buffer<Id> rounds{device};
  Buffer<Id> queues{device};
  Buffer<SpanPlace> places{device};
  Buffer<ReachedBy> reached{device};

  Reaches spansOf(const Csr<Id>& sets) {
    Reaches reaches(sets.size());
    setStarts.upload(sets.offsets);
    setMembers.upload(sets.values);
    const Count wordsAtOnce = std::max<Id>(1, verticesAtOnce / graph.vertexCount);
    for (Count first = 0, words = 0; first < wordsFor(sets.size()); first += words) {
      words = std::min<Count>(wordsAtOnce, wordsFor(sets.size()) - first);
      const Count vertices = words * graph.vertexCount;
      const SpanView view{firstUse.data(),
                          uses.data(),
                          watched.data(),
                          setStarts.data(),
                          setMembers.data(),
                          bits.reserve(vertices),
                          rounds.reserve(vertices),
                          queues.reserve(2 * vertices),
                          places.zeroed(words + 1),
                          reached.reserve(words * watchedCount),
                          graph.vertexCount,
                          static_cast<Id>(64 * first),
                          sets.size()};
      device.forEachBlock(
          words, HYPERDUCE_KERNEL(Block, Count word) {
            WordOfSpans spans(view, static_cast<Id>(word));
            spans.follow();
            spans.list(view.places[words]);
          });
      const std::vector<SpanPlace> found = places.download(words + 1);
      std::vector<ReachedBy> all = reached.download(found.back().start);
      for (Count word = 0; word < words; ++word)
        dealOut(std::span(all).subspan(found[word].start, found[word].size), first + word, reaches);
    }
    device.reportCosts();
    return reaches;
  }
};

namespace {

/// Threads that ask at once each have a stream and a copy of the graph.
class DeviceSpanner final : public Spanner {
 public:
  DeviceSpanner(Gpu gpu, const DerivationGraph& graph, Watched watched)
      : gpu_(std::move(gpu)), graph_(graph), watched_(std::move(watched)) {
    HYPERDUCE_ASSERT(graph.uses.size() == graph.vertexCount && watched_.size() == graph.vertexCount);
  }

  Reaches spansOf(const Csr<Id>& sets) const override {
    return spanners_.lend([&] { return std::make_unique<BatchSpanner>(gpu_, graph_, watched_); },
                          [&](BatchSpanner& spanner) { return spanner.spansOf(sets); });
  }

 private:
  Gpu gpu_;
  const DerivationGraph& graph_;
  Watched watched_;
  Lender<BatchSpanner> spanners_;
};

}  // namespace

std::unique_ptr<Spanner> makeSpanner(const Gpu& gpu, const DerivationGraph& graph, Watched watched) {
  return std::make_unique<DeviceSpanner>(gpu, graph, std::move(watched));
}

}  // namespace hyperduce::HYPERDUCE_TARGET
