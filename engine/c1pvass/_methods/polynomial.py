"""Models without guards, in time linear in the grammar (section 3 of the paper).

A path is a run when its first nonzero update is an increment. It reaches every positive value up to its gain,
and 0 as well unless its last nonzero update is an increment. So two facts settle every question: the highest
gain of a run, and whether some run can end at 0.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable

from .._automaton import Automaton, Edge, product
from .._bound import NO_RUN, Bound, bound_at, unbounded_rank
from .._budget import Budget
from .._components import Component, components
from .._grammar import grammar_of
from .._paths import Path
from .._ranks import add, gain_of
from .._values import Span, Values, values_of
from .decider import Witness
from .saturation import Saturation

_NO_GAIN = -2  # below the gain of every path
# What a symbol can derive: a path without nonzero updates, a path whose last nonzero update is a decrement.
_QUIET, _FALLING = 1, 2


class Polynomial:
    def __init__(self, automaton: Automaton, budget: Budget) -> None:
        self.budget = budget
        self.grammar = grammar = grammar_of(product(automaton, False, _risen, budget)[0], budget)
        self.accepted = grammar.accepted
        self.components = list(components(grammar.rules, [] if self.accepted is None else [self.accepted]))
        self.top = unbounded_rank(grammar)

    def find(self, rank: int, *, exact: bool) -> Witness | None:
        if self.accepted is None:
            return None
        if exact and rank == 0:
            holds = self._ends_at_zero(self.accepted)
        else:
            holds = min(rank, self.top) <= self._highest_gain(self.accepted)
        return (lambda: self._path(rank, exact)) if holds else None

    def bound(self) -> Bound:
        return NO_RUN if self.accepted is None else bound_at(self._highest_gain(self.accepted), self.top)

    def values(self) -> Values:
        if self.accepted is None:
            return Values(())
        lowest = 0 if self._ends_at_zero(self.accepted) else 1
        return values_of([Span(lowest, self._highest_gain(self.accepted))], self.top)

    def _path(self, rank: int, exact: bool) -> Path:
        """Without guards a front has at most a few effects, so the saturation is polynomial too."""
        witness = Saturation(self.grammar, Budget()).find(rank, exact=exact)
        assert witness is not None, "the polynomial method and the saturation disagree"
        return witness()

    def _highest_gain(self, root: int) -> int:
        gains = self._table([gain_of(edge.update) for edge in self.grammar.edges], 0, _NO_GAIN)
        top = self.top

        def improve(old: int, left: int, right: int) -> int:
            return max(old, add(left, right, top))

        for component in self.components:
            if component.heads:
                start = self._least_gain(component, gains)
                for member in component.members:
                    gains[member] = start
            self._settle(component, gains, improve)
        return gains[root]

    def _least_gain(self, component: Component, gains: list[int]) -> int:
        """The highest gain of each member of a cyclic component is this, or one more.

        If some cycle gains, all members are unbounded. Otherwise each can get to the best way out for no
        change in the sum, and what remains open is whether it can avoid all decrements.
        """
        inside = set(component.members)
        best_exit, branches = _NO_GAIN, False
        for member in component.members:
            for left, right in self.grammar.rules[member]:
                if left in inside and right in inside:
                    branches = True
                elif left not in inside and right not in inside:
                    best_exit = max(best_exit, add(gains[left], gains[right], self.top))
                elif gains[right if left in inside else left] > 0:
                    return self.top
        if best_exit == self.top or (branches and best_exit > 0):
            return self.top
        return add(best_exit, -1, self.top)

    def _ends_at_zero(self, root: int) -> bool:
        updates = (edge.update for edge in self.grammar.edges)
        endings = self._table([0 if u > 0 else _FALLING if u else _QUIET for u in updates], _QUIET, 0)

        def improve(old: int, left: int, right: int) -> int:
            return old | (right & _FALLING) | (left if right & _QUIET else 0)

        for component in self.components:
            self._settle(component, endings, improve)
        return endings[root] != 0

    def _table(self, of_edges: list[int], of_empty: int, of_nonterminals: int) -> list[int]:
        return [*of_edges, of_empty] + [of_nonterminals] * (len(self.grammar.rules) - len(of_edges) - 1)

    def _settle(
        self, component: Component, table: list[int], improve: Callable[[int, int, int], int]
    ) -> None:
        """Apply the members' rules until nothing changes. No entry of `table` changes more than twice."""
        pending = [(head, *body) for head in component.members for body in self.grammar.rules[head]]
        self.budget.spend(len(pending))
        users = defaultdict(list)
        if component.heads:
            for rule in pending:
                users[rule[1]].append(rule)
                users[rule[2]].append(rule)
        while pending:
            head, left, right = pending.pop()
            new = improve(table[head], table[left], table[right])
            if new != table[head]:
                table[head] = new
                pending += users.get(head, ())


def _risen(risen: bool, edge: Edge) -> tuple[bool, ...]:
    """Has there been an increment? Until then, no decrement is possible."""
    if risen or edge.update > 0:
        return (True,)
    return () if edge.update else (False,)
