"""One cycle, of calls or of a loop. Rules get this, and nothing else."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Mapping
from functools import cached_property
from typing import Any, NamedTuple, TypeVar, TypeVarTuple

from c1pvass_frontend.measures.counters import Counter, counter_of
from c1pvass_frontend.measures.limits import Limit, limits_of
from c1pvass_frontend.measures.setting import Setting
from c1pvass_frontend.measures.terms import Condition, symbols
from c1pvass_frontend.measures.walk import Walk, walked
from c1pvass_frontend.measures.ways import Way, ways_of
from c1pvass_frontend.program.dataflow import Dataflow
from c1pvass_frontend.program.expressions import Expr, Variable, operands, reads
from c1pvass_frontend.program.instructions import Assign, Branch, Loop
from c1pvass_frontend.program.program import Kind, Procedure
from c1pvass_frontend.span import Span
from c1pvass_lint.findings import Note
from c1pvass_lint.options import Options
from c1pvass_lint.search.explorer import Explorer

Result = TypeVar("Result")
Given = TypeVarTuple("Given")


class Surroundings(NamedTuple):
    """What the rest of the project says about a cycle. Each takes work, so each is a function."""

    recursion_limit: Callable[[], int | None]
    expects_overflow: Callable[[], bool]
    ways_back: Callable[[], tuple[Note, ...]]
    """The calls that are not followed, and may lead into the cycle again or write what it counts in."""
    ways_up: Callable[[Mapping[int, str], Mapping[int, Collection[int]]], tuple[Note, ...]]
    """The same, without those that come back with a part of some data. For each procedure it takes the name
    of that data, and the procedures that it may call with data of the same size.
    """
    neighbour: Callable[[int], Cycle | None]
    """Another of the file's cycles."""


