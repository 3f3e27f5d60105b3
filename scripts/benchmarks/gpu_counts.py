"""Without a GPU: what the cuda backend asks of one, as a program that is linked with ptxsim counts it."""

import json
import os
from statistics import median

from . import datasets, gpu_tasks
from .diagnosis import sample
from .gpu_tasks import Task
from .harness import Bench, Word, require, row, table

Totals = dict[str, float]
RECORDS = 1000
PAIRED_RECORDS = 500  # with fewer, their time is lost in the noise of loading
MOST_LAUNCHES_A_RECORD = 0.2
MOST_FOR_GALEN = {"host_synchronisations": 30, "mallocs": 5, "local_accesses": 1e5, "warp_instructions": 4e7}
FEWEST_LANES_FOR_GALEN = 20
MOST_WAITS_FOR_CHAIN = 100


def simulate(bench: Bench, task: Task, checked: bool = True) -> Totals:
    path = bench.folder / "counts.json"
    path.unlink(missing_ok=True)
    settings = ["PTXSIM_STRICT=1", f"PTXSIM_CHECK={int(checked)}", f"PTXSIM_STATS={path}"]
    # A thread that spins while the interpreter runs would count as the host's work.
    run = bench.once("env", "OMP_WAIT_POLICY=passive", *settings, bench.program, *task, "--backend", "cuda", "--stats")
    require(path.exists(), f"{bench.program} is not linked with ptxsim")
    totals: Totals = json.loads(path.read_text())["totals"]
    said = run.stat("kernel launches")
    require(said == totals["launches"], f"--stats counts {said} launches, but there were {totals['launches']}")
    return totals


def as_on_cpu(bench: Bench, task: Task, checked: bool = True) -> Totals:
    bench.ours(*task, repeats=1)
    expected = bench.output.read_bytes()
    totals = simulate(bench, task, checked=checked)
    require(bench.output.read_bytes() == expected, f"cuda and cpu differ on {' '.join(map(str, task))}")
    return totals


def show(name: str, totals: Totals) -> None:
    counts = ("launches", "host_synchronisations", "mallocs", "pool_allocations", "local_accesses")
    work = [totals["warp_instructions"] / 1e6, totals["mean_active_lanes"], totals["peak_device_bytes"] / 2**20]
    row([name, *map(totals.__getitem__, counts), *work])


def counts(bench: Bench) -> None:
    columns = ["Launches", "Host synchronisations", "Mallocs", "From the pool", "Local accesses"]
    table("Task", *columns, "Warp instructions, millions", "Active lanes", "Device MiB")
    for name, path in datasets.ontologies(bench, []):
        totals = as_on_cpu(bench, ["classify", path])
        show(f"`classify` of `{name}`", totals)
        if name != "galen":
            continue
        for count, most in MOST_FOR_GALEN.items():
            require(totals[count] <= most, f"galen takes over {most:,.0f} {count}")
        require(totals["mean_active_lanes"] >= FEWEST_LANES_FOR_GALEN, "too few lanes are active on galen")
    totals = as_on_cpu(bench, gpu_tasks.chain(bench, 20_000), checked=False)
    show("A chain of 20,000 existentials", totals)
    require(totals["host_synchronisations"] <= MOST_WAITS_FOR_CHAIN, "the chain returns to the host too often")
    for name, batch in gpu_tasks.BATCHES.items():
        totals = as_on_cpu(bench, batch(bench, RECORDS), checked=False)
        show(f"{RECORDS:,} {name}", totals)
        # Set-up is counted too, which is stricter.
        require(totals["launches"] < MOST_LAUNCHES_A_RECORD * RECORDS, f"{name} take too many launches")


def cpu_seconds(bench: Bench, task: Task) -> float:
    """Of the cpu backend, summed over its threads, none of which spins."""

    def once() -> float:
        before = os.times()
        bench.once("env", "OMP_WAIT_POLICY=passive", bench.program, *task, "--backend", "cpu")
        after = os.times()
        return after.children_user + after.children_system - before.children_user - before.children_system

    return median(once() for _ in range(bench.repeats))


def host_share(bench: Bench) -> None:
    """The most that a GPU could gain, if it took no time at all."""

    def both(task: Task) -> tuple[float, float]:
        return cpu_seconds(bench, task), as_on_cpu(bench, task, checked=False)["host_cpu_seconds"]

    table("Task", "`cpu`, CPU seconds", "Left on the host under `cuda`", "Share")
    for name, path in datasets.ontologies(bench, ["snomed-shaped"]):
        whole, left = both(["classify", path])
        row([f"`classify` of `{name}`", whole, left, left / whole])
    if not bench.workload:
        return
    records = sample((bench.workload / "stream.jsonl").read_text().splitlines(), PAIRED_RECORDS)
    problem: list[Word] = [bench.workload / "ontology.ofn", "--abducible-terms", bench.workload / "faults.txt"]
    task: Task = ["diagnose", *problem, "--order", "probability", "--max-size", 2, "--stream"]
    first, rest = (both([*task, bench.write("records.jsonl", some)]) for some in (records[:1], records))
    whole, left = ((later - earlier) / (len(records) - 1) for earlier, later in zip(first, rest, strict=True))
    row([f"A record of `{bench.workload.name}`, probable pairs", whole, left, left / whole])
