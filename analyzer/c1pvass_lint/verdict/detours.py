"""Ways round a limit that works on other ways: those that drop its counter, and those that never meet it."""

from collections.abc import Iterator
from typing import NamedTuple

from c1pvass_frontend.measures.counters import Counter, Step
from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.measures.measure import Size, Unvisited
from c1pvass_frontend.measures.terms import inputs_of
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


class Bypass(NamedTuple):
    limit: Limit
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
    return any(
        step.change and approaches(step, limit)
        for step in (limit.counter.steps.values() if limit.counter else ())
    )


def drops(cycle: Cycle) -> Iterator[Drop]:
    for limit in cycle.limits if cycle.limits and any(way.omitted for way in cycle.ways) else ():
        settings = (cycle.counter_in(limit.procedure, each) for each in sorted(limit.others, key=str))
        for counter in (limit.counter, *settings) if limit.counter else ():
            for way, step in counter.steps.items():
                is_own = counter is limit.counter and cycle.is_steady(limit)
                if step.is_omitted and (
                    way in cycle.once(uncounted) if is_own else way.caller in counter.holders
                ):
                    yield Drop(limit, counter, step)


def bypasses(cycle: Cycle) -> Iterator[Bypass]:
    """For the first limit that raises, and that some way takes its counter towards."""
    for limit in (
        each
        for each in cycle.limits
        if each.counter and is_approached(each) and each.fault and cycle.is_steady(each)
    ):
        assert limit.counter
        tested = {way for each in cycle.limits_on(limit.counter) for way in _past(cycle, each)}
        steps = limit.counter.steps
        is_shared = limit.counter.is_shared
        idle = (
            way
            for way, step in steps.items()
            if not (step.advances if is_shared else step.kind in ("shifted", "moved"))
        )
        around = [way for way in idle if way not in tested and way.call and way.call.manner != "handed"]
        for ways in cycle.once(with_limits_on).succession.components(repeating(cycle, around)):
            yield Bypass(limit, way_round(cycle, ways), cycle, [])
        calls = [each for each in cycle.program.side_calls if cycle.program.procedures[each.caller].in_cycle]
        for place in dict.fromkeys(each.cycle for each in calls):
            if (other := cycle.around.neighbour(place)) and other is not cycle:
                nesting = (way for way in other.ways if way.call and way.call.manner != "handed")
                if ways := way_round(other, nesting):
                    yield Bypass(limit, ways, other, [each for each in calls if each.cycle == place])


def _past(cycle: Cycle, limit: Limit) -> list[Way]:
    onward = limit.walk.after(limit.walk.states[limit.node])
    return [way for way in cycle.ways if way.state in onward]


def descended(cycle: Cycle) -> set[Variable]:
    """The parameters whose parts the cycle is proved to go down into."""
    proof = cycle.once(by_any_measure, cycle.once(with_limits_on), True)
    forms = (
        form
        for stage in proof.stages
        if isinstance(stage.measure, Size)
        for form in stage.measure.forms.values()
    )
    return {each for form in forms for each in inputs_of(form)}


def forgetful_ways(cycle: Cycle) -> Iterator[Forgetful]:
    for measure in cycle.once(visited_measures):
        for way in cycle.once(uncounted):
            if way.callee in measure.forms and measure.across(way, {}).fall < 0 and measure.is_new(way):
                yield Forgetful(measure, way)
