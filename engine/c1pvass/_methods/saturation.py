"""Answers read off the front of the accepted paths.

A path reaches exactly the ranks from its backward need up to its gain, so the value set is a union over the
two-sided front. Coverability and the bound look at the gain alone, for which the one-sided front will do.
"""

from __future__ import annotations

from .._bound import NO_RUN, Bound, bound_at, unbounded_rank
from .._budget import Budget
from .._grammar import Grammar
from .._values import Span, Values, values_of
from .decider import Witness
from .effects import Algebra, Effect
from .fronts import saturate
from .unrolling import unroll


class Saturation:
    def __init__(self, grammar: Grammar, budget: Budget) -> None:
        self.grammar = grammar
        self.budget = budget
        self.above_guards = 2 * max(edge.guard for edge in grammar.edges) + 2

    def find(self, rank: int, *, exact: bool) -> Witness | None:
        # Gains beyond the guards and the target are all alike, which keeps the fronts small.
        algebra = Algebra(max(self.above_guards, (rank | 1) + 1), self.above_guards if exact else 0)
        fitting = [effect for effect in self._front(algebra) if effect.back_need <= rank <= effect.gain]
        if not fitting:
            return None
        shortest = min(fitting, key=lambda effect: effect.length)
        return lambda: unroll(shortest, rank, two_sided=exact)

    def bound(self) -> Bound:
        top = unbounded_rank(self.grammar)
        gain = max((effect.gain for effect in self._front(Algebra(top))), default=None)
        return NO_RUN if gain is None else bound_at(gain, top)

    def values(self) -> Values:
        top = unbounded_rank(self.grammar)
        front = self._front(Algebra(top, self.above_guards))
        return values_of((Span(effect.back_need, effect.gain) for effect in front), top)

    def _front(self, algebra: Algebra) -> list[Effect]:
        accepted = self.grammar.accepted
        return [] if accepted is None else saturate(self.grammar, [accepted], algebra, self.budget)[accepted]
