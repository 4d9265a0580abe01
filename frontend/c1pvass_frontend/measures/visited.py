"""A measure for visited sets: what a container does not hold yet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from c1pvass_frontend.measures.measure import LOST, STAYS, USED_UP, Kind, Measure, Transition, spread
from c1pvass_frontend.measures.terms import (
    Condition,
    Symbol,
    inputs_of,
    is_exact,
    single,
    symbols,
)
from c1pvass_frontend.measures.ways import Invariants, Way
from c1pvass_frontend.program.linear import Linear, Symbolic
from c1pvass_frontend.program.program import Procedure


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

    @cached_property
    def _is_emptied(self) -> bool:
        """By any procedure, since that may return to one which then goes on."""
        return any(self._is_own(way, _layers(each)[-1]) for way in self.ways for each in way.walk.forgets)

    def across(self, way: Way, invariants: Invariants) -> Transition:
        before, after = self.ends(way)
        if before is None or not self._is_own(way, _layers(after)[-1]):
            return LOST
        if self._is_emptied:
            return LOST
        next_keys = {way.afterwards(each) for each in self._keys_on_entry.get(way.callee, ())}
        keys = self.absent(way) & (self.added(way) | next_keys)
        return USED_UP if any(not self._is_made_up(way.caller, each) for each in keys) else STAYS

    def _is_made_up(self, procedure: Procedure, key: Symbolic) -> bool:
        """Whether some way passes a key that it has made, with no test to keep the keys few."""
        for way in self.ways:
            orderings = (each.form for each in way.state.conditions if each.relation == "<=")
            sides = {(each.name, form.coefficient(each) > 0) for form in orderings for each in symbols(form)}
            bounded = {name for name, is_above in sides if (name, not is_above) in sides}
            for variable in inputs_of(key) - bounded if way.callee is procedure else ():
                value = way.passed(variable)
                is_receiver = procedure.is_method and variable is procedure.parameters[0]
                is_by_identity = getattr(single(key), "name", None) == "id" and not is_receiver
                kind = getattr(single(value), "kind", None)
                if (
                    _is_worked_out(value)
                    or kind == "unknown"
                    or (is_by_identity and kind in ("copy", "slice", "tuple"))
                ):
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
    if symbol and symbol.kind == "item":
        layers = filter(None, map(single, _layers(symbol.parts[0])))
        options = (each.parts[each.kind == "with" :] for each in layers if each.kind in ("tuple", "with"))
        return any(_is_worked_out(each) for parts in options for each in parts)
    if symbol and symbol.kind == "tuple":
        return any(map(_is_worked_out, symbol.parts))
    return bool(inputs_of(value)) and (
        symbol is None or symbol.kind in ("unknown", "with", "*", "**", "<<", "/")
    )


def _layers(container: Symbolic) -> list[Symbolic]:
    """The container, and those that it extends or copies."""
    found = [container]
    while (
        (last := single(found[-1])) and last.kind in ("with", "copy") and last.name not in ("some", "mapping")
    ):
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
