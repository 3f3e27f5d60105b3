#include "dl/schema.hpp"

namespace hyperduce::dl {

using Form = Concepts::Form;

Id Schema::addRole() { return (roleCount_ += 2) - 2; }

void Schema::includeRole(Id sub, Id super) {
  inclusions_.emplace_back(sub, super);
  inclusions_.emplace_back(inverseOf(sub), inverseOf(super));
}

void Schema::closeRoles() {
  hierarchy_ = RoleHierarchy(roleCount_, inclusions_);
  sortUnique(transitive_);
}

bool Schema::isSimple(Id role) const {
  return std::ranges::none_of(transitive_, [&](Id sub) { return isBelow(sub, role); });
}

void Schema::addTrigger(Id atom, Id other, Id consequence) {
  triggers_.resize(std::max<std::size_t>(triggers_.size(), concepts.size()));
  triggers_[atom].push_back({other, consequence});
  if (other != Concepts::top) triggers_[other].push_back({atom, consequence});
}

void Schema::implyFromAll(std::vector<Id> atoms, Id consequence) {
  sortUnique(atoms);
  while (atoms.size() > 2) {
    const Id both = concepts.addAtom();
    addTrigger(atoms[atoms.size() - 2], atoms.back(), both);
    atoms.pop_back();
    atoms.back() = both;
  }
  addTrigger(atoms[0], atoms.size() > 1 ? atoms[1] : Concepts::top, consequence);
}

std::optional<Schema::Sign> Schema::signOf(Id id) {
  if (concepts[id].form == Form::Atom) return Sign{id, true};
  if (const auto known = signs_.find(id); known != signs_.end()) return known->second;
  const std::optional<Sign> sign = findSign(id);
  signs_.emplace(id, sign);
  return sign;
}

std::optional<Schema::Sign> Schema::findSign(Id id) {
  const Concepts::Concept described = concepts[id];
  if (described.form == Form::AtLeast) {
    const std::optional<Sign> filler = signOf(described.filler);
    const Id atom = concepts.addAtom();
    if (filler) {
      addTrigger(filler->atom, Concepts::top, concepts.all(inverseOf(described.role), atom));
    } else {
      domains_.emplace_back(described.role, atom);
    }
    return Sign{atom, described.count == 1 && (filler ? filler->exact : described.filler == Concepts::top)};
  }
  std::vector<Id> atoms;
  bool exact = true;
  for (const Id part : described.parts) {
    const std::optional<Sign> sign = signOf(part);
    if (sign) atoms.push_back(sign->atom);
    exact = exact && sign && sign->exact;
  }
  if (atoms.empty() || (described.form == Form::Or && atoms.size() < described.parts.size())) return std::nullopt;
  const Id atom = concepts.addAtom();
  if (described.form == Form::And) {
    implyFromAll(atoms, atom);
  } else {
    for (const Id part : atoms) addTrigger(part, Concepts::top, atom);
  }
  return Sign{atom, exact};
}

// ¬C ⊔ D is the rule "sign of C gives D". Where the sign is not exact, ¬C stays among the choices.
void Schema::require(Id always) {
  const Concepts::Concept described = concepts[always];
  if (described.form == Form::And) {
    for (const Id part : described.parts) require(part);
    return;
  }
  if (described.form == Form::AtMost && described.count == 0) {  // a range
    domains_.emplace_back(inverseOf(described.role), Concepts::negation(described.filler));
    return;
  }
  std::vector<Id> atoms;
  std::vector<Id> choices;
  const std::vector<Id> parts = described.form == Form::Or ? described.parts : std::vector{always};
  for (const Id part : parts) {
    const std::optional<Sign> sign = signOf(Concepts::negation(part));
    // An inexact sign only delays a choice, which is needless once another atom guards it.
    if (sign && (sign->exact || atoms.empty())) atoms.push_back(sign->atom);
    if (!sign || !sign->exact) choices.push_back(part);
  }
  const Id consequence = concepts.disjunction(choices);
  if (!atoms.empty()) return implyFromAll(atoms, consequence);
  if (consequence != Concepts::top) universals_.push_back(consequence);
}

}  // namespace hyperduce::dl
