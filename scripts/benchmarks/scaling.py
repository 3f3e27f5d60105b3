"""Hyperduce against itself: over threads, engines and sizes."""

from collections.abc import Callable, Iterable
from statistics import median

from . import datasets, generators
from .harness import Bench, Run, require, row, table


def engines(bench: Bench) -> None:
    table("Ontology", "Load, 1 thread / 2", "Reasoning, 1 thread / 2", "cuda-on-host / cpu")
    for name, path in datasets.ontologies(bench, ["go", "chebi"]):
        setups = [("cpu", 1), ("cpu", 2), ("cuda-on-host", 2)]
        rounds: list[list[Run]] = []
        outputs = set()
        for _ in range(3 * bench.repeats):
            rounds.append([])
            for backend, threads in setups:
                rounds[-1].append(bench.ours("classify", path, "--threads", threads, backend=backend, repeats=1))
                outputs.add(bench.output.read_bytes())
        require(len(outputs) == 1, f"the engines differ on {name}")
        # Runs of one round share the machine's load, so each round gives a ratio.
        loading = median(one.stat("loading") / two.stat("loading") for one, two, _ in rounds)
        reasoning = median(one.reasoning() / two.reasoning() for one, two, _ in rounds)
        row([name, loading, reasoning, median(on_host.seconds / two.seconds for _, two, on_host in rounds)])


def sizes(bench: Bench) -> None:
    table("SNOMED-shaped classes", "Facts", "Seconds", "MiB", "ns for each fact", "Bytes for each fact")
    for classes in (35_000, 350_000):
        run = bench.ours("classify", bench.write("sized.ofn", datasets.as_ontology(generators.snomed_shaped(classes))))
        facts = run.stat("facts")
        row([classes, facts, run.seconds, run.mebibytes, run.seconds * 1e9 / facts, run.mebibytes * 2**20 / facts])
    shapes: dict[str, Callable[[int], Iterable[str]]] = {
        "chain": lambda size: (f"SubClassOf(:C{n} :C{n + 1})" for n in range(size)),
        "children": lambda size: (f"SubClassOf(:C{n} :Top)" for n in range(size)),
        "parents": lambda size: (f"SubClassOf(:Low :C{n})" for n in range(size)),
    }
    table("Shape", "100,000 classes, s", "1,000,000 classes, s")
    for name, shape in shapes.items():
        files = (bench.write("sized.ofn", datasets.as_ontology(shape(size))) for size in (100_000, 1_000_000))
        row([name, *(bench.ours("classify", path).seconds for path in files)])
