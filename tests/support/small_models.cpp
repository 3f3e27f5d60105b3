#include "tests/support/small_models.hpp"

#include <algorithm>
#include <array>
#include <cadical.hpp>
#include <stdexcept>

namespace hyperduce::test {
namespace {

/// An integer's position is its value.
constexpr std::array<std::string_view, 7> valueTexts{"0", "1", "2", "3", "true", "false", "on"};
constexpr int valueCount = static_cast<int>(valueTexts.size());
constexpr int integerCount = 4;

int positionOf(const std::string& literal) {
  const std::string text = literal.substr(1, literal.rfind('"') - 1);
  return static_cast<int>(std::ranges::find(valueTexts, text) - valueTexts.begin());
}

}  // namespace

SmallModels::SmallModels(std::vector<std::string> named)
    : named_(std::move(named)), solver_(std::make_unique<CaDiCaL::Solver>()) {
  require({truth});
  require({variable("exists", 0)});
}

SmallModels::~SmallModels() = default;

bool SmallModels::exist(const std::vector<std::string>& holding, const std::vector<std::string>& failing) {
  Formulas assumed;
  assumed.reserve(holding.size() + failing.size());
  for (const std::string& axiom : holding) assumed.push_back(truthOf(axiom));
  for (const std::string& axiom : failing) assumed.push_back(-truthOf(axiom));
  for (const Formula each : assumed) solver_->assume(each);
  constexpr int satisfiable = 10;
  return solver_->solve() == satisfiable;
}

SmallModels::Tree SmallModels::parse(std::string_view& rest) {
  const std::string_view start = rest;
  Tree tree{std::string(rest.substr(0, rest.find_first_of("() "))), {}, {}};
  rest.remove_prefix(tree.head.size());
  if (rest.starts_with('(')) {
    for (rest.remove_prefix(1); rest.front() != ')';) {
      tree.parts.push_back(parse(rest));
      if (rest.starts_with(' ')) rest.remove_prefix(1);
    }
    rest.remove_prefix(1);
  }
  tree.text = start.substr(0, start.size() - rest.size());
  return tree;
}

bool SmallModels::isInRange(const Tree& range, int value) {
  const auto& [head, text, parts] = range;
  const auto holds = [&](const Tree& part) { return isInRange(part, value); };
  if (head.starts_with('"')) return positionOf(head) == value;
  if (head.ends_with("#integer>")) return value < integerCount;
  if (head.ends_with("#boolean>")) return value == integerCount || value == integerCount + 1;
  if (head == "DataOneOf" || head == "DataUnionOf") return std::ranges::any_of(parts, holds);
  if (head == "DataIntersectionOf") return std::ranges::all_of(parts, holds);
  if (head == "DataComplementOf") return !holds(parts[0]);
  if (head != "DatatypeRestriction") throw std::logic_error("no meaning for " + text);
  bool isIn = holds(parts[0]);
  for (std::size_t at = 1; at < parts.size(); at += 2) {
    const int bound = positionOf(parts[at + 1].head);
    isIn = isIn && (parts[at].head.ends_with("#minInclusive>") ? value >= bound : value < bound);
  }
  return isIn;
}

SmallModels::Formula SmallModels::variable(const std::string& name, int first, int second) {
  Formula& known = known_[{name, first, second}];
  if (known == 0) known = ++last_;
  return known;
}

void SmallModels::require(const Formulas& clause) {
  for (const Formula part : clause) solver_->add(part);
  solver_->add(0);
}

SmallModels::Formula SmallModels::all(Formulas parts) {
  std::erase(parts, truth);
  if (std::ranges::count(parts, -truth) > 0) return -truth;
  if (parts.size() < 2) return parts.empty() ? truth : parts[0];
  const Formula whole = ++last_;
  for (Formula& part : parts) {
    require({-whole, part});
    part = -part;
  }
  parts.push_back(whole);
  require(parts);
  return whole;
}

SmallModels::Formula SmallModels::any(Formulas parts) {
  for (Formula& part : parts) part = -part;
  return -all(std::move(parts));
}

SmallModels::Formula SmallModels::atLeast(int count, const Formulas& parts) {
  Formulas reached(static_cast<std::size_t>(count) + 1, -truth);
  reached[0] = truth;
  for (const Formula part : parts) {
    for (std::size_t at = reached.size() - 1; at > 0; --at)
      reached[at] = any({reached[at], all({reached[at - 1], part})});
  }
  return reached.back();
}

SmallModels::Formulas SmallModels::perElement(const Test& test) {
  Formulas each;
  each.reserve(mostElements);
  for (int element = 0; element < mostElements; ++element)
    each.push_back(all({variable("exists", element), test(element)}));
  return each;
}

SmallModels::Formula SmallModels::every(const Test& test) {
  return -some([&](int x) { return -test(x); });
}

SmallModels::Formula SmallModels::everyPair(const std::function<Formula(int, int)>& test) {
  return every([&](int x) { return every([&](int y) { return test(x, y); }); });
}

SmallModels::Formula SmallModels::everyValue(const std::function<Formula(int, int)>& test) {
  Formulas each;
  each.reserve(valueCount);
  for (int value = 0; value < valueCount; ++value) each.push_back(every([&](int x) { return test(x, value); }));
  return all(each);
}

SmallModels::Formula SmallModels::denotes(const std::string& individual, int element) {
  if (!known_.contains({individual, 0, 0})) {
    require(perElement([&](int x) { return variable(individual, x); }));
    for (int x = 0; x < mostElements; ++x) {
      for (int y = 0; y < x; ++y) require({-variable(individual, x), -variable(individual, y)});
    }
  }
  return variable(individual, element);
}

SmallModels::Formula SmallModels::isNamed(int element) {
  Formulas each;
  each.reserve(named_.size());
  for (const std::string& individual : named_) each.push_back(denotes(individual, element));
  return any(each);
}

/// For a data property, `to` is a value.
SmallModels::Formula SmallModels::relates(const Tree& property, int from, int to) {
  const std::vector<Tree>& parts = property.parts;
  if (property.head == "owl:topObjectProperty") return truth;
  if (property.head == "ObjectInverseOf") return relates(parts[0], to, from);
  if (property.head != "ObjectPropertyChain") return variable(property.head, from, to);
  const std::function<Formula(std::size_t, int)> leads = [&](std::size_t link, int x) {
    if (link + 1 == parts.size()) return relates(parts[link], x, to);
    return some([&](int y) { return all({relates(parts[link], x, y), leads(link + 1, y)}); });
  };
  return leads(0, from);
}

/// For each element or value, whether it is a successor in the filler, if there is one.
SmallModels::Formulas SmallModels::successors(const Tree& property, const Tree* filler, int element, bool isData) {
  if (!isData) {
    return perElement([&](int y) {
      return all({relates(property, element, y), filler != nullptr ? isMember(*filler, y) : truth});
    });
  }
  Formulas each;
  for (int value = 0; value < valueCount; ++value) {
    if (filler == nullptr || isInRange(*filler, value)) each.push_back(relates(property, element, value));
  }
  return each;
}

/// An individual stands for the class of it alone.
SmallModels::Formula SmallModels::isMember(const Tree& expression, int element) {
  const std::string& head = expression.head;
  if (head == "owl:Thing") return truth;
  if (head == "owl:Nothing") return -truth;
  if (expression.parts.empty()) return head[1] >= 'a' ? denotes(head, element) : variable(head, element);
  Formula& known = known_[{expression.text, element, 0}];
  if (known == 0) known = meaningOfClass(expression, element);
  return known;
}

SmallModels::Formula SmallModels::meaningOfClass(const Tree& expression, int element) {
  const auto& [head, text, parts] = expression;
  const bool isData = head.starts_with("Data");
  if (head == "ObjectComplementOf") return -isMember(parts[0], element);
  if (head == "ObjectHasSelf") return relates(parts[0], element, element);
  if (head.ends_with("SomeValuesFrom") || head.ends_with("HasValue"))
    return any(successors(parts[0], &parts[1], element, isData));
  if (head.ends_with("AllValuesFrom")) {
    const Tree outside{isData ? "DataComplementOf" : "ObjectComplementOf", "not " + parts[1].text, {parts[1]}};
    return -any(successors(parts[0], &outside, element, isData));
  }
  if (head.ends_with("Cardinality")) {
    const int count = std::stoi(parts[0].head);
    const Formulas counted = successors(parts[1], parts.size() > 2 ? &parts[2] : nullptr, element, isData);
    return all({head.ends_with("MaxCardinality") ? truth : atLeast(count, counted),
                head.ends_with("MinCardinality") ? truth : -atLeast(count + 1, counted)});
  }
  Formulas members;
  for (const Tree& part : parts) members.push_back(isMember(part, element));
  if (head == "ObjectIntersectionOf") return all(members);
  if (head == "ObjectUnionOf" || head == "ObjectOneOf") return any(members);
  throw std::logic_error("no meaning for " + text);
}

SmallModels::Formula SmallModels::meaningOfKey(const Tree& axiom) {
  return everyPair([&](int x, int y) {
    if (x >= y) return truth;
    Formulas alike{isNamed(x), isNamed(y), isMember(axiom.parts[0], x), isMember(axiom.parts[0], y)};
    for (const Tree& key : axiom.parts[1].parts)
      alike.push_back(some([&](int z) { return all({isNamed(z), relates(key, x, z), relates(key, y, z)}); }));
    for (const Tree& key : axiom.parts[2].parts) {
      Formulas shared;
      shared.reserve(valueCount);
      for (int value = 0; value < valueCount; ++value)
        shared.push_back(all({relates(key, x, value), relates(key, y, value)}));
      alike.push_back(any(shared));
    }
    return -all(alike);
  });
}

SmallModels::Formula SmallModels::meaningOfAxiom(const Tree& axiom) {
  const std::string& head = axiom.head;
  const std::vector<Tree>& parts = axiom.parts;
  const bool isData = head.find("Data") != std::string::npos;
  const auto in = [&](std::size_t part, int x) { return isMember(parts[part], x); };
  const auto first = [&](int x, int y) { return relates(parts[0], x, y); };
  const auto second = [&](int x, int y) { return relates(parts[1], x, y); };
  const auto everyLink = [&](const auto& test) { return isData ? everyValue(test) : everyPair(test); };
  const auto countOfParts = [&](int count, std::size_t from, int x) {
    Formulas members;
    for (std::size_t part = from; part < parts.size(); ++part) members.push_back(in(part, x));
    return atLeast(count, members);
  };

  if (head == "SubClassOf") return every([&](int x) { return implies(in(0, x), in(1, x)); });
  if (head == "ClassAssertion") return every([&](int x) { return implies(in(1, x), in(0, x)); });
  if (head == "EquivalentClasses" || head == "SameIndividual")
    return every([&](int x) { return same(in(0, x), in(1, x)); });
  if (head == "DisjointClasses" || head == "DifferentIndividuals")
    return every([&](int x) { return -countOfParts(2, 0, x); });
  if (head == "DisjointUnion")
    return every([&](int x) { return all({same(in(0, x), countOfParts(1, 1, x)), -countOfParts(2, 1, x)}); });
  if (head == "HasKey") return meaningOfKey(axiom);
  if (head.ends_with("PropertyAssertion")) {
    const Formula holds = some([&](int x) { return all({in(1, x), any(successors(parts[0], &parts[2], x, isData))}); });
    return head.starts_with("Negative") ? -holds : holds;
  }
  if (head.starts_with("Sub")) return everyLink([&](int x, int y) { return implies(first(x, y), second(x, y)); });
  if (head.starts_with("Equivalent")) return everyLink([&](int x, int y) { return same(first(x, y), second(x, y)); });
  if (head.starts_with("Disjoint")) return everyLink([&](int x, int y) { return -all({first(x, y), second(x, y)}); });
  if (head.ends_with("Domain")) return everyLink([&](int x, int y) { return implies(first(x, y), in(1, x)); });
  if (head == "ObjectPropertyRange") return everyPair([&](int x, int y) { return implies(first(x, y), in(1, y)); });
  if (head == "DataPropertyRange")
    return everyValue([&](int x, int value) { return isInRange(parts[1], value) ? truth : -first(x, value); });
  if (head.starts_with("Functional"))
    return every([&](int x) { return -atLeast(2, successors(parts[0], nullptr, x, isData)); });
  if (head.starts_with("InverseFunctional"))
    return every([&](int y) { return -atLeast(2, perElement([&](int x) { return first(x, y); })); });
  if (head.starts_with("Inverse")) return everyPair([&](int x, int y) { return same(first(x, y), second(y, x)); });
  if (head.starts_with("Reflexive")) return every([&](int x) { return first(x, x); });
  if (head.starts_with("Irreflexive")) return every([&](int x) { return -first(x, x); });
  if (head.starts_with("Symmetric")) return everyPair([&](int x, int y) { return implies(first(x, y), first(y, x)); });
  if (head.starts_with("Asymmetric")) return everyPair([&](int x, int y) { return -all({first(x, y), first(y, x)}); });
  if (!head.starts_with("Transitive")) throw std::logic_error("no meaning for " + axiom.text);
  const Tree twice{"ObjectPropertyChain", {}, {parts[0], parts[0]}};
  return everyPair([&](int x, int y) { return implies(relates(twice, x, y), first(x, y)); });
}

SmallModels::Formula SmallModels::truthOf(const std::string& axiom) {
  Formula& known = known_[{axiom, 0, 0}];
  std::string_view rest = axiom;
  if (known == 0) known = meaningOfAxiom(parse(rest));
  return known;
}

}  // namespace hyperduce::test
