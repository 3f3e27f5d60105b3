#include "dl/subsumers.hpp"

#include "dl/tableau.hpp"

namespace hyperduce::dl {
namespace {

using Outcome = Tableau::Outcome;

struct Finder {
  const Deadline& deadline;
  HashMap<Id, Id> names;
  bool complete = true;

  Outcome check(Tableau& tableau, std::vector<Fact> facts) {
    const std::span<const Fact> premise(facts);
    const Outcome outcome = tableau.check({&premise, 1}, deadline);
    complete = complete && outcome != Outcome::GaveUp;
    return outcome;
  }

  /// The classes that the individual has in every model of the premise, given its label in one.
  std::vector<Id> typesOf(Tableau& tableau, Id individual, Id premise, std::vector<std::pair<Id, bool>> label) {
    std::vector<Id> types{builtin::thing};
    std::erase_if(label, [&](const auto& entry) { return !names.contains(entry.first); });
    while (!label.empty()) {
      const auto [atom, isCertain] = label.back();
      label.pop_back();
      const auto member = [&](Id id) { return Fact{Fact::Sort::Member, id, individual}; };
      const Outcome outcome =
          isCertain ? Outcome::Unsatisfiable : check(tableau, {member(premise), member(Concepts::negation(atom))});
      if (outcome == Outcome::Unsatisfiable) types.push_back(names[atom]);
      if (outcome == Outcome::Satisfiable)
        std::erase_if(label, [&](const auto& entry) { return !tableau.holds(member(entry.first)); });
    }
    return types;
  }
};

}  // namespace

NamedSubsumers findSubsumers(const Ontology& ontology, KnowledgeBase& base, bool withIndividuals,
                             const Deadline& deadline, Monitor& monitor) {
  const Monitor::Phase phase(monitor, "tableau");
  Finder finder{deadline, {}};
  std::vector<Id> classes = ontology.namesUsedAs(Use::Class);
  const std::vector<Id> individuals = withIndividuals ? ontology.namesUsedAs(Use::Individual) : std::vector<Id>();
  for (const Id name : classes) finder.names.emplace(base.classAtom(name), name);
  for (const Id name : individuals) base.individual(name);
  classes.push_back(builtin::thing);

  NamedSubsumers result;
  result.ofClass.resize(ontology.nameCount());
  result.ofIndividual.resize(withIndividuals ? ontology.nameCount() : 0);
  Tableau whole(base);
  const Outcome consistency = finder.check(whole, {});
  if (consistency == Outcome::Unsatisfiable) throw InconsistentOntology("the ontology is inconsistent");
  std::vector<std::vector<std::pair<Id, bool>>> labels(individuals.size());
  for (std::size_t at = 0; consistency == Outcome::Satisfiable && at < individuals.size(); ++at)
    labels[at] = whole.labelOf(base.individual(individuals[at]));
  for (std::size_t at = 0; at < individuals.size(); ++at) {
    result.ofIndividual[individuals[at]] =
        finder.typesOf(whole, base.individual(individuals[at]), Concepts::top, std::move(labels[at]));
  }

  Tableau schemaOnly(base, false);  // without nominals, a consistent ABox says nothing about classes
  for (std::size_t at = 0; at < classes.size(); ++at) {
    const Id name = classes[at];
    const Id atom = base.classAtom(name);
    std::vector<Id>& row = result.ofClass[name] = {builtin::thing};
    const Outcome outcome = finder.check(schemaOnly, {{Fact::Sort::Member, atom, KnowledgeBase::anyone}});
    if (outcome == Outcome::Unsatisfiable) row.push_back(builtin::nothing);
    if (outcome == Outcome::Satisfiable)
      row = finder.typesOf(schemaOnly, KnowledgeBase::anyone, atom, schemaOnly.labelOf(KnowledgeBase::anyone));
    if (!contains(row, name)) row.push_back(name);
    monitor.progress("tableau", at, "classes");
  }
  monitor.count("tableau checks", whole.checks() + schemaOnly.checks());
  result.complete = finder.complete;
  return result;
}

}  // namespace hyperduce::dl
