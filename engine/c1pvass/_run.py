"""Scaling factors that make a path into a run.

Take `+3, -2` and the target 2. The greedy run from 0 goes 0, 3, just under 3. The greedy run backwards from 2
goes 2, 4, just under 4. The lower of the two at each point is 0, 3, 2: it starts at 0, ends at 2, meets every
guard that both meet, and each of its steps lies between theirs. So it is a run.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ._paths import Path, walk


@dataclass(frozen=True, slots=True)
class Step:
    transition: int  # an index into `Model.transitions`
    scale: Fraction
    counter: Fraction  # after the step


class Run:
    """An accepted run. It may be exponentially long, so its steps are made as they are asked for."""

    def __init__(self, find_path: Callable[[], Path], target: Fraction, *, exact: bool) -> None:
        self._find_path = find_path
        self._target = target
        self._exact = exact

    @property
    def length(self) -> int:
        """The number of steps. It is not `len()`, which stops at 2^63."""
        return self._path.length

    @property
    def value(self) -> Fraction:
        """The counter at the end."""
        return self._counter(self._path.rise, self._path.fall)

    def __iter__(self) -> Iterator[Step]:
        return self.steps()

    def steps(self, start: int = 0) -> Iterator[Step]:
        """The steps from index `start` on, without making the earlier ones."""
        if start < 0:
            raise ValueError("start must be 0 or more")
        before = None
        for edge, rise, fall in walk(self._path, start):
            assert edge.transition is not None
            if before is None:
                before = self._counter(rise, fall)
            if edge.update:
                after = self._counter(rise + max(edge.update, 0), fall + max(-edge.update, 0))
                yield Step(edge.transition, (after - before) / edge.update, after)
                before = after
            else:
                yield Step(edge.transition, Fraction(1), before)

    @cached_property
    def _path(self) -> Path:
        return self._find_path()

    @cached_property
    def _small_fall(self) -> Fraction:
        """A factor for all decrements that together costs neither a guard nor the target."""
        return min(Fraction(1), self._path.rise - self._target) / (self._path.fall or 1)

    @cached_property
    def _small_rise(self) -> Fraction:
        """Likewise for the increments, read backwards from the target."""
        return Fraction(self._target % 1 or 1, self._path.rise or 1)

    def _counter(self, rise: int, fall: int) -> Fraction:
        """The counter after the part of the path that has this rise and fall."""
        forward = rise - self._small_fall * fall
        if not self._exact:
            return forward
        backward = self._target + (self._path.fall - fall) - self._small_rise * (self._path.rise - rise)
        return min(forward, backward)
