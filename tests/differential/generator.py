"""Seeded random axioms over a vocabulary so small that they interact."""

import random

from data_ranges import DataRanges
from syntax import canonical, parse, repeats_an_operand

CLASSES = [f":{name}" for name in "ABCDE"]
INDIVIDUALS = [f":{name}" for name in "abc"]
MORE_CLASSES, MORE_INDIVIDUALS = [":F", ":G", ":H", ":I"], [":i"]  # for large taxonomies
DECLARATIONS = [
    *(f"Declaration(Class({name}))" for name in CLASSES),
    *(f"Declaration(ObjectProperty(:{name}))" for name in "rstu"),
    *(f"Declaration(DataProperty(:{name}))" for name in "de"),
]

# The chance that a case has each feature. Few at a time keep most answers complete, and each feature frequent.
LIGHT = {"nominal": 0.4, "inverse": 0.4, "only": 0.3, "counting": 0.4, "self": 0.2, "chain": 0.2, "key": 0.2}
SROIQ = dict.fromkeys(["nominal", "inverse", "only", "counting", "cases", "self", "chain", "exclusion"], 1)
PROFILES = {
    "el": {"nominal": 1, "self": 1, "chain": 1},
    "horn": {"inverse": 1, "only": 1, "counting": 1, "chain": 1},
    "shiq": {"inverse": 1, "only": 1, "counting": 1, "cases": 1},
    "data": {"data": 1, "rich data": 0.3, "key": 0.4, "nominal": 0.2, "counting": 0.3, "only": 0.3, "inverse": 0.1},
    "nominals": {"nominal": 1, "inverse": 0.7, "counting": 0.7, "only": 0.5, "self": 0.3, "anonymous": 0.2},
    "keys": {"key": 1, "data": 0.6, "nominal": 0.5, "counting": 0.4, "inverse": 0.3, "anonymous": 0.3},
    "roles": {"chain": 0.8, "self": 0.6, "top": 0.5, "inverse": 0.5, "nominal": 0.4, "only": 0.3, "counting": 0.2},
    "mixed": LIGHT | {"data": 0.25, "top": 0.15, "anonymous": 0.15, "cases": 0.15, "exclusion": 0.1},
    "sroiq": SROIQ | {"top": 0.12},
    "sroiq-data": SROIQ | {"top": 0.08, "data": 1, "rich data": 1, "plain values": 1},
}


