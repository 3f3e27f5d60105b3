// Adds to a graph the ways in which its class assertions clash. A checker could tell that a set is inconsistent, but a
// graph also shows why, and from that the conflict search learns of whole families of sets at once.
#pragma once

#include "abduce/assertions/assertion_grounder.hpp"

namespace hyperduce {

/// The pool must hold no property assertion. False if the graph would grow too large; what was added is still sound.
/// Throws `Stopped`.
bool groundClashes(const Situation& situation, const Abducibles& abducibles, const AssertionPool& pool,
                   const AssertionGrounder& grounder, DerivationGraph& graph, const Deadline& deadline);

}  // namespace hyperduce
