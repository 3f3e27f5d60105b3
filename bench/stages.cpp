// Each stage alone, over size and skew. With skew s, a random choice among n falls on n * u^s for a uniform u, so that
// a few classes get most of the edges. Backends are 1 cpu, 2 cuda and 3 cuda-on-host.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cmath>
#include <random>

#include "compile/normalizer.hpp"
#include "engine/backends.hpp"
#include "read/syntaxes.hpp"
#include "search/labels/growth.hpp"
#include "search/labels/label_search.hpp"

namespace hyperduce {
namespace {

class Input {
 public:
  explicit Input(const benchmark::State& state) : size(static_cast<Id>(state.range(0))), skew_(state.range(1)) {}

  Id below(Id bound) {
    return static_cast<Id>(bound * std::pow(std::uniform_real_distribution<>()(random_), static_cast<double>(skew_)));
  }

  /// A tree of classes, of which a third are defined and a third have an existential.
  std::string text() {
    std::string axioms = "Prefix(:=<urn:bench:>)\n";
    for (Id name = 1; name < size; ++name) {
      const Id parent = below(name);
      const std::string some = fmt::format("ObjectSomeValuesFrom(:r{} :C{})", name % 7, below(name));
      axioms += name % 3 == 0 ? fmt::format("SubClassOf(:C{} :C{})\n", name, parent)
                              : fmt::format("{}(:C{} ObjectIntersectionOf(:C{} {}))\n",
                                            name % 3 == 1 ? "SubClassOf" : "EquivalentClasses", name, parent, some);
    }
    return axioms;
  }

  /// Faults, a quarter as many conditions with three causes each, and as many goals that need two conditions.
  DerivationGraph graph(std::vector<Id>& goals) {
    DerivationGraph made;
    for (Id fault = 0; fault < size; ++fault) made.assumptions.push_back(made.addVertex());
    const Id firstCondition = std::exchange(made.vertexCount, made.vertexCount + size / 4);
    for (Id cause = 0; cause < size / 4 * 3; ++cause) {
      made.addEdge(made.assumptions[below(size)], DerivationGraph::truth, firstCondition + cause / 3);
    }
    for (Id goal = 0; goal < size / 4; ++goal) {
      made.addEdge(firstCondition + goal, firstCondition + below(size / 4), goals.emplace_back(made.addVertex()));
    }
    return made;
  }

  const Id size;
  Monitor monitor;

 private:
  std::int64_t skew_;
  std::mt19937 random_{1};
};

Ontology parse(const std::string& text, Monitor& monitor) {
  Ontology ontology;
  Document document(ontology, "generated", text, monitor);
  readFunctional(document);
  ontology.axioms = std::move(document.axioms);
  return ontology;
}

Program compile(const Ontology& ontology) {
  Normalizer normalizer(ontology, Logic::El);
  for (const Id name : ontology.namesUsedAs(Use::Class)) normalizer.expressions().classItem(name);
  for (Id number = 0; number < ontology.axioms.size(); ++number) normalizer.add(ontology.axioms[number], number);
  normalizer.finish();
  return buildProgram(normalizer.rules(), normalizer.roles().certain(), {.takeShortcuts = true});
}

/// Null, with the case marked as skipped, where the backend is not there.
std::unique_ptr<Engine> engineFor(benchmark::State& state, Monitor& monitor) {
  try {
    auto engine = makeEngine(static_cast<Backend>(state.range(2)), monitor);
    state.SetLabel(std::string(engine->name()));
    return engine;
  } catch (const Error& problem) {
    state.SkipWithError(problem.what());
    return nullptr;
  }
}

void parsing(benchmark::State& state) {
  Input input(state);
  const std::string text = input.text();
  while (state.KeepRunning()) benchmark::DoNotOptimize(parse(text, input.monitor));
  state.SetBytesProcessed(state.iterations() * std::ssize(text));
}

void csrConstruction(benchmark::State& state) {
  Input input(state);
  const Ontology ontology = parse(input.text(), input.monitor);
  while (state.KeepRunning()) benchmark::DoNotOptimize(compile(ontology));
  state.SetItemsProcessed(state.iterations() * std::ssize(ontology.axioms));
}

void saturation(benchmark::State& state) {
  Input input(state);
  const auto engine = engineFor(state, input.monitor);
  if (!engine) return;
  const Program program = compile(parse(input.text(), input.monitor));
  std::vector<Id> classes(input.size);
  std::iota(classes.begin(), classes.end(), nothing + 1);
  while (state.KeepRunning()) benchmark::DoNotOptimize(engine->saturate(program, classes, {}));
  state.SetItemsProcessed(static_cast<std::int64_t>(input.monitor.counted("facts")));
}

void labelPropagation(benchmark::State& state) {
  Input input(state);
  const auto engine = engineFor(state, input.monitor);
  if (!engine) return;
  std::vector<Id> goals;
  DerivationGraph graph = input.graph(goals);
  focus(graph, goals, {});
  while (state.KeepRunning()) {
    growLabels(*engine->label(graph), tuning::censusEntries, {*engine, input.monitor});
  }
  state.SetItemsProcessed(static_cast<std::int64_t>(input.monitor.counted("label entries")));
}

/// Scoring and the search for the front of twelve observations, on labels that are made once.
void enumeration(benchmark::State& state) {
  Input input(state);
  const auto engine = engineFor(state, input.monitor);
  if (!engine) return;
  Question question;
  DerivationGraph graph = input.graph(question.goals);
  question.goals.resize(12);
  question.weights.assign(question.goals.size(), 1);
  question.traits = {std::vector<Weight>(input.size, 1), {}, input.size};
  focus(graph, question.goals, {});
  const SearchOptions options;
  const Runtime runtime{*engine, input.monitor};
  while (state.KeepRunning()) {
    LabelSearch search(question, graph, options, runtime);
    search.runAlone();
    benchmark::DoNotOptimize(search.finish());
  }
}

void overSizeAndSkew(benchmark::internal::Benchmark* cases) {
  cases->ArgNames({"size", "skew"})->ArgsProduct({{1000, 10000, 100000}, {1, 4}});
  cases->Unit(benchmark::kMillisecond)->UseRealTime();
}

void onEveryBackend(benchmark::internal::Benchmark* cases) {
  cases->ArgNames({"size", "skew", "backend"})->ArgsProduct({{1000, 10000, 100000}, {1, 4}, {1, 2, 3}});
  cases->Unit(benchmark::kMillisecond)->UseRealTime();
}

BENCHMARK(parsing)->Apply(overSizeAndSkew);
BENCHMARK(csrConstruction)->Apply(overSizeAndSkew);
BENCHMARK(saturation)->Apply(onEveryBackend);
BENCHMARK(labelPropagation)->Apply(onEveryBackend);
BENCHMARK(enumeration)->Apply(onEveryBackend);

}  // namespace
}  // namespace hyperduce
