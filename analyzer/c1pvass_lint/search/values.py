"""The values of the search, and what expressions and conditions make of them."""

from collections.abc import Iterator, Sequence

from c1pvass_frontend import arithmetic
from c1pvass_frontend.arithmetic import Scalar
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
from c1pvass_lint.search import ranges
from c1pvass_lint.search.ranges import Range


class Unknown:
    def __repr__(self) -> str:
        return "?"


UNKNOWN = Unknown()
Value = Scalar | Fault | Range | Unknown
Values = dict[Variable, Value]
"""Variables that are left out are unknown."""


_State = tuple[Value, ...]
_WAYS: set[type] = {str, Fault}
_FLAGS = {*_WAYS, bool, type(None)}


class Crash(Exception):
    """Python would raise here, as on `None + 1`."""


def evaluate(expression: Expr, values: Values) -> Value:
    if isinstance(expression, Variable):
        return values.get(expression, UNKNOWN)
    if isinstance(expression, Const):
        return expression.value
    if not isinstance(expression, Binary):
        return UNKNOWN
    left, right = evaluate(expression.left, values), evaluate(expression.right, values)
    if left is UNKNOWN or right is UNKNOWN:
        return UNKNOWN
    if left is None or right is None:
        raise Crash
    result: Value
    if isinstance(left, Range) or isinstance(right, Range):
        if not isinstance(left, int | Range) or not isinstance(right, int | Range):
            return UNKNOWN
        result = ranges.calculate(expression.symbol, left, right)
    else:
        try:
            result = arithmetic.calculate(expression.symbol, left, right)
        except (ArithmeticError, ValueError):
            raise Crash from None
    return UNKNOWN if result is None else result


def outcomes(condition: Expr, values: Values) -> list[tuple[bool, Values]]:
    """Each way a condition can go, with the values for which it does."""
    known: bool | None
    if isinstance(condition, Catches):
        known = condition.outcome(values.get(condition.error))
    elif isinstance(condition, TypeTest):
        operand = evaluate(condition.operand, values)
        known = condition.of_integer if type(operand) in (int, Range) else None
    elif isinstance(condition, Compare):
        return _comparison(condition, values)
    else:
        value = evaluate(condition, values)
        if isinstance(value, Range):
            return [
                (not side, each) for side, each in _comparison(Compare("==", condition, Const(0)), values)
            ]
        known = None if value is UNKNOWN else bool(value)
    return _either(known, values)


def _either(known: bool | None, values: Values) -> list[tuple[bool, Values]]:
    return [(True, values), (False, values)] if known is None else [(known, values)]


def _comparison(condition: Compare, values: Values) -> list[tuple[bool, Values]]:
    symbol = condition.symbol
    left, right = evaluate(condition.left, values), evaluate(condition.right, values)
    if left is UNKNOWN or right is UNKNOWN:
        return _either(None, values)
    if symbol in ("<", "<=") and None in (left, right):
        raise Crash
    if not isinstance(left, Range) and not isinstance(right, Range):
        return _either(arithmetic.compare(symbol, left, right), values)
    if not isinstance(left, int | Range) or not isinstance(right, int | Range):
        is_number = isinstance(left, float) or isinstance(right, float)
        return _either(None if is_number or symbol in ("<", "<=") else False, values)
    difference = ranges.calculate("-", left, right)
    assert difference is not None
    found = []
    for side, low, high in _regions(symbol):
        if ranges.clip(difference, low, high) is not None:
            narrowed = _narrow(values, condition.left, right, low, high)
            if narrowed is not None:
                narrowed = _narrow(narrowed, condition.right, left, _negated(high), _negated(low))
            if narrowed is not None:
                found.append((side, narrowed))
    return found


def _regions(symbol: str) -> Iterator[tuple[bool, int | None, int | None]]:
    """The stretches of `left - right` on which a comparison has each outcome."""
    if symbol == "==":
        yield from ((True, 0, 0), (False, None, -1), (False, 1, None))
    else:
        last = -1 if symbol == "<" else 0
        yield from ((True, None, last), (False, last + 1, None))


def _negated(end: int | None) -> int | None:
    return None if end is None else -end


def _narrow(
    values: Values, subject: Expr, other: int | Range, low: int | None, high: int | None
) -> Values | None:
    """The values for which `subject - other` can lie between `low` and `high`; `None` if there are none."""
    shift = 0
    if isinstance(subject, Binary) and subject.symbol in "+-" and isinstance(subject.right, Const):
        if not isinstance(subject.right.value, int):
            return values
        shift, subject = subject.right.value * (1 if subject.symbol == "+" else -1), subject.left
    if not isinstance(subject, Variable) or not isinstance(old := values.get(subject), Range):
        return values
    ends = ranges.as_range(other)
    least = None if low is None or ends.low is None else ends.low + low - shift
    most = None if high is None or ends.high is None else ends.high + high - shift
    new = ranges.clip(old, least, most)
    return None if new is None else values | {subject: new}


def widen(old: Value, new: Value, landmarks: Sequence[int] = ()) -> Value:
    if old == new:
        return new
    if isinstance(old, int | Range) and isinstance(new, int | Range):
        return ranges.widen(old, new, landmarks)
    return UNKNOWN


class Growth:
    """Keeps a sequence of states finite: past a number of them, those of one shape are widened into one."""

    def __init__(self, landmarks: Sequence[int] = ()) -> None:
        self._landmarks = landmarks
        self._seen: dict[_State, None] = {}
        self._merged: dict[tuple[object, ...], _State] = {}

    def admit(self, state: _State, patience: int) -> _State:
        if len(self._seen) < patience or state in self._seen:
            self._seen[state] = None
            return state
        # Flags are kept apart for longer than numbers, and the ways out of a block for good.
        kept = _WAYS if len(self._seen) >= 2 * patience else _FLAGS
        shape = _shape(state, kept)
        if shape in self._merged:
            pairs = zip(self._merged[shape], state, strict=True)
            state = tuple([new if old is new else widen(old, new, self._landmarks) for old, new in pairs])
        else:
            for other in [each for each in self._seen if _shape(each, kept) == shape]:
                state = tuple(map(_join, other, state))
        self._merged[shape] = state
        self._seen[state] = None
        return state


def _shape(state: _State, kept: set[type]) -> tuple[object, ...]:
    return tuple([each if type(each) in kept else UNKNOWN for each in state])


def _join(old: Value, new: Value) -> Value:
    if old == new:
        return new
    return ranges.hull(old, new) if isinstance(old, int | Range) and isinstance(new, int | Range) else UNKNOWN
