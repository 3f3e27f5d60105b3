#include <fmt/core.h>

#include "report/escape.hpp"
#include "report/formats.hpp"
#include "support/text.hpp"

namespace hyperduce {

std::vector<std::string> csvRows(const Findings& findings) {
  const auto cell = [](const std::vector<Statement>& statements, const std::vector<Id>& members) {
    std::vector<std::string> texts;
    texts.reserve(members.size());
    for (const Id member : members) texts.push_back(statements[member].text);
    return csvCell(join(texts, " | "));
  };
  std::vector<std::string> rows;
  for (const Solution& solution : findings.answer.solutions) {
    rows.push_back(fmt::format("{},{},{},{},{},{},{}", rows.size() + 1, solution.assumed.size(),
                               countBits(solution.explained), cell(findings.assumptions, solution.assumed),
                               cell(findings.observations, findings.observationsOf(solution, true)),
                               cell(findings.observations, findings.observationsOf(solution, false)),
                               findings.isComplete()));
  }
  if (rows.empty()) rows.push_back(fmt::format(",,,,,,{}", findings.isComplete()));
  return rows;
}

}  // namespace hyperduce
