"""Counters that move, yet miss their limit in every run: they step over it, or stall short of it."""

import math

from c1pvass_frontend.measures.counters import Counter
from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.program.expressions import operands
from c1pvass_lint.search.ranges import Range
from c1pvass_lint.search.search import Mode
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.witnesses.starts import NO_LIMIT, known_starts, start_values

_TYPICAL_DISTANCES = (3, 4, 5)


def live_starts(cycle: Cycle, limit: Limit) -> list[int]:
    """The known starts that leave the limit on."""
    numbers = (each for each in start_values(cycle, limit.counter) if type(each) is int)
    short = (each for each in numbers if abs(each) < NO_LIMIT and not limit.stops(each))
    return list(dict.fromkeys(each for each in short if each > 0 or not limit.is_floor))


def falls_short(cycle: Cycle, limit: Limit) -> str | None:
    """What the counter does instead. Where the code gives no start, typical ones are tried, but never
    quoted.
    """
    counter = limit.counter
    if counter is None or counter.is_steady or not cycle.is_steady(limit) or not _may_miss(limit, counter):
        return None
    known = live_starts(cycle, limit)
    if cycle.loop:
        return _in_a_loop(cycle, cycle.loop, limit, counter) if known and limit.bound is not None else None
    if not known and limit.bound is None:
        return None
    is_all_known = bool(known) and len(known) == len(set(start_values(cycle, counter)))
    typical = [(limit.bound or 0) + each for each in _TYPICAL_DISTANCES] if limit.is_floor else [0]
    values = _values(cycle, limit, counter, known if is_all_known else known + typical)
    return values and (_in_words(values) if is_all_known else "cannot get there")


def _in_a_loop(cycle: Cycle, loop: range, limit: Limit, counter: Counter) -> str | None:
    mode = Mode(forced=False, tested=operands(limit.branch.condition))
    reach = cycle.explorer.explore(mode, [(limit.procedure, {})])
    stops = ((each.node, each.side) for each in cycle.limits_on(counter))
    if reach is None or not reach.reaches(loop[-1]) or any(reach.reaches(*each) for each in stops):
        return None
    return "cannot get there" if limit.direction else f"steps over {limit.bound}"


def _may_miss(limit: Limit, counter: Counter) -> bool:
    is_plain = all(each.kind == "shifted" and each.change * limit.direction >= 0 for each in limit.steps)
    return not (is_plain and limit.direction) and not counter.is_replaced


def _values(cycle: Cycle, limit: Limit, counter: Counter, starts: list[int]) -> Range | None:
    """All that it takes, if the calls repeat and it meets no limit. One that is no constant can lie
    anywhere.
    """
    holders = counter.holders
    roots = dict.fromkeys(each.procedure for each in cycle.once(known_starts, counter)) or [limit.procedure]
    mode = Mode(forced=False, watched=frozenset(holders.values()))
    reach = cycle.explorer.explore(mode, [(each, {holders[each]: at}) for each in roots for at in starts])
    if reach is None or reach.repeating_calls.isdisjoint(limit.guarded):
        return None
    values = reach.range_of(limit.variable, limit.procedure)
    constant = (each for each in cycle.limits_on(counter) if each.bound is not None)
    if values is None or any(reach.reaches(each.node, each.side) for each in constant):
        return None
    seen = reach.values_of(limit.variable, limit.procedure)
    if limit.bound is not None and limit.bound in seen and limit.variable not in cycle.flow.assigned:
        return None  # Another test meets it first, as in Ackermann's function.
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
