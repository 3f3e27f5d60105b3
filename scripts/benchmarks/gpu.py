"""On a real GPU: cuda against cpu, and whether auto chooses well."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from . import gpu_tasks
from .gpu_tasks import Task
from .harness import CORES, Bench, Run, median, require, row, table

TOLERANCE = 1.25  # of the faster backend's time
NOISE = 0.05  # seconds


def tasks(bench: Bench) -> Iterator[tuple[str, Task]]:
    """Each kind at sizes on both sides of auto's rule. A task's files last until the next is made."""
    for classes in (10_000, 100_000, 350_000, 1_000_000):
        yield f"`classify`, {classes:,} SNOMED-shaped classes", gpu_tasks.snomed_shaped(bench, classes)
    yield "`classify`, a chain of 20,000 existentials", gpu_tasks.chain(bench, 20_000)
    for name, batch in gpu_tasks.BATCHES.items():
        for count in (1000, 100_000):
            yield f"`diagnose`, {count:,} {name}", batch(bench, count)
    for count in (10, 1000):
        yield f"`diagnose`, {count:,} records, pairs of 7,000 faults", gpu_tasks.probable_pairs(bench, count, 7000)


def machine(bench: Bench) -> str:
    version = subprocess.run([bench.program, "--version"], capture_output=True, text=True, check=True).stdout
    processor = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M)
    lines = version.splitlines()
    return f"{lines[0]}; {lines[-1]}; {CORES} threads of {processor[1] if processor else 'an unknown CPU'}"


def against_cpu(bench: Bench) -> None:
    require("cuda" in bench.backends, "there is no usable GPU")
    backends = ("cpu", "cuda", "auto")
    table(machine(bench), *(f"`{name}`, s" for name in backends), "`auto` used", "Launches", "Waits", "Verdict")
    differing = []
    for name, task in tasks(bench):
        runs: dict[str, list[Run]] = {backend: [] for backend in backends}
        outputs = set()
        for _ in range(bench.repeats):
            for backend in backends:
                runs[backend].append(bench.ours(*task, backend=backend, repeats=1))
                outputs.add(hash(bench.output.read_bytes()))
        cpu, cuda, auto = map(median, runs.values())
        used = re.findall(r"^backend: (.*)", auto.log, re.M)[0]
        is_good = auto.seconds <= TOLERANCE * min(cpu.seconds, cuda.seconds) + NOISE
        verdict = "OUTPUTS DIFFER" if len(outputs) > 1 else "good" if is_good else "`auto` chose badly"
        differing += [name] if len(outputs) > 1 else []
        costs = map(cuda.stat, ("kernel launches", "host synchronisations"))
        row([name, cpu.seconds, cuda.seconds, auto.seconds, used, *costs, verdict])
    require(not differing, f"the backends differ on: {'; '.join(differing)}")
