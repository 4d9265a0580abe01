"""Counts that start afresh in every call, as after `attempts = 0` at the top of the function.

The count is stepped and tested, but nothing of it gets to the next call, so it is no counter of the
cycle's. Or each call passes the full budget again. Either way the test sees the same value at every depth.
"""

from collections.abc import Iterator

from c1pvass_frontend.program.expressions import Binary, Compare, Const, Variable, in_order, operands
from c1pvass_frontend.program.instructions import Assign, Branch
from c1pvass_frontend.program.linear import Linear, Symbolic
from c1pvass_frontend.program.program import Procedure
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.study.counters import on_cycles
from c1pvass_lint.study.defect import Defect, line_of
from c1pvass_lint.study.depth import unchecked_steps
from c1pvass_lint.study.intent import is_used
from c1pvass_lint.study.paths import Paths
from c1pvass_lint.study.study import Study


def restarts(study: Study) -> Iterator[Defect]:
    for procedure in study.program.cycle:
        for variable, restart in _set_and_stepped(study, procedure):
            for node, branch in study.program.find(Branch, procedure):
                is_limit = branch.role == "test" and isinstance(branch.condition, Compare)
                if is_limit and variable in operands(branch.condition):
                    yield from _check(study, study.all_paths[procedure], node, variable, restart)


def refills(study: Study) -> Iterator[Defect]:
    """Budgets that every call works out from a setting, as `retries=self.retries - 1` does."""
    for counter in study.counters:
        floors = [each for each in counter.limits if each.direction < 0 and each.bound in (-1, 0, 1)]
        steps = on_cycles(counter.steps, lambda step: step.kind in ("lost", "shifted") and not step.change)
        lost = [step for step in steps if step.kind == "lost"]
        is_refilled = (
            lost and len(steps) == len(counter.steps) and all(_is_steady(study, each.value) for each in lost)
        )
        if not floors or not is_refilled or counter.is_shared or is_used(study, counter.copies):
            continue
        step, limit = lost[0], floors[0]
        if _can_repeat(study, study.paths[step.caller], step.node):
            yield Defect(
                step.call.span,
                f"the limit on {line_of(limit.span, step.call.span)} is never reached: {limit.variable}"
                f" starts afresh in every call of {limit.procedure.name}(), since this one refills it",
                step.caller,
                Evidence("exhausted", f"{limit.variable} is the same in all calls but the first"),
                counter.copies,
                (Note(limit.span, "the limit"),),
            )


def _set_and_stepped(study: Study, procedure: Procedure) -> Iterator[tuple[Variable, Assign]]:
    """Variables that are stepped by one, and serve only as a count, each with the first assignment."""
    flows = [each for each in study.flow.flows if each.node in procedure.nodes]
    stepped = set()
    for flow in flows:
        match flow.value:
            case Binary(symbol="+" | "-", left=Variable() as count, right=Const(value=1)):
                if flow.target is count or flow.target in procedure.parameters:
                    stepped.add(count)
    for variable in in_order(stepped):
        first = next(
            (each for _, each in study.program.find(Assign, procedure) if each.target is variable), None
        )
        is_set = first and not first.control and variable not in operands(first.value)
        if (
            first
            and is_set
            and variable.kind != "temporary"
            and not study.program.facts[variable].is_lent
            and not is_used(study, frozenset([variable]))
        ):
            yield variable, first


def _check(study: Study, paths: Paths, node: int, variable: Variable, restart: Assign) -> Iterator[Defect]:
    program, branch, states = study.program, study.program.at(Branch, node), paths.states.get(node, [])
    values = {paths.value(state, variable) for state in states}
    others = {paths.value(state, each) for state in states for each in operands(branch.condition)}
    if len(values) != 1 or not all(_is_steady(study, each) for each in others):
        return
    yes, no = (paths.calls.intersection(program.onward(first)) for first in (branch.yes, branch.no))
    is_flag = yes and getattr(branch.condition, "symbol", None) == "=="  # It goes on only at one value.
    guarded = sorted(yes ^ no) if not (yes and no) and not is_flag else []
    if not guarded or not _can_repeat(study, paths, guarded[0]):
        return
    span, value = program.code[guarded[0]].span, values.pop()
    yield Defect(
        span,
        f"the limit on {line_of(branch.span, span)} is never reached: {variable} starts afresh on"
        f" {line_of(restart.span, span)} in every call of {paths.procedure.name}()",
        paths.procedure,
        Evidence(
            "exhausted",
            f"{variable} is {value if type(value) is int else 'the same'} at that test in all runs",
        ),
        operands(branch.condition).union(study.flow.relatives(variable)),
        (Note(branch.span, "the limit"), Note(restart.span, "the count starts afresh")),
    )


def _is_steady(study: Study, value: Symbolic) -> bool:
    """Whether it is the same in every call."""
    if not isinstance(value, Linear):
        return type(value) is int
    counters = (study.counter_in(symbol) for symbol in value.symbols)
    return all(each and each.is_steady and each.variable not in study.flow.assigned for each in counters)


def _can_repeat(study: Study, paths: Paths, node: int) -> bool:
    """Whether nothing else, such as a flag, ends the recursion in time."""
    return node in paths.states and any(step.node == node for step in study.once(unchecked_steps))
