"""Counters that true division turns into floats, under base cases that wait for one exact value."""

from collections.abc import Iterator
from typing import NamedTuple

from c1pvass_frontend.measures.counters import Counter, Step
from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.measures.terms import minus, symbols
from c1pvass_frontend.program.expressions import Binary, Const
from c1pvass_frontend.program.linear import Linear
from c1pvass_lint.verdict.cycle import Cycle


class Division(NamedTuple):
    base_case: Limit
    step: Step
    quotient: Binary
    is_exact: bool
    """A test of the remainder lets only multiples of the divisor through."""


def divisions(cycle: Cycle) -> Iterator[Division]:
    """An inequality stops a float as well as it does an integer, and `int(n)` makes it whole again."""
    for counter in cycle.counters:
        bases = [limit for limit in cycle.limits_on(counter) if not limit.validates]
        own = (each.value for each in cycle.flow.flows if each.target in counter.copies)
        is_rounded = any(
            isinstance(each, Binary) and (each.symbol, each.right) == ("//", Const(1)) for each in own
        )
        if not bases or is_rounded or any(each.bound is None or each.direction for each in bases):
            continue
        for way, step in counter.steps.items():
            for symbol in (each for each in symbols(step.value) if each.kind == "/" and step.kind == "moved"):
                rest, least = cycle.setting.terms.apply("%", symbol.parts), cycle.setting.prover.least
                is_exact = isinstance(rest, Linear | int) and least(minus(0, rest), way.state.conditions) >= 0
                for quotient in _feeding_quotients(cycle, counter, way.node)[-1:]:
                    yield Division(bases[0], step, quotient, is_exact)


def _feeding_quotients(cycle: Cycle, counter: Counter, call: int) -> list[Binary]:
    nodes, feeding = {call, *cycle.program.before(call)}, cycle.flow.needed_for(counter.copies)
    values = (each.value for each in cycle.flow.flows if each.node in nodes and each.target in feeding)
    return [each for value in values for each in _quotients(value)]


def _quotients(value: object) -> list[Binary]:
    if not isinstance(value, Binary):
        return []
    return [value] if value.symbol == "/" else [*_quotients(value.left), *_quotients(value.right)]
