"""A procedure as called with particular values, and all that the search has learnt about such a call."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import cached_property, reduce
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.program import Procedure
from c1pvass_lint.search.ranges import Range, as_range, hull
from c1pvass_lint.search.values import Growth, Value, Values


class Outcome(NamedTuple):
    """One way for a call to end: its result or its fault, and what it leaves in shared variables."""

    is_normal: bool
    value: Value
    outputs: tuple[Value, ...]


class Context:
    def __init__(self, procedure: Procedure, values: Values, parent: Context | None) -> None:
        self.procedure = procedure
        self.values = values
        self.is_exact = not any(isinstance(value, Range) for value in values.values())
        self.parent = parent
        """The context that first called it."""
        self.depth: int = parent.depth + 1 if parent else 1
        self.previous = parent.nearest(procedure) if parent else None
        """The nearest context of the same procedure among those that led to it."""
        self.level: int = self.previous.level + 1 if self.previous else 0
        self.outcomes: dict[Outcome, None] = {}
        self.intended: list[Outcome] = []
        """The outcomes other than a fault of some opaque operation."""
        self.calls: dict[tuple[int, Context], None] = {}
        self.passed: set[tuple[int, bool | None]] = set()
        """The marks and repeats that it gets to, and the sides of branches that it takes."""
        self.undecided: set[int] = set()
        """The branches that go both ways for want of knowledge."""
        self.overflows = False
        self.pending: list[tuple[int, Values]] = [(procedure.entry, dict(values))]
        self.waiting: list[tuple[Context, int, Values]] = []
        self.seen: set[tuple[int, tuple[Value, ...]]] = set()
        self.growth: dict[int, Growth] = {}

    def nearest(self, procedure: Procedure) -> Context | None:
        context: Context | None = self
        while context and context.procedure is not procedure:
            context = context.parent
        return context

    @property
    def callees(self) -> list[Context]:
        return [callee for _, callee in self.calls]

    def endings(self, counting_incidental: bool = False) -> Collection[Outcome]:
        return self.outcomes if counting_incidental else self.intended

    def integers(self) -> dict[Variable, int]:
        return {
            each: value
            for each, value in self.values.items()
            if isinstance(value, int) and type(value) is int
        }


class Reach:
    """Everything that can happen from some starts, once the search has seen it all."""

    def __init__(self, roots: list[Context]) -> None:
        self.roots = roots
        self.contexts = graphs.reachable(roots, lambda context: context.callees)
        self._passed = set().union(*(context.passed for context in self.contexts))

    def reaches(self, node: int, side: bool | None = None) -> bool:
        return (node, side) in self._passed

    @cached_property
    def repeating_calls(self) -> set[int]:
        """The calls that may be made again and again, each within the last."""
        found: set[int] = set()
        for cycle in map(set, graphs.cycles(self.roots, lambda context: context.callees)):
            found.update(node for context in cycle for node, callee in context.calls if callee in cycle)
        return found

    def greatest_depth(self) -> int | None:
        """The most frames of the cycle at once; `None` if calls may repeat."""
        if self.repeating_calls:
            return None
        depths: dict[Context, int] = {}
        pending = list(self.roots)
        while pending:
            context = pending[-1]
            if unknown := [callee for callee in context.callees if callee not in depths]:
                pending += unknown
            else:
                below = max((depths[each] for each in context.callees), default=0)
                depths[pending.pop()] = context.procedure.in_cycle + below
        return max(depths.values(), default=0) or None

    def values_of(self, variable: Variable, procedure: Procedure) -> Iterator[Value]:
        return (
            each.values[variable]
            for each in self.contexts
            if each.procedure is procedure and variable in each.values
        )

    def range_of(self, variable: Variable, procedure: Procedure) -> Range | None:
        """What it holds as the procedure starts, `None` aside, if that is always a number."""
        seen = [each for each in self.values_of(variable, procedure) if each is not None]
        numbers = [each for each in seen if isinstance(each, int | Range)]
        return as_range(reduce(hull, numbers)) if numbers and numbers == seen else None

    def chain_to(self, context: Context) -> list[Context]:
        return graphs.path_to(context, self.contexts)
