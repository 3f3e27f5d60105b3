// What the threads of a classification share: for each node and port of the forest, what it adds to the one above.
#pragma once

#include <atomic>
#include <memory>

#include "engine/cpu/forest.hpp"

namespace hyperduce {

/// In a sweep, a node and the ports into it have one writer. Only ports are read by others meanwhile.
struct ForestFacts {
  /// What a port came to give in one visit of its target. It never changes.
  struct Batch {
    const Batch* earlier;
    std::span<const Id> heads;
  };

  struct Port {
    std::atomic<const Batch*> latest = nullptr;
    std::atomic<bool> isFinal = false;
    Id firstReader = noId;
  };

  /// A link whose port may still grow.
  struct Link {
    Id item;
    Id port;
    const Batch* read;
  };

  /// What it takes to go on with a node, or to close its children.
  struct Kept {
    std::vector<Id> facts;
    std::vector<Program::Step> waiting;
    std::vector<Link> links;
    Id sweep = 0;     ///< in which it was last visited
    Id oldFacts = 0;  ///< how many it had before that
  };

  enum class Status : std::uint8_t { Unvisited, Open, Final };

  struct Node {
    std::unique_ptr<Kept> kept;
    const Id* named = nullptr;
    Id namedCount = 0;
    Status status = Status::Unvisited;
    bool isUnsatisfiable = false;

    /// The nodes of the classes among the facts that it adds, once it is final.
    std::span<const Id> classes() const { return {named, namedCount}; }
  };

  explicit ForestFacts(const Forest& forest) : nodes(forest.size()), ports(forest.ports.size()) {}

  std::vector<Node> nodes;
  std::vector<Port> ports;
  Id sweep = 0;
};

/// All nodes must be final.
Reduction reduce(const Subjects& subjects, const Forest& forest, const ForestFacts& facts);

}  // namespace hyperduce
