// What both engines need to go on from an earlier saturation.

#pragma once

#include "engine/engine.hpp"

namespace hyperduce {

/// What the rules that are new in `program` give in one step from the earlier facts, which must be sorted.
std::vector<Conclusion> firstConclusions(const Program& program, std::span<const Rule> rules,
                                         std::span<const ExistentialRule> existentials, const Saturation& earlier);

/// For each port, the contexts that have its link.
Csr<Id> readersByPort(const Program& program, const Saturation& saturation);

/// For each context, those that have a link to it.
Csr<Id> parentsByTarget(const Program& program, const Saturation& saturation);

Csr<Id> portsByTarget(const Program& program);

/// For each context, whether a path of links leads from it to one of the news. No other can gain a fact.
std::vector<bool> findGrowable(const Program& program, const Saturation& earlier, std::span<const Conclusion> news);

}  // namespace hyperduce
