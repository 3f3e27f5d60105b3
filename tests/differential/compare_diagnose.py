"""`diagnose`: one record with observed, given and absent classes, as abduction about a new individual."""

import json

from abduction import Problem, check_answer
from case import Case, Outcome, Wrong, without_a_model
from compare_abduce import selection, strength
from generator import CLASSES, INDIVIDUALS
from oracle import Oracle, declarations
from syntax import parse, short, write

UNIT = ":unit"


def holds(name):
    return f"ClassAssertion({name} {UNIT})"


def generate(generator, peer):
    """Each observed class is given to something that follows from the faults."""
    oracle, names = Oracle(peer), generator.random.sample(CLASSES, len(CLASSES))
    faults, observed = names[:3], names[3:]
    effects = [f"SubClassOf({fault} {generator.expression(1, False)})" for fault in faults]
    ontology = oracle.consistent_part(generator.tidy(effects + generator.ontology(10)))
    faulty = oracle.widen(frozenset(ontology), [holds(fault) for fault in faults])
    candidates = generator.several(lambda: holds(generator.expression(2, True)), peer.tries, peer.tries)
    for name, effect in zip(observed, oracle.consequences(faulty, ontology, candidates, 2), strict=False):
        ontology = generator.tidy([*ontology, f"SubClassOf({write(parse(effect)[1])} {name})"])
    parts = {"ontology": ontology, "faults": names[: generator.random.randint(3, 4)], "observed": observed}
    parts |= {field: [generator.name()] if generator.chance(0.2) else [] for field in ("given", "absent")}
    options = selection(generator, ["cardinality", "subset"])
    if generator.chance(0.2):
        options |= strength(generator)
    elif generator.chance(0.2):
        options = {"logic": options["logic"], "top": 2, "max-size": 2}
    return Case(parts, options)


def check(case, hyperduce, peer):
    parts, oracle = case.parts, Oracle(peer)
    if not parts["faults"] or not parts["observed"]:
        return Outcome.TRIVIAL
    record = json.dumps({"id": 1} | {field: parts[field] for field in ("observed", "given", "absent")})
    files = {
        "abducible-terms": hyperduce.lines("faults.txt", parts["faults"]),
        "stream": hyperduce.lines("record.jsonl", [record]),
    }
    answer = hyperduce.run("diagnose", declarations(INDIVIDUALS) + parts["ontology"], files | case.options)
    known = parts["ontology"] + [holds(name) for name in parts["given"]]
    known += [holds(f"ObjectComplementOf({name})") for name in parts["absent"]]
    if answer is not None and "error" in answer:
        if oracle.consistent(known):
            raise Wrong("a consistent record is refused", answer["error"])
        return Outcome.INCONSISTENT
    if outcome := without_a_model(answer, oracle.consistent(parts["ontology"] if answer is None else known)):
        return outcome
    faults, observed = ([holds(name) for name in parts[field]] for field in ("faults", "observed"))
    return check_answer(Problem(oracle, known, faults, observed, case.options), answer, lambda name: holds(short(name)))
