// Questions for the tableau. An axiom follows if none of the ways of denying it has a model.

#include "dl/knowledge_base.hpp"

namespace hyperduce::dl {

using enum Kind;
using Sort = Fact::Sort;

/// A path that ends at something which the role does not reach from its start.
std::vector<Fact> KnowledgeBase::pathOutside(std::span<const Id> path, Id super) {
  Concepts& concepts = schema.concepts;
  const Id end = concepts.addAtom();
  Id start = end;
  for (auto step = path.rbegin(); step != path.rend(); ++step) start = concepts.atLeast(1, *step, start);
  return {{Sort::Member, start, anyone}, {Sort::Member, concepts.all(super, Concepts::negation(end)), anyone}};
}

std::optional<std::vector<std::vector<Fact>>> KnowledgeBase::refutationsOfRoleAxiom(Term axiom) {
  const Kind kind = ontology_.kindOf(axiom);
  const auto parts = ontology_.argumentsOf(axiom);
  const auto at = [&](std::size_t position) { return role(parts[position % parts.size()]); };
  const auto edgeOf = [&](Id some) {
    return Fact{Sort::Edge, some, anyone, individual(builtin::thing)};
  };  // no individual has that name
  std::vector<std::vector<Fact>> cases;
  switch (kind) {
    case SubObjectPropertyOf: {
      if (parts[1].is(builtin::topObjectProperty)) break;
      const bool isChain = ontology_.kindOf(parts[0]) == ObjectPropertyChain;
      std::vector<Id> path;
      for (const Term step : isChain ? ontology_.argumentsOf(parts[0]) : parts.first(1)) path.push_back(role(step));
      cases = {pathOutside(path, at(1))};
      break;
    }
    case EquivalentObjectProperties:
      for (std::size_t sub = 0; sub < parts.size(); ++sub)
        cases.push_back(pathOutside(std::array{at(sub)}, at(sub + 1)));
      break;
    case InverseObjectProperties:
    case SymmetricObjectProperty:
      for (std::size_t sub = 0; sub < parts.size(); ++sub)
        cases.push_back(pathOutside(std::array{at(sub)}, inverseOf(at(sub + 1))));
      break;
    case TransitiveObjectProperty: cases = {pathOutside(std::array{at(0), at(0)}, at(0))}; break;
    case ReflexiveObjectProperty: {
      const Id self = schema.concepts.addAtom();
      cases = {
          {{Sort::Member, self, anyone}, {Sort::Member, schema.concepts.all(at(0), Concepts::negation(self)), anyone}}};
      break;
    }
    case IrreflexiveObjectProperty: cases = {{{Sort::Edge, at(0), anyone, anyone}}}; break;
    case AsymmetricObjectProperty: cases = {{edgeOf(at(0)), edgeOf(inverseOf(at(0)))}}; break;
    case DisjointObjectProperties:
      for (std::size_t first = 0; first < parts.size(); ++first) {
        for (std::size_t second = 0; second < first; ++second) cases.push_back({edgeOf(at(first)), edgeOf(at(second))});
      }
      break;
    default: return std::nullopt;
  }
  return cases;
}

std::vector<std::vector<Fact>> KnowledgeBase::refutationsOf(const Axiom& axiom) {
  const Kind kind = ontology_.kindOf(axiom.term);
  const auto parts = ontology_.argumentsOf(axiom.term);
  const auto at = [&](std::size_t position) { return individual(parts[position].index()); };
  std::vector<std::vector<Fact>> cases;
  if (auto ofRoles = refutationsOfRoleAxiom(axiom.term)) {
    cases = std::move(*ofRoles);
  } else if (kind == ObjectPropertyAssertion) {
    const Id other = Concepts::negation(nominal(parts[2], false));
    cases = {{{Sort::Member, schema.concepts.all(role(parts[0]), other), at(1)}}};
  } else if (kind == NegativeObjectPropertyAssertion) {
    cases = {{{Sort::Edge, role(parts[0]), at(1), at(2)}}};
  } else if (kind == SameIndividual || kind == DifferentIndividuals) {
    for (std::size_t first = 0; first < parts.size(); ++first) {
      for (std::size_t second = 0; second < first; ++second) {
        cases.push_back({kind == DifferentIndividuals
                             ? Fact{Sort::Same, 0, at(first), at(second)}
                             : Fact{Sort::Member, Concepts::negation(nominal(parts[second], false)), at(first)}});
      }
    }
  } else {
    for (const Fact fact : translate(axiom.term, false)) {
      cases.push_back(
          {{Sort::Member, Concepts::negation(fact.what), fact.sort == Sort::Member ? fact.subject : anyone}});
    }
  }
  if (cases.empty() && !gap_.empty()) cases.emplace_back();
  noteGap(axiom);
  return cases;
}

Fact KnowledgeBase::memberOfLeftSide(const Axiom& inclusion) {
  const Id member = conceptOf(ontology_.argumentsOf(inclusion.term)[0], true);
  gap_ = {};  // the inclusion's refutation has noted it
  return {Sort::Member, member, anyone};
}

}  // namespace hyperduce::dl
