#pragma once

#include <optional>

#include "read/triples.hpp"
#include "support/csr.hpp"
#include "support/hash_map.hpp"

namespace hyperduce {

/// Reads the blank nodes of an RDF graph as lists and as OWL expressions.
class RdfExpressions {
 public:
  /// Thrown for a structure that stands for no OWL expression.
  struct Unrecognised {};

  RdfExpressions(Document& document, Triples triples);

  const std::vector<Triples::Triple>& triples() const { return triples_.all; }

  /// The local name of a term of RDF, RDFS or OWL; empty for any other.
  std::string_view keywordOf(Term term) const;

  /// A blank node's value for the predicate with this keyword, or for this name.
  std::optional<Term> valueOf(Term blank, std::string_view keyword) const;
  std::optional<Term> valueOf(Term blank, Id predicate) const;
  Term require(Term blank, std::string_view keyword) const;
  std::vector<Term> list(Term head) const;

  bool isDataProperty(Term term) const {
    return term.isName() && ontology_.isUsedAs(term.index(), Use::DataProperty) &&
           !ontology_.isUsedAs(term.index(), Use::ObjectProperty);
  }
  bool isDataRange(Term term, std::size_t depth = 0) const;

  /// A class expression or a data range.
  Term expression(Term term);

  /// The intersectionOf, unionOf or oneOf of a list.
  Term combination(std::string_view keyword, Term head);
  Term property(Term term);
  Term individual(Term term);

 private:
  struct Built {
    Term term;
    std::size_t size;  // as a tree
  };

  Term build(Term blank);
  Term restriction(Term blank, Term onProperty);
  Term datatypeRestriction(Term blank, Term datatype);
  Term cardinality(Term literal) const;

  Document& document_;
  Ontology& ontology_;
  Triples triples_;
  Csr<Id> byBlank_;
  mutable HashMap<Id, std::string_view> keywords_;
  HashMap<Id, Built> built_;
  std::size_t depth_ = 0;
  std::size_t size_ = 0;
};

}  // namespace hyperduce
