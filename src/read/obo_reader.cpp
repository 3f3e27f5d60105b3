// OBO 1.2 and 1.4, by the standard mapping to OWL. A logical line that cannot be read is an error; metadata never is.

#include <array>
#include <charconv>
#include <map>
#include <utility>

#include "read/obo_line.hpp"
#include "read/syntaxes.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

using enum Kind;

constexpr auto ignoredTags = std::to_array<std::string_view>({"synonym",
                                                              "xref",
                                                              "subset",
                                                              "def",
                                                              "namespace",
                                                              "creation_date",
                                                              "created_by",
                                                              "comment",
                                                              "consider",
                                                              "is_anonymous",
                                                              "builtin",
                                                              "exact_synonym",
                                                              "narrow_synonym",
                                                              "broad_synonym",
                                                              "related_synonym",
                                                              "xref_analog",
                                                              "xref_unknown",
                                                              "xref_unk",
                                                              "use_term",
                                                              "is_cyclic",
                                                              "is_anti_symmetric",
                                                              "is_metadata_tag",
                                                              "is_class_level",
                                                              "expand_assertion_to",
                                                              "expand_expression_to",
                                                              "disjoint_over"});

class OboReader {
 public:
  explicit OboReader(Document& document) : document_(document), ontology_(document.ontology) {}

  void read() {
    try {
      readLines(document_.text);
      closeStanza();
    } catch (const Malformed& problem) {
      throw problem.at(document_.place(line_));
    }
    for (const auto& [kind, count] : untidyCounts_) {
      document_.monitor.warn(untidyExamples_[kind] +
                             (count > 1 ? " (and " + std::to_string(count - 1) + " more like it)" : ""));
    }
  }

 private:
  enum class Stanza : std::uint8_t { Header, Term, Typedef, Instance, Other };

  struct Relation {
    std::string_view xref;
    bool isMetadata = false;
    bool isClassLevel = false;
  };

  void untidy(const std::string& kind, const std::string& message) {
    if (untidyCounts_[kind]++ == 0) untidyExamples_[kind] = document_.place(line_) + ": " + message;
  }

  void readLines(std::string_view text) {
    while (!text.empty()) {
      ++line_;
      std::string_view rest = trim(takeUntil(text, '\n'));
      if (rest.empty() || rest[0] == '!') continue;
      if (rest[0] == '[') {
        openStanza(rest);
      } else if (rest.find(':') == std::string_view::npos) {
        untidy("line", "ignored " + quote(rest) + ", which is not 'tag: value'");
      } else if (const std::string_view tag = trim(takeUntil(rest, ':'));
                 stanza_ != Stanza::Other && !contains(ignoredTags, tag)) {
        const std::string lowered = lowerCase(tag);
        stanza_ == Stanza::Header ? header(lowered, trim(rest)) : clause(lowered, trim(rest));
      }
    }
  }

  void openStanza(std::string_view text) {
    if (stanza_ == Stanza::Header) findRelations();
    closeStanza();
    const std::string name = lowerCase(trim(text.substr(1, text.find(']') - 1)));
    stanza_ = name == "term"       ? Stanza::Term
              : name == "typedef"  ? Stanza::Typedef
              : name == "instance" ? Stanza::Instance
                                   : Stanza::Other;
    if (stanza_ == Stanza::Other) untidy("stanza", "ignored the stanza " + quote(text));
  }

  /// Typedefs come last, but say what the relations in terms stand for.
  void findRelations() {
    const std::string_view text = document_.text;
    for (std::size_t at = text.find(']'); at != std::string_view::npos; at = text.find(']', at + 1)) {
      if (at < 8 || text[at - 8] != '[' || lowerCase(text.substr(at - 7, 7)) != "typedef") continue;
      std::string_view rest = text.substr(at + 1);
      std::string_view id;
      Relation relation;
      for (std::string_view line; !rest.empty() && !(line = trim(takeUntil(rest, '\n'))).starts_with('[');) {
        const std::string tag = lowerCase(trim(takeUntil(line, ':')));
        const std::string_view value = OboLine(line).word(0);
        if (tag == "id") id = value;
        if (tag == "is_metadata_tag") relation.isMetadata = value == "true";
        if (tag == "is_class_level") relation.isClassLevel = value == "true";
        const auto isStandard = [](std::string_view xref) {
          return xref.starts_with("BFO:") || xref.starts_with("RO:");
        };
        if (tag == "xref" && oboIri(value) &&
            (relation.xref.empty() || (isStandard(value) && !isStandard(relation.xref))))
          relation.xref = value;
      }
      relations_[id] = relation;
    }
  }

