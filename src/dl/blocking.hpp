// Decides which nodes need no successors of their own. A node is blocked by another, of this model or an earlier one,
// that has all its concepts and could hang below its parent in its place. This is the optimised blocking of Horrocks
// and Sattler, applied anywhere. It ends every model, and makes most of a model known before it is built.
#pragma once

#include "dl/allowance.hpp"
#include "dl/completion_graph.hpp"
#include "dl/schema.hpp"

namespace hyperduce::dl {

/// Nodes of finished models that, with all below them, depend on nothing but their parent.
struct KnownNodes {
  /// A restriction that counts, and whether the parent was one of those counted.
  struct Count {
    Id id;
    bool byParent;
  };

  struct Entry {
    std::vector<Id> label;  ///< sorted
    std::vector<Id> universals;
    std::vector<Count> counts;
  };

  HashMap<Id, std::vector<Entry>> byCreator;
};

class Blocking {
 public:
  Blocking(const CompletionGraph& graph, Schema& schema, KnownNodes& known)
      : graph_(graph), schema_(schema), known_(known) {}

  /// What the `blocker` of a node should be, given that its parent is open.
  Id findBlocker(Id node, Allowance& allowance);
  /// Keeps those of the nodes from `first` on that can block in later models. The model must be complete.
  void remember(Id first);

 private:
  void findRolesToParent(Id node, std::vector<Id>& roles) const;
  bool reachesParent(std::span<const Id> roles, Id role) const;
  bool countsParent(Id node, std::span<const Id> roles, Id id) const;
  bool parentMeets(Id node, std::span<const Id> universals);
  bool parentCountsAlike(Id node, KnownNodes::Count count) const;
  template <class Has>
  bool hasLabelFor(Id node, Id size, Has has);
  bool canReplace(Id blocker, Id node);
  bool canReplace(const KnownNodes::Entry& entry, Id node);
  std::vector<bool> findTied(Id first) const;

  const CompletionGraph& graph_;
  Schema& schema_;
  KnownNodes& known_;
  std::vector<Id> roles_;  // from the node in hand to its parent
  std::vector<Id> otherRoles_;
  std::size_t work_ = 0;
};

}  // namespace hyperduce::dl
