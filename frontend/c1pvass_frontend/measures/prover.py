"""How low a sum can be, given some conditions: Fourier-Motzkin elimination over the integers.

What is not linear is covered by a few lemmas, each a choice of cases. Whatever is left out for its size
only makes the answer lower, which is the safe side.
"""

import math
from collections.abc import Collection, Iterable, Iterator
from itertools import product

from c1pvass_frontend.arithmetic import TRUNCATE
from c1pvass_frontend.measures.terms import Condition, Number, Symbol, Terms, minus, single, symbols
from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.linear import Linear, Symbolic, combine

_MOST_CASES = 48
_MOST_ROWS = 150
_GOAL = -1

_Choice = list[list[Number]]
"""One of these cases holds. In a case, each sum is at most 0."""
_Rows = dict[tuple[tuple[int, int], ...], int]
"""For the factors of each sum that is at most 0, by the symbols' numbers, its constant."""


class Prover:
    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._lemmas: dict[Symbol, list[_Choice]] = {}
        self._kin: dict[Linear, frozenset[Symbol]] = {}
        self._answers: dict[object, float] = {}

    def allows(self, conditions: Iterable[Condition], new: Collection[Condition]) -> bool:
        """Whether the `new` conditions can hold along with the others, which are consistent."""
        return self._least(0, frozenset(new), conditions) < math.inf

    def least(self, form: Number, conditions: Iterable[Condition]) -> float:
        """A lower bound: an integer, or minus infinity."""
        return self._least(form, frozenset(), conditions) if isinstance(form, Linear) else form

    def _least(self, form: Number, chosen: frozenset[Condition], others: Iterable[Condition]) -> float:
        forms = [each.form for each in chosen] + ([form] if isinstance(form, Linear) else [])
        involved, rest = frozenset[Symbol]().union(*map(self._related, forms)), set(others)
        while near := [each for each in rest if not involved.isdisjoint(self._related(each.form))]:
            rest.difference_update(near)
            chosen = chosen.union(near)
            involved = involved.union(*(self._related(each.form) for each in near))
        if (form, chosen) not in self._answers:
            lemmas = (each for symbol in sorted(involved, key=_number) for each in self._lemmas[symbol])
            self._answers[form, chosen] = _minimum(form, [*sorted(map(_cases, chosen), key=_order), *lemmas])
        return self._answers[form, chosen]

    def _related(self, form: Linear) -> frozenset[Symbol]:
        """Its symbols, and those of their lemmas."""
        if form not in self._kin:
            found = symbols(form)
            for symbol in found:
                if symbol not in self._lemmas:
                    self._lemmas[symbol] = list(self._lemmas_for(symbol))
                sums = (each for choice in self._lemmas[symbol] for case in choice for each in case)
                found += {other for each in sums for other in symbols(each)}.difference(found)
            self._kin[form] = frozenset(found)
        return self._kin[form]

    def _lemmas_for(self, symbol: Symbol) -> Iterator[_Choice]:
        t = Linear.of(symbol)
        match symbol.kind, symbol.parts:
            case "//", (Linear() as a, int(c)) if c > 0:
                yield [_between(0, combine(a, t, -c), c - 1)]
            case kind, (Linear() as a, int(c)) if kind == TRUNCATE and c > 0:
                rest = combine(a, t, -c)
                yield [[minus(0, a), *_between(0, rest, c - 1)], [a, *_between(1 - c, rest, 0)]]
            case "//", (Linear() | int() as a, Linear() as b):
                yield [[minus(2, b), *_between(0, combine(0, t, 2), a)], [minus(b, 1)], [minus(a, -1)]]
            case "%", (_, Linear() as b):
                yield [_between(0, t, minus(b, 1)), _between(minus(b, -1), t, 0)]
            case "&", (Linear() | int() as a, Linear() | int() as b):
                yield [[*_between(0, t, a), minus(t, b)], [minus(a, -1)], [minus(b, -1)]]
            case "min", (Linear() | int() as a, Linear() | int() as b):
                yield [[*_between(a, t, a), minus(a, b)], [*_between(b, t, b), minus(b, a)]]
            case "max", (Linear() | int() as a, Linear() | int() as b):
                yield [[*_between(a, t, a), minus(b, a)], [*_between(b, t, b), minus(a, b)]]
            case "truth", (Linear() as a,):
                yield self._truth(t, a)
            case "length", (whole,):
                yield [[minus(0, t)]]
                if (part := single(whole)) and part.kind == "slice":
                    yield from self._slice(t, *part.parts)
                elif part and part.kind == "copy" and part.name in ("some", "mapping"):
                    yield [[minus(t, self._number("length", part.parts[0]))]]
            case "input", _ if isinstance(symbol.name, Variable) and symbol.name.kind == "length":
                yield [[minus(0, t)]]

    def _truth(self, t: Linear, value: Linear) -> _Choice:
        is_none = self._number("none", value)
        if all(each.is_whole for each in symbols(value)):
            true = [[minus(1, t), is_none, each] for each in (minus(1, value), minus(value, -1))]
            return [*true, [t, *_between(0, value, 0)], [t, minus(1, is_none)]]
        length = self._number("length", value)
        return [[minus(1, t), is_none, minus(1, length)], [t, length]]

    def _slice(self, t: Linear, whole: Symbolic, start: Symbolic, stop: Symbolic) -> Iterator[_Choice]:
        length = self._number("length", whole)
        yield [[minus(t, length)]]
        if isinstance(start, Linear | int):
            yield [
                [minus(0, start), minus(t, minus(length, start))],
                [t],
                [minus(start, -1), combine(t, start, 1)],
            ]
        if isinstance(stop, Linear | int):
            yield [[minus(t, stop)], [t], [minus(stop, -1), minus(t, combine(length, stop, 1))]]

    def _number(self, kind: str, value: Symbolic) -> Number:
        found = self._terms.apply(kind, (value,))
        assert isinstance(found, Linear | int)
        return found


