// Each size of set has a budget of its own.

#include "search/labels/growth.hpp"

namespace hyperduce {

Labelling::Outcome growLabels(Labelling& labelling, std::size_t budget, const Runtime& runtime,
                              const std::function<bool()>& suffices) {
  auto outcome = Labelling::Outcome::Deepened;
  while (outcome == Labelling::Outcome::Deepened && !(suffices && suffices()) && !labelling.goalsAreComplete()) {
    const Monitor::Phase phase(runtime.monitor, "labelling", Monitor::Quiet);
    const Id depth = labelling.depth();
    runtime.monitor.progress("labelling", depth + 1, "assumptions at a time");
    outcome = labelling.deepen(entriesForSize(depth + 1, budget), runtime.deadline);
    HYPERDUCE_ASSERT(labelling.depth() == depth + (outcome == Labelling::Outcome::Deepened ? 1 : 0));
  }
  return outcome;
}

}  // namespace hyperduce
