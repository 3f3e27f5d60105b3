"""`repair`: each proposal is over the terms, works, is minimal and empties no class; and there is one if any exists."""

from case import Case, Outcome, Wrong, without_a_model
from generator import CLASSES, INDIVIDUALS
from oracle import Oracle, declarations, subsets
from syntax import canonical


def new_axioms(terms):
    def both(names):
        return f"ObjectIntersectionOf({' '.join(names)})" if len(names) > 1 else next(iter(names), "owl:Thing")

    return [
        canonical(f"SubClassOf({both(body)} {head})") for body in subsets(terms) for head in terms if head not in body
    ]


def generate(generator, peer):
    oracle, terms = Oracle(peer), generator.random.sample(CLASSES, 3)
    ontology = oracle.consistent_part(generator.ontology(13))
    candidates = generator.several(lambda: f"SubClassOf({generator.name()} {generator.expression(1, True)})", 10, 10)
    if generator.chance(0.8):
        candidates = oracle.consequences(ontology + new_axioms(terms), ontology, candidates, 1) or candidates
    return Case(
        {"ontology": ontology, "terms": terms, "wanted": candidates[:1]},
        {"logic": generator.logic(), "max": 0},
    )


def check(case, hyperduce, peer):
    if not case.parts["terms"] or not case.parts["wanted"]:
        return Outcome.TRIVIAL
    ontology, (wanted,), oracle = case.parts["ontology"], case.parts["wanted"], Oracle(peer)
    asked = {"observe": wanted, "terms": hyperduce.lines("terms.txt", case.parts["terms"])}
    answer = hyperduce.run("repair", declarations(INDIVIDUALS) + ontology, asked | case.options)
    if outcome := without_a_model(answer, oracle.consistent(ontology)):
        return outcome
    allowed = new_axioms(case.parts["terms"])
    proposals = [frozenset(map(canonical, solution["assume"])) for solution in answer["solutions"]]

    def works(added, optional=()):
        return oracle.entails([*ontology, *added], wanted, optional)

    for added in proposals:
        if not added <= set(allowed) or not works(added):
            raise Wrong("a proposal is no repair", added)
    if not answer["complete"]:
        return Outcome.INCOMPLETE
    inhabited = [name for name in [*CLASSES, "owl:Thing"] if oracle.satisfiable(ontology, name)]

    def harmless(added):
        return all(oracle.satisfiable([*ontology, *added], name, allowed) for name in inhabited)

    for added in proposals:
        if not harmless(added):
            raise Wrong("a proposal empties a class", added)
        if any(works(added - {axiom}) for axiom in added):
            raise Wrong("a proposal is not minimal", added)
    for added in [] if proposals else subsets(allowed):
        if works(added, allowed) and harmless(added):
            raise Wrong("a repair is missed", added)
    return Outcome.CONFIRMED if any(proposals) else Outcome.TRIVIAL
