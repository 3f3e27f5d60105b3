// A batch of records costs a device a few launches, however many they are, and gets the answers that `cpu` gives.

#include <fmt/format.h>

#include <random>

#include "engine/backends.hpp"
#include "search/batch_solver.hpp"
#include "search/solver.hpp"
#include "tests/support/fixture.hpp"
#include "tests/support/plain_graph.hpp"

namespace hyperduce::test {
namespace {

class Batches : public BackendTest {
 protected:
  static constexpr Id units = 12;

  enum Kind : std::uint8_t { Plain, GivenApart, GivenWithFaults, OfIndividuals };

  Id below(std::size_t bound) { return static_cast<Id>(random() % bound); }

  /// Each unit has two faults and a mode, and its signs travel to the next.
  static std::string ontologyFor(Kind kind) {
    std::string axioms = R"(SubClassOf(:F :S) SubClassOf(:G :T) SubClassOf(ObjectSomeValuesFrom(:fedBy :S) :S)
                            SubClassOf(ObjectIntersectionOf(:S :T :Mode) :U))";
    for (Id unit = 0; unit < units; ++unit) {
      const Id next = (unit + 1) % units;
      axioms += kind == OfIndividuals
                    ? fmt::format(" ObjectPropertyAssertion(:fedBy :c{} :c{})", unit + 1, unit)
                    : fmt::format(R"( SubClassOf(:F{0} :S{0}) SubClassOf(:G{0} :T{0}) SubClassOf(:G{0} :S{1})
                                      SubClassOf(:Note{0} :T{0}) SubClassOf(ObjectIntersectionOf(:F{0} :G{1} :Mode{0}) :U{0}))",
                                  unit, next);
    }
    return axioms;
  }

  std::string recordsFor(Kind kind, Id count) {
    const auto entry = [&](std::string_view name, Id unit) {
      return kind == OfIndividuals ? fmt::format("\"c{} Type {}\"", unit, name) : fmt::format("\"{}{}\"", name, unit);
    };
    std::string lines;
    for (Id made = 0; made < count; ++made) {
      const std::array some{below(units), below(units), below(units), below(units)};
      lines += fmt::format(R"({{"observed":[{},{},{}],"given":[{}],"absent":[{}]}})", entry("S", some[0]),
                           entry("T", some[1]), entry("U", some[2]),
                           kind == Plain ? "" : entry(kind == GivenApart ? "Note" : "Mode", some[2]),
                           made % 3 == 0 ? entry("S", some[3]) : "") +
               "\n";
    }
    return lines;
  }

  struct Run {
    std::string output;
    std::string statistics;

    std::uint64_t counted(const std::string& name) const {
      const std::size_t at = statistics.find(name + ": ");
      return at == std::string::npos ? 0 : std::stoull(statistics.substr(at + name.size() + 2));
    }
  };

  Run run(Backend backend, Kind kind, const Selection& selection, const std::string& records) {
    std::string faults = "F\nG\n";
    for (Id unit = 0; unit < units && kind != OfIndividuals; ++unit) faults += fmt::format("F{0}\nG{0}\n", unit);
    DiagnoseRequest request{.individuals = kind == OfIndividuals ? "all" : ""};
    request.abducibleTermFiles = {file("faults", faults)};
    request.selection = selection;
    Run result;
    Settings own = settings;
    own.backend = backend;
    own.onStatistics = [&](const std::string& text) { result.statistics = text; };
    load(ontologyFor(kind))
        .diagnoser(request, own)
        .diagnose({.file = file("stream", records), .cacheMebibytes = 0},
                  [&](std::string_view piece) { result.output += piece; });
    return result;
  }

  /// Any of so many assumptions gives each of the tails, and all tails give the goal.
  static FocusedQuestion productOf(Id tails, Id ways, const SearchOptions& options) {
    FocusedQuestion posed;
    DerivationGraph& graph = posed.graph;
    std::vector<Id> vertices;
    while (vertices.size() < tails) {
      const Id tail = vertices.emplace_back(graph.addVertex());
      for (Id way = 0; way < ways; ++way)
        graph.addEdge(graph.assumptions.emplace_back(graph.addVertex()), DerivationGraph::truth, tail);
    }
    const std::vector<double> costs(graph.assumptions.size(), 1);
    posed.question = {{graph.conjunction(vertices)}, {1}, AssumptionTraits::from(costs, options)};
    focus(graph, posed.question.goals, {});
    return posed;
  }

  std::mt19937 random{3};
};
ON_EVERY_BACKEND(Batches);

