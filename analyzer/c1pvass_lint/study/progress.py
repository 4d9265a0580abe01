"""Whether a recursive call moves on to other work, or tries the same work again.

That is what tells a depth from a count of attempts, and the next page from a retry that lost its count.
"""

from collections.abc import Iterable

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Binary, Const, Variable, reads
from c1pvass_frontend.program.instructions import (
    Assign,
    Call,
    Effect,
    Repeat,
    successors_without_faults,
)
from c1pvass_lint.study.counters import Counter, Step, changed_inputs
from c1pvass_lint.study.intent import is_used
from c1pvass_lint.study.study import Study


def has_siblings(study: Study, steps: Iterable[Step]) -> bool:
    """Whether a frame can make another recursive call after one of these has returned."""
    for step in steps:
        paths = study.paths[step.caller]
        returned = [target for state in paths.states[step.node] for _, target in paths.edges[state][-1:]]
        if paths.recursive_calls(paths.after(returned)):
            return True
    return False


def descends(study: Study, counter: Counter, steps: list[Step]) -> bool:
    """Whether the calls go down into nested data, or into a stream that they share."""
    steps = [step for step in steps if not step.call.in_handler]
    return has_siblings(study, steps) or any(
        new_data(study, counter, step) or (study.program.consumes_input and not is_tail_call(study, step))
        for step in steps
    )


def new_data(study: Study, counter: Counter, step: Step) -> list[Variable]:
    """The parameters that get something new, other than a number that only goes into a pause or a message."""
    flow = study.flow
    numbers = (
        each
        for each in step.call.arguments
        if any(isinstance(value, Binary) for value in flow.sources(each.value))
    )
    idle = {each.parameter for each in numbers if each.parameter not in flow.steering}
    return [
        each
        for each in changed_inputs(flow, step, counter)
        if each not in idle or is_used(study, frozenset([each]))
    ]


def is_new_work(study: Study, counter: Counter, step: Step, retries: list[Step]) -> bool:
    """Whether a call moves on in some way that the `retries` do not."""
    facts = study.program.facts
    fixed = (each.parameter for each in step.call.arguments if isinstance(each.value, Const))
    if changed_inputs(study.flow, step, counter) or any(facts[each].initial is None for each in fixed):
        return True  # A constant for a required parameter names other work, as `get("/login")` does.
    if not retries:
        return False
    if not is_tail_call(study, step) and all(is_tail_call(study, each) for each in retries):
        return not step.call.in_handler
    shared = {node for call in {each.node for each in retries} for node in study.program.before(call)}
    own = (study.program.code[node] for node in study.program.before(step.node) if node not in shared)
    return any(_moves_on(counter, each) for each in own)


def _moves_on(counter: Counter, instruction: object) -> bool:
    match instruction:
        case Assign(target=target, value=Binary(symbol="+" | "-", left=left)):
            return target is left and target.owner is None and target not in counter.copies
    return isinstance(instruction, Effect) and instruction.takes_item


def is_tail_call(study: Study, step: Step) -> bool:
    """Whether the caller does nothing more than hand the result back."""
    code = study.program.code
    later = graphs.reachable([step.call.next], lambda node: successors_without_faults(code[node]))
    return not any(_does_work(code[node]) for node in later)


def _does_work(instruction: object) -> bool:
    if isinstance(instruction, Assign):
        return not isinstance(instruction.value, Variable) and bool(reads(instruction.value))
    return (
        instruction.kind != "unlikely"
        if isinstance(instruction, Effect)
        else isinstance(instruction, Call | Repeat)
    )
