"""The reasoners that Hyperduce is held against. They share no code with it or with each other."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from chains import without_chains
from syntax import document, short

SKIPPED = 77
HERMIT_FOLDER = Path(os.environ.get("HYPERDUCE_BUILD", Path(__file__).resolve().parents[2] / "build")) / "hermit"


class Absent(Exception):
    """The peer is not installed."""


class GaveUp(Exception):
    """The peer has no answer to this question."""


class Konclude:
    """One process for each question. It has faults of its own with data and keys, so those are left to HermiT."""

    tries = 8  # random questions that a case can afford, to find some that follow

    def __init__(self, folder):
        if not shutil.which("Konclude"):
            raise Absent("Konclude is not installed")
        self.input, self.output = folder / "konclude.ofn", folder / "konclude.out"

    def run(self, task, axioms):
        self.input.write_text(document(axioms))
        self.output.unlink(missing_ok=True)
        command = ["Konclude", task, "-w", "2", "-i", self.input, "-o", self.output]
        try:
            subprocess.run(command, capture_output=True, timeout=5, check=True)
            return self.output.read_text()
        except (subprocess.SubprocessError, OSError) as failure:
            raise GaveUp(failure) from failure

    def consistent(self, axioms):
        answer = self.run("consistency", axioms).strip()
        if answer not in ("true", "false"):
            raise GaveUp(answer)
        return answer == "true"

    def taxonomy(self, axioms):
        """Pairs of a class or individual and a class above it, from which all others follow."""
        pairs = set()
        for task in ("classification", "realization"):
            try:
                results = ElementTree.fromstring(self.run(task, axioms))
            except ElementTree.ParseError as failure:
                raise GaveUp(failure) from failure
            for axiom in results:
                kind, names = axiom.tag.split("}")[1], [short(part.get("IRI", "")) for part in axiom]
                if kind == "EquivalentClasses":
                    pairs |= {(a, b) for a in names for b in names}
                elif kind in ("SubClassOf", "ClassAssertion"):
                    pairs.add(tuple(names if kind == "SubClassOf" else reversed(names)))
        return pairs

    def close(self):
        pass


def compile_hermit_server():
    source, compiled = Path(__file__).with_name("HermitServer.java"), HERMIT_FOLDER / "HermitServer.class"
    if not compiled.exists() or compiled.stat().st_mtime < source.stat().st_mtime:
        paths = ["-cp", HERMIT_FOLDER / "HermiT.jar", "-sourcepath", source.parent, "-d", HERMIT_FOLDER]
        subprocess.run(["javac", *paths, source], check=True)


class Hermit:
    """One process for all questions; see HermitServer.java."""

    tries = 50

    def __init__(self, _folder):
        if not shutil.which("javac") or not (HERMIT_FOLDER / "HermiT.jar").exists():
            raise Absent("HermiT is not installed; run install_hermit.py")
        compile_hermit_server()
        path = os.pathsep.join(map(str, [HERMIT_FOLDER, HERMIT_FOLDER / "HermiT.jar"]))
        command = [
            "java",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Xmn16m",
            "-Xmx1g",
            "-cp",
            path,
            "HermitServer",
        ]
        self.server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.numbers = {}

    @staticmethod
    def without_bare_floats(axiom):
        """HermiT finds every value in an unrestricted xsd:float or xsd:double, so these are spelled out."""
        spelled = r'DataUnionOf(DatatypeRestriction(\1 xsd:minInclusive "-INF"^^\1) DataOneOf("NaN"^^\1))'
        return re.sub(r"(?<!\^)(?<!Restriction\()(xsd:float|xsd:double)", spelled, axiom)

    def ask(self, task, axioms):
        for axiom in axioms:
            if axiom not in self.numbers:
                self.numbers[axiom] = str(len(self.numbers))
                self.server.stdin.write(document([self.without_bare_floats(axiom)], " "))
        print(task, *(self.numbers[axiom] for axiom in axioms), file=self.server.stdin, flush=True)
        answer = self.server.stdout.readline().strip()
        if not answer:
            raise RuntimeError("HermiT's server has ended")
        verdict, *words = answer.split()
        if verdict != "answer":
            raise GaveUp(answer)
        return words

    def consistent(self, axioms):
        return self.ask("consistent", axioms) == ["true"]

    def taxonomy(self, axioms):
        names = list(map(short, self.ask("taxonomy", axioms)))
        return set(zip(names[::2], names[1::2], strict=True))

    def close(self):
        self.server.communicate()


class HermitWithoutChains(Hermit):
    """Slower, but right about chains, so it is the referee for the others."""

    taxonomy = None

    def consistent(self, axioms):
        try:
            return super().consistent(without_chains(axioms))
        except NotImplementedError as unsupported:
            raise GaveUp(unsupported) from unsupported


PEERS = {"konclude": Konclude, "hermit": Hermit, "hermit-without-chains": HermitWithoutChains}
