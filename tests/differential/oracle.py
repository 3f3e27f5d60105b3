"""Consistency and entailment for one case. Brute force asks about every subset, and monotonicity answers most."""

import itertools

import generator
import refutation


def subsets(items, largest=None):
    """Smallest first."""
    sizes = range((len(items) if largest is None else largest) + 1)
    return (frozenset(chosen) for size in sizes for chosen in itertools.combinations(items, size))


def declarations(individuals):
    return generator.DECLARATIONS + [f"Declaration(NamedIndividual({name}))" for name in individuals]


class Oracle:
    def __init__(self, peer, individuals=generator.INDIVIDUALS):
        self.peer = peer
        self.declarations = declarations(individuals) + refutation.DECLARATIONS
        self.with_model, self.without_model = [], []

    def consistent(self, axioms, optional=()):
        """`optional` names axioms that later questions will add. It changes the work, never the answer."""
        axioms = frozenset(axioms)
        if any(axioms <= known for known in reversed(self.with_model)):
            return True
        if any(known <= axioms for known in self.without_model):
            return False
        if not self.peer.consistent(self.declarations + sorted(axioms)):
            self.without_model.append(axioms)
            return False
        self.with_model.append(axioms)
        self.widen(axioms, [axiom for axiom in optional if axiom not in axioms])
        return True

    def widen(self, axioms, optional):
        """A largest consistent set, which settles all its subsets at once."""
        if self.consistent(axioms.union(optional)):
            return axioms.union(optional)
        if len(optional) <= 1:
            return axioms
        half = len(optional) // 2
        return self.widen(self.widen(axioms, optional[:half]), optional[half:])

    def entails(self, axioms, axiom, optional=()):
        return not any(self.consistent([*axioms, *case], optional) for case in refutation.counterexamples(axiom))

    def satisfiable(self, axioms, expression, optional=()):
        return self.consistent([*axioms, *refutation.something(expression)], optional)

    def consequences(self, premises, without, candidates, count):
        """The first few candidates that follow from `premises` and not from `without`. Random ones rarely do."""
        found = (
            axiom
            for axiom in filter(refutation.refutable, candidates)
            if self.entails(premises, axiom) and not self.entails(without, axiom)
        )
        return list(itertools.islice(found, count))

    def consistent_part(self, axioms, inhabited=()):
        """A largest part that has a model, in which the classes of `inhabited` have members."""
        kept = self.widen(frozenset(axiom for name in inhabited for axiom in refutation.something(name)), axioms)
        return [axiom for axiom in axioms if axiom in kept]
