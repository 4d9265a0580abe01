"""Procedures from which no run returns, by the engine's answer on a model of control alone."""

from collections.abc import Callable
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Compare, Const, Fault
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Exit, Mark, Repeat
from c1pvass_frontend.program.program import Procedure, Program
from c1pvass_frontend.relax import Relaxation, Root, View
from c1pvass_lint.verdict.cycle import Cycle


class Trap(NamedTuple):
    procedures: list[Procedure]
    calls: list[Call]
    model: Relaxation


def traps(cycle: Cycle) -> list[Trap]:
    """There are none if a caller waits for an exception, which may be what ends them."""
    program = cycle.program
    suspects = [each for each in program.cycle if not _has_plain_exit(program, each)]
    if program.is_caught or not _circles(program, suspects, lambda _: True):
        return []
    model = cycle.explorer.relaxation(View({}, forced=True), [Root(each) for each in program.cycle])
    if model is None:
        return []
    stuck = [each for each in suspects if not model.can_end(each) and not _is_endless(program, model, each)]
    circles = (
        sorted(each, key=lambda it: (it.span.path != cycle.path, it.span))
        for each in _circles(program, stuck, model.reaches)
    )
    return [Trap(each, _calls(program, each, each, model.reaches), model) for each in circles]


def _has_plain_exit(program: Program, procedure: Procedure) -> bool:
    """Whether some path returns or raises before any call. Most procedures have one, and need no model."""

    def onward(node: int) -> tuple[int, ...]:
        match program.code[node]:
            case Call():
                return ()
            case Branch(role="divisor", no=following) | Effect(kind="unlikely", next=following):
                return (following,)
            case Branch(role="internal", condition=Compare(right=Const(value="on_return"))):
                return ()
        return program.successors[node]

    for each in (program.code[node] for node in graphs.reachable([procedure.entry], onward)):
        match each:
            case Exit(is_normal=True):
                return True
            case Assign(value=Const(value=Fault(kind="raise"))) if isinstance(program.code[each.next], Exit):
                return True
    return False


def _calls(
    program: Program, callers: list[Procedure], callees: list[Procedure], is_made: Callable[[int], bool]
) -> list[Call]:
    return [
        call
        for node, call in program.find(Call, *callers)
        if program.procedures[call.callee] in callees and is_made(node)
    ]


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
