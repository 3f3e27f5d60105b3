#pragma once

#include <vector>

#include "support/hash_map.hpp"
#include "support/ids.hpp"

namespace hyperduce::dl {

/// Concepts in negation normal form, shared, and numbered so that each stands next to its negation.
class Concepts {
 public:
  enum class Form : std::uint8_t { Top, Bottom, Atom, NotAtom, And, Or, AtLeast, AtMost };

  /// ∃r.C is `AtLeast` 1, and ∀r.C is `AtMost` 0 of ¬C.
  struct Concept {
    Form form;
    Id count = 0;
    Id role = noId;
    Id filler = noId;
    std::vector<Id> parts = {};
  };

  static constexpr Id top = 0;
  static constexpr Id bottom = 1;
  static constexpr Id negation(Id id) { return id ^ 1U; }

  Concepts();

  const Concept& operator[](Id id) const { return concepts_[id]; }
  Id size() const { return countOf(concepts_); }

  Id addAtom();
  Id conjunction(const std::vector<Id>& parts);
  Id disjunction(std::vector<Id> parts);
  Id atLeast(Id count, Id role, Id filler);
  Id atMost(Id count, Id role, Id filler) { return negation(atLeast(count + 1, role, filler)); }
  Id all(Id role, Id filler) { return atMost(0, role, negation(filler)); }

 private:
  std::vector<Concept> concepts_;
  HashMap<std::vector<Id>, Id> conjunctions_;
  HashMap<std::pair<std::uint64_t, Id>, Id> restrictions_;
};

}  // namespace hyperduce::dl
