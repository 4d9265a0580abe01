"""Proofs that a counter stays short of a limit, by the engine or by the search."""

from functools import reduce
from typing import NamedTuple

from c1pvass_frontend.relax import Root, View
from c1pvass_lint.findings import Evidence
from c1pvass_lint.search.contexts import Reach
from c1pvass_lint.search.ranges import Range, as_range, hull
from c1pvass_lint.search.search import Mode
from c1pvass_lint.study.counters import Counter
from c1pvass_lint.study.limits import Limit
from c1pvass_lint.study.proofs import engine_evidence
from c1pvass_lint.study.study import Study


class Shortfall(NamedTuple):
    behaviour: str
    """What the counter does, such as "stays at 0"."""
    evidence: Evidence


def runs_from(study: Study, counter: Counter, roots: list[Root]) -> Reach | None:
    mode = Mode(forced=False, watched=frozenset(counter.holders.values()))
    return study.explore(
        mode, [(root.procedure, {counter.holders[root.procedure]: root.start}) for root in roots]
    )


def by_engine(study: Study, counter: Counter, limit: Limit, roots: list[Root]) -> Shortfall | None:
    up, down = (study.relaxation(View(counter.holders, sign), roots) for sign in (1, -1))
    if up is None or down is None:
        return None
    values = Range(down.extreme(limit.procedure), up.extreme(limit.procedure))
    for model in (up, down):
        is_short = _is_bounded(limit, values) if limit.others else not model.reaches(limit.node, limit.side)
        if is_short and model.reaches(limit.node):
            return Shortfall(_describe(values), engine_evidence(f"{limit.variable} {_describe(values)}"))
    return None


def by_search(limit: Limit, reach: Reach) -> Shortfall | None:
    seen = list(reach.values_of(limit.variable, limit.procedure))
    numbers = [value for value in seen if isinstance(value, int | Range)]
    if not numbers or any(value is not None for value in seen if value not in numbers):
        return None
    values = as_range(reduce(hull, numbers))
    if limit.others and not _is_bounded(limit, values):
        return None
    return Shortfall(
        _describe(values), Evidence("exhausted", f"{limit.variable} {_describe(values)} in all runs")
    )


def _is_bounded(limit: Limit, values: Range) -> bool:
    """A limit that is not a constant can be set beyond any bound."""
    return (limit.direction < 0 or values.high is not None) and (
        limit.direction > 0 or values.low is not None
    )


def _describe(values: Range) -> str:
    if values.low is not None and values.high is not None:
        return (
            f"stays at {values.low}"
            if values.low == values.high
            else f"stays between {values.low} and {values.high}"
        )
    if values.step > 1 and (first := values.high if values.low is None else values.low) is not None:
        step = -values.step if values.low is None else values.step
        return f"goes {first}, {first + step}, {first + 2 * step}, ..."
    if values.low is None and values.high is None:
        return "cannot get there"
    return f"never falls below {values.low}" if values.high is None else f"never rises above {values.high}"
