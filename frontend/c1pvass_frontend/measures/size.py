"""A measure for recursion on data: the size of an argument."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

from c1pvass_frontend.measures.measure import LOST, STAYS, USED_UP, Kind, Measure, Transition
from c1pvass_frontend.measures.terms import (
    Condition,
    Symbol,
    inputs_of,
    minus,
    single,
    symbols,
)
from c1pvass_frontend.measures.ways import Invariants, Way
from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.instructions import Assign
from c1pvass_frontend.program.linear import Linear, Symbolic
from c1pvass_frontend.program.program import Procedure

_MOST_WRAPPED = 3


@dataclass(frozen=True, eq=False)
class Size(Measure):
    """How deeply an argument is nested."""

    kind: ClassVar[Kind] = "data"
    holders: Mapping[Procedure, Variable]
    wrapping: Mapping[Procedure, float]
    """The levels of containers around the data that some procedures get, as with `show(table.items())`."""

    def across(self, way: Way, invariants: Invariants) -> Transition:
        before, after = self.ends(way)
        if before is None or way.callee not in self.holders:
            return LOST
        levels = _levels_passed(way, self.holders[way.caller], self.holders[way.callee])
        levels += self.wrapping.get(way.callee, 0) - self.wrapping.get(way.caller, 0)
        if levels < 0:
            return LOST
        return (
            USED_UP
            if levels and not (any(each.admits_text for each in self.holders) and _may_be_a_letter(after))
            else STAYS
        )


@dataclass(frozen=True, eq=False)
class Length(Size):
    """How long it is."""

    def across(self, way: Way, invariants: Invariants) -> Transition:
        before, after = self.ends(way)
        if before is None or not _is_taken_from(after, before) or super().across(way, invariants) is LOST:
            return LOST
        old, new = (way.walk.terms.apply("length", (each,)) for each in (before, after))
        assert isinstance(old, Linear | int) and isinstance(new, Linear | int)
        if way.walk.prover.least(minus(old, new), way.state.conditions) > 0:
            return USED_UP
        return STAYS if single(after) else LOST


def _is_taken_from(value: Symbolic, whole: Linear) -> bool:
    """Whether it is a slice or a copy of the whole, or slices that are joined."""
    if value == whole or not (pieces := symbols(value)):
        return value == whole
    kinds = ("slice", "copy") if single(value) else ("slice",)
    return all(
        each.kind in kinds and each.name not in ("all", "grown") and _is_taken_from(each.parts[0], whole)
        for each in pieces
    )


def _levels_passed(way: Way, root: Variable, parameter: Variable) -> float:
    """By the values on this way; or where those say too little, by all that the function may pass. What it
    has added to the data is no part of that.
    """
    before, after = way.walk.terms.input(root), way.passed(parameter)
    grown = [
        each for node, each in way.walk.gains if node < way.node and _levels_below(way, each, before) >= 0
    ]
    if any(
        getattr(single(each), "kind", None) in ("input", "attribute", "item", "perhaps") for each in grown
    ):
        return -math.inf
    levels = -math.inf if grown else _levels_below(way, after, before)
    if levels > 0 or not way.call or not way.call.level or parameter not in way.callee.parameters:
        return levels
    is_leaf = any(_is_something(way, each, but_none=True) for each in (before, after))
    return max(levels, way.call.level(root.name, parameter.name, math.inf if is_leaf else 0))


def _may_be_a_letter(value: Symbolic) -> bool:
    """Whether only iteration and indexing lead to it."""
    while (symbol := single(value)) and symbol.kind in ("item", "slice", "copy"):
        if symbol.name == "mapping" or (symbol.kind == "item" and isinstance(symbol.parts[1], str)):
            return False
        value = symbol.parts[0]
    return symbol is not None and symbol.kind == "input"


def _levels_below(way: Way, value: Symbolic, root: Linear) -> float:
    """How many attributes or items down from the root it lies, at least. Wrapping it takes one back."""
    symbol = single(value)
    if symbol is None or value == root:
        return 0 if symbol or _is_taken_from(value, root) else -math.inf
    if symbol.name == "grown":
        return -math.inf
    if symbol.kind == "input":
        return 1 if _owner(way, symbol.name) in inputs_of(root) else -math.inf
    match symbol.kind, symbol.parts:
        case "attribute", [whole]:
            return _levels_below(way, whole, root) + 1
        case "item", [container, _]:
            return _levels_of_items(way, container, root) - way.caller.meets_made_items
        case "perhaps", [part] if any(
            _is_something(way, each, symbol.name == "None") for each in (value, root)
        ):
            return _levels_below(way, part, root)
        case "slice" | "copy", [container, *_]:
            return _levels_below(way, container, root)
        case "tuple" | "zip", parts:
            return min(_levels_below(way, each, root) for each in parts) - 1
        case "with", _:
            return _levels_of_items(way, value, root) - 1
    return -math.inf


def _levels_of_items(way: Way, container: Symbolic, root: Linear) -> float:
    """The same, for the items of a container. One that is empty has none."""
    symbol = single(container)
    if symbol is None:
        is_joined = isinstance(container, Linear) and not container.constant
        parts = [Linear.of(each) for each in symbols(container)] if is_joined else []
        return min((_levels_of_items(way, each, root) for each in parts), default=-math.inf)
    match symbol.kind, symbol.parts:
        case "empty", _ if _stays_empty(way, symbol):
            return math.inf
        case "perhaps" | "slice" | "copy", [inner, *_] if symbol.name != "grown":
            return _levels_of_items(way, inner, root)
        case "with", [inner, key]:
            is_literal = getattr(single(inner), "kind", None) == "empty"
            return min(
                math.inf if is_literal else _levels_of_items(way, inner, root), _levels_below(way, key, root)
            )
    return _levels_below(way, container, root) + 1


def _is_something(way: Way, value: Symbolic, but_none: bool) -> bool:
    """Whether the way is taken only if the value is true or, `but_none`, anything but `None`."""
    is_true, is_none = (way.walk.terms.apply(each, (value,)) for each in ("truth", "none"))
    signs = [Condition(is_true).negated] if isinstance(is_true, Linear) else []
    signs += [Condition(is_none)] if but_none and isinstance(is_none, Linear) else []
    return not way.state.conditions.isdisjoint(signs)


def _stays_empty(way: Way, empty: Symbol) -> bool:
    """Whether it is only there to stand in, as in `for child in node.children or []`."""
    flow = way.walk.flow
    made = flow.program.code[empty.name] if isinstance(empty.name, int) else None
    return isinstance(made, Assign) and all(
        each.kind == "temporary" for each in flow.computed_from([made.target])
    )


def _owner(way: Way, variable: object) -> Variable | None:
    """`self`, for an attribute of it that the cycle leaves alone."""
    is_own = isinstance(variable, Variable) and variable.kind == "attribute" and variable.name.count(".") == 1
    if not is_own or variable in way.walk.flow.assigned:
        return None
    return next(iter(way.caller.parameters), None) if str(variable).startswith("self.") else None


def sizes(ways: Sequence[Way]) -> Iterator[Size]:
    """For each parameter of one procedure, the values of the others that its arguments come from."""
    into: dict[Procedure, list[Way]] = {}
    for way in (each for each in ways if each.call):
        into.setdefault(way.callee, []).append(way)
    for first in list(into)[:1]:
        for parameter in first.parameters:
            if holders := _holders(into, first, parameter):
                forms = {each: ways[0].walk.terms.input(holder) for each, holder in holders.items()}
                wrapping = _wrapping(ways, holders)
                yield from (Size(forms, holders, wrapping), Length(forms, holders, wrapping))


def _holders(
    into: Mapping[Procedure, list[Way]], first: Procedure, parameter: Variable
) -> dict[Procedure, Variable] | None:
    """A way that passes a constant says nothing of where the data is, so it is asked last."""
    holders, pending = {first: parameter}, list(into[first])
    for way in pending:
        if way.caller not in holders:
            levels = {each: _levels_passed(way, each, holders[way.callee]) for each in way.walk.inputs}
            sources = [each for each in levels if levels[each] > -math.inf]
            if not sources:
                return None
            if len(sources) == len(levels) > 1 and pending.count(way) == 1:
                pending.append(way)
            else:
                holders[way.caller] = max(sources, key=lambda each: (each.kind == "name", levels[each]))
                pending += into.get(way.caller, ())
    return holders


def _wrapping(ways: Sequence[Way], holders: Mapping[Procedure, Variable]) -> dict[Procedure, float]:
    """Any numbers are sound here. These make up for each way that wraps the data, if another unwraps it."""
    found: dict[Procedure, float] = {}
    between = [
        way for way in ways if way.caller is not way.callee and {way.caller, way.callee} <= holders.keys()
    ]
    levels = {way: _levels_passed(way, holders[way.caller], holders[way.callee]) for way in between}
    for way in between * _MOST_WRAPPED:
        if -math.inf < levels[way] < found.get(way.caller, 0) - found.get(way.callee, 0):
            found[way.callee] = found.get(way.caller, 0) - levels[way]
    return found
