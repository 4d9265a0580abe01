"""The measures that are worth trying on a cycle, and what holds of them whenever a procedure starts."""

from collections.abc import Iterator
from itertools import combinations

from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.measures.measure import Measure, spread
from c1pvass_frontend.measures.terms import Condition, at_most, is_exact, minus
from c1pvass_frontend.measures.visited import Unvisited, visited_sets
from c1pvass_frontend.measures.walk import walked
from c1pvass_frontend.measures.ways import Invariants, Way, ways_of
from c1pvass_frontend.program.expressions import Opaque, Variable, bases
from c1pvass_frontend.program.instructions import Branch
from c1pvass_frontend.program.linear import Linear, combine
from c1pvass_frontend.program.program import Procedure
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.witnesses.starts import report_start

_MOST_SUMMANDS = 4


def measure_of(cycle: Cycle, limit: Limit) -> Measure | None:
    """The distance to a limit. For a test of equality, it is taken from the side from which a way comes
    nearer.
    """
    if limit.stop is None or not is_exact(limit.stop.form):
        return None
    known = cycle.once(_measures_by_test)
    if (limit.procedure, limit.stop) not in known:
        forms = spread(cycle.ways, limit.procedure, limit.stop.form)
        measure = Measure(forms)
        if limit.stop.relation == "==":
            ahead = {each: frozenset([Condition(form).negated]) for each, form in forms.items()}
            if not any(measure.across(way, ahead).fall > 0 for way in cycle.ways):
                measure = Measure({each: _negative(form) for each, form in forms.items()})
        known[limit.procedure, limit.stop] = measure
        for each, form in forms.items():
            known.setdefault((each, limit.stop._replace(form=form)), measure)
    return known[limit.procedure, limit.stop]


def _measures_by_test(_: Cycle) -> dict[tuple[Procedure, Condition], Measure]:
    """The same test in each function of a long cycle gives one measure."""
    return {}


def _negative(form: Linear) -> Linear:
    return Linear(frozenset((symbol, -factor) for symbol, factor in form.terms), -form.constant)


def integer_measures(cycle: Cycle) -> list[Measure]:
    """Those of the limits, then each counter that moves, then sums of two."""
    found = list(dict.fromkeys(each for limit in cycle.limits if (each := cycle.once(measure_of, limit))))
    found += [
        Measure({procedure: cycle.setting.terms.input(each) for procedure, each in counter.holders.items()})
        for counter in cycle.counters
        if any(each.advances or each.kind == "lost" for each in counter.steps.values())
    ]
    by_terms: dict[object, Measure] = {}
    for measure in found[::-1]:
        by_terms[frozenset((key, form.terms) for key, form in measure.forms.items())] = measure
    distinct = list(by_terms.values())[::-1]
    pairs = combinations(distinct[:_MOST_SUMMANDS], 2)
    sums = [
        {key: combine(form, b.forms[key], 1) for key, form in a.forms.items() if key in b.forms}
        for a, b in pairs
    ]
    return distinct + [
        Measure({key: form for key, form in each.items() if isinstance(form, Linear)}) for each in sums
    ]


def visited_measures(cycle: Cycle) -> list[Unvisited]:
    tests = (each.condition for _, each in cycle.program.find(Branch, *cycle.program.cycle))
    forms = (each.form for each in tests if isinstance(each, Opaque) and each.form)
    is_tested = any(each.kind == "member" and bases(each.parts[1]) for each in forms)
    return list(visited_sets(cycle.ways)) if is_tested else []


