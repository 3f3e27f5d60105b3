// The model under construction, with trails by which any change can be taken back. It is a forest whose roots, the
// individuals, are linked in any way. Other nodes are linked to their parent and children, to themselves, and to roots.
#pragma once

#include <algorithm>
#include <memory>

#include "dl/concepts.hpp"
#include "dl/label.hpp"

namespace hyperduce::dl {

struct Edge {
  Id role;
  Id to;
  Reason reason;
};

/// Two nodes of one family are distinct.
struct Membership {
  Id family;
  Reason reason;
};

struct Node {
  // What `blocker` can be beside a node.
  static constexpr Id open = noId;
  static constexpr Id unseen = noId - 1;
  static constexpr Id byAncestor = noId - 2;
  static constexpr Id byEarlierModel = noId - 3;
  /// In `mergedInto`, of a node that hung below a merged one.
  static constexpr Id pruned = noId - 1;

  Id parent = noId;   ///< `noId` for a root
  Id creator = noId;  ///< the existential that it was made for
  Reason origin = 0;  ///< why there is such a node
  bool isData = false;
  Id mergedInto = noId;
  Reason mergeReason = 0;
  Id blocker = open;
  Id isListed = 0;      ///< among those that may block others
  Id reviewedSize = 0;  ///< of its label and edges, when its children were last told of a change
  Id decided = 0;       ///< how many of the disjunctions are known to hold
  Id generated = 0;     ///< the same of the demands
  Id values = Concepts::top;
  Reason valuesReason = 0;

  Label label;
  std::vector<Id> universals;
  std::vector<Id> limits;
  std::vector<Id> demands;
  std::vector<Id> disjunctions;
  std::vector<Edge> edges;  ///< both ways
  std::vector<Id> children;
  std::vector<Id> blocked;  ///< the nodes that it has ever blocked
  std::vector<Membership> families;

  bool isAlive() const { return mergedInto == noId; }
  bool isRoot() const { return parent == noId; }
  bool wasMadeRoot() const { return isRoot() && creator != noId; }
  /// Null where the node is not of that family.
  const Membership* membershipOf(Id family) const {
    const auto found = std::ranges::find(families, family, &Membership::family);
    return found == families.end() ? nullptr : &*found;
  }
};

class CompletionGraph {
 public:
  using Field = Id Node::*;
  using List = std::vector<Id> Node::*;

  /// The reference stays valid.
  const Node& operator[](Id node) const { return *nodes_[node]; }
  Id size() const { return size_; }
  bool has(Id node, Id id) const { return id == Concepts::top || nodes_[node]->label.has(id); }
  /// `noId` where the node lacks the concept.
  Reason reasonFor(Id node, Id id) const { return id == Concepts::top ? 0 : nodes_[node]->label.reasonFor(id); }

  Id addNode(Id parent, Id creator, Reason origin, bool isData);

  void addConcept(Id node, Id id, Reason reason) {
    nodes_[node]->label.push(id, reason);
    concepts_.push_back(node);
  }

  void addEdge(Id from, Edge edge) {
    nodes_[from]->edges.push_back(edge);
    edges_.push_back(from);
  }

  void addToFamily(Id node, Membership membership) {
    nodes_[node]->families.push_back(membership);
    families_.push_back(node);
  }

  void push(Id node, List list, Id value) { lists_.emplace_back(&((*nodes_[node]).*list))->push_back(value); }

  void set(Id node, Field field, Id value) {
    Id& stored = (*nodes_[node]).*field;
    if (stored == value) return;
    fields_.emplace_back(&stored, stored);
    stored = value;
  }

  /// The nodes made for an existential that have been open at some time.
  std::span<const Id> listedFor(Id creator) const {
    return creator < listed_.size() ? listed_[creator] : std::span<const Id>();
  }
  void list(Id node);

  /// The node that an individual was given, which may have been merged since, or `noId`.
  Id nodeOf(Id individual) const { return individual < individuals_.size() ? individuals_[individual] : noId; }
  void setNodeOf(Id individual, Id node);

  /// The length of each trail.
  struct Mark {
    Id nodes = 0;
    std::size_t concepts = 0;
    std::size_t edges = 0;
    std::size_t families = 0;
    std::size_t lists = 0;
    std::size_t fields = 0;
    std::size_t listings = 0;
    std::size_t placed = 0;
  };

  Mark mark() const {
    return {size_,         concepts_.size(), edges_.size(),    families_.size(),
            lists_.size(), fields_.size(),   listings_.size(), placed_.size()};
  }
  void undo(const Mark& mark);

 private:
  std::vector<std::unique_ptr<Node>> nodes_;  // those beyond `size_` are kept for their memory
  Id size_ = 0;
  std::vector<std::vector<Id>> listed_;
  std::vector<Id> individuals_;

  // A trail for each kind of change, since the order between kinds does not matter.
  std::vector<Id> concepts_;
  std::vector<Id> edges_;
  std::vector<Id> families_;
  std::vector<std::vector<Id>*> lists_;
  std::vector<std::pair<Id*, Id>> fields_;
  std::vector<Id> listings_;
  std::vector<Id> placed_;
};

}  // namespace hyperduce::dl
