"""The three kinds of measure, and how each is related across a way."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal, NamedTuple

from c1pvass_frontend.measures.counters import holders_of
from c1pvass_frontend.measures.terms import (
    Condition,
    Number,
    Symbol,
    inputs_of,
    is_exact,
    minus,
    single,
    symbols,
)
from c1pvass_frontend.measures.ways import Invariants, Way
from c1pvass_frontend.program.expressions import Variable, in_order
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
        return way.walk.setting.prover.least(form, [*usable, *invariants.get(way.caller, ())])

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
    terms = ways[0].walk.setting.terms
    holders = {each: holders_of(ways, procedure, each) for each in in_order(inputs_of(form))}
    found = {}
    for other in dict.fromkeys(way.caller for way in ways):
        if all(other in each for each in holders.values()):
            inputs = {each: terms.input(held[other]) for each, held in holders.items()}
            found[other] = terms.substituted(form, inputs.__getitem__)
    return {each: value for each, value in found.items() if isinstance(value, Linear)}


@dataclass(frozen=True, eq=False)
class Unvisited(Measure):
    """What a container does not hold yet. It falls where a key is tested for, and put in before the next
    test.
    """

    kind: ClassVar[Kind] = "visited"
    ways: Sequence[Way]

    @cached_property
    def volatile(self) -> frozenset[Symbol]:
        return frozenset(
            each
            for form in self.forms.values()
            for each in symbols(form)
            if each.is_volatile and each.kind == "input"
        )

    def across(self, way: Way, invariants: Invariants) -> Transition:
        before, after = self.ends(way)
        if before is None or not self._is_own(way, _layers(after)[-1]):
            return LOST
        if any(self._is_own(way, _layers(each)[-1]) for each in way.walk.forgets):
            return LOST
        next_keys = {way.afterwards(each) for each in self._keys_on_entry.get(way.callee, ())}
        keys = self.absent(way) & (self.added(way) | next_keys)
        return USED_UP if any(not self._is_made_up(way.caller, each) for each in keys) else STAYS

    def _is_made_up(self, procedure: Procedure, key: Symbolic) -> bool:
        """Whether some way works out a new key from the old, with no test to keep the keys few."""
        for way in self.ways:
            orderings = (each.form for each in way.state.conditions if each.relation == "<=")
            bounded = {each.name for form in orderings for each in symbols(form) if each.kind == "input"}
            for variable in inputs_of(key) - bounded if way.callee is procedure else ():
                if _is_worked_out(way.passed(variable)):
                    return True
        return False

    def is_new(self, way: Way) -> bool:
        """Whether the next round gets none, or one that holds only what this round has put in."""
        root = _layers(self.ends(way)[1])[-1]
        return root is None or (
            getattr(single(root), "kind", None) == "empty" and not self._is_own(way, root)
        )

    def _is_own(self, way: Way, root: Symbolic) -> bool:
        """A new container is the same as a missing or empty one that it replaces."""
        before, setting = self.forms.get(way.caller), way.walk.setting
        if before is None or getattr(single(root), "kind", None) != "empty":
            return root == before
        is_none, is_true = (setting.terms.apply(each, (before,)) for each in ("none", "truth"))
        signs = [
            Condition(each) if each is is_true else Condition(each).negated
            for each in (is_none, is_true)
            if isinstance(each, Linear)
        ]
        return not way.state.conditions.isdisjoint(signs)

    def _keys(self, way: Way, predicate: str, holds: bool) -> set[Symbolic]:
        found = (
            (each, symbol)
            for each in way.state.conditions
            for symbol in symbols(each.form)
            if symbol.kind == predicate
        )
        return {
            symbol.parts[0]
            for each, symbol in found
            if isinstance(symbol.parts[0], Linear)
            and (each.form.coefficient(symbol) < 0) == holds
            and self._is_own(way, _layers(symbol.parts[1])[-1])
        }

    def absent(self, way: Way) -> set[Symbolic]:
        return self._keys(way, "member", False)

    def added(self, way: Way) -> set[Symbolic]:
        layers = filter(None, map(single, _layers(self.ends(way)[1])))
        return self._keys(way, "added", True) | {each.parts[1] for each in layers if each.kind == "with"}

    @cached_property
    def _keys_on_entry(self) -> dict[Procedure, set[Symbolic]]:
        """The keys that a procedure puts in on all its ways."""
        found: dict[Procedure, set[Symbolic]] = {}
        for way in self.ways:
            keys = set(filter(is_exact, self.added(way)))
            found[way.caller] = found.get(way.caller, keys) & keys
        return found


def _is_worked_out(value: Symbolic) -> bool:
    """Whether arithmetic, or the joining of strings or tuples, makes it from the inputs."""
    symbol = single(value)
    if symbol and symbol.kind == "tuple":
        return any(map(_is_worked_out, symbol.parts))
    return bool(inputs_of(value)) and (symbol is None or symbol.kind in ("unknown", "with", "*", "**", "<<"))


def _layers(container: Symbolic) -> list[Symbolic]:
    """The container, and those that it extends or copies."""
    found = [container]
    while (last := single(found[-1])) and last.kind in ("with", "copy") and last.name != "some":
        found.append(last.parts[0])
    return found


def visited_sets(ways: Sequence[Way]) -> Iterator[Unvisited]:
    """The containers that some way tests a key against, and that some way puts a key in."""
    tested = (
        (way.caller, _layers(symbol.parts[1])[-1])
        for way in ways
        for symbol in sorted(
            (s for each in way.state.conditions for s in symbols(each.form)), key=lambda s: s.number
        )
        if symbol.kind == "member"
    )
    seen: set[tuple[Procedure, Symbolic]] = set()
    for procedure, root in tested:
        if (procedure, root) not in seen and isinstance(root, Linear) and is_exact(root) and inputs_of(root):
            measure = Unvisited(spread(ways, procedure, root), ways)
            seen.update(measure.forms.items())
            if any(map(measure.added, ways)):
                yield measure


@dataclass(frozen=True, eq=False)
class Size(Measure):
    """How deep an argument is nested, and then how long it is."""

    kind: ClassVar[Kind] = "data"

    def across(self, way: Way, invariants: Invariants) -> Transition:
        before, after = self.ends(way)
        levels = _levels_below(way, after, before) if before else -math.inf
        grown = (each for node, each in way.walk.gains if node < way.node)
        if before and any(_levels_below(way, each, before) >= 0 for each in grown):
            return LOST
        if levels > 0:
            return USED_UP
        part = after
        while (inner := single(part)) and inner.kind in ("slice", "copy"):
            part = inner.parts[0]
        if before is None or part != before:
            return LOST
        setting = way.walk.setting
        old, new = (setting.terms.apply("length", (each,)) for each in (before, after))
        assert isinstance(old, Linear | int) and isinstance(new, Linear | int)
        return (
            USED_UP
            if part != after and setting.prover.least(minus(old, new), way.state.conditions) > 0
            else STAYS
        )


def _levels_below(way: Way, value: Symbolic, root: Linear) -> float:
    """How many attributes or items down from the root it lies, at least. Wrapping it takes one back."""
    symbol = single(value)
    if symbol is None or value == root:
        return -math.inf if symbol is None else 0
    if symbol.kind == "input":
        return 1 if _owner(way, symbol.name) in inputs_of(root) else -math.inf
    levels = [
        _levels_below(way, each, root)
        for each in symbol.parts[: 1 if symbol.kind in ("item", "slice") else None]
    ]
    match symbol.kind:
        case "attribute" | "item":
            return levels[0] + 1
        case "slice" | "copy":
            return levels[0]
        case "tuple" | "zip":
            return min(levels) - 1
        case "with":
            return (
                levels[1] - 1
                if getattr(single(symbol.parts[0]), "kind", None) == "empty"
                else min(levels[0], levels[1] - 1)
            )
    return -math.inf


def _owner(way: Way, variable: object) -> Variable | None:
    """`self`, for an attribute of it that the cycle leaves alone."""
    is_own = isinstance(variable, Variable) and variable.kind == "attribute" and variable.name.count(".") == 1
    if not is_own or variable in way.walk.setting.flow.assigned:
        return None
    return next(iter(way.caller.parameters), None) if str(variable).startswith("self.") else None


def sizes(ways: Sequence[Way]) -> Iterator[Size]:
    """For each parameter of one procedure, the parameters of the others that its arguments come from."""
    terms, first = ways[0].walk.setting.terms, ways[0].callee
    into: dict[Procedure, list[Way]] = {}
    for way in ways:
        into.setdefault(way.callee, []).append(way)
    for parameter in first.parameters if ways[0].call else ():
        holders, pending = {first: parameter}, list(into[first])
        for way in pending:
            if way.caller not in holders:
                value = way.passed(holders[way.callee])
                sources = (
                    each for each in way.walk.inputs if _levels_below(way, value, terms.input(each)) >= 0
                )
                if source := next(sources, None):
                    holders[way.caller] = source
                    pending += into[way.caller]
        yield Size({each: terms.input(holder) for each, holder in holders.items()})
