// Loading, classification and repair. Abduction, diagnosis and justifications have files of their own.

#include <fmt/core.h>

#include "api/results.hpp"
#include "engine/backends.hpp"
#include "explain/repair.hpp"
#include "read/loader.hpp"
#include "read/typed_input.hpp"
#include "reason/classifier.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"
#include "verify/verifier.hpp"

namespace hyperduce {
namespace {

void warnOfEmptyClasses(const Ontology& ontology, const Taxonomy& taxonomy, Monitor& monitor) {
  constexpr std::size_t mostNamed = 5;
  const std::vector<Id> empty = taxonomy.unsatisfiable();
  if (empty.empty()) return;
  const ManchesterWriter writer(ontology);
  std::vector<std::string> names;
  for (const Id name : std::span(empty).first(std::min(mostNamed, empty.size())))
    names.push_back(writer.write(Term::name(name)));
  monitor.warn(fmt::format("{} {} unsatisfiable: {}{}; explain --unsatisfiable all says why", empty.size(),
                           empty.size() == 1 ? "class is" : "classes are", join(names, ", "),
                           empty.size() > mostNamed ? " and others" : ""));
}

Hierarchy hierarchyOf(const std::shared_ptr<const Reasoner::State>& state, bool withIndividuals,
                      const Settings& settings) {
  const Run run(settings);
  Taxonomy taxonomy;
  run.perform(state->ontology, [&] { taxonomy = classify(state->ontology, withIndividuals, run.runtime()); });
  for (const Shortfall& shortfall : taxonomy.shortfalls) {
    if (shortfall.cause != Cause::AxiomSetAside && shortfall.cause != Cause::ImportIgnored)
      run.monitor().warn(shortfall.sentence + ", so the hierarchy is incomplete");
  }
  warnOfEmptyClasses(state->ontology, taxonomy, run.monitor());
  run.reportStatistics();
  return makeResult(state, std::move(taxonomy));
}

}  // namespace

Ontology load(const Sources& sources, const Settings& settings) {
  if (sources.files.empty()) throw UsageError("no ontology was named");
  Monitor monitor(settings.onWarning, settings.onProgress);
  const ThreadLimit limit(std::min(settings.threads, static_cast<unsigned>(omp_get_num_procs())));
  [[maybe_unused]] const std::future<void> gpuStart = startGpuEarly(settings.backend, settings.gpu);
  try {
    Ontology ontology = withLabelLanguage(loadOntology(sources, monitor), sources.labelLanguage, monitor);
    if (settings.onStatistics) settings.onStatistics(monitor.statistics());
    return ontology;
  } catch (const std::bad_alloc&) {
    throw Error("out of memory while reading " + sources.files[0]);
  }
}

Reasoner::Reasoner(const Sources& sources, const Settings& settings)
    : state_(std::make_shared<const State>(State{load(sources, settings)})) {}

Hierarchy Reasoner::classify(const Settings& settings) const { return hierarchyOf(state_, false, settings); }
Hierarchy Reasoner::realize(const Settings& settings) const { return hierarchyOf(state_, true, settings); }

Hypotheses Reasoner::repair(const RepairRequest& request, const Settings& settings) const {
  if (request.observe.empty() || request.termFiles.empty()) throw UsageError("repair needs --observe and --terms");
  const Run run(settings);
  Ontology ontology = state_->ontology;
  Abduction abduction;
  std::optional<Verification> verification;
  run.perform(state_->ontology, [&] {
    const NameResolver resolver(ontology, run.monitor());
    const std::vector<Axiom> observed =
        readTypedAxioms(ontology, resolver, request.observe, "--observe", 0, run.monitor());
    if (observed.size() != 1 || ontology.kindOf(observed[0].term) != Kind::SubClassOf)
      throw UsageError("repair takes one class inclusion, such as \"A SubClassOf B\"");
    std::vector<Id> terms;
    for (const std::string& path : request.termFiles)
      append(terms, readPlainNames(resolver, path, Use::Class, run.monitor()));
    abduction = hyperduce::repair(ontology, observed[0], terms, request.max, run.runtime());
    if (request.verify)
      verification = verify::checkSolutions(ontology, abduction, Relevance::None,
                                            run.runtime().until(run.runtime().deadline.withGrace()));
  });
  run.reportStatistics();
  Findings findings = describe(ontology, ManchesterWriter(ontology), std::move(abduction), {.requireAll = true});
  findings.isRepair = true;
  findings.verification = std::move(verification);
  return makeResult(std::move(findings));
}

}  // namespace hyperduce
