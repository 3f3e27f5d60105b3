#include "read/syntaxes.hpp"

#include "read/scanner.hpp"
#include "read/xml.hpp"

namespace hyperduce {
namespace {

/// Turtle starts with '<' too, but then with an IRI, which holds no blank and is not a bare tag.
bool startsXml(std::string_view text) {
  if (text.starts_with("<?") || text.starts_with("<!")) return true;
  const std::string_view tag = text.substr(0, text.find('>'));
  return text.starts_with('<') &&
         (tag.find("xmlns") != std::string_view::npos || lowerCase(tag).starts_with("<html") || tag == "<Ontology");
}

bool startsObo(std::string_view text) {
  while (!text.empty()) {
    const std::string line = lowerCase(trim(takeUntil(text, '\n')).substr(0, 40));
    if (line.empty() || line.starts_with('!')) continue;
    if (line.starts_with("[term]") || line.starts_with("[typedef]") || line.starts_with("[instance]")) return true;
    const std::string tag = line.substr(0, line.find(':'));
    const auto headerTags = {"format-version",    "data-version", "date",   "saved-by", "default-namespace",
                             "auto-generated-by", "subsetdef",    "remark", "idspace"};
    return line.find(':') != std::string::npos && contains(headerTags, tag);
  }
  return false;
}

}  // namespace

void readAnySyntax(Document& document, const NameResolver* resolver) {
  if (document.text.substr(0, 4096).find('\0') != std::string_view::npos)
    throw Error(document.place(1) + ": this is a binary file, not an ontology");
  Scanner in(document.text);
  const char first = in.peek();
  const std::string_view start = in.rest();
  if (in.atEnd() && resolver != nullptr) return;
  if (in.atEnd()) throw Error(document.place(1) + ": the file is empty");
  if (startsXml(start)) {
    const std::string root = xmlRoot(document.text, document.name);
    if (root == "Ontology" ||
        (root == iri::in(iri::owl, "Ontology") && start.substr(0, 4096).find("rdf:about") == std::string_view::npos))
      return readOwlXml(document);
    if (lowerCase(root).ends_with("html"))
      throw Error(document.place(in.line()) + ": this is a web page, not an ontology; did a download go wrong?");
    return readRdfXml(document);
  }
  const std::string_view word = in.run([](char c) { return isLetter(c) || c == '-'; });
  const bool isLabel = in.rest().starts_with(':');
  if (!word.empty() && !isLabel && in.peek() == '(') return readFunctional(document, resolver);
  const auto frames = {"Prefix",     "Ontology", "Class", "ObjectProperty", "DataProperty", "AnnotationProperty",
                       "Individual", "Datatype", "Import"};
  if (isLabel && contains(frames, word)) return readManchester(document);
  if (startsObo(start) || (isLabel && (word == "ontology" || word == "import"))) return readObo(document);
  const bool startsTurtle = first == '@' || lowerCase(word) == "prefix" || lowerCase(word) == "base";
  if (resolver != nullptr && !startsTurtle && (document.isTyped() || !trim(start).ends_with('.')))
    return readManchesterAxioms(document, *resolver);
  if (startsTurtle || first == '<' || first == '[' || first == '_' || isLabel) return readTurtle(document);
  throw Error(document.place(in.line()) + ": unknown syntax, starting " +
              quote(start.substr(0, std::min<std::size_t>(30, start.find('\n')))) +
              "; Functional, RDF/XML, Turtle, N-Triples, OWL/XML, Manchester and OBO are read");
}

}  // namespace hyperduce
