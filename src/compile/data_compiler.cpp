#include "compile/data_compiler.hpp"

#include "support/limits.hpp"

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
    return defined != definitions_.end() ? rangeOf(defined->second, depth + 1)
                                         : DataRange::ofDatatype(ontology_->iriOf(range.index()));
  }
  const auto parts = ontology_->argumentsOf(range);
  const Kind kind = ontology_->kindOf(range);
  if (kind == Kind::DataComplementOf) return std::nullopt;
  std::optional<DataRange> result = rangeOf(parts[0], depth + 1);
  if (kind == Kind::DatatypeRestriction) {
    if (parts.size() % 2 == 0) return std::nullopt;
    for (std::size_t at = 1; result && at < parts.size(); at += 2) {
      const auto bound = valueOf(parts[at + 1]);
      result =
          bound && parts[at].isName() ? result->restricted(ontology_->iriOf(parts[at].index()), *bound) : std::nullopt;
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

Id DataCompiler::add(RuleSet& rules, HashMap<std::string, Id>& known, Entry entry) {
  if (entry.range.isEmpty()) return nothing;
  if (DataRange().isWithin(entry.range)) return thing;
  const auto [found, isNew] = known.emplace(entry.range.key(), rules.itemCount());
  if (isNew) {
    entry.item = rules.addItem({Form::Data, countOf(entries_)});
    if (!entry.asserted && !entry.range.isOneValue()) testedWideRanges_.push_back(countOf(entries_));
    if (!entry.asserted) related_ = 0;
    entries_.push_back(std::move(entry));
  }
  return found->second;
}

Id DataCompiler::asserted(RuleSet& rules, const DataRange& range, Term written) {
  return add(rules, asserted_, {range, written, noId, true});
}

Id DataCompiler::tested(RuleSet& rules, const DataRange& range, Term written) {
  return add(rules, tested_, {range, written, noId, false});
}

bool DataCompiler::isAsserted(const RuleSet& rules, Id item) const {
  return rules.has(item, Form::Data) && entries_[rules.shapes[item].first].asserted;
}

std::vector<Id> DataCompiler::testEveryValue(RuleSet& rules) {
  std::vector<Id> items;
  for (const Entry& entry : std::vector(entries_)) {
    if (entry.asserted && entry.range.isOneValue()) items.push_back(tested(rules, entry.range, entry.written));
  }
  return items;
}

std::vector<Id> DataCompiler::consequences(const RuleSet& rules, std::span<const Id> items) const {
  DataRange common;
  for (const Id item : items) common = common.intersection(entries_[rules.shapes[item].first].range);
  if (common.isEmpty()) return {nothing};
  std::vector<Id> found;
  if (common.isOneValue()) {
    if (const Id same = valueOr(tested_, common.key(), noId); same != noId) found.push_back(same);
  }
  for (const Id index : testedWideRanges_) {
    if (common.isWithin(entries_[index].range)) found.push_back(entries_[index].item);
  }
  return found;
}

void DataCompiler::update(RuleSet& rules) {
  for (; related_ < entries_.size(); ++related_) {
    const Entry& entry = entries_[related_];
    if (!entry.asserted) continue;
    for (const Id head : consequences(rules, {&entry.item, 1})) rules.imply(entry.item, head);
  }
}

bool DataCompiler::needsCases() const {
  for (const Entry& whole : entries_) {
    if (!whole.asserted || whole.range.isOneValue()) continue;
    bool coversStart = false;
    bool coversEnd = false;
    for (const Entry& part : entries_) {
      if (part.asserted || whole.range.isWithin(part.range) || whole.range.intersection(part.range).isEmpty()) continue;
      coversStart |= part.range.endsBefore(whole.range) && !part.range.startsAfter(whole.range);
      coversEnd |= part.range.startsAfter(whole.range) && !part.range.endsBefore(whole.range);
    }
    if (coversStart && coversEnd) return true;
  }
  return false;
}

}  // namespace hyperduce
