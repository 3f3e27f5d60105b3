// The classes of a class or an individual. Only what holds in one model can hold in all, and what took no choice there
// does hold in all, so most subjects cost one check.
#pragma once

#include "dl/reasoner.hpp"

namespace hyperduce::dl {

/// Rows list class names. Each comes with what is known already, and keeps all that is found before a `Stopped`.
class SubsumerFinder {
 public:
  /// The knowledge base must be consistent.
  SubsumerFinder(KnowledgeBase& base, Reasoner& reasoner, std::span<const Id> classes, Allowance& allowance);

  /// `rows` is by name. An unsatisfiable class gets `owl:Nothing`.
  void completeClass(Id name, std::vector<std::vector<Id>>& rows);
  /// All at once, since a model that refutes a class for one individual does so for many.
  void completeIndividuals(std::span<const Id> names, std::span<const std::vector<Id>> ofClass,
                           std::vector<std::vector<Id>>& rows);

 private:
  struct Candidate {
    Id individual;
    Id name;
    Id id;
    std::vector<Id>* row;
  };

  Id nameOf(Id atom) const { return atom < names_.size() ? names_[atom] : noId; }
  bool isRefuted(const Candidate& candidate) const;
  void readModel(Id individual, std::vector<Id>& row, std::vector<Candidate>& candidates);
  static void accept(const Candidate& candidate, std::span<const std::vector<Id>> ofClass);
  void decide(std::span<const Fact> given, std::vector<Candidate> candidates, std::span<const std::vector<Id>> ofClass);

  KnowledgeBase& base_;
  Reasoner& reasoner_;
  Allowance& allowance_;
  std::vector<Id> names_;     // by atom
  std::vector<Id> unfolded_;  // the classes that are no atoms, of which a model says less
  std::vector<bool> isInRow_;
};

}  // namespace hyperduce::dl