def _number(symbol: Symbol) -> int:
    return symbol.number


def _order(choice: _Choice) -> tuple[int, object]:
    """Sets have no order of their own, and which choices are left out must not differ from run to run."""
    return len(choice), _row(choice[0][0])


def _between(low: Number, value: Number, high: Number) -> list[Number]:
    return [minus(low, value), minus(value, high)]


def _cases(condition: Condition) -> _Choice:
    form = condition.form
    if condition.relation == "!=":
        return [[minus(form, -1)], [minus(1, form)]]
    return [_between(0, form, 0) if condition.relation == "==" else [form]]


def _row(value: Number) -> tuple[list[tuple[int, int]], int]:
    if isinstance(value, int):
        return [], value
    return sorted((each.number, value.coefficient(each)) for each in symbols(value)), value.constant


def _minimum(form: Number, choices: list[_Choice]) -> float:
    kept, count = [], 1
    for choice in choices:
        possible = [case for case in choice if all(isinstance(each, Linear) or each <= 0 for each in case)]
        if count * len(possible) <= _MOST_CASES:
            count *= len(possible)
            kept.append([[_row(each) for each in case] for case in possible])
    factors, constant = _row(form)
    goal = [(_GOAL, -1), *factors], constant
    least, floor = math.inf, -math.inf if factors else constant
    for cases in product(*kept):
        least = min(least, _eliminate([goal, *(row for case in cases for row in case)]))
        if least <= floor:
            break
    return least


def _eliminate(given: list[tuple[list[tuple[int, int]], int]]) -> float:
    """The least value of the goal that the rows leave."""
    rows: _Rows = {}
    while True:
        for factors, constant in given:
            if divisor := math.gcd(*[factor for _, factor in factors]):
                key = tuple([(each, factor // divisor) for each, factor in factors])
                tight = -(-constant // divisor)
                rows[key] = max(tight, rows.get(key, tight))
            elif constant > 0:
                return math.inf
        weights: dict[int, int] = {}
        for key in rows:
            for each, factor in key:
                weights[each] = weights.get(each, 0) + abs(factor)
        weights.pop(_GOAL, None)
        if not weights or len(rows) > _MOST_ROWS:
            return rows.get(((_GOAL, -1),), -math.inf)
        symbol = min(weights, key=lambda each: (weights[each], each))
        taken = [(row, rows.pop(key)) for key in list(rows) if symbol in (row := dict(key))]
        uppers, lowers = ([each for each in taken if sign * each[0][symbol] > 0] for sign in (1, -1))
        given = [_without(symbol, upper, lower) for upper, lower in product(uppers, lowers)]


def _without(
    symbol: int, upper: tuple[dict[int, int], int], lower: tuple[dict[int, int], int]
) -> tuple[list[tuple[int, int]], int]:
    (first, a), (second, b) = upper, lower
    up, down = first[symbol], -second[symbol]
    factors = (
        (each, down * first.get(each, 0) + up * second.get(each, 0)) for each in sorted({*first, *second})
    )
    return [each for each in factors if each[1]], down * a + up * b
