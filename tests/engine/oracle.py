"""Brute force from the definition: follow every short path, with the exact set of values that it allows.

Nothing here knows of greedy runs, ranks or grammars.
"""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from c1pvass import Bound, Model


class Range(NamedTuple):
    low: int
    low_open: bool
    high: int
    high_open: bool

    def has(self, value: Fraction) -> bool:
        above = value > self.low if self.low_open else value >= self.low
        return above and (value < self.high if self.high_open else value <= self.high)

    def after(self, update: int, guard: int) -> Range | None:
        """Add every member of (0, update] or [update, 0), then keep what meets the guard."""
        result = self
        if update > 0:
            result = Range(self.low, True, self.high + update, self.high_open)
        elif update < 0:
            result = Range(self.low + update, self.low_open, self.high, True)
        if result.low < guard:
            result = result._replace(low=guard, low_open=False)
        return result if result.has(Fraction(result.low + result.high, 2)) else None


def explore(model: Model, max_steps: int) -> dict[str, set[Range]]:
    """For each state, the values of the runs of at most `max_steps` steps that end in it."""
    start = Range(0, False, 0, False).after(0, model.guards.get(model.initial, 0))
    frontier = {(model.initial, (), start)} if start else set()
    seen = set(frontier)
    for _ in range(max_steps):
        following = set()
        for state, stack, values in frontier:
            for move in model.transitions:
                if move.source != state or (move.pop is not None and stack[-1:] != (move.pop,)):
                    continue
                kept = stack if move.pop is None else stack[:-1]
                pushed = () if move.push is None else (move.push,)
                if after := values.after(move.update, model.guards.get(move.target, 0)):
                    following.add((move.target, kept + pushed, after))
        frontier = following - seen
        seen |= frontier
    ranges = defaultdict(set)
    for state, _, values in seen:
        ranges[state].add(values)
    return dict(ranges)


def bound_of(ranges: set[Range]) -> Bound:
    if not ranges:
        return Bound(True, None, False)
    high, attained = max((it.high, not it.high_open) for it in ranges)
    return Bound(True, high, attained)
