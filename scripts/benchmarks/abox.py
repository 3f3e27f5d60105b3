"""LUBM(1), which comes with Konclude: realization, and the experiment of Du et al."""

import json
import random
import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from . import datasets, peers
from .harness import Bench, Word, median, require, row, table

SCHEMA = Path("/usr/share/doc/konclude/examples/Tests/lubm-univ-bench.owl.xml")
DATA = SCHEMA.with_name("lubm-univ-bench-data-1.ttl")
UB = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl"
CLASSICAL = ["--require-all", "--order", "subset", "--relevance", "all", "--max", "0", "--format", "json"]


def schema_axioms() -> list[str]:
    def written(element: ElementTree.Element) -> str:
        kind = element.tag.split("}")[1]
        if kind == "Declaration":
            return f"Declaration({element[0].tag.split('}')[1]}({written(element[0])}))"
        return (
            f"<{UB}{element.get('IRI')}>" if "IRI" in element.attrib else f"{kind}({' '.join(map(written, element))})"
        )

    return [
        written(each) for each in ElementTree.parse(SCHEMA).getroot() if not re.search("Prefix|Annotation", each.tag)
    ]


def assertions() -> Iterator[str]:
    for subject, body in re.findall(r"^(<\S+>) (.*?) \.$", DATA.read_text(), re.M | re.S):
        yield f"Declaration(NamedIndividual({subject}))"
        for verb, objects in (clause.split(None, 1) for clause in body.split(" ;\n")):
            for value in objects.split(" , "):
                if verb == "a":
                    yield f"ClassAssertion(<{UB}#{value[3:]}> {subject})"
                else:
                    sort = "Data" if value.startswith('"') else "Object"
                    yield f"{sort}PropertyAssertion(<{UB}#{verb[3:]}> {subject} {value})"


def realize(bench: Bench, ontology: Path) -> set[tuple[str, str]]:
    """Returns all types, as pairs of class and individual."""
    ours, theirs = bench.folder / "types.ofn", bench.folder / "types.owx"
    rival = median(peers.konclude(bench, ontology, theirs, "realization") for _ in range(bench.repeats))
    table("Realization of LUBM(1)", "Seconds", "MiB", "Times faster")
    row(["Konclude, Functional Syntax", rival.seconds, rival.mebibytes, 1])
    for syntax, files in [("Functional Syntax", [ontology]), ("OWL/XML and Turtle", [SCHEMA, DATA])]:
        run = bench.ours("realize", *files, "-o", ours)
        taxonomy = peers.read_taxonomy(ours)
        types = {(first, second) for kind, first, second in taxonomy if kind == "ClassAssertion"}
        while (
            more := {
                (sup, member)
                for kind, sub, sup in taxonomy
                if kind == "SubClassOf"
                for own, member in types
                if own == sub
            }
            - types
        ):
            types |= more
        expected = {(first, second) for kind, first, second in peers.read_taxonomy(theirs) if kind == "ClassAssertion"}
        require(types == expected, f"Konclude differs in {len(types ^ expected)} types: {sorted(types ^ expected)[:3]}")
        row([f"Hyperduce, {syntax}", run.seconds, run.mebibytes, rival.seconds / run.seconds])
    return types


def lubm(bench: Bench) -> None:
    schema, data = schema_axioms(), list(dict.fromkeys(assertions()))
    types = realize(bench, bench.write("lubm.ofn", datasets.as_ontology([*schema, *data])))

    draw = random.Random(1)
    classes = sorted(set(re.findall(r"Declaration\(Class\(<(\S+)>", "\n".join(schema))))
    individuals = sorted({individual for _, individual in types})
    pairs = [
        pair for pair in ((draw.choice(classes), draw.choice(individuals)) for _ in range(200)) if pair not in types
    ]
    shapes = ["ClassAssertion(<{}> <{}>)"] * 20 + ["ClassAssertion(ObjectComplementOf(<{}>) <{}>)"] * 20
    # The first problem pays for the load, so one is asked twice.
    observed = [shape.format(*pair) for shape, pair in zip(shapes, pairs, strict=False)]
    problems = bench.write("problems.txt", [observed[0], *observed])
    table("Copies", "Abducibles", "Load, s", "MiB", "Mean query, ms", "Share of load, %", "Solutions")
    for copies in (1, 5, 50):
        renamed = (
            a.replace("<http://www.D", f"<http://{n}.D").replace("<http://www.U", f"<http://{n}.U")
            for n in ["www", *range(1, copies)]
            for a in data
        )
        ontology = bench.write("lubm.ofn", datasets.as_ontology([*schema, *renamed]))
        for name, terms in [("classes", classes), ("literals", [*classes, *(f"not {each}" for each in classes)])]:
            words: list[Word] = ["--abducible-terms", bench.write("terms.txt", terms), "--problems", problems]
            run = bench.ours("abduce", ontology, *words, *CLASSICAL)
            answers = [json.loads(line) for line in bench.output.read_text().splitlines()[1:]]
            require(len(answers) == 40 and all(answer["complete"] for answer in answers), "a query was not completed")
            load, query = run.stat("total") - run.stat("later problems"), run.stat("later problems") / 40
            solutions = sum(len(answer["solutions"]) for answer in answers)
            row([copies, name, load, run.mebibytes, 1000 * query, 100 * query / load, solutions])
    ontology.unlink()

    broad = " ".join(f"<{UB}#{name}>" for name in ("Person", "Employee", "Publication", "Organization", "Work"))
    run = bench.ours(
        "abduce", SCHEMA, "--observe", f"ClassAssertion(ObjectIntersectionOf({broad}) <urn:a>)", *CLASSICAL
    )
    answer = json.loads(bench.output.read_text())
    require(answer["complete"], "the conjunction was not completed")
    print(
        f"\nA conjunction of five broad classes: all {len(answer['solutions']):,} explanations in {run.seconds:.3f} s."
    )
