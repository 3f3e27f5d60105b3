"""Seeded ontologies of a chosen size, as Functional axioms in the namespace BASE."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

BASE = "http://example.org/generated#"


def conjunction(parts: list[str]) -> str:
    return parts[0] if len(parts) == 1 else f"ObjectIntersectionOf({' '.join(parts)})"


def some(role: str, filler: str) -> str:
    return f"ObjectSomeValuesFrom(:{role} {filler})"


# Shares of all classes: the hierarchies that attributes take their values from, and those described by attributes.
VALUES = {"Body": 0.11, "Morphology": 0.02, "Substance": 0.08, "Organism": 0.10, "Action": 0.02}
DESCRIBED = {
    "Finding": (0.37, {"site": "Body", "morphology": "Morphology", "agent": "Organism"}),
    "Procedure": (0.22, {"directSite": "Body", "method": "Action", "substance": "Substance"}),
    "Product": (0.08, {"ingredient": "Substance", "release": "Action"}),
}


def snomed_shaped(classes: int, seed: int = 1) -> Iterator[str]:
    """A third of the classes are defined, by their nearest primitive ancestor and by role groups.

    A class inherits its parent's groups and narrows one value or adds a group, so most subsumptions are inferred.
    """
    draw = random.Random(seed)
    yield "TransitiveObjectProperty(:partOf)"
    yield "TransitiveObjectProperty(:modificationOf)"
    yield "SubObjectPropertyOf(:directSite :procedureSite)"
    for role, along in [("site", "partOf"), ("procedureSite", "partOf"), ("ingredient", "modificationOf")]:
        yield f"SubObjectPropertyOf(ObjectPropertyChain(:{role} :{along}) :{role})"

    children: dict[str, list[list[int]]] = {}
    for root, share in VALUES.items():
        children[root] = [[] for _ in range(int(classes * share))]
        for index in range(1, len(children[root])):
            for parent in sorted({draw.randrange(index) for _ in range(1 + (draw.random() < 0.1))}):
                children[root][parent].append(index)
                yield f"SubClassOf(:{root}{index} :{root}{parent})"
            if root in ("Body", "Substance") and draw.random() < 0.1:
                role = "partOf" if root == "Body" else "modificationOf"
                yield f"SubClassOf(:{root}{index} {some(role, f':{root}{draw.randrange(index)}')})"

    for root, (share, attributes) in DESCRIBED.items():
        count = int(classes * share)
        groups: list[list[dict[str, int]]] = [[]]
        primitive = [0]
        for index in range(1, count):
            parent = draw.randrange(index)
            own = [dict(group) for group in groups[parent]]
            narrowable = [(g, role) for g in own for role in g if children[attributes[role]][g[role]]]
            if narrowable and (len(own) == 3 or draw.random() < 0.85):
                group, role = draw.choice(narrowable)
                group[role] = draw.choice(children[attributes[role]][group[role]])
            elif len(own) < 3:  # early classes are general, and take general values
                reach = {role: 2 + len(children[values]) * index // count for role, values in attributes.items()}
                own.append({role: draw.randrange(reach[role] - 1) for role in draw.sample(list(attributes), 2)})
            is_defined = own != groups[parent] and draw.random() < 0.53
            parts = [f":{root}{primitive[parent] if is_defined else parent}"]
            for group in own:
                parts.append(some("group", conjunction([some(r, f":{attributes[r]}{v}") for r, v in group.items()])))
            yield f"{'EquivalentClasses' if is_defined else 'SubClassOf'}(:{root}{index} {conjunction(parts)})"
            groups.append(own)
            primitive.append(primitive[parent] if is_defined else index)


@dataclass
class Plant:
    """Faults cause conditions; two to five conditions together cause a symptom; some conditions exclude each other."""

    faults: list[str]
    rules: list[tuple[list[str], str]]
    exclusions: list[list[str]]
    records: list[list[str]]

    def axioms(self) -> Iterator[str]:
        for body, head in self.rules:
            yield f"SubClassOf({conjunction([':' + name for name in body])} :{head})"
        for first, second in self.exclusions:
            yield f"DisjointClasses(:{first} :{second})"


def plant(units: int, records: int, troubled: int, seed: int = 1) -> Plant:
    """Each record shows what a few faults in each of `troubled` units cause, and one spurious symptom."""
    draw = random.Random(seed)
    result = Plant([], [], [], [])
    causes: dict[str, list[str]] = {}
    upsets: list[list[str]] = []
    symptoms: list[str] = []
    for unit in range(units):
        faults = [f"fault{unit}_{n}" for n in range(20)]
        conditions = [f"condition{unit}_{n}" for n in range(12)]
        result.faults += faults
        for condition in conditions:
            causes[condition] = draw.sample(faults, 3)
            result.rules += [([fault], condition) for fault in causes[condition]]
        result.exclusions.append(draw.sample(conditions, 2))
        upstream = [f"condition{max(0, unit - 1)}_{n}" for n in range(3)]
        for n in range(16):
            symptoms.append(f"symptom{unit}_{n}")
            for _ in range(2):
                upsets.append(draw.sample(sorted({*conditions, *upstream}), draw.randint(2, 5)))
                result.rules.append((upsets[-1], symptoms[-1]))
    for _ in range(records):
        holding = {draw.choice(causes[condition]) for upset in draw.sample(upsets, troubled) for condition in upset}
        for body, head in result.rules:  # listed in the order of cause and effect
            if holding.issuperset(body):
                holding.add(head)
        result.records.append(sorted(holding.intersection(symptoms) | {draw.choice(symptoms)}))
    return result
