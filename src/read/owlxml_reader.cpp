#include <charconv>

#include "read/syntaxes.hpp"
#include "read/xml.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

class OwlXmlReader final : public XmlHandler {
 public:
  explicit OwlXmlReader(Document& document)
      : document_(document), ontology_(document.ontology), base_(fileIri(document.name)) {}

 private:
  struct Element {
    std::string name;
    Id line;
    std::vector<Term> arguments = {};
    std::vector<Use> uses = {};  // of the arguments; only keys and declarations need them
    std::string text = {};
    std::string language = {};
    Id datatype = builtin::string;
    double weight = 0;
  };

  static const char* required(Attributes attributes, std::string_view name, std::string_view element) {
    const char* value = find(attributes, name);
    if (value == nullptr) throw Malformed(std::string(element) + " lacks the attribute " + quote(name));
    return value;
  }

  Term nameOf(std::string_view text) {
    return isAbsoluteIri(text) ? ontology_.name(text) : ontology_.name(resolveIri(base_, text));
  }

  Term abbreviated(std::string_view text) {
    std::string expanded;
    document_.prefixes.expand(text.find(':') == std::string_view::npos ? ":" + std::string(text) : text, expanded);
    return ontology_.name(expanded);
  }

  void onStart(std::string_view name, Attributes attributes) override {
    NestingGuard::check(open_.size());
    if (name.starts_with(iri::owl)) name.remove_prefix(iri::owl.size());
    Element& element = open_.emplace_back(Element{std::string(name), line()});
    if (const char* base = find(attributes, iri::in(iri::xml, "base"))) base_ = resolveIri(base_, base);
    if (open_.size() == 1) {
      for (const char* attribute : {"ontologyIRI", "versionIRI"}) {
        if (const char* value = find(attributes, attribute)) document_.iris.emplace_back(value);
      }
      if (!document_.iris.empty() && find(attributes, iri::in(iri::xml, "base")) == nullptr) base_ = document_.iris[0];
    } else if (name == "Prefix") {
      document_.prefixes.declare(required(attributes, "name", name), required(attributes, "IRI", name));
    } else if (declaredUse(name) || name == "Variable" || name == "BuiltInAtom") {
      const char* shortened = find(attributes, "abbreviatedIRI");
      element.arguments.push_back(shortened != nullptr ? abbreviated(shortened)
                                                       : nameOf(required(attributes, "IRI", name)));
    } else if (name == "AnonymousIndividual") {
      const std::string_view label = required(attributes, "nodeID", name);
      element.arguments.push_back(
          ontology_.anonymous(document_.source, label.starts_with("_:") ? label.substr(2) : label));
    } else if (name == "FacetRestriction") {
      element.arguments.push_back(nameOf(required(attributes, "facet", name)));
    } else if (name == "Literal") {
      if (const char* language = find(attributes, iri::in(iri::xml, "lang"))) element.language = language;
      const char* datatype = find(attributes, "datatypeIRI");
      if (datatype != nullptr && !std::string_view(datatype).ends_with("#PlainLiteral"))
        element.datatype = nameOf(datatype).index();
    } else if (name.ends_with("Cardinality")) {
      const std::string_view text = trim(required(attributes, "cardinality", name));
      std::size_t count = 0;
      if (std::from_chars(text.begin(), text.end(), count).ptr != text.end() || text.empty())
        throw Malformed("expected a cardinality, found " + quote(text));
      element.arguments.push_back(Term::number(count));
    }
  }

  void onText(std::string_view text) override {
    if (!open_.empty() && open_.back().text.size() <= limits::tokenBytes) open_.back().text += text;
  }

  void onEnd() override {
    Element element = std::move(open_.back());
    open_.pop_back();
    if (open_.empty()) return;
    Element& parent = open_.back();
    const std::string& name = element.name;
    std::vector<Term>& arguments = element.arguments;
    const auto give = [&](Term term, Use use = Use::ObjectProperty) {
      parent.arguments.push_back(term);
      parent.uses.push_back(use);
    };
    if (const auto use = declaredUse(name)) {
      ontology_.declare(arguments[0], *use);
      give(arguments[0], *use);
    } else if (name == "Literal") {
      give(ontology_.literal(element.text, element.datatype, element.language));
    } else if (name == "IRI" || name == "AbbreviatedIRI") {
      give(name == "IRI" ? nameOf(trim(element.text)) : abbreviated(trim(element.text)));
    } else if (name == "AnonymousIndividual" || name == "FacetRestriction") {
      for (const Term argument : arguments) give(argument);
    } else if (name == "Annotation") {
      if (arguments.size() == 2 && arguments[0].is(builtin::weight)) parent.weight = ontology_.weightFrom(arguments[1]);
    } else if (name == "AnnotationAssertion") {
      if (arguments.size() == 3 && arguments[0].isName()) ontology_.annotate(arguments[1], arguments[0], arguments[2]);
    } else if (name == "Import") {
      document_.imports.push_back({std::string(trim(element.text)), element.line});
    } else if (name != "Prefix" && name != "Declaration" && name.find("AnnotationProperty") == std::string::npos) {
      const Kind kind = kindOf(name);
      const Term term = kind == Kind::HasKey ? key(element) : ontology_.make(kind, arguments);
      const bool isAxiom = signatureOf(kind).category == Category::Axiom;
      if (isAxiom != (open_.size() == 1))
        throw Malformed(isAxiom ? "an axiom stands inside another element" : "expected an axiom, found " + quote(name));
      isAxiom ? document_.add(term, element.line, element.weight) : give(term);
    }
    if (open_.size() == 1) parent = {parent.name, parent.line};
  }

  static Kind kindOf(const std::string& name) {
    if (const auto kind = kindNamed(name)) return *kind;
    throw Malformed("unknown element " + quote(name));
  }

  Term key(const Element& element) {
    if (element.arguments.empty()) throw Malformed("HasKey lacks its class");
    std::vector<Term> objects;
    std::vector<Term> data;
    for (std::size_t at = 1; at < element.arguments.size(); ++at)
      (element.uses[at] == Use::DataProperty ? data : objects).push_back(element.arguments[at]);
    return ontology_.make(Kind::HasKey, {element.arguments[0], ontology_.make(Kind::ObjectKeys, objects),
                                         ontology_.make(Kind::DataKeys, data)});
  }

  Document& document_;
  Ontology& ontology_;
  std::string base_;
  std::vector<Element> open_;
};

}  // namespace

void readOwlXml(Document& document) { OwlXmlReader(document).parse(document.text, document.name); }

}  // namespace hyperduce
