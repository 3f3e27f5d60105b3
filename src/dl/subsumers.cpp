// Candidates are denied many at a time. A model then refutes them all, and a core points to one that may hold.
#include "dl/subsumers.hpp"

namespace hyperduce::dl {

SubsumerFinder::SubsumerFinder(KnowledgeBase& base, Reasoner& reasoner, std::span<const Id> classes,
                               Allowance& allowance)
    : base_(base), reasoner_(reasoner), allowance_(allowance) {
  for (const Id name : classes) {
    const Id atom = base.classConcept(name);
    isInRow_.resize(std::max<std::size_t>(isInRow_.size(), name + 1));
    if (base.schema.concepts[atom].form != Form::Atom) {
      unfolded_.push_back(name);
      continue;
    }
    names_.resize(std::max<std::size_t>(names_.size(), atom + 1), noId);
    names_[atom] = name;
  }
}

bool SubsumerFinder::isRefuted(const Candidate& candidate) const {
  return reasoner_.latest().holds({Fact::Sort::Member, Concepts::negation(candidate.id), candidate.individual});
}

void SubsumerFinder::readModel(Id individual, std::vector<Id>& row, std::vector<Candidate>& candidates) {
  const auto mark = [&](bool isIn) {
    for (const Id name : row) {
      if (name < isInRow_.size()) isInRow_[name] = isIn;
    }
  };
  mark(true);
  reasoner_.latest().forEachConcept(individual, [&](Id atom, bool isCertain) {
    if (nameOf(atom) == noId || isInRow_[nameOf(atom)]) return;
    if (isCertain) {
      row.push_back(nameOf(atom));
    } else {
      candidates.push_back({individual, nameOf(atom), atom, &row});
    }
  });
  for (const Id name : unfolded_) {
    const Candidate candidate{individual, name, base_.classConcept(name), &row};
    if (!isInRow_[name] && !isRefuted(candidate)) candidates.push_back(candidate);
  }
  allowance_.spend(unfolded_.size());
  mark(false);
}

void SubsumerFinder::accept(const Candidate& candidate, std::span<const std::vector<Id>> ofClass) {
  std::vector<Id> found = ofClass[candidate.name];
  found.push_back(candidate.name);
  for (const Id above : found) {
    if (!contains(*candidate.row, above)) candidate.row->push_back(above);
  }
}

void SubsumerFinder::decide(std::span<const Fact> given, std::vector<Candidate> candidates,
                            std::span<const std::vector<Id>> ofClass) {
  const auto isOpen = [&](const Candidate& each) { return !contains(*each.row, each.name); };
  for (std::size_t width = candidates.size(); !candidates.empty();) {
    width = std::min(width, candidates.size());
    Facts facts(given.begin(), given.end());
    for (const Candidate& each : std::span(candidates).last(width))
      facts.push_back({Fact::Sort::Member, Concepts::negation(each.id), each.individual});
    allowance_.spend(candidates.size());
    if (reasoner_.areSatisfiable(facts, allowance_)) {
      std::erase_if(candidates, [&](const Candidate& each) { return isRefuted(each); });
      width *= 2;
      continue;
    }
    std::vector<Id> core = reasoner_.latest().core();
    std::erase_if(core, [&](Id position) { return position < given.size(); });
    const Candidate blamed = candidates[candidates.size() - width + core.at(0) - given.size()];
    if (core.size() > 1) {
      std::swap(candidates[candidates.size() - width + core.back() - given.size()], candidates.back());
      width = 1;
      continue;
    }
    accept(blamed, ofClass);
    std::erase_if(candidates, [&](const Candidate& each) { return each.row == blamed.row && !isOpen(each); });
  }
}

void SubsumerFinder::completeClass(Id name, std::vector<std::vector<Id>>& rows) {
  const std::array member{Fact{Fact::Sort::Member, base_.classConcept(name), KnowledgeBase::anyone}};
  if (!reasoner_.areSatisfiable(member, allowance_)) return rows[name].push_back(builtin::nothing);
  std::vector<Candidate> candidates;
  readModel(KnowledgeBase::anyone, rows[name], candidates);
  if (candidates.empty()) return;
  std::vector<Id> inherited;
  for (const Id above : rows[name]) append(inherited, rows[above]);
  sortUnique(inherited);
  allowance_.spend(inherited.size());
  std::erase_if(candidates, [&](const Candidate& each) { return std::ranges::binary_search(inherited, each.name); });
  rows[name] = std::move(inherited);
  decide(member, std::move(candidates), rows);
}

void SubsumerFinder::completeIndividuals(std::span<const Id> names, std::span<const std::vector<Id>> ofClass,
                                         std::vector<std::vector<Id>>& rows) {
  Facts present;
  for (const Id name : names) present.push_back({Fact::Sort::Member, Concepts::top, base_.individual(name)});
  reasoner_.areSatisfiable(present, allowance_);
  std::vector<Candidate> candidates;
  for (const Id name : names) readModel(base_.individual(name), rows[name], candidates);
  std::erase_if(present, [&](const Fact& fact) { return fact.subject < base_.statedIndividuals(); });
  const bool areMany = names.size() >= tuning::manyIndividuals && !candidates.empty();
  if (areMany) reasoner_.isRefutedNearby({Fact::Sort::Member, Concepts::top}, allowance_);  // the first loads the ABox
  // With many individuals a whole model is dear, and most of what holds by cases shows nearby.
  std::erase_if(candidates, [&](const Candidate& each) {
    bool holds = contains(*each.row, each.name);
    if (holds || !areMany) return holds;
    const Fact denial{Fact::Sort::Member, Concepts::negation(each.id), each.individual};
    allowance_.within(tuning::workNearby, [&] { holds = reasoner_.isRefutedNearby(denial, allowance_); });
    if (holds) accept(each, ofClass);
    return holds;
  });
  // An individual can seldom be denied all its classes at once, while one class can mostly be denied to them all.
  std::ranges::stable_sort(candidates, {}, &Candidate::name);
  decide(present, std::move(candidates), ofClass);
}

}  // namespace hyperduce::dl
