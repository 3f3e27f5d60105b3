"""The evaluation of Şensoy et al., section 5: how likely is the explanation that was really taken away?"""

import json
import random
import statistics
from dataclasses import dataclass

from . import datasets
from .generators import BASE, conjunction, some
from .harness import Bench, Word, require, row, table

# Classes, roles, individuals and patterns for each target, as in the paper's table 2.
SIZES = [(187, 20, 1000, 18), (285, 40, 3732, 33), (393, 50, 5199, 54), (381, 60, 4795, 63), (353, 70, 5283, 234)]


@dataclass
class Case:
    target: str
    individuals: list[str]
    justification: list[str]


def generate(
    draw: random.Random, classes: int, roles: int, individuals: int, patterns: int
) -> tuple[list[str], list[Case]]:
    """Ten targets, each implied by patterns A ⊓ B ⊓ ∃r.D, of which individuals follow one by a power law."""
    names = [f"<{BASE}A{n}>" for n in range(classes - 10)]
    shapes = {
        f"<{BASE}Target{t}>": [(draw.sample(names, 3), f"r{draw.randrange(roles)}") for _ in range(patterns)]
        for t in range(10)
    }
    axioms = [
        f"SubClassOf({conjunction([a, b, some(role, d)])} {target})"
        for target, own in shapes.items()
        for (a, b, d), role in own
    ]
    axioms += [f"Declaration(Class({name}))" for name in names]
    axioms += [f"Declaration(ObjectProperty(:r{n}))" for n in range(roles)]
    cases = []
    for n in range(individuals // 2):
        target = draw.choice(list(shapes))
        (((a, b, d), role),) = draw.choices(shapes[target], [1 / rank for rank in range(1, patterns + 1)])
        subject, other = f"<{BASE}i{n}>", f"<{BASE}j{n}>"
        justification = [
            f"ClassAssertion({name} {member})" for name, member in [(a, subject), (b, subject), (d, other)]
        ]
        cases.append(
            Case(
                target, [subject, other], [*justification, f"ObjectPropertyAssertion(<{BASE}{role}> {subject} {other})"]
            )
        )
        axioms += [*cases[-1].justification, *(f"Declaration(NamedIndividual({each}))" for each in (subject, other))]
        axioms.append(f"ClassAssertion(:Unrelated{draw.randrange(5)} {subject})")
    return axioms, cases


def accuracies(bench: Bench) -> None:
    methods = {"uniform": [], "unconditional": ["--likelihood"], "conditional": ["--likelihood", "--context", "auto"]}
    table(
        "Individuals",
        "Patterns",
        "Explanations",
        *(f"P, {name}" for name in methods),
        *(f"ms, {name}" for name in methods),
    )
    for classes, roles, individuals, patterns in SIZES:
        draw = random.Random(individuals)
        axioms, cases = generate(draw, classes, roles, individuals, patterns)
        terms = bench.write("terms.txt", [*(f":A{n}" for n in range(classes - 10)), *(f":r{n}" for n in range(roles))])
        results = []
        for case in draw.sample(cases, 100):
            removed = set(draw.sample(case.justification, draw.randint(1, len(case.justification) - 1)))
            words: list[Word] = [bench.write("cases.ofn", datasets.as_ontology(a for a in axioms if a not in removed))]
            words += ["--abducible-terms", terms, "--individuals", bench.write("individuals.txt", case.individuals)]
            words += ["--observe", f"ClassAssertion({case.target} {case.individuals[0]})", "--no-loops"]
            words += ["--require-all", "--order", "subset", "--max", 0, "--format", "json"]
            chances, times = [], []
            for flags in methods.values():
                times.append(1000 * bench.ours("abduce", *words, *flags, repeats=1).seconds)
                answer = json.loads(bench.output.read_text())
                solutions = answer["solutions"]
                require(answer["complete"], f"incomplete: {answer.get('incomplete_because')}")
                # Another pattern may make a part of what was removed enough; that counts as a miss.
                chances.append(
                    sum(
                        each.get("likelihood", 1 / len(solutions))
                        for each in solutions
                        if set(each["assume"]) == removed
                    )
                )
            results.append([len(solutions), *chances, *times])
        row([individuals, patterns, *map(statistics.mean, zip(*results, strict=True))])
