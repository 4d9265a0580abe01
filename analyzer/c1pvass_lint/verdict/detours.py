"""Ways round a limit that works on other ways: those that drop its counter, and those that never meet it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from c1pvass_frontend.measures.counters import Counter, Step
from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.measures.size import Size
from c1pvass_frontend.measures.terms import inputs_of
from c1pvass_frontend.measures.visited import Unvisited
from c1pvass_frontend.measures.ways import Way
from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.program import SideCall
from c1pvass_lint.verdict.candidates import visited_measures
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.proof import by_any_measure, repeating, uncounted, way_round, with_limits_on


class Drop(NamedTuple):
    """A call that leaves a limit's counter, or what that is compared with, to its default."""

    limit: Limit
    dropped: Counter
    step: Step
    is_count: bool

    @property
    def way(self) -> Way:
        return self.step.way


class Bypass(NamedTuple):
    limit: Limit
    counter: Counter
    ways: list[Way]
    """As the engine's run repeats them."""
    cycle: Cycle
    """The limit's own, or one that it calls."""
    entrances: list[SideCall]


class Forgetful(NamedTuple):
    """A way that can repeat, and leaves a visited set to its default or hands on a new one."""

    measure: Unvisited
    way: Way


def approaches(step: Step, limit: Limit) -> bool:
    """Arithmetic that is no plain step, such as halving, gets the benefit of the doubt."""
    return (
        step.kind == "moved" or step.change * limit.direction > 0 or (step.advances and not limit.direction)
    )


def is_approached(limit: Limit) -> bool:
    """Whether some way takes a plain step towards it."""
    return any(step.change and approaches(step, limit) for step in limit.steps)


def drops(cycle: Cycle) -> Iterator[Drop]:
    for limit in cycle.limits if cycle.limits and any(way.omitted for way in cycle.ways) else ():
        if not limit.counter or cycle.is_obscured(limit) or _lies_behind_another(cycle, limit):
            continue
        settings = (cycle.counter_in(limit.procedure, each) for each in sorted(limit.others, key=str))
        for counter in (limit.counter, *settings):
            is_own = counter is limit.counter and cycle.is_steady(limit)
            for step in (each for each in counter.steps.values() if each.is_omitted):
                if step.way in cycle.once(uncounted) if is_own else step.way.caller in counter.holders:
                    yield Drop(limit, counter, step, is_own)


def _lies_behind_another(cycle: Cycle, limit: Limit) -> bool:
    """As `if n < 0: raise` does behind `if n == 0: return`."""
    others = (each for each in cycle.limits if each.counter is limit.counter and each.is_total)
    return limit.direction < 0 and any(
        each.is_floor and each.bound is not None and limit.bound is not None and each.bound > limit.bound
        for each in others
    )


def bypasses(cycle: Cycle) -> Iterator[Bypass]:
    """For the limits that raise, and that some way takes their counter towards."""
    calls = [each for each in cycle.program.side_calls if cycle.program.procedures[each.caller].in_cycle]
    for limit in cycle.limits:
        if (counter := limit.counter) and is_approached(limit) and limit.fault and cycle.is_steady(limit):
            for ways in _inner_ways_round(cycle, counter):
                yield Bypass(limit, counter, ways, cycle, [])
            for place in dict.fromkeys(each.cycle for each in calls):
                other = cycle.around.neighbour(place)
                if other and other is not cycle and (ways := way_round(other, _nesting(other.ways))):
                    yield Bypass(limit, counter, ways, other, [each for each in calls if each.cycle == place])


def _inner_ways_round(cycle: Cycle, counter: Counter) -> Iterator[list[Way]]:
    tests = (limit.walk.after(limit.walk.states[limit.node]) for limit in cycle.limits_on(counter))
    tested = {way for onward in tests for way in cycle.ways if way.state in onward}
    steps = counter.steps.values()
    carrying = {each.way for each in steps if each.advances or (each.stands_still and not counter.is_shared)}
    around = repeating(cycle, _nesting(way for way in cycle.ways if way not in tested | carrying))
    return (way_round(cycle, each) for each in cycle.once(with_limits_on).succession.components(around))


def _nesting(ways: Iterable[Way]) -> list[Way]:
    """Unknown code that is handed a function may call it from another stack."""
    return [way for way in ways if way.call and way.call.manner != "handed"]


def descended(cycle: Cycle) -> set[Variable]:
    """The parameters whose parts the cycle is proved to go down into."""
    proof = cycle.once(by_any_measure, cycle.once(with_limits_on), True)
    sizes = (stage.measure for stage in proof.stages if isinstance(stage.measure, Size))
    return {each for size in sizes for each in size.holders.values()}


def forgetful_ways(cycle: Cycle) -> Iterator[Forgetful]:
    for measure in cycle.once(visited_measures):
        for way in cycle.once(uncounted):
            holders = inputs_of(measure.forms.get(way.callee)).intersection(way.callee.parameters)
            own, new = map(inputs_of, measure.ends(way))
            could_pass_it = (own and own.isdisjoint(new)) or holders & way.omitted
            if holders and could_pass_it and measure.across(way, {}).fall < 0 and measure.is_new(way):
                yield Forgetful(measure, way)
