// Reading in pieces and compiling on several threads, against doing either straight through.

#include <fmt/format.h>

#include <random>

#include "compile/program.hpp"
#include "owl/functional_writer.hpp"
#include "read/syntaxes.hpp"
#include "support/encoding.hpp"
#include "support/parallel.hpp"
#include "tests/support/fixture.hpp"
#include "tests/support/grammar.hpp"
#include "tests/support/random_axioms.hpp"

namespace hyperduce::test {
namespace {

/// With each '@' to be replaced by a number. Several hold lines that look like the start of a statement.
const Strings awkwardStatements{
    "Declaration(Class(:New@))",
    "Declaration(NamedIndividual(<http://t/odd\u00B0 one@>))",
    "SubClassOf(:New@ o:New@) SubClassOf(<http://t/New@> :a:b@)",
    "ClassAssertion(:New@ _:blank@)",
    "AnnotationAssertion(rdfs:label :New@ \" name @ )\nSubClassOf(:In@ :String)\n\\\" (\")",
    "AnnotationAssertion(rdfs:comment :New@ \"\nSubClassOf(:A :B)\n)\nDeclaration(Class(:Hidden@))\n\")",
    "AnnotationAssertion(rdfs:label _:blank@ \"@\"^^xsd:string)",
    "AnnotationAssertion(owl:deprecated :New@ \"true\"^^xsd:boolean)",
    "AnnotationAssertion(<http://purl.obolibrary.org/obo/IAO_0100001> :New@ \"GO:@\")",
    "AnnotationAssertion(<http://www.geneontology.org/formats/oboInOwl#consider> :New@ :Other@)",
    "AnnotationAssertion(<urn:hyperduce:weight> :New@ \"1@\")",
    "AnnotationAssertion(<urn:hyperduce:probability> :New@ \"0.@\")",
    R"x(SubClassOf(Annotation(<urn:hyperduce:probability> "0.@") Annotation(<urn:hyperduce:weight> "2") :A :New@))x",
    "SubClassOf(Annotation(<urn:hyperduce:leak> \"0.@\") :A :New@)",
    "DataPropertyAssertion(:p :a \"@\"^^:Type@)",
    "Import(<http://t/import@>)",
    "# a comment ) with \" marks (\n  SubClassOf(:New@ # ) \n ObjectUnionOf(\n:A,\n  :New@));",
    "\tEquivalentClasses(:New@\n\n\n ObjectMinCardinality(@ :r))",
};

const Strings flaws{"SubClassOf(:A)", "SubClassOf(:A no:B)", "SubClassOf(:A :B", ")", "\"", "Prefix(o:=<http://x/>)"};

std::string randomDocument(unsigned seed) {
  std::mt19937 random(seed);
  RandomAxioms axioms(seed, true);
  constexpr unsigned statements = 80;
  const auto flawed = seed % 3 == 0 ? random() % statements : statements;
  std::string text = "Prefix(:=<http://t/>)\nPrefix(o:=<http://o/>)\nOntology(<http://t/o>\n";
  for (unsigned at = 0; at < statements; ++at) {
    const std::string& pattern = awkwardStatements[random() % awkwardStatements.size()];
    if (at == flawed) text += flaws[random() % flaws.size()];
    if (random() % 3 == 0) text += axioms.ofKind(random() % RandomAxioms::kindCount()) + "\n";
    for (const char c : pattern) text += c == '@' ? std::to_string(random() % 30) : std::string(1, c);
    text += random() % 8 == 0 ? " " : "\n";
  }
  text += seed % 7 == 6 ? "" : ")\n";
  std::string withReturns;
  for (const char c : text) withReturns.append(c == '\n' ? "\r" : "").push_back(c);
  return seed % 2 == 0 ? text : withReturns;
}

void describe(const Ontology& ontology, Strings& lines) {
  for (Id name = 0; name < ontology.nameCount(); ++name) {
    std::string& line = lines.emplace_back(ontology.iriOf(name));
    for (int use = 0; use <= static_cast<int>(Use::AnnotationProperty); ++use)
      line += ontology.isUsedAs(name, static_cast<Use>(use)) ? '+' : '-';
  }
  const Annotations& notes = ontology.annotations;
  for (const auto& [name, text, language, isSkos] : notes.labels)
    lines.push_back(fmt::format("label {} {} {} {}", name, text, language, isSkos));
  for (const auto& [name, property, value, origin] : notes.numbers)
    lines.push_back(
        fmt::format("{} {} {} {}", name, property, toFunctional(ontology, value), ontology.placeOf(origin)));
  for (const Origin origin : notes.strayNumbers) lines.push_back("stray " + ontology.placeOf(origin));
  lines.push_back(
      testing::PrintToString(std::tie(notes.weights, notes.replacements, notes.deprecated, notes.considered)));
}

/// Everything that reading leaves behind, with all numbers; or else the error.
Strings outcomeOf(const std::string& text, std::size_t pieceBytes, unsigned threads) {
  const ThreadLimit limit(threads);
  Strings lines;
  Monitor monitor([&](const std::string& warning) { lines.push_back(warning); }, {});
  Ontology ontology;
  ontology.addSource("first.ofn");  // so that anonymous individuals are renamed
  ontology.name("http://t/New3");
  Document document(ontology, "second.ofn", text, monitor);
  document.pieceBytes = pieceBytes;
  if (const std::string error = errorOf([&] { readFunctional(document); }); error != "no error") return {error};
  for (const Axiom& axiom : document.axioms) {
    lines.push_back(fmt::format("{} {} {} {} {}", ontology.placeOf(axiom), axiom.term.index(),
                                toFunctional(ontology, axiom.term), toFunctional(ontology, axiom.chance),
                                axiom.weight));
  }
  for (const auto& [iri, line] : document.imports) lines.push_back(fmt::format("import {} {}", iri, line));
  describe(ontology, lines);
  return lines;
}

TEST(Pieces, GiveTheNamesAxiomsLinesAndErrorsOfOneReader) {
  std::size_t errors = 0;
  for (const unsigned seed : seeds(42)) {
    const std::string text = randomDocument(seed);
    const Strings expected = outcomeOf(text, text.size(), 1);
    errors += expected.size() == 1 ? 1 : 0;
    for (const auto& [pieceBytes, threads] : {std::pair(7 + seed % 40, 3U), {150, 1}, {150, 4}, {900, 2}})
      ASSERT_EQ(outcomeOf(text, pieceBytes, threads), expected) << "seed " << seed << ", pieces of " << pieceBytes;
  }
  EXPECT_THAT(errors, testing::AllOf(testing::Gt(0), testing::Lt(seeds(42).size() / 2)));
}

TEST(Pieces, OfUtf8AreCheckedAcrossTheirBorders) {
  constexpr std::size_t border = std::size_t{1} << 20U;
  for (std::size_t at = border - 4; at <= border; ++at) {
    std::string text(2 * border, 'a');
    EXPECT_TRUE(isUtf8(text.replace(at, 4, "\U0001F600")));
    EXPECT_FALSE(isUtf8(text.replace(at + 4, 1, "\x80")));
    EXPECT_FALSE(isUtf8(text.replace(at + 3, 2, "aa")));
  }
}

TEST(Pieces, OfAProgramDoNotDependOnTheThreads) {
  std::mt19937 random(1);
  RuleSet rules;
  const Id role = rules.addRole();
  const auto item = [&] { return static_cast<Id>(random() % rules.itemCount()); };
  while (rules.itemCount() < 70000) {
    const std::array some{item(), item(), item(), item()};
    rules.imply(rules.existential(role, some[0]), rules.conjunction(some[1], some[2]), rules.linkTo(role, some[3]), 7);
  }
  const auto flattened = [&](unsigned threads) {
    const ThreadLimit limit(threads);
    const Program program = buildProgram(rules, rules.certainRoleHierarchy(), {});
    std::vector<Id> all = program.stepAxioms;
    for (const auto& [first, unfolding, port, awaited, exported] : program.items)
      append(all, std::array{first, unfolding, port, Id{awaited}, Id{exported}});
    for (const auto& [other, head] : program.steps) append(all, std::array{other, head});
    for (const auto& [along, head] : program.exports.values) append(all, std::array{along, head});
    for (const auto& [along, target] : program.ports) append(all, std::array{along, target});
    return all;
  };
  EXPECT_TRUE(flattened(1) == flattened(3));
}

}  // namespace
}  // namespace hyperduce::test