class Generator:
    """:t and :u may be transitive or end a chain, so only :r and :s stand where OWL 2 wants a simple property."""

    def __init__(self, profile, seed):
        self.random = random.Random(f"{profile}{seed}")
        self.features = {name for name, chance in PROFILES[profile].items() if self.chance(chance)}
        self.data = DataRanges(self.random, "rich data" in self.features, "plain values" in self.features)
        self.classes, self.individuals = CLASSES, INDIVIDUALS
        self.roles = self.random.choice(["rrsstu", "rrt", "rstt"] if "chain" in self.features else ["rrs", "rrsstu"])

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, *options):
        """Each option is the features that it needs, its weight and a function that makes it."""
        allowed = [option for option in options if set(filter(None, option[0].split("+"))) <= self.features]
        return self.random.choices(allowed, [weight for _, weight, _ in allowed])[0][2]()

    def logic(self):
        """A `--logic`: mostly one that can use all of the case."""
        if "cases" in self.features:
            return self.random.choice(["auto", "dl"])
        return self.random.choice(["auto"] * 7 + ["dl", "dl", "horn", "el"])

    def name(self):
        return self.random.choice(self.classes)

    def individual(self):
        return self.random.choice(self.individuals)

    def subject(self):
        return self.pick(("", 3, self.individual), ("anonymous", 1, lambda: "_:x"))

    def role(self, names=None):
        role = ":" + self.random.choice(names or self.roles)
        return self.pick(
            ("", 7, lambda: role),
            ("inverse", 3, lambda: f"ObjectInverseOf({role})"),
            ("top", 0 if names else 1.5, lambda: "owl:topObjectProperty"),
            ("top", 0 if names else 0.3, lambda: "owl:bottomObjectProperty"),
        )

    def simple(self):
        return self.role("rrs")

    def attribute(self):
        return self.random.choice([":d", ":d", ":d", ":e"])

    def expression(self, depth, left):
        """Without the feature `cases`, only what keeps an axiom Horn on that side."""
        if depth == 0 or self.chance(0.35):
            return self.name() if self.chance(0.93) else "owl:Thing"

        def inner(side=left):
            return self.expression(depth - 1, side)

        def counted(kind, counts, side):
            filler = self.random.choice([inner(side), "owl:Thing"])
            return f"Object{kind}Cardinality({self.random.choice(counts)} {self.simple()} {filler})"

        def data_counted(kind, counts):
            filler = self.random.choice([self.data.range(), "rdfs:Literal"])
            return f"Data{kind}Cardinality({self.random.choice(counts)} {self.attribute()} {filler})"

        def there_and_back():
            role = self.random.choice(self.roles)
            return f"ObjectSomeValuesFrom(:{role} ObjectSomeValuesFrom(ObjectInverseOf(:{role}) {back()}))"

        def back():
            return self.pick(("", 1, inner), ("nominal", 1, lambda: f"ObjectOneOf({self.individual()})"))

        cases = "cases" in self.features
        on_left, on_right = cases or left, cases or not left
        return self.pick(
            ("", 2, lambda: f"ObjectIntersectionOf({inner()} {inner()})"),
            ("", 4, lambda: f"ObjectSomeValuesFrom({self.role()} {inner()})"),
            ("", on_left + cases, lambda: f"ObjectUnionOf({inner()} {inner()})"),
            ("", on_right * 0.7, lambda: f"ObjectComplementOf({inner(not left)})"),
            ("only", on_right * 3, lambda: f"ObjectAllValuesFrom({self.role()} {inner()})"),
            ("counting", on_right * 2, lambda: counted("Max", [0, 1, 1, 2, 3] if cases else [0, 1, 1, 1], not left)),
            ("counting", on_right, lambda: counted("Min", [0, 1, 2, 2, 3], left)),
            ("counting", on_right * 0.5, lambda: counted("Exact", [1, 2] if cases else [1], left)),
            ("nominal", 2, lambda: f"ObjectHasValue({self.role()} {self.individual()})"),
            ("nominal", 2, lambda: f"ObjectOneOf({self.individual()})"),
            ("nominal", on_left * 0.5, lambda: f"ObjectOneOf({self.individual()} {self.individual()})"),
            ("inverse", 1.5, there_and_back),
            ("self", 2, lambda: f"ObjectHasSelf({self.simple()})"),
            ("data", 8, lambda: f"DataSomeValuesFrom({self.attribute()} {self.data.range()})"),
            ("data", 3, lambda: f"DataHasValue({self.attribute()} {self.data.literal()})"),
            ("data+only", on_right * 3, lambda: f"DataAllValuesFrom({self.attribute()} {self.data.range()})"),
            (
                "data+counting",
                on_right,
                lambda: data_counted(self.random.choice(["Min", "Max", "Exact"]), [0, 1, 1, 2]),
            ),
        )

    def inclusion(self):
        return f"SubClassOf({self.expression(self.random.choice([0, 1, 1, 2]), True)} {self.expression(2, False)})"

    def class_axiom(self):
        return self.pick(
            ("", 12, self.inclusion),
            ("", 3, lambda: f"SubClassOf({self.expression(2, True)} {self.name()})"),
            ("", 1, lambda: f"DisjointClasses({self.name()} {self.expression(1, True)})"),
            ("", 1, lambda: f"EquivalentClasses({self.name()} ObjectSomeValuesFrom({self.role()} {self.name()}))"),
            ("cases", 1, lambda: f"EquivalentClasses({self.name()} {self.expression(2, True)})"),
            ("cases", 1, lambda: f"DisjointUnion({self.name()} {self.name()} {self.name()})"),
        )

    def property_axiom(self):
        choice = self.random.choice
        chains = [":r :t) :t", ":t :s) :t", ":r :s) :u", ":r :r) :t", ":t :u) :u", ":u :r :s) :u"]
        keys = ["(:r) ()", "(:r :s) ()", "(:t) ()"]
        if "data" in self.features:
            keys = ["() (:d)", "() (:d)", "() (:d :e)", "(:r) (:d)"]
        return self.pick(
            ("", 2, lambda: f"SubObjectPropertyOf({self.simple()} {self.role('rsstu')})"),
            ("", 0.5, lambda: f"SubObjectPropertyOf({self.role('t')} {self.role('u')})"),
            ("", 0.3, lambda: "EquivalentObjectProperties(:r :s)"),
            ("", 1, lambda: f"TransitiveObjectProperty(:{choice('ttu')})"),
            ("", 1, lambda: f"ObjectPropertyDomain({self.role()} {self.expression(1, False)})"),
            ("", 1.5, lambda: f"ObjectPropertyRange({self.role()} {self.expression(1, False)})"),
            ("inverse", 0.5, lambda: f"SymmetricObjectProperty(:{choice(self.roles)})"),
            ("inverse", 0.5, lambda: "InverseObjectProperties(:r :s)"),
            ("counting", 3, lambda: f"{choice(['', '', 'Inverse'])}FunctionalObjectProperty({self.simple()})"),
            ("chain", 3, lambda: f"SubObjectPropertyOf(ObjectPropertyChain({choice(chains)})"),
            ("self", 0.7, lambda: f"ReflexiveObjectProperty(:{choice(self.roles)})"),
            ("self", 0.5, lambda: f"IrreflexiveObjectProperty({self.simple()})"),
            ("top", 0.5, lambda: f"SubObjectPropertyOf(:{choice('rs')} owl:bottomObjectProperty)"),
            ("exclusion", 1, lambda: f"AsymmetricObjectProperty({self.simple()})"),
            ("exclusion", 1, lambda: f"DisjointObjectProperties({self.simple()} {self.simple()})"),
            ("key", 4, lambda: f"HasKey({self.name()} {choice(keys)})"),
            ("data", 4, lambda: f"FunctionalDataProperty({self.attribute()})"),
            ("data", 3, lambda: f"DataPropertyRange({self.attribute()} {self.data.range()})"),
            ("data", 1, lambda: f"DataPropertyDomain({self.attribute()} {self.name()})"),
            ("data", 2, lambda: choice(["SubDataPropertyOf(:d :e)", "SubDataPropertyOf(:e :d)"])),
            ("data+top", 1, lambda: "SubDataPropertyOf(:e owl:bottomDataProperty)"),
            ("data", 0.3, lambda: "EquivalentDataProperties(:d :e)"),
            ("data+exclusion", 1, lambda: "DisjointDataProperties(:d :e)"),
        )

    def fact(self, subject=None):
        """An assertion that is not negative."""
        subject = subject or self.individual
        return self.pick(
            ("", 3, lambda: f"ClassAssertion({self.name()} {subject()})"),
            ("", 4, lambda: f"ClassAssertion({self.expression(2, False)} {subject()})"),
            ("", 5, lambda: f"ObjectPropertyAssertion({self.role(self.roles)} {subject()} {self.individual()})"),
            ("data", 4, lambda: f"DataPropertyAssertion({self.attribute()} {subject()} {self.data.literal()})"),
        )

    def equality_or_denial(self):
        first, second = self.random.sample(self.individuals, 2)
        return self.pick(
            ("", 2, lambda: f"DifferentIndividuals({first} {second})"),
            ("", 1, lambda: f"SameIndividual({first} {second})"),
            ("", 1, lambda: f"NegativeObjectPropertyAssertion({self.simple()} {first} {self.individual()})"),
            ("data", 1, lambda: f"NegativeDataPropertyAssertion({self.attribute()} {first} {self.data.literal()})"),
        )

    def assertion(self):
        return self.pick(
            ("", 7, lambda: self.fact(self.subject)),
            ("anonymous", 1, lambda: f"ObjectPropertyAssertion(:r {self.individual()} _:x)"),
            ("", 1, self.equality_or_denial),
        )

    def observation(self):
        return self.pick(
            ("", 4, lambda: f"ClassAssertion({self.name()} {self.individual()})"),
            ("", 3, lambda: f"ClassAssertion({self.expression(2, True)} {self.individual()})"),
            ("", 2, lambda: f"SubClassOf({self.name()} {self.expression(1, True)})"),
            ("", 1, self.inclusion),
            ("", 3, self.fact),
            ("", 1, self.equality_or_denial),
        )

    def question(self):
        return self.pick(
            ("", 6, self.observation),
            ("", 1, lambda: f"ClassAssertion(ObjectComplementOf({self.expression(1, False)}) {self.individual()})"),
            ("", 2, self.equality_or_denial),
            ("", 2, self.class_axiom),
            ("", 3, self.property_axiom),
            ("anonymous", 1, lambda: f"ClassAssertion({self.expression(1, True)} _:some)"),
            ("anonymous", 1, lambda: f"ObjectPropertyAssertion({self.role()} {self.individual()} _:some)"),
        )

    @staticmethod
    def tidy(axioms):
        return [axiom for axiom in dict.fromkeys(map(canonical, axioms)) if not repeats_an_operand(parse(axiom))]

    def several(self, make, least, most):
        return self.tidy(make() for _ in range(self.random.randint(least, most)))

    def ontology(self, size):
        """About `size` axioms."""
        axioms = self.several(self.class_axiom, size // 4, size // 2 + 1)
        axioms += self.several(self.property_axiom, 1, size // 3)
        return axioms + self.several(self.assertion, size // 5, size // 2)

    def ontology_to_classify(self):
        return self.ontology(18)
