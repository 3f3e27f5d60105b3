"""`classify` and `realize`: consistency, and all subsumptions and types that the output implies."""

from case import Case, Outcome, Wrong, require_equal, without_a_model
from generator import CLASSES, INDIVIDUALS, MORE_CLASSES, MORE_INDIVIDUALS
from oracle import Oracle, declarations
from syntax import TOKEN, short

THING, NOTHING = "owl:Thing", "owl:Nothing"
ALL_INDIVIDUALS = INDIVIDUALS + MORE_INDIVIDUALS


def generate(generator, peer):
    """Mostly consistent. Reasoning by cases easily empties every class, so there some are kept satisfiable."""
    ontology, by_cases = generator.ontology_to_classify(), "cases" in generator.features
    if generator.chance(0.85 if by_cases else 0.6):
        inhabited = generator.random.sample(generator.classes, generator.random.randint(1, 4)) if by_cases else []
        ontology = Oracle(peer).consistent_part(ontology, inhabited)
    return Case({"ontology": ontology}, {"logic": generator.logic()})


def vocabulary(ontology):
    """Its classes and its individuals."""
    used = set(TOKEN.findall(" ".join(ontology)))
    return CLASSES + sorted(used & set(MORE_CLASSES)), INDIVIDUALS + sorted(used & set(MORE_INDIVIDUALS))


def declared(ontology):
    classes, individuals = vocabulary(ontology)
    return declarations(individuals) + [f"Declaration(Class({name}))" for name in classes[len(CLASSES) :]] + ontology


def implied(pairs, ontology):
    """All (class or individual, class) that follow from the pairs, without the trivial ones."""
    closed = set(pairs) | {(name, THING) for names in vocabulary(ontology) for name in names}
    while more := {(a, d) for a, b in closed for c, d in closed if b == c != NOTHING} - closed:
        closed |= more
    empty = {a for a, b in closed if b == NOTHING}
    return {(a, b) for a, b in closed if a not in (b, NOTHING) and b != THING and (a not in empty or b == NOTHING)}


def reported(answer, ontology):
    pairs = {(a, b) for group in answer["classes"] for a in group["equivalent"] for b in group["equivalent"]}
    pairs |= {(group["equivalent"][0], parent) for group in answer["classes"] for parent in group["parents"]}
    pairs |= {(member["name"], kind) for member in answer.get("individuals", []) for kind in member["types"]}
    return implied(((short(a), short(b)) for a, b in pairs), ontology)


def expected_pairs(oracle, ontology):
    if oracle.peer.taxonomy:
        return implied(oracle.peer.taxonomy(declared(ontology)), ontology)
    classes, individuals = vocabulary(ontology)
    questions = {(a, b): f"SubClassOf({a} {b})" for a in [*classes, THING] for b in [*classes, NOTHING] if a != b}
    questions |= {(a, b): f"ClassAssertion({b} {a})" for a in individuals for b in classes}
    return implied((pair for pair, axiom in questions.items() if oracle.entails(ontology, axiom)), ontology)


def check(case, hyperduce, peer):
    ontology, oracle = case.parts["ontology"], Oracle(peer)
    consistent = oracle.consistent(ontology)
    everything = expected_pairs(oracle, ontology) if consistent else set()
    outcomes = set()
    for command in ("classify", "realize"):
        answer = hyperduce.run(command, declared(ontology), case.options)
        if outcome := without_a_model(answer, consistent):
            outcomes.add(outcome)
            continue
        got, expected = (
            {pair for pair in pairs if command == "realize" or pair[0] not in ALL_INDIVIDUALS}
            for pairs in (reported(answer, ontology), everything)
        )
        if answer["complete"]:
            require_equal("entailments", got, expected)
        elif unsound := {(a, b) for a, b in got - expected if (a, NOTHING) not in expected}:
            raise Wrong("entailments too many", unsound)
        else:
            outcomes.add(Outcome.INCOMPLETE)
    if outcomes:
        return Outcome.INCOMPLETE if Outcome.INCOMPLETE in outcomes else Outcome.INCONSISTENT
    told = {f"SubClassOf({a} {b})" if a not in ALL_INDIVIDUALS else f"ClassAssertion({b} {a})" for a, b in everything}
    return Outcome.CONFIRMED if told - set(ontology) else Outcome.TRIVIAL
