#include "read/doubtful_names.hpp"

#include <fmt/core.h>

#include <map>
#include <mutex>

#include "owl/terms.hpp"
#include "read/rdf_vocabulary.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

/// Whether the IRI, read as a prefixed name, is another entity.
bool abbreviatesEntity(const Ontology& ontology, std::string_view name) {
  const std::string_view scheme = takeUntil(name, ':');
  if (name.starts_with("//")) return false;
  const std::string* space = ontology.prefixes.find(scheme);
  const Id other = space == nullptr || *space == iri::in(scheme, ":") ? noId : ontology.findName(iri::in(*space, name));
  return other != noId && ontology.isEntity(other);
}

std::string problemWith(const Ontology& ontology, Id name) {
  const std::string_view text = ontology.iriOf(name);
  // A shortcut for nearly all: every namespace of the vocabulary is at www.w3.org or w3.org.
  if (text.starts_with("http://") && !text.starts_with("http://w")) return "";
  const Word word = wordFor(text);
  if (word == Word::Unknown) return describeUnknownTerm(text);
  if (word == Word::DatatypeName && ontology.isUsedAs(name, Use::Class))
    return fmt::format("the datatype <{}> stands where a class belongs", excerpt(text));
  return abbreviatesEntity(ontology, text) ? describeMisplacedPrefix(text) : "";
}

/// Calls `visit(name, slot)` for each name in a term.
template <class Visit>
void forEachSlot(const Ontology& ontology, Term node, const Visit& visit) {
  const auto parts = ontology.argumentsOf(node);
  for (std::size_t at = 0; at < parts.size(); ++at) {
    if (parts[at].isName()) visit(parts[at].index(), signatureOf(ontology.kindOf(node)).slot(at));
    if (parts[at].tag() == Term::Tag::Node) forEachSlot(ontology, parts[at], visit);
  }
}

}  // namespace

std::vector<DoubtfulName> findDoubtfulNames(const Ontology& ontology, std::span<const Axiom> axioms, Id firstNew) {
  std::map<Id, std::string> problems;
  std::mutex mutex;
  parallelFor(ontology.nameCount() - firstNew, 8192, [&](std::size_t at, std::size_t) {
    const Id name = firstNew + static_cast<Id>(at);
    if (!ontology.isEntity(name)) return;
    std::string problem = problemWith(ontology, name);
    if (problem.empty()) return;
    const std::scoped_lock lock(mutex);
    problems.emplace(name, std::move(problem));
  });
  std::vector<DoubtfulName> found;
  for (auto axiom = axioms.begin(); axiom != axioms.end() && !problems.empty(); ++axiom) {
    if (ontology.kindOf(axiom->term) == Kind::UnrecognisedTriple) continue;
    forEachSlot(ontology, axiom->term, [&](Id name, Slot slot) {
      if (!problems.contains(name) || (slot == Slot::DataRange && wordFor(ontology.iriOf(name)) == Word::DatatypeName))
        return;
      found.push_back({*axiom, std::move(problems.extract(name).mapped())});
    });
  }
  return found;
}

void warnOfPunnedProperties(const Ontology& ontology, std::span<const Axiom> axioms, Id firstNew, Monitor& monitor) {
  std::map<Id, std::array<std::string, 2>> places;
  for (Id name = firstNew; name < ontology.nameCount(); ++name) {
    if (ontology.isUsedAs(name, Use::ObjectProperty) && ontology.isUsedAs(name, Use::DataProperty)) places[name];
  }
  for (const Axiom& axiom : places.empty() ? axioms.first(0) : axioms) {
    forEachSlot(ontology, axiom.term, [&](Id name, Slot slot) {
      if (!places.contains(name) ||
          (slot != Slot::DataProperty && slot != Slot::ObjectProperty && slot != Slot::PropertyOrChain))
        return;
      std::string& place = places[name][slot == Slot::DataProperty ? 1 : 0];
      if (place.empty()) place = ontology.placeOf(axiom);
    });
  }
  for (const auto& [name, firstUses] : places) {
    const auto& [asObject, asData] = firstUses;
    if (asObject.empty() && asData.empty()) continue;
    const std::string other = asObject.empty() ? "a data property here, but is declared an object property"
                              : asData.empty() ? "an object property here, but is declared a data property"
                                               : "an object property here, and as a data property at " + asData;
    monitor.warn(fmt::format("{}: <{}> is used as {}; these are read as two properties",
                             asObject.empty() ? asData : asObject, excerpt(ontology.iriOf(name)), other));
  }
}

}  // namespace hyperduce
