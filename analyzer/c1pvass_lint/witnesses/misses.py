"""Counters that move, yet miss their limit in every run: they step over it, or stall short of it."""

import math
from functools import reduce

from c1pvass_frontend.measures.counters import Counter
from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.program.expressions import operands
from c1pvass_lint.search.ranges import Range, as_range, hull
from c1pvass_lint.search.search import Mode
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.witnesses.starts import NO_LIMIT, known_starts, start_values

_TYPICAL_DISTANCES = (3, 4, 5)


def live_starts(cycle: Cycle, limit: Limit) -> list[int]:
    """The known starts that leave the limit on."""
    starts = start_values(cycle, limit.counter) if limit.counter else []
    numbers = (
        each for each in starts if type(each) is int and abs(each) < NO_LIMIT and not limit.stops(each)
    )
    return list(dict.fromkeys(each for each in numbers if each > 0 or not limit.is_floor))


def falls_short(cycle: Cycle, limit: Limit) -> str | None:
    """What the counter does instead. Where the code gives no start, typical ones are tried, but never
    quoted.
    """
    counter = limit.counter
    if counter is None or counter.is_steady or not cycle.is_steady(limit) or not _may_miss(limit, counter):
        return None
    known = live_starts(cycle, limit)
    if cycle.loop:
        mode = Mode(forced=False, tested=operands(limit.branch.condition))
        reach = (
            cycle.explorer.explore(mode, [(limit.procedure, {})])
            if known and limit.bound is not None
            else None
        )
        is_missed = (
            reach
            and reach.reaches(cycle.loop[-1])
            and not any(reach.reaches(each.node, each.side) for each in cycle.limits_on(counter))
        )
        return (
            None if not is_missed else "cannot get there" if limit.direction else f"steps over {limit.bound}"
        )
    is_all_known = bool(known) and len(known) == len(set(start_values(cycle, counter)))
    typical = [(limit.bound or 0) + each for each in _TYPICAL_DISTANCES] if limit.is_floor else [0]
    values = (
        _values(cycle, limit, counter, known if is_all_known else known + typical)
        if known or limit.bound is not None
        else None
    )
    return values and (_in_words(values) if is_all_known else "cannot get there")


def _may_miss(limit: Limit, counter: Counter) -> bool:
    steps = counter.steps.values()
    is_plain = all(each.kind == "shifted" and each.change * limit.direction >= 0 for each in steps)
    return not (is_plain and limit.direction) and not counter.is_replaced


def _values(cycle: Cycle, limit: Limit, counter: Counter, starts: list[int]) -> Range | None:
    """All that it takes, if the calls repeat and it meets no limit. One that is no constant can lie
    anywhere.
    """
    holders = counter.holders
    roots = dict.fromkeys(each.procedure for each in known_starts(cycle, counter)) or [limit.procedure]
    mode = Mode(forced=False, watched=frozenset(holders.values()))
    reach = cycle.explorer.explore(
        mode, [(each, {holders[each]: start}) for each in roots for start in starts]
    )
    if reach is None or reach.repeating_calls.isdisjoint(limit.guarded):
        return None
    seen = [each for each in reach.values_of(limit.variable, limit.procedure) if each is not None]
    numbers = [each for each in seen if isinstance(each, int | Range)]
    is_met = any(
        each.bound is not None and reach.reaches(each.node, each.side) for each in cycle.limits_on(counter)
    )
    is_met_earlier = (
        limit.bound in seen and limit.variable not in cycle.flow.assigned
    )  # As in Ackermann's function.
    if is_met or is_met_earlier or not numbers or len(numbers) < len(seen):
        return None
    values = as_range(reduce(hull, numbers))
    is_shifted = all(each.kind != "moved" for each in counter.steps.values())
    width = math.inf if values.low is None or values.high is None else values.high - values.low
    return values if limit.bound is not None or width <= is_shifted else None


def _in_words(values: Range) -> str:
    low, high, step, _ = values
    if low is not None and high is not None:
        return f"stays at {low}" if low == high else f"stays between {low} and {high}"
    if step > 1 and (first := high if low is None else low) is not None:
        step = -step if low is None else step
        return f"goes {first}, {first + step}, {first + 2 * step}, ..."
    return "cannot get there"
