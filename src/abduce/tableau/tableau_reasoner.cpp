// An axiom is entailed if each way of denying it has no model.
#include "abduce/tableau/tableau_reasoner.hpp"

namespace hyperduce {

TableauReasoner::TableauReasoner(const Ontology& ontology, std::vector<Axiom> axioms, std::span<const Axiom> abducibles)
    : ontology_(ontology), axioms_(std::move(axioms)), abducibles_(abducibles) {
  for (const Axiom& axiom : abducibles) isStructural_.push_back(dl::isStructural(ontology, axiom));
}

void TableauReasoner::pose(std::span<const Axiom> asked, std::span<const Axiom> context, dl::Allowance& allowance) {
  asked_.assign(asked.begin(), asked.end());
  context_.assign(context.begin(), context.end());
  allowance_ = &allowance;
  profilesInContext_.clear();
  for (const auto& [structural, variant] : variants_) variant->isPosed = false;
  variantFor({});
}

void TableauReasoner::forget() {
  for (const auto& [structural, variant] : variants_) variant->reasoner.forget();
}

SetAside TableauReasoner::setAside() const {
  SetAside all = ofDroppedVariants_;
  for (const auto& [structural, variant] : variants_) all.merge(variant->reasoner.setAside());
  return all;
}

SetAside TableauReasoner::setAsideAtMost() const {
  SetAside all = setAside();
  all.merge(variants_.begin()->second->base.withUnknownData);
  return all;
}

void TableauReasoner::poseIn(Variant& variant) const {
  variant.isPosed = true;
  variant.context.clear();
  variant.refutations.clear();
  variant.leftSides.clear();
  for (const Axiom& axiom : context_) append(variant.context, variant.base.factsFor(axiom));
  for (const Axiom& axiom : asked_) {
    variant.refutations.push_back(variant.base.refutationsOf(axiom));
    const bool isInclusion = ontology_.kindOf(axiom.term) == Kind::SubClassOf;
    variant.leftSides.push_back(isInclusion ? dl::Facts{variant.base.memberOfLeftSide(axiom)} : dl::Facts());
  }
}

TableauReasoner::Variant& TableauReasoner::variantFor(std::span<const Id> assumed) {
  std::vector<Id> structural;
  std::ranges::copy_if(assumed, std::back_inserter(structural),
                       [&](Id assumption) { return isStructural_[assumption]; });
  std::ranges::sort(structural);
  if (!variants_.contains(structural)) {
    if (variants_.size() >= tuning::mostVariants) {
      ofDroppedVariants_ = setAside();
      variants_.erase(std::next(variants_.begin()), variants_.end());
    }
    std::vector<Axiom> axioms = axioms_;
    for (const Id assumption : structural) axioms.push_back(abducibles_[assumption]);
    if (!structural.empty())
      allowance_->spend(tuning::workForKnowledgeBase +
                        tuning::workToTranslateAxiom * (axioms.size() + abducibles_.size()));
    Variant& made = *variants_.emplace(structural, std::make_unique<Variant>(ontology_, axioms)).first->second;
    made.structural = structural;
    for (Id at = 0; at < abducibles_.size(); ++at)
      made.abducibles.push_back(isStructural_[at] ? dl::Facts() : made.base.factsFor(abducibles_[at]));
  }
  Variant& variant = *variants_.at(structural);
  if (!variant.isPosed) poseIn(variant);
  return variant;
}

bool TableauReasoner::isSatisfiable(Variant& variant, std::span<const Id> assumed, std::span<const dl::Fact> more) {
  ++checks_;
  latest_ = &variant;
  std::vector<std::span<const dl::Fact>> premises{variant.context, more};
  for (const Id assumption : assumed) premises.emplace_back(variant.abducibles[assumption]);
  return variant.reasoner.isSatisfiable(premises, *allowance_);
}

bool TableauReasoner::entails(std::span<const Id> assumed, std::size_t asked) {
  Variant& variant = variantFor(assumed);
  return std::ranges::none_of(variant.refutations[asked],
                              [&](const dl::Facts& opposite) { return isSatisfiable(variant, assumed, opposite); });
}

std::vector<Id> TableauReasoner::entailedAmong(std::span<const Id> assumed, std::span<const Id> asked) {
  std::vector<Id> entailed;
  std::ranges::copy_if(asked, std::back_inserter(entailed), [&](Id other) {
    return (assumed.size() != 1 || mayEntailAlone(assumed[0], other)) && entails(assumed, other);
  });
  return entailed;
}

bool TableauReasoner::hasLeftSide(std::span<const Id> assumed, std::size_t asked) {
  Variant& variant = variantFor(assumed);
  return variant.leftSides[asked].empty() || isSatisfiable(variant, assumed, variant.leftSides[asked]);
}

bool TableauReasoner::mayEntailAlone(Id abducible, std::size_t asked) {
  Variant& variant = variantFor({});
  const std::vector<dl::Facts>& cases = variant.refutations[asked];
  if (isStructural_[abducible] || cases.size() != 1 || cases[0].size() != 1) return true;
  const dl::Fact denial = cases[0][0];
  const dl::Concepts& concepts = variant.base.schema.concepts;
  const Id atom = dl::Concepts::negation(denial.what);
  if (denial.sort != dl::Fact::Sort::Member || concepts[atom].form != dl::Form::Atom) return true;

  Profiles& profiles = context_.empty() ? profiles_ : profilesInContext_;
  const std::uint64_t key = pairKey(denial.subject, abducible);
  auto known = profiles.find(key);
  if (known == profiles.end()) {
    std::vector<Id> atoms;
    const dl::Fact present{dl::Fact::Sort::Member, dl::Concepts::top, denial.subject};
    if (isSatisfiable(variant, {&abducible, 1}, {&present, 1})) {
      variant.reasoner.latest().forEachConcept(denial.subject, [&](Id id, bool) {
        if (concepts[id].form == dl::Form::Atom) atoms.push_back(id);
      });
    }
    std::ranges::sort(atoms);
    known = profiles.emplace(key, std::move(atoms)).first;
  }
  return std::ranges::binary_search(known->second, atom);
}

void TableauReasoner::extendModel(std::span<const Id> wanted, std::size_t work) {
  dl::Tableau& tableau = latest_->reasoner.latest();
  const std::size_t end = allowance_->spent() + work;
  std::vector<std::span<const dl::Fact>> premises;
  for (std::size_t width = 1; !wanted.empty() && allowance_->spent() < end;) {
    width = std::min(width, wanted.size());
    premises.clear();
    for (const Id abducible : wanted.first(width)) premises.emplace_back(latest_->abducibles[abducible]);
    const bool fits = tableau.extend(premises, work / 4);
    if (fits || width == 1) wanted = wanted.subspan(width);
    width = fits ? 2 * width : (width + 3) / 4;
  }
}

bool TableauReasoner::clashes(std::span<const Id> assumed, std::span<const Id> asked) {
  Variant& variant = variantFor(assumed);
  dl::Facts facts;
  for (const Id position : asked) {
    if (ontology_.kindOf(asked_[position].term) != Kind::ClassAssertion) continue;
    const dl::Fact denial = variant.refutations[position][0][0];
    facts.push_back({denial.sort, dl::Concepts::negation(denial.what), denial.subject});
  }
  return !isSatisfiable(variant, assumed, facts);
}

std::vector<Word> TableauReasoner::model() const {
  std::vector<Word> bits(wordsFor(abducibles_.size()));
  allowance_->spend(abducibles_.size());
  const auto holds = [&](dl::Fact fact) { return latest_->reasoner.latest().holds(fact); };
  for (Id at = 0; at < abducibles_.size(); ++at) {
    if (isStructural_[at] ? contains(latest_->structural, at) : std::ranges::all_of(latest_->abducibles[at], holds))
      setBit(bits, at);
  }
  return bits;
}

}  // namespace hyperduce
