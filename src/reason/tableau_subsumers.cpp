// General classes go first, since their models and subsumers serve those below. A class that is hard waits until the
// others are done, so that it cannot use up the work for them all.
#include "reason/tableau_subsumers.hpp"

#include "owl/module.hpp"

namespace hyperduce {
namespace {

std::vector<Axiom> moduleOfOpen(const Ontology& ontology, const std::vector<bool>& isOpen) {
  std::vector<Id> names = ontology.namesUsedAs(Use::Class);
  std::erase_if(names, [&](Id name) { return !isOpen[name]; });
  return ModuleExtractor(ontology, ontology.axioms).extract({}, std::move(names));
}

void unite(std::vector<Id>& row, std::span<const Id> more) {
  append(row, more);
  sortUnique(row);
}

}  // namespace

TableauSubsumers::TableauSubsumers(const Ontology& ontology, Subsumers& known, const std::vector<bool>& isOpen)
    : known_(known),
      soleParents_(ontology.nameCount(), noId),
      base_(ontology, moduleOfOpen(ontology, isOpen)),
      reasoner_(base_) {
  for (const auto& [name, parent] : known.soleParents) soleParents_[name] = parent;
  for (Id name = 0; name < ontology.nameCount(); ++name) {
    if (name < known.ofIndividual.size() && !known.ofIndividual[name].empty() && isOpen[name])
      openIndividuals_.push_back(name);
    if (name == builtin::nothing || (known.ofClass[name].empty() && soleParents_[name] == noId)) continue;
    if (name != builtin::thing) classes_.push_back(name);
    if (!isOpen[name]) continue;
    giveRow(name);
    if (!contains(known.ofClass[name], builtin::nothing)) openClasses_.push_back(name);
  }
  std::ranges::stable_sort(openClasses_, {}, [&](Id name) { return known.ofClass[name].size(); });
}

void TableauSubsumers::giveRow(Id name) {
  std::vector<Id> path;
  for (; soleParents_[name] != noId; name = std::exchange(soleParents_[name], noId)) path.push_back(name);
  for (auto below = path.rbegin(); below != path.rend(); name = *below++) {
    known_.ofClass[*below] = known_.ofClass[name];
    known_.ofClass[*below].push_back(*below);
  }
}

void TableauSubsumers::complete(dl::Allowance& allowance, Monitor& monitor) {
  const Monitor::Phase phase(monitor, "tableau");
  if (!reasoner_.isConsistent(allowance)) throw InconsistentOntology("the ontology is inconsistent");
  dl::SubsumerFinder finder(base_, reasoner_, classes_, allowance);
  const auto total =
      static_cast<std::size_t>(std::ranges::count_if(openClasses_, [](Id name) { return name != noId; }));
  std::size_t done = 0;
  dl::Pace pace(allowance, total);
  const auto completeEach = [&](std::size_t work) {
    for (Id& name : openClasses_) {
      pace.check(total - done);
      if (name == noId || !allowance.within(work, [&] { finder.completeClass(name, known_.ofClass); })) continue;
      name = noId;
      monitor.progress("tableau", ++done, "classes");
    }
    std::erase(openClasses_, noId);
  };
  completeEach(tuning::workForEasyClass);
  if (!openIndividuals_.empty()) finder.completeIndividuals(openIndividuals_, known_.ofClass, known_.ofIndividual);
  openIndividuals_.clear();
  completeEach(dl::Allowance::unlimited);
  if (!openClasses_.empty()) throw Stopped{dl::Tableau::tooLarge()};
  monitor.count("classes left to the tableau", done);
  monitor.count("tableau checks", reasoner_.checks());
  monitor.count("tableau work", allowance.spent());
}

void TableauSubsumers::merge(const Subsumers& more) {
  for (Id name = 0; name < more.ofClass.size(); ++name) {
    if (more.ofClass[name].empty()) continue;
    giveRow(name);
    unite(known_.ofClass[name], more.ofClass[name]);
  }
  for (Id name = 0; name < more.ofIndividual.size(); ++name) unite(known_.ofIndividual[name], more.ofIndividual[name]);
}

/// After a stop, what was found for one class may be missing from those below it.
void TableauSubsumers::closeRows() {
  std::vector<bool> isInRow(known_.ofClass.size());
  for (auto* rows : {&known_.ofClass, &known_.ofIndividual}) {
    for (std::vector<Id>& row : *rows) {
      for (const Id name : row) isInRow[name] = true;
      for (std::size_t at = 0; at < row.size(); ++at) {
        if (&known_.ofClass[row[at]] == &row) continue;
        for (const Id above : known_.ofClass[row[at]]) {
          if (!isInRow[above]) isInRow[row.emplace_back(above)] = true;
        }
      }
      for (const Id name : row) isInRow[name] = false;
    }
  }
}

void TableauSubsumers::finish() {
  for (const auto* rows : {&known_.ofClass, &known_.ofIndividual}) {
    for (const std::vector<Id>& row : *rows) {
      for (const Id name : row) giveRow(name);
    }
  }
  std::erase_if(known_.soleParents, [&](const auto& entry) { return soleParents_[entry.first] == noId; });
  if (!openClasses_.empty() || !openIndividuals_.empty() || !setAside().isEmpty()) closeRows();
}

}  // namespace hyperduce