def invariants(cycle: Cycle, is_switched_on: bool) -> Invariants:
    """The guesses that hold at each start, and that every way keeps true.

    Starts are the report's. If limits are switched on, none is `None`, 0 or less, or behind its counter.
    """
    if cycle.loop or not cycle.limits:
        return {}
    found = {each: set(_guesses(cycle, each)) for each in cycle.program.cycle}
    is_public = all(each.is_public for each in found)
    callers = [] if is_public else [each for each in cycle.program.procedures if each not in found]
    starts = {
        each: frozenset(_at_start(cycle, each, is_switched_on)) for each in (*found, *callers) if each.is_open
    }
    for procedure in found.keys() & starts:
        allows = cycle.setting.prover.allows
        found[procedure] = {
            each for each in found[procedure] if not allows(starts[procedure], [each.negated])
        }
    entering = (way for walk in walked(cycle.setting, callers).values() for way in ways_of(walk))
    for way in (each for each in entering if not each.callee.is_public and each.callee in found):
        assumed = set(_switches(cycle, way.callee)) if is_switched_on else set()
        found[way.callee] = {
            each for each in found[way.callee] if each in assumed or _keeps(way, each, starts)
        }
    while True:
        known = {procedure: frozenset(each) for procedure, each in found.items()}
        for way in cycle.ways:
            found[way.callee] = {each for each in found[way.callee] if _keeps(way, each, known)}
        if found == known:
            return {procedure: each for procedure, each in known.items() if each}


def _keeps(way: Way, guess: Condition, known: Invariants) -> bool:
    after, allows, before = way.carried(guess), way.walk.prover.allows, known.get(way.caller, ())
    if isinstance(after, Condition):
        usable = [each for each in way.state.conditions if not each.is_volatile]
        return after in before or not allows([*usable, *before], [after.negated])
    return bool(after) or not allows(way.known({}), before)


def _guesses(cycle: Cycle, procedure: Procedure) -> Iterator[Condition]:
    yield from _switches(cycle, procedure)
    for counter in cycle.counters:
        if (counter.is_stepped or cycle.limits_on(counter)) and procedure in counter.holders:
            yield from _from_up(cycle, counter.holders[procedure], 0, 1)


def _switches(cycle: Cycle, procedure: Procedure) -> Iterator[Condition]:
    """What it takes for the limits to be on."""
    for limit in cycle.limits:
        for variable in (*limit.others, *([limit.variable] if limit.counter else [])):
            if holder := cycle.counter_in(limit.procedure, variable).holders.get(procedure):
                is_number = holder in cycle.flow.integers or cycle.facts[holder].is_integer is not False
                floors = [] if variable not in limit.others else [0] if limit.direction < 0 else [0, 1]
                yield from _from_up(cycle, holder, *floors) if is_number else ()
        measure = cycle.once(measure_of, limit) if not limit.direction else None
        if measure and procedure in measure.forms:
            yield Condition(_negative(measure.forms[procedure]))


def _from_up(cycle: Cycle, variable: Variable, *floors: int) -> Iterator[Condition]:
    """That a variable is not `None`, and at least each floor."""
    value = cycle.setting.terms.input(variable)
    claims = (at_most(floor, value) for floor in floors)
    yield from (each for each in claims if isinstance(each, Condition))
    if isinstance(is_none := cycle.setting.terms.apply("none", (value,)), Linear):
        yield Condition(is_none)


def _at_start(cycle: Cycle, procedure: Procedure, is_switched_on: bool) -> Iterator[Condition]:
    """Only a default says that a counter is not `None`."""
    switches = list(_switches(cycle, procedure)) if is_switched_on and procedure.in_cycle else []
    yield from switches
    for variable, start in report_start(cycle, procedure).items():
        value = cycle.setting.terms.input(variable)
        if isinstance(start, int):
            claims = [Condition(form, "==") for form in [minus(value, start)] if isinstance(form, Linear)]
            claims += _from_up(cycle, variable)
        else:
            ends = [(start.low, value), (value, start.high)]
            bounds = (at_most(low, high) for low, high in ends if low is not None and high is not None)
            claims = [each for each in bounds if isinstance(each, Condition)]
        if cycle.setting.prover.allows(switches, claims):
            switches += claims
            yield from claims
