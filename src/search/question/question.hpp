// An abduction problem reduced to numbers: vertices for the observations, and a cost for each assumption. Every
// procedure ends in one of these, so no search knows of ontologies.
#pragma once

#include <functional>

#include "search/question/answer.hpp"
#include "search/question/constraint.hpp"

namespace hyperduce {

/// What the search knows of each assumption.
struct AssumptionTraits {
  std::vector<Weight> costs;  ///< 0 for a default

  /// How much it predicts. Of two that explain the same, the narrower predicts less that was not seen.
  std::vector<Weight> breadths = {};

  /// How many abducibles there are, counting those that were never listed.
  std::size_t total = 0;

  /// How many abducibles each stands for, where one is searched for all its twins; else empty.
  std::vector<Id> twins = {};

  double costUnit = 1;  ///< the weight that a cost of 1 stands for

  /// A weight of 0 makes a default. The others count only if the options say so.
  static AssumptionTraits from(std::span<const double> weights, const SearchOptions& options);

  bool isDefault(Id assumption) const { return costs[assumption] == 0; }
  Id standsFor(Id assumption) const { return twins.empty() ? 1 : twins[assumption]; }
  bool hasDefaults() const { return contains(costs, 0); }
  Weight costOf(std::span<const Id> set) const;
  Weight breadthOf(std::span<const Id> set) const;

  /// The least cost of an abducible.
  Weight lowestCost() const;

  /// Smallest first, then most valuable, then narrowest.
  bool isShownBefore(const Solution& first, const Solution& second) const;
};

/// Of the solutions that are alike but for names, picks the one to show.
using IsListed = std::function<bool(std::span<const Id> assumed)>;

struct Question {
  /// For each observation: its vertex, `DerivationGraph::truth` if it is entailed, or `noId` if nothing reaches it.
  std::vector<Id> goals;
  std::vector<double> weights;
  AssumptionTraits traits;

  /// Asked of every set, beside the conflict in the graph.
  Constraint* constraint = nullptr;

  IsListed isListed = {};

  /// The positions of the observations that are not entailed. The searches see only these.
  std::vector<Id> open() const;
  std::vector<Id> openGoals() const;
  std::vector<Weight> openValues() const;
};

/// Puts the solutions in the order in which they are shown; they must come cheapest first. First
/// it drops, and says so, as many as could not be written by the deadline.
void arrange(Answer& answer, std::size_t observationCount, const AssumptionTraits& traits, const SearchOptions& options,
             const Deadline& deadline);

/// No set with more members than this can change an answer like this one, if `explainable` of its observations can be
/// explained at all. `noId` where there is no such size.
Id sizeThatSettles(const Answer& answer, std::size_t explainable, const AssumptionTraits& traits,
                   const SearchOptions& options);

/// Prunes and indexes a graph for these goals, and renumbers them. A goal may be `noId`, or become it.
/// Throws `Stopped`.
void focus(DerivationGraph& graph, std::vector<Id>& goals, const Deadline& deadline);

}  // namespace hyperduce
