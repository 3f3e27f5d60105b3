// Lazy unfolding. A ≡ C is two rules, and where no atom guards C ⊑ A, as for C = ∀r.B, every node must choose between A
// and ¬C. Such an A is no atom here, but stands for C itself, so that only the nodes which meet it pay for it.
#include "dl/knowledge_base.hpp"

namespace hyperduce::dl {

using enum Kind;

/// A name that another axiom starts from stays an atom, or that axiom would have no guard either.
void KnowledgeBase::findDefinitions(std::span<const Axiom> axioms) {
  HashSet<Id> guards;
  for (Id position = 0; position < axioms.size(); ++position) {
    const Kind kind = ontology_.kindOf(axioms[position].term);
    const auto parts = ontology_.argumentsOf(axioms[position].term);
    if (kind < SubClassOf || kind > DisjointUnion) continue;
    if (kind == EquivalentClasses && parts.size() == 2 && parts[0].isName() != parts[1].isName()) {
      const std::size_t side = parts[0].isName() ? 0 : 1;
      if (classDefinitions_.emplace(parts[side].index(), Definition{parts[1 - side], position}).second) continue;
    }
    for (const Term part : kind == SubClassOf ? parts.first(1) : parts) {
      if (part.isName()) guards.insert(part.index());
    }
  }
  for (const Id name : guards) classDefinitions_.erase(name);
}

bool KnowledgeBase::isGuarded(Id id) {
  const Concept described = schema.concepts[id];
  if (described.form != Form::And && described.form != Form::Or && described.form != Form::AtLeast)
    return described.isClosed();
  if (const auto known = isGuarded_.find(id); known != isGuarded_.end()) return known->second;
  const auto guarded = [&](Id part) { return isGuarded(part); };
  bool result = false;
  if (described.form == Form::AtLeast) {
    result = schema.roles.isData(described.role) || described.filler == Concepts::top || guarded(described.filler);
  } else {
    const auto parts = schema.concepts.partsOf(id);
    result = described.form == Form::And ? std::ranges::any_of(parts, guarded) : std::ranges::all_of(parts, guarded);
  }
  return isGuarded_[id] = result;
}

/// The definition of the name if it is to stand for that, and otherwise `noId`.
Id KnowledgeBase::unfold(Id name) {
  const auto found = classDefinitions_.find(name);
  if (found == classDefinitions_.end() || unfolding_ == tuning::mostNestedDefinitions) return noId;
  const Definition definition = found->second;
  classDefinitions_.erase(found);  // so a name that is met within its own definition becomes an atom

  const auto outer = std::tuple(gap_, unknownData_, std::exchange(deepestUnfolded_, 0));
  ++unfolding_;
  const Id meaning = conceptOf(definition.meaning);
  --unfolding_;
  const Id depth = deepestUnfolded_ + 1;
  std::tie(gap_, unknownData_, deepestUnfolded_) = outer;
  if (classes_[name] != noId || depth > tuning::mostNestedDefinitions || isGuarded(meaning)) return noId;
  depthsOfUnfolded_.emplace(name, depth);
  untraced_.push_back(definition.position);
  return meaning;
}

Id KnowledgeBase::classConcept(Id name) {
  if (name <= builtin::nothing) return name == builtin::thing ? Concepts::top : Concepts::bottom;
  if (classes_.size() <= name) classes_.resize(name + 1, noId);
  if (classes_[name] == noId) {
    const Id meaning = unfold(name);
    if (classes_[name] == noId) classes_[name] = meaning == noId ? schema.concepts.addAtom() : meaning;
  }
  if (unfolding_ > 0) deepestUnfolded_ = std::max(deepestUnfolded_, valueOr(depthsOfUnfolded_, name, 0));
  return classes_[name];
}

}  // namespace hyperduce::dl
