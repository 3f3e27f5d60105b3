#!/usr/bin/env python3
"""Compares consistency, subsumptions and types with Konclude's on seeded random knowledge bases.

against_konclude.py BINARY {shiq,horn,el} [--seed N] [--count N] [--backend NAME]

Exits with 77, which CTest shows as skipped, where Konclude is not installed.
"""

import argparse
import json
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

BASE = "http://example.org/t#"
OWL = "http://www.w3.org/2002/07/owl#"
CLASSES = [f":{name}" for name in "ABCDEF"]
INDIVIDUALS = [f":{name}" for name in "abcd"]


class Generator:
    """:t and :u may be transitive or end a chain, so only :r and :s are counted."""

    def __init__(self, logic, seed):
        self.logic, self.random = logic, random.Random(f"{logic}{seed}")

    def pick(self, *makers):
        return self.random.choice(makers)()

    def name(self):
        return self.random.choice(CLASSES)

    def individual(self):
        return self.random.choice(INDIVIDUALS)

    def role(self, names="rrsstu"):
        role = ":" + self.random.choice(names)
        return f"ObjectInverseOf({role})" if self.logic != "el" and self.random.random() < 0.3 else role

    def counted(self, kind, counts, filler):
        return f"Object{kind}Cardinality({self.random.choice(counts)} {self.role('rs')} {filler})"

    def expression(self, depth, left):
        if depth == 0 or self.random.random() < 0.35:
            return self.name()

        def inner(side=left):
            return self.expression(depth - 1, side)

        makers = [
            lambda: f"ObjectIntersectionOf({inner()} {inner()})",
            lambda: f"ObjectSomeValuesFrom({self.role()} {inner()})",
            lambda: f"ObjectSomeValuesFrom({self.role()} {inner()})",
        ]
        if left or self.logic == "shiq":
            makers.append(lambda: f"ObjectUnionOf({inner()} {inner()})")
        if self.logic == "shiq" or (self.logic == "horn" and not left):
            counts = [0, 1, 1, 2, 3] if self.logic == "shiq" else [1]
            makers += [
                lambda: f"ObjectComplementOf({inner(not left)})",
                lambda: f"ObjectAllValuesFrom({self.role()} {inner()})",
                lambda: self.counted("Max", counts, self.random.choice([inner(not left), "owl:Thing"])),
                lambda: self.counted("Min", [2, 3], inner()),
            ]
        if self.logic == "el":
            makers += [
                lambda: f"ObjectHasValue({self.role()} {self.individual()})",
                lambda: f"ObjectOneOf({self.individual()})",
                lambda: f"ObjectHasSelf({self.role('rs')})",
            ]
        return self.pick(*makers)

    def role_axiom(self):
        makers = [
            lambda: f"SubObjectPropertyOf({self.role('rs')} {self.role()})",
            lambda: f"SubObjectPropertyOf({self.role('t')} {self.role('u')})",
            lambda: f"TransitiveObjectProperty(:{self.random.choice('tu')})",
            lambda: f"ObjectPropertyDomain({self.role()} {self.name()})",
            lambda: f"ObjectPropertyRange({self.role()} {self.name()})",
        ]
        if self.logic != "el":
            makers += [lambda: f"FunctionalObjectProperty({self.role('rs')})"] * 2
        if self.logic != "shiq":
            chains = [":r :t) :t", ":t :s) :t", ":r :s) :u", ":t :u) :u", ":u :r :s) :u"]
            makers.append(lambda: f"SubObjectPropertyOf(ObjectPropertyChain({self.random.choice(chains)})")
        return self.pick(*makers)

    def assertion(self):
        first, second = self.random.sample(INDIVIDUALS, 2)
        return self.pick(
            *[lambda: f"ClassAssertion({self.expression(2, False)} {first})"] * 4,
            *[lambda: f"ObjectPropertyAssertion(:{self.random.choice('rrstu')} {first} {self.individual()})"] * 4,
            lambda: f"{self.random.choice(['DifferentIndividuals'] * 2 + ['SameIndividual'])}({first} {second})",
        )

    def ontology(self):
        lines = [f"Declaration(Class({name}))" for name in CLASSES]
        lines += [f"Declaration(ObjectProperty(:{name}))" for name in "rstu"]
        lines += [f"Declaration(NamedIndividual({name}))" for name in INDIVIDUALS]
        for _ in range(self.random.randint(4, 9)):
            lines.append(f"SubClassOf({self.expression(self.random.randint(0, 2), True)} {self.expression(2, False)})")
        lines += [self.role_axiom() for _ in range(self.random.randint(1, 4))]
        lines += [self.assertion() for _ in range(self.random.randint(2, 8))]
        if self.random.random() < 0.4:
            lines.append("DisjointClasses({} {})".format(*self.random.sample(CLASSES, 2)))
        return "\n".join([f"Prefix(:=<{BASE}>)", f"Prefix(owl:=<{OWL}>)", "Ontology(<urn:test>", *lines, ")\n"])


