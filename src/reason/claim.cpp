#include "reason/claim.hpp"

#include "compile/expression_compiler.hpp"
#include "owl/terms.hpp"

namespace hyperduce {

using enum Kind;

std::vector<Claim> claimsOf(Ontology& ontology, const Axiom& axiom) {
  const Kind kind = ontology.kindOf(axiom.term);
  std::vector<Term> parts = copyArguments(ontology, axiom.term);
  const auto like = [&](Kind madeKind, std::span<const Term> arguments) {
    return Axiom{ontology.make(madeKind, arguments), axiom.source, axiom.line};
  };
  std::vector<Claim> claims;
  if (kind == NegativeObjectPropertyAssertion) return {{like(ObjectPropertyAssertion, parts), true}};
  if (kind == NegativeDataPropertyAssertion) return {{like(DataPropertyAssertion, parts), true}};
  if (kind == EquivalentClasses) {
    for (std::size_t at = 0; at < parts.size(); ++at) {
      append(claims, claimsOf(ontology, like(SubClassOf, std::vector{parts[at], parts[(at + 1) % parts.size()]})));
    }
    return claims;
  }
  if (kind == DisjointClasses || kind == DifferentIndividuals) {
    for (std::size_t at = 0; at < parts.size(); ++at) {
      for (const Term other : std::span(parts).first(at)) {
        const std::vector pair{other, parts[at]};
        claims.push_back(kind == DifferentIndividuals
                             ? Claim{like(SameIndividual, pair), true}
                             : Claim{like(SubClassOf, std::vector{ontology.make(ObjectIntersectionOf, pair),
                                                                  Term::name(builtin::nothing)})});
      }
    }
    return claims;
  }
  if (kind != SubClassOf && kind != ClassAssertion) return {{axiom}};

  Term& claimed = parts[kind == SubClassOf ? 1 : 0];
  if (ontology.kindOf(claimed) == ObjectIntersectionOf) {
    for (const Term conjunct : copyArguments(ontology, claimed)) {
      claimed = conjunct;
      append(claims, claimsOf(ontology, like(kind, parts)));
    }
    return claims;
  }
  if (isPositive(ontology, claimed)) return {{axiom}};
  claimed = negate(ontology, claimed);
  if (kind == ClassAssertion) return {{like(kind, parts), true}};
  return {{like(kind, std::vector{ontology.make(ObjectIntersectionOf, parts), Term::name(builtin::nothing)})}};
}

}  // namespace hyperduce
