"""A measure, and how it is related across a way. `visited` and `size` hold those that are no integers."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal, NamedTuple

from c1pvass_frontend.measures.counters import holders_of
from c1pvass_frontend.measures.terms import (
    Number,
    Symbol,
    inputs_of,
    minus,
    symbols,
)
from c1pvass_frontend.measures.ways import Invariants, Way
from c1pvass_frontend.program.expressions import in_order
from c1pvass_frontend.program.linear import Linear, Symbolic, combine
from c1pvass_frontend.program.program import Procedure

Kind = Literal["counted", "visited", "data"]


class Transition(NamedTuple):
    fall: float
    """The measure falls by at least this much. At 0 it may stay, and below that it rises or is lost."""
    floor: float = -math.inf
    """The way is taken only while the measure is at least this. Where that is a number, the way tests it."""


LOST, STAYS, USED_UP = Transition(-math.inf), Transition(0), Transition(1, 1)


@dataclass(frozen=True, eq=False)
class Measure:
    """An integer: in each procedure that has it, a sum over the inputs."""

    kind: ClassVar[Kind] = "counted"
    forms: Mapping[Procedure, Linear]

    @cached_property
    def volatile(self) -> frozenset[Symbol]:
        """What it is made of that may change unseen."""
        return frozenset(each for form in self.forms.values() for each in symbols(form) if each.is_volatile)

    def ends(self, way: Way) -> tuple[Linear | None, Symbolic]:
        """Its value before and after a way."""
        target = self.forms.get(way.callee)
        return self.forms.get(way.caller), target and way.afterwards(target)

    def least(self, form: Number, way: Way, invariants: Invariants) -> float:
        usable = (
            each
            for each in way.state.conditions
            if all(s in self.volatile or not s.is_volatile for s in symbols(each.form))
        )
        return way.walk.prover.least(form, [*usable, *invariants.get(way.caller, ())])

    def across(self, way: Way, invariants: Invariants) -> Transition:
        before, after = self.ends(way)
        if before is None or not isinstance(after, Linear | int):
            return LOST
        fall, floor = (self.least(each, way, invariants) for each in (minus(before, after), before))
        return Transition(fall, floor) if fall < math.inf else LOST

    def halves(self, way: Way, floor: int, invariants: Invariants) -> bool:
        """Whether what is left above the floor is at most half of what was."""
        before, after = self.ends(way)
        assert before is not None and isinstance(after, Linear | int)
        return self.least(combine(before, after, -2), way, invariants) >= 1 - floor


def spread(ways: Sequence[Way], procedure: Procedure, form: Linear) -> dict[Procedure, Linear]:
    """An exact value of one procedure's, in each that holds all its inputs."""
    terms = ways[0].walk.terms
    holders = {each: holders_of(ways, procedure, each) for each in in_order(inputs_of(form))}
    found = {}
    for other in dict.fromkeys(way.caller for way in ways):
        if all(other in each for each in holders.values()):
            inputs = {each: terms.input(held[other]) for each, held in holders.items()}
            found[other] = terms.substituted(form, inputs.__getitem__)
    return {each: value for each, value in found.items() if isinstance(value, Linear)}
