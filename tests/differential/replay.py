"""Check the relaxation's invariant on one trace, without the engine.

The model must have a run that takes the same arms in the same order, makes the same calls, and enters each
function with a counter at least as high as the program's. A higher counter never blocks a run, so it is
enough to keep the highest for each state. That is held as a rank: `2v` is the value `v`, and `2v - 1` is
just below it, where the least of decrements leaves a counter.
"""

from collections import defaultdict, deque
from functools import cache
from math import inf

from tests.differential.trace import Arm

_PUMPED = 12
"""A state whose rank has risen this often between two events is taken to lie on a rising loop."""


class Unmatched(Exception):
    """The model cannot follow the trace."""


class Replay:
    """A position is a set of (state, symbol on top of the stack, highest rank there)."""

    def __init__(self, relaxed, functions):
        self._relaxed, self._functions = relaxed, functions
        self._steps, self._pushes, self._pops = defaultdict(list), defaultdict(list), defaultdict(list)
        for move in relaxed.model.transitions:
            (self._pushes if move.push else self._pops if move.pop else self._steps)[move.source].append(move)
        # Traces come to the same positions again and again.
        self._spread, self._take = cache(self._spread), cache(self._take)
        self._enter, self._resume = cache(self._enter), cache(self._resume)
        self._outside, self._restarts = self._spread(frozenset([(relaxed.model.initial, None, 0)]))

    def check(self, root):
        """Raises `Unmatched`."""
        end = self._relaxed.ends[root.function]
        pushed = self._moved(self._outside, self._pushes)
        self._follow(root, _best((move.target, end, rank) for move, _, rank in pushed if move.push == end))

    def _follow(self, activation, position):
        """The position after all of a call's events."""
        position = self._high_enough(activation, position)
        for event in self._events(activation):
            if isinstance(event, Arm):
                position = self._take(position, event)
                if not position:
                    raise Unmatched(f"no run takes {event} in the call with {activation.values}")
            elif inside := self._enter(position, event.function):
                position = self._resume(position, self._follow(event, inside))
            else:
                raise Unmatched(f"no run calls the function on line {event.function} with {event.values}")
        return position

    def _events(self, activation):
        """A helper's own arms are not followed, but the calls that it makes are."""
        for event in activation.events:
            if isinstance(event, Arm) or event.function in self._functions:
                yield event
            else:
                yield from (each for each in self._events(event) if not isinstance(each, Arm))

    def _high_enough(self, activation, position):
        relaxed = self._relaxed
        value = activation.values.get(relaxed.holders.get(activation.function))
        if value is None:
            return position
        needed = 2 * (relaxed.sign * value + relaxed.shift)
        kept = frozenset(each for each in position if each[2] >= needed or each[0] not in relaxed.entries)
        if not kept:
            raise Unmatched(f"the counter is too low on line {activation.function} for {activation.values}")
        return kept

    def _take(self, position, arm):
        _, arrived = self._spread(position)
        return frozenset(each for each in arrived if self._relaxed.arms.get(each[0]) == arm)

    def _enter(self, position, function):
        """A function is entered by a push, or as a new start."""
        free, _ = self._spread(position)
        pushed = ((move.target, move.push, rank) for move, _, rank in self._moved(free, self._pushes))
        return _best(
            each for each in (*pushed, *self._restarts) if self._relaxed.entries.get(each[0]) == function
        )

    def _resume(self, position, inside):
        """The caller goes on after a pop, or by a step past the call."""
        (free, _), (ended, _) = self._spread(position), self._spread(inside)
        below = {(move.push, symbol) for state, symbol, _ in free for move in self._pushes[state]}
        popped = (
            (move.target, symbol, rank)
            for move, top, rank in self._moved(ended, self._pops)
            for pushed, symbol in below
            if move.pop == top == pushed
        )
        return _best((*free, *popped))

    def _moved(self, position, moves):
        """Each move that is allowed, with the symbol that was on top and the new rank."""
        for state, symbol, rank in position:
            for move in moves[state]:
                new = rank + 2 * move.update if move.update >= 0 else rank - (rank % 2 == 0)
                if new >= 2 * self._relaxed.model.guards.get(move.target, 0):
                    yield move, symbol, new

    def _spread(self, position):
        """Where steps lead before the next event, and the arms and entries at which they stop."""
        free, arrived = {(state, symbol): rank for state, symbol, rank in position}, {}
        pending, rises = deque(free), defaultdict(int)
        while pending:
            source = pending.popleft()
            for move, symbol, rank in self._moved([(*source, free[source])], self._steps):
                is_event = move.target in self._relaxed.arms or move.target in self._relaxed.entries
                known, key = arrived if is_event else free, (move.target, symbol)
                if rank > known.get(key, -1):
                    rises[key] += 1
                    known[key] = rank if rises[key] < _PUMPED else inf
                    pending += [] if is_event else [key]
        return tuple(frozenset((*key, rank) for key, rank in each.items()) for each in (free, arrived))


def _best(places):
    ranks = {}
    for state, symbol, rank in places:
        ranks[state, symbol] = max(rank, ranks.get((state, symbol), 0))
    return frozenset((*key, rank) for key, rank in ranks.items())
