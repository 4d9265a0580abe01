"""Values as sums of symbols, so that `rest = n - 1` followed by `f(rest + 2)` is known to pass `n + 1`."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Literal, NamedTuple

from c1pvass_frontend.arithmetic import MOST_BITS, Scalar, calculate, compare
from c1pvass_frontend.program.expressions import (
    Binary,
    Catches,
    Compare,
    Const,
    Expr,
    Fault,
    TypeTest,
    Variable,
)


class Linear(NamedTuple):
    """`constant` plus each symbol times its coefficient. There is at least one symbol."""

    terms: frozenset[tuple[Hashable, int]]
    constant: int = 0

    @classmethod
    def of(cls, symbol: Hashable, constant: int = 0) -> Linear:
        return cls(frozenset([(symbol, 1)]), constant)

    @property
    def symbols(self) -> set[Hashable]:
        return {symbol for symbol, _ in self.terms}

    def coefficient(self, symbol: Hashable) -> int:
        return next((factor for each, factor in self.terms if each == symbol), 0)


Symbolic = Linear | Scalar | Fault


class Gap(NamedTuple):
    """An open comparison: the branch goes to its side `holds_on` when `form <symbol> 0`."""

    form: Linear
    symbol: Literal["<", "<=", "=="]
    holds_on: bool = True

    def at_most(self, side: bool) -> Linear | None:
        """A form that is at most 0, in integers, just when the branch goes to `side`; none for `==`."""
        if self.symbol == "==":
            return None
        slack = self.form.constant + (self.symbol == "<")
        if side == self.holds_on:
            return Linear(self.form.terms, slack)
        return Linear(frozenset((symbol, -factor) for symbol, factor in self.form.terms), 1 - slack)


def offset(value: Symbolic, symbol: Hashable) -> int | None:
    """The `c` for which the value is `symbol + c`."""
    return value.constant if isinstance(value, Linear) and value.terms == {(symbol, 1)} else None


def combine(left: Linear | int, right: Linear | int, factor: int) -> Linear | int:
    """`left + factor * right`."""
    terms: dict[Hashable, int] = {}
    constant = 0
    for value, scale in ((left, 1), (right, factor)):
        constant += scale * (value.constant if isinstance(value, Linear) else value)
        for symbol, coefficient in value.terms if isinstance(value, Linear) else ():
            terms[symbol] = terms.get(symbol, 0) + scale * coefficient
    kept = frozenset(term for term in terms.items() if term[1])
    return Linear(kept, constant) if kept else constant


class Evaluator(NamedTuple):
    lookup: Callable[[Variable], Symbolic]
    unknown: Callable[[Expr], Linear]
    """Gives a new symbol for an expression that is not linear."""

    def value(self, expression: Expr) -> Symbolic:
        if isinstance(expression, Variable):
            return self.lookup(expression)
        if isinstance(expression, Const):
            return expression.value
        result = self._arithmetic(expression) if isinstance(expression, Binary) else None
        size = result.constant if isinstance(result, Linear) else result
        if size is None or (isinstance(size, int) and size.bit_length() > MOST_BITS):
            return self.unknown(expression)
        return result

    def _arithmetic(self, expression: Binary) -> Linear | int | float | None:
        symbol, left, right = expression.symbol, self.value(expression.left), self.value(expression.right)
        if not isinstance(left, Linear) and not isinstance(right, Linear):
            try:
                return calculate(symbol, left, right)
            except (ArithmeticError, ValueError):
                return None
        if not isinstance(left, Linear | int) or not isinstance(right, Linear | int):
            return None
        if symbol in ("+", "-"):
            return combine(left, right, 1 if symbol == "+" else -1)
        return left if symbol == "//" and right == 1 else None

    def condition(self, expression: Expr) -> bool | Gap | None:
        """The outcome if it is known, else the comparison if it is linear."""
        if isinstance(expression, Catches):
            return expression.outcome(self.lookup(expression.error))
        if isinstance(expression, TypeTest):
            return expression.of_integer if type(self.value(expression.operand)) is int else None
        if not isinstance(expression, Compare):
            value = self.value(expression)
            return Gap(value, "==", holds_on=False) if isinstance(value, Linear) else bool(value)
        left, right = self.value(expression.left), self.value(expression.right)
        if not isinstance(left, Linear) and not isinstance(right, Linear):
            return compare(expression.symbol, left, right)
        if (
            expression.symbol == "is"
            or not isinstance(left, Linear | int)
            or not isinstance(right, Linear | int)
        ):
            return None
        difference = combine(left, right, -1)
        if isinstance(difference, Linear):
            return Gap(difference, expression.symbol)
        return compare(expression.symbol, difference, 0)
