"""Whole plants against clingo, and how a stream's cost grows with components, columns and units."""

import json
import random
import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from . import datasets
from .diagnosis import by_clingo
from .harness import Bench, Run, Word, median, require, row, table

RECORDS = 50
TRAVELS = {"Blocked": "Low", "Heated": "Hot"}
LAWS = [
    *(f"SubClassOf(:{fault} :{sign})" for fault, sign in TRAVELS.items()),
    *(f"SubClassOf(ObjectIntersectionOf(:Open ObjectSomeValuesFrom(:fedBy :{s})) :{s})" for s in TRAVELS.values()),
    "SubClassOf(ObjectIntersectionOf(:Pump :Low :Hot) :Shakes)",
    "SubClassOf(:Shut :Low)",
]
Fact = tuple[int, str]


class Pipework:
    """Lines of 20 components, each fed from an earlier line. Tanks stop what travels, and pumps shake where both do."""

    def __init__(self, size: int) -> None:
        self.chance = random.Random(size)
        self.sources = [self.chance.randrange(at) if at % 20 == 0 else at - 1 for at in range(1, size)]
        self.kinds = self.chance.choices(["Pipe", "Pump", "Tank"], [16, 3, 1], k=size)
        self.sensors = [(at, sign) for at in range(0, size, 3) for sign in ("Low", "Hot", "Shakes")]
        self.rules: list[tuple[list[Fact], Fact]] = []  # causes before their effects
        for at, kind in enumerate(self.kinds):
            for fault, sign in TRAVELS.items():
                self.rules.append(([(at, fault)], (at, sign)))
                if at > 0 and kind != "Tank":
                    self.rules.append(([(self.sources[at - 1], sign)], (at, sign)))
            if kind == "Pump":
                self.rules.append(([(at, "Low"), (at, "Hot")], (at, "Shakes")))

    def axioms(self) -> Iterator[str]:
        yield from [*LAWS, "SubClassOf(ObjectUnionOf(:Pipe :Pump) :Open)"]
        yield from (f"ClassAssertion(:{kind} :c{at})" for at, kind in enumerate(self.kinds))
        yield from (f"ObjectPropertyAssertion(:fedBy :c{at} :c{source})" for at, source in enumerate(self.sources, 1))

    def upset(self) -> list[Fact]:
        """What the sensors show of three faults."""
        facts = {(self.chance.randrange(len(self.kinds)), self.chance.choice(list(TRAVELS))) for _ in range(3)}
        for body, head in self.rules:
            if facts.issuperset(body):
                facts.add(head)
        return [fact for fact in self.sensors if fact in facts]

    def program(self, observed: list[Fact]) -> str:
        """Only the rules that bear on the record."""
        wanted, parts = set(observed), []
        for body, head in reversed(self.rules):
            if head in wanted:
                wanted.update(body)
                parts.append(f"holds({atom(head)}) :- {', '.join(f'holds({atom(fact)})' for fact in body)}.")
        parts += [f"fault({atom(fact)})." for fact in sorted(wanted) if fact[1] in TRAVELS]
        return " ".join(parts + [f"observed({atom(fact)})." for fact in observed])


def atom(fact: Fact) -> str:
    return f"c{fact[0]}{fact[1]}"


def typed(facts: Iterable[Fact]) -> list[str]:
    return [f"c{at} Type {name}" for at, name in facts]


def in_turn(bench: Bench, problem: list[Word], streams: dict[str, Path], discard: bool = False) -> dict[str, Run]:
    """So that a slow minute of the machine falls on all alike. The output that stays is the last one's."""
    rounds = [
        {
            name: bench.ours("diagnose", *problem, "--stream", path, repeats=1, discard=discard)
            for name, path in streams.items()
        }
        for _ in range(bench.repeats)
    ]
    return {name: median(runs[name] for runs in rounds) for name in streams}


