// With nominals or the top property, a member of a class can change what holds everywhere, and so what it is itself.

#pragma once

#include "reason/closure.hpp"

namespace hyperduce {

/// Returns the closure's facts, in which each of the classes has also what follows from its having a member.
Saturation supposeMembers(ClosureBuilder& closures, RuleSet& rules, Closure base, std::span<const Id> classes);

}  // namespace hyperduce
