"""Whether a limit can ever fire. The engine is asked first; the search settles a counter that steps over
it.
"""

import math
from typing import NamedTuple

from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.measures.measure import Measure, spread
from c1pvass_frontend.measures.terms import Symbol, inputs_of, is_exact, minus, symbols
from c1pvass_frontend.measures.ways import Way
from c1pvass_frontend.program.dataflow import stem
from c1pvass_frontend.program.expressions import Binary, Const, Opaque, Variable, reads
from c1pvass_frontend.program.instructions import Assign, Effect
from c1pvass_frontend.program.linear import Linear
from c1pvass_frontend.relax.rounds import Rounds, advances
from c1pvass_frontend.span import Span
from c1pvass_lint.findings import Evidence
from c1pvass_lint.search.values import UNKNOWN
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.proof import uncounted, with_limits_on
from c1pvass_lint.witnesses.dead_arms import ordinary_runs
from c1pvass_lint.witnesses.misses import falls_short, live_starts
from c1pvass_lint.witnesses.starts import NO_LIMIT, start_values


class Unreached(NamedTuple):
    limit: Limit
    ways: list[Way]
    """Those to blame, the worst first."""
    behaviour: str
    """What the counter does, such as "stays at 0"."""
    evidence: Evidence
    unless: str | None = None
    """For a limit that is no constant: the values that lie within the little way that the counter gets."""

    @property
    def reset(self) -> Span | None:
        """In a loop, the assignment of a constant that is all that ever happens to the counter."""
        walk = self.limit.walk
        inside = (each for node, each in walk.program.find(Assign) if node in (walk.loop or ()))
        own = [each for each in inside if each.target is self.limit.variable]
        return own[0].span if len(own) == 1 and isinstance(own[0].value, Const) else None


def unreached_limits(cycle: Cycle) -> list[Unreached]:
    """The limits that stand on a way round which can repeat, and that never stop it."""
    found = []
    for limit in (each for each in cycle.limits if abs(each.bound or 0) < NO_LIMIT):
        ways = cycle.once(uncounted)
        if limit.guarded.isdisjoint(way.node for way in ways) or _may_move_unseen(cycle, limit):
            continue
        if not _is_clear(cycle, limit):
            continue
        model, culprits = cycle.once(advance_model, limit), _culprits(limit, ways)
        if model and model.bound is not None and not model.meets_limit:
            proof = Evidence("proof", f"{limit.variable} cannot get there, however long it goes on")
            unless = _within_reach(cycle, limit, model.bound)
            found.append(Unreached(limit, culprits, _behaviour(cycle, limit), proof, unless))
        elif words := falls_short(cycle, limit):
            search = Evidence("exhausted", f"in a search of every run, {limit.variable} {words}")
            found.append(Unreached(limit, culprits, words, search))
    found = [each for each in found if not _stops_at_once(cycle, each.limit)]
    if found and cycle.loop and (reach := cycle.once(ordinary_runs)) and not reach.reaches(cycle.loop[-1]):
        return []  # The loop never goes round.
    return [each for each in found if not _may_come_back_advanced(cycle, each.limit)]


def _stops_at_once(cycle: Cycle, limit: Limit) -> bool:
    """Whether every start is past the limit. One of 0 or less may mean "no limit"."""
    starts = start_values(cycle, limit.counter) if limit.is_total else []
    return bool(starts) and all(type(each) is int and each > 0 and limit.stops(each) for each in starts)


def _within_reach(cycle: Cycle, limit: Limit, gain: int) -> str | None:
    """When a limit that is no constant lets the start pass, but not what a reset or a few steps make of it.

    `gain` is the most that the steps add up to.
    """
    if not (limit.stop and limit.counter and limit.bound is None and cycle.is_steady(limit)):
        return None
    resets = [step.value for step in limit.steps if step.kind == "reset" and type(step.value) is int]
    firsts = live_starts(cycle, limit) or ([] if limit.is_floor else [0])
    reached = {each + gain * limit.direction for each in (*resets, *firsts)}.difference(firsts)
    if limit.direction and reached:
        reached &= {max([*reached, *firsts], key=lambda each: each * limit.direction)}
    return " or ".join(filter(None, map(limit.stopping, sorted(reached)))) or None


def _may_come_back_advanced(cycle: Cycle, limit: Limit) -> bool:
    """Whether a call that is not followed may lead back, with the counter or with a step from it that the
    ways do not account for, as `node.accept(self, depth + 1)` may.
    """
    counter, program = limit.counter, cycle.program
    if cycle.loop or not counter:
        return False
    own = counter.copies.difference(*(each.parameters for each in program.cycle)).union(
        counter.holders.values()
    )
    is_accounted_for = counter.changes or (counter.is_stepped and not counter.is_shared)
    steps = (
        each.value for each in cycle.flow.flows if isinstance(each.value, Binary) and not is_accounted_for
    )
    if any(stem(each) in own for each in steps) or any(each.passes & own for each in cycle.find(Effect)):
        return bool(cycle.around.ways_back())
    uses = {each.span for each in cycle.find(Assign) if reads(each.value) & own}
    return bool(uses) and any(each.span in uses for each in cycle.around.ways_back())


