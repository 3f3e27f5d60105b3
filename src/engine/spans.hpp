// What each of many sets of vertices reaches in one graph. A vertex has a bit for each set, so that one `and` takes 64
// sets along an edge.
#pragma once

#include "engine/engine.hpp"

namespace hyperduce {

/// For each set, the watched vertices that it reaches, sorted.
using Reaches = std::vector<std::vector<Id>>;

/// For each vertex of a graph, whether spans report it.
using Watched = std::vector<std::uint8_t>;

/// Among the vertices may be `noId`.
Watched watching(const DerivationGraph& graph, std::span<const Id> vertices);

class Spanner {
 public:
  virtual ~Spanner() = default;

  /// A set may hold `noId`, which adds nothing, and reaches `truth` even if it is empty. Safe to call from several
  /// threads.
  virtual Reaches spansOf(const Csr<Id>& sets) const = 0;
};

/// For `auto`: at worst, each word of sets passes each edge.
inline std::size_t workOf(const DerivationGraph& graph, const Csr<Id>& sets) {
  return wordsFor(sets.size()) * graph.edges.size();
}

/// A vertex, and which of 64 sets reach it.
struct ReachedBy {
  Word vertex;
  Word sets;
};

/// For engines: gives the sets of one word their vertices. Sorts `reached`.
void dealOut(std::span<ReachedBy> reached, std::size_t word, Reaches& reaches);

/// That of the `cpu` engine.
std::unique_ptr<Spanner> makeCpuSpanner(const DerivationGraph& graph, Watched watched);

/// Spans of sets of assumptions, for a search. Many at once go to the engine, if there is one, and few are not worth
/// it.
class AssumptionSpans {
 public:
  AssumptionSpans(const DerivationGraph& graph, Watched watched, const Engine* engine)
      : graph_(graph), watched_(std::move(watched)), engine_(engine) {}

  /// Calls `visit(index, the watched vertices that it reaches)` for each `setAt(index)`, in order. Throws `Stopped`,
  /// though not before the first sets are done.
  template <class SetAt, class Visit>
  void forEach(std::size_t count, const Deadline& deadline, SetAt setAt, Visit visit) {
    for (std::size_t done = 0; done < count;) {
      if (done > 0) deadline.check();
      Csr<Id> sets;
      while (done + sets.size() < count && sets.size() < setsAtOnce(deadline)) sets.addRow(setAt(done + sets.size()));
      for (const std::vector<Id>& reached : spansOf(std::move(sets))) visit(done++, reached);
    }
  }

 private:
  std::size_t setsAtOnce(const Deadline& deadline) const;
  Reaches spansOf(Csr<Id> sets);

  const DerivationGraph& graph_;
  Watched watched_;
  const Engine* engine_;
  std::unique_ptr<Spanner> forFew_;
  std::unique_ptr<Spanner> forMany_;
};

}  // namespace hyperduce
