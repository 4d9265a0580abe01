"""The only module that talks to Z3. Numbers cross as text, since Z3's bindings have the digit limit."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from .._budget import Budget, Undecided
from .._numbers import parse_integer

Solution = Callable[[str], int]  # the value of each variable

_LONGEST_TIMEOUT_MS = 2**32 - 1


class Solver:
    def __init__(self, variables: Iterable[str], assertions: Iterable[str], budget: Budget) -> None:
        import z3

        self.budget = budget
        self.context = z3.Context()  # our own, so that neither threads nor earlier questions interfere
        self.solver = z3.SimpleSolver(ctx=self.context)
        self.solver.from_string(
            "".join(f"(declare-const {name} Int)" for name in variables) + _script(assertions)
        )

    def solve(self, *conditions: str) -> Solution | None:
        """A solution that also meets `conditions`, if there is one."""
        import z3

        if (seconds := self.budget.seconds_left()) is not None:
            self.solver.set(timeout=int(min(seconds * 1000 + 1, _LONGEST_TIMEOUT_MS)))
        self.solver.push()
        try:
            self.solver.from_string(_script(conditions))
            result = self.solver.check()
            if result == z3.unsat:
                return None
            if result != z3.sat:
                self.budget.seconds_left()  # the usual cause has a better message
                raise Undecided(f"Z3 gave up: {self.solver.reason_unknown()}")
            model = self.solver.model()
        finally:
            self.solver.pop()
        return lambda name: parse_integer(model.eval(z3.Int(name, self.context), True).as_string())


def _script(assertions: Iterable[str]) -> str:
    return "".join(f"(assert {assertion})" for assertion in assertions)