def _may_move_unseen(cycle: Cycle, limit: Limit) -> bool:
    """Whether code that is not followed may bring the two sides of the test together."""
    facts, exposed = cycle.facts, cycle.setting.exposed
    writes = facts[limit.variable].outside_writes if limit.variable in exposed else ()
    numbers = [each.value for each in writes if isinstance(each, Const) and isinstance(each.value, int)]
    if len(numbers) < len(writes) or any(map(limit.stops, numbers)):
        return True
    tested = symbols(limit.stop.form if limit.stop else 0)
    return any(_may_change(cycle, each) for each in tested if cycle.loop or each.kind == "length")


def _may_change(cycle: Cycle, symbol: Symbol) -> bool:
    """`len(queue)` may, if anything is done with `queue`; and `len(self.queue)` if anything is called."""
    if isinstance(symbol.name, Variable):
        return symbol.is_volatile and Opaque() in cycle.facts[symbol.name].outside_writes
    effects = [each for each in cycle.find(Effect) if each.kind in ("change", "call")]
    is_shared = symbol.kind != "attribute" and any(each.owner is None for each in symbol.inputs)
    return not symbol.is_exact or any(
        each.reads & symbol.inputs or (is_shared and each.kind == "call") for each in effects
    )


def advance_model(cycle: Cycle, limit: Limit) -> Rounds | None:
    """The model of how near the limit can come; `None` if some way may bring it any distance nearer."""
    succession = cycle.once(with_limits_on).succession
    if limit.side in limit.tests or None in limit.tests or cycle.is_obscured(limit):
        return None
    if limit.stop is None:
        return advances(succession, limit.procedure, dict.fromkeys(succession.ways, 0), {None: None})
    form = limit.stop.form
    known = form._replace(
        terms=frozenset((each, form.coefficient(each)) for each in symbols(form) if each.is_exact)
    )
    measure, falls = Measure(spread(cycle.ways, limit.procedure, known)), {}
    restarts: dict[Way | None, int | None] = {}
    for way in succession.ways:
        before, after = measure.ends(way)
        if way.callee not in measure.forms or after == before:
            falls[way] = 0
        elif _starts_again(cycle, limit, way):
            restarts[way] = None
            if isinstance(after, int) and limit.bound is not None:
                restarts[way] = after if limit.direction else abs(after)
        elif before is None or not limit.direction or not isinstance(after, Linear | int):
            return None
        elif (most := -measure.least(minus(after, before), way, {})) < math.inf:
            falls[way] = int(max(most, 0))
        else:
            return None
    distances = (
        [abs(each - limit.bound) for each in live_starts(cycle, limit)] if limit.bound is not None else []
    )
    return advances(succession, limit.procedure, falls, {None: min(distances, default=None)} | restarts)


def _is_clear(cycle: Cycle, limit: Limit) -> bool:
    """Which side counts. In `attempt >= most()` that is plain. In `elapsed() > timeout` the call moves."""
    counter = limit.counter
    if limit.stop is None or is_exact(limit.stop.form):
        return True
    if counter is None or not cycle.is_steady(limit):
        return False
    starts = {each for each in start_values(cycle, counter) if each is not UNKNOWN}
    return counter.is_stepped or (limit.direction >= 0 and bool(starts) and starts <= {0, 1})


def _starts_again(cycle: Cycle, limit: Limit, way: Way) -> bool:
    """Whether the counter gets a value that is the same each time, and the limit stays where it is."""
    holder = limit.counter.holders.get(way.callee) if limit.counter else None
    if holder is None or not cycle.is_steady(limit):
        return False
    moving = cycle.changing | cycle.flow.assigned | cycle.flow.computed_from([limit.variable, holder])
    value = way.passed(holder)
    is_read_anew = any(each.is_volatile and (cycle.loop or each.kind == "length") for each in symbols(value))
    return is_exact(value) and not is_read_anew and moving.isdisjoint(inputs_of(value))


def _behaviour(cycle: Cycle, limit: Limit) -> str:
    if not cycle.is_steady(limit):
        return f"comes no nearer to {min(map(str, limit.others), default='it')}"
    steps, starts = limit.steps, start_values(cycle, limit.counter)
    first, *others = {*(starts or [None]), *(step.value for step in steps if not step.stands_still)}
    if first in live_starts(cycle, limit) and not others:
        return f"stays at {first}"
    if not limit.counter or any(step.kind in ("reset", "lost") for step in steps):
        return "starts afresh"
    if limit.counter.is_steady:
        return "never changes"
    is_astray = all(each * limit.direction < 0 for each in limit.counter.changes)
    return "moves away from it" if is_astray else "cannot get there"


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
