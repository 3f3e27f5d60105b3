#include "tests/support/reference.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace hyperduce::test::reference {
namespace {

using Form = Concept::Sort;
using Sort = Statement::Sort;

std::string role(int index) { return ":r" + std::to_string(index); }
std::string individual(int index) { return ":i" + std::to_string(index); }

class Model {
 public:
  /// The element after the individuals is an arbitrary member of `supposed`.
  static constexpr int member = Generator::individuals;

  Model(const Theory& theory, const Concept& supposed) : names_(member + 1) {
    enforce(member, supposed);
    while (std::exchange(changed_, false)) {
      for (const Statement& statement : theory) apply(statement);
      for (const auto& [from, by, to] : edges_) {
        if (isEmpty(to)) enforce(from, {Form::Bottom});
      }
    }
  }

  bool isEmpty(int element) const { return names_[element].contains(-1); }
  bool hasEdge(int from, int by, int to) const { return edges_.contains({from, by, to}); }

  bool holds(int element, const Concept& what) const {
    switch (what.sort) {
      case Form::Top: return true;
      case Form::Bottom: return isEmpty(element);
      case Form::Name: return names_[element].contains(what.index);
      case Form::And: return holds(element, what.parts[0]) && holds(element, what.parts[1]);
      case Form::Some: break;
    }
    return std::ranges::any_of(successors(element, what.index), [&](int to) { return holds(to, what.parts[0]); });
  }

 private:
  std::vector<int> successors(int from, int by) const {
    std::vector<int> found;
    for (auto at = edges_.lower_bound({from, by, 0}); at != edges_.lower_bound({from, by + 1, 0}); ++at) {
      found.push_back(std::get<2>(*at));
    }
    return found;
  }

  void connect(int from, int by, int to) { changed_ |= edges_.insert({from, by, to}).second; }

  void enforce(int element, const Concept& what) {
    if (what.sort == Form::Name || what.sort == Form::Bottom) {
      changed_ |= names_[element].insert(what.sort == Form::Name ? what.index : -1).second;
    } else if (what.sort == Form::And) {
      for (const Concept& part : what.parts) enforce(element, part);
    } else if (what.sort == Form::Some) {
      const auto [witness, isNew] = witnesses_.emplace(what.text(), static_cast<int>(names_.size()));
      if (isNew) names_.emplace_back();
      connect(element, what.index, witness->second);
      enforce(witness->second, what.parts[0]);
    }
  }

  void applyAt(int element, const Statement& statement) {
    if (statement.sort == Sort::Inclusion && holds(element, statement.left)) enforce(element, statement.right);
    if (statement.sort == Sort::Disjointness && holds(element, statement.left) && holds(element, statement.right)) {
      enforce(element, {Form::Bottom});
    }
    if (statement.sort != Sort::Range && statement.sort != Sort::Chain) return;
    std::vector<int> ends = successors(element, statement.roles[0]);
    for (std::size_t step = 1; step + 1 < statement.roles.size(); ++step) {
      const std::set<int> starts(ends.begin(), ends.end());
      ends.clear();
      for (const int end : starts) {
        for (const int next : successors(end, statement.roles[step])) ends.push_back(next);
      }
    }
    for (const int end : ends) {
      statement.sort == Sort::Range ? enforce(end, statement.right) : connect(element, statement.roles.back(), end);
    }
  }

  void apply(const Statement& statement) {
    if (statement.sort == Sort::Member) enforce(statement.subject, statement.right);
    if (statement.sort == Sort::Edge) connect(statement.subject, statement.roles[0], statement.object);
    for (int element = 0; element < std::ssize(names_); ++element) applyAt(element, statement);
  }

  std::vector<std::set<int>> names_;  // -1 is ⊥
  std::set<std::tuple<int, int, int>> edges_;
  std::map<std::string, int> witnesses_;
  bool changed_ = true;
};

bool hasIndividuals(const Model& model) {
  for (int element = 0; element < Generator::individuals; ++element) {
    if (model.isEmpty(element)) return false;
  }
  return true;
}

}  // namespace

