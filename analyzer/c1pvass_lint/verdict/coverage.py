"""Whether a limit can ever fire. The engine is asked first; the search settles a counter that steps over
it.
"""

import math
from functools import reduce
from typing import NamedTuple

from c1pvass_frontend.measures.counters import Counter
from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.measures.measure import Measure, spread
from c1pvass_frontend.measures.terms import Condition, inputs_of, is_exact, minus, symbols
from c1pvass_frontend.measures.ways import Way
from c1pvass_frontend.program.expressions import Const, Opaque, operands
from c1pvass_frontend.program.instructions import Assign, Effect
from c1pvass_frontend.program.linear import Linear, Symbolic
from c1pvass_frontend.relax.rounds import Rounds, advances
from c1pvass_frontend.span import Span
from c1pvass_lint.findings import Evidence
from c1pvass_lint.search.ranges import Range, as_range, hull
from c1pvass_lint.search.search import Mode
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.proof import uncounted, with_limits_on
from c1pvass_lint.witnesses.starts import NO_LIMIT, start_values

_SAMPLED_DISTANCES = (3, 4, 5)


class Unreached(NamedTuple):
    limit: Limit
    ways: list[Way]
    """Those to blame, the worst first."""
    behaviour: str
    """What the counter does, such as "stays at 0"."""
    evidence: Evidence

    @property
    def reset(self) -> Span | None:
        """In a loop, the assignment of a constant that is all that ever happens to the counter."""
        walk = self.limit.walk
        inside = (each for node, each in walk.setting.flow.program.find(Assign) if node in (walk.loop or ()))
        own = [each for each in inside if each.target is self.limit.variable]
        return own[0].span if len(own) == 1 and isinstance(own[0].value, Const) else None


def unreached_limits(cycle: Cycle) -> list[Unreached]:
    """The limits that stand on a way round which can repeat, and that never stop it."""
    found = []
    for limit in cycle.limits:
        ways = cycle.once(uncounted)
        if (
            limit.guarded.isdisjoint(way.node for way in ways)
            or abs(limit.bound or 0) >= NO_LIMIT
            or _is_written_unseen(cycle, limit)
        ):
            continue
        model = cycle.once(advance_model, limit)
        if model and model.bound is not None and not model.meets_limit:
            summary = f"{limit.variable} cannot get there, for every input and however long it goes on"
            behaviour, evidence = _behaviour(cycle, limit), Evidence("proof", summary)
        elif limit.counter and (words := _by_search(cycle, limit, limit.counter)):
            behaviour, evidence = (
                words,
                Evidence("exhausted", f"in a search of every run, {limit.variable} {words}"),
            )
        else:
            continue
        found.append(Unreached(limit, _culprits(limit, ways), behaviour, evidence))
    return found


def _is_written_unseen(cycle: Cycle, limit: Limit) -> bool:
    """Whether code that is not followed may bring the two sides of the test together."""
    facts, exposed = cycle.program.facts, cycle.setting.exposed
    writes = facts[limit.variable].outside_writes if limit.variable in exposed else ()
    if any(
        not isinstance(each, Const) or not isinstance(each.value, int) or limit.stops(each.value)
        for each in writes
    ):
        return True
    readings = (
        [each for each in symbols(limit.stop.form if limit.stop else 0) if each.kind != "input"]
        if cycle.loop
        else []
    )
    effects = [
        each
        for node, each in cycle.program.find(Effect)
        if node in (cycle.loop or ()) and each.kind in ("change", "call")
    ]
    return any(
        not each.is_exact
        or any(
            effect.reads & each.inputs
            or (
                each.kind != "attribute"
                and effect.kind == "call"
                and any(v.owner is None for v in each.inputs)
            )
            for effect in effects
        )
        for each in readings
    ) or (
        bool(cycle.loop)
        and any(Opaque() in facts[each].outside_writes for each in limit.others.intersection(exposed))
    )


def advance_model(cycle: Cycle, limit: Limit) -> Rounds | None:
    """The model of how near the limit can come; `None` if some way may bring it any distance nearer."""
    succession = cycle.once(with_limits_on).succession
    tests = [limit.walk.tests[each] for each in limit.walk.states[limit.node]]
    if limit.side in tests or None in tests:
        return None
    if limit.stop is None:
        return advances(succession, limit.procedure, dict.fromkeys(succession.ways, 0), {None: None})
    own = cycle.flow.computed_from([limit.variable])
    if any(
        not each.is_exact and each.inputs & own
        for test in tests
        if isinstance(test, Condition)
        for each in symbols(test.form)
    ):
        return None
    terms = frozenset(
        (each, limit.stop.form.coefficient(each)) for each in symbols(limit.stop.form) if each.is_exact
    )
    if not terms or (
        len(terms) < len(limit.stop.form.terms) and (not cycle.is_steady(limit) or not limit.counter)
    ):
        return None
    measure = Measure(spread(cycle.ways, limit.procedure, Linear(terms, limit.stop.form.constant)))
    falls: dict[Way, int] = {}
    distances = (
        [abs(each - limit.bound) for each in _live_starts(cycle, limit)] if limit.bound is not None else []
    )
    restarts: dict[Way | None, int | None] = {None: min(distances, default=None)}
    for way in succession.ways:
        before, after = measure.ends(way)
        if way.callee not in measure.forms:
            falls[way] = 0
        elif _starts_again(cycle, limit, way):
            is_known = isinstance(after, int) and limit.bound is not None
            restarts[way] = (
                (after if limit.direction else abs(after)) if is_known and isinstance(after, int) else None
            )
        elif before is None or not isinstance(after, Linear | int):
            return None
        else:
            most = -measure.least(minus(after, before), way, {})
            if most == math.inf or (not limit.direction and after != before):
                return None
            falls[way] = int(max(most, 0))
    distances = (
        [abs(each - limit.bound) for each in _live_starts(cycle, limit)] if limit.bound is not None else []
    )
    return advances(succession, limit.procedure, falls, {None: min(distances, default=None)} | restarts)


