// Justifications that the engines' rules are too weak or too many for. The tableau traces a clash to the axioms that it
// used, which gives one justification. The conflict search finds the smallest from sets of axioms that they all meet.
#pragma once

#include "compile/set_aside.hpp"
#include "dl/allowance.hpp"
#include "engine/runtime.hpp"
#include "search/conflicts/oracle.hpp"
#include "search/question/answer.hpp"

namespace hyperduce {

/// Sets are sorted positions in the axioms.
class TableauJustifier final : private Oracle {
 public:
  /// Each of the `hints` entails the axiom, whether or not the tableau can see that.
  TableauJustifier(const Ontology& ontology, std::span<const Axiom> axioms, const Axiom& asked,
                   std::vector<std::vector<Id>> hints, dl::Allowance& allowance);

  /// Nothing where there is none, or a limit came first.
  std::optional<std::vector<Id>> findOne();
  /// Up to `most`, smallest first. After a limit, those that were met. `work` is for all but the first.
  Answer findAll(std::size_t most, std::size_t work, const Runtime& runtime);
  /// What the checks so far could not use in full.
  SetAside setAside() const;

 private:
  std::span<const Id> candidates() const override { return all_; }
  std::optional<std::vector<Word>> explains(std::span<const Id> set) override;
  std::vector<Id> reasonsWithin(std::span<const Id> set) override { return {set.begin(), set.end()}; }
  Lessons refute(std::span<const Id> set, Mask claimed, std::span<const Id> promising) override;

  std::optional<std::vector<Id>> coreOf(std::span<const Id> set);
  const std::vector<Id>* findWithin(std::span<const Id> set);
  std::vector<Id> minimise(std::vector<Id> set);
  std::vector<Id> without(std::span<const Id> removed) const;

  const Ontology& ontology_;
  std::span<const Axiom> axioms_;
  Axiom asked_;
  std::vector<std::vector<Id>> hints_;
  dl::Allowance& allowance_;
  std::vector<Id> all_;
  std::vector<std::vector<Id>> found_;
  bool guessedAboutData_ = false;
};

}  // namespace hyperduce
