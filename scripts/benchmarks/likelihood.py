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
    kind: str  # a class assertion that nine times in ten names the pattern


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
    for n in range(individuals):
        target = draw.choice(list(shapes))
        (pattern,) = draw.choices(range(patterns), [1 / rank for rank in range(1, patterns + 1)])
        (a, b, d), role = shapes[target][pattern]
        subject, other = f"<{BASE}i{n}>", f"<{BASE}i{(n + draw.randrange(1, individuals)) % individuals}>"
        justification = [
            f"ClassAssertion({name} {member})" for name, member in [(a, subject), (b, subject), (d, other)]
        ]
        justification.append(f"ObjectPropertyAssertion(<{BASE}{role}> {subject} {other})")
        kind = f"ClassAssertion(:Kind{pattern if draw.random() < 0.9 else draw.randrange(patterns)} {subject})"
        cases.append(Case(target, [subject, other], justification, kind))
        axioms += [*justification, f"ClassAssertion({draw.choice(names)} {subject})"]
    return axioms, cases


def attempt(bench: Bench, case: Case, removed: set[str], words: list[Word]) -> tuple[int, float, float]:
    """The number of explanations, the probability given to the true one, and the milliseconds."""
    words = [*words, "--individuals", bench.write("individuals.txt", case.individuals), "--no-loops"]
    words += ["--observe", f"ClassAssertion({case.target} {case.individuals[0]})"]
    run = bench.ours("abduce", *words, "--require-all", "--order", "subset", "--max", 0, "--format", "json", repeats=1)
    answer = json.loads(bench.output.read_text())
    require(answer["complete"], f"incomplete: {answer.get('incomplete_because')}")
    solutions = answer["solutions"]
    # Another pattern may make a part of what was removed enough; that counts as a miss.
    chance = sum(each.get("likelihood", 1 / len(solutions)) for each in solutions if set(each["assume"]) == removed)
    return len(solutions), chance, 1000 * run.seconds


def accuracies(bench: Bench) -> None:
    """The paper leaves open what else is known of an individual: here one random class, and then its kind too."""
    names = ("Uniform", "Unconditional", "Conditional", "Conditional, kinds known")
    table("Individuals", "Patterns", "Explanations", *(f"{name}, P / ms" for name in names))
    for classes, roles, individuals, patterns in SIZES:
        draw = random.Random(individuals)
        axioms, cases = generate(draw, classes, roles, individuals, patterns)
        terms = bench.write("terms.txt", [*(f":A{n}" for n in range(classes - 10)), *(f":r{n}" for n in range(roles))])
        kinds = bench.write("kinds.ofn", datasets.as_ontology(case.kind for case in cases))
        conditional: list[Word] = ["--likelihood", "--context", "auto"]
        methods: list[list[Word]] = [[], ["--likelihood"], conditional, [kinds, *conditional]]
        results = []
        for case in draw.sample(cases, 100):
            removed = set(draw.sample(case.justification, draw.randint(1, len(case.justification) - 1)))
            rest = bench.write("cases.ofn", datasets.as_ontology(a for a in axioms if a not in removed))
            results.append([attempt(bench, case, removed, [rest, *way, "--abducible-terms", terms]) for way in methods])
        means = [list(map(statistics.mean, zip(*method, strict=True))) for method in zip(*results, strict=True)]
        row([individuals, patterns, means[0][0], *(f"{chance:.2f} / {time:.0f}" for _, chance, time in means)])
