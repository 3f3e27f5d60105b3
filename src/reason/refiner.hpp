#pragma once

#include <map>
#include <optional>
#include <set>

#include "reason/interactions.hpp"
#include "reason/push_filter.hpp"
#include "reason/refinement.hpp"
#include "reason/rule_writer.hpp"

namespace hyperduce {

/// Takes the engines past EL. It reads a saturation and adds the instances of the other rules that apply there. For
/// labels these are EL rules with their premises spelled out. They are sound on their own, so labels stay exact for
/// every set of axioms. Where only facts are wanted, most are just their conclusions.
class Refiner {
 public:
  Refiner(Normalizer& theory, RefinementBudget& budget);

  bool isNeeded() const;

  /// Before the first round for a saturation.
  void prepare(bool forLabels);

  /// One round, over what has changed since the last. Facts must be sorted. With `certain`, rules are added for every
  /// subset of the uncertain facts that can matter. Returns whether anything is new. Throws `Stopped` and
  /// `RefinementBudget::Exhausted`.
  bool refine(const Program& program, const Saturation& all, const Saturation* certain, Refinement& state);

  /// See `ClosureBuilder::findInformants`.
  std::vector<Id> findInformants(const Saturation& all, const Refinement& state);

 private:
  /// ∃role.filler ⊑ head, where the parent has the filler.
  struct Push {
    Id filler;
    Id role;
    Id head;
    Id axiom;
  };

  struct Offers {
    bool isWanted = false;
    std::vector<Push> pushes;
  };

  // In refiner_push.cpp
  void push(Id context, std::span<const Id> links);
  void pushBySubsets(Id context, Id link, std::vector<Id> needed);

  template <class Visit>
  void forEachPush(Id link, Visit visit) const {
    for (const Id super : theory_.roles().possible().supersOf(inverseOf(roleOf(link))))
      std::ranges::for_each(offers_[super].pushes, visit);
  }

  // In refiner_horn.cpp
  std::vector<Id> countedLinks(Id context, const AtMostOne& limit);
  Id isCounted(Id link, const AtMostOne& limit);
  void mergeSuccessors(Id context, const AtMostOne& limit);
  void mergeAnonymous(Id context, const AtMostOne& limit, std::span<const Id> links);
  void mergeIntoIndividual(Id context, const AtMostOne& limit, Id toIndividual, Id other);
  std::vector<Id> limitsOnParent(Id context, Id link) const;
  bool mergeWithParent(Id context, Id link);  ///< returns whether the link was replaced

  // In refiner_data.cpp
  void findOpenKeyValues();
  void refineValue(Id context, std::span<const Id> dataItems);
  void confine(Id context, std::span<const Id> ranges, std::span<const Id> marks);
  void askForKeyValue(Id value);

  // In refiner_cases.cpp
  void joinAllCases();
  void joinCases(Id link, std::span<const Id> ranges, const Csr<Id>& rulesWith);
  std::map<Id, Id> supposeCase(Id link, const DataRange& range, const Csr<Id>& rulesWith);

  // In refiner.cpp
  void refineContext(Id context);
  void closeLoops(Id context, Id self);
  void informIndividuals(Id context, Id link);
  bool hasNewsFor(Id context, Id individual) const;
  std::vector<Id> individualsToInform(Id context) const;
  void informFromInhabited();
  void informGlobally(const std::vector<bool>& isLive);
  void askForKeyValues();
  void applyKey(const Key& key);
  void conclude(Id context, Id item);
  void concludeAll(Id context, Id from);
  void replace(Id context, std::span<const Id> links, Id better);
  void tell(Id from, Id condition, Id to, Id head);
  void noteGap(std::string_view gap);

  std::span<const Id> factsOf(Id context) const { return all_->facts[context]; }
  bool has(Id context, Id item) const { return std::ranges::binary_search(factsOf(context), item); }
  bool isCertain(Id context, Id item) const {
    return std::ranges::binary_search((certain_ != nullptr ? certain_ : all_)->facts[context], item);
  }
  bool isIndividual(Id item) const { return rules_.has(item, Form::Nominal); }
  Id roleOf(Id link) const { return rules_.shapes[link].first; }
  Id targetOf(Id link) const { return rules_.shapes[link].target; }
  bool isExact(Id link) const { return rules_.shapes[link].second == noId; }
  bool mayBeBelow(Id sub, Id super) const { return theory_.roles().possible().isBelow(sub, super); }
  bool isForLabels() const { return certain_ != nullptr; }
  std::span<const Id> linksOf(Id context) const { return state_->links.linksOf(context); }

  Normalizer& theory_;
  RuleSet& rules_;
  RuleWriter writer_;
  RefinementBudget& budget_;
  bool askedForKeyValues_ = false;

  const Program* program_ = nullptr;
  const Saturation* all_ = nullptr;
  const Saturation* certain_ = nullptr;
  Refinement* state_ = nullptr;
  std::optional<PushFilter> filter_;
  std::optional<Interactions> interactions_;
  std::vector<Offers> offers_;  // by role, for the context in hand
  std::vector<Id> offeredRoles_;
  Csr<Id> limitsByTrigger_;
  Csr<Id> limitsByRole_;
  HashMap<Id, std::set<std::vector<Id>>> coveredValues_;  // the ranges under which each has no value to spare
  HashSet<std::uint64_t> joinedCases_;
  HashSet<Id> conditionals_;
  HashSet<Id> openKeyValues_;
  std::size_t openKeyValueCount_ = 0;
};

}  // namespace hyperduce
