// RDF/XML's striped grammar: elements are nodes and properties in turn.

#include "read/syntaxes.hpp"
#include "read/triples.hpp"
#include "read/xml.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

class RdfXmlReader final : public XmlHandler {
 public:
  explicit RdfXmlReader(Document& document)
      : document_(document), ontology_(document.ontology), bases_{fileIri(document.name)} {}

  void read() {
    parse(document_.text, document_.name);
    adoptTriples(document_, std::move(triples_));
  }

 private:
  enum class Holds : std::uint8_t { Nodes, Properties, Value, Collection, Markup, Nothing };

  struct Element {
    Holds holds;
    Term subject = {};
    Term predicate = {};
    Id line = 0;
    Id datatype = builtin::string;
    std::string language = {};
    bool hasOwnBase = false;
    Id members = 0;
  };

  /// The attributes that are syntax, and those that are properties.
  struct Marks {
    std::optional<Term> node;
    std::optional<Term> resource;
    std::string_view parseType;
    std::vector<std::pair<std::string_view, std::string_view>> properties;
  };

  Term rdf(std::string_view local) { return ontology_.name(iri::in(iri::rdf, local)); }
  Term nameOf(std::string_view text) {
    return isAbsoluteIri(text) ? ontology_.name(text) : ontology_.name(resolveIri(bases_.back(), text));
  }
  void add(Term subject, Term predicate, Term object, Id at) {
    triples_.all.push_back({subject, predicate, object, at});
  }

  void onPrefix(std::string_view prefix, std::string_view expansion) override {
    document_.prefixes.declare(prefix, expansion);
  }

  Marks readAttributes(Attributes attributes, Element& element) {
    for (Attributes at = attributes; *at != nullptr; at += 2) {
      const std::string_view name = *at;
      if (!name.starts_with(iri::xml)) continue;
      if (name.ends_with("lang")) element.language = at[1];
      if (name.ends_with("base")) bases_.push_back(resolveIri(bases_.back(), at[1]));
      element.hasOwnBase |= name.ends_with("base");
    }
    Marks marks;
    for (; *attributes != nullptr; attributes += 2) {
      const std::string_view name = attributes[0];
      const std::string_view value = attributes[1];
      const std::string_view local = name.starts_with(iri::rdf) ? name.substr(iri::rdf.size()) : name;
      if (local == "about") {
        marks.node = nameOf(value);
      } else if (local == "ID") {
        marks.node = nameOf("#" + std::string(value));
      } else if (local == "nodeID") {
        marks.node = marks.resource = triples_.blank(value);
      } else if (local == "resource") {
        marks.resource = nameOf(value);
      } else if (local == "datatype") {
        element.datatype = nameOf(value).index();
      } else if (local == "parseType") {
        marks.parseType = value;
      } else if (!name.starts_with(iri::xml)) {
        marks.properties.emplace_back(name, value);
      }
    }
    return marks;
  }

  void addAttributeProperties(Term subject, const Marks& marks, const Element& element) {
    for (const auto& [name, value] : marks.properties) {
      const Term predicate = ontology_.name(name);
      add(subject, predicate,
          predicate == type_ ? nameOf(value) : ontology_.literal(value, builtin::string, element.language),
          element.line);
    }
  }

  void startNode(std::string_view name, const Marks& marks, Element& element) {
    element.holds = Holds::Properties;
    element.subject = marks.node ? *marks.node : triples_.freshBlank();
    if (const Term type = ontology_.name(name); type != description_) add(element.subject, type_, type, element.line);
    addAttributeProperties(element.subject, marks, element);
    if (open_.empty() || open_.back().holds == Holds::Nodes) return;
    Element& parent = open_.back();
    if (parent.holds == Holds::Value) {
      add(parent.subject, parent.predicate, element.subject, parent.line);
      parent.holds = Holds::Nothing;
      return;
    }
    const Term cell = triples_.freshBlank();
    add(parent.subject, parent.predicate, cell, element.line);
    add(cell, first_, element.subject, element.line);
    parent.subject = cell;
    parent.predicate = rest_;
  }

  void startProperty(std::string_view name, const Marks& marks, Element& element) {
    element.subject = open_.back().subject;
    element.predicate = ontology_.name(name);
    if (element.predicate == item_) element.predicate = rdf("_" + std::to_string(++open_.back().members));
    text_.clear();
    if (marks.parseType == "Collection") {
      element.holds = Holds::Collection;
    } else if (!marks.parseType.empty() && marks.parseType != "Resource") {
      element.holds = Holds::Markup;
      element.datatype = rdf("XMLLiteral").index();
    } else if (marks.resource || !marks.parseType.empty() || !marks.properties.empty()) {
      const Term object = marks.resource ? *marks.resource : triples_.freshBlank();
      add(element.subject, element.predicate, object, element.line);
      addAttributeProperties(object, marks, element);
      element.holds = marks.parseType.empty() ? Holds::Nothing : Holds::Properties;
      element.subject = object;
    }
  }

  void onStart(std::string_view name, Attributes attributes) override {
    if (!open_.empty() && open_.back().holds == Holds::Markup) {
      ++markupDepth_;
      return;
    }
    if (!isAbsoluteIri(name))
      throw Malformed("the element " + quote(name) + " has no namespace, so this is neither RDF/XML nor OWL/XML");
    Element element{Holds::Value, {}, {}, line(), builtin::string, open_.empty() ? "" : open_.back().language};
    const Marks marks = readAttributes(attributes, element);
    if (open_.empty() && name == iri::in(iri::rdf, "RDF")) {
      element.holds = Holds::Nodes;
    } else if (!open_.empty() && open_.back().holds == Holds::Nothing) {
      throw Malformed("the element " + quote(iri::localName(name)) +
                      " stands in a property that has its value already");
    } else if (!open_.empty() && open_.back().holds == Holds::Properties) {
      startProperty(name, marks, element);
    } else {
      startNode(name, marks, element);
    }
    open_.push_back(std::move(element));
  }

  void onText(std::string_view text) override {
    const bool isValue = open_.back().holds == Holds::Value || open_.back().holds == Holds::Markup;
    if (isValue && text_.size() <= limits::tokenBytes) text_ += text;
    if (!isValue && !trim(text).empty()) throw Malformed("unexpected text " + quote(trim(text)));
  }

  void onEnd() override {
    if (markupDepth_ > 0) {
      --markupDepth_;
      return;
    }
    const Element& element = open_.back();
    if (element.holds == Holds::Value || element.holds == Holds::Markup) {
      add(element.subject, element.predicate,
          ontology_.literal(text_, element.datatype, element.datatype == builtin::string ? element.language : ""),
          element.line);
    }
    if (element.holds == Holds::Collection) add(element.subject, element.predicate, rdf("nil"), element.line);
    if (element.hasOwnBase) bases_.pop_back();
    open_.pop_back();
  }

  Document& document_;
  Ontology& ontology_;
  std::vector<std::string> bases_;
  Term type_ = rdf("type");
  Term description_ = rdf("Description");
  Term first_ = rdf("first");
  Term rest_ = rdf("rest");
  Term item_ = rdf("li");
  Triples triples_;
  std::vector<Element> open_;
  std::string text_;
  std::size_t markupDepth_ = 0;
};

}  // namespace

void readRdfXml(Document& document) { RdfXmlReader(document).read(); }

}  // namespace hyperduce
