"""Any model, through one Presburger formula of polynomial size (after section 4 of the paper)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from .._automaton import Automaton
from .._bound import NO_RUN, Bound, bound_at, unbounded_rank
from .._budget import Budget
from .._grammar import Grammar, grammar_of
from .._numbers import format_integer
from .._values import Span, Values, values_of
from .assembly import assemble
from .decider import Witness
from .formula import GAIN, TARGET, Formula
from .phases import phased
from .solver import Solver


class Parikh:
    def __init__(self, automaton: Automaton, budget: Budget) -> None:
        self.automaton = automaton
        self.budget = budget
        self.top = unbounded_rank(grammar_of(automaton, budget))

    def find(self, rank: int, *, exact: bool) -> Witness | None:
        problem = self._problem(two_sided=exact)
        if problem is None or (solution := problem.solver.solve(_target_is(rank))) is None:
            return None
        counts = {(rule.head, rule.body): solution(rule.uses) for rule in problem.formula.rules}
        return lambda: assemble(problem.grammar, counts)

    def bound(self) -> Bound:
        problem = self._problem(two_sided=False)
        gain = None if problem is None else self._highest_gain(problem.solver)
        return NO_RUN if gain is None else bound_at(gain, self.top)

    def values(self) -> Values:
        """Sweep upwards: find the next rank that is reached, then the best gain of a path that reaches it.

        Every path's interval touches a guard or 0, so there are at most two rounds for each of those.
        """
        problem = self._problem(two_sided=True)
        spans: list[Span] = []
        floor = 0
        while problem and floor <= self.top and (first := _lowest_target(problem.solver, floor)) is not None:
            last = self._highest_gain(problem.solver, _target_is(first))
            assert last is not None
            spans.append(Span(first, last))
            floor = last + 1
        return values_of(spans, self.top)

    def _problem(self, *, two_sided: bool) -> _Problem | None:
        """None if no path is accepted whatever the counter does."""
        product = phased(self.automaton, self.budget, two_sided=two_sided)
        grammar = grammar_of(product.automaton, self.budget)
        if grammar.accepted is None:
            return None
        formula = Formula(product, grammar, grammar.accepted, two_sided=two_sided)
        return _Problem(grammar, formula, Solver(formula.variables, formula.assertions, self.budget))

    def _highest_gain(self, solver: Solver, *conditions: str) -> int | None:
        def at_least(rank: int) -> int | None:
            solution = solver.solve(*conditions, f"(>= {GAIN} {format_integer(rank)})")
            return None if solution is None else solution(GAIN)

        known = at_least(0)
        if known is None:
            return None
        return self.top if at_least(self.top) is not None else _maximum(at_least, known, self.top - 1)


@dataclass(frozen=True)
class _Problem:
    grammar: Grammar
    formula: Formula
    solver: Solver


def _target_is(rank: int) -> str:
    return f"(= {TARGET} {format_integer(rank)})"


def _lowest_target(solver: Solver, floor: int) -> int | None:
    def at_least(negated: int) -> int | None:
        solution = solver.solve(f"(<= {format_integer(floor)} {TARGET} {format_integer(-negated)})")
        return None if solution is None else -solution(TARGET)

    solution = solver.solve(f"(>= {TARGET} {format_integer(floor)})")
    return None if solution is None else -_maximum(at_least, -solution(TARGET), -floor)


def _maximum(at_least: Callable[[int], int | None], known: int, limit: int) -> int:
    """The greatest member of a set, given one member, an upper limit, and a way to find members.

    Strides double until one overshoots, and then the gap is halved: `limit` may be astronomically far off.
    """
    stride = 1
    while known < limit:
        probe = known + min(stride, (limit - known + 1) // 2)
        found = at_least(probe)
        if found is None:
            limit = probe - 1
        else:
            known, stride = found, 2 * stride
    return known
