// The mapping from RDF to OWL 2 axioms. Where a property is not declared, its use says what it is.

#include <memory>
#include <utility>

#include "owl/functional_writer.hpp"
#include "read/rdf_expressions.hpp"

namespace hyperduce {
namespace {

using enum Kind;
using Triple = Triples::Triple;
using Unrecognised = RdfExpressions::Unrecognised;

constexpr std::string_view swrl = "http://www.w3.org/2003/11/swrl";

class RdfMapper {
 public:
  RdfMapper(Document& document, Triples triples)
      : document_(document), ontology_(document.ontology), rdf_(document, std::move(triples)) {}

  void declare() {
    for (const auto& [subject, predicate, object, line] : rdf_.triples()) {
      const std::string_view keyword = rdf_.keywordOf(predicate);
      if (keyword == "imports" && object.isName())
        document_.imports.push_back({std::string(ontology_.iriOf(object.index())), line});
      if (keyword == "versionIRI" && object.isName()) document_.iris.emplace_back(ontology_.iriOf(object.index()));
      if (keyword != "type") continue;
      const std::string_view type = rdf_.keywordOf(object);
      if (type == "Ontology" && subject.isName()) document_.iris.emplace_back(ontology_.iriOf(subject.index()));
      const auto structural = {"Ontology",           "Axiom",        "Annotation",
                               "AllDisjointClasses", "AllDifferent", "NegativePropertyAssertion",
                               "Restriction",        "Class"};
      if ((contains(structural, type) && (type == "Ontology" || !subject.isName())) || isRulePart(object))
        notIndividuals_.insert(keyOf(subject));
      const auto use = type == "DatatypeProperty" ? Use::DataProperty : declaredUse(type == "DataProperty" ? "" : type);
      if (use && subject.isName()) ontology_.declare(subject, *use);
    }
  }

  void inferDataProperties() {
    const auto infer = [&](Term property) {
      const bool isOpen = property.isName() && !ontology_.isUsedAs(property.index(), Use::ObjectProperty) &&
                          !rdf_.isDataProperty(property) && !isAnnotation(property);
      if (isOpen) ontology_.declare(property, Use::DataProperty);
      return isOpen;
    };
    std::vector<Triple> inclusions;
    for (const Triple& triple : rdf_.triples()) {
      const std::string_view keyword = rdf_.keywordOf(triple.predicate);
      if (keyword.empty() && triple.object.isLiteral() && mayBeIndividual(triple.subject) && infer(triple.predicate)) {
        inferred_.insert(triple.predicate.index());
      }
      if (keyword == "range" && triple.object.isName() && rdf_.isDataRange(triple.object)) infer(triple.subject);
      if (keyword == "subPropertyOf" || keyword == "equivalentProperty") inclusions.push_back(triple);
    }
    for (bool changed = true; std::exchange(changed, false);) {
      for (const Triple& triple : inclusions) {
        changed |= (rdf_.isDataProperty(triple.subject) && infer(triple.object)) ||
                   (rdf_.isDataProperty(triple.object) && infer(triple.subject));
      }
    }
  }

  /// The schema goes first, since it shows which names are classes and properties.
  void map() {
    for (const bool schema : {true, false}) {
      for (const Triple& triple : rdf_.triples()) {
        if (rdf_.keywordOf(triple.predicate).empty() != schema) mapOrSetAside(triple);
      }
    }
    std::ranges::stable_sort(document_.axioms, {}, &Axiom::line);
    if (weights_.empty()) return;
    for (Axiom& axiom : document_.axioms)
      axiom.weight = valueOr(weights_, toCanonical(ontology_, axiom.term), axiom.weight);
  }

 private:
  static std::uint64_t keyOf(Term term) { return pairKey(static_cast<Id>(term.tag()), term.index()); }

  bool isRulePart(Term term) const { return term.isName() && ontology_.iriOf(term.index()).starts_with(swrl); }

  bool isAnnotation(Term property) const {
    const auto builtIn = {"label",           "comment",     "seeAlso",      "isDefinedBy",
                          "deprecated",      "versionInfo", "priorVersion", "backwardCompatibleWith",
                          "incompatibleWith"};
    return property.isName() && !ontology_.isUsedAs(property.index(), Use::ObjectProperty) &&
           !rdf_.isDataProperty(property) &&
           (ontology_.isUsedAs(property.index(), Use::AnnotationProperty) ||
            contains(builtIn, rdf_.keywordOf(property)));
  }

  bool mayBeIndividual(Term term) const {
    if (notIndividuals_.contains(keyOf(term))) return false;
    return !term.isName() || ontology_.isUsedAs(term.index(), Use::Individual) || !ontology_.isEntity(term.index());
  }

