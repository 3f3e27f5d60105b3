#include "compile/data_compiler.hpp"

#include "owl/functional_writer.hpp"
#include "support/limits.hpp"
#include "support/tuning.hpp"

namespace hyperduce {

std::optional<DataRange> DataCompiler::valueOf(Term literal) const {
  if (!literal.isLiteral()) return std::nullopt;
  const Literal parts = ontology_->literalOf(literal);
  return DataRange::ofLiteral(parts.text, ontology_->iriOf(parts.datatype), parts.language);
}

std::optional<DataRange> DataCompiler::rangeOf(Term range, std::size_t depth) const {
  if (depth > limits::nesting) return std::nullopt;  // definitions may be circular
  if (range.isLiteral()) return valueOf(range);
  if (range.isName()) {
    const auto defined = definitions_.find(range.index());
    if (defined != definitions_.end()) return rangeOf(defined->second.range, depth + 1);
    return DataRange::ofDatatype(ontology_->iriOf(range.index()));
  }
  const auto parts = ontology_->argumentsOf(range);
  const Kind kind = ontology_->kindOf(range);
  if (kind == Kind::DataComplementOf) return std::nullopt;
  std::optional<DataRange> result = rangeOf(parts[0], depth + 1);
  if (kind == Kind::DatatypeRestriction) {
    if (parts.size() % 2 == 0) return std::nullopt;
    for (std::size_t at = 1; result && at < parts.size(); at += 2) {
      if (!parts[at].isName() || !parts[at + 1].isLiteral()) return std::nullopt;
      const Literal bound = ontology_->literalOf(parts[at + 1]);
      if (!bound.language.empty()) return std::nullopt;
      result = result->restricted(ontology_->iriOf(parts[at].index()), bound.text, ontology_->iriOf(bound.datatype));
    }
    return result;
  }
  if (kind != Kind::DataIntersectionOf && parts.size() > 1) return std::nullopt;
  for (std::size_t at = 1; result && at < parts.size(); ++at) {
    const auto part = rangeOf(parts[at], depth + 1);
    result = part ? std::optional(result->intersection(*part)) : std::nullopt;
  }
  return result;
}

bool DataCompiler::isIllTyped(Term literal) const {
  const Id datatype = ontology_->literalOf(literal).datatype;
  return datatype != builtin::string && !valueOf(literal) && DataRange::ofDatatype(ontology_->iriOf(datatype));
}

void DataCompiler::define(Term datatype, Term range, Id assumable) {
  if (datatype.isName() && !DataRange::ofDatatype(ontology_->iriOf(datatype.index())))
    definitions_.emplace(datatype.index(), Definition{range, assumable});
}

bool DataCompiler::isDefinedAs(Term datatype, Term range) const {
  const auto defined = datatype.isName() ? definitions_.find(datatype.index()) : definitions_.end();
  return defined != definitions_.end() &&
         toCanonical(*ontology_, defined->second.range) == toCanonical(*ontology_, range);
}

bool DataCompiler::certainlyEquals(Term datatype, Term range) const {
  if (assumedDefinitionIn(datatype) != noId || assumedDefinitionIn(range) != noId) return false;
  const auto defined = rangeOf(datatype);
  const auto given = rangeOf(range);
  return defined && given && defined->isWithin(*given) && given->isWithin(*defined);
}

Id DataCompiler::assumedDefinitionIn(Term range, std::size_t depth) const {
  if (definitions_.empty() || depth > limits::nesting) return noId;
  if (range.isName()) {
    const auto defined = definitions_.find(range.index());
    if (defined == definitions_.end()) return noId;
    const auto [definition, assumable] = defined->second;
    return assumable != noId || !rangeOf(definition) ? assumable : assumedDefinitionIn(definition, depth + 1);
  }
  if (range.isLiteral()) return noId;
  for (const Term part : ontology_->argumentsOf(range)) {
    if (const Id found = assumedDefinitionIn(part, depth + 1); found != noId) return found;
  }
  return noId;
}

Id DataCompiler::add(RuleSet& rules, Entry entry) {
  entry.item = rules.addItem({Form::Data, countOf(entries_)});
  if (entry.sort == Sort::Tested) {
    (entry.range.isOneValue() ? testedValues_ : testedWideRanges_).push_back(countOf(entries_));
    spareValues_.clear();
    related_ = 0;
  }
  return entries_.emplace_back(std::move(entry)).item;
}

Id DataCompiler::findOrAdd(RuleSet& rules, HashMap<std::string, Id>& known, Entry entry) {
  if (entry.range.isEmpty()) return nothing;
  if (DataRange().isWithin(entry.range)) return thing;
  const auto [found, isNew] = known.emplace(entry.range.key(), rules.itemCount());
  if (isNew) add(rules, std::move(entry));
  return found->second;
}

Id DataCompiler::asserted(RuleSet& rules, const DataRange& range, Term written) {
  return findOrAdd(rules, asserted_, {Sort::Asserted, range, written});
}

Id DataCompiler::tested(RuleSet& rules, const DataRange& range, std::optional<Term> written) {
  return findOrAdd(rules, tested_, {Sort::Tested, range, written});
}

Id DataCompiler::witness(RuleSet& rules, Term literal) {
  if (!literal.isLiteral()) return noId;
  const Literal parts = ontology_->literalOf(literal);
  if (ontology_->iriOf(parts.datatype) != witnessDatatype) return noId;
  const auto [found, isNew] = witnesses_.emplace(parts.text, rules.itemCount());
  if (isNew) add(rules, {Sort::Witness});
  return found->second;
}

Id DataCompiler::oneOfMany(RuleSet& rules, std::size_t count) {
  return add(rules, {.sort = Sort::OneOfMany, .count = count});
}

Id DataCompiler::someValue(RuleSet& rules) {
  if (someValue_ == noId) someValue_ = oneOfMany(rules, 1);
  return someValue_;
}

std::vector<Id> DataCompiler::testEveryValue(RuleSet& rules) {
  std::vector<Id> items;
  for (const Entry& entry : std::vector(entries_)) {
    if (entry.sort == Sort::Witness) items.push_back(entry.item);
    if (entry.sort == Sort::Asserted && entry.range.isOneValue())
      items.push_back(tested(rules, entry.range, entry.written));
  }
  return items;
}

DataRange DataCompiler::intersectionOf(const RuleSet& rules, std::span<const Id> items) const {
  DataRange common = entryOf(rules, items[0]).range;
  for (const Id item : items.subspan(1)) common = common.intersection(entryOf(rules, item).range);
  return common;
}

bool DataCompiler::eachNarrows(const RuleSet& rules, std::span<const Id> items, const DataRange& start) const {
  return std::ranges::none_of(items, [&](Id item) {
    DataRange others = start;
    for (const Id other : items) {
      if (other != item) others = others.intersection(entryOf(rules, other).range);
    }
    return others.isWithin(entryOf(rules, item).range);
  });
}

std::vector<Id> DataCompiler::consequencesOf(const DataRange& range) const {
  if (range.isEmpty()) return {nothing};
  std::vector<Id> found;
  if (range.isOneValue()) {
    if (const Id same = valueOr(tested_, range.key(), noId); same != noId) found.push_back(same);
  }
  for (const Id index : testedWideRanges_) {
    if (range.isWithin(entries_[index].range)) found.push_back(entries_[index].item);
  }
  return found;
}

void DataCompiler::update(RuleSet& rules) {
  for (; related_ < entries_.size(); ++related_) {
    const Entry& entry = entries_[related_];
    if (entry.sort != Sort::Asserted) continue;
    for (const Id head : consequencesOf(entry.range)) rules.imply(entry.item, head);
  }
}

std::size_t DataCompiler::spareValuesIn(const DataRange& range) {
  if (range.isOneValue()) return 1;
  const auto [entry, isNew] = spareValues_.emplace(range.key(), 0);
  if (isNew) entry->second = countSpareValues(range);
  return entry->second;
}

std::vector<DataRange> DataCompiler::casesOf(const DataRange& range) const {
  std::vector<DataRange> pieces{range};
  for (const auto* tested : {&testedWideRanges_, &testedValues_}) {
    for (const Id index : *tested) {
      for (const DataRange& piece : std::exchange(pieces, {})) {
        const DataRange inside = piece.intersection(entries_[index].range);
        if (inside.isEmpty() || piece.isWithin(inside)) {
          pieces.push_back(piece);
        } else {
          pieces.insert(pieces.end(), {inside, piece.without(inside)});
        }
      }
      if (pieces.size() > tuning::mostDataCases) return {};
    }
  }
  return pieces;
}

std::size_t DataCompiler::countSpareValues(const DataRange& range) const {
  DataRange spare = range;
  for (const Id index : testedWideRanges_) {
    if (!range.isWithin(entries_[index].range)) spare = spare.without(entries_[index].range);
    if (spare.isEmpty()) return 0;
  }
  if (spare.size() == DataRange::countless) return DataRange::countless;
  const auto isInside = [&](Id index) { return entries_[index].range.isWithin(spare); };
  return spare.size() - static_cast<std::size_t>(std::ranges::count_if(testedValues_, isInside));
}

}  // namespace hyperduce
