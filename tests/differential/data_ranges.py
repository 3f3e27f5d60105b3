"""Random literals and data ranges. A case keeps to one or two families of a few values, so that they meet."""

from typing import NamedTuple

BOUNDS = ["xsd:minInclusive", "xsd:minExclusive", "xsd:maxInclusive", "xsd:maxExclusive"]


def typed(datatype, values):
    return [f'"{value}"^^{datatype}' for value in values.split()]


class Family(NamedTuple):
    literals: list
    datatypes: list
    restricted: list = []  # the datatypes that take the facets
    facets: list = []
    numeric: bool = False


def ordered(literals, datatypes, restricted, bounds):
    """Nothing is asked to lie beyond an infinity, where HermiT finds values."""
    facets = [f"{facet} {value}" for facet in BOUNDS for value in bounds if "Inclusive" in facet or "INF" not in value]
    return Family(literals, datatypes, restricted, facets, numeric="xsd:dateTime" not in datatypes)


INTEGERS = typed("xsd:integer", "-1 0 1 2 3")
NUMBERS = typed("xsd:integer", "0 1") + typed("xsd:decimal", "0.5 1.0 1.5") + typed("owl:rational", "1/2 1/3")
FLOATS = typed("xsd:float", "0.0 -0.0 1.0 1.0000001 2.0 INF")
DOUBLES = typed("xsd:double", "0.0 1.0 2.0 -INF")
TIMES = typed("xsd:dateTime", "2020-01-01T12:00:00Z 2020-01-01T13:00:00+01:00 2020-01-05T00:00:00Z 2020-01-03T00:00:00")
SIGNED = ["xsd:nonNegativeInteger", "xsd:nonPositiveInteger", "xsd:positiveInteger", "xsd:negativeInteger"]
FAMILIES = {
    "integer": ordered(
        INTEGERS + typed("xsd:int", "+01"), ["xsd:integer", "xsd:unsignedByte", *SIGNED], ["xsd:integer"], INTEGERS
    ),
    "number": ordered(
        NUMBERS,
        ["xsd:integer", "xsd:decimal", "owl:rational", "owl:real"],
        ["xsd:integer", "xsd:decimal", "xsd:decimal", "owl:rational", "owl:real"],
        NUMBERS[:5],
    ),
    "float": ordered(FLOATS, ["xsd:float"], ["xsd:float"], FLOATS),
    "double": ordered(DOUBLES + typed("xsd:double", "1E0 NaN"), ["xsd:double"], ["xsd:double"], DOUBLES),
    "time": ordered(TIMES, ["xsd:dateTime", "xsd:dateTimeStamp"], ["xsd:dateTime"], TIMES[:3]),
    "boolean": Family(typed("xsd:boolean", "true false 1"), ["xsd:boolean"]),
    "string": Family(
        ['"x"', '"xy"', '""', '"x"@en', '"x y"', *typed("xsd:token", "x")],
        ["xsd:string", "rdf:PlainLiteral", "xsd:token", "xsd:NCName"],
        ["xsd:string"],
        [f"xsd:{facet} {length}" for facet in ("length", "minLength", "maxLength") for length in INTEGERS[1:4]],
    ),
    "other": Family(
        typed("xsd:hexBinary", "0a 0A 0b") + typed("xsd:anyURI", "x y"),
        ["xsd:hexBinary", "xsd:anyURI", "xsd:base64Binary"],
    ),
}


class DataRanges:
    def __init__(self, random, rich, plain):
        """`rich` allows unions, complements, enumerations of several values and facets that are not on numbers.

        `plain` keeps to the families whose values HermiT counts and complements reliably.
        """
        self.random, self.rich = random, rich
        weights = [6, 4, 0, 0, 0, 2, 2, 0] if plain else [6, 5, 2, 2, 1, 2, 2, 1]
        main, other = random.choices(list(FAMILIES.values()), weights, k=2)
        self.families = [main] * 5 + [other]

    def literal(self):
        return self.random.choice(self.random.choice(self.families).literals)

    def few_values(self):
        """A range so small that counting can exhaust it."""
        family = self.families[0]
        if "xsd:integer" in family.datatypes and self.random.random() < 0.6:
            low, high = sorted(self.random.sample(range(4), 2))
            return (
                f"DatatypeRestriction(xsd:integer xsd:minInclusive {INTEGERS[low]} xsd:maxInclusive {INTEGERS[high]})"
            )
        return f"DataOneOf({' '.join(self.random.sample(family.literals, self.random.randint(1, 3)))})"

    def range(self, depth=1):
        choice, family = self.random.choice, self.random.choice(self.families)
        makers = [lambda: choice([*family.datatypes, "rdfs:Literal"])] * 3 + [lambda: f"DataOneOf({self.literal()})"]
        if family.facets and (self.rich or family.numeric):
            facets = " ".join(self.random.sample(family.facets, choice([1, 1, 2])))
            makers += [lambda: f"DatatypeRestriction({choice(family.restricted)} {facets})"] * 4
        if depth:
            makers.append(lambda: f"DataIntersectionOf({self.range(0)} {self.range(depth - 1)})")
        if depth and self.rich:
            makers += [
                lambda: f"DataUnionOf({self.range(0)} {self.range(depth - 1)})",
                lambda: f"DataComplementOf({self.range(depth - 1)})",
                lambda: f"DataOneOf({self.literal()} {self.literal()})",
            ]
        return choice(makers)()
