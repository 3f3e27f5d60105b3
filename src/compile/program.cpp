#include "compile/program.hpp"

namespace hyperduce {
namespace {

void addSteps(Program& program, const RuleSet& rules, std::span<const Rule> further, ProgramOptions options) {
  const Id ownCount = countOf(rules.rules);
  const Id ruleCount = ownCount + countOf(further);
  const auto ruleAt = [&](Id index) -> const Rule& {
    return index < ownCount ? rules.rules[index] : further[index - ownCount];
  };
  const auto included = [&](const Rule& rule) { return options.withAssumable || !rules.isAssumable(rule.axiom); };
  std::vector<Id> conjunctions(rules.itemCount());
  for (const Rule& rule : rules.rules) {
    if (rule.second == thing) continue;
    ++conjunctions[rule.first];
    ++conjunctions[rule.second];
  }
  const auto premisesOf = [&](const Rule& rule) {
    const bool firstIsRarer = rule.second == thing || conjunctions[rule.first] < conjunctions[rule.second];
    return firstIsRarer ? std::pair(rule.first, rule.second) : std::pair(rule.second, rule.first);
  };
  const auto byPremise = Csr<Id>::build(2 * std::size_t{rules.itemCount()}, [&](auto put) {
    for (Id index = 0; index < ruleCount; ++index) {
      const Rule& rule = ruleAt(index);
      if (included(rule)) put(2 * premisesOf(rule).first + (rule.direction == Rule::Direction::Unfolds ? 1 : 0), index);
    }
  });
  program.items.resize(rules.itemCount() + 1);
  for (Id item = 0; item <= rules.itemCount(); ++item) {
    const std::size_t row = 2 * std::size_t{item};
    program.items[item] = {byPremise.offsets[row], byPremise.offsets[std::min<std::size_t>(row + 1, byPremise.size())],
                           noId, false, false};
  }
  program.steps.reserve(byPremise.values.size());
  for (const Id index : byPremise.values) {
    const Rule& rule = ruleAt(index);
    const Id other = premisesOf(rule).second;
    const bool folds = options.takeShortcuts && rule.direction == Rule::Direction::Folds;
    program.steps.push_back({other, folds ? rule.head | Program::folded : rule.head});
    if (other != thing) program.items[other].awaited = true;
    if (!options.takeShortcuts) program.stepAxioms.push_back(rule.axiom);
  }
}

void addExports(Program& program, const RuleSet& rules, ProgramOptions options) {
  auto byFiller = Csr<Id>::build(rules.itemCount(), [&](auto put) {
    for (Id index = 0; index < rules.existentials.size(); ++index) {
      const ExistentialRule& rule = rules.existentials[index];
      if (options.withAssumable || !rules.isAssumable(rule.axiom)) put(rule.filler, index);
    }
  });
  program.exports.offsets = std::move(byFiller.offsets);
  program.exports.values.reserve(byFiller.values.size());
  for (const Id index : byFiller.values) {
    const ExistentialRule& rule = rules.existentials[index];
    program.exports.values.push_back({rule.role, rule.head});
    program.items[rule.filler].exported = true;
    if (!options.takeShortcuts) program.exportAxioms.push_back(rule.axiom);
  }
}

}  // namespace

Program buildProgram(const RuleSet& rules, const RoleHierarchy& certain, ProgramOptions options,
                     std::span<const Rule> further) {
  Program program;
  addSteps(program, rules, further, options);
  addExports(program, rules, options);
  for (Id item = 0; item < rules.itemCount(); ++item) {
    if (!rules.has(item, Form::Link)) continue;
    program.items[item].port = countOf(program.ports);
    program.ports.push_back({rules.shapes[item].first, rules.shapes[item].target});
  }
  for (Id role = 0; role < rules.roleCount(); ++role) {
    if (role != topRole) program.superRoles.values.push_back(topRole);
    program.superRoles.addRow(certain.supersOf(role));
  }
  return program;
}

}  // namespace hyperduce
