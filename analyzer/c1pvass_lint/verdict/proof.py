"""The proof that a cycle ends: measures that are used up one after another, and the engine's last word.

Where a measure never rises on any way round, the ways on which it falls cannot repeat for ever, provided
that something tests it. They become new starts, and the next measure is tried on the rest. The cycle ends
if the engine finds the frames between such starts bounded.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from c1pvass_frontend.measures.measure import Kind, Measure, Transition
from c1pvass_frontend.measures.size import sizes
from c1pvass_frontend.measures.terms import inputs_of
from c1pvass_frontend.measures.ways import Succession, Way
from c1pvass_frontend.program.expressions import Const
from c1pvass_frontend.relax.rounds import Rounds, frames
from c1pvass_lint.verdict.candidates import integer_measures, invariants, visited_measures
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.witnesses.starts import NO_LIMIT


class Stage(NamedTuple):
    measure: Measure
    transitions: dict[Way, Transition]
    """For all the ways that could still repeat with those below."""
    used_up: list[Way]


@dataclass(frozen=True, eq=False)
class Proof:
    succession: Succession
    stages: tuple[Stage, ...]
    remaining: list[Way]
    """The ways that can still repeat, as far as the measures show."""

    @cached_property
    def frames(self) -> Rounds:
        used_up = {way for stage in self.stages for way in stage.used_up}
        return frames(self.succession, set(self.succession.ways) - used_up)

    @property
    def ends(self) -> Kind | None:
        if self.remaining or self.frames.bound is None:
            return None
        kinds = {stage.measure.kind for stage in self.stages}
        return "data" if "data" in kinds else "visited" if "visited" in kinds else "counted"

    def extended(self, candidates: Callable[[list[Way]], Iterable[Measure]]) -> "Proof":
        stages, remaining, pending = list(self.stages), [], self.succession.components(self.remaining)
        for ways in pending:
            if stage := next(self._stages(ways, candidates(ways)), None):
                stages.append(stage)
                pending += self.succession.components(way for way in ways if way not in stage.used_up)
            else:
                remaining += ways
        return Proof(self.succession, tuple(stages), sorted(remaining, key=lambda way: way.node))

    def _stages(self, ways: list[Way], measures: Iterable[Measure]) -> Iterator[Stage]:
        for measure in measures:
            transitions = {}
            for way in ways:
                transitions[way] = measure.across(way, self.succession.invariants)
                if transitions[way].fall < 0:
                    break
            else:
                falling = [way for way in ways if transitions[way].fall > 0]
                untested = {way for way in ways if transitions[way].floor == -math.inf}
                if len(untested) < len(ways) and not untested.isdisjoint(falling):
                    untested = frames(self.succession, untested).unbounded & untested
                if used_up := [way for way in falling if way not in untested]:
                    yield Stage(measure, transitions, used_up)


def _is_sure(cycle: Cycle, measure: Measure) -> bool:
    """Not if other code may change it, nor if it starts as `math.inf` or `sys.maxsize`, or as a `None`
    that `==` waits for.
    """
    firsts = (cycle.facts[each].initial for form in measure.forms.values() for each in inputs_of(form))
    numbers = (each.value for each in firsts if each and isinstance(each.value, int | float))
    awaited = {each for limit in cycle.limits if not limit.direction for each in limit.others}
    is_off = any(
        cycle.facts[each].initial == Const(None)
        for form in measure.forms.values()
        for each in inputs_of(form) & awaited
    )
    return not (measure.volatile or is_off) and all(abs(each) < NO_LIMIT for each in numbers)


def by_counting(cycle: Cycle, succession: Succession, is_hopeful: bool) -> Proof:
    def candidates(_: list[Way]) -> list[Measure]:
        return [each for each in cycle.once(integer_measures) if is_hopeful or _is_sure(cycle, each)]

    return Proof(succession, (), succession.ways).extended(candidates)


def from_any_start(cycle: Cycle) -> Proof:
    return by_counting(cycle, Succession(cycle.ways, {}), is_hopeful=False)


def from_its_starts(cycle: Cycle) -> Proof:
    """By counting, from the starts that the report names."""
    plain = cycle.once(from_any_start)
    known = cycle.once(invariants, False) if plain.remaining else None
    return by_counting(cycle, Succession(cycle.ways, known), is_hopeful=False) if known else plain


def with_limits_on(cycle: Cycle) -> Proof:
    """By counting, if no limit is switched off or moved by other code. No rule blames a way that this
    bounds.
    """
    plain = cycle.once(from_any_start)
    if not plain.remaining or not cycle.limits:
        return plain
    known = cycle.once(invariants, True)
    return by_counting(cycle, Succession(cycle.ways, known) if known else plain.succession, is_hopeful=True)


def by_any_measure(cycle: Cycle, counting: Proof, is_hopeful: bool) -> Proof:
    """Go on from a proof by counting, with visited sets and then with the size of the data."""

    def without_data(_: list[Way]) -> list[Measure]:
        measures = (*cycle.once(visited_measures), *cycle.once(integer_measures))
        return [each for each in measures if is_hopeful or _is_sure(cycle, each)]

    return counting.extended(without_data).extended(lambda ways: [*sizes(ways), *without_data(ways)])


def best_proof(cycle: Cycle) -> Proof:
    return cycle.once(by_any_measure, cycle.once(from_its_starts), False)


def uncounted(cycle: Cycle) -> list[Way]:
    """The ways that can repeat with no counter to bound them."""
    proof = cycle.once(with_limits_on)
    is_blurred = cycle.setting.has_merged_counters
    ways = (
        way for way in proof.remaining if way.is_ordinary and not (is_blurred and _sets_a_flag(cycle, way))
    )
    return proof.succession.repeating(ways)


def _sets_a_flag(cycle: Cycle, way: Way) -> bool:
    """Where paths were merged, the test that lets it run only once may have been forgotten."""
    given = (each for each in way.arguments if each.is_given)
    return any(isinstance(each.value, Const) and each.parameter in cycle.flow.steering for each in given)


def repeating(cycle: Cycle, ways: Iterable[Way]) -> list[Way]:
    """Those of the ways that can repeat among themselves, with no counter to bound them."""
    return cycle.once(with_limits_on).succession.repeating(set(ways).intersection(cycle.once(uncounted)))


def way_round(cycle: Cycle, ways: Iterable[Way]) -> list[Way]:
    """Some of the ways, in the order in which the engine's run repeats them."""
    found = repeating(cycle, ways)
    return frames(cycle.once(with_limits_on).succession, set(found)).way_round if found else []
