"""Coverability as Horn clauses over the reals, for Z3's Spacer.

This is the usual encoding of a recursive program. `at(q, c)`: a run gets to state q with counter c.
`level(e, q, c0, c)`: from entry e with c0, a path that leaves the stack as it was gets to q with c.
Each state, and each pair of an entry and a state, has its own predicate.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import z3

from benchmarks.engine.timing import timed
from c1pvass import Model, Transition


def cover(model: Model, k: int, timeout: float) -> tuple[bool | None, float]:
    """Spacer's answer, or None on a time-out, and its CPU time. Making the clauses is not timed."""
    solver = z3.SolverFor("HORN", ctx=z3.Context())
    solver.set("engine", "spacer", "timeout", int(timeout * 1000))
    solver.from_string(_Clauses(model).script(k))
    result, seconds = timed(solver.check)
    if result != z3.unknown:
        return result == z3.unsat, seconds
    if solver.reason_unknown() not in ("timeout", "canceled"):
        raise RuntimeError(f"Spacer gave up: {solver.reason_unknown()}")
    return None, seconds


class _Clauses:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.number = {state: index for index, state in enumerate(model.states)}
        self.arities: dict[str, int] = {}
        self.leaving = defaultdict(list)
        self.pops = defaultdict(list)
        for move in model.transitions:
            (self.leaving[move.source] if move.pop is None else self.pops[move.pop]).append(move)
        entries = dict.fromkeys(move.target for move in model.transitions if move.push in self.pops)
        self.bodies = {entry: self._body(entry) for entry in entries}

    def script(self, k: int) -> str:
        model = self.model
        clauses = [
            f"(=> (and (= c 0) {self._guard(model.initial, 'c')}) {self._fact(None, model.initial, 'c')})"
        ]
        clauses += self._moves(None, model.states)
        for entry, states in self.bodies.items():
            clauses.append(f"(=> (and (= c c0) {self._guard(entry, 'c')}) {self._fact(entry, entry, 'c')})")
            clauses += self._moves(entry, tuple(states))
        clauses += [f"(=> (and {self._fact(None, state, 'c')} (>= c {k})) false)" for state in model.final]
        variables = " ".join(f"({name} Real)" for name in ("c0", "c", "called", "returning", "next"))
        lines = [f"(declare-fun {name} ({'Real ' * arity}) Bool)" for name, arity in self.arities.items()]
        return "\n".join(lines + [f"(assert (forall ({variables}) {clause}))" for clause in clauses])

    def _body(self, entry: str) -> dict[str, None]:
        """The states of the procedure that starts at `entry`, stepping over its calls."""
        states, pending = {}, [entry]
        while pending:
            if (state := pending.pop()) not in states:
                states[state] = None
                for move in self.leaving[state]:
                    last_moves = [move] if move.push is None else self.pops.get(move.push, [])
                    pending += [last.target for last in last_moves]
        return states

    def _moves(self, entry: str | None, states: tuple[str, ...]) -> Iterator[str]:
        for state in states:
            for move in self.leaving[state]:
                here = self._fact(entry, state, "c")
                if move.push is None or entry is None:
                    there = self._fact(entry, move.target, "next")
                    yield f"(=> (and {here} {self._step(move, 'c', 'next')}) {there})"
                for pop in self.pops.get(move.push, []):
                    if pop.source in self.bodies[move.target]:
                        summary = self._fact(move.target, pop.source, "returning", start="called")
                        steps = f"{self._step(move, 'c', 'called')} {self._step(pop, 'returning', 'next')}"
                        yield f"(=> (and {here} {summary} {steps}) {self._fact(entry, pop.target, 'next')})"

    def _fact(self, entry: str | None, state: str, counter: str, start: str = "c0") -> str:
        if entry is None:
            name, arguments = f"at{self.number[state]}", [counter]
        else:
            name, arguments = f"level{self.number[entry]}_{self.number[state]}", [start, counter]
        self.arities[name] = len(arguments)
        return f"({name} {' '.join(arguments)})"

    def _step(self, move: Transition, before: str, after: str) -> str:
        low, high = (before, after) if move.update > 0 else (after, before)
        change = (
            f"(< {low} {high}) (<= {high} (+ {low} {abs(move.update)}))"
            if move.update
            else f"(= {low} {high})"
        )
        return f"{change} {self._guard(move.target, after)}"

    def _guard(self, state: str, counter: str) -> str:
        return f"(>= {counter} {self.model.guards.get(state, 0)})"
