"""Evenly spaced sets of integers. One stands for all the values of a counter that has run off."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd
from typing import NamedTuple

from c1pvass_frontend.arithmetic import MOST_BITS


class Range(NamedTuple):
    """The integers from `low` to `high` that are `residue` modulo `step`. An end that is `None` is open."""

    low: int | None
    high: int | None
    step: int = 1
    residue: int = 0

    def __contains__(self, value: object) -> bool:
        if not isinstance(value, int):
            return False
        is_between = (self.low is None or self.low <= value) and (self.high is None or value <= self.high)
        return is_between and (value - self.residue) % (self.step or 1) == 0


Integers = int | Range
ANY_INTEGER = Range(None, None)


def as_range(value: Integers) -> Range:
    """A single integer has step 0."""
    return value if isinstance(value, Range) else Range(int(value), int(value), 0, int(value))


def between(low: int | None, high: int | None, step: int = 1, residue: int = 0) -> Integers | None:
    """The set in its one normal form; `None` if it is empty."""
    if step == 0:
        return residue if residue in Range(low, high) else None
    if step.bit_length() > MOST_BITS:
        step = 1
    low = None if low is None or low.bit_length() > MOST_BITS else low + (residue - low) % step
    high = None if high is None or high.bit_length() > MOST_BITS else high - (high - residue) % step
    if low is not None and high is not None and low >= high:
        return low if low == high else None
    return Range(low, high, step, residue % step)


def _filled(low: int | None, high: int | None, step: int = 1, residue: int = 0) -> Integers:
    result = between(low, high, step, residue)
    assert result is not None
    return result


def clip(value: Integers, low: int | None, high: int | None) -> Integers | None:
    whole = as_range(value)
    lows = [each for each in (whole.low, low) if each is not None]
    highs = [each for each in (whole.high, high) if each is not None]
    return between(max(lows, default=None), min(highs, default=None), whole.step, whole.residue)


def hull(first: Integers, second: Integers) -> Integers:
    a, b = as_range(first), as_range(second)
    low = None if a.low is None or b.low is None else min(a.low, b.low)
    high = None if a.high is None or b.high is None else max(a.high, b.high)
    return _filled(low, high, gcd(a.step, b.step, a.residue - b.residue), a.residue)


def widen(old: Integers, new: Integers, landmarks: Sequence[int] = ()) -> Integers:
    """A set that holds both, with each end that has moved pushed on to the next landmark, or open."""
    before, both = as_range(old), as_range(hull(old, new))
    low, high = both.low, both.high
    if low is not None and low != before.low:
        low = max((mark for mark in landmarks if mark <= low), default=None)
    if high is not None and high != before.high:
        high = min((mark for mark in landmarks if mark >= high), default=None)
    return _filled(low, high, both.step, both.residue)


def calculate(symbol: str, left: Integers, right: Integers) -> Integers | None:
    """A set that holds every result; `None` if a result may be no integer, or an error."""
    a, b = as_range(left), as_range(right)
    if symbol == "-":
        symbol, b = "+", as_range(_scaled(b, -1))
    if symbol == "+":
        low = None if a.low is None or b.low is None else a.low + b.low
        high = None if a.high is None or b.high is None else a.high + b.high
        return _filled(low, high, gcd(a.step, b.step), a.residue + b.residue)
    if symbol == "*":
        return _product(a, b)
    if symbol == "min":
        return _scaled(as_range(_greater(as_range(_scaled(a, -1)), as_range(_scaled(b, -1)))), -1)
    if symbol == "max":
        return _greater(a, b)
    return _divided(symbol, a, right) if isinstance(right, int) else None


def _scaled(a: Range, factor: int) -> Integers:
    ends = [None if end is None else end * factor for end in (a.low, a.high)]
    low, high = ends if factor >= 0 else ends[::-1]
    return _filled(low, high, a.step * abs(factor), a.residue * factor)


def _product(a: Range, b: Range) -> Integers:
    if a.step == 0 or b.step == 0:
        return _scaled(b, a.residue) if a.step == 0 else _scaled(a, b.residue)
    if a.low is None or b.low is None or min(a.low, b.low) < 0:
        return ANY_INTEGER
    return _filled(min(a.low * b.low, 2 ** (MOST_BITS - 1)), None)


def _greater(a: Range, b: Range) -> Integers:
    low = max((each for each in (a.low, b.low) if each is not None), default=None)
    return _filled(low, None if a.high is None or b.high is None else max(a.high, b.high))


def _divided(symbol: str, a: Range, divisor: int) -> Integers | None:
    if symbol == ">>" and 0 <= divisor < MOST_BITS:
        symbol, divisor = "//", 1 << divisor
    elif symbol == "<<" and 0 <= divisor < MOST_BITS:
        return _scaled(a, 1 << divisor)
    elif symbol == "&" and divisor >= 0:
        return _divided("%", a, divisor + 1) if divisor & (divisor + 1) == 0 else _filled(0, divisor)
    if divisor <= 0:
        return None
    if symbol == "%":
        step = gcd(a.step, divisor)
        return _filled(0, divisor - 1, step, a.residue)
    if symbol == "//":
        low, high = (None if end is None else end // divisor for end in (a.low, a.high))
        is_even = a.step % divisor == 0
        return _filled(low, high, a.step // divisor if is_even else 1, a.residue // divisor if is_even else 0)
    return None