  Term nameOf(std::string_view id) {
    if (id.empty()) throw Malformed("an identifier is missing");
    const auto [entry, isNew] = names_.try_emplace(id);
    if (!isNew) return entry->second;
    std::string text = OboLine::unescape(id);
    const std::size_t colon = text.find(':');
    if (colon == std::string::npos) {
      const std::string_view xref = valueOr(relations_, id, {}).xref;
      if (xref.empty()) return entry->second = ontology_.name(iri::in(iri::obo, ontologyId_) + "#" + text);
      text = xref;
    }
    const std::string* space = document_.prefixes.find(text.substr(0, text.find(':')));
    if (space != nullptr) return entry->second = ontology_.name(*space + text.substr(text.find(':') + 1));
    return entry->second = ontology_.name(text.starts_with("urn:") ? text : oboIri(text).value_or(text));
  }

  void header(std::string_view tag, std::string_view value) {
    const OboLine line(value);
    if (tag == "ontology") {
      ontologyId_ = line.word(0);
      document_.iris.push_back(isAbsoluteIri(ontologyId_) ? ontologyId_ : iri::in(iri::obo, ontologyId_) + ".owl");
    } else if (tag == "idspace" && !line.word(1).empty()) {
      if (!line.word(1).starts_with("urn:lsid"))
        document_.prefixes.declare(line.word(0), OboLine::unescape(line.word(1)));
    } else if (tag == "import") {
      document_.imports.push_back({OboLine::unescape(line.word(0)), line_});
    } else if (tag == "owl-axioms") {
      const std::string text = OboLine::unescape(value, ' ');
      Document embedded(ontology_, document_.name, text, document_.monitor);
      embedded.linesBefore = line_ - 1;
      readFunctional(embedded);
      append(document_.axioms, embedded.axioms);
    }
  }

  void add(Kind kind, std::initializer_list<Term> arguments) { document_.add(ontology_.make(kind, arguments), line_); }
  Term subject() const { return subject_ ? *subject_ : throw Malformed("the stanza does not start with its id"); }
  void annotate(Id property, std::string_view text) {
    ontology_.annotate(subject(), Term::name(property), ontology_.literal(text));
  }

  void clause(std::string_view tag, std::string_view value) {
    const OboLine line(value);
    if (tag == "id") {
      if (subject_) throw Malformed("a second id in one stanza; is a [Term] line missing?");
      subject_ = nameOf(line.word(0));
      isMetadata_ = stanza_ == Stanza::Typedef && valueOr(relations_, line.word(0), {}).isMetadata;
      const Use use = stanza_ == Stanza::Term       ? Use::Class
                      : stanza_ == Stanza::Instance ? Use::Individual
                                                    : Use::ObjectProperty;
      ontology_.declare(subject(), isMetadata_ ? Use::AnnotationProperty : use);
      for (const auto& [earlierTag, earlierValue] : std::exchange(beforeId_, {})) clause(earlierTag, earlierValue);
      if (stanza_ == Stanza::Typedef && line.word(0).find(':') == std::string_view::npos) shorthand_ = line.word(0);
    } else if (!subject_) {
      beforeId_.emplace_back(tag, value);
    } else if (tag == "name") {
      annotate(builtin::label, OboLine::unescape(line.text()));
    } else if (tag == "is_obsolete") {
      annotate(builtin::deprecated, lowerCase(line.word(0)));
    } else if ((tag == "alt_id" || tag == "replaced_by") && !line.word(0).empty()) {
      const Id other = nameOf(line.word(0)).index();
      ontology_.annotations.replacements.push_back(tag == "alt_id" ? std::pair(other, subject().index())
                                                                   : std::pair(subject().index(), other));
    } else if (tag == "property_value" && line.word(0) == "urn:hyperduce:weight") {
      annotate(builtin::weight, line.quoted());
    } else if (!isMetadata_ && !logicalClause(tag, line) && !contains(ignoredTags, tag) && tag != "property_value") {
      untidy("tag " + std::string(tag), "ignored the tag " + quote(tag));
    }
  }

