"""Random OWL 2 DL ontologies that use every constructor, dense enough for the constructors to interact.

Independent axioms rarely reach the hard parts of a tableau, so about half come from motifs: a few axioms that set up a
cycle, a pigeonhole, a path along a chain or a bounded nominal, with random names and fillers. Expressions are also used
again, so that what one axiom asks for, another gives.
"""

from generator import CLASSES, INDIVIDUALS, MORE_CLASSES, MORE_INDIVIDUALS, Generator
from refutation import inverse, no


def some(role, filler):
    return f"ObjectSomeValuesFrom({role} {filler})"


def only(role, filler):
    return f"ObjectAllValuesFrom({role} {filler})"


def both(first, second):
    return f"ObjectIntersectionOf({first} {second})"


def either(first, second):
    return f"ObjectUnionOf({first} {second})"


def count(kind, number, role, filler):
    return f"Object{kind}Cardinality({number} {role} {filler})"


def below(sub, sup):
    return f"SubClassOf({sub} {sup})"


def chain(path, role):
    return f"SubObjectPropertyOf(ObjectPropertyChain({' '.join(path)}) {role})"


class SroiqGenerator(Generator):
    """The properties are ordered :r, :s < :t < :u, which keeps any choice of its chains regular."""

    def __init__(self, profile, seed):
        super().__init__(profile, seed)
        self.roles = self.random.choice(["rrsstu", "rrrst", "rrst"])
        self.used = []
        self.likely = []  # what the motifs may entail

    def logic(self):
        return self.random.choice(["auto"] * 5 + ["dl"] * 4 + ["shiq"])

    def names(self, number):
        return self.random.sample(self.classes, number)

    def filler(self):
        return self.pick(
            ("", 6, self.name),
            ("", 1, lambda: no(self.name())),
            ("", 1, lambda: "owl:Thing"),
            ("", 1, self.nominal),
            ("", 2, lambda: self.expression(1, False)),
        )

    def nominal(self):
        return f"ObjectOneOf({' '.join(self.random.sample(self.individuals, self.random.choice([1, 1, 2])))})"

    def expression(self, depth, left):
        if depth and self.used and self.chance(0.2):
            return self.random.choice(self.used)
        if depth and self.chance(0.15):
            kind, number = self.random.choice(["Min", "Max", "Max", "Exact"]), self.random.randint(1, 3)
            made = count(kind, number, self.simple(), self.expression(depth - 1, left))
        else:
            made = super().expression(depth, left)
        if 0 < made.count("(") <= 3:
            self.used.append(made)
        return made

    def inclusion(self):
        """A complex left side makes a choice at every element, and many of those are too much for the peers."""
        return super().inclusion() if self.chance(0.4) else below(self.name(), self.expression(2, False))

    def regular_chain(self):
        """A path and the property that it implies, in one of the four shapes that OWL 2 allows."""
        role = self.random.choice([":t", ":t", ":u"])
        lower = [self.role("rrs" if role == ":t" else "rstt") for _ in range(3)]
        paths = [lower[:2], lower, [role, role], [role, lower[0]], [lower[0], role]]
        paths += [[role, *lower[:2]], [*lower[:2], role]]
        return self.random.choices(paths, [4, 1, 2, 3, 3, 1, 1])[0], role

    def key(self):
        """HermiT does not follow chains to the values of a key, so its properties are simple."""
        keys = [f"({self.simple()}) ()"] * 3 + ["(:r :s) ()"]
        if "data" in self.features:
            keys += [f"() ({self.attribute()})"] * 4 + ["() (:d :e)", f"({self.simple()}) (:d)"]
        return f"HasKey({self.random.choice([self.name(), self.name(), self.filler()])} {self.random.choice(keys)})"

    def exclusion(self):
        return self.pick(
            ("", 1, lambda: f"IrreflexiveObjectProperty({self.simple()})"),
            ("", 1, lambda: f"AsymmetricObjectProperty({self.simple()})"),
            ("", 2, lambda: f"DisjointObjectProperties({self.role('r')} {self.role('s')})"),
        )

    def property_axiom(self):
        return self.pick(
            ("", 8, super().property_axiom),
            ("", 2, lambda: chain(*self.regular_chain())),
            ("", 1, self.exclusion),
            ("", 0.5, self.key),
            ("data+top", 0.3, lambda: f"SubDataPropertyOf({self.attribute()} owl:topDataProperty)"),
        )

    def equality_or_denial(self):
        first, second = self.individual(), self.individual()
        return self.pick(
            ("", 4, super().equality_or_denial),
            ("", 1, lambda: f"NegativeObjectPropertyAssertion({self.role(self.roles)} {first} {second})"),
            ("", 0.5, lambda: f"DifferentIndividuals({' '.join(self.individuals)})"),
        )

    def observation(self):
        return self.random.choice(self.likely) if self.likely and self.chance(0.3) else super().observation()

    def holder(self):
        """A function that says of one class, or of one individual, that it is in an expression."""
        name, individual = self.name(), self.individual()
        if self.chance(0.7):
            return lambda expression: below(name, expression)
        return lambda expression: f"ClassAssertion({expression} {individual})"

    def cycle(self):
        """Its models may have to be infinite, and what flows back up decides whether a node is blocked."""
        first, second = self.name(), self.name()
        out, on = self.simple(), self.role(self.roles)
        back = self.pick(
            ("", 3, lambda: only(inverse(self.random.choice([out, on])), self.filler())),
            ("", 2, lambda: both(count("Max", 1, inverse(out), "owl:Thing"), some(inverse(out), self.filler()))),
            ("", 1, lambda: only(inverse(out), only(inverse(on), self.filler()))),
        )
        return [below(first, some(out, second)), below(second, some(on, first)), below(second, back)]

    def pigeonhole(self):
        has, role, (first, second, result) = self.holder(), self.simple(), self.names(3)
        needed = [self.random.randint(1, 2), self.random.randint(1, 2)]
        room = min(3, sum(needed) - self.random.choice([0, 1, 1]))
        bounded = self.random.choice(["owl:Thing", either(first, second), self.name()])
        self.likely.append(has(result))
        return [
            has(both(count("Min", needed[0], role, first), count("Min", needed[1], role, second))),
            has(count("Max", room, role, bounded)),
            below(some(role, both(first, second)), result),
        ]

    def bounded_nominal(self):
        """An individual counts the unnamed elements that point to it, which makes nominals of them."""
        role, hub, (name, result) = self.simple(), self.individual(), self.names(2)
        counted = self.random.choice([name, "owl:Thing"])
        growth = self.pick(
            ("", 2, lambda: some(self.role(self.roles), name)),
            ("", 1, lambda: some(self.role(self.roles), both(name, self.filler()))),
            ("", 2, lambda: count("Min", self.random.randint(2, 3), self.simple(), name)),
        )
        sign = self.random.choice([f"ObjectHasSelf({self.simple()})", some(self.role(), name), self.filler()])
        self.likely.append(below(name, sign))
        return [
            below(name if self.chance(0.85) else "owl:Thing", f"ObjectHasValue({role} {hub})"),
            f"ClassAssertion({count('Max', self.random.randint(1, 3), inverse(role), counted)} {hub})",
            below(self.random.choice([name, self.name()]), growth),
            below(sign, result),
        ]

    def path(self):
        (steps, role), end = self.regular_chain(), self.filler()
        walk = [step for link in steps for step in (steps if link == role and self.chance(0.2) else [link])]
        reached = end
        for step in reversed(walk):
            reached = some(step, reached)
        has = self.holder()
        use = self.pick(
            ("", 3, lambda: below(some(role, end), self.name())),
            ("", 2, lambda: has(only(role, self.filler()))),
            ("", 1, lambda: below(end, only(inverse(role), self.name()))),
        )
        self.likely.append(has(some(self.random.choice([role, role, ":u"]), end)))
        return [chain(steps, role), has(reached), use]

    def loop(self):
        has, role = self.holder(), self.simple()
        loop = f"ObjectHasSelf({role})"
        given = self.pick(
            ("", 3, lambda: has(loop)),
            ("", 2, lambda: has(either(loop, self.name()))),
            ("", 2, lambda: has(both(self.nominal(), some(role, self.nominal())))),
            ("", 1, lambda: f"ReflexiveObjectProperty({role})"),
        )
        around = self.random.choice([role, inverse(role), self.simple()])
        use = self.pick(
            ("", 2, lambda: has(only(around, self.filler()))),
            ("", 2, lambda: has(both(count("Max", 1, around, "owl:Thing"), some(around, self.filler())))),
            ("", 2, lambda: below(f"ObjectHasSelf({around})", self.name())),
            ("", 1, self.exclusion),
        )
        return [given, use]

    def excluded_link(self):
        """Two links may have to end in the same element, which their properties may forbid."""
        has, target, other = self.holder(), self.nominal(), self.name()
        first, second = self.role("r"), self.role("s")
        exclusion = f"DisjointObjectProperties({first} {second})"
        if self.chance(0.4):
            first, exclusion = inverse(second), f"AsymmetricObjectProperty({second})"
        self.likely.append(has(some(second, other)))
        return [exclusion, has(some(first, target)), has(some(second, either(target, other)))]

    def shared_key(self):
        name, role, pair = self.name(), self.simple(), self.random.sample(self.individuals, 2)
        key, value = f"({role}) ()", f"ObjectHasValue({role} {self.individual()})"
        if "data" in self.features and self.chance(0.7):
            key, value = "() (:d)", f"DataSomeValuesFrom(:d {self.data.few_values()})"
        elif self.chance(0.4):
            value = some(role, self.filler())
        members = [f"ClassAssertion({self.random.choice([name, both(name, self.filler())])} {one})" for one in pair]
        self.likely.append(f"SameIndividual({' '.join(pair)})")
        return [f"HasKey({name} {key})", below(name, value), *members]

    def cases(self):
        first, second, result = self.expression(1, True), self.expression(1, True), self.name()
        return [self.holder()(either(first, second)), below(first, result), below(second, self.filler())]

    def counted_values(self):
        has, values = self.holder(), self.data.few_values()
        rival = self.pick(
            ("", 2, lambda: [has(f"DataAllValuesFrom(:d {self.data.range()})")]),
            ("", 2, lambda: [has(f"DataMaxCardinality({self.random.randint(1, 2)} :d {self.data.range()})")]),
            ("", 3, lambda: ["DisjointDataProperties(:d :e)", has(f"DataSomeValuesFrom(:e {values})")]),
        )
        sign = f"DataSomeValuesFrom({self.attribute()} {self.data.range()})"
        return [has(f"DataMinCardinality({self.random.randint(1, 3)} :d {values})"), *rival, below(sign, self.name())]

    def split_values(self):
        values, part, result = self.data.range(), self.data.range(0), self.name()
        rest = self.random.choice([f"DataComplementOf({part})", self.data.range()])
        signs = [below(f"DataSomeValuesFrom(:d {piece})", result) for piece in (part, rest)]
        return [self.holder()(f"DataSomeValuesFrom(:d {values})"), *signs]

    def some_axioms(self):
        return self.pick(
            ("", 18, lambda: [self.class_axiom()]),
            ("", 10, lambda: [self.property_axiom()]),
            ("", 10, lambda: [self.assertion()]),
            ("", 3, lambda: [self.equality_or_denial()]),
            ("", 2, self.cycle),
            ("", 2, self.pigeonhole),
            ("", 2, self.bounded_nominal),
            ("", 3, self.path),
            ("", 2, self.loop),
            ("", 1.5, self.excluded_link),
            ("", 1, self.shared_key),
            ("", 1, self.cases),
            ("data", 5, self.counted_values),
            ("data", 3, self.split_values),
        )

    def exactly(self, size):
        axioms = []
        while len(axioms) < size:
            axioms = self.tidy(axioms + self.some_axioms())
        return self.random.sample(axioms[:size], size)

    def ontology(self, size):
        return self.exactly(self.random.randint(size * 2 // 3, size))

    def ontology_to_classify(self):
        """Larger ones have more names, or else nearly all would be empty or equivalent."""
        size = self.random.randint(5, 30)
        self.classes = CLASSES + MORE_CLASSES[: max(0, size - 10) // 5]
        self.individuals = INDIVIDUALS + MORE_INDIVIDUALS[: size // 16]
        return self.exactly(size)
