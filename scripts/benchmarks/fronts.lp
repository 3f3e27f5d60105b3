% The Pareto points of each problem in a file, by clingo: clingo --outf=3 -c 'problems="FILE"' fronts.lp
% A problem is a line with a ground program over fault/1, holds/1 and observed/1. One process solves them all, each in
% one solver that keeps what it learns from one bound on the faults to the next. It gives up on a problem after 5 s.
#script (python)
import json, threading, time
import clingo

ENCODING = """
{ assume(F) } :- fault(F).
holds(F) :- assume(F).
explained(O) :- observed(O), holds(O).
#maximize { 1,O : explained(O) }.
#show explained/1.
#program limit(n).
#external atmost(n).
:- atmost(n), n + 1 { assume(F) }.
"""

class Front:
    def __init__(self, program):
        self.solver = clingo.Control(["--warn=none"])
        self.solver.add("base", [], program + ENCODING)
        self.solver.ground([("base", [])])

    def optimum(self):
        def note(model):
            self.explained = len(model.symbols(shown=True))
        if self.solver.solve(on_model=note).interrupted:
            raise TimeoutError
        return self.explained

    def optimum_within(self, size):
        switch = clingo.Function("atmost", [size])
        self.solver.ground([("limit", [size])])
        self.solver.assign_external(switch, True)
        count = self.optimum()
        self.solver.release_external(switch)
        return count

    def points(self):
        reachable, points, size = self.optimum(), [[0, 0]], 0
        while points[-1][1] < reachable:
            size += 1
            count = self.optimum_within(size)
            if count > points[-1][1]:
                points.append([size, count])
        return points

def main(control):
    for program in open(control.get_const("problems").string):
        start = time.perf_counter()
        front = Front(program)
        alarm = threading.Timer(5, front.solver.interrupt)
        alarm.start()
        try:
            points = front.points()
        except TimeoutError:
            points = None
        alarm.cancel()
        print(json.dumps({"points": points, "seconds": time.perf_counter() - start}), flush=True)
#end.
