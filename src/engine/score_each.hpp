// Many small tables are scored as one, whose rows and sets are theirs side by side.
#pragma once

#include "engine/engine.hpp"

namespace hyperduce {

/// For each query, what a scorer of its own table gives, all from one call to the engine.
std::vector<Coverage> scoreEach(const Engine& engine, std::span<const ScoringTable* const> tables,
                                std::vector<Query> queries);

}  // namespace hyperduce
