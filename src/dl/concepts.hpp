// Concepts in negation normal form, shared, and numbered so that each stands next to its negation.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "data/value_set.hpp"
#include "support/csr.hpp"
#include "support/hash_map.hpp"

namespace hyperduce::dl {

enum class Form : std::uint8_t { Top, Bottom, Atom, Nominal, Self, Not, And, Or, AtLeast, AtMost, Values };

/// What an atom stands for, where that is more than a class.
enum class Meaning : std::uint8_t {
  Class,
  UnknownRange,  ///< data values of which the tableau knows nothing
  OneValue,      ///< one such value
};

/// ∃r.C is `AtLeast` 1, and ∀r.C is `AtMost` 0 of ¬C. `Not` negates an atom, a nominal or `Self`.
struct Concept {
  Form form;
  Meaning meaning = Meaning::Class;
  bool isCounted = false;  ///< it is the filler of some `AtMost` above 0
  Id number = 0;           ///< the count, the individual, the row of parts, or the set of values
  Id role = noId;
  Id filler = noId;

  /// Whether it is false of a node that lacks it, so that no choice is ever needed to deny it.
  bool isClosed() const { return form == Form::Atom || form == Form::Nominal || form == Form::Self; }
  bool isUniversal() const { return form == Form::AtMost && number == 0; }
};

class Concepts {
 public:
  static constexpr Id top = 0;
  static constexpr Id bottom = 1;
  static constexpr Id negation(Id id) { return id ^ 1U; }

  Concepts();

  /// A copy, since new concepts are made while a model grows.
  Concept operator[](Id id) const { return concepts_[id]; }
  Id size() const { return countOf(concepts_); }
  /// Sorted. Valid until the next conjunction or disjunction is made.
  std::span<const Id> partsOf(Id id) const { return parts_[concepts_[id].number]; }
  /// The disjunctions that lose a part where this concept holds.
  std::span<const Id> disjunctionsAgainst(Id id) const {
    return id < against_.size() ? against_[id] : std::span<const Id>();
  }

  Id addAtom(Meaning meaning = Meaning::Class) { return addPair({Form::Atom, meaning}, {Form::Not, meaning}); }
  Id addNominal(Id individual) { return addPair({.form = Form::Nominal, .number = individual}, {Form::Not}); }
  Id self(Id role);
  Id conjunction(const std::vector<Id>& parts);
  Id disjunction(std::vector<Id> parts);
  Id implication(Id premise, Id consequence) { return disjunction({negation(premise), consequence}); }
  Id atLeast(Id count, Id role, Id filler);
  Id atMost(Id count, Id role, Id filler) { return negation(atLeast(count + 1, role, filler)); }
  Id some(Id role, Id filler) { return atLeast(1, role, filler); }
  Id all(Id role, Id filler) { return atMost(0, role, negation(filler)); }

  // Sets of data values are concepts of data nodes, where `top` is every value and `bottom` is none.
  Id values(const ValueSet& set);
  /// Adds to `work` what it takes to find an intersection that is not known yet.
  Id commonValues(Id first, Id second, std::size_t& work);
  std::size_t valueCount(Id id);
  Id firstValue(Id id) { return values(setOf(id).first()); }
  bool isValues(Id id) const { return id <= bottom || concepts_[id].form == Form::Values; }
  ValueSet setOf(Id id);

 private:
  struct StoredSet {
    ValueSet set;
    std::size_t size;
    std::size_t keyLength;  ///< a measure of the work that it makes
  };

  Id addPair(Concept positive, Concept negative);

  std::vector<Concept> concepts_;
  Csr<Id> parts_;
  std::vector<std::vector<Id>> against_;
  HashMap<std::vector<Id>, Id> conjunctions_;
  HashMap<std::pair<std::uint64_t, Id>, Id> restrictions_;
  HashMap<Id, Id> selves_;
  std::vector<StoredSet> sets_;
  HashMap<std::string, Id> setsByKey_;
  HashMap<std::uint64_t, Id> intersections_;
};

}  // namespace hyperduce::dl