  bool logicalClause(std::string_view tag, const OboLine& line) {
    if (stanza_ == Stanza::Term) return termClause(tag, line);
    if (stanza_ == Stanza::Typedef) return typedefClause(tag, line);
    if (tag == "instance_of") add(ClassAssertion, {nameOf(line.word(0)), subject()});
    const bool isRelation =
        relations_.contains(line.word(0)) && !relations_[line.word(0)].isMetadata && !line.word(1).starts_with('"');
    if (tag == "relationship" || (tag == "property_value" && isRelation))
      add(ObjectPropertyAssertion, {nameOf(line.word(0)), subject(), nameOf(line.word(1))});
    return tag == "instance_of" || tag == "relationship";
  }

  static std::optional<Term> countIn(const OboLine& line, std::string_view qualifier) {
    const std::string_view text = line.qualifier(qualifier);
    std::size_t count = 0;
    if (text.empty()) return std::nullopt;
    if (std::from_chars(text.begin(), text.end(), count).ptr != text.end())
      throw Malformed("expected a cardinality, found " + quote(text));
    return Term::number(count);
  }

  Term restriction(const OboLine& line) {
    if (line.word(1).empty()) throw Malformed("a relationship needs a relation and a term");
    const Term relation = nameOf(line.word(0));
    const Term filler = nameOf(line.word(1));
    const auto exact = countIn(line, "cardinality");
    const auto least = countIn(line, "minCardinality");
    const auto most = countIn(line, "maxCardinality");
    std::vector<Term> parts;
    if (exact == Term::number(0) || most == Term::number(0))
      return ontology_.make(ObjectAllValuesFrom, {relation, ontology_.make(ObjectComplementOf, {filler})});
    if (exact) return ontology_.make(ObjectExactCardinality, {*exact, relation, filler});
    if (least) parts.push_back(ontology_.make(ObjectMinCardinality, {*least, relation, filler}));
    if (most) parts.push_back(ontology_.make(ObjectMaxCardinality, {*most, relation, filler}));
    if (parts.empty() && line.qualifier("all_only") == "true") {
      parts.push_back(ontology_.make(ObjectAllValuesFrom, {relation, filler}));
      if (line.qualifier("all_some") == "true")
        parts.push_back(ontology_.make(ObjectSomeValuesFrom, {relation, filler}));
    }
    if (parts.empty())
      return ontology_.make(valueOr(relations_, line.word(0), {}).isClassLevel ? ObjectHasValue : ObjectSomeValuesFrom,
                            {relation, filler});
    return parts.size() == 1 ? parts[0] : ontology_.make(ObjectIntersectionOf, parts);
  }

  /// The term, narrowed by the line's GCI qualifiers.
  Term qualifiedSubject(const OboLine& line) {
    if (line.qualifier("gci_relation").empty() && line.qualifier("gci_filler").empty()) return subject();
    const Term condition = ontology_.make(
        ObjectSomeValuesFrom, {nameOf(line.qualifier("gci_relation")), nameOf(line.qualifier("gci_filler"))});
    return ontology_.make(ObjectIntersectionOf, {subject(), condition});
  }

  bool termClause(std::string_view tag, const OboLine& line) {
    if (tag == "is_a" || tag == "equivalent_to" || tag == "disjoint_from") {
      add(tag == "is_a"            ? SubClassOf
          : tag == "equivalent_to" ? EquivalentClasses
                                   : DisjointClasses,
          {qualifiedSubject(line), nameOf(line.word(0))});
    } else if (tag == "relationship") {
      if (!valueOr(relations_, line.word(0), {}).isMetadata)
        add(SubClassOf, {qualifiedSubject(line), restriction(line)});
    } else if (tag == "intersection_of" || tag == "union_of") {
      Definition& definition = definitions_[tag == "union_of" ? 1 : 0];
      if (definition.parts.empty()) definition.line = line_;
      definition.parts.push_back(line.word(1).empty() ? nameOf(line.word(0)) : restriction(line));
    } else {
      return false;
    }
    return true;
  }

