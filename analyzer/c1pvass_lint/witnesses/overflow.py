"""Starts from which the stack passes the interpreter's limit, found by following it frame by frame."""

from collections.abc import Iterator
from typing import NamedTuple

from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.measures.terms import is_exact
from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.instructions import Call
from c1pvass_frontend.program.linear import Symbolic
from c1pvass_lint.search.contexts import Context, Reach
from c1pvass_lint.search.search import Mode
from c1pvass_lint.verdict.balance import restorations
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.detours import is_approached
from c1pvass_lint.verdict.trap import suspected
from c1pvass_lint.witnesses.divergence import can_end
from c1pvass_lint.witnesses.starts import NO_LIMIT, Start, known_starts, shown_starts

_CALLER_FRAMES = 4
_MOST_FRAMES = 50_000
"""Past this recursion limit, following a stack frame by frame is not worth the steps."""


class Overflow(NamedTuple):
    start: Start
    chain: list[Context]
    frames: int


class FarLimit(NamedTuple):
    limit: Limit
    start: Start
    first: int
    bound: int
    frames: int


def overflows(cycle: Cycle) -> Iterator[Overflow]:
    """The arguments, known where the cycle is called, that force it too deep."""
    bounds = [abs(limit.bound or 0) for limit in cycle.limits if limit.counter and limit.counter.changes]
    for starts in cycle.once(shown_starts) if bounds and suspected(cycle, by_numbers=True) else ():
        start = starts[0]
        numbers = [abs(value) for value in start.values.values() if isinstance(value, int)]
        if not numbers or start.inputs or not (frames := _frames(cycle, max(numbers) + max(bounds))):
            continue
        # The frames below are those of the route and of whatever calls its root.
        horizon = max(1, frames - len(start.route) - (start.root.name != "<module>"))
        search = cycle.explorer.search(Mode(forced=True, horizon=horizon, skipped=_cache_hits(cycle)))
        firsts = [search.start(*each.call) for each in starts]
        if not can_end(cycle, search, firsts):
            reach = Reach(firsts)
            if deepest := next((each for each in reach.contexts if each.overflows), None):
                yield Overflow(start, reach.chain_to(deepest), frames)


def far_limits(cycle: Cycle) -> Iterator[FarLimit]:
    """The limits that the counter is on its way to when the interpreter stops it."""
    for limit in (each for each in cycle.limits if is_approached(each) and _has_large_number(cycle)):
        assert limit.counter
        if limit.counter.is_shared and not cycle.once(restorations, limit.counter):
            continue  # Siblings use it up too, so it says nothing of the depth.
        starts = cycle.once(known_starts, limit.counter)[::-1]
        for start in {tuple(each.values.values()): each for each in starts}.values():
            first = start.values.get(limit.counter.holders[start.procedure])
            bound = _bound(cycle, limit, start)
            if not isinstance(first, int) or bound is None or max(abs(bound), abs(first)) >= NO_LIMIT:
                continue
            # A depth starts or ends at about 0. Port numbers, say, are a range of values.
            if min(abs(first), abs(bound)) <= 2 and (frames := _frames(cycle, abs(bound - first))):
                reach = cycle.explorer.explore(Mode(forced=True, horizon=frames - 1), [start.call])
                is_short = reach and not reach.reaches(limit.node, limit.side)
                if reach and is_short and any(each.overflows for each in reach.contexts):
                    yield FarLimit(limit, start, first, bound, frames)


def _frames(cycle: Cycle, distance: int) -> int | None:
    """The recursion limit, if a counter that has this far to go may get past it."""
    most = min(distance * len(cycle.program.cycle) + _CALLER_FRAMES, _MOST_FRAMES)
    frames = cycle.around.recursion_limit() if cycle.options.recursion_limit <= most else None
    return frames if frames and frames <= most else None


def _cache_hits(cycle: Cycle) -> frozenset[int]:
    """With a cache, only the first call in each frame is sure to do any work."""
    program = cycle.program
    if not any(procedure.is_cached for procedure in program.cycle):
        return frozenset()
    calls = dict(program.find(Call, *program.cycle))
    later = program.onward(*(call.next for call in calls.values()))
    return frozenset(node for node in calls if node in later)


def _has_large_number(cycle: Cycle) -> bool:
    initials = (facts.initial.value for facts in cycle.facts.values() if facts.initial)
    numbers = (abs(each) for each in (*cycle.explorer.landmarks, *initials) if isinstance(each, int))
    largest = max(each for each in numbers if each < NO_LIMIT)
    return 2 * largest * len(cycle.program.cycle) + _CALLER_FRAMES >= cycle.options.recursion_limit


def _bound(cycle: Cycle, limit: Limit, start: Start) -> int | None:
    """The counter's first value that stops, given what the start says of the rest."""

    def given(variable: Variable) -> Symbolic:
        if variable is limit.variable:
            return 0
        counter = cycle.counter_in(limit.procedure, variable)
        value = start.values.get(counter.holders.get(start.procedure, variable))
        return value if counter.is_steady and isinstance(value, int) else None

    if limit.stop is None or not is_exact(limit.stop.form):
        return None
    rest = cycle.setting.terms.substituted(limit.stop.form, given)
    return limit.bound_given(rest) if isinstance(rest, int) else None