def components(bench: Bench) -> None:
    table(
        "Components", "Observations a record", "Seconds", "Peak MiB", "With `given`", "With `absent`", "clingo", "Ratio"
    )
    for size in (500, 5000, 50_000):
        plant = Pipework(size)
        upsets = [plant.upset() for _ in range(RECORDS)]
        problem: list[Word] = [bench.write("plant.ofn", datasets.as_ontology(plant.axioms())), "--individuals", "all"]
        problem += ["--abducible-terms", bench.write("faults.txt", TRAVELS)]
        streams = {}
        for variant in ("given", "absent", "plain"):
            records = []
            for seen in upsets:
                lists = defaultdict(list, observed=seen)
                if variant != "plain":
                    quiet = sorted(set(plant.sensors).difference(seen))
                    lists[variant] = quiet if variant == "absent" else [(plant.chance.randrange(size), "Shut")]
                records.append(json.dumps({name: typed(facts) for name, facts in lists.items()}))
            streams[variant] = bench.write(f"{variant}.jsonl", records)
        runs = in_turn(bench, problem, streams)
        answers = [json.loads(line) for line in bench.output.read_text().splitlines()]
        fronts = by_clingo(bench, map(plant.program, upsets))
        for answer, front in zip(answers, fronts, strict=True):
            points = sorted(map(list, {(len(one["assume"]), len(one["explained"])) for one in answer["solutions"]}))
            require(answer["optimal"] and front.points in (points, None), f"{points}, but clingo finds {front.points}")
        ours, theirs = runs["plain"], sum(front.seconds for front in fronts)
        others = [runs["given"].seconds, runs["absent"].seconds]
        seen_in_one = statistics.mean(map(len, upsets))
        row([size, seen_in_one, ours.seconds, ours.mebibytes, *others, theirs, theirs / ours.seconds])


def columns(bench: Bench) -> None:
    table("Tags", "Shape", "Seconds", "Peak MiB")
    rules = bench.write("sensors.csv", ["class,individual,when", "Low,Open,mean(flow over 5 min) < 20"])
    for size in (2000, 20_000):
        plant, tags = Pipework(size), [f"FI-{at}" for at in range(size)]
        listed = bench.write("tags.csv", ["tag,individual,reading", *(f"{t},c{at},flow" for at, t in enumerate(tags))])
        problem: list[Word] = [bench.write("plant.ofn", datasets.as_ontology(plant.axioms())), "--individuals", "all"]
        problem += ["--abducible-terms", bench.write("faults.txt", TRAVELS), "--sensors", rules, "--tags", listed]
        values = {f"2026-03-02 06:{m:02}": [5 if at == size - 1 else 30 + m for at in range(size)] for m in range(60)}
        shapes = {
            "wide": [",".join(["time", *tags]), *(",".join([time, *map(str, own)]) for time, own in values.items())],
            "tall, by tag": [
                "time,tag,value",
                *(f"{t},{tag},{values[t][at]}" for at, tag in enumerate(tags) for t in values),
            ],
            "Telegraf": [
                json.dumps({"name": "plant", "fields": dict(zip(tags, own, strict=True)), "timestamp": time})
                for time, own in values.items()
            ],
        }
        for shape, lines in shapes.items():
            run = bench.ours("diagnose", *problem, "--stream", bench.write("readings", lines))
            require(run.stat("records") == len(values), "some rows were not answered")
            row([size, shape, run.seconds, run.mebibytes])


def units(bench: Bench) -> None:
    """Each unit sends five records, among those of 99 others, and is then gone."""
    table("Units", "Seconds", "Peak MiB")
    problem: list[Word] = [bench.write("unit.ofn", datasets.as_ontology(LAWS)), "--key", "unit", "--window", 3]
    problem += ["--abducible-terms", bench.write("faults.txt", TRAVELS), "--changes-only"]
    streams = {}
    for count in (10_000, 100_000, 1_000_000):
        order = (first + at for first in range(0, count, 100) for _ in range(5) for at in range(100))
        records = (f'{{"unit":"truck-{unit}","observed":["Low"]}}' for unit in order)
        streams[str(count)] = bench.write(f"fleet{count}.jsonl", records)
    for name, run in in_turn(bench, problem, streams, discard=True).items():
        require(run.stat("records") == 5 * int(name), "some records were not answered")
        row([int(name), run.seconds, run.mebibytes])
        streams[name].unlink()


def growth(bench: Bench) -> None:
    components(bench)
    columns(bench)
    units(bench)
