#pragma once

#include "owl/ontology.hpp"
#include "support/csr.hpp"

namespace hyperduce {

/// Finds ⊥-locality modules: the axioms that can matter to anything said in some names, consistency included.
/// The rest hold once all other names are taken to be empty.
class ModuleExtractor {
 public:
  ModuleExtractor(const Ontology& ontology, std::span<const Axiom> axioms);

  /// For the names of these axioms, and some more. In the original order.
  std::vector<Axiom> extract(std::span<const Axiom> seeds, std::vector<Id> names = {}) const;

 private:
  const Ontology& ontology_;
  std::span<const Axiom> axioms_;
  Csr<Id> mentions_;
  std::vector<Id> neverLocal_;
};

}  // namespace hyperduce
