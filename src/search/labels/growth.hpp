// The one driver of label propagation. Labels grow a size at a time, so a caller only says when they suffice.
#pragma once

#include <functional>

#include "engine/label_task.hpp"
#include "engine/runtime.hpp"

namespace hyperduce {

/// Deepens until the goals' labels are complete, or `suffices()`, which is asked before each size; the outcome is then
/// `Deepened`. `budget` is for each size beyond the first.
Labelling::Outcome growLabels(Labelling& labelling, std::size_t budget, const Runtime& runtime,
                              const std::function<bool()>& suffices = {});

}  // namespace hyperduce
