// A class that has only one named parent, and that nothing else implies, needs no context. This keeps a tree of any
// depth linear.
#pragma once

#include "compile/rule_set.hpp"

namespace hyperduce {

struct Peeling {
  explicit Peeling(const RuleSet& rules);

  std::vector<Id> names;                       ///< by item: its class name, or `noId`
  std::vector<Id> classes;                     ///< the items that do need a context, with ⊤ and without ⊥
  std::vector<std::pair<Id, Id>> soleParents;  ///< the names of the others, each with its parent's; children first

  /// What `buildProgram` reads of the rules, and their individuals, without the peeled classes. The items that are left
  /// get new numbers, in `names` and `classes` too.
  RuleSet removeFrom(const RuleSet& rules);

 private:
  std::vector<bool> isPeeled_;
};

}  // namespace hyperduce
