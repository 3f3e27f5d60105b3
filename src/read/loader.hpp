#pragma once

#include "hyperduce/options.hpp"
#include "owl/name_resolver.hpp"

namespace hyperduce {

/// Reads and merges the files and all that they import. Nothing is downloaded.
Ontology loadOntology(const Sources& sources, Monitor& monitor);

/// Axioms from a file, in any syntax, which may use the ontology's prefixes and add to its names.
std::vector<Axiom> readAxiomFile(Ontology& ontology, const std::string& path, Monitor& monitor);

/// Axioms as a person typed them. `origin` is the option, or with `line` the file, that they came from.
std::vector<Axiom> readTypedAxioms(Ontology& ontology, const NameResolver& resolver, std::string_view text,
                                   const std::string& origin, Id line, Monitor& monitor);

struct ListedName {
  Id name;
  bool negated;
  std::string place;
};

/// A term file: one name a line, each with one of these uses.
std::vector<ListedName> readNameFile(const NameResolver& resolver, const std::string& path,
                                     std::initializer_list<Use> uses, Monitor& monitor);

/// The same, where no name may be negated.
std::vector<Id> readPlainNames(const NameResolver& resolver, const std::string& path, Use use, Monitor& monitor);

/// The class that is an option's value.
Id resolveOption(const NameResolver& resolver, const std::string& name, const std::string& option);

}  // namespace hyperduce
