"""Measures whole processes and prints tables."""

import os
import re
import subprocess
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

Word = str | int | Path
TIMED_OUT = 124  # the exit code of timeout(1)
CORES = len(os.sched_getaffinity(0))


class Disagreement(Exception):
    """An answer is wrong or missing, so its time means nothing."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Disagreement(complaint)


@dataclass
class Run:
    seconds: float
    mebibytes: float
    log: str
    gave_up: bool = False

    def stat(self, name: str) -> float:
        """A figure that --stats printed, or 0."""
        found = re.search(rf"^{name}: ([\d.]+)", self.log, re.M)
        return float(found[1]) if found else 0

    def reasoning(self) -> float:
        """The seconds of a classification between loading and writing."""
        return sum(map(self.stat, ("compiling", "saturating", "reducing")))


def median(runs: Iterable[Run]) -> Run:
    ranked = sorted(runs, key=lambda run: run.seconds)
    return ranked[len(ranked) // 2]


@dataclass
class Bench:
    program: Path
    folder: Path
    repeats: int
    ontologies: Path | None
    only: list[str]
    workload: Path | None

    @property
    def output(self) -> Path:
        """The standard output of the latest run."""
        return self.folder / "output"

    @cached_property
    def backends(self) -> list[str]:
        """Those whose time is of interest: cuda only where there is a GPU."""
        version = subprocess.run([self.program, "--version"], capture_output=True, text=True, check=True).stdout
        return ["cpu"] if "GPU: none" in version else ["cpu", "cuda"]

    def write(self, name: str, lines: Iterable[str]) -> Path:
        with (self.folder / name).open("w") as file:
            file.writelines(line + "\n" for line in lines)
        return self.folder / name

    def once(self, *command: Word, discard: bool = False, patience: int = 0) -> Run:
        """`patience` is in seconds, and 0 is no limit."""
        command = ("timeout", patience, *command) if patience else command
        # A child of this process would count our own memory as its peak, so GNU time starts it.
        words = [str(word) for word in ("/usr/bin/time", "-f", "\n%M", *command)]
        with open(os.devnull if discard else self.output, "w") as output:
            start = time.perf_counter()
            run = subprocess.run(words, stdout=output, stderr=subprocess.PIPE, text=True, errors="replace")
            seconds = time.perf_counter() - start
        gave_up = patience > 0 and run.returncode == TIMED_OUT
        require(run.returncode == 0 or gave_up, f"{' '.join(words[3:])} failed:\n{run.stderr[-2000:]}")
        return Run(seconds, int(run.stderr.split()[-1]) / 1024, run.stderr, gave_up)

    def ours(self, *words: Word, backend: str = "cpu", repeats: int = 0, discard: bool = False) -> Run:
        command = [self.program, *words, "--backend", backend, "--stats"]
        return median(self.once(*command, discard=discard) for _ in range(repeats or self.repeats))


def table(*header: str) -> None:
    print("\n| " + " | ".join(header) + " |\n|" + "---|" * len(header), flush=True)


def row(cells: Sequence[str | float]) -> None:
    def shown(cell: str | float) -> str:
        return cell if isinstance(cell, str) else f"{cell:,.0f}" if abs(cell) >= 100 else f"{cell:.3g}"

    print("| " + " | ".join(map(shown, cells)) + " |", flush=True)
