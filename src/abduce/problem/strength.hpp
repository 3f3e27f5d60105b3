// Semantic minimality, for `--weakest` and `--strongest`. It compares whole solutions with each other, so it comes
// after the search and needs all of them.
#pragma once

#include <functional>

#include "compile/set_aside.hpp"
#include "engine/runtime.hpp"
#include "owl/ontology.hpp"
#include "search/question/answer.hpp"

namespace hyperduce {

/// For each set of assumptions, which others the ontology then entails. Only `candidates` need be decided.
/// Throws `Stopped`.
using Entailed = std::function<std::vector<std::vector<Id>>(const Csr<Id>& assumed, std::span<const Id> candidates,
                                                            const Deadline& deadline)>;

/// By a reasoner that takes one set at a time.
Entailed entailmentBy(std::function<std::vector<Id>(std::span<const Id> assumed, std::span<const Id> candidates)> ask);

/// By a graph, in which `goals[i]` is the vertex that holds where `assumptions[i]` is entailed, or `noId`. Without an
/// engine, the spans stay on the host.
Entailed entailmentIn(DerivationGraph graph, std::span<const Id> assumptions, std::span<const Id> goals,
                      const Engine* engine = nullptr);

/// A reasoner's word on entailment, and the axioms that it could not use or ask in full.
struct Comparison {
  Entailed entailed;
  SetAside setAside;
};

/// Throws `Stopped`.
Comparison compareByEngines(Ontology& ontology, std::span<const Axiom> assumptions, const Runtime& runtime);

/// Drops each solution that is strictly stronger (or weaker) than one that explains the same, and then applies
/// `--max`. If that is stopped, the answer says so. `unlisted` solutions compete, but do not join the answer.
void keepByStrength(Answer& answer, const Selection& selection, const std::function<Entailed()>& makeEntailed,
                    const Deadline& deadline, const std::function<std::vector<Solution>()>& unlisted = {});

}  // namespace hyperduce
