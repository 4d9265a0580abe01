"""The ways round a cycle, and which of them can follow which.

A way that passes `again=False` cannot be followed by one that needs `again` to be true. So flags, and
arguments that are put right once, need no measure of their own.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.measures.states import State
from c1pvass_frontend.measures.terms import Condition, inputs_of, is_exact
from c1pvass_frontend.measures.walk import Walk
from c1pvass_frontend.program.dataflow import Dataflow
from c1pvass_frontend.program.expressions import Const, Expr, Variable
from c1pvass_frontend.program.instructions import Argument, Call
from c1pvass_frontend.program.linear import Symbolic
from c1pvass_frontend.program.program import Procedure
from c1pvass_frontend.span import Span

Invariants = Mapping[Procedure, frozenset[Condition]]
"""What holds whenever a procedure starts."""


@dataclass(frozen=True, eq=False)
class Way:
    """The paths from an entry to a call, or from a loop's head to its next round, that have the same
    values.
    """

    walk: Walk
    state: State
    caller: Procedure
    callee: Procedure
    call: Call | None
    """`None` in a loop."""

    @property
    def node(self) -> int:
        return self.state.node

    @property
    def span(self) -> Span:
        return self.walk.program.place(self.node)

    @property
    def is_ordinary(self) -> bool:
        return self.state in self.walk.ordinary

    @property
    def in_handler(self) -> bool:
        return self.call is not None and self.call.in_handler

    @property
    def nests(self) -> bool:
        """Whether the next round surely runs here and now."""
        return self.call is None or self.call.manner == "direct"

    @property
    def is_on_self(self) -> bool:
        return self.call is None or "self" in self.call.same_objects

    @property
    def afterwards_in_caller(self) -> Mapping[State, object]:
        """The states that can follow once the call has returned."""
        return self.walk.after(each.target for each in self.state.edges[:1])

    @property
    def arguments(self) -> tuple[Argument, ...]:
        return self.call.arguments if self.call else ()

    @property
    def assumption(self) -> str | None:
        """What it takes for granted, if its call is only likely."""
        return self.call.assumption if self.call else None

    @cached_property
    def omitted(self) -> frozenset[Variable]:
        """The parameters that are left to their defaults."""
        return frozenset(each.parameter for each in self.arguments if not each.is_given)

    @cached_property
    def changed(self) -> list[Variable]:
        return changed_by(self.walk.flow, self.caller, self.call) if self.call else []

    def changes_besides(self, variables: frozenset[Variable]) -> bool:
        return not variables.issuperset(self.changed)

    @cached_property
    def _passed(self) -> Mapping[Variable, Symbolic]:
        if self.call is None:
            return self.state.values
        walk, evaluation = self.walk, self.walk.evaluation(self.state)
        inputs = walk.setting.inputs(self.callee, None)
        found = {each: evaluation.value(walk.flow.incoming(self.call, each)) for each in inputs}
        for whole, length in walk.terms.lengths.items():
            if whole in self.callee.parameters and whole in found:
                found[length] = walk.terms.apply("length", (found[whole],))
        return found

    def passed(self, variable: Variable) -> Symbolic:
        """The value with which the next round starts."""
        found = self._passed
        return found[variable] if variable in found else self.walk.terms.unknown((self.node, variable))

    def afterwards(self, value: Symbolic) -> Symbolic:
        """An exact value of the next round's, in terms of this one's inputs."""
        return self.walk.terms.substituted(value, self.passed)

    def carried(self, condition: Condition) -> Condition | bool | None:
        return self.walk.terms.carried(condition, self.passed)

    def known(self, invariants: Invariants) -> list[Condition]:
        """The conditions on it that may rule something out."""
        reliable = (each for each in self.state.conditions if each.is_reliable)
        return [*reliable, *invariants.get(self.caller, ())]


def changed_by(flow: Dataflow, caller: Procedure, call: Call) -> list[Variable]:
    """The parameters that get something new. A call with none tries the same work again.

    What a helper only looks at, such as the error that it logs, does not count.
    """
    is_own = call.callee == caller.number
    other_object = () if "self" in call.same_objects else call.arguments[:1]

    def is_same(parameter: Variable, value: Expr) -> bool:
        if not isinstance(value, Variable):
            return isinstance(value, Const)
        is_kept = value not in flow.replaced and flow.program.sees(caller, value)
        return is_kept and (value is parameter or not is_own)

    return [
        each.parameter
        for each in call.arguments
        if each.is_given and not each.is_splatted and each.parameter.kind != "length"
        if is_own or each.parameter in flow.handed_on or each in other_object
        if not all(is_same(each.parameter, value) for value in flow.sources(each.value))
    ]


def ways_of(walk: Walk) -> Iterator[Way]:
    for state in walk.rounds:
        call = None if walk.loop else walk.program.at(Call, state.node)
        callee = walk.program.procedures[call.callee] if call else walk.procedure
        yield Way(walk, state, walk.procedure, callee, call)


class Entry(NamedTuple):
    """A start of a procedure, with what some of its ways ask of the inputs."""

    procedure: Procedure
    guards: frozenset[Condition]


class Succession:
    def __init__(self, ways: Iterable[Way], invariants: Invariants) -> None:
        self.invariants = invariants
        self.ways = [way for way in ways if _is_possible(way, invariants.get(way.caller, ()), {})]
        self.entries: dict[Entry, list[Way]] = {}
        for way in self.ways:
            exposed = frozenset(way.walk.setting.exposed)
            exact = (each for each in way.state.conditions if is_exact(each.form))
            guards = (each for each in exact if exposed.isdisjoint(inputs_of(each.form)))
            self.entries.setdefault(Entry(way.caller, frozenset(guards)), []).append(way)
        own: dict[Procedure, list[Entry]] = {}
        for entry in self.entries:
            own.setdefault(entry.procedure, []).append(entry)
        self.following = {
            way: [each for each in own.get(way.callee, ()) if self._leads_to(way, each)] for way in self.ways
        }

    def _leads_to(self, way: Way, entry: Entry) -> bool:
        asked = [way.carried(each) for each in entry.guards]
        reliable = [each for each in asked if isinstance(each, Condition) and each.is_reliable]
        return False not in asked and _is_possible(way, reliable, self.invariants)

    def components(self, ways: Iterable[Way]) -> list[list[Way]]:
        """Those of the ways that can follow each other round and round, in groups that reach each other."""
        chosen = dict.fromkeys(way for way in ways if way in self.following)

        def successors(node: Way | Entry) -> Iterable[Way | Entry]:
            if isinstance(node, Way):
                return self.following[node]
            return filter(chosen.__contains__, self.entries[node])

        found = graphs.cycles(list[Way | Entry](chosen), successors)
        return [
            sorted((way for way in each if isinstance(way, Way)), key=lambda way: way.node) for each in found
        ]

    def repeating(self, ways: Iterable[Way]) -> list[Way]:
        return sorted((way for each in self.components(ways) for way in each), key=lambda way: way.node)


def _is_possible(way: Way, new: Collection[Condition], invariants: Invariants) -> bool:
    return not new or way.walk.prover.allows(way.known(invariants), new)
