% The Pareto points of each problem in a file, by clingo: clingo --outf=3 -c 'problems="FILE"' fronts.lp
% A problem is a line with a ground program over fault/1, holds/1 and observed/1. One process solves them all, each in
% one solver that keeps what it learns from one bound on the faults to the next. It gives up on a problem after 5 s.
#script (python)
import json, time, clingo

ENCODING = """
{ assume(F) } :- fault(F).
holds(F) :- assume(F).
#minimize { 1,O : observed(O), not holds(O) }.
bound(K) :- N = #count { F : fault(F) }, K = 0..40, K < N.
#external atmost(K) : bound(K).
:- atmost(K), K + 1 { assume(F) }.
explained(O) :- observed(O), holds(O).
#show explained/1.
"""

def points_of(program, deadline):
    solver = clingo.Control(["--warn=none"])
    solver.add("base", [], program + ENCODING)
    solver.ground([("base", [])])

    def most_explained():
        counts = []
        with solver.solve(on_model=lambda model: counts.append(len(model.symbols(shown=True))), async_=True) as search:
            if not search.wait(max(0.001, deadline - time.perf_counter())):
                search.cancel()
                raise TimeoutError
        return counts[-1]

    reachable, points, size = most_explained(), [[0, 0]], 0
    while points[-1][1] < reachable:
        size += 1
        solver.assign_external(clingo.Function("atmost", [size]), True)
        if (count := most_explained()) > points[-1][1]:
            points.append([size, count])
        solver.release_external(clingo.Function("atmost", [size]))
    return points

def main(control):
    for program in open(control.get_const("problems").string):
        start = time.perf_counter()
        try:
            points = points_of(program, start + 5)
        except TimeoutError:
            points = None
        print(json.dumps({"points": points, "seconds": time.perf_counter() - start}))
#end.