  void mapOrSetAside(const Triple& triple) {
    try {
      if (const std::optional<Term> axiom = axiomOf(triple)) {
        const auto weight =
            rdf_.keywordOf(triple.predicate) == "type" ? rdf_.valueOf(triple.subject, builtin::weight) : std::nullopt;
        document_.add(*axiom, triple.line, weight ? ontology_.weightFrom(*weight) : 0);
      }
    } catch (const Unrecognised&) {
      const auto shown = [&](Term term) { return Triples::isBlank(term) ? ontology_.name("_:blank") : term; };
      document_.add(ontology_.make(UnrecognisedTriple, {shown(triple.subject), triple.predicate, shown(triple.object)}),
                    triple.line);
    } catch (const Malformed& problem) {
      throw problem.at(document_.place(triple.line));
    }
  }

  template <class Read>
  std::vector<Term> listOf(Term head, Read read) {
    std::vector<Term> members = rdf_.list(head);
    if (members.empty()) throw Unrecognised{};
    for (Term& member : members) member = (rdf_.*read)(member);
    return members;
  }

  std::optional<Term> axiomOf(const Triple& triple) {
    const auto [subject, predicate, object, line] = triple;
    const std::string_view keyword = rdf_.keywordOf(predicate);
    if (Ontology::keepsAnnotation(predicate)) {
      if (!Triples::isBlank(object)) ontology_.annotate(subject, predicate, object);
      return std::nullopt;
    }
    if (keyword.empty() || (predicate.index() < builtin::count && ontology_.isEntity(predicate.index())))
      return assertion(triple);
    if (keyword == "type") return typing(subject, object);
    if (keyword == "sameAs") return ontology_.make(SameIndividual, {rdf_.individual(subject), rdf_.individual(object)});
    if (keyword == "differentFrom")
      return ontology_.make(DifferentIndividuals, {rdf_.individual(subject), rdf_.individual(object)});
    if (const auto axiom = classAxiom(keyword, subject, object)) return axiom;
    if (const auto axiom = propertyAxiom(keyword, subject, object)) return axiom;
    const auto withoutAxiom = {"imports", "versionIRI", "subPropertyOf", "equivalentProperty",
                               "domain",  "range",      "value"};
    if (subject.isName() && !isAnnotation(predicate) && !contains(withoutAxiom, keyword)) throw Unrecognised{};
    // On a blank node all else is part of an expression or a list, which is read where it is used.
    return std::nullopt;
  }

  std::optional<Term> assertion(const Triple& triple) {
    const auto [subject, predicate, object, line] = triple;
    const bool isDeclared =
        ontology_.isUsedAs(predicate.index(), Use::ObjectProperty) || rdf_.isDataProperty(predicate);
    const bool isFacet = ontology_.iriOf(predicate.index()).starts_with(iri::xsd);
    if (isAnnotation(predicate) || isRulePart(predicate) || isFacet || notIndividuals_.contains(keyOf(subject)))
      return std::nullopt;
    if (!mayBeIndividual(subject) && (!isDeclared || inferred_.contains(predicate.index()))) return std::nullopt;
    if (!isDeclared) inferred_.insert(predicate.index());
    if (object.isLiteral()) return ontology_.make(DataPropertyAssertion, {predicate, rdf_.individual(subject), object});
    return ontology_.make(ObjectPropertyAssertion, {predicate, rdf_.individual(subject), rdf_.individual(object)});
  }

  std::optional<Term> typing(Term subject, Term type) {
    const std::string_view keyword = rdf_.keywordOf(type);
    if (isRulePart(type))
      return ontology_.iriOf(type.index()).ends_with("#Imp") ? std::optional(ontology_.make(DLSafeRule, {}))
                                                             : std::nullopt;
    if (keyword.empty() || keyword == "Thing" || keyword == "Nothing")
      return ontology_.make(ClassAssertion, {rdf_.expression(type), rdf_.individual(subject)});
    if (keyword == "FunctionalProperty" && rdf_.isDataProperty(subject))
      return ontology_.make(FunctionalDataProperty, {subject});
    if (keyword == "InverseFunctionalProperty" && rdf_.isDataProperty(subject)) throw Unrecognised{};
    if (keyword.ends_with("Property")) {
      const auto kind = kindNamed(std::string(keyword.substr(0, keyword.size() - 8)) + "ObjectProperty");
      return kind && !isAnnotation(subject) ? std::optional(ontology_.make(*kind, {rdf_.property(subject)}))
                                            : std::nullopt;
    }
    if (keyword == "AllDisjointClasses")
      return ontology_.make(DisjointClasses, listOf(rdf_.require(subject, "members"), &RdfExpressions::expression));
    if (keyword == "AllDisjointProperties") {
      const std::vector<Term> members = listOf(rdf_.require(subject, "members"), &RdfExpressions::property);
      return ontology_.make(rdf_.isDataProperty(members[0]) ? DisjointDataProperties : DisjointObjectProperties,
                            members);
    }
    if (keyword == "AllDifferent") {
      const auto members = rdf_.valueOf(subject, "members");
      return ontology_.make(DifferentIndividuals, listOf(members ? *members : rdf_.require(subject, "distinctMembers"),
                                                         &RdfExpressions::individual));
    }
    if (keyword == "NegativePropertyAssertion") {
      const auto value = rdf_.valueOf(subject, "targetValue");
      return ontology_.make(value ? NegativeDataPropertyAssertion : NegativeObjectPropertyAssertion,
                            {rdf_.property(rdf_.require(subject, "assertionProperty")),
                             rdf_.individual(rdf_.require(subject, "sourceIndividual")),
                             value ? *value : rdf_.individual(rdf_.require(subject, "targetIndividual"))});
    }
    if (keyword == "Axiom") noteWeight(subject);
    return std::nullopt;
  }