TEST_P(Batches, LaunchesDoNotGrowWithTheRecords) {
  if (GetParam() == Backend::Cpu) GTEST_SKIP() << "it launches nothing";
  const std::array<Selection, 5> selections{
      {{}, {.maxSize = 2}, {.top = 3, .maxSize = 2}, {.requireAll = true}, {.order = Order::Subset}}};
  for (const Kind kind : {Plain, GivenApart, GivenWithFaults, OfIndividuals}) {
    for (const Selection& selection : selections) {
      SCOPED_TRACE(fmt::format("kind {}, selection {}", int{kind}, &selection - selections.data()));
      const std::string records = recordsFor(kind, 40);
      const Run few = run(GetParam(), kind, selection, recordsFor(kind, 5));
      const Run many = run(GetParam(), kind, selection, records);
      EXPECT_EQ(many.output, run(Backend::Cpu, kind, selection, records).output);
      EXPECT_EQ(many.counted("graphs labelled in batches") > 25, kind == GivenWithFaults || kind == OfIndividuals);
      EXPECT_GT(few.counted("kernel launches"), 0);
      EXPECT_LE(many.counted("kernel launches"), few.counted("kernel launches") + 3);
      EXPECT_LE(many.counted("host synchronisations"), few.counted("host synchronisations") + 4);
    }
  }
}

/// Some end in the first round, some need more room or a larger budget, and one has too many vertices for a batch.
TEST_P(Batches, EachQuestionGetsTheAnswerThatItWouldAlone) {
  Monitor monitor;
  const auto engine = makeEngine(GetParam(), monitor);
  const Runtime runtime{*engine, monitor};
  const SearchOptions options;
  std::vector<FocusedQuestion> questions{productOf(2, 40, options), productOf(2, 190, options),
                                         productOf(2, 2, options)};
  questions.back().graph.vertexCount = tuning::mostRoom + 1;
  questions.back().graph.index(questions.back().question.goals);
  while (questions.size() < 20) {
    DerivationGraph graph = randomGraph(random, 8, 15);
    Question question{{10 + below(15), 10 + below(15)}, {1, 1}, AssumptionTraits::from(std::vector(8, 1.0), options)};
    focus(graph, question.goals, {});
    questions.push_back({question, graph});
  }
  std::vector<Answer> answers(questions.size());
  BatchSolver(options, runtime).solve(questions.size(), [&](std::size_t at, std::size_t, Runtime&) {
    return PosedQuestion{std::make_shared<FocusedQuestion>(questions[at]),
                         [&answers, at](Answer answer, const Runtime&) { answers[at] = std::move(answer); }};
  });
  const auto partsOf = [](const Answer& answer) {
    std::vector<std::pair<std::vector<Id>, std::vector<Word>>> parts;
    for (const Solution& solution : answer.solutions) parts.emplace_back(solution.assumed, solution.explained);
    return std::pair(answer.lowerBound, parts);
  };
  const auto cpu = makeEngine(Backend::Cpu, monitor);
  for (std::size_t at = 0; at < questions.size(); ++at) {
    const Answer alone = solveFocused(questions[at].question, questions[at].graph, options, {*cpu, monitor});
    EXPECT_EQ(partsOf(answers[at]), partsOf(alone)) << "question " << at;
  }
  if (GetParam() == Backend::Cpu) return;
  EXPECT_EQ(monitor.counted("graphs too large for a batch"), 1);
  EXPECT_GT(monitor.counted("graphs labelled in batches"), questions.size());
}

TEST_P(Batches, AQuestionThatIsOutOfTimeStopsNoOther) {
  Monitor monitor;
  const auto engine = makeEngine(GetParam(), monitor);
  const Runtime runtime{*engine, monitor, {1000, nullptr}};
  const SearchOptions options;
  const auto question = std::make_shared<FocusedQuestion>(productOf(2, 40, options));
  std::vector<Answer> answers(4);
  BatchSolver(options, runtime).solve(answers.size(), [&](std::size_t at, std::size_t, Runtime& own) {
    if (at == 1) own.deadline = own.deadline.movedBy(-1001);
    return PosedQuestion{question, [&answers, at](Answer answer, const Runtime&) { answers[at] = std::move(answer); }};
  });
  for (std::size_t at = 0; at < answers.size(); ++at) {
    EXPECT_EQ(answers[at].shortfalls.hasStop(), at == 1);
    EXPECT_EQ(answers[at].isFinished(), at != 1);
  }
}

}  // namespace
}  // namespace hyperduce::test
