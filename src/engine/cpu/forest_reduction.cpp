// The hierarchy from a closed forest. A node's direct subsumers are among its parent and the classes that it adds, so
// no row of all its subsumers is ever made.

#include "engine/cpu/forest_facts.hpp"
#include "owl/vocabulary.hpp"
#include "support/parallel.hpp"

namespace hyperduce {
namespace {

class ForestReducer {
 public:
  ForestReducer(const Subjects& subjects, const Forest& forest, const ForestFacts& facts)
      : subjects_(subjects),
        forest_(forest),
        nodes_(facts.nodes),
        sizes_(forest.size()),
        representatives_(forest.size(), noId),
        highest_(forest.size()),
        scratch_(threadCount()) {}

  Reduction run() {
    Reduction result;
    result.consistent = std::ranges::none_of(subjects_.mustExist,
                                             [&](Id item) { return nodes_[forest_.nodeOf[item]].isUnsatisfiable; });
    if (!result.consistent) return result;
    for (Id node = 0; node < forest_.size(); ++node) {
      const Id parent = forest_.parents[node];
      sizes_[node] = nodes_[node].namedCount + (node == 0 ? 0 : sizes_[parent]);
      highest_[node] = nodes_[node].namedCount == 0 ? highest_[parent] : node;
    }
    parallelFor(forest_.size(), grain,
                [&](std::size_t node, std::size_t) { findRepresentative(static_cast<Id>(node)); });
    result.representatives.reserve(subjects_.classes.size());
    for (const Id item : subjects_.classes) {
      const Id first = representatives_[forest_.nodeOf[item]];
      result.representatives.push_back(first == noId ? builtin::nothing : nameOf(first));
    }
    result.parents = directOf(subjects_.classes);
    result.types = directOf(subjects_.individuals);
    return result;
  }

 private:
  static constexpr std::size_t grain = 1024;

  struct alignas(64) Scratch {
    std::vector<std::pair<Id, Id>> direct;  // row, node
    std::vector<Id> candidates;
    std::vector<Id> coveredFor;  // by node: the stamp under which it was last found to be indirect
    std::vector<Id> climbedFor;
    Id stamp = 0;
  };

  Id nameOf(Id node) const { return subjects_.names[forest_.items[node]]; }

  /// A subsumer with as many subsumers is an equivalent, and the highest node of that size adds them all.
  void findRepresentative(Id node) {
    if (!forest_.isNamed(node) || nodes_[node].isUnsatisfiable) return;
    Id first = node;
    for (const Id above : nodes_[highest_[node]].classes()) {
      if (sizes_[above] == sizes_[node] && nameOf(above) < nameOf(first)) first = above;
    }
    representatives_[node] = first;
  }

  /// Marks the subsumers of a class up to where its path meets that of `node`. Returns whether the parent of `node` is
  /// one, which so far only the way up has shown.
  bool cover(Id above, Id node, Scratch& scratch) const {
    for (; !forest_.isWithin(node, above); above = forest_.parents[above]) {
      if (std::exchange(scratch.climbedFor[above], scratch.stamp) == scratch.stamp) return false;
      for (const Id named : nodes_[above].classes()) scratch.coveredFor[named] = scratch.stamp;
    }
    return sizes_[above] == sizes_[forest_.parents[node]];
  }

  /// The candidate with the most subsumers of its own is direct, and rules those out. Repeat with what is left.
  void keepDirect(Id row, Id context, Scratch& scratch) const {
    const bool isClass = forest_.isNamed(context);
    if (isClass && representatives_[context] != context) return;
    const Id node = isClass ? highest_[context] : context;
    if (node == 0) return;
    std::vector<Id>& candidates = scratch.candidates;
    candidates.clear();
    for (const Id above : nodes_[node].classes()) {
      if (above != context && representatives_[above] == above) candidates.push_back(above);
    }
    const Id parent = forest_.parents[node];
    bool isParentCovered = false;
    if (!candidates.empty()) {
      scratch.coveredFor.resize(forest_.size());
      scratch.climbedFor.resize(forest_.size());
      ++scratch.stamp;
      const auto deeper = [&](Id a, Id b) { return sizes_[a] > sizes_[b]; };
      const auto isCovered = [&](Id above) { return scratch.coveredFor[above] == scratch.stamp; };
      const auto take = [&](Id above) {
        scratch.direct.emplace_back(row, above);
        isParentCovered |= cover(above, node, scratch);
      };
      take(*std::ranges::min_element(candidates, deeper));
      std::erase_if(candidates, isCovered);
      std::ranges::sort(candidates, deeper);
      for (const Id above : candidates) {
        if (!isCovered(above)) take(above);
      }
      isParentCovered |= isCovered(parent);
    }
    if (!isParentCovered) scratch.direct.emplace_back(row, representatives_[parent]);
  }

  /// In the order of the forest, where neighbours have the same subsumers.
  Csr<Id> directOf(std::span<const Id> contexts) {
    if (contexts.empty()) return {};
    std::vector<Id> rows(forest_.size(), noId);
    for (Id row = 0; row < contexts.size(); ++row) rows[forest_.nodeOf[contexts[row]]] = row;
    parallelFor(forest_.size(), grain, [&](std::size_t node, std::size_t thread) {
      if (rows[node] != noId) keepDirect(rows[node], static_cast<Id>(node), scratch_[thread]);
    });
    auto direct = Csr<Id>::build(contexts.size(), [&](auto put) {
      for (const Scratch& part : scratch_) {
        for (const auto& [row, node] : part.direct) put(row, node);
      }
    });
    for (Scratch& part : scratch_) part.direct.clear();
    for (Id& node : direct.values) node = nameOf(node);
    direct.sortRows();
    return direct;
  }

  const Subjects& subjects_;
  const Forest& forest_;
  const std::vector<ForestFacts::Node>& nodes_;
  std::vector<Id> sizes_;            // by node, as are the next two: how many classes subsume it
  std::vector<Id> representatives_;  // `noId` unless it is a satisfiable class
  std::vector<Id> highest_;          // the highest node on its path with the same size
  std::vector<Scratch> scratch_;
};

}  // namespace

Reduction reduce(const Subjects& subjects, const Forest& forest, const ForestFacts& facts) {
  return ForestReducer(subjects, forest, facts).run();
}

}  // namespace hyperduce
