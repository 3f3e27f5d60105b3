// Single Manchester axioms, as ROBOT and Protégé show them.

#include "read/manchester_parser.hpp"
#include "read/syntaxes.hpp"

namespace hyperduce {
namespace {

using enum Kind;

class AxiomReader {
 public:
  AxiomReader(Document& document, const NameResolver& resolver)
      : document_(document), ontology_(document.ontology), in_(document, &resolver) {}

  void read() {
    in_.locating([&] {
      while (!in_.atEnd()) {
        const Id line = in_.line();
        document_.add(axiom(), line);
        if (!in_.accept(";") && !in_.atEnd() && in_.line() == line) in_.unexpected("the end of the axiom");
      }
    });
  }

 private:
  bool isKeyword(const ManchesterParser::Token& token, std::string_view word) const {
    return in_.is(token, word) || in_.is(token, std::string(word) + ":");
  }

  /// The keyword in the middle says what the start is.
  bool comes(std::initializer_list<std::string_view> words) const {
    for (std::size_t ahead = 1;
         in_.peek(ahead).line == in_.line() && !in_.peek(ahead).text.empty() && !in_.is(in_.peek(ahead), ";");
         ++ahead) {
      if (std::ranges::any_of(words, [&](std::string_view word) { return isKeyword(in_.peek(ahead), word); }))
        return true;
    }
    return false;
  }

  bool accept(std::string_view word) { return in_.accept(word) || in_.accept(std::string(word) + ":"); }

  Term axiom() {
    if (accept("Transitive")) return ontology_.make(TransitiveObjectProperty, {in_.property()});
    if (comes({"SubClassOf", "EquivalentTo", "DisjointWith"})) {
      const Term left = in_.description();
      if (accept("SubClassOf")) return ontology_.make(SubClassOf, {left, in_.description()});
      if (accept("EquivalentTo")) return ontology_.make(EquivalentClasses, {left, in_.description()});
      if (accept("DisjointWith")) return ontology_.make(DisjointClasses, {left, in_.description()});
      in_.unexpected("SubClassOf, EquivalentTo or DisjointWith");
    }
    return comes({"SubPropertyOf", "Domain", "Range", "InverseOf"}) && !comes({"Type", "Types"}) ? propertyAxiom()
                                                                                                 : assertion();
  }

  Term propertyAxiom() {
    std::vector chain{in_.property()};
    while (in_.accept("o")) chain.push_back(in_.property());
    const Term left = chain.size() == 1 ? chain[0] : ontology_.make(ObjectPropertyChain, chain);
    const bool isData = in_.isData(left);
    if (accept("SubPropertyOf"))
      return ontology_.make(isData ? SubDataPropertyOf : SubObjectPropertyOf, {left, in_.property()});
    if (accept("InverseOf")) return ontology_.make(InverseObjectProperties, {left, in_.property()});
    if (accept("Domain"))
      return ontology_.make(isData ? DataPropertyDomain : ObjectPropertyDomain, {left, in_.description()});
    if (!accept("Range")) in_.unexpected("SubPropertyOf, InverseOf, Domain or Range");
    return ontology_.make(isData ? DataPropertyRange : ObjectPropertyRange,
                          {left, isData ? in_.dataRange() : in_.description()});
  }

  Term assertion() {
    const bool isAlone = in_.peek(1).text.empty() || in_.peek(1).line != in_.line();
    if (isAlone) in_.unexpected(R"(an axiom such as "pump1 Type Leaking" or "Leak SubClassOf Fault")");
    const bool negated = in_.accept("not");
    const bool bracketed = negated && in_.accept("(");
    const Term subject = individual();
    if (!negated && (accept("Type") || accept("Types")))
      return ontology_.make(ClassAssertion, {in_.description(), subject});
    if (!negated && accept("SameAs")) return ontology_.make(SameIndividual, {subject, individual()});
    if (!negated && accept("DifferentFrom")) return ontology_.make(DifferentIndividuals, {subject, individual()});
    const Term property = in_.property();
    const Term made = in_.atLiteral()
                          ? ontology_.make(negated ? NegativeDataPropertyAssertion : DataPropertyAssertion,
                                           {property, subject, in_.literal()})
                          : ontology_.make(negated ? NegativeObjectPropertyAssertion : ObjectPropertyAssertion,
                                           {property, subject, individual()});
    if (bracketed) in_.expect(")");
    return made;
  }

  Term individual() {
    try {
      return in_.individual();
    } catch (const Malformed& problem) {
      throw Malformed(std::string(problem.what()) +
                      " (only Functional syntax may introduce one, as in ClassAssertion(:Class :new))");
    }
  }

  Document& document_;
  Ontology& ontology_;
  ManchesterParser in_;
};

}  // namespace

void readManchesterAxioms(Document& document, const NameResolver& resolver) { AxiomReader(document, resolver).read(); }

}  // namespace hyperduce
