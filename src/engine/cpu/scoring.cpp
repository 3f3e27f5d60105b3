// Records are scored in parallel, each with a dense row of bits for every set that it touches.

#include "engine/cpu/cpu_engine.hpp"
#include "support/bits.hpp"
#include "support/parallel.hpp"

namespace hyperduce {
namespace {

HYPERDUCE_VECTORISED void findDominators(const ScoringTable& table, Coverage& coverage) {
  std::vector<Id> dominators;
  std::vector<Word> firstWords;
  for (Id at = 0; at < coverage.sets.size(); ++at) {
    if (table.isolated[coverage.sets[at]] == 0) continue;
    const Mask mask = coverage.maskOf(at);
    for (std::size_t other = 0; other < dominators.size(); ++other) {
      if ((mask[0] & ~firstWords[other]) != 0 || !isSubmask(mask, coverage.maskOf(dominators[other])) ||
          table.costs[coverage.sets[dominators[other]]] > table.costs[coverage.sets[at]]) {
        continue;
      }
      coverage.dominators[at] = dominators[other];
      break;
    }
    if (coverage.dominators[at] == at) {
      dominators.push_back(at);
      firstWords.push_back(mask[0]);
    }
  }
}

struct Touches {
  std::vector<Word> touched;  // a bit for each set, to list them in order
  std::vector<Id> rows;       // valid for the touched ones
};

HYPERDUCE_VECTORISED Coverage cover(const ScoringTable& table, const Query& query, Touches& scratch) {
  const Csr<Id>& labels = table.labels.byVertex;
  scratch.touched.assign(wordsFor(table.costs.size()), 0);
  scratch.rows.resize(table.costs.size());
  const std::size_t words = wordsFor(query.observed.size());
  std::vector<Word> masks;
  for (Id position = 0; position < query.observed.size(); ++position) {
    for (const Id set : labels[query.observed[position]]) {
      if (!hasBit(scratch.touched, set)) {
        scratch.touched[set / 64] |= bitAt(set);
        scratch.rows[set] = countOf(masks);
        masks.resize(masks.size() + words);
      }
      masks[scratch.rows[set] + position / 64] |= bitAt(position);
    }
  }
  for (const Id row : query.excluded) {
    for (const Id set : labels[row]) scratch.touched[set / 64] &= ~bitAt(set);
  }
  const auto maskOf = [&](Id set) { return Mask(masks).subspan(scratch.rows[set], words); };
  Coverage coverage;
  coverage.words = words;
  coverage.sets =
      Csr<Id>::build(query.observed.size(), [&](auto put) {
        forEachBit(scratch.touched, {}, [&](Id set) { put(countOf(query.observed) - countBits(maskOf(set)), set); });
      }).values;
  coverage.masks.reserve(masks.size());
  for (const Id set : coverage.sets) append(coverage.masks, maskOf(set));
  coverage.dominators.resize(coverage.sets.size());
  std::iota(coverage.dominators.begin(), coverage.dominators.end(), 0);
  if (query.findDominators) findDominators(table, coverage);
  return coverage;
}

class CpuScorer final : public Scorer {
 public:
  explicit CpuScorer(const ScoringTable& table) : table_(table) {}

  std::vector<Coverage> score(std::span<const Query> queries) const override {
    std::vector<Coverage> results(queries.size());
    std::vector<Touches> scratch(threadCount());
    parallelFor(queries.size(), 8,
                [&](std::size_t at, std::size_t thread) { results[at] = cover(table_, queries[at], scratch[thread]); });
    return results;
  }

 private:
  const ScoringTable& table_;
};

}  // namespace

std::unique_ptr<Scorer> CpuEngine::scorer(const ScoringTable& table) const {
  return std::make_unique<CpuScorer>(table);
}

}  // namespace hyperduce