  bool typedefClause(std::string_view tag, const OboLine& line) {
    static const HashMap<std::string_view, Kind> binary{
        {"is_a", SubObjectPropertyOf},           {"equivalent_to", EquivalentObjectProperties},
        {"inverse_of", InverseObjectProperties}, {"disjoint_from", DisjointObjectProperties},
        {"domain", ObjectPropertyDomain},        {"range", ObjectPropertyRange},
        {"intersection_of", SubObjectPropertyOf}};
    static const HashMap<std::string_view, Kind> traits{
        {"is_transitive", TransitiveObjectProperty}, {"is_symmetric", SymmetricObjectProperty},
        {"is_asymmetric", AsymmetricObjectProperty}, {"is_reflexive", ReflexiveObjectProperty},
        {"is_functional", FunctionalObjectProperty}, {"is_inverse_functional", InverseFunctionalObjectProperty}};
    const auto chain = [&](Term first, Term second) {
      add(SubObjectPropertyOf, {ontology_.make(ObjectPropertyChain, {first, second}), subject()});
    };
    if (binary.contains(tag)) {
      if (!line.word(0).starts_with("xsd:")) add(binary.at(tag), {subject(), nameOf(line.word(0))});
    } else if (traits.contains(tag)) {
      if (lowerCase(line.word(0)) == "true") add(traits.at(tag), {subject()});
    } else if (tag == "transitive_over") {
      chain(subject(), nameOf(line.word(0)));
    } else if (tag == "holds_over_chain" || tag == "equivalent_to_chain") {
      std::vector<Term> links{nameOf(line.word(0)), nameOf(line.word(1))};
      for (std::size_t at = 2; !line.word(at).empty(); ++at) links.push_back(nameOf(line.word(at)));
      add(SubObjectPropertyOf, {ontology_.make(ObjectPropertyChain, links), subject()});
    } else {
      return tag == "relationship";
    }
    return true;
  }

  void closeStanza() {
    if (!beforeId_.empty()) throw Malformed("the stanza that ends here has no id");
    for (const bool isUnion : {false, true}) {
      const auto [parts, line] = std::exchange(definitions_[isUnion ? 1 : 0], {});
      if (parts.size() > 1)
        document_.add(
            ontology_.make(EquivalentClasses,
                           {subject(), ontology_.make(isUnion ? ObjectUnionOf : ObjectIntersectionOf, parts)}),
            line);
      if (parts.size() != 1) continue;
      untidy("definition", "a single intersection_of or union_of defines nothing, and was read as an inclusion");
      document_.add(isUnion ? ontology_.make(SubClassOf, {parts[0], subject()})
                            : ontology_.make(SubClassOf, {subject(), parts[0]}),
                    line);
    }
    // After the name, which is shown; this is only so that the relation can be typed as the file has it.
    if (!shorthand_.empty()) annotate(builtin::label, std::exchange(shorthand_, {}));
    subject_.reset();
  }

  struct Definition {
    std::vector<Term> parts;
    Id line = 0;
  };

  Document& document_;
  Ontology& ontology_;
  Id line_ = 0;
  std::string ontologyId_ = "TEMP";
  HashMap<std::string_view, Relation> relations_;
  HashMap<std::string_view, Term> names_;
  Stanza stanza_ = Stanza::Header;
  std::optional<Term> subject_;
  bool isMetadata_ = false;
  std::string_view shorthand_;
  std::vector<std::pair<std::string, std::string_view>> beforeId_;
  std::array<Definition, 2> definitions_;
  std::map<std::string, std::size_t> untidyCounts_;
  std::map<std::string, std::string> untidyExamples_;
};

}  // namespace

void readObo(Document& document) { OboReader(document).read(); }

}  // namespace hyperduce
