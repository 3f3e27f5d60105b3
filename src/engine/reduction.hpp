// From the facts of contexts to equivalents and direct subsumers.
#pragma once

#include <span>
#include <vector>

#include "support/csr.hpp"

namespace hyperduce {

/// What a classification is to place. All ids are items.
struct Subjects {
  /// Contexts, with ⊤ and without ⊥. Every satisfiable named subsumer of one is among them.
  std::span<const Id> classes;
  std::span<const Id> individuals;  ///< whose direct types are wanted; all are in `mustExist`
  std::span<const Id> mustExist;    ///< contexts in which ⊥ means that there is no model
  std::span<const Id> names;        ///< by item: its class name, or `noId`
};

/// The hierarchy of some `Subjects`. Rows are by position there, and list class names in order.
struct Reduction {
  std::vector<Id> representatives;  ///< the smallest name among its equivalents; `builtin::nothing` if unsatisfiable
  Csr<Id> parents;                  ///< direct superclasses, as representatives; only of satisfiable representatives
  Csr<Id> types;                    ///< direct types of the individuals, as representatives

  bool consistent = true;  ///< if not, the rest means nothing
  bool complete = true;    ///< false where the deadline passed first; what is there is still sound
};

struct Saturation;

/// Reduces on the host. A context without facts, which a deadline can leave, counts as below ⊤ alone.
Reduction reduce(const Subjects& subjects, Saturation saturation);

}  // namespace hyperduce
