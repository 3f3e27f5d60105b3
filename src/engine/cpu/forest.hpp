// The contexts of a classification as one tree, in which each hangs below a class that it is told to be.
//
// A context has all the facts of its parent, so it derives and keeps only what it adds. Likewise a port gives what the
// nearest port above it with the same role gives, so it lists only what the nodes in between add.
#pragma once

#include "compile/program.hpp"
#include "engine/reduction.hpp"

namespace hyperduce {

/// Nodes are numbered in preorder from ⊤, so a subtree is a range.
struct Forest {
  /// What has to be done when an item comes to hold.
  enum Trait : std::uint8_t {
    HasSteps = 1U << 1U,  // the lowest bit is left to those who copy the traits
    Awaited = 1U << 2U,
    Exported = 1U << 3U,
    Linked = 1U << 4U,  ///< it is a link whose role some existential asks for
    Named = 1U << 5U,
  };

  struct Port {
    Id item;
    Id node;   ///< of its target
    Id above;  ///< the port with the same role at the nearest ancestor, or `noId`
  };

  Forest(const Program& program, const Subjects& subjects);

  std::vector<std::uint8_t> traits;  ///< by item
  std::vector<Id> nodeOf;            ///< by item; `noId` unless it is a context
  std::vector<Id> items;             ///< by node, as are the next three
  std::vector<Id> parents;           ///< `noId` for the root
  std::vector<Id> ends;              ///< the first node after its subtree
  Csr<Id> portsInto;
  std::vector<Port> ports;  ///< as numbered in the program

  Id size() const { return countOf(items); }
  bool isNamed(Id node) const { return (traits[items[node]] & Named) != 0; }
  bool hasChildren(Id node) const { return ends[node] > node + 1; }
  bool isWithin(Id node, Id subtree) const { return subtree <= node && node < ends[subtree]; }
};

}  // namespace hyperduce
