#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "owl/ontology.hpp"
#include "support/monitor.hpp"

namespace hyperduce {

/// One text being read into an ontology's names and expressions, and what it turned out to hold.
struct Document {
  struct Import {
    std::string iri;
    Id line;
  };

  Document(Ontology& into, const std::string& fileName, std::string_view content, Monitor& listener)
      : ontology(into), monitor(listener), name(fileName), text(content), source(into.addSource(fileName)) {}

  Ontology& ontology;
  Monitor& monitor;
  std::string name;
  std::string_view text;
  Id source;
  Id linesBefore = 0;  ///< where the text is only a part of its file

  Prefixes prefixes;
  std::vector<std::string> iris;  ///< the ontology IRI and its version
  std::vector<Import> imports;
  std::vector<Axiom> axioms;

  /// What must wait for the declarations of all documents: first to infer what is undeclared, then to make axioms.
  std::function<void()> infer;
  std::function<void()> finish;

  void add(Term axiom, Id line, double weight = 0) {
    axioms.push_back({axiom, source, isTyped() ? 0 : line + linesBefore, weight});
  }
  std::string place(std::size_t line) const { return placeOf(name, isTyped() ? 0 : line + linesBefore); }

  /// Whether the text is the value of an option, which is then its name.
  bool isTyped() const { return name.starts_with("--"); }
};

/// Counts a level of nesting for as long as it lives, and refuses input that would overflow the stack.
class NestingGuard {
 public:
  explicit NestingGuard(std::size_t& depth);
  NestingGuard(const NestingGuard&) = delete;
  NestingGuard& operator=(const NestingGuard&) = delete;
  ~NestingGuard() { --depth_; }

  static void check(std::size_t depth);

 private:
  std::size_t& depth_;
};

/// Resolves a relative IRI reference. An absolute one is returned as it is.
std::string resolveIri(const std::string& base, std::string_view reference);

bool isAbsoluteIri(std::string_view reference);

/// The IRI of a document that states no base of its own.
std::string fileIri(const std::string& path);

/// The use that a declaration keyword such as "Class" or "NamedIndividual" stands for.
std::optional<Use> declaredUse(std::string_view keyword);

}  // namespace hyperduce