def _starts_again(cycle: Cycle, limit: Limit, way: Way) -> bool:
    """Whether the counter gets a value that is the same each time, and the limit stays where it is."""
    holder = limit.counter.holders.get(way.callee) if limit.counter else None
    value = way.passed(holder) if holder else None
    return (
        holder is not None
        and is_exact(value)
        and cycle.is_steady(limit)
        and not inputs_of(value)
        & (cycle.changing | cycle.flow.assigned | cycle.flow.computed_from([limit.variable]) | {holder})
    )


def _live_starts(cycle: Cycle, limit: Limit) -> list[int]:
    """The known starts that leave the limit on."""
    starts = start_values(cycle, limit.counter) if limit.counter else []
    numbers = (
        each for each in starts if type(each) is int and abs(each) < NO_LIMIT and not limit.stops(each)
    )
    return list(dict.fromkeys(each for each in numbers if each > 0 or not limit.is_floor))


def _behaviour(cycle: Cycle, limit: Limit) -> str:
    if limit.counter is None:
        return "starts afresh"
    steps, starts = limit.counter.steps.values(), _live_starts(cycle, limit)
    values: set[Symbolic] = {*starts, *(step.value for step in steps if step.kind == "reset")}
    if limit.counter.is_steady and len(values) == 1 and starts:
        return f"stays at {starts[0]}"
    if not cycle.is_steady(limit):
        return f"comes no nearer to {min(map(str, limit.others))}"
    if any(step.kind in ("reset", "lost") for step in steps):
        return "starts afresh"
    return "never changes" if limit.counter.is_steady else "moves away from it"


def _by_search(cycle: Cycle, limit: Limit, counter: Counter) -> str | None:
    """Where the code gives no start, a few typical ones are tried, but never quoted."""
    is_plain = all(
        each.kind == "shifted" and each.change * limit.direction >= 0 for each in counter.steps.values()
    )
    is_lost = any(
        each.kind == "lost" and each.way.callee in counter.holders for each in counter.steps.values()
    )
    if counter.is_steady or is_lost or not cycle.is_steady(limit) or (is_plain and limit.direction):
        return None
    known = _live_starts(cycle, limit)
    if limit.bound is None and (cycle.loop or not known):
        return None
    typical = [(limit.bound or 0) + each for each in _SAMPLED_DISTANCES] if limit.is_floor else [0]
    starts = known if known and len(known) == len(set(start_values(cycle, counter))) else [*known, *typical]
    if cycle.loop:
        mode = Mode(forced=False, tested=operands(limit.branch.condition))
        reach = cycle.explorer.explore(mode, [(limit.procedure, {})]) if known else None
        is_missed = reach and reach.reaches(cycle.loop[-1]) and not reach.reaches(limit.node, limit.side)
        return ("cannot get there" if limit.direction else f"steps over {limit.bound}") if is_missed else None
    mode = Mode(forced=False, watched=frozenset(counter.holders.values()))
    roots = [
        each
        for each in cycle.program.cycle
        if each in counter.holders
        and (each is limit.procedure or (each.is_open and cycle.program.facts[counter.holders[each]].initial))
    ]
    reach = cycle.explorer.explore(
        mode, [(each, {counter.holders[each]: start}) for each in roots for start in starts]
    )
    if reach is None or reach.repeating_calls().isdisjoint(limit.guarded):
        return None
    if any(
        each.bound is not None and reach.reaches(each.node, each.side) for each in cycle.limits_on(counter)
    ):
        return None
    seen = list(reach.values_of(limit.variable, limit.procedure))
    numbers = [each for each in seen if isinstance(each, int | Range)]
    if not numbers or len(numbers) < len([each for each in seen if each is not None]):
        return None
    values = as_range(reduce(hull, numbers))
    if limit.bound is None and (
        None in (values.low, values.high)
        or limit.stop is None
        or not is_exact(
            Linear(
                frozenset(
                    t for t in limit.stop.form.terms if limit.variable in inputs_of(Linear(frozenset([t])))
                )
            )
        )
    ):
        return None
    if limit.bound in seen and limit.variable not in cycle.flow.assigned:
        return None  # An earlier test deals with that value, as in Ackermann's function.
    return _in_words(values) if starts == known else "cannot get there"


def _in_words(values: Range) -> str:
    if values.low is not None and values.high is not None:
        return (
            f"stays at {values.low}"
            if values.low == values.high
            else f"stays between {values.low} and {values.high}"
        )
    if values.step > 1 and (first := values.high if values.low is None else values.low) is not None:
        step = -values.step if values.low is None else values.step
        return f"goes {first}, {first + step}, {first + 2 * step}, ..."
    return "cannot get there"


def _culprits(limit: Limit, ways: list[Way]) -> list[Way]:
    """One for each call. A reset or a step back is worse than standing still."""

    def rank(way: Way) -> int:
        step = limit.counter.steps[way] if limit.counter else None
        if step is None or step.kind == "reset":
            return 0 if step or way.node in limit.guarded else 1
        is_astray = step.change * limit.direction < 0 or (step.change and not limit.direction)
        return 1 if is_astray else 3 if step.advances else 2

    worst = min(map(rank, ways))
    chosen = {way.node: way for way in ways if rank(way) == worst}
    return sorted(chosen.values(), key=lambda way: (way.span.path != limit.span.path, way.span))
