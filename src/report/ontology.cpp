#include <fmt/core.h>

#include <cstring>

#include "report/escape.hpp"
#include "report/formats.hpp"
#include "report/odds.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

std::string ontologyStart(const std::vector<std::string>& incompleteBecause) {
  std::string text = "Ontology(\n";
  for (const std::string& reason : incompleteBecause) {
    text += fmt::format("Annotation(<{}comment> {})\n", iri::rdfs, quoteWithBackslashes("Incomplete: " + reason));
  }
  return text;
}

class TaxonomyWriter {
 public:
  TaxonomyWriter(const Ontology& ontology, const Taxonomy& taxonomy, const Writer& write)
      : ontology_(ontology), taxonomy_(taxonomy), write_(write), members_(taxonomy.members()) {}

  void writeOntology() {
    write_(ontologyStart(taxonomy_.shortfalls.sentences()));
    text_.resize(2 * full);
    for (Id name = builtin::count; name < members_.size(); ++name) {
      if (taxonomy_.representatives[name] != noId) line("Declaration(Class(", {name}, "))\n");
      if (!taxonomy_.typesOf(name).empty()) line("Declaration(NamedIndividual(", {name}, "))\n");
    }
    const Csr<Id>& parents = taxonomy_.parents;
    for (Id name = 0; name < members_.size(); ++name) {
      if (members_[name].size() > 1) line("EquivalentClasses(", members_[name], ")\n");
      for (Id at = parents.offsets[name]; at < parents.offsets[name + 1]; ++at) {
        if (at % batch == 0) fetch(std::span(parents.values).subspan(at));
        line("SubClassOf(", {name, parents.values[at]}, ")\n");
      }
    }
    for (Id name = 0; name < taxonomy_.types.size(); ++name) {
      for (const Id type : taxonomy_.typesOf(name)) line("ClassAssertion(", {type, name}, ")\n");
    }
    put(")\n");
    write_({text_.data(), used_});
  }

  void writeJson() {
    appendCompleteness(text_ = "{", taxonomy_.shortfalls);
    const auto list = [&](std::span<const Id> names) {
      text_ += '[';
      for (const Id& name : names) appendJson(text_ += &name == names.data() ? "" : ",", ontology_.iriOf(name));
      text_ += ']';
    };
    const char* separator = "\n";
    text_ += ",\"classes\":[";
    for (Id name = 0; name < members_.size(); ++name) {
      if (members_[name].empty()) continue;
      text_.append(std::exchange(separator, ",\n")).append("{\"equivalent\":");
      list(members_[name]);
      text_ += ",\"parents\":";
      list(taxonomy_.parents[name]);
      text_ += '}';
      flushIfFull();
    }
    separator = "\n";
    text_ += "],\"individuals\":[";
    for (Id name = 0; name < members_.size(); ++name) {
      if (taxonomy_.typesOf(name).empty()) continue;
      appendJson(text_.append(std::exchange(separator, ",\n")).append("{\"name\":"), ontology_.iriOf(name));
      text_ += ",\"types\":";
      list(taxonomy_.typesOf(name));
      text_ += '}';
      flushIfFull();
    }
    write_(text_ + "]}\n");
  }

  void writeText() {
    const ManchesterWriter writer(ontology_);
    const auto relate = [&](Id name, std::string_view relation, std::span<const Id> others) {
      std::vector<std::string> names;
      for (const Id other : others) names.push_back(writer.write(Term::name(other)));
      if (!names.empty())
        text_ += fmt::format("{} {} {}\n", writer.write(Term::name(name)), relation, join(names, ", "));
      flushIfFull();
    };
    for (Id name = 0; name < members_.size(); ++name) {
      if (!members_[name].empty()) relate(name, "EquivalentTo", members_[name].subspan(1));
      relate(name, "SubClassOf", taxonomy_.parents[name]);
      relate(name, "Type", taxonomy_.typesOf(name));
    }
    for (const std::string& reason : taxonomy_.shortfalls.sentences())
      text_ += "Incomplete: " + printable(reason) + ".\n";
    write_(text_);
  }

 private:
  static constexpr std::size_t full = 1U << 18U;
  static constexpr std::size_t batch = 64;

  /// Parents lie anywhere in memory, so a batch of their IRIs is fetched at once.
  void fetch(std::span<const Id> names) const {
    for (const Id name : names.first(std::min(batch, names.size()))) {
      const std::string_view iri = ontology_.iriOf(name);
      __builtin_prefetch(iri.data());
      __builtin_prefetch(iri.data() + iri.size());
    }
  }

  void flushIfFull() {
    if (text_.size() < full) return;
    write_(text_);
    text_.clear();
  }

  /// For Functional Syntax, the bulk of all output, `text_` is a buffer of which `used_` bytes are filled.
  void put(std::string_view part) {
    if (used_ + part.size() > text_.size()) text_.resize(2 * (used_ + part.size()));
    std::memcpy(text_.data() + used_, part.data(), part.size());
    used_ += part.size();
  }

  template <class Names = std::initializer_list<Id>>
  [[gnu::always_inline]] void line(std::string_view start, const Names& names, std::string_view end) {
    put(start);
    for (const Id name : names) {
      put("<");
      put(ontology_.iriOf(name));
      put("> ");
    }
    --used_;
    put(end);
    if (used_ >= full) write_({text_.data(), std::exchange(used_, 0)});
  }

  const Ontology& ontology_;
  const Taxonomy& taxonomy_;
  const Writer& write_;
  Csr<Id> members_;
  std::string text_;
  std::size_t used_ = 0;
};

}  // namespace

std::string toOntology(const Findings& findings) {
  std::string text = ontologyStart(findings.answer.shortfalls.sentences());
  for (const std::string& sentence : sentencesOf(findings.verification)) text += "# " + sentence + "\n";
  const Solution* chosen = findings.options.requireAll && !findings.answer.solutions.empty()
                               ? findings.answer.solutions.data()
                               : findings.leading();
  if (chosen == nullptr) return text + "# There is no solution.\n)\n";
  const auto oddsOf = [&](const Solution& solution) {
    return percentOf(findings.beliefs.ofSolutions[&solution - findings.answer.solutions.data()]);
  };
  if (findings.isByProbability()) text += "# The most probable, at " + oddsOf(*chosen) + ":\n";
  for (const Id assumption : chosen->assumed) text += findings.assumptions[assumption].formal + "\n";
  for (const Solution& solution : findings.answer.solutions) {
    if (&solution == chosen || solution.assumed.empty()) continue;
    text += "\n# Or instead" + (findings.isByProbability() ? ", at " + oddsOf(solution) : "") + ":\n";
    for (const Id assumption : solution.assumed)
      text += "# " + printable(findings.assumptions[assumption].formal) + "\n";
  }
  return text + ")\n";
}

void writeTaxonomy(const Ontology& ontology, const Taxonomy& taxonomy, Format format, const Writer& write) {
  TaxonomyWriter writer(ontology, taxonomy, write);
  format == Format::Ofn ? writer.writeOntology() : format == Format::Json ? writer.writeJson() : writer.writeText();
}

}  // namespace hyperduce
