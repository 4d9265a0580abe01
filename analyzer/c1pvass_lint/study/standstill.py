"""Calls that must come round again, because they change nothing that is tested on the way to them.

This needs no start value, so it also serves a private function whose callers pass who knows what:
whichever value is valid, one that gets to such a call never gets out.
"""

from collections.abc import Iterator

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Catches, Expr, Variable, is_opaque, reads
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Exit, Mark, successors
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.study.counters import Counter, Step
from c1pvass_lint.study.defect import Defect
from c1pvass_lint.study.routes import routes
from c1pvass_lint.study.study import Study


def standstills(study: Study) -> Iterator[Defect]:
    for counter in study.counters if not study.program.is_caught else ():
        for step in counter.steps:
            guards = [limit for limit in counter.limits if step.node in limit.guarded]
            if (
                guards
                and _is_plain_repeat(step)
                and _comes_round_again(study, step)
                and _is_made(study, step)
            ):
                yield _defect(counter, step, Note(guards[0].span, "this base case is missed"))


def _is_plain_repeat(step: Step) -> bool:
    is_same_frame = (
        step.caller is step.callee and "self" in step.call.same_objects and step.call.manner == "direct"
    )
    return is_same_frame and step.kind == "shifted" and not step.change


def _is_made(study: Study, step: Step) -> bool:
    return any(
        each.state.node == step.node for each in routes(study.program, study.paths[step.caller], {}, bool)
    )


def _comes_round_again(study: Study, step: Step) -> bool:
    program, flow, procedure = study.program, study.flow, step.caller
    nodes = program.before(step.node)
    way = [program.code[node] for node in nodes]
    for each in way:
        is_handled = isinstance(each, Effect | Call) and not isinstance(program.code[each.on_error], Exit)
        if is_handled or (isinstance(each, Mark) and each.role == "yield"):
            return False
    assignments = [each for each in way if isinstance(each, Assign) and each.value is not each.target]
    branches = _with_a_say(study, step, {*nodes, step.node}, {each.target for each in assignments})
    if any(each.role == "internal" and is_opaque(each.condition) for each in branches):
        return False  # A loop, or a call that may have another target.

    deciding: list[Expr] = [each.condition for each in branches]
    needed: set[Variable] = set()
    for expression in deciding:
        fresh = reads(expression) - needed
        needed |= fresh
        deciding += [each.value for each in assignments if each.target in fresh]
    calls = [each for each in way if isinstance(each, Call)]
    changed = {each.target for each in assignments if program.sees(procedure, each.target)}
    changed.update(
        each.parameter for each in step.call.arguments if flow.sources(each.value) != [each.parameter]
    )
    for call in calls:
        changed.update((call.result, *flow.written[program.procedures[call.callee]]))
    if not needed.isdisjoint(changed) or any(isinstance(each, Catches) for each in deciding):
        return False
    is_quiet = not calls and not any(isinstance(each, Effect) and each.may_change for each in way)
    return is_quiet or (needed <= flow.integers - {*flow.exposed} and not any(map(is_opaque, deciding)))


def _with_a_say(study: Study, step: Step, way: set[int], assigned: set[Variable]) -> list[Branch]:
    """The branches that can leave the way, and all the others if those may affect or skip one of them."""
    code = study.program.code
    branches = {node: each for node, each in study.program.find(Branch, step.caller) if node in way}
    leaving = {node: each for node, each in branches.items() if each.yes not in way or each.no not in way}

    def can_be_skipped(branch: int) -> bool:
        return step.node in graphs.reachable(
            [step.caller.entry], lambda node: () if node == branch else successors(code[node])
        )

    is_affected = not assigned.isdisjoint(reads(*(each.condition for each in leaving.values())))
    return list((branches if is_affected or any(map(can_be_skipped, leaving)) else leaving).values())


def _defect(counter: Counter, step: Step, base_case: Note) -> Defect:
    name = counter.holders[step.caller]
    return Defect(
        step.call.span,
        f"this call of {step.caller.name}() never reaches a base case: {name} stays the same,"
        " as does all else that is tested on the way to it",
        step.caller,
        Evidence("exhausted", "every path to this call is taken again by the call that it makes"),
        counter.copies,
        (base_case,),
    )
