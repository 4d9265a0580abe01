"""Sets of counter values, such as {0} ∪ (2, 5]."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ._numbers import format_integer

if TYPE_CHECKING:
    from fractions import Fraction


@dataclass(frozen=True, slots=True)
class Interval:
    """A nonempty interval of the rationals. `high` is None if it has no upper end."""

    low: int
    high: int | None
    includes_low: bool
    includes_high: bool

    def __contains__(self, value: int | Fraction) -> bool:
        above = value > self.low or (value == self.low and self.includes_low)
        return above and (
            self.high is None or value < self.high or (value == self.high and self.includes_high)
        )

    def __str__(self) -> str:
        low = format_integer(self.low)
        if self.low == self.high:
            return f"{{{low}}}"
        high = "∞" if self.high is None else format_integer(self.high)
        return f"{'[' if self.includes_low else '('}{low}, {high}{']' if self.includes_high else ')'}"


@dataclass(frozen=True, slots=True)
class Values:
    """A union of intervals, in increasing order, no two of which could be joined."""

    intervals: tuple[Interval, ...]

    def __contains__(self, value: int | Fraction) -> bool:
        return any(value in interval for interval in self.intervals)

    def __bool__(self) -> bool:
        return bool(self.intervals)

    def __str__(self) -> str:
        return " ∪ ".join(map(str, self.intervals)) or "∅"


class Span(NamedTuple):
    """The ranks from `first` to `last`, both included."""

    first: int
    last: int


def values_of(spans: Iterable[Span], top: int) -> Values:
    """The values whose ranks the spans hold. A span that gets to `top` has no end."""
    merged: list[Span] = []
    for first, last in sorted(spans):
        if merged and first <= merged[-1].last + 1:
            merged[-1] = Span(merged[-1].first, max(merged[-1].last, last))
        else:
            merged.append(Span(first, last))
    return Values(tuple(_interval(span, top) for span in merged))


def _interval(span: Span, top: int) -> Interval:
    high = (span.last + 1) // 2 if span.last < top else None
    return Interval(span.first // 2, high, span.first % 2 == 0, high is not None and span.last % 2 == 0)
