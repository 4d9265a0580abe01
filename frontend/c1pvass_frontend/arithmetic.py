"""Python's arithmetic on known numbers, with a cap on their size."""

import ast
import operator
from collections.abc import Callable
from typing import Any

Scalar = int | float | str | None

MOST_BITS = 512
"""A larger integer is unknown, so that `n * n` in a recursion cannot eat the machine."""

TRUNCATE = "int/"
"""The operator for `int(a / b)`."""

SYMBOLS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Mod: "%", ast.Pow: "**",
    ast.LShift: "<<", ast.RShift: ">>", ast.BitAnd: "&", ast.BitOr: "|", ast.BitXor: "^",
}  # fmt: skip

_FUNCTIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "//": operator.floordiv, "%": operator.mod,
    "**": operator.pow, "<<": operator.lshift, ">>": operator.rshift, "&": operator.and_, "|": operator.or_,
    "^": operator.xor, "min": min, "max": max, TRUNCATE: operator.truediv,
}  # fmt: skip


def compare(symbol: str, left: object, right: object) -> bool | None:
    """The outcome of a comparison of two known values; `None` where they have no order."""
    if symbol in ("==", "is"):
        return left == right
    if not isinstance(left, int | float) or not isinstance(right, int | float):
        return None
    return left < right if symbol == "<" else left <= right


def calculate(symbol: str, left: object, right: object) -> int | float | None:
    """The result, or `None` if it is no integer of a size to keep. Raises what Python would raise.

    Floats are no counters: they go only through the operators that keep them exact enough to compare.
    """
    if not isinstance(left, int | float) or not isinstance(right, int | float) or symbol not in _FUNCTIONS:
        return None
    if isinstance(left, float) or isinstance(right, float):
        exact = symbol in ("+", "-", "min", "max") and max(abs(left), abs(right)) < 2**50
        infinite = symbol == "-" and left == 0
        return float(_FUNCTIONS[symbol](left, right)) if exact or infinite else None
    if symbol == "**" and (right < 0 or left.bit_length() * right > 2 * MOST_BITS):
        return None
    if symbol == "<<" and right > MOST_BITS:
        return None
    result = int(_FUNCTIONS[symbol](left, right))
    return result if result.bit_length() <= MOST_BITS else None
