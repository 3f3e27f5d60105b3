#pragma once

#include <optional>

#include "dl/completion_graph.hpp"
#include "dl/knowledge_base.hpp"
#include "support/deadline.hpp"

namespace hyperduce::dl {

/// Decides SHIQ satisfiability by building a model: pairwise blocking anywhere, backjumping, and semantic branching.
class Tableau {
 public:
  enum class Outcome : std::uint8_t { Satisfiable, Unsatisfiable, GaveUp };

  /// All facts and refutations must have been made before. Without `withFacts` the ABox is left out.
  explicit Tableau(KnowledgeBase& base, bool withFacts = true);

  /// Whether the knowledge base has a model with all these premises. Gives up at the deadline, or at a million nodes.
  Outcome check(std::span<const std::span<const Fact>> premises, const Deadline& deadline);

  static Shortfall whyGaveUp(const Deadline& deadline) {
    return deadline.passed()
               ? deadline.shortfall()
               : Shortfall{Cause::ModelTooLarge, "the tableau gave up on a model of over a million nodes"};
  }

  /// Makes it give up once all its checks together have taken this many steps.
  void limitSteps(std::size_t most) { mostSteps_ = most; }
  std::size_t steps() const { return steps_; }

  /// The same for work, which is the concepts added and the nodes visited. A step can be any amount of it.
  void limitWork(std::size_t most) { mostWork_ = most; }
  std::size_t work() const { return work_; }

  /// After `Unsatisfiable`: the positions of premises that suffice for it.
  const std::vector<Id>& core() const { return core_; }

  /// After `Satisfiable`: true only if the fact holds in the model that was found.
  bool holds(Fact fact) const;

  /// After `Satisfiable`: the individual's concepts, each with whether it was derived without any choice.
  std::vector<std::pair<Id, bool>> labelOf(Id individual) const;

  std::size_t checks() const { return checks_; }

 private:
  struct Membership {
    Id node;
    Id id;
  };

  /// Gives `node` the concept `id`, or, if that is `noId`, merges it into `into`.
  struct Alternative {
    Id node;
    Id id;
    Id into = noId;
  };

  template <class T>
  struct Queue {
    std::vector<T> entries;
    std::size_t next = 0;

    bool isEmpty() const { return next == entries.size(); }
    T pop() { return entries[next++]; }
    std::pair<std::size_t, std::size_t> mark() const { return {entries.size(), next}; }
    void restore(std::pair<std::size_t, std::size_t> mark) {
      entries.resize(mark.first);
      next = mark.second;
    }
  };

  struct Snapshot {
    std::size_t graph;
    Id reasons;
    std::pair<std::size_t, std::size_t> disjunctions;
    std::pair<std::size_t, std::size_t> limits;
  };

  struct Choice {
    Snapshot before;
    std::vector<Alternative> alternatives;
    std::size_t tried;
    Reason reason;
    std::vector<Id> failures;  ///< what the alternatives that failed rested on, but for this choice
  };

  struct Neighbour {
    Id node;
    Reason reason;
  };

  // In tableau.cpp: the search.
  Snapshot snapshot() const;
  void restore(const Snapshot& state);
  void choose(std::vector<Alternative> alternatives, Reason reason);
  void tryNext();
  bool backjump();
  void establish(Fact fact, Reason reason);
  Neighbour find(Id individual) const;

  // In rules.cpp: the expansion rules.
  void add(Id node, Id id, Reason reason);
  Id addNode(Id parent, Reason reason);
  void addEdge(Id from, Id role, Id to, Reason reason);
  void applyUniversal(Id node, Id id, CompletionGraph::Edge edge);
  void propagate();
  void decide(Membership disjunction);
  std::vector<Neighbour> neighbours(Id node, Id role) const;
  void enforceLimit(Membership limit);
  std::optional<Reason> whyDistinct(Id first, Id second);
  void merge(Id from, Id into, Reason reason);
  bool blocks(Id blocker, Id node) const;
  bool generate();
  bool expand(Id node, Id id);

  Schema& schema_;
  Concepts& concepts_;
  CompletionGraph graph_;
  mutable Reasons reasons_;
  std::vector<Membership> agenda_;
  Queue<Membership> disjunctions_;
  Queue<Membership> limits_;
  std::vector<std::pair<Id, Reason>> everywhere_;
  std::vector<Choice> choices_;
  std::optional<Reason> clash_;
  Id premiseCount_ = 0;
  Id nextFamily_ = 0;
  bool counts_ = false;
  bool startsWithClash_ = false;
  Snapshot start_{};
  std::vector<Id> core_;
  std::size_t steps_ = 0;
  std::size_t mostSteps_ = SIZE_MAX;
  std::size_t work_ = 0;
  std::size_t mostWork_ = SIZE_MAX;
  std::size_t checks_ = 0;
};

}  // namespace hyperduce::dl
