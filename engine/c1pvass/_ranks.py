"""Counter values, up to what an integer guard can tell apart.

    value   0   (0, 1)   1   (1, 2)   2   ...
    rank    0     1      2     3      4   ...

A value meets guard g when its rank is at least 2g. The greedy run takes increments in full and decrements by
a vanishing amount, so a path's effect on it is a rank too, its *gain*: twice the sum of the increments, less
one if there is a decrement. `+2, -5, +1` gains 5, "just under 3"; `-5` alone gains -1.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction


def rank_of(value: int | Fraction) -> int:
    whole, rest = divmod(value.numerator, value.denominator)
    return 2 * whole + (rest > 0)


def gain_of(update: int) -> int:
    return 2 * update if update >= 0 else -1


def add(first: int, second: int, top: int) -> int:
    """The gain of two paths in a row. `top` stands for "more than matters" and absorbs the rest."""
    if first >= top or second >= top:
        return top
    total = first + second + (first & second & 1)  # two vanishing losses make one
    return total if total < top else top


def need_before(need: int, gain: int) -> int:
    """The least rank from which a path with this gain ends on rank `need` or higher."""
    if gain > need:
        return 0
    return (need | 1) - gain - 1 if gain & 1 else need - gain
