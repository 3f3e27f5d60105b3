"""`abduce`: problems with abducible axioms or terms, fresh individuals, rankings and strength."""

import re

from abduction import Problem, check_answer, fresh_individuals, weight_of
from case import Case, Outcome, without_a_model
from generator import CLASSES, INDIVIDUALS
from oracle import Oracle, declarations
from refutation import refutable
from syntax import canonical, parse, write

ROLE_INCLUSION = re.compile("(Sub|Equivalent|Inverse|Symmetric|Transitive)ObjectPropert")


def selection(generator, orders):
    choice = generator.random.choice
    options = {"logic": generator.logic(), "order": choice(orders), "max": choice([0, 0, 0, 1])}
    options["relevance"] = choice(["each", "each", "all", "none"])
    return options | ({"require-all": True} if generator.chance(0.25) else {})


def observable(axiom):
    return bool(re.match(r"SubClassOf|\w+Assertion|Same|Different", axiom)) and "_:" not in axiom


def individuals_of(case):
    """Terms give an abducible for each individual or pair, so those cases mostly do without the third."""
    third = re.search(r" :c\b|\(:c\b", str(case.parts))
    return INDIVIDUALS[:2] if "terms" in case.parts and not third else INDIVIDUALS


def abducibles_of(case):
    if "terms" not in case.parts:
        return case.parts["abducibles"]
    names = individuals_of(case) + fresh_individuals(case.options.get("fresh", 0))
    axioms = []
    for term in case.parts["terms"]:
        if term.islower():
            pairs = [(a, b) for a in names for b in names if a != b or "no-loops" not in case.options]
            axioms += [f"ObjectPropertyAssertion({term} {a} {b})" for a, b in pairs]
        else:
            expression = f"ObjectComplementOf({term[4:]})" if term.startswith("not ") else term
            axioms += [f"ClassAssertion({expression} {name})" for name in names]
    return axioms


def with_observations(generator, peer, case, likely=()):
    """Adds observations, most of which some abducibles explain with the help of the ontology."""
    oracle, abducibles = Oracle(peer, individuals_of(case)), abducibles_of(case)
    ontology = oracle.consistent_part(case.parts["ontology"])
    hidden = generator.random.sample(abducibles, min(len(abducibles), 8))
    hidden = oracle.widen(frozenset(ontology), hidden)
    candidates = generator.several(generator.observation, peer.tries, peer.tries)
    observations = [*likely, *oracle.consequences(hidden, ontology, candidates, generator.random.randint(1, 3))]
    if not observations or generator.chance(0.2):
        observations.append(candidates[-1])
    return Case(case.parts | {"ontology": ontology, "observations": list(dict.fromkeys(observations))}, case.options)


def generate_axioms(generator, peer):
    axioms = generator.ontology(16) + generator.several(generator.fact, 1, 3)
    eligible = [axiom for axiom in generator.tidy(axioms) if "_:" not in axiom]
    abducibles = [axiom for axiom in eligible if generator.chance(0.75 if ROLE_INCLUSION.match(axiom) else 0.4)][:8]
    parts = {
        "ontology": [axiom for axiom in dict.fromkeys(axioms) if axiom not in abducibles],
        "abducibles": abducibles,
    }
    options = selection(generator, ["cardinality", "weight", "subset"])
    if generator.chance(0.2):
        options["max-size"] = generator.random.randint(1, 3)
    return with_observations(generator, peer, Case(parts, options))


def generate_terms(generator, peer):
    generator.individuals, sample = INDIVIDUALS[:2], generator.random.sample
    terms = sample(CLASSES, 3) + sample([":r", ":r", ":s", ":t", f"not {generator.name()}"], 2)
    parts = {"ontology": generator.ontology(13), "terms": list(dict.fromkeys(terms))}
    options = selection(generator, ["cardinality", "subset"]) | {"max-size": 3}
    return with_observations(
        generator, peer, Case(parts, options | ({"no-loops": True} if generator.chance(0.3) else {}))
    )


def fresh_case(generator, fresh):
    """The last axiom, which gives the class :E, asks for successors."""
    generator.individuals, generator.roles = INDIVIDUALS[:2], "rrs"
    choice = generator.random.choice

    def successor():
        return f"ObjectSomeValuesFrom({generator.role('rrs')} {choice([':A', ':B', 'owl:Thing'])})"

    need = choice([successor(), f"ObjectSomeValuesFrom(:r {successor()})", f"ObjectIntersectionOf(:C {successor()})"])
    ontology = [*generator.ontology(7), canonical(f"SubClassOf({need} :E)"), "ClassAssertion(:C :a)"]
    parts = {
        "ontology": list(dict.fromkeys(ontology)),
        "terms": [":r", *generator.random.sample([":A", ":B", ":s"], 2)],
    }
    return Case(parts, selection(generator, ["cardinality", "subset"]) | {"fresh": fresh, "max-size": 4 - fresh})


def generate_fresh(generator, peer):
    return with_observations(
        generator, peer, fresh_case(generator, generator.random.randint(1, 2)), ["ClassAssertion(:E :a)"]
    )


def generate_ranking(generator, peer):
    case = generator.random.choice([generate_axioms, generate_axioms, generate_terms, generate_fresh])(generator, peer)
    options = {flag: value for flag, value in case.options.items() if flag not in ("max", "require-all")}
    return Case(
        case.parts, options | {"top": generator.random.randint(1, 4), "max-size": generator.random.randint(1, 2)}
    )


