// Abduction with the tableau, for one set of abducibles and any number of problems. Single assumptions are tried first,
// since one model of each serves every problem, and they often settle the front. Otherwise the conflict search takes
// over, with the tableau as its oracle.
#pragma once

#include <functional>

#include "abduce/tableau/tableau_oracle.hpp"
#include "engine/runtime.hpp"
#include "search/question/question.hpp"

namespace hyperduce {

class TableauSearch {
 public:
  /// What the engines can derive: a graph over the abducibles, and the vertex of each observation that it is asked for.
  using GroundHornPart = std::function<DerivationGraph(std::span<const Id> positions, std::vector<Id>& goals)>;

  struct Task {
    std::span<const Axiom> observations;
    std::span<const Axiom> context;  ///< class assertions that hold beside the ontology
    Question question;               ///< without goals
    SearchOptions options;
    Relevance relevance;
    std::vector<Id> candidates;  ///< the abducibles that may be of use
    std::vector<Id> nearby;      ///< those of them that are likely to explain something alone
    GroundHornPart groundHornPart;
  };

  /// The abducibles must outlive it.
  TableauSearch(const Ontology& ontology, std::vector<Axiom> module, std::span<const Axiom> abducibles)
      : ontology_(ontology),
        reasoner_(ontology, std::move(module), abducibles),
        withoutOntology_(ontology, {}, abducibles) {}

  /// Nothing where the ontology and the context have no model. Throws `Stopped` only before anything is found.
  std::optional<Answer> solve(Task task, const Runtime& runtime, dl::Allowance& allowance);

  TableauReasoner& reasoner() { return reasoner_; }
  void forget() {
    reasoner_.forget();
    withoutOntology_.forget();
  }

 private:
  Answer solveSingles(const Task& task, std::span<const Id> open, const Runtime& runtime);
  Answer searchConflicts(Task& task, std::vector<Id> open, Answer singles, const Runtime& runtime);

  const Ontology& ontology_;
  TableauReasoner reasoner_;
  TableauReasoner withoutOntology_;
};

}  // namespace hyperduce
