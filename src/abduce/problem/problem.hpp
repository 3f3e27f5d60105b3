// One abduction problem in terms of the ontology, as each procedure gets it. A procedure's work is to reduce it to a
// `Question` for the search.
#pragma once

#include "abduce/problem/abduction.hpp"
#include "engine/runtime.hpp"
#include "search/question/question.hpp"

namespace hyperduce {

struct Problem {
  Ontology& ontology;
  const Abducibles& abducibles;
  std::span<const Axiom> observations;
  const WeightTable& weights;
  SearchOptions search;
  Relevance relevance;
  const Runtime& runtime;

  /// The same with another runtime, which must outlive it.
  Problem with(const Runtime& other) const {
    return {ontology, abducibles, observations, weights, search, relevance, other};
  }

  /// The abducibles and defaults, spelled out.
  ListedAbducibles list() const;

  /// A question without goals, whose assumptions are the axioms and then the assertions. The assertions must outlive
  /// it.
  Question questionOver(std::span<const Axiom> axioms, std::span<const Assertion> assertions) const;
  Question questionOver(const ListedAbducibles& listed) const {
    return questionOver(std::span(listed.axioms).first(listed.firstAssertion()), listed.assertions);
  }

  /// For an answer whose solutions number the listed assumptions.
  Abduction abductionOf(Answer answer, const ListedAbducibles& listed) const;
};

}  // namespace hyperduce
