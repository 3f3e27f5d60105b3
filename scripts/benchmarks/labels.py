"""Abduction, justifications and repair on real ontologies, beside a classification. Files need one axiom a line."""

import json
import random
import re
from collections import defaultdict
from pathlib import Path

from . import datasets, peers
from .harness import Bench, require, row, table


def parents_in(bench: Bench, *files: Path) -> dict[str, set[str]]:
    """The direct superclasses and the equivalents of each class."""
    bench.ours("classify", *files, repeats=1)
    parents: dict[str, set[str]] = defaultdict(set)
    for kind, names in peers.read_axioms(bench.output):
        for name in names if kind == "EquivalentClasses" else names[:1]:
            parents[name].update(other for other in names if other != name)
    return parents


def is_below(parents: dict[str, set[str]], sub: str, sup: str) -> bool:
    seen, pending = {sub}, [sub]
    while pending and sup not in seen:
        pending += (news := parents[pending.pop()] - seen)
        seen |= news
    return sup in seen


def subsumptions(parents: dict[str, set[str]]) -> list[tuple[str, str]]:
    return sorted((sub, sup) for sub, above in parents.items() for sup in above if sup != peers.THING)


def inclusion(pair: tuple[str, str]) -> str:
    return "SubClassOf(<{}> <{}>)".format(*pair)


def decoys(axioms: list[str], parents: dict[str, set[str]], draw: random.Random, count: int) -> list[str]:
    """What is said of one class, said of its sibling."""
    children = defaultdict(list)
    for sub, sup in subsumptions(parents):
        children[sup].append(sub)
    told = [found.groups() for axiom in axioms if (found := re.match(r"SubClassOf\(<(\S+)> (.*)", axiom))]
    known = set(axioms)
    made = []
    for name, rest in draw.sample(told, len(told)):
        siblings = [sibling for parent in sorted(parents[name]) for sibling in children[parent]]
        if siblings and (axiom := f"SubClassOf(<{draw.choice(siblings)}> {rest}") not in known:
            known.add(axiom)
            made.append(axiom)
        if len(made) == count:
            break
    return made


def lost_axioms(bench: Bench) -> None:
    table("Ontology", "Backend", "Abduce, s", "Classify, s", "Ratio", "Trade-offs", "Solutions confirmed")
    for name, path in datasets.ontologies(bench, ["go"]):
        draw = random.Random(1)
        lines = path.read_text().splitlines()
        axioms = [line for line in lines if line.startswith(("SubClassOf(", "EquivalentClasses("))]
        removed = set(draw.sample(axioms, 200))
        damaged = bench.write("damaged.ofn", (line for line in lines if line not in removed))
        before, after = parents_in(bench, path), parents_in(bench, damaged)
        lost = draw.sample([pair for pair in subsumptions(before) if not is_below(after, *pair)], 10)
        offered = bench.write("offered.ofn", sorted([*removed, *decoys(axioms, before, draw, 2000)]))
        words: list[str | Path] = ["abduce", damaged, "--abducibles", offered, "--format", "json"]
        words += ["--observations", bench.write("lost.ofn", map(inclusion, lost))]
        for backend in bench.backends:
            classification = bench.ours("classify", damaged, backend=backend)
            run = bench.ours(*words, backend=backend)
            answer = json.loads(bench.output.read_text())
            require(all("--max" in reason for reason in answer.get("incomplete_because", [])), f"{name}: incomplete")
            for solution in answer["solutions"]:
                merged = parents_in(bench, damaged, bench.write("assumed.ofn", ["Ontology(", *solution["assume"], ")"]))
                explained = {inclusion(pair) for pair in lost if is_below(merged, *pair)}
                require(explained == set(solution["explained"]), f"{name}: wrong solution {solution}")
            points = len({len(solution["assume"]) for solution in answer["solutions"]})
            ratio = run.seconds / classification.seconds
            row([name, backend, run.seconds, classification.seconds, ratio, points, len(answer["solutions"])])


def justifications(bench: Bench) -> None:
    table("Ontology", "Backend", "Justifications of 1,000 subsumptions", "Median, ms", "Worst, s", "At the 10 s limit")
    for name, path in datasets.ontologies(bench, ["go"]):
        asked = bench.write(
            "asked.ofn", map(inclusion, random.Random(1).sample(subsumptions(parents_in(bench, path)), 1000))
        )
        for backend in bench.backends:
            words = ["--max", "0", "--time-limit", "10", "--format", "json"]
            run = bench.ours("explain", path, "--axioms", asked, *words, backend=backend, repeats=1)
            with bench.output.open() as answers:
                require(all(json.loads(line)["justifications"] for line in answers), f"{name}: a subsumption has none")
            times = [1000 * run.stat("median time for an axiom"), run.stat("worst time for an axiom")]
            row([name, backend, run.stat("justifications"), *times, run.stat("axioms cut short by time")])
    rungs = (f"SubClassOf(:A{n} :{side}{n}) SubClassOf(:{side}{n} :A{n + 1})" for n in range(60) for side in "LR")
    run = bench.ours("explain", bench.write("ladder.ofn", datasets.as_ontology(rungs)), "--axiom", "A0 SubClassOf A60")
    require(run.stat("justifications") == 10, "the ladder has more than ten justifications")
    print(f"\nTen of 2^60 justifications: {run.seconds:.3f} s, whole process.")


def repairs(bench: Bench) -> None:
    table("Ontology", "Repair with 10,000 terms, s", "Classify, s", "Ratio", "Worst ratio of 5")
    for name, path in datasets.ontologies(bench, ["go"]):
        draw = random.Random(1)
        lines = path.read_text().splitlines()
        parents = parents_in(bench, path)
        told = set(lines)
        needed = [pair for pair in subsumptions(parents) if len(parents[pair[0]]) == 1 and inclusion(pair) in told]
        trials: list[tuple[float, float, float]] = []
        for pair in draw.sample(needed, len(needed)):
            removed = inclusion(pair)
            damaged = bench.write("damaged.ofn", (line for line in lines if line != removed))
            lost = (pair[0], min(parents[pair[1]] - {peers.THING}, default=pair[1]))
            if is_below(parents_in(bench, damaged), *lost):
                continue
            terms = bench.write("terms.txt", [*pair, *draw.sample(sorted(parents), min(9998, len(parents)))])
            classification = bench.ours("classify", damaged)
            run = bench.ours("repair", damaged, "--observe", inclusion(lost), "--terms", terms, "--format", "ofn")
            patch = bench.write("patch.ofn", [bench.output.read_text()])
            require(is_below(parents_in(bench, damaged, patch), *lost), f"{name}: the repair of {lost} does not work")
            trials.append((run.seconds / classification.seconds, run.seconds, classification.seconds))
            if len(trials) == 5:
                break
        ratio, *seconds = sorted(trials)[len(trials) // 2]
        row([name, *seconds, ratio, max(trials)[0]])
