"""The generated tasks on which the cuda backend is timed and counted."""

import json
import random
from collections.abc import Callable

from . import datasets, generators
from .harness import Bench, Word
from .plants import TRAVELS, Pipework, typed

Task = list[Word]


def snomed_shaped(bench: Bench, classes: int) -> Task:
    return ["classify", bench.write("sized.ofn", datasets.as_ontology(generators.snomed_shaped(classes)))]


def chain(bench: Bench, length: int) -> Task:
    """What holds at its end travels back one link a round."""
    axioms = [f"SubClassOf(:C{n} {generators.some(':next', f':C{n + 1}')})" for n in range(length)]
    axioms += [f"SubClassOf(:C{length} :Good)", f"SubClassOf({generators.some(':next', ':Good')} :Good)"]
    return ["classify", bench.write("chain.ofn", datasets.as_ontology(axioms))]


def diagnosis(bench: Bench, axioms: list[str], faults: list[str], records: list[dict[str, list[str]]]) -> Task:
    ontology = bench.write("model.ofn", datasets.as_ontology([*axioms, *(f"Declaration(Class(:{f}))" for f in faults)]))
    stream = bench.write("records.jsonl", map(json.dumps, records))
    return ["diagnose", ontology, "--abducible-terms", bench.write("faults.txt", faults), "--stream", stream]


def upsets(bench: Bench, count: int, with_given: bool = False) -> Task:
    """A given condition acts together with the faults, so such a record needs labels of its own."""
    plant = generators.plant(3, count, 1)
    draw = random.Random(1)
    conditions = sorted({head for body, head in plant.rules if len(body) == 1})
    records = [{"observed": seen, "given": draw.sample(conditions, int(with_given))} for seen in plant.records]
    return [*diagnosis(bench, list(plant.axioms()), plant.faults, records), "--cache", 0]


def pipework(bench: Bench, count: int) -> Task:
    plant = Pipework(200)
    records = [{"observed": typed(plant.upset())} for _ in range(count)]
    return [*diagnosis(bench, list(plant.axioms()), list(TRAVELS), records), "--individuals", "all", "--cache", 0]


def probable_pairs(bench: Bench, count: int, fault_count: int = 60) -> Task:
    """Each fault may cause a few signs, and each record shows some of those of two faults."""
    draw = random.Random(1)
    signs = [f"sign{n}" for n in range(fault_count // 4)]
    effects = {f"fault{n}": draw.sample(signs, min(5 + fault_count // 100, 40)) for n in range(fault_count)}
    axioms = [
        f'SubClassOf(Annotation(<urn:hyperduce:probability> "{draw.uniform(0.1, 0.9):.2f}") :{fault} :{sign})'
        for fault, caused in effects.items()
        for sign in caused
    ]
    faults = list(effects)
    shown = [sorted({sign for fault in draw.sample(faults, 2) for sign in effects[fault]}) for _ in range(count)]
    records = [{"observed": draw.sample(possible, len(possible) // 2)} for possible in shown]
    return [*diagnosis(bench, axioms, faults, records), "--order", "probability", "--max-size", 2, "--cache", 0]


BATCHES: dict[str, Callable[[Bench, int], Task]] = {
    "records": upsets,
    "records with `given`": lambda bench, count: upsets(bench, count, with_given=True),
    "records with `--individuals`": pipework,
    "records, probable pairs": probable_pairs,
}
