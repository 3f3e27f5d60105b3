// Turns concepts that hold everywhere into rules. ¬C ⊔ D is the rule "the sign of C gives D", and ∃r.C gets its sign
// from C ⊑ ∀r⁻.sign. Where a sign is not exact, ¬C stays among the choices, but is faced only where the sign holds.
#include "dl/schema.hpp"

namespace hyperduce::dl {

std::vector<Id> Schema::partsOf(Id id) const {
  const auto parts = concepts.partsOf(id);
  return {parts.begin(), parts.end()};
}

void Schema::implyFromAll(std::vector<Id> atoms, Consequence consequence) {
  sortUnique(atoms);
  while (atoms.size() > 2) {
    const Id last = atoms.back();
    atoms.pop_back();
    const auto [entry, isNew] = pairAtoms_.emplace(pairKey(atoms.back(), last), concepts.size());
    if (isNew) addTrigger(atoms.back(), last, {concepts.addAtom(), 0});
    atoms.back() = entry->second;
  }
  if (atoms.size() == 1) return addTrigger(atoms[0], consequence);
  addTrigger(atoms[0], atoms[1], consequence);
}

std::optional<Schema::Sign> Schema::signOf(Id id) {
  const Concept described = concepts[id];
  if (described.isClosed()) return Sign{id, true};
  if (described.form != Form::AtLeast && described.form != Form::And && described.form != Form::Or) return std::nullopt;
  if (const auto known = signs_.find(id); known != signs_.end()) return known->second;
  const std::optional<Sign> sign = described.form == Form::AtLeast ? signOfRestriction(described) : signOfParts(id);
  signs_.emplace(id, sign);
  return sign;
}

std::optional<Schema::Sign> Schema::signOfRestriction(Concept restriction) {
  const bool isData = roles.isData(restriction.role);
  const std::optional<Sign> filler = isData ? std::nullopt : signOf(restriction.filler);
  const bool isUniversal = Roles::isUniversal(restriction.role);
  if (isUniversal && !filler) return std::nullopt;
  const Id atom = concepts.addAtom();
  const Id backwards = concepts.all(isUniversal ? Roles::universal : inverseOf(restriction.role), atom);
  const bool isOne = restriction.number == 1;
  if (filler) {
    addTrigger(filler->atom, {backwards, 0});
    return Sign{atom, isOne && filler->exact};
  }
  if (isData && restriction.filler != Concepts::top) {  // each value is tested
    addRange(concepts.all(restriction.role, concepts.implication(restriction.filler, backwards)), 0);
    return Sign{atom, isOne};
  }
  addRange(backwards, 0);
  return Sign{atom, isOne && restriction.filler == Concepts::top};
}

std::optional<Schema::Sign> Schema::signOfParts(Id id) {
  const bool isConjunction = concepts[id].form == Form::And;
  std::vector<Id> atoms;
  bool exact = true;
  for (const Id part : partsOf(id)) {
    const std::optional<Sign> sign = signOf(part);
    if (!sign && !isConjunction) return std::nullopt;
    if (sign) atoms.push_back(sign->atom);
    exact = exact && sign && sign->exact;
  }
  if (atoms.size() <= 1) return atoms.empty() ? std::nullopt : std::optional(Sign{atoms[0], false});
  const Id atom = concepts.addAtom();
  if (isConjunction) {
    implyFromAll(atoms, {atom, 0});
  } else {
    for (const Id part : atoms) addTrigger(part, {atom, 0});
  }
  return Sign{atom, exact};
}

Id Schema::atomAbove(Id id) {
  if (id == Concepts::top) return id;
  if (const std::optional<Sign> sign = signOf(id); sign && sign->exact) return sign->atom;
  const Id atom = concepts.addAtom();
  require(concepts.implication(id, atom), 0);
  return atom;
}

Id Schema::claim(Id id) {
  const Concept described = concepts[id];
  const bool isRestriction = described.form == Form::AtLeast || described.form == Form::AtMost;
  if (isRestriction ? roles.isData(described.role) : described.form != Form::And && described.form != Form::Or)
    return id;
  if (const Id known = valueOr(claims_, id, noId); known != noId) return known;
  const Id rewritten = rewriteClaim(id);
  claims_.emplace(id, rewritten);
  return rewritten;
}

Id Schema::rewriteClaim(Id id) {
  const Concept described = concepts[id];
  if (described.form == Form::AtLeast)
    return concepts.atLeast(described.number, described.role, claim(described.filler));
  if (described.isUniversal()) return concepts.all(described.role, claim(Concepts::negation(described.filler)));
  if (described.form == Form::AtMost) {
    const std::optional<Sign> sign = signOf(described.filler);
    return sign && sign->exact ? concepts.atMost(described.number, described.role, sign->atom) : id;
  }
  std::vector<Id> parts = partsOf(id);
  const auto hasSign = [&](Id part) { return signOf(Concepts::negation(part)).has_value(); };
  if (described.form == Form::Or && std::ranges::any_of(parts, hasSign)) {
    const Id atom = concepts.addAtom();
    parts.push_back(Concepts::negation(atom));
    requireOneOf(parts, 0);
    return atom;
  }
  for (Id& part : parts) part = claim(part);
  return described.form == Form::And ? concepts.conjunction(parts) : concepts.disjunction(parts);
}

void Schema::requireOneOf(const std::vector<Id>& parts, Reason axiom) {
  std::vector<Id> atoms;
  std::vector<Id> choices;
  for (const Id part : parts) {
    const std::optional<Sign> sign = signOf(Concepts::negation(part));
    if (sign) atoms.push_back(sign->atom);
    if (!sign || !sign->exact) choices.push_back(claim(part));
  }
  const Id consequence = concepts.disjunction(choices);
  if (consequence == Concepts::top) return;
  if (!atoms.empty()) return implyFromAll(atoms, {consequence, axiom});
  universals_.push_back({consequence, axiom});
}

void Schema::require(Id always, Reason axiom) {
  const Concept described = concepts[always];
  if (described.form == Form::And) {
    for (const Id part : partsOf(always)) require(part, axiom);
  } else if (described.form == Form::AtMost && Roles::isUniversal(described.role)) {
    require(Concepts::negation(described.filler), axiom);
  } else if (described.isUniversal()) {
    addRange(claim(always), axiom);
  } else if (described.form == Form::AtMost) {  // it can fail only where there is an edge
    addRange(concepts.all(inverseOf(described.role), claim(always)), axiom);
  } else if (described.form != Form::Or) {
    requireOneOf({always}, axiom);
  } else {
    // C ⊔ D ⊑ E is two inclusions, each of which may have a sign where the union has none.
    std::vector<Id> parts = partsOf(always);
    const auto isUnsigned = [&](Id part) { return !signOf(Concepts::negation(part)); };
    const auto split = std::ranges::find_if(parts, [&](Id part) { return concepts[part].form == Form::And; });
    if (parts.size() > 2 || split == parts.end() || !std::ranges::all_of(parts, isUnsigned))
      return requireOneOf(parts, axiom);
    const Id other = parts[split == parts.begin() ? 1 : 0];
    if (concepts[other].form == Form::And) return requireOneOf(parts, axiom);
    for (const Id conjunct : partsOf(*split)) require(concepts.disjunction({conjunct, other}), axiom);
  }
}

}  // namespace hyperduce::dl
