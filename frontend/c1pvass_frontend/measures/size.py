"""A measure for recursion on data: the size of an argument."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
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
            return STAYS if way.caller.admits_text and _may_be_a_letter(after) else USED_UP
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


def _may_be_a_letter(value: Symbolic) -> bool:
    """Whether only iteration and indexing lead to it."""
    while (symbol := single(value)) and symbol.kind in ("item", "slice", "copy"):
        if symbol.kind == "item" and isinstance(symbol.parts[1], str):
            return False
        value = symbol.parts[0]
    return symbol is not None and symbol.kind == "input"


def _levels_below(way: Way, value: Symbolic, root: Linear) -> float:
    """How many attributes or items down from the root it lies, at least. Wrapping it takes one back."""
    symbol = single(value)
    if symbol is None or value == root:
        return -math.inf if symbol is None else 0
    if symbol.kind == "input":
        return 1 if _owner(way, symbol.name) in inputs_of(root) else -math.inf
    match symbol.kind, symbol.parts:
        case "attribute", [whole]:
            return _levels_below(way, whole, root) + 1
        case "item", [container, _]:
            return _levels_of_items(way, container, root)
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
        case "perhaps" | "slice" | "copy", [inner, *_]:
            return _levels_of_items(way, inner, root)
        case "with", [inner, key]:
            is_literal = getattr(single(inner), "kind", None) == "empty"
            return min(
                math.inf if is_literal else _levels_of_items(way, inner, root), _levels_below(way, key, root)
            )
    return _levels_below(way, container, root) + 1


def _is_something(way: Way, value: Symbolic, but_none: bool) -> bool:
    """Whether the way is taken only if the value is true or, `but_none`, anything but `None`."""
    is_true, is_none = (way.walk.setting.terms.apply(each, (value,)) for each in ("truth", "none"))
    signs = [Condition(is_true).negated] if isinstance(is_true, Linear) else []
    signs += [Condition(is_none)] if but_none and isinstance(is_none, Linear) else []
    return not way.state.conditions.isdisjoint(signs)


def _stays_empty(way: Way, empty: Symbol) -> bool:
    """Whether it is only there to stand in, as in `for child in node.children or []`."""
    flow = way.walk.setting.flow
    made = flow.program.code[empty.name] if isinstance(empty.name, int) else None
    return isinstance(made, Assign) and all(
        each.kind == "temporary" for each in flow.computed_from([made.target])
    )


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
