// Answers a question about a hypergraph, by whichever search suits it.
#pragma once

#include "search/conflicts/conflict_search.hpp"

namespace hyperduce {

/// Focuses the graph on the question's goals, which it renumbers. `explained` is over all observations.
/// Throws `Stopped` only before the search has begun.
/// `earlier`, over the open observations, is what labels found before they ran over budget, if they were tried.
Answer solve(Question& question, DerivationGraph& graph, const SearchOptions& options, const Runtime& runtime,
             Answer earlier = {.lowerBound = 0});

/// The same for a graph that is focused already.
Answer solveFocused(const Question& question, const DerivationGraph& graph, const SearchOptions& options,
                    const Runtime& runtime, Answer earlier = {.lowerBound = 0});

/// The two halves of `solveFocused`, for a caller that runs the `LabelSearch` between them. `answer` is that search's,
/// or else `earlier`. Without an engine `forSpans`, they stay on the host.
bool startsWithLabels(const Question& question, const DerivationGraph& graph, const SearchOptions& options,
                      const Answer& earlier);
Answer solveAfterLabels(const Question& question, const DerivationGraph& graph, const SearchOptions& options,
                        const Runtime& runtime, Answer answer, const Engine* forSpans);

/// As `solve`, by the conflict search alone, with knowledge of any kind.
Answer solve(const Question& question, const Knowledge& knowledge, const SearchOptions& options, const Runtime& runtime,
             Answer earlier = {.lowerBound = 0});

}  // namespace hyperduce
