#pragma once

// Random hypergraphs, and what a set of their assumptions reaches by the plainest code that says so.

#include <random>
#include <set>

#include "engine/engine.hpp"
#include "tests/support/brute_force.hpp"

namespace hyperduce::test {

/// The assumptions come first, then `inner` more vertices. Edges go anywhere, so there are cycles.
DerivationGraph randomGraph(std::mt19937& random, Id assumptions, Id inner);

std::set<Id> reachPlainly(const DerivationGraph& graph, Subset assumed);

/// For each vertex, the minimal sets that reach it and not the conflict; for the conflict, those that reach it.
std::vector<std::vector<Subset>> labelPlainly(const DerivationGraph& graph);

Subset subsetOf(std::span<const Id> members);

/// Fails the test unless the engine gives every vertex the label that `labelPlainly` does.
void expectExactLabels(const Engine& engine, DerivationGraph graph);

}  // namespace hyperduce::test