def strength(generator):
    return {generator.random.choice(["weakest", "strongest"]): True, "max": 0}


def rivals(generator):
    """Axioms, abducibles that each give `:a` the class :E with them, and so differ in strength alone."""
    choice, role, name = generator.random.choice, generator.simple(), generator.name()

    def by_classes():
        some = f"ObjectSomeValuesFrom({role} {name})"
        fillers = [name, f"ObjectIntersectionOf({name} {generator.expression(1, False)})"]
        kinds = [f"ObjectSomeValuesFrom({role} {filler})" for filler in fillers] + [generator.expression(1, False)]
        if "counting" in generator.features:
            kinds += [f"ObjectMinCardinality({count} {role} {choice(fillers)})" for count in (2, 3)]
        return [f"SubClassOf({some} :E)"], [f"ClassAssertion({kind} :a)" for kind in kinds]

    def by_values():
        values = [f"ClassAssertion(DataSomeValuesFrom(:d {generator.data.range()}) :a)" for _ in range(3)]
        values += [f"DataPropertyAssertion({generator.attribute()} :a {generator.data.literal()})" for _ in range(2)]
        return ["DataPropertyDomain(:d :E)"], values

    def by_functionality():
        facts = ["ObjectPropertyAssertion(:r :b :a)", "ObjectPropertyAssertion(:r :b :c)", "ClassAssertion(:E :c)"]
        bounds = [f"FunctionalObjectProperty(:{name})" for name in "rs"]
        bounds.append(f"ClassAssertion(ObjectMaxCardinality(1 :{choice('rs')}) :b)")
        return [*facts, "SubObjectPropertyOf(:r :s)"], bounds

    def by_inclusions():
        facts = ["ObjectPropertyAssertion(:r :a :b)", "ObjectPropertyDomain(:u :E)", "SubObjectPropertyOf(:t :u)"]
        bounds = [f"SubObjectPropertyOf(:r :{name})" for name in "tu"]
        return facts, [*bounds, "ObjectPropertyDomain(:r :E)", "ObjectPropertyAssertion(:t :a :b)"]

    def by_paths():
        facts = ["ObjectPropertyAssertion(:r :a :b)", "ObjectPropertyAssertion(:r :b :c)", "ClassAssertion(:D :c)"]
        facts += ["SubObjectPropertyOf(:r :t)", "SubClassOf(ObjectSomeValuesFrom(:t :D) :E)"]
        chains = [f"SubObjectPropertyOf(ObjectPropertyChain({path}) :t)" for path in (":r :r", ":r :t")]
        return facts, [*chains, "TransitiveObjectProperty(:t)"]

    return generator.pick(
        ("", 3, by_classes),
        ("data", 6, by_values),
        ("counting", 2, by_functionality),
        ("", 1, by_inclusions),
        ("chain", 1, by_paths),
    )


def generate_strength(generator, peer):
    axioms, abducibles = rivals(generator)
    abducibles = generator.tidy(abducibles + generator.several(generator.fact, 1, 2) + generator.ontology(4)[:2])
    ontology = [axiom for axiom in generator.tidy(axioms + generator.ontology(6)) if axiom not in abducibles]
    parts = {"ontology": ontology, "abducibles": list(filter(refutable, abducibles))}
    options = selection(generator, ["cardinality", "subset"]) | strength(generator)
    return with_observations(generator, peer, Case(parts, options), ["ClassAssertion(:E :a)"])


def generate_fresh_strength(generator, peer):
    case = fresh_case(generator, generator.random.choice([1, 2, 2]))
    ordering = ["SubObjectPropertyOf(:s :r)", "SubClassOf(:B :A)", "ObjectPropertyRange(:s :A)"]
    case.parts["ontology"] = generator.tidy(generator.random.sample(ordering, 2) + case.parts["ontology"])
    return with_observations(
        generator, peer, Case(case.parts, case.options | strength(generator)), ["ClassAssertion(:E :a)"]
    )


def weighed(axiom):
    keyword, *parts = parse(axiom)
    return write((keyword, f'Annotation(<urn:hyperduce:weight> "{weight_of(axiom)}"^^xsd:integer)', *parts))


def check(case, hyperduce, peer):
    if not all(case.parts[name] for name in case.parts if name != "ontology"):
        return Outcome.TRIVIAL
    spell = weighed if case.options["order"] == "weight" else str
    files = {"observations": hyperduce.axioms("observations.ofn", map(spell, case.parts["observations"]))}
    if "terms" in case.parts:
        files["abducible-terms"] = hyperduce.lines("terms.txt", case.parts["terms"])
    else:
        files["abducibles"] = hyperduce.axioms("abducibles.ofn", map(spell, case.parts["abducibles"]))
    ontology, individuals = case.parts["ontology"], individuals_of(case)
    answer = hyperduce.run("abduce", declarations(individuals) + ontology, files | case.options)
    oracle = Oracle(peer, individuals)
    if outcome := without_a_model(answer, oracle.consistent(ontology)):
        return outcome
    problem = Problem(oracle, ontology, abducibles_of(case), case.parts["observations"], case.options)
    return check_answer(problem, answer, canonical)
