"""For each nonterminal, the effects of its paths that no other path improves on: its *front*.

With `X -> +1 X | guard 1000`, the front of X starts as {needs 1000, gains 0}. The next round finds
{needs 999, gains 1}, derived from an effect of X itself. What surrounds the inner X can be repeated at will,
so the round adds the limit {needs 0, gains without bound}, which replaces both. A third finds nothing new.

Every effect belongs to real paths and only dominated ones are dropped, so the result is exact. Pumping just
gets there sooner. Fronts can be exponentially large, as they must be for an NP-hard problem.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from heapq import heappop, heappush

from .._budget import Budget
from .._components import Component, components
from .._grammar import Grammar
from .effects import Algebra, Effect, undominated


def saturate(grammar: Grammar, roots: Iterable[int], algebra: Algebra, budget: Budget) -> list[list[Effect]]:
    """The fronts of `roots` and of all they use, by symbol. A prefix's front holds only actual runs."""
    saturation = _Saturation(grammar, algebra, budget)
    for component in components(grammar.rules, roots):
        if component.heads:
            saturation.iterate(component)
        else:
            saturation.improve(component.members[0])
    return saturation.fronts


class _Saturation:
    def __init__(self, grammar: Grammar, algebra: Algebra, budget: Budget) -> None:
        self.rules = grammar.rules
        self.prefixes = set(grammar.prefixes.values())
        self.algebra = algebra
        self.budget = budget
        self.clock = 0
        self.fronts = [[algebra.edge(edge)] for edge in grammar.edges] + [[algebra.empty()]]
        self.fronts += [[] for _ in range(grammar.empty + 1, len(grammar.rules))]

    def iterate(self, component: Component) -> None:
        """Sweep over the members whose inputs have changed, until none has."""
        members = component.members
        bits = {head: 1 << index for index, head in enumerate(component.heads)}
        users = defaultdict(list)
        for place, member in enumerate(members):
            for body in self.rules[member]:
                for symbol in body:
                    users[symbol].append(place)
        visited = [0] * len(members)  # the clock at each member's last visit
        queue = [(0, place) for place in range(len(members))]
        queued = [True] * len(members)
        while queue:
            sweep, place = heappop(queue)
            queued[place] = False
            member = members[place]
            since, visited[place] = visited[place], self.clock + 1
            if self.improve(member, since, bits.get(member, 0)):
                for user in users[member]:
                    if not queued[user]:
                        queued[user] = True
                        heappush(queue, (sweep + (user <= place), user))
        for member in members:  # the next component uses the same bits
            for effect in self.fronts[member]:
                effect.forget_heads()

    def improve(self, symbol: int, since: int = 0, head: int = 0) -> bool:
        """Apply the symbol's rules to the effects born at `since` or later. Did its front change?"""
        fronts, join = self.fronts, self.algebra.join
        candidates = []
        for left, right in self.rules[symbol]:
            seconds = fronts[right]
            for first in fronts[left]:
                self.budget.spend(len(seconds))
                for second in seconds:
                    if first.born >= since or second.born >= since:
                        candidates.append(join(first, second))
        front = self.merge(symbol, fronts[symbol], candidates)
        if head:
            looping = [effect for effect in front if not effect.born and effect.heads_inside & head]
            front = self.merge(symbol, front, [limit for it in looping for limit in self.limits(it, head)])
        fronts[symbol] = front
        self.clock += 1
        changed = False
        for effect in front:
            if not effect.born:
                effect.stamp(self.clock, head)
                changed = True
        return changed

    def merge(self, symbol: int, front: list[Effect], candidates: list[Effect]) -> list[Effect]:
        if symbol in self.prefixes:
            # A prefix starts from 0, and nothing comes before it that its backward gain could serve.
            candidates = [effect for effect in candidates if not effect.need]
            for effect in candidates:
                effect.back_gain = 0
        return undominated(front + candidates, self.budget) if candidates else front

    def limits(self, effect: Effect, head: int) -> list[Effect]:
        """Pump an effect of a loop head around an earlier effect of that head.

        With `X -> X +1 X X` it matters which. Pumping the first X lowers no need, and pumping the third still
        needs what the second does, so the need would fall by 1 a round. The first X that follows an
        increment is the one. The backward side wants the last X that precedes a decrement, likewise.
        """
        limits = [self.pump(effect, head, forward=True)]
        if self.algebra.back_top:
            limits.append(self.pump(effect, head, forward=False))
        return limits

    def pump(self, effect: Effect, head: int, *, forward: bool) -> Effect:
        join = self.algebra.join
        before = after = self.algebra.empty()
        inner = effect
        while inner.head != head:
            self.budget.spend(1)
            assert isinstance(inner.origin, tuple) and len(inner.origin) == 2
            first, second = inner.origin
            if forward:
                picky = before.gain <= 0 and inner.heads_after_rise & head
                go_left = bool((first.heads_after_rise if picky else first.heads_inside) & head)
            else:
                picky = after.back_gain <= 0 and inner.heads_before_fall & head
                go_left = not (second.heads_before_fall if picky else second.heads_inside) & head
            if go_left:
                inner, after = first, join(second, after)
            else:
                inner, before = second, join(before, first)
        return self.algebra.pump(before, inner, after)
