#include "compile/program.hpp"

#include <utility>

#include "support/parallel.hpp"

namespace hyperduce {
namespace {

/// Two rows for each item: its steps, and those that unfold it.
struct StepRows {
  std::vector<Id> offsets;
  std::vector<bool> isAwaited;
};

StepRows addSteps(Program& program, const RuleSet& rules, std::span<const Rule> further, ProgramOptions options) {
  std::vector<Id> conjunctions(rules.itemCount());
  for (const Rule& rule : rules.rules) {
    if (rule.second == thing) continue;
    ++conjunctions[rule.first];
    ++conjunctions[rule.second];
  }
  const auto forEachStep = [&](auto visit) {
    for (const auto some : {std::span(rules.rules), further}) {
      for (const Rule& rule : some) {
        if (!options.withAssumable && rules.isAssumable(rule.axiom)) continue;
        const bool firstIsRarer = rule.second == thing || conjunctions[rule.first] < conjunctions[rule.second];
        const Id row = 2 * (firstIsRarer ? rule.first : rule.second);
        visit(row + (rule.direction == Rule::Direction::Unfolds ? 1 : 0), firstIsRarer ? rule.second : rule.first,
              rule);
      }
    }
  };
  StepRows rows{std::vector<Id>(2 * std::size_t{rules.itemCount()} + 2), std::vector<bool>(rules.itemCount())};
  forEachStep([&](Id row, Id, const Rule&) { ++rows.offsets[row + 2]; });
  std::partial_sum(rows.offsets.begin(), rows.offsets.end(), rows.offsets.begin());
  program.steps.resize(rows.offsets.back());
  program.stepAxioms.resize(options.takeShortcuts ? 0 : program.steps.size());
  forEachStep([&](Id row, Id other, const Rule& rule) {
    const Id at = rows.offsets[row + 1]++;
    const bool folds = options.takeShortcuts && rule.direction == Rule::Direction::Folds;
    program.steps[at] = {other, folds ? rule.head | Program::folded : rule.head};
    if (other != thing) rows.isAwaited[other] = true;
    if (!options.takeShortcuts) program.stepAxioms[at] = rule.axiom;
  });
  return rows;
}

void addExports(Program& program, const RuleSet& rules, ProgramOptions options) {
  const auto byFiller = [&](auto valueOf) {
    return Csr<decltype(valueOf(ExistentialRule()))>::build(rules.itemCount(), [&](auto put) {
      for (const ExistentialRule& rule : rules.existentials) {
        if (options.withAssumable || !rules.isAssumable(rule.axiom)) put(rule.filler, valueOf(rule));
      }
    });
  };
  program.exports = byFiller([](const ExistentialRule& rule) { return Program::Export{rule.role, rule.head}; });
  if (!options.takeShortcuts)
    program.exportAxioms = byFiller([](const ExistentialRule& rule) { return rule.axiom; }).values;
}

/// All but their steps.
void addItems(Program& program, const RuleSet& rules) {
  program.items.reserve(rules.itemCount() + 1);
  program.ports.reserve(std::ranges::count(rules.shapes, Form::Link, &Shape::form));
  for (Id item = 0; item < rules.itemCount(); ++item) {
    const Shape& shape = rules.shapes[item];
    const Id port = shape.form == Form::Link ? countOf(program.ports) : noId;
    program.items.push_back({0, 0, port, false, !program.exports[item].empty()});
    if (port != noId) program.ports.push_back({shape.first, shape.target});
  }
}

}  // namespace

Program buildProgram(const RuleSet& rules, const RoleHierarchy& certain, ProgramOptions options,
                     std::span<const Rule> further) {
  constexpr std::size_t grain = 1U << 15U;
  Program program;
  StepRows rows;
  parallelFor(2, rules.itemCount() > grain ? 1 : 2, [&](std::size_t half, std::size_t) {
    if (half == 0) {
      rows = addSteps(program, rules, further, options);
    } else {
      addExports(program, rules, options);
      addItems(program, rules);
    }
  });
  parallelFor(rules.itemCount(), grain, [&](std::size_t item, std::size_t) {
    program.items[item].firstStep = rows.offsets[2 * item];
    program.items[item].firstUnfolding = rows.offsets[2 * item + 1];
    program.items[item].awaited = std::as_const(rows.isAwaited)[item];
  });
  program.items.push_back({countOf(program.steps), countOf(program.steps), noId, false, false});
  for (Id role = 0; role < rules.roleCount(); ++role) {
    if (role != topRole) program.superRoles.values.push_back(topRole);
    program.superRoles.addRow(certain.supersOf(role));
  }
  return program;
}

}  // namespace hyperduce