std::string Concept::text() const {
  switch (sort) {
    case Form::Top: return "owl:Thing";
    case Form::Bottom: return "owl:Nothing";
    case Form::Name: return ":C" + std::to_string(index);
    case Form::And: return "ObjectIntersectionOf(" + parts[0].text() + " " + parts[1].text() + ")";
    case Form::Some: break;
  }
  return "ObjectSomeValuesFrom(" + role(index) + " " + parts[0].text() + ")";
}

std::string Statement::text() const {
  switch (sort) {
    case Sort::Inclusion: return "SubClassOf(" + left.text() + " " + right.text() + ")";
    case Sort::Disjointness: return "DisjointClasses(" + left.text() + " " + right.text() + ")";
    case Sort::Range: return "ObjectPropertyRange(" + role(roles[0]) + " " + right.text() + ")";
    case Sort::Member: return "ClassAssertion(" + right.text() + " " + individual(subject) + ")";
    case Sort::Edge:
      return "ObjectPropertyAssertion(" + role(roles[0]) + " " + individual(subject) + " " + individual(object) + ")";
    case Sort::Chain: break;
  }
  std::string path = role(roles[0]);
  for (std::size_t step = 1; step + 1 < roles.size(); ++step) path += " " + role(roles[step]);
  if (roles.size() > 2) path = "ObjectPropertyChain(" + path + ")";
  return "SubObjectPropertyOf(" + path + " " + role(roles.back()) + ")";
}

std::string textOf(const Theory& theory) {
  std::string text;
  for (const Statement& statement : theory) text += statement.text() + "\n";
  return text;
}

bool isConsistent(const Theory& theory) { return hasIndividuals(Model(theory, {})); }

bool entails(const Theory& theory, const Statement& asked) {
  const Model model(theory, asked.left);
  if (!hasIndividuals(model) || model.isEmpty(Model::member)) return true;
  if (asked.sort == Sort::Edge) return model.hasEdge(asked.subject, asked.roles[0], asked.object);
  return model.holds(asked.sort == Sort::Member ? asked.subject : Model::member, asked.right);
}

// Braces make the draws happen in order, so that a seed means the same under every compiler.
Concept Generator::expression(int depth) {
  const int choice = depth == 0 ? 0 : below(10);
  if (choice < 6) return name();
  if (choice < 9) return {Form::Some, below(4), {below(8) == 0 ? Concept{} : expression(depth - 1)}};
  const Concept first = name();
  Concept second = expression(depth - 1);
  if (second.sort == Form::Name && second.index <= first.index) return second;  // one spelling for each conjunction
  return {Form::And, 0, {first, second}};
}

// Only :r2 and :r3 end a chain and only :r0 and :r1 have ranges, as OWL 2 EL asks. Chains need not be regular.
Statement Generator::axiom() {
  const int choice = below(24);
  if (choice == 0) return {Sort::Disjointness, {Form::Name, below(3)}, {Form::Name, 3 + below(3)}};
  if (choice == 1) return {Sort::Range, {}, name(), {below(2)}};
  if (choice == 2) return {Sort::Chain, {}, {}, {0, 1 + below(3)}};
  if (choice == 3) return {Sort::Chain, {}, {}, {below(4), below(4), below(4), 2 + below(2)}};
  if (choice <= 5) return {Sort::Chain, {}, {}, {below(4), below(4), 2 + below(2)}};
  if (choice <= 8) return {Sort::Member, {}, expression(1), {}, below(2)};
  if (choice <= 10) return {Sort::Edge, {}, {}, {below(4)}, below(individuals), below(individuals)};
  return {Sort::Inclusion, expression(2), expression(2)};
}

Statement Generator::question() {
  if (below(3) == 0) return {Sort::Member, {}, expression(1), {}, below(2)};
  return {Sort::Inclusion, name(), expression(1)};
}

Theory Generator::several(int count, Statement (Generator::*make)()) {
  Theory theory;
  std::set<std::string> texts;
  while (std::ssize(theory) < count) {
    Statement statement = (this->*make)();
    if (texts.insert(statement.text()).second) theory.push_back(std::move(statement));
  }
  return theory;
}

}  // namespace hyperduce::test::reference
