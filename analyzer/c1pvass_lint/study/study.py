"""One cycle under study. Rules get this, and nothing else."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache, cached_property
from typing import Any, TypeVar, TypeVarTuple

from c1pvass import Undecided
from c1pvass_frontend.program.dataflow import Dataflow
from c1pvass_frontend.program.expressions import Binary, Compare, Const, Expr, Variable, in_order, operands
from c1pvass_frontend.program.instructions import Branch
from c1pvass_frontend.program.linear import offset
from c1pvass_frontend.program.liveness import Liveness
from c1pvass_frontend.program.program import Procedure, Program
from c1pvass_frontend.relax import Relaxation, Root, View, relax
from c1pvass_lint.options import Options
from c1pvass_lint.search.contexts import Reach
from c1pvass_lint.search.search import Mode, OutOfBudget, Search
from c1pvass_lint.search.values import Values
from c1pvass_lint.study.counters import Counter, changed_inputs, find_counters
from c1pvass_lint.study.limits import Limit
from c1pvass_lint.study.paths import Paths, Term

Result = TypeVar("Result")
Given = TypeVarTuple("Given")

FORCED = Mode(forced=True)


class Study:
    def __init__(
        self,
        program: Program,
        path: str,
        options: Options,
        recursion_limit: Callable[[], int | None],
        neighbour: Callable[[int], Study | None],
    ) -> None:
        """`path` is the file being linted; `neighbour` gives the study of another of its cycles."""
        self.program, self.path, self.options = program, path, options
        self.recursion_limit, self.neighbour = cache(recursion_limit), neighbour
        self.flow = Dataflow(program)
        self.gave_up = False
        """Some question was left open because a budget ran out."""
        self._searches: dict[Mode, Search] = {}
        self._liveness: dict[Hashable, Liveness] = {}
        self._relaxations: dict[Hashable, Relaxation | None] = {}
        self._derived: dict[Hashable, Any] = {}

    def close(self) -> None:
        for search in self._searches.values():
            search.close()

    def once(self, work: Callable[[Study, *Given], Result], *given: *Given) -> Result:
        """What `work` makes of this study, worked out only the first time that any rule asks."""
        key = work, given
        if key not in self._derived:
            self._derived[key] = work(self, *given)
        result: Result = self._derived[key]
        return result

    @cached_property
    def integers(self) -> list[Variable]:
        """The integers that the cycle's procedures start with: parameters first, then shared variables."""
        program, cycle = self.program, self.program.cycle
        parameters = [
            each for procedure in cycle for each in procedure.parameters if each in self.flow.integers
        ]
        values = [
            *(flow.value for flow in self.flow.flows),
            *(each.condition for _, each in program.find(Branch)),
        ]
        shared = in_order(operands(*values).intersection(self.flow.integers).difference(parameters))
        return parameters + [
            each for each in shared if any(program.sees(procedure, each) for procedure in cycle)
        ]

    @cached_property
    def paths(self) -> dict[Procedure, Paths]:
        return self._trace(None)

    @cached_property
    def all_paths(self) -> dict[Procedure, Paths]:
        """Unlike `paths`, these leave out nothing that a run can do."""
        return self._trace(self.balanced)

    @cached_property
    def balanced(self) -> frozenset[Variable]:
        """The shared counters that every call of the cycle is proved to return with as it found them.

        By induction: if the calls that a procedure makes restore them, so does the procedure.
        """
        found = frozenset(each.variable for each in self.counters if self.is_restored(each))
        while found:
            everywhere = self._trace(found).values()
            ends = [(paths, state) for paths in everywhere for state in paths.returns(paths.edges)]
            broken = {
                each
                for each in found
                for paths, end in ends
                if each in self.flow.written[paths.procedure] and offset(paths.value(end, each), each) != 0
            }
            if not broken:
                break
            found -= broken
        return found

    def _trace(self, balanced: frozenset[Variable] | None) -> dict[Procedure, Paths]:
        """With `None`, the hopeful paths, which also trust hunches. Those suggest; they never prove."""
        hopeful = balanced is None
        flow, watched = self.flow, frozenset(self.integers)
        deciding = flow.deciding(watched & flow.assigned)
        memos = {each.memo for each in deciding if each.memo and (hopeful or each.memo.kind == "memo")}
        tracked = self.tracked(watched | operands(*(each.condition for each in deciding)))
        live = Liveness(flow, tracked | memos, watched)
        return {procedure: Paths(flow, live, procedure, balanced) for procedure in self.program.cycle}

    @cached_property
    def counters(self) -> list[Counter]:
        return find_counters(self.flow, self.paths, self.integers) if self.integers else []

    def counter_in(self, variable: Hashable) -> Counter | None:
        return self._held_in.get(variable)

    @cached_property
    def _held_in(self) -> dict[Hashable, Counter]:
        return {holder: each for each in reversed(self.counters) for holder in each.holders.values()}

    @cached_property
    def changing(self) -> frozenset[Variable]:
        """The variables that may differ from one level of the recursion to the next."""
        moving = [
            each for counter in self.counters if not counter.is_steady for each in counter.holders.values()
        ]
        fresh = [
            each
            for counter in self.counters[:1]
            for step in counter.steps
            for each in changed_inputs(self.flow, step, counter)
        ]
        return self.flow.made_from([*moving, *(each for each in fresh if each not in self.integers)])

    def is_steady(self, limit: Limit) -> bool:
        """Whether what the counter is compared with stays the same all the way down."""
        return not any(
            self.changing & (each.reads if isinstance(each, Term) else {each}) for each in limit.others
        )

    def is_restored(self, counter: Counter) -> bool:
        """Whether some path changes a shared counter for a recursive call, and puts it back afterwards."""
        variable = counter.variable
        for step in (each for each in counter.steps if counter.is_shared and each.change):
            paths = self.paths[step.caller]
            calls = [state for state in paths.states[step.node] if paths.value(state, variable) == step.value]
            if any(
                offset(paths.value(state, variable), variable) == 0
                for state in paths.returns(paths.after(calls))
            ):
                return True
        return False

    def tracked(self, wanted: frozenset[Variable]) -> frozenset[Variable]:
        return self.flow.steering | (self.flow.needed_for(wanted) & self.flow.knowable)

    def search(self, mode: Mode) -> Search:
        if mode not in self._searches:
            key = mode.watched, mode.tested
            if key not in self._liveness:
                self._liveness[key] = Liveness(
                    self.flow, self.tracked(mode.watched | mode.tested), mode.watched
                )
            budget = self.options.search_budget or -1
            self._searches[mode] = Search(
                self.flow, self._liveness[key], self.landmarks, self.balanced, mode, budget
            )
        return self._searches[mode]

    def explore(self, mode: Mode, starts: Iterable[tuple[Procedure, Values]]) -> Reach | None:
        """All runs from these starts, or `None` if the budget does not cover them."""
        try:
            return self.search(mode).explore(starts)
        except OutOfBudget:
            self.gave_up = True
            return None

    def relaxation(self, view: View, roots: Sequence[Root]) -> Relaxation | None:
        key = tuple(view.holders.items()), view.sign, view.forced, tuple(roots)
        if key not in self._relaxations:
            try:
                self._relaxations[key] = relax(self.flow, view, roots)
            except Undecided:
                self._relaxations[key], self.gave_up = None, True
        return self._relaxations[key]

    @cached_property
    def landmarks(self) -> list[int]:
        """The integers in the code that steer, each with its neighbours, and 0."""
        steering = self.flow.steering
        tests = (branch.condition for _, branch in self.program.find(Branch))
        pending: list[Expr] = [each for each in tests if operands(each) & steering]
        pending += [flow.value for flow in self.flow.flows if flow.target in steering]
        found = {0}
        for expression in pending:
            if isinstance(expression, Binary | Compare):
                pending += (expression.left, expression.right)
            elif isinstance(expression, Const) and isinstance(expression.value, int):
                found.add(int(expression.value))
        return sorted({mark + distance for mark in found for distance in (-1, 0, 1)})
