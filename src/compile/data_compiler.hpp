// Data ranges as items. A data value is a context like any other, and how ranges relate is worked out here.
//
// The rules are complete as long as each value can be chosen so that it is in no tested range without having to be.
// `spareValuesIn` counts the values for which that holds.
#pragma once

#include <optional>

#include "compile/rule_set.hpp"
#include "data/data_range.hpp"
#include "owl/ontology.hpp"

namespace hyperduce {

/// Its literals are witnesses: each stands for one value, of which nothing is known.
inline constexpr std::string_view witnessDatatype = "urn:hyperduce:witness";

class DataCompiler {
 public:
  explicit DataCompiler(const Ontology& ontology) : ontology_(&ontology) {}

  /// Nothing for a complement, a choice among several, a pattern, an unknown datatype or an ill-typed literal.
  std::optional<DataRange> rangeOf(Term range, std::size_t depth = 0) const;

  /// Whether a literal is none of the values of a datatype that is known.
  bool isIllTyped(Term literal) const;

  /// `assumable` is the number of the axiom if it may not hold, else `noId`. The first definition stands.
  void define(Term datatype, Term range, Id assumable);

  bool isDefinedAs(Term datatype, Term range) const;

  /// Whether the datatype has this range under every choice of the assumable axioms.
  bool certainlyEquals(Term datatype, Term range) const;

  /// An assumable definition that the range rests on, or `noId`.
  Id assumedDefinitionIn(Term range, std::size_t depth = 0) const;

  /// The item that says a value is in the range, for a right side.
  Id asserted(RuleSet& rules, const DataRange& range, Term written);

  /// The item that follows where a value is known to be in the range, for a left side.
  Id tested(RuleSet& rules, const DataRange& range, std::optional<Term> written);

  /// The item of a witness, for either side; `noId` for any other term.
  Id witness(RuleSet& rules, Term literal);

  /// An item that marks one of `count` different values in the same ranges.
  Id oneOfMany(RuleSet& rules, std::size_t count);
  /// Marks a value whose range is not known as data, so that it is never taken for an individual.
  Id someValue(RuleSet& rules);

  /// Relates each asserted range to the tested ones.
  void update(RuleSet& rules);

  DataRange intersectionOf(const RuleSet& rules, std::span<const Id> items) const;

  /// Whether each item leaves out a value of `start` that all the others have.
  bool eachNarrows(const RuleSet& rules, std::span<const Id> items, const DataRange& start) const;

  /// The tested items that hold of every value in the range, or ⊥.
  std::vector<Id> consequencesOf(const DataRange& range) const;

  /// How many values of the range are in no tested range but those that hold all of it.
  std::size_t spareValuesIn(const DataRange& range);

  /// Ranges that make up this one, each inside or outside each tested one. Nothing if they would be too many.
  std::vector<DataRange> casesOf(const DataRange& range) const;

  bool isEmpty() const { return entries_.empty(); }

  // These take items of `Form::Data`.
  bool isAsserted(const RuleSet& rules, Id item) const { return entryOf(rules, item).sort == Sort::Asserted; }
  bool isWitness(const RuleSet& rules, Id item) const { return entryOf(rules, item).sort == Sort::Witness; }
  std::size_t valuesCountedBy(const RuleSet& rules, Id item) const { return entryOf(rules, item).count; }
  std::optional<Term> writtenAs(const RuleSet& rules, Id item) const { return entryOf(rules, item).written; }

  bool isOneValue(const RuleSet& rules, Id item) const {
    return rules.has(item, Form::Data) && (entryOf(rules, item).range.isOneValue() || isWitness(rules, item));
  }

  /// The tested item of each single value that is asserted somewhere, and the witnesses.
  std::vector<Id> testEveryValue(RuleSet& rules);

 private:
  enum class Sort : std::uint8_t { Asserted, Tested, Witness, OneOfMany };

  struct Entry {
    Sort sort;
    DataRange range = {};
    std::optional<Term> written = std::nullopt;
    std::size_t count = 1;
    Id item = noId;
  };

  struct Definition {
    Term range;
    Id assumable;
  };

  const Entry& entryOf(const RuleSet& rules, Id item) const { return entries_[rules.shapes[item].first]; }
  std::optional<DataRange> valueOf(Term literal) const;
  Id add(RuleSet& rules, Entry entry);
  Id findOrAdd(RuleSet& rules, HashMap<std::string, Id>& known, Entry entry);
  std::size_t countSpareValues(const DataRange& range) const;

  const Ontology* ontology_;
  HashMap<Id, Definition> definitions_;
  std::vector<Entry> entries_;
  HashMap<std::string, Id> asserted_;
  HashMap<std::string, Id> tested_;
  HashMap<std::string, Id> witnesses_;
  HashMap<std::string, std::size_t> spareValues_;
  std::vector<Id> testedWideRanges_;
  std::vector<Id> testedValues_;
  Id related_ = 0;
  Id someValue_ = noId;
};

}  // namespace hyperduce