class Cycle:
    def __init__(
        self, flow: Dataflow, path: str, options: Options, around: Surroundings, loop: range | None = None
    ) -> None:
        """`path` is the file being linted. With `loop`, the cycle is those nodes of the program's one
        procedure.
        """
        self.flow, self.program, self.path, self.options = flow, flow.program, path, options
        self.facts, self.around, self.loop = flow.program.facts, around, loop
        self.explorer = Explorer(flow, options.search_budget, lambda: self.restored)
        self._derived: dict[Hashable, Any] = {}
        self._counters: dict[Variable, Counter] = {}

    def once(self, work: Callable[[Cycle, *Given], Result], *given: *Given) -> Result:
        """What `work` makes of this cycle, worked out only the first time that it is asked for."""
        key = work, given
        if key not in self._derived:
            self._derived[key] = work(self, *given)
        result: Result = self._derived[key]
        return result

    def close(self) -> None:
        self.explorer.close()
        vars(self).clear()

    def find(self, kind: type[Kind]) -> list[Kind]:
        """The instructions of one kind in the cycle's procedures, or in its loop."""
        found = self.program.find(kind, *self.program.cycle)
        return [each for node, each in found if not self.loop or node in self.loop]

    def assigned_to(self, *variables: Variable) -> list[Assign]:
        return [each for each in self.find(Assign) if each.target in variables]

    def nearness(self, place: Way | Procedure) -> tuple[bool, Span]:
        """A key that puts first what a finding can point at: the earliest in this file."""
        return place.span.path != self.path, place.span

    @property
    def is_for_loop(self) -> bool:
        return self.loop is not None and self.program.at(Loop, self.loop.start).kind == "for"

    @cached_property
    def tests(self) -> list[Expr]:
        return [each.condition for each in self.find(Branch) if each.role == "test"]

    @property
    def cap(self) -> str | None:
        """Why something was left open."""
        if self.explorer.gave_up:
            return "the search ran out of budget"
        if self.program.is_abridged:
            return "its helpers are too long to follow them all"
        is_merged = "setting" in vars(self) and self.setting.has_merged_counters
        return "it has too many paths to tell apart" if is_merged else None

    @cached_property
    def setting(self) -> Setting:
        return Setting(self.flow)

    @cached_property
    def walks(self) -> dict[Procedure, Walk]:
        return walked(self.setting, self.program.cycle, self.loop)

    @cached_property
    def ways(self) -> list[Way]:
        return [way for walk in self.walks.values() for way in ways_of(walk)]

    @cached_property
    def restored(self) -> frozenset[Variable]:
        """The shared counters that every call is proved to return with as it found them."""
        shared = self.flow.shared_integers
        return frozenset(
            filter(self.setting.is_restored, shared) if shared and not self.loop and self.walks else ()
        )

    def counter_in(self, procedure: Procedure, variable: Variable) -> Counter:
        if variable not in self._counters:
            counter = counter_of(self.flow, self.ways, procedure, variable)
            self._counters = (
                dict.fromkeys(counter.holders.values(), counter) | {variable: counter} | self._counters
            )
        return self._counters[variable]

    @cached_property
    def _has_numbers(self) -> bool:
        """Most recursions on data test no number and pass none on, and need no walk to tell."""
        ordered = operands(*(each for each in self.tests if getattr(each, "symbol", "") in ("<", "<=")))
        inputs = (each for procedure in self.program.cycle for each in self.program.visible(procedure))
        return bool(ordered or self.loop) or not self.flow.integers.isdisjoint((*inputs, *self.flow.assigned))

    @cached_property
    def limits(self) -> list[Limit]:
        walks = self.walks.values() if self._has_numbers else ()
        return [limit for walk in walks if walk.rounds for limit in limits_of(walk, self.counter_in)]

    @cached_property
    def counters(self) -> list[Counter]:
        """Whatever a limit tests, and the other integers that rounds start with: parameters first."""
        tested = {each for limit in self.limits if limit.counter for each in (limit.variable, *limit.others)}
        inputs = [
            (procedure, each)
            for procedure, walk in (self.walks.items() if self._has_numbers else ())
            for each in walk.inputs
            if each in self.flow.integers or (each in tested and self.facts[each].is_integer is not False)
        ]
        inputs.sort(key=lambda each: each[1] not in each[0].parameters)
        return list(dict.fromkeys(self.counter_in(*each) for each in inputs))

    @cached_property
    def stepped(self) -> frozenset[Variable]:
        """The copies of the counters that are stepped."""
        return frozenset(each for counter in self.counters if counter.is_stepped for each in counter.copies)

    def counter_holding(self, variable: object) -> Counter | None:
        return next((each for each in self.counters if variable in each.holders.values()), None)

    def limits_on(self, counter: Counter) -> list[Limit]:
        return [limit for limit in self.limits if limit.counter is counter]

    @cached_property
    def changing(self) -> frozenset[Variable]:
        """The variables that may differ from one round to the next."""
        moving = [
            each for counter in self.counters if not counter.is_steady for each in counter.holders.values()
        ]
        fresh = [each for way in self.ways for each in way.changed if each not in self.flow.integers]
        in_loop = (each for each in self.flow.flows if each.node in (self.loop or ()))
        assigned = (each.target for each in in_loop if each.value is not each.target)
        return self.flow.made_from([*moving, *fresh]).union(assigned)

    def is_obscured(self, limit: Limit) -> bool:
        """Whether the counter also gets into its test through an operation that is not understood."""
        own = self.flow.computed_from([limit.variable])
        obscured = self.flow.made_from([limit.variable]) - own
        is_fed = not obscured.isdisjoint(self.flow.needed_for(reads(limit.branch.condition)))
        tested = (each for test in limit.tests if isinstance(test, Condition) for each in symbols(test.form))
        return any(not each.is_exact and (is_fed or each.inputs & own) for each in tested)

    def is_steady(self, limit: Limit) -> bool:
        """Whether what the counter is compared with stays the same all the way."""
        own = self.flow.computed_from([limit.variable])
        return self.changing.isdisjoint((reads(limit.branch.condition) - own) | limit.others)
