"""Tests in a `for` loop over a range that wait for the range's end, which the loop never gets to."""

from collections.abc import Iterator
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.measures.terms import Condition, symbols
from c1pvass_frontend.measures.walk import Walk, walked
from c1pvass_frontend.program.expressions import Const
from c1pvass_frontend.program.instructions import Assign, Branch, Instruction, Mark
from c1pvass_frontend.program.program import Program
from c1pvass_lint.verdict.cycle import Cycle


class MissedEnd(NamedTuple):
    text: str
    branch: Branch
    is_never_true: bool
    """Of the whole condition, which may instead be always true."""
    dead: list[Instruction]
    """Those that never run for that reason."""


def whole_walk(cycle: Cycle) -> Walk:
    """Of the procedure that a loop stands in."""
    (walk,) = walked(cycle.setting, cycle.program.cycle).values()
    return walk


def missed_ends(cycle: Cycle) -> Iterator[MissedEnd]:
    program, nodes = cycle.program, cycle.loop
    if not nodes or not cycle.is_for_loop:
        return
    walk = cycle.once(whole_walk)
    in_range = [
        test for each in walk.states.get(nodes[1], ()) if isinstance(test := walk.tests.get(each), Condition)
    ]
    for node, branch in program.find(Branch):
        is_own = node in nodes and branch.role == "test" and node not in program.inlined_at
        tests = [walk.tests[each] for each in walk.states.get(node, ())] if is_own else []
        for side in (True, False) if tests else ():
            wanted = [each if side else each.negated for each in tests if isinstance(each, Condition)]
            if len(wanted) == len(tests) and all(_needs_the_end(cycle, each, in_range) for each in wanted):
                yield from _missed(cycle, node, branch, side)


def _missed(cycle: Cycle, node: int, branch: Branch, side: bool) -> Iterator[MissedEnd]:
    program, walk = cycle.program, cycle.once(whole_walk)
    if branch.decision:
        decision, dead = branch.decision, _cut_off(program, node, branch.no if side else branch.yes)
        arms = [each.role for each in dead if isinstance(each, Mark) and each.subject is decision]
        yield from (MissedEnd(decision.text, branch, arm == "yes", dead) for arm in arms)
    elif isinstance(flag := program.code[branch.yes if side else branch.no], Assign):  # `is_last = i == n`
        live = {each.node for each in walk.after([walk.start], (node, not side))}
        in_loop = (each for each in program.onward(node) if each in (cycle.loop or ()))
        dead = [program.code[each] for each in in_loop if each not in live]
        has_dead_arm = any(isinstance(each, Mark) and each.role in ("yes", "no") for each in dead)
        if isinstance(flag.value, Const) and has_dead_arm:
            yield MissedEnd("this test", branch, side, dead)


def _needs_the_end(cycle: Cycle, test: Condition, in_range: list[Condition]) -> bool:
    """Whether it cannot hold within the range, but could at its end or just past it."""
    allows = cycle.setting.prover.allows
    return any(
        not allows([each], [test])
        and allows([Condition(each.form._replace(constant=each.form.constant - 2))], [test])
        for each in in_range
        if set(symbols(each.form)) == set(symbols(test.form))
    )


def _cut_off(program: Program, branch: int, only: int) -> list[Instruction]:
    """What cannot run if a branch has only one successor."""
    live = graphs.reachable([0], lambda node: [only] if node == branch else program.successors[node])
    return [program.code[node] for node in program.onward(branch) if node not in live]
