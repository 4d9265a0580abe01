"""Procedures from which no run returns, by the engine's answer on a model of control alone."""

from collections.abc import Callable
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Catches, Const, Fault, operands
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Exit, Mark, Repeat, is_throw
from c1pvass_frontend.program.program import Procedure, Program
from c1pvass_frontend.relax import Relaxation, Root, View
from c1pvass_lint.verdict.cycle import Cycle


class Trap(NamedTuple):
    procedures: list[Procedure]
    calls: list[Call]
    model: Relaxation
    may_raise: bool
    """An assertion or a `raise` on the way may end the calls, though none of them returns."""


def traps(cycle: Cycle) -> list[Trap]:
    """There are none if a caller waits for an exception, which may be what ends them."""
    program = cycle.program
    suspects = suspected(cycle, by_numbers=False)
    if program.is_caught or not suspects:
        return []
    model = cycle.explorer.relaxation(View({}, forced=True), [Root(each) for each in program.cycle])
    if model is None:
        return []
    stuck = [each for each in suspects if not model.can_end(each) and not _is_endless(program, model, each)]
    circles = (sorted(each, key=cycle.nearness) for each in _circles(program, stuck, model.reaches))
    may_raise = any(map(is_throw, cycle.find(Assign)))
    return [Trap(each, _calls(program, each, each, model.reaches), model, may_raise) for each in circles]


def suspected(cycle: Cycle, by_numbers: bool) -> list[Procedure]:
    """The procedures with no plain way out, if they can call each other for ever. Most have one, and need
    no model and no search. With `by_numbers`, a way out must be there whichever way known conditions go.
    """
    program = cycle.program
    free: set[int] = set()

    def is_free(node: int) -> bool:
        match program.code[node]:
            case Exit(is_normal=is_normal):
                return is_normal
            case Assign(value=Const(value=Fault(kind="raise"))) as throw if isinstance(
                program.code[throw.next], Exit
            ):
                return True
            case Branch(role="divisor", no=following) | Effect(kind="unlikely", next=following):
                return following in free
            case Branch(condition=Catches()) | Effect():
                return not free.isdisjoint(program.successors[node])
            case Branch(condition=test, role=role, yes=yes, no=no) if (yes in free) != (no in free):
                return not (cycle.flow.is_knowable(test) if by_numbers else role != "test" and operands(test))
            case Call(callee=callee, next=following):
                return following in free and program.procedures[callee].entry in free
        return program.successors[node][0] in free

    pending = [node for procedure in program.cycle[::-1] for node in procedure.nodes[::-1]]
    while not all(each.entry in free for each in program.cycle):
        count = len(free)
        free.update(filter(is_free, pending))
        pending = [node for node in pending if node not in free]
        if len(free) == count:
            break
    stuck = [each for each in program.cycle if each.entry not in free]
    return stuck if _circles(program, stuck, lambda _: True) else []


def _calls(
    program: Program, callers: list[Procedure], callees: list[Procedure], is_made: Callable[[int], bool]
) -> list[Call]:
    calls = program.find(Call, *callers)
    return [call for node, call in calls if program.procedures[call.callee] in callees and is_made(node)]


def _circles(
    program: Program, among: list[Procedure], is_made: Callable[[int], bool]
) -> list[list[Procedure]]:
    return graphs.cycles(
        among,
        lambda each: [program.procedures[call.callee] for call in _calls(program, [each], among, is_made)],
    )


def _is_endless(program: Program, model: Relaxation, procedure: Procedure) -> bool:
    """Whether it goes on by design: it yields, or has a `while True`."""
    yields = (node for node, mark in program.find(Mark, procedure) if mark.role == "yield")
    spins = (node for node, repeat in program.find(Repeat, procedure) if repeat.is_endless)
    return any(map(model.reaches, (*yields, *spins)))
