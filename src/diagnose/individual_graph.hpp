// All that can follow for one new individual from its being in some classes. It is saturated and grounded once, and a
// record only copies the part that bears on it.
#pragma once

#include "compile/set_aside.hpp"
#include "diagnose/evidence.hpp"
#include "engine/runtime.hpp"
#include "support/hash_map.hpp"

namespace hyperduce {

class IndividualGraph {
 public:
  /// The `classes`, which are sorted, are the assumptions. Throws `InconsistentOntology` and `Stopped`.
  IndividualGraph(const Ontology& ontology, std::span<const Id> classes, const Runtime& runtime);

  const DerivationGraph& graph() const { return graph_; }
  const SetAside& setAside() const { return setAside_; }

  /// Whether the ontology has rules for the refiner, which the runtime did not allow.
  bool lacksRefinement() const { return lacksRefinement_; }

  /// Those of every answer that rests on this graph, beside what it set aside.
  const Shortfalls& shortfalls() const { return shortfalls_; }
  void addShortfall(Shortfall shortfall) { shortfalls_.add(std::move(shortfall)); }

  /// `noId` for a class that is not one of the assumptions.
  Id assumptionOf(Id name) const { return valueOr(assumptions_, name, noId); }

  /// For a class that is one of the assumptions; `noId` where it leads nowhere.
  Id vertexOfAssuming(Id name) const { return graph_.assumptions[assumptions_.at(name)]; }

  /// `noId` where nothing gives the class.
  Id vertexOf(Id name) const { return name < vertices_.size() ? vertices_[name] : noId; }

  /// The part that bears on one record, whose assumptions are the `classes`. Nothing is saturated again.
  /// `goals` gets the vertex of each observed class.
  DerivationGraph slice(const ClassEvidence& evidence, std::span<const Id> classes, std::vector<Id>& goals) const;

 private:
  DerivationGraph graph_;
  SetAside setAside_;
  Shortfalls shortfalls_;
  bool lacksRefinement_ = false;
  std::vector<Id> vertices_;
  HashMap<Id, Id> assumptions_;
};

}  // namespace hyperduce