def entailments(pairs):
    """All (class or individual, class) that follow from the pairs, without the trivial ones."""
    closed = set(pairs) | {(BASE + name[1:], OWL + "Thing") for name in CLASSES + INDIVIDUALS}
    while more := {(a, d) for a, b in closed for c, d in closed if b == c != OWL + "Nothing"} - closed:
        closed |= more
    empty = {a for a, b in closed if b == OWL + "Nothing"}
    return {(a, b) for a, b in closed if a != b and b != OWL + "Thing" and (a not in empty or b == OWL + "Nothing")}


def ours(command):
    """None if inconsistent; otherwise the entailments, and whether they are said to be complete."""
    run = subprocess.run(command, capture_output=True, text=True, timeout=60)
    if run.returncode == 3:
        return None, True
    if run.returncode != 0:
        raise RuntimeError(f"{command}: exit {run.returncode}: {run.stderr}")
    result = json.loads(run.stdout)
    pairs = {(a, b) for group in result["classes"] for a in group["equivalent"] for b in group["equivalent"]}
    pairs |= {(group["equivalent"][0], parent) for group in result["classes"] for parent in group["parents"]}
    pairs |= {(member["name"], kind) for member in result["individuals"] for kind in member["types"]}
    return entailments(pairs), result["complete"]


def konclude(path, only_consistency):
    def run(task):
        output = path.with_suffix(f".{task}")
        output.unlink(missing_ok=True)
        command = ["Konclude", task, "-w", "2", "-i", path, "-o", output]
        subprocess.run(command, capture_output=True, timeout=5, check=True)
        return output.read_text()

    if run("consistency").strip() == "false":
        return None
    pairs = set()
    if only_consistency:
        return pairs
    for axiom in (a for task in ("classification", "realization") for a in ElementTree.fromstring(run(task))):
        kind, names = axiom.tag.split("}")[1], [part.get("IRI") for part in axiom]
        if kind == "EquivalentClasses":
            pairs |= {(a, b) for a in names for b in names}
        elif kind in ("SubClassOf", "ClassAssertion"):
            pairs.add(tuple(names if kind == "SubClassOf" else reversed(names)))
    return entailments(pairs)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("logic", choices=["shiq", "horn", "el"])
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=40)
    parser.add_argument("--backend", default="cpu")
    parser.add_argument("--only-consistency", action="store_true")
    options = parser.parse_args()
    if not shutil.which("Konclude"):
        print("skipped: Konclude is not installed")
        return 77
    tally = dict.fromkeys(["agree", "of them inconsistent", "differ", "marked incomplete", "Konclude gave up"], 0)
    folder = Path(tempfile.mkdtemp(prefix="hyperduce-differential-"))
    for seed in range(options.seed, options.seed + options.count):
        path = folder / "case.ofn"
        path.write_text(Generator(options.logic, seed).ontology())
        logic = "shiq" if options.logic == "shiq" else "auto"
        flags = ["--format", "json", "--logic", logic, "--backend", options.backend, "--time-limit", "5"]
        got, complete = ours([options.binary, "realize", path, *flags])
        try:
            expected = konclude(path, options.only_consistency)
        except (subprocess.SubprocessError, OSError, ElementTree.ParseError):
            tally["Konclude gave up"] += 1
            continue
        if options.only_consistency:
            got, expected = (None if side is None else set() for side in (got, expected))
        if got == expected:
            tally["agree"] += 1
            tally["of them inconsistent"] += got is None
        elif not complete and (expected is None or got <= expected):
            tally["marked incomplete"] += 1
        else:
            tally["differ"] += 1
            detail = f"consistent: {got is not None}"
            if got is not None and expected is not None:
                detail = f"missing {sorted(expected - got)[:3]}, extra {sorted(got - expected)[:3]}".replace(BASE, "")
            print(path.rename(folder / f"{seed}.ofn"), detail, flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in tally.items()))
    if not tally["differ"]:
        shutil.rmtree(folder)
    return 1 if tally["differ"] or tally["agree"] < options.count / 2 else 0


if __name__ == "__main__":
    sys.exit(main())
