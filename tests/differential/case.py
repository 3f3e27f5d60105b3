"""What the comparisons have in common: a case, the ways in which it can end, and a run of Hyperduce on it."""

import json
import re
import shlex
import subprocess
from dataclasses import dataclass
from enum import Enum

from syntax import document

INCONSISTENT_EXIT = 3
STOPPED = re.compile("time limit|budget")


@dataclass
class Case:
    parts: dict  # lists of axioms or names, which shrinking may drop or simplify
    options: dict  # from a flag to its value, or to True


class Outcome(Enum):
    CONFIRMED = "confirmed"  # marked complete, equal to the oracle's answer, and not trivial
    TRIVIAL = "trivial"
    INCONSISTENT = "inconsistent"
    INCOMPLETE = "incomplete but sound"
    PEER_GAVE_UP = "the peer gave up"
    PEER_OVERRULED = "the peer was overruled"
    WRONG = "WRONG"


class Wrong(Exception):
    """Hyperduce and the oracle disagree. Shrinking keeps to one `kind`."""

    def __init__(self, kind, detail=""):
        super().__init__(f"{kind}: {detail}")
        self.kind = kind


def require_equal(what, got, expected):
    if got - expected:
        raise Wrong(f"{what} too many", f"{list(got - expected)[:3]}; expected {list(expected)[:6]}")
    if expected - got:
        raise Wrong(f"{what} missing", f"{list(expected - got)[:3]}; got {list(got)[:6]}")


def without_a_model(answer, consistent):
    """The outcome if either side finds the ontology inconsistent, and otherwise None."""
    if answer is None and consistent:
        raise Wrong("a consistent ontology is called inconsistent")
    if answer is None:
        return Outcome.INCONSISTENT
    if not consistent and answer["complete"]:
        raise Wrong("an inconsistency is missed")
    return None if consistent else Outcome.INCOMPLETE


def must_use_every_axiom(command, ontology, options):
    """Every case is in OWL 2 DL, unless it links its anonymous individual to named ones more than once."""
    links = sum(axiom.startswith("ObjectPropertyAssertion") and "_:x" in axiom for axiom in ontology)
    return command != "repair" and options["logic"] in ("auto", "dl", "shiq") and links <= 1


def require_nothing_set_aside(answer):
    """Only a limit excuses an incomplete answer. One that stopped the tableau also excuses what the engines left."""
    reasons = [reason for reason in answer.get("incomplete_because", []) if "--max" not in reason]
    if reasons and not any(map(STOPPED.search, reasons)):
        raise Wrong("an axiom is set aside", "; ".join(reasons))


class Hyperduce:
    def __init__(self, binary, backend, folder, may_set_aside):
        self.binary, self.backend, self.folder, self.may_set_aside = binary, backend, folder, may_set_aside
        self.transcript = []  # a shell script that repeats the last run
        self.files = {}

    def lines(self, name, lines):
        self.files[name] = "".join(f"{line}\n" for line in lines)
        return name

    def axioms(self, name, axioms):
        self.files[name] = document(axioms)
        return name

    def run(self, command, ontology, options):
        """The JSON answer, or None for an inconsistent ontology."""
        arguments = [command, self.axioms("ontology.ofn", ontology), "--format", "json", "--backend", self.backend]
        for flag, value in options.items():
            arguments += [f"--{flag}"] if value is True else [f"--{flag}", str(value)]
        files = {name: text for name, text in self.files.items() if name in arguments}
        for name, text in files.items():
            (self.folder / name).write_text(text)
        self.transcript = [f"cat > {name} <<'END'\n{text}END" for name, text in files.items()]
        self.transcript.append(shlex.join(["hyperduce", *arguments]))
        arguments += ["--threads", "1", "--time-limit", "20"]
        try:
            done = subprocess.run(
                [self.binary, *arguments], cwd=self.folder, capture_output=True, text=True, timeout=120
            )
        except subprocess.TimeoutExpired as late:
            raise Wrong("the time limit is ignored") from late
        if done.returncode == INCONSISTENT_EXIT:
            return None
        if done.returncode != 0 and not (command == "diagnose" and done.returncode == 1 and done.stdout):
            raise Wrong(f"exit {done.returncode}", done.stderr)
        answer = json.loads(done.stdout)
        if not self.may_set_aside and must_use_every_axiom(command, ontology, options):
            require_nothing_set_aside(answer)
        return answer
