"""Limits: the tests on a counter that can stop the recursion."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

from c1pvass_frontend.program.dataflow import Dataflow
from c1pvass_frontend.program.expressions import Binary, Const, Fault, Variable
from c1pvass_frontend.program.instructions import Assign, Branch
from c1pvass_frontend.program.linear import Linear
from c1pvass_frontend.program.program import Procedure
from c1pvass_frontend.span import Span
from c1pvass_lint.study.paths import Paths

_VALIDATION_ERRORS = ("ValueError", "TypeError", "AssertionError")


@dataclass(frozen=True)
class Limit:
    node: int
    side: bool
    """The side of the branch that stops."""
    span: Span
    procedure: Procedure
    variable: Variable
    form: Linear
    """The recursion stops when this is at most 0 or, if the `direction` is 0, exactly 0."""
    direction: int
    """1 if a high counter stops, -1 if a low one does, 0 for a test of equality."""
    guarded: frozenset[int]
    """The calls that it prevents."""
    is_total: bool
    """No recursive call at all follows the stop."""
    fault: Fault | None
    """What the stop raises, if it never returns."""

    @property
    def others(self) -> set[Hashable]:
        """The symbols that the counter is compared with. A constant limit has none."""
        return self.form.symbols - {self.variable}

    @property
    def bound(self) -> int | None:
        """The first value of the counter that stops, for a constant limit."""
        return None if self.others else self.bound_given(self.form.constant)

    def bound_given(self, rest: int) -> int:
        factor = self.form.coefficient(self.variable)
        return -rest // factor if factor > 0 else -(rest // factor)

    def stops(self, value: int) -> bool:
        """Whether a constant limit stops this value."""
        bound = self.bound
        return bound is not None and (value == bound or (value - bound) * self.direction > 0)

    @property
    def is_floor(self) -> bool:
        """Whether the counter is expected to come down to it."""
        return self.direction < 0 or (not self.direction and self.bound is not None and self.bound <= 1)

    @property
    def validates(self) -> bool:
        """It fails the way a check of arguments does."""
        return self.fault is not None and self.fault.name in _VALIDATION_ERRORS


def limits_on(flow: Dataflow, paths: Paths, variable: Variable) -> Iterator[Limit]:
    for node in sorted(paths.gaps):
        branch = flow.program.at(Branch, node)
        gaps = [gap for gap in paths.gaps[node] if variable in gap.form.symbols]
        side = stopping_side(paths, node) if gaps and branch.role == "test" else None
        if side is None:
            continue
        gap = gaps[0]
        form = gap.at_most(side) or (gap.form if side == gap.holds_on else None)
        if form is None:
            continue  # "Go on only at this value" is a flag, not a limit.
        if _is_gate(flow, paths, node, side, variable):
            continue
        stopped = paths.beyond(node, side)
        remaining = paths.recursive_calls(stopped)
        guarded = paths.recursive_calls(paths.beyond(node, not side)) - remaining
        assigned = (
            each.value for state in stopped if isinstance(each := flow.program.code[state.node], Assign)
        )
        faults = (
            each.value for each in assigned if isinstance(each, Const) and isinstance(each.value, Fault)
        )
        direction = 0 if gap.symbol == "==" else -1 if form.coefficient(variable) > 0 else 1
        fault = None if paths.returns(stopped) else next(faults, None)
        yield Limit(
            node,
            side,
            branch.span,
            paths.procedure,
            variable,
            form,
            direction,
            frozenset(guarded),
            not remaining,
            fault,
        )


def _is_gate(flow: Dataflow, paths: Paths, node: int, side: bool, variable: Variable) -> bool:
    """Whether the recursion waits for others to free a slot: only a call that gets past the test counts."""
    if variable in paths.procedure.parameters:
        return False
    assignments = flow.program.find(Assign, paths.procedure)
    steps = {at for at, each in assignments if each.target is variable and isinstance(each.value, Binary)}
    return bool(steps) and steps.isdisjoint(
        state.node for state in paths.after([paths.start], (node, not side))
    )


def stopping_side(paths: Paths, node: int) -> bool | None:
    """The side of a branch after which some recursive calls are no longer made, and no new ones are."""
    if len({side for state in paths.states.get(node, ()) for side, _ in paths.edges[state]}) < 2:
        return None
    yes, no = (paths.recursive_calls(paths.beyond(node, side)) for side in (True, False))
    return True if yes < no else False if no < yes else None
