"""Under a depth limit that raises, a cycle of calls neither passes the test nor carries the counter.

The limit is there to keep nested input from overflowing the stack. Input that nests along this other
cycle does so anyway. The cycle may be part of the guarded one, or a helper that is given the same data.

## Example

```python
def load(value, depth=0):
    if depth > 50:
        raise ValueError("nested too deeply")
    if isinstance(value, dict):
        return {key: load(item, depth + 1) for key, item in value.items()}
    return load_list(value)


def load_list(value):
    return [load_list(item) for item in value] if isinstance(value, list) else value
```

## Fix

Send every way down through the function that checks.

```python
def load(value, depth=0):
    if depth > 50:
        raise ValueError("nested too deeply")
    if isinstance(value, dict):
        return {key: load(item, depth + 1) for key, item in value.items()}
    return [load(item, depth + 1) for item in value] if isinstance(value, list) else value
```
"""

from collections.abc import Iterator

from c1pvass_frontend.program.expressions import Opaque, reads
from c1pvass_frontend.program.instructions import Branch, Effect
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.study.counters import Counter, Step, changed_inputs, on_cycles
from c1pvass_lint.study.defect import Defect, line_of
from c1pvass_lint.study.depth import approaches, unchecked_steps
from c1pvass_lint.study.limits import Limit
from c1pvass_lint.study.progress import descends, has_siblings, is_tail_call, new_data
from c1pvass_lint.study.study import Study

_LARGE_CYCLE = 12


def check(study: Study) -> Iterator[Defect]:
    for counter in study.counters:
        limits = [limit for limit in counter.limits if _guards_depth(study, counter, limit)]
        if not limits or _is_local(study, counter):
            continue
        # A limit on a chain, such as one of redirects, makes no promise about the data along it.
        below = _bypasses_below(study, counter) if has_siblings(study, counter.steps) else ()
        cycles = [_bypass_inside(study, counter), *below]
        yield from (_defect(study, counter, limits[0], steps) for steps in cycles if steps)
        return


def _is_local(study: Study, counter: Counter) -> bool:
    """A counter that only a corner of a large cycle carries is there to guard that corner."""
    cycle = study.program.cycle
    return len(cycle) > _LARGE_CYCLE and 4 * sum(each in counter.holders for each in cycle) < len(cycle)


def _guards_depth(study: Study, counter: Counter, limit: Limit) -> bool:
    """Not a limit on retries or on work, and not a check of the argument beside a base case."""
    advancing = [step for step in counter.steps if step.change and approaches(step, limit)]
    if not limit.fault or not study.is_steady(limit) or not advancing:
        return False
    if counter.is_shared:
        # A floor under a depth that rises, as in `assert self.indent >= 0`, checks the bookkeeping.
        is_floor_of_depth = limit.direction < 0 and any(step.change > 0 for step in counter.steps)
        return study.is_restored(counter) and not is_floor_of_depth
    has_base_case = any(
        each.is_total and not each.fault and each.direction * limit.direction >= 0 for each in counter.limits
    )
    return descends(study, counter, _counting(counter)) and not has_base_case


def _counting(counter: Counter) -> list[Step]:
    """The calls that advance the counter, or carry it on to a function that does."""
    carrying = on_cycles(counter.steps, lambda step: step.kind in ("shifted", "moved"))
    return [
        step
        for step in counter.steps
        if step.advances or (step in carrying and step.caller is not step.callee)
    ]


def _bypass_inside(study: Study, counter: Counter) -> list[Step]:
    tested: set[int] = set()
    for limit in counter.limits:
        paths = study.paths[limit.procedure]
        tested |= paths.recursive_calls(paths.after(paths.states[limit.node]))

    def bypasses(step: Step) -> bool:
        carries = step.advances if counter.is_shared else step.kind in ("shifted", "moved")
        return not carries and step.node not in tested and step.call.manner != "handed"

    steps = on_cycles(counter.steps, bypasses)
    unchecked = {step.node for step in study.once(unchecked_steps)} if steps else set()
    return on_cycles(steps, lambda step: step.node in unchecked)


def _bypasses_below(study: Study, counter: Counter) -> Iterator[list[Step]]:
    """Other cycles that are given the data that the guarded one descends, or read on in its stream."""
    program, flow = study.program, study.flow
    data = flow.made_from(each for step in counter.steps for each in changed_inputs(flow, step, counter))
    carried = flow.made_from(counter.copies) - data | counter.copies
    calls = [call for call in program.side_calls if program.procedures[call.caller].in_cycle]
    is_stream = not any(new_data(study, counter, step) for step in _counting(counter))
    given: dict[int, bool] = {}
    for call in (each for each in calls if not each.reads & carried):
        given[call.cycle] = given.get(call.cycle, False) or bool(call.reads & data)
    for cycle, has_data in given.items():
        other = study.neighbour(cycle)
        if (
            other
            and other is not study
            and (has_data or is_stream or study.once(_sources) & other.once(_sources))
        ):
            steps = [step for step in other.once(unchecked_steps) if step.call.manner != "handed"]
            steps = on_cycles(step for step in steps if has_data or _reads_on(other, step))
            if has_data or not all(is_tail_call(other, step) for step in steps):  # Else it just tries again.
                yield steps


def _sources(study: Study) -> set[str]:
    """The attributes, such as `self.stream`, that the cycle's branches depend on by way of unknown calls."""
    program = study.program
    called = {
        each
        for _, effect in program.find(Effect, *program.cycle)
        if effect.kind == "call"
        for each in effect.reads
    }
    tested = reads(*(branch.condition for _, branch in program.find(Branch, *program.cycle)))
    return {
        each.name for each in called if each.kind == "attribute" and study.flow.made_from([each]) & tested
    }


def _reads_on(study: Study, step: Step) -> bool:
    """Whether a call nests with the arguments that its caller got, or with a length that it has just read."""
    flow = study.flow
    is_same = all(
        (each.value in step.caller.parameters and each.value not in flow.replaced)
        or (isinstance(each.value, Opaque) and each.parameter in flow.integers)
        for each in step.call.arguments
        if each.is_given
    )
    return is_same and not step.call.in_handler


def _defect(study: Study, counter: Counter, limit: Limit, steps: list[Step]) -> Defect:
    step = min(
        steps,
        key=lambda each: (each.call.span.path != study.path, each.caller is not each.callee, each.call.span),
    )
    span = step.call.span
    route = "itself" if step.caller is step.callee else f"itself through {step.callee.name}()"
    notes = tuple(
        dict.fromkeys(
            Note(each.call.span, f"{each.caller.name}() calls {each.callee.name}()") for each in steps
        )
    )
    return Defect(
        span,
        f"{step.caller.name}() can call {route} without passing the limit on {limit.variable}"
        f" on {line_of(limit.span, span)}",
        step.caller,
        Evidence("witness", f"these calls can repeat, and none counts or tests {counter.name}", notes[:8]),
        counter.copies,
        (Note(limit.span, "the limit"),),
    )
