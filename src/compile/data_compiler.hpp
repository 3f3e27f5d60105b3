#pragma once

#include <optional>

#include "compile/data_range.hpp"
#include "compile/rule_set.hpp"
#include "owl/ontology.hpp"

namespace hyperduce {

/// Data ranges as items. A data value is a context like any other, and how ranges relate is worked out here.
class DataCompiler {
 public:
  explicit DataCompiler(const Ontology& ontology) : ontology_(&ontology) {}

  /// The value of a literal. Nothing where it is ill-typed or of an unknown datatype.
  std::optional<DataRange> valueOf(Term literal) const;

  /// Nothing where the range is not convex or uses an unknown datatype or facet.
  std::optional<DataRange> rangeOf(Term range, std::size_t depth = 0) const;

  void define(Term datatype, Term range) { definitions_.emplace(datatype.index(), range); }

  /// The item that says a value is in the range, for a right side.
  Id asserted(RuleSet& rules, const DataRange& range, Term written);

  /// The item that follows where a value is known to be in the range, for a left side.
  Id tested(RuleSet& rules, const DataRange& range, Term written);

  /// Relates each asserted range to the tested ones.
  void update(RuleSet& rules);

  /// What follows where all of these asserted items hold of one value.
  std::vector<Id> consequences(const RuleSet& rules, std::span<const Id> items) const;

  /// Whether tested ranges might cover an asserted one only together, which takes reasoning by cases.
  bool needsCases() const;

  bool isEmpty() const { return entries_.empty(); }
  bool isAsserted(const RuleSet& rules, Id item) const;
  bool isOneValue(const RuleSet& rules, Id item) const {
    return rules.has(item, Form::Data) && entries_[rules.shapes[item].first].range.isOneValue();
  }
  Term writtenAs(const RuleSet& rules, Id item) const { return entries_[rules.shapes[item].first].written; }

  /// The tested item of each single value that is asserted somewhere.
  std::vector<Id> testEveryValue(RuleSet& rules);

 private:
  struct Entry {
    DataRange range;
    Term written;
    Id item;
    bool asserted;
  };

  Id add(RuleSet& rules, HashMap<std::string, Id>& known, Entry entry);

  const Ontology* ontology_;
  HashMap<Id, Term> definitions_;
  std::vector<Entry> entries_;
  HashMap<std::string, Id> asserted_;
  HashMap<std::string, Id> tested_;
  std::vector<Id> testedWideRanges_;
  Id related_ = 0;
};

}  // namespace hyperduce
