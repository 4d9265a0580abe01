"""The parts of a cycle whose depth no counter bounds."""

from c1pvass_frontend.program.instructions import Call
from c1pvass_lint.study.counters import Counter, Step, on_cycles
from c1pvass_lint.study.limits import Limit
from c1pvass_lint.study.proofs import everything
from c1pvass_lint.study.study import Study


def unchecked_steps(study: Study) -> list[Step]:
    """The calls on cycles that fail to move a counter towards a limit, or to pass that limit's test."""
    program = study.program
    calls = [
        (node, call, procedure) for procedure in program.cycle for node, call in program.find(Call, procedure)
    ]
    steps = on_cycles(
        Step(node, call, caller, program.procedures[call.callee], "lost", None)
        for node, call, caller in calls
    )
    if steps and (reach := study.once(everything)):
        repeating = reach.repeating_calls()
        steps = on_cycles(steps, lambda step: step.node in repeating)
    while steps:
        for counter in study.counters:
            remaining = _not_bounded_by(counter, {step.node for step in steps})
            if len(remaining) < len(steps):
                steps = [step for step in steps if step.node in remaining]
                break
        else:
            break
    return steps


def _not_bounded_by(counter: Counter, nodes: set[int]) -> set[int]:
    steps = [step for step in counter.steps if step.node in nodes]
    limits = [limit for limit in counter.limits if any(approaches(step, limit) for step in steps)]
    if not limits or any(step.kind in ("reset", "lost") for step in steps):
        return nodes
    guarded = {node for limit in limits for node in limit.guarded}
    idle = on_cycles(steps, lambda step: not any(approaches(step, limit) for limit in limits))
    untested = on_cycles(steps, lambda step: step.node not in guarded)
    return {step.node for step in (*idle, *untested)}


def approaches(step: Step, limit: Limit) -> bool:
    """Arithmetic that is no plain step, such as halving, gets the benefit of the doubt."""
    return (
        step.kind == "moved" or step.change * limit.direction > 0 or (step.advances and not limit.direction)
    )
