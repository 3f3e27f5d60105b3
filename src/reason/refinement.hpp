// What the refiner keeps beside one saturation, so that each round can go on from the last.

#pragma once

#include <string_view>

#include "reason/link_graph.hpp"

namespace hyperduce {

struct Refinement {
  std::vector<Id> asked;      ///< sorted
  std::vector<Id> inhabited;  ///< the contexts that have a member: ⊤, the individuals, and any that are supposed to
  LinkGraph links;

  // Where only facts are wanted, conclusions need no premises. They then hold of this saturation alone.
  std::vector<Conclusion> news;
  std::vector<Rule> told;  ///< for individuals, since every context that is one must hear of them too
  HashSet<std::uint64_t> toldPairs;

  std::vector<std::string_view> gaps;
  bool gaveUp = false;

  // How many rules the saturation is closed under.
  Id compiledRules = 0;
  Id compiledExistentials = 0;
  Id compiledTold = 0;

  void tell(Id premise, Id head) {
    if (toldPairs.insert(pairKey(premise, head)).second)
      told.push_back({premise, thing, head, noId, Rule::Direction::Plain});
  }

  void noteCompiled(const RuleSet& rules) {
    compiledRules = countOf(rules.rules);
    compiledExistentials = countOf(rules.existentials);
    compiledTold = countOf(told);
  }

  bool isCompiled(const RuleSet& rules) const {
    return news.empty() && compiledTold == told.size() && compiledRules == rules.rules.size() &&
           compiledExistentials == rules.existentials.size();
  }

  Refinement withoutLinks() const {
    return {asked,       inhabited, {}, news, told, toldPairs, gaps, gaveUp, compiledRules, compiledExistentials,
            compiledTold};
  }
};

}  // namespace hyperduce
