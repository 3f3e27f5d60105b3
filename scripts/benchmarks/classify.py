"""Classification against ELK and Konclude."""

import statistics
import sys
from collections.abc import Callable
from pathlib import Path

from . import datasets, peers
from .harness import Bench, Run, median, require, row, table

Results = dict[str, dict[str, Run]]
Peer = Callable[[Bench, Path, Path], Run]
SLOW = 20  # seconds; a peer that takes longer is run once
PEERS: dict[str, tuple[Peer, str]] = {"ELK 0.4.3": (peers.elk, "elk.ofn"), "Konclude": (peers.konclude, "konclude.owx")}


def measure(bench: Bench, ontology: Path) -> dict[str, Run]:
    """In turn, so that a busy moment of the machine hits all alike. A peer that cannot read the file is left out."""
    runs: dict[str, list[Run]] = {}
    is_functional = ontology.suffix == ".ofn"
    readers = {
        name: peer for name, peer in PEERS.items() if is_functional or (name, ontology.suffix) == ("Konclude", ".owx")
    }
    for _ in range(bench.repeats):
        for backend in bench.backends:
            run = bench.ours("classify", ontology, "-o", bench.folder / f"{backend}.ofn", backend=backend, repeats=3)
            runs.setdefault(backend, []).append(run)
        for name, (peer, output) in readers.items():
            if name not in runs or runs[name][0].seconds < SLOW:
                runs.setdefault(name, []).append(peer(bench, ontology, bench.folder / output))
    if "cuda" in bench.backends:
        same = (bench.folder / "cuda.ofn").read_bytes() == (bench.folder / "cpu.ofn").read_bytes()
        require(same, f"cuda and cpu differ on {ontology}")
    ours = peers.read_taxonomy(bench.folder / "cpu.ofn")
    differences = {
        name: ours ^ peers.read_taxonomy(bench.folder / output)
        for name, (_, output) in readers.items()
        if not runs[name][-1].gave_up
    }
    for name, difference in differences.items():
        complaint = f"{name} differs on {ontology} in {len(difference)}: {sorted(difference)[:3]}"
        require(not all(differences.values()), complaint)
        if difference:
            print(f"{complaint}; the other peer agrees with us", file=sys.stderr)
    return {name: median(each) for name, each in runs.items()}


def plot(results: Results, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 1.4 + 0.6 * len(results)), layout="constrained")
    reasoners = list(dict.fromkeys(name for runs in results.values() for name in runs))
    height = 0.85 / len(reasoners)
    for axes, unit in zip(figure.subplots(1, 2, sharey=True), ("seconds", "mebibytes"), strict=True):
        for position, reasoner in enumerate(reasoners):
            bars = {
                at + position * height: runs[reasoner] for at, runs in enumerate(results.values()) if reasoner in runs
            }
            label = reasoner if reasoner in PEERS else f"Hyperduce, {reasoner}"
            drawn = axes.barh(list(bars), [getattr(run, unit) for run in bars.values()], height, label=label)
            axes.bar_label(drawn, fmt="%.2f" if unit == "seconds" else "%.0f", padding=3, fontsize=8)
        axes.set(xscale="log", xlabel="whole process, seconds" if unit == "seconds" else "peak memory, MiB")
        axes.set_yticks([at + 0.425 - height / 2 for at in range(len(results))], list(results))
        axes.margins(x=0.12)
    axes.invert_yaxis()
    figure.axes[0].legend()
    figure.savefig(path, dpi=90)


def shown(run: Run) -> str:
    return f"over {peers.PATIENCE} / {run.mebibytes:.0f}" if run.gave_up else f"{run.seconds:.2f} / {run.mebibytes:.0f}"


def against_peers(bench: Bench) -> None:
    results: Results = {}
    speedups = {}
    columns = [*bench.backends, *PEERS]
    table(
        "Ontology",
        *(f"{name}, s / MiB" for name in columns),
        "Times faster",
        "Share of memory",
        "Load, reason, write, s",
    )
    for name, path in datasets.ontologies(bench):
        runs = results[name] = measure(bench, path)
        ours, rivals = runs["cpu"], [run for reasoner, run in runs.items() if reasoner in PEERS]
        cells: list[str | float] = [name]
        cells += [shown(runs[each]) if each in runs else "-" for each in columns]
        if rivals:
            speedups[name] = min(run.seconds for run in rivals) / ours.seconds
        cells += [speedups[name], ours.mebibytes / min(run.mebibytes for run in rivals)] if rivals else ["-", "-"]
        row([*cells, f"{ours.stat('loading'):.2f}, {ours.reasoning():.2f}, {ours.stat('writing'):.2f}"])
    if real := [speedup for name, speedup in speedups.items() if name != "snomed-shaped"]:
        mean = statistics.geometric_mean(real)
        print(f"\nOn each, a peer that finished agrees with us. Geometric mean on real ontologies: {mean:.1f} times.")
    plot(results, bench.folder / "classify.png")
    print(f"Plot: {bench.folder / 'classify.png'}")
