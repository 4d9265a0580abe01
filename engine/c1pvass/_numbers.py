"""Decimal text for numbers of any size.

`int` and `str` refuse more than a few thousand digits. That limit belongs to the whole process,
so a library may not lift it: these functions convert in pieces that stay below its lowest setting.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction

_SAFE_DIGITS = 600


def parse_integer(text: str) -> int:
    """The value of an optional minus sign followed by digits."""
    if len(text) <= _SAFE_DIGITS:
        return int(text)
    if text.startswith("-"):
        return -parse_integer(text[1:])
    half = len(text) // 2
    shift: int = 10**half
    return parse_integer(text[:-half]) * shift + parse_integer(text[-half:])


def format_integer(number: int) -> str:
    digits = number.bit_length() * 3 // 10  # never an overestimate
    if digits <= _SAFE_DIGITS:
        return str(number)
    if number < 0:
        return "-" + format_integer(-number)
    half = digits // 2
    high, low = divmod(number, 10**half)
    return format_integer(high) + format_integer(low).zfill(half)


def format_signed(number: int) -> str:
    return ("" if number < 0 else "+") + format_integer(number)


def format_rational(number: int | Fraction) -> str:
    numerator = format_integer(number.numerator)
    return numerator if number.denominator == 1 else f"{numerator}/{format_integer(number.denominator)}"
