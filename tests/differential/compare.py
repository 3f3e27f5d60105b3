#!/usr/bin/env python3
"""Holds a command of Hyperduce against another reasoner on seeded random cases.

An answer that is marked complete must equal the oracle's, and any other must be sound. Under `--logic auto` and
`dl`, no command but `repair` may set an axiom of OWL 2 DL aside. The first cases that fail are shrunk and printed as
shell scripts. The run also fails if too few cases were confirmed: trivial, inconsistent and incomplete ones do not
count. It exits with 77, which CTest shows as skipped, where the peer is not installed.
"""

import argparse
import collections
import sys
import tempfile
from pathlib import Path

import compare_abduce
import compare_deep
import compare_diagnose
import compare_explain
import compare_repair
import compare_taxonomy
from case import Hyperduce, Outcome, Wrong
from generator import PROFILES, Generator
from peers import PEERS, SKIPPED, Absent, GaveUp, HermitWithoutChains
from shrink import shrink
from sroiq import SroiqGenerator

COMPARISONS = {
    "taxonomy": (compare_taxonomy.generate, compare_taxonomy.check),
    "explain": (compare_explain.generate, compare_explain.check),
    "axioms": (compare_abduce.generate_axioms, compare_abduce.check),
    "terms": (compare_abduce.generate_terms, compare_abduce.check),
    "fresh": (compare_abduce.generate_fresh, compare_abduce.check),
    "top": (compare_abduce.generate_ranking, compare_abduce.check),
    "strength": (compare_abduce.generate_strength, compare_abduce.check),
    "fresh-strength": (compare_abduce.generate_fresh_strength, compare_abduce.check),
    "deep": (compare_deep.generate, compare_deep.check),
    "diagnose": (compare_diagnose.generate, compare_diagnose.check),
    "repair": (compare_repair.generate, compare_repair.check),
}


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary", type=Path)
    parser.add_argument("peer", choices=PEERS)
    parser.add_argument("comparisons", nargs="+", choices=COMPARISONS)
    parser.add_argument(
        "--profiles", nargs="+", choices=PROFILES, default=["el", "horn", "shiq"], help="what cases use"
    )
    parser.add_argument("--seed", type=int, default=0, help="that of the first case")
    parser.add_argument("--count", type=int, default=40, help="cases for each comparison and profile")
    parser.add_argument("--least", type=float, default=0.25, help="the share of them that must be confirmed")
    parser.add_argument("--shrink", type=int, default=3, help="failures to shrink, for each comparison and profile")
    parser.add_argument("--may-set-aside", action="store_true", help="accept any incomplete answer that is sound")
    parser.add_argument("--backend", default="cpu")
    return parser.parse_args()


def report(title, case, wrong, check, hyperduce, peer, referee):
    last = wrong

    def fails(smaller):
        nonlocal last
        try:
            check(smaller, hyperduce, peer)
        except GaveUp:
            pass
        except Wrong as again:
            if again.kind == wrong.kind and not referee.overrules(smaller, check, hyperduce):
                last = again
                return True
        return False

    fails(shrink(case, fails))  # once more, for its transcript
    print(f"# {title}: {last}".strip().replace("\n", "\n# "), *hyperduce.transcript, "", sep="\n", flush=True)


class Referee:
    """A second opinion. Konclude misses that a loop gives `Self`, and HermiT loses its way in some chains."""

    def __init__(self):
        self.peer = None

    def overrules(self, case, check, hyperduce):
        try:
            self.peer = self.peer or HermitWithoutChains(hyperduce.folder)
            check(case, hyperduce, self.peer)
        except (Absent, GaveUp, Wrong):
            return False
        return True

    def close(self):
        if self.peer:
            self.peer.close()


def passes(comparison, profile, options, hyperduce, peer, referee):
    generate, check = COMPARISONS[comparison]
    generator = SroiqGenerator if profile.startswith("sroiq") else Generator
    tally = collections.Counter()
    for seed in range(options.seed, options.seed + options.count):
        try:
            case = generate(generator(profile, seed), peer)
            tally[check(case, hyperduce, peer)] += 1
        except GaveUp:
            tally[Outcome.PEER_GAVE_UP] += 1
        except Wrong as wrong:
            if referee.overrules(case, check, hyperduce):
                tally[Outcome.PEER_OVERRULED] += 1
                continue
            tally[Outcome.WRONG] += 1
            title = f"{comparison} --profiles {profile} --seed {seed}"
            if tally[Outcome.WRONG] <= options.shrink:
                report(title, case, wrong, check, hyperduce, peer, referee)
            else:
                print(f"# {title}: {wrong.kind}", flush=True)
    enough = tally[Outcome.CONFIRMED] >= options.least * options.count
    counts = ", ".join(f"{tally[outcome]} {outcome.value}" for outcome in Outcome)
    print(f"{comparison}, {profile}: {counts}{'' if enough else '; TOO FEW were confirmed'}", flush=True)
    return enough and not tally[Outcome.WRONG]


def main():
    options = parse_arguments()
    with tempfile.TemporaryDirectory(prefix="hyperduce-differential-") as folder:
        try:
            peer = PEERS[options.peer](Path(folder))
        except Absent as absent:
            print(f"skipped: {absent}")
            return SKIPPED
        hyperduce = Hyperduce(options.binary.resolve(), options.backend, Path(folder), options.may_set_aside)
        runs = [(comparison, profile) for comparison in options.comparisons for profile in options.profiles]
        referee = Referee()
        results = [passes(comparison, profile, options, hyperduce, peer, referee) for comparison, profile in runs]
        peer.close()
        referee.close()
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
