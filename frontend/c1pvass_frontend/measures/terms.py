"""Symbolic values: sums of symbols, each an input, an unknown, or an operation on other values.

A symbol is *volatile* if it may stand for different values at different times, as `len(queue)` may, and
*whole* if it is surely an integer. Only conditions on whole, steady symbols may rule a path out.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass
from functools import reduce
from typing import Literal, NamedTuple, cast

from c1pvass_frontend.arithmetic import MOST_BITS, calculate
from c1pvass_frontend.program.dataflow import Dataflow
from c1pvass_frontend.program.expressions import Const, Variable
from c1pvass_frontend.program.linear import Linear, Symbolic, combine

Number = Linear | int

_READINGS = {"perhaps", "either", "attribute", "item", "length", "member", "added", "key"}
_PREDICATES = {"none", "equals", "truth", "member", "added"}
_NEVER_NONE = {"slice", "length", "copy", "zip", "tuple", "empty", "with", "key", "//", "%", "*", "/", "&"}


@dataclass(frozen=True, eq=False, slots=True)
class Symbol:
    number: int
    kind: str
    """`input`, `unknown`, an operator, a predicate, or the kind of a `Form`."""
    parts: tuple[Symbolic, ...]
    name: Hashable
    """For an input, its variable."""
    inputs: frozenset[Variable]
    """What it is made from, as far as that is known."""
    is_exact: bool
    """It is made of inputs and constants alone."""
    is_whole: bool
    is_volatile: bool


class Condition(NamedTuple):
    """`form <relation> 0`."""

    form: Linear
    relation: Literal["<=", "==", "!="] = "<="

    @property
    def negated(self) -> Condition:
        if self.relation == "<=":
            return Condition(cast(Linear, combine(1, self.form, -1)))
        return Condition(self.form, "!=" if self.relation == "==" else "==")

    @property
    def is_volatile(self) -> bool:
        return any(each.is_volatile for each in symbols(self.form))

    @property
    def is_reliable(self) -> bool:
        return all(each.is_whole and not each.is_volatile for each in symbols(self.form))


def symbols(value: Symbolic) -> list[Symbol]:
    return cast("list[Symbol]", [each for each, _ in value.terms]) if type(value) is Linear else []


def single(value: Symbolic) -> Symbol | None:
    """The symbol, if the value is nothing else."""
    if type(value) is Linear and not value.constant and len(value.terms) == 1:
        ((symbol, factor),) = value.terms
        return cast(Symbol, symbol) if factor == 1 else None
    return None


def inputs_of(value: Symbolic) -> frozenset[Variable]:
    return frozenset[Variable]().union(*[each.inputs for each in symbols(value)])


def is_exact(value: Symbolic) -> bool:
    return all(each.is_exact for each in symbols(value))


def minus(left: Number, right: Number) -> Number:
    return combine(left, right, -1)


def at_most(left: Number, right: Number) -> Condition | bool:
    gap = minus(left, right)
    return Condition(gap) if isinstance(gap, Linear) else gap <= 0


def _slices(value: Symbolic) -> list[Linear]:
    """Those that are joined, as in `rows[:i] + rows[i + 1 :]`."""
    found = sorted(symbols(value), key=lambda each: each.number)
    is_joined = isinstance(value, Linear) and value == Linear(frozenset((each, 1) for each in found), 0)
    return (
        [Linear.of(each) for each in found]
        if is_joined and all(each.kind == "slice" for each in found)
        else []
    )


class Terms:
    """Makes the values of one cycle. Equal symbols are one object."""

    def __init__(self, flow: Dataflow, exposed: Collection[Variable]) -> None:
        """`exposed` are the variables that a call which is not followed may write."""
        self._flow, self._exposed = flow, exposed
        self._known: dict[Hashable, Linear] = {}
        self.lengths = {
            parameter: length
            for procedure in flow.program.procedures
            for length in procedure.parameters
            if length.kind == "length"
            for parameter in procedure.parameters
            if length.name == f"len({parameter})"
        }
        """For each parameter whose length nothing changes, the variable that holds that."""

    def input(self, variable: Variable) -> Linear:
        """The value that a variable has as a call, or a round of a loop, starts."""
        if variable not in self._known:
            traits = True, variable in self._flow.whole, variable in self._exposed
            symbol = Symbol(len(self._known), "input", (), variable, frozenset([variable]), *traits)
            self._known[variable] = Linear.of(symbol)
        return self._known[variable]

    def unknown(
        self, name: Hashable, inputs: frozenset[Variable] = frozenset(), whole: bool = False
    ) -> Linear:
        key = "unknown", name, inputs, whole
        if key not in self._known:
            symbol = Symbol(len(self._known), "unknown", (), name, inputs, False, whole, False)
            self._known[key] = Linear.of(symbol)
        return self._known[key]

    def _term(self, kind: str, parts: tuple[Symbolic, ...], name: Hashable = "") -> Linear:
        key = kind, parts, tuple(map(type, parts)), name
        if key not in self._known:
            inner = [each for part in parts for each in symbols(part)]
            is_on_number = all(each.is_whole for each in inner)
            is_whole = kind in _PREDICATES or kind == "length" or (kind != "/" and is_on_number)
            is_volatile = kind in _READINGS or (
                kind == "truth" and not is_on_number and not self._is_flag(inner)
            )
            symbol = Symbol(
                len(self._known),
                kind,
                parts,
                name,
                frozenset[Variable]().union(*[each.inputs for each in inner]),
                all(each.is_exact for each in inner),
                is_whole and (bool(inner) or kind in _PREDICATES),
                is_volatile or any(each.is_volatile for each in inner),
            )
            self._known[key] = Linear.of(symbol)
        return self._known[key]

    def _is_flag(self, inner: list[Symbol]) -> bool:
        """Whether it is a variable that starts as `True` or `False`. The truth of a list can change."""
        first = self._flow.program.facts[name].initial if type(name := inner[0].name) is Variable else None
        return isinstance(first, Const) and isinstance(first.value, bool)

    def apply(self, kind: str, parts: tuple[Symbolic, ...], name: Hashable = "") -> Symbolic:
        """An operation other than `+` and `-`, worked out as far as it can be."""
        first = parts[0] if parts else None
        subject = single(first)
        match kind, subject:
            case "none", _ if not subject or subject.kind in _NEVER_NONE:
                return first is None
            case "none", Symbol(name=Variable(kind="length")):
                return False
            case "truth", _ if not isinstance(first, Linear):
                return bool(first)
            case "equals", _ if not isinstance(first, Linear):
                return first == parts[1]
            case "length", Symbol(name=Variable() as owner) if owner in self.lengths:
                return self.input(self.lengths[owner])
            case "length", Symbol(kind="copy", name="") as copy:
                return self.apply(kind, copy.parts)
            case "length", Symbol(kind="with", name="+", parts=[shorter, _]):
                return combine(cast(Number, self.apply(kind, (shorter,))), 1, 1)
            case "length", None if pieces := _slices(first):
                lengths = (cast(Number, self.apply(kind, (each,))) for each in pieces)
                return reduce(lambda total, each: combine(total, each, 1), lengths)
            case "item", Symbol(kind="zip") as zipped:
                return self._term("tuple", tuple(self.apply(kind, (each, parts[1])) for each in zipped.parts))
            case "item", Symbol(kind="tuple") as row if parts[1] in range(len(row.parts)):
                return row.parts[cast(int, parts[1])]
        found = self._arithmetic(kind, *parts) if len(parts) == 2 else None
        return self._term(kind, parts, name) if found is None else found

    def _arithmetic(self, kind: str, left: Symbolic, right: Symbolic) -> Symbolic:
        if not isinstance(left, Linear) and not isinstance(right, Linear):
            try:
                return calculate(kind, left, right)
            except (ArithmeticError, ValueError):
                return None
        if kind == "*" and isinstance(left, int):
            left, right = right, left
        if (
            not isinstance(left, Linear)
            or not isinstance(right, int)
            or abs(right).bit_length() > MOST_BITS // 4
        ):
            return None
        if kind in ("<<", ">>") and 0 <= right < MOST_BITS // 4:
            kind, right = "*" if kind == "<<" else "//", 1 << right
        elif kind == "&" and right > 0 and not right & (right + 1):
            kind, right = "%", right + 1
        if kind == "*" and all(each.is_whole for each in symbols(left)):
            return combine(0, left, right)
        if kind in ("//", "%") and right > 0:
            quotient = left if right == 1 else self._term("//", (left, right))
            return quotient if kind == "//" else combine(left, quotient, -right)
        return None

    def substituted(self, value: Symbolic, inputs: Callable[[Variable], Symbolic]) -> Symbolic:
        """An exact value with other inputs. It is `None` if a sum then holds something that is no number."""

        def replaced(symbol: Symbol) -> Symbolic:
            if type(symbol.name) is Variable:
                return inputs(symbol.name)
            return self.apply(
                symbol.kind, tuple(self.substituted(each, inputs) for each in symbol.parts), symbol.name
            )

        if not isinstance(value, Linear):
            return value
        if only := single(value):
            return replaced(only)
        total: Number = value.constant
        for symbol in sorted(symbols(value), key=lambda each: each.number):
            if not isinstance(part := replaced(symbol), Linear | int):
                return None
            total = combine(total, part, value.coefficient(symbol))
        return total

    def carried(
        self, condition: Condition, inputs: Callable[[Variable], Symbolic]
    ) -> Condition | bool | None:
        """An exact condition with other inputs; `None` if nothing can be said of it then."""
        form = self.substituted(condition.form, inputs)
        if isinstance(form, int):
            return form <= 0 if condition.relation == "<=" else (form == 0) == (condition.relation == "==")
        return Condition(form, condition.relation) if isinstance(form, Linear) else None