  void noteWeight(Term reification) {
    const auto weight = rdf_.valueOf(reification, builtin::weight);
    if (!weight) return;
    const Triple annotated{rdf_.require(reification, "annotatedSource"), rdf_.require(reification, "annotatedProperty"),
                           rdf_.require(reification, "annotatedTarget"), 0};
    if (!annotated.predicate.isName() || rdf_.keywordOf(annotated.object) == "Axiom") throw Unrecognised{};
    if (const auto axiom = axiomOf(annotated)) weights_[toCanonical(ontology_, *axiom)] = ontology_.weightFrom(*weight);
  }

  std::optional<Term> classAxiom(std::string_view keyword, Term subject, Term object) {
    const auto both = [&](Kind kind) {
      return ontology_.make(kind, {rdf_.expression(subject), rdf_.expression(object)});
    };
    if (keyword == "subClassOf" && rdf_.isDataRange(object)) throw Unrecognised{};
    if (keyword == "subClassOf") return both(SubClassOf);
    if (keyword == "equivalentClass")
      return both(rdf_.isDataRange(subject) || rdf_.isDataRange(object) ? DatatypeDefinition : EquivalentClasses);
    if (keyword == "disjointWith") return both(DisjointClasses);
    if (keyword == "disjointUnionOf") {
      std::vector arguments{rdf_.expression(subject)};
      append(arguments, listOf(object, &RdfExpressions::expression));
      return ontology_.make(DisjointUnion, arguments);
    }
    if (keyword == "hasKey") {
      std::vector<Term> objects;
      std::vector<Term> data;
      for (const Term key : listOf(object, &RdfExpressions::property))
        (rdf_.isDataProperty(key) ? data : objects).push_back(key);
      return ontology_.make(
          HasKey, {rdf_.expression(subject), ontology_.make(ObjectKeys, objects), ontology_.make(DataKeys, data)});
    }
    if (!subject.isName()) return std::nullopt;  // what follows is OWL 1's way to define a named class
    if (keyword == "complementOf")
      return ontology_.make(EquivalentClasses,
                            {subject, ontology_.make(ObjectComplementOf, {rdf_.expression(object)})});
    if (keyword != "intersectionOf" && keyword != "unionOf" && keyword != "oneOf") return std::nullopt;
    const Term definition = rdf_.combination(keyword, object);
    return ontology_.make(rdf_.isDataRange(subject) ? DatatypeDefinition : EquivalentClasses, {subject, definition});
  }

  std::optional<Term> propertyAxiom(std::string_view keyword, Term subject, Term object) {
    if (isAnnotation(subject) || (keyword == "subPropertyOf" && isAnnotation(object))) return std::nullopt;
    const bool isData = rdf_.isDataProperty(subject);
    const auto both = [&](Kind objects, Kind data) {
      return ontology_.make(isData ? data : objects, {rdf_.property(subject), rdf_.property(object)});
    };
    if (keyword == "subPropertyOf") return both(SubObjectPropertyOf, SubDataPropertyOf);
    if (keyword == "equivalentProperty") return both(EquivalentObjectProperties, EquivalentDataProperties);
    if (keyword == "propertyDisjointWith") return both(DisjointObjectProperties, DisjointDataProperties);
    if (keyword == "inverseOf" && subject.isName()) return both(InverseObjectProperties, InverseObjectProperties);
    if (keyword == "domain")
      return ontology_.make(isData ? DataPropertyDomain : ObjectPropertyDomain,
                            {rdf_.property(subject), rdf_.expression(object)});
    if (keyword == "range") {
      return ontology_.make(isData || rdf_.isDataRange(object) ? DataPropertyRange : ObjectPropertyRange,
                            {rdf_.property(subject), rdf_.expression(object)});
    }
    if (keyword != "propertyChainAxiom") return std::nullopt;
    return ontology_.make(
        SubObjectPropertyOf,
        {ontology_.make(ObjectPropertyChain, listOf(object, &RdfExpressions::property)), rdf_.property(subject)});
  }

  Document& document_;
  Ontology& ontology_;
  RdfExpressions rdf_;
  HashSet<std::uint64_t> notIndividuals_;
  HashSet<Id> inferred_;  // properties that were undeclared until an assertion used them
  HashMap<std::string, double> weights_;
};

}  // namespace

void adoptTriples(Document& document, Triples triples) {
  const auto mapper = std::make_shared<RdfMapper>(document, std::move(triples));
  mapper->declare();
  document.infer = [mapper] { mapper->inferDataProperties(); };
  document.finish = [mapper] { mapper->map(); };
}

}  // namespace hyperduce
