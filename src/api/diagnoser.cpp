#include "api/diagnoser.hpp"

#include "read/typed_input.hpp"
#include "verify/verifier.hpp"

namespace hyperduce {

Diagnoser::State::State(std::shared_ptr<const Reasoner::State> reasoner, const DiagnoseRequest& request,
                        const Settings& settings)
    : loaded(std::move(reasoner)),
      ontology(loaded->ontology),
      selection(request.selection),
      run(settings),
      resolver(ontology, run.monitor()),
      writer(ontology) {
  run.perform(ontology, [&] {
    const auto read = [&](const std::vector<std::string>& paths) {
      std::vector<Id> names;
      for (const std::string& path : paths) append(names, readPlainNames(resolver, path, Use::Class, run.monitor()));
      sortUnique(names);
      return names;
    };
    std::vector<Id> faults =
        request.abducibleTermFiles.empty() ? ontology.namesUsedAs(Use::Class) : read(request.abducibleTermFiles);
    const std::vector<Id> defaults = read(request.defaultTermFiles);
    std::erase_if(faults, [&](Id name) { return std::ranges::binary_search(defaults, name); });
    if (faults.empty()) run.monitor().warn("there are no faults to assume");
    model = std::make_unique<FaultModel>(ontology, faults, defaults, selection, run.runtime());
  });
}

/// Restates the record as the abduction problem that it stands for.
void Diagnoser::State::examine(const Evidence& evidence, const Answer& answer, const Deadline& deadline,
                               Findings& findings) const {
  Ontology extended = ontology;
  const Term subject = extended.name("urn:hyperduce:this");
  const auto member = [&](Term type) { return Axiom{extended.make(Kind::ClassAssertion, {type, subject})}; };
  for (const Id name : evidence.given) extended.axioms.push_back(member(Term::name(name)));
  for (const Id name : evidence.absent)
    extended.axioms.push_back(member(extended.make(Kind::ObjectComplementOf, {Term::name(name)})));
  Abducibles abducibles;
  abducibles.individuals = {subject.index()};
  for (Id at = 0; at < model->classes().size(); ++at)
    abducibles.terms.push_back({AbducibleTerm::Sort::Class, model->classes()[at], model->isDefault(at)});
  Abduction abduction{{}, {}, answer};
  for (const Id name : evidence.observed) abduction.observations.push_back(member(Term::name(name)));
  abduction.keepUsed([&](Id fault) { return member(Term::name(model->classes()[fault])); });
  const Runtime runtime = run.runtime().until(deadline.withGrace());
  if (selection.why && !evidence.observed.empty())
    findings.rationales =
        findRationales(extended, ManchesterWriter(extended), abducibles, abduction, selection.relevance, runtime);
  if (!selection.verify) return;

  // The independent checker knows no complement, so each denial is put in EL for it.
  const Term record = extended.name("urn:hyperduce:ThisRecord");
  extended.axioms.resize(extended.axioms.size() - evidence.absent.size());
  for (const Id name : evidence.absent) {
    const Term both = extended.make(Kind::ObjectIntersectionOf, {Term::name(name), record});
    extended.axioms.push_back({extended.make(Kind::SubClassOf, {both, Term::name(builtin::nothing)})});
  }
  if (!evidence.absent.empty()) extended.axioms.push_back(member(record));
  findings.verification = verify::checkSolutions(extended, abduction, selection.relevance, runtime);
}

Findings Diagnoser::State::describe(const Evidence& evidence, Answer answer, const Deadline& deadline) const {
  const auto statementOf = [&](Id name) { return Statement{std::string(ontology.iriOf(name)), writer.name(name)}; };
  Findings findings;
  findings.options = SearchOptions::from(selection);
  if ((selection.why && !evidence.observed.empty()) || selection.verify) examine(evidence, answer, deadline, findings);
  for (const Id name : evidence.observed) findings.observations.push_back(statementOf(name));
  for (const Id fault : renumberAssumptions(answer))
    findings.assumptions.push_back(statementOf(model->classes()[fault]));
  findings.answer = std::move(answer);
  return findings;
}

Diagnoser Reasoner::diagnoser(const DiagnoseRequest& request, const Settings& settings) const {
  return Diagnoser(std::make_shared<const Diagnoser::State>(state_, request, settings));
}

Hypotheses Diagnoser::diagnose(const Record& record) const {
  Evidence evidence;
  const std::array lists{&record.observed, &record.given, &record.absent};
  for (std::size_t list = 0; list < lists.size(); ++list) {
    for (const std::string& name : *lists[list])
      evidence.lists()[list]->push_back(state_->resolver.resolve(name, {Use::Class}));
  }
  evidence.normalise();
  Findings findings;
  state_->run.perform(state_->ontology, [&] {
    state_->model->diagnose({&evidence, 1}, [&](std::size_t, std::optional<Answer> answer, const Deadline& deadline) {
      if (!answer) throw Error(std::string("bad record: ") + State::inconsistentRecord);
      findings = state_->describe(evidence, std::move(*answer), deadline);
    });
  });
  return makeResult(std::move(findings));
}

}  // namespace hyperduce
