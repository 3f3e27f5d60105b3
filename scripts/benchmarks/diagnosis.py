"""Diagnosis: Pareto fronts against clingo, and the throughput of a stream."""

import itertools
import json
import statistics
from collections.abc import Iterator
from pathlib import Path

from . import datasets, generators
from .harness import Bench, Word, require, row, table

SAMPLE = 40  # records of a user's workload that clingo gets


def plant_program(plant: generators.Plant, observed: list[str]) -> str:
    """Only the rules that bear on the record, as a careful user of clingo would ground it."""
    wanted = set(observed)

    def rules_for(heads: set[str]) -> Iterator[str]:
        for body, head in reversed(plant.rules):
            if head in heads:
                heads.update(body)
                yield f"holds({head}) :- {', '.join(f'holds({name})' for name in body)}."

    parts = list(rules_for(wanted))
    faults = wanted.intersection(plant.faults)
    caused = {head for body, head in plant.rules if faults.issuperset(body)}
    exclusions = [pair for pair in plant.exclusions if caused.issuperset(pair)]
    parts += rules_for({name for pair in exclusions for name in pair} - wanted)
    parts += [f":- holds({first}), holds({second})." for first, second in exclusions]
    return " ".join([*parts, *(f"fault({f})." for f in sorted(faults)), *(f"observed({o})." for o in observed)])


def single_fault_programs(bench: Bench, problem: list[Word], records: list[str]) -> Iterator[str]:
    """For faults that do not interact. clingo is told for nothing what each fault explains."""
    bench.ours("diagnose", *problem, "--stream", bench.write("sample.jsonl", records), "--top", 10**6, repeats=1)
    for line in bench.output.read_text().splitlines():
        parts = []
        for fault, solution in enumerate(json.loads(line)["solutions"]):
            parts.append(f"fault({fault}).")
            parts += [f'observed("{name}"). holds("{name}") :- holds({fault}).' for name in solution["explained"]]
        yield " ".join(parts)


def compare(bench: Bench, name: str, problem: list[Word], records: list[str], programs: list[str]) -> None:
    """`programs` stand for an even sample of the records."""
    listed = bench.write("problems.lp", programs)
    bench.once("clingo", "--outf=3", "-c", f'problems="{listed}"', Path(__file__).with_name("fronts.lp"))
    theirs = [json.loads(line) for line in bench.output.read_text().splitlines()]
    mean = statistics.mean(answer["seconds"] for answer in theirs)
    for backend in bench.backends:
        stream = bench.write("records.jsonl", records)
        run = bench.ours("diagnose", *problem, "--stream", stream, "--max", 1, "--cache", 0, backend=backend)
        for line, answer in zip(sample(bench.output.read_text().splitlines(), len(programs)), theirs, strict=True):
            points = [[len(each["assume"]), len(each["explained"])] for each in json.loads(line)["solutions"]]
            require(answer["points"] in (points, None), f"{name}: {points}, but clingo finds {answer['points']}")
        ours, gave_up = run.seconds / len(records), sum(answer["points"] is None for answer in theirs)
        row([name, backend, len(records), 1000 * ours, 1000 * mean, f"{gave_up} of {len(theirs)}", mean / ours])


def sample(lines: list[str], count: int) -> list[str]:
    return lines[:: max(1, len(lines) // count)][:count]


def fronts(bench: Bench) -> None:
    table("Workload", "Backend", "Records", "ms a record", "clingo, ms a record", "clingo gave up", "Times faster")
    # A few records take most of the time, so clingo gets them all.
    for units, troubled, count in [(10, 1, 1000), (50, 2, 200), (50, 3, 40)]:
        plant = generators.plant(units, count, troubled)
        ontology = bench.write(
            "plant.ofn", datasets.as_ontology([*plant.axioms(), *(f"Declaration(Class(:{f}))" for f in plant.faults)])
        )
        problem: list[Word] = [ontology, "--abducible-terms", bench.write("faults.txt", plant.faults)]
        records = [json.dumps({"observed": observed}) for observed in plant.records]
        programs = [plant_program(plant, observed) for observed in plant.records]
        compare(bench, f"{len(plant.faults)} faults, {troubled} upsets at once", problem, records, programs)
    if bench.workload and (bench.workload / "stream.jsonl").exists():
        problem = [bench.workload / "ontology.ofn", "--abducible-terms", bench.workload / "faults.txt"]
        records = (bench.workload / "stream.jsonl").read_text().splitlines()
        programs = list(single_fault_programs(bench, problem, sample(records, SAMPLE)))
        compare(bench, bench.workload.name, problem, records, programs)


def stream(bench: Bench) -> None:
    own = bench.workload and (bench.workload / "stream.csv").exists()
    folder = bench.workload if own and bench.workload else Path(__file__).parents[2] / "data/pump-station"
    header, *rows = (folder / ("stream.csv" if own else "shift.csv")).read_text().splitlines()
    problem: list[Word] = [folder / ("ontology.ofn" if own else "station.ofn"), "--sensors", folder / "sensors.csv"]
    table("Rows", "Backend", "Cache", "Rows a second", "Seconds", "`wc`, seconds", "Peak MiB")
    for count in (100_000, 1_000_000):
        path = bench.write("stream.csv", itertools.chain([header], itertools.islice(itertools.cycle(rows), count)))
        counting = bench.once("wc", path)
        for backend, cache in itertools.product(bench.backends, (64, 0)):
            words: list[Word] = ["--abducible-terms", folder / "faults.txt", "--stream", path, "--cache", cache]
            run = bench.ours("diagnose", *problem, *words, backend=backend, discard=True)
            require(run.stat("records") == count, "some rows were not answered")
            state = "on" if cache else "off"
            row([count, backend, state, count / run.seconds, run.seconds, counting.seconds, run.mebibytes])
        path.unlink()
