"""Compiles chains and transitivity away, keeping consistency, as in Horrocks, Kutz and Sattler's SROIQ.

HermiT's own automata both miss and invent paths where a property with a chain is symmetric or below another one.
Here each `only` over such a property becomes classes for the states of an automaton, and inclusions for its moves.
"""

import itertools

from refutation import inverse, no
from syntax import parse, write


def inclusions_in(axiom):
    """Pairs of a path and the property that it implies."""
    match parse(axiom):
        case "SubObjectPropertyOf", ("ObjectPropertyChain", *path), role:
            return [(tuple(map(write, path)), write(role))]
        case "TransitiveObjectProperty", role:
            return [((write(role),) * 2, write(role))]
        case "SubObjectPropertyOf", sub, sup:
            return [((write(sub),), write(sup))]
        case "SymmetricObjectProperty", role:
            return [((inverse(write(role)),), write(role))]
        case "EquivalentObjectProperties", *roles:
            return [((write(sub),), write(sup)) for sub, sup in itertools.permutations(roles, 2)]
        case "InverseObjectProperties", *roles:
            return [((inverse(write(sub)),), write(sup)) for sub, sup in itertools.permutations(roles)]
    return []


class Compiler:
    """No two properties with chains may be equivalent, though one may be its own inverse."""

    def __init__(self, axioms):
        told = [inclusion for axiom in axioms for inclusion in inclusions_in(axiom)]
        self.inclusions = sorted({*told, *((tuple(map(inverse, path[::-1])), inverse(role)) for path, role in told)})
        self.complex = {role for path, role in self.inclusions if len(path) > 1}
        while more := {role for path, role in self.inclusions if path[0] in self.complex} - self.complex:
            self.complex |= more
        self.states = (f":State{number}" for number in itertools.count())
        self.moves, self.starts = [], {}

    def follow(self, path, start, end):
        """Makes `end` hold wherever the path, or one that implies it, leads from `start`."""
        stops = [start, *(next(self.states) for _ in path[1:]), end]
        for role, (here, there) in zip(path, itertools.pairwise(stops), strict=True):
            if role in self.complex:
                self.expand(role, here, there)
            else:
                self.moves.append(f"SubClassOf({here} ObjectAllValuesFrom({role} {there}))")

    def expand(self, role, start, end):
        same = {role, inverse(role)} if ((inverse(role),), role) in self.inclusions else {role}
        first, last = next(self.states), next(self.states)
        self.moves += [f"SubClassOf({start} {first})", f"SubClassOf({last} {end})"]
        self.moves.append(f"SubClassOf({first} ObjectAllValuesFrom({role} {last}))")
        for path in (path for path, implied in self.inclusions if implied in same):
            if same.issuperset(path):
                self.moves += [f"SubClassOf({last} {first})"] * (len(path) - 1)
            elif path[0] in same:
                self.follow(path[1:], last, last)
            elif path[-1] in same:
                self.follow(path[:-1], first, first)
            else:
                self.follow(path, first, last)

    def only(self, role, filler):
        if (role, filler) not in self.starts:
            self.starts[role, filler] = next(self.states)
            self.expand(role, self.starts[role, filler], filler)
        return self.starts[role, filler]

    def expression(self, tree, positive):
        match tree:
            case "ObjectAllValuesFrom", role, filler if positive and write(role) in self.complex:
                return self.only(write(role), self.expression(filler, True))
            case "ObjectSomeValuesFrom", role, filler if not positive and write(role) in self.complex:
                return no(self.only(write(role), no(self.expression(filler, False))))
            case "ObjectHasValue", role, individual:
                return self.expression(("ObjectSomeValuesFrom", role, ("ObjectOneOf", individual)), positive)
            case "ObjectExactCardinality", *parts:
                bounds = ("ObjectMinCardinality", *parts), ("ObjectMaxCardinality", *parts)
                return self.expression(("ObjectIntersectionOf", *bounds), positive)
            case keyword, *parts:
                flips = keyword in ("ObjectComplementOf", "ObjectMaxCardinality")
                return write((keyword, *(self.expression(part, positive != flips) for part in parts)))
        return tree

    def as_inclusions(self, tree):
        """Pairs of classes that say what the axiom does, or None if it can stay as it is."""
        match tree:
            case "SubClassOf", sub, sup:
                return [(sub, sup)]
            case "EquivalentClasses", *members:
                return list(itertools.permutations(members, 2))
            case "DisjointClasses", *members:
                return [(one, ("ObjectComplementOf", other)) for one, other in itertools.combinations(members, 2)]
            case "ObjectPropertyDomain", role, domain:
                return [(("ObjectSomeValuesFrom", role, "owl:Thing"), domain)]
            case "ObjectPropertyRange", role, filler:
                return [("owl:Thing", ("ObjectAllValuesFrom", role, filler))]
            case "NegativeObjectPropertyAssertion", role, subject, target:
                return [(("ObjectHasValue", role, target), ("ObjectComplementOf", ("ObjectOneOf", subject)))]
        return None

    def axiom(self, axiom):
        tree = parse(axiom)
        if any(len(path) > 1 for path, _ in inclusions_in(axiom)):
            return []
        if pairs := self.as_inclusions(tree):
            return [f"SubClassOf({self.expression(sub, False)} {self.expression(sup, True)})" for sub, sup in pairs]
        if tree[0] == "ClassAssertion":
            return [self.expression(tree, True)]
        if tree[0] == "HasKey":
            if self.complex & set(map(write, tree[2][1:])):
                raise NotImplementedError("a key has a property with a chain")
            return [write((tree[0], self.expression(tree[1], False), *tree[2:]))]
        return [axiom]


def without_chains(axioms):
    """Disjoint unions and the domains of data properties must be of named classes."""
    compiler = Compiler(axioms)
    return [part for axiom in axioms for part in compiler.axiom(axiom)] + compiler.moves
