"""The searches and relaxations of one program, each made once."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property

from c1pvass import Undecided
from c1pvass_frontend.program.dataflow import Dataflow
from c1pvass_frontend.program.expressions import Binary, Compare, Const, Expr, Variable, operands
from c1pvass_frontend.program.instructions import Branch
from c1pvass_frontend.program.liveness import Liveness
from c1pvass_frontend.program.program import Procedure
from c1pvass_frontend.relax import Relaxation, Root, View, relax
from c1pvass_lint.search.contexts import Reach
from c1pvass_lint.search.search import Mode, OutOfBudget, Search
from c1pvass_lint.search.values import Values

FORCED = Mode(forced=True)


class Explorer:
    def __init__(self, flow: Dataflow, budget: int, restored: Callable[[], frozenset[Variable]]) -> None:
        self._flow, self._budget, self._restored = flow, budget or -1, restored
        self.gave_up = False
        """Some question was left open because a budget ran out."""
        self._searches: dict[Mode, Search] = {}
        self._liveness: dict[Hashable, Liveness] = {}
        self._relaxations: dict[Hashable, Relaxation | None] = {}

    def close(self) -> None:
        for search in self._searches.values():
            search.close()

    def tracked(self, wanted: frozenset[Variable]) -> frozenset[Variable]:
        return self._flow.steering | (self._flow.needed_for(wanted) & self._flow.knowable)

    def search(self, mode: Mode) -> Search:
        if mode not in self._searches:
            key = mode.watched, mode.tested
            if key not in self._liveness:
                self._liveness[key] = Liveness(
                    self._flow, self.tracked(mode.watched | mode.tested), mode.watched
                )
            self._searches[mode] = Search(
                self._flow, self._liveness[key], self.landmarks, self._restored(), mode, self._budget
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
                self._relaxations[key] = relax(self._flow, view, roots)
            except Undecided:
                self._relaxations[key], self.gave_up = None, True
        return self._relaxations[key]

    @cached_property
    def landmarks(self) -> list[int]:
        """The integers in the code that steer, each with its neighbours, and 0."""
        steering = self._flow.steering
        tests = (branch.condition for _, branch in self._flow.program.find(Branch))
        pending: list[Expr] = [each for each in tests if operands(each) & steering]
        pending += [flow.value for flow in self._flow.flows if flow.target in steering]
        found = {0}
        for expression in pending:
            if isinstance(expression, Binary | Compare):
                pending += (expression.left, expression.right)
            elif isinstance(expression, Const) and isinstance(expression.value, int):
                found.add(int(expression.value))
        return sorted({mark + distance for mark in found for distance in (-1, 0, 1)})
