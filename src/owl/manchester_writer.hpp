#pragma once

#include <string>
#include <vector>

#include "owl/ontology.hpp"

namespace hyperduce {

/// Writes names and axioms for a person: Manchester syntax with labels.
class ManchesterWriter {
 public:
  explicit ManchesterWriter(const Ontology& ontology);

  /// The label, or else the local name. Where several names would read the same, the local name or IRI is added.
  std::string name(Id id) const;

  std::string write(Term term) const;

 private:
  std::string leaf(Term term) const;
  std::string operand(Term term) const;
  std::string list(std::span<const Term> terms, std::string_view separator) const;

  const Ontology& ontology_;
  std::vector<std::string_view> shown_;
  std::vector<bool> shared_;
};

}  // namespace hyperduce
