// A reference for OWL 2 DL that shares nothing with the product, not even its parser. It spells out the Direct
// Semantics over a few elements and values, and has a SAT solver look for an interpretation. What it finds is a model;
// where it finds none, a larger one may still exist.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace CaDiCaL {  // NOLINT(readability-identifier-naming)
class Solver;
}

namespace hyperduce::test {

/// Axioms are in Functional Syntax. The values are the integers 0 to 3, the Booleans and one string.
class SmallModels {
 public:
  static constexpr int mostElements = 4;

  /// Keys apply to the `named` individuals.
  explicit SmallModels(std::vector<std::string> named);
  ~SmallModels();

  /// Whether some interpretation makes all of `holding` true and all of `failing` false.
  bool exist(const std::vector<std::string>& holding, const std::vector<std::string>& failing = {});

 private:
  using Formula = int;  // a literal of the solver
  using Formulas = std::vector<Formula>;
  using Test = std::function<Formula(int)>;

  struct Tree {
    std::string head;
    std::string text;
    std::vector<Tree> parts;
  };
  static Tree parse(std::string_view& rest);
  static bool isInRange(const Tree& range, int value);

  Formula variable(const std::string& name, int first = 0, int second = 0);
  void require(const Formulas& clause);
  Formula all(Formulas parts);
  Formula any(Formulas parts);
  Formula implies(Formula premise, Formula conclusion) { return any({-premise, conclusion}); }
  Formula same(Formula one, Formula other) { return all({implies(one, other), implies(other, one)}); }
  Formula atLeast(int count, const Formulas& parts);
  Formulas perElement(const Test& test);
  Formula some(const Test& test) { return any(perElement(test)); }
  Formula every(const Test& test);
  Formula everyPair(const std::function<Formula(int, int)>& test);
  Formula everyValue(const std::function<Formula(int element, int value)>& test);

  Formula denotes(const std::string& individual, int element);
  Formula isNamed(int element);
  Formula relates(const Tree& property, int from, int to);
  Formulas successors(const Tree& property, const Tree* filler, int element, bool isData);
  Formula isMember(const Tree& expression, int element);
  Formula meaningOfClass(const Tree& expression, int element);
  Formula meaningOfKey(const Tree& axiom);
  Formula meaningOfAxiom(const Tree& axiom);
  Formula truthOf(const std::string& axiom);

  static constexpr Formula truth = 1;
  std::vector<std::string> named_;
  std::unique_ptr<CaDiCaL::Solver> solver_;
  Formula last_ = truth;
  std::map<std::tuple<std::string, int, int>, Formula> known_;
};

}  // namespace hyperduce::test
