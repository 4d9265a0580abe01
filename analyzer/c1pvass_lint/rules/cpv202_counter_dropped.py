"""A recursive call leaves out a limited counter, or its limit, so the default comes back.

Other calls count properly, so the limit works on most input. Input that goes through this call starts
the count again, or loses the limit that the caller asked for. A retry count that starts afresh for new
work, such as the next page, is left alone.

## Example

```python
def walk(value, depth=0):
    if depth > 20:
        raise ValueError("nested too deeply")
    if isinstance(value, dict):
        return {key: walk(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list):
        return [walk(item) for item in value]
    return value
```

## Fix

Pass the counter and its limit in every recursive call.

```python
def walk(value, depth=0):
    if depth > 20:
        raise ValueError("nested too deeply")
    if isinstance(value, dict):
        return {key: walk(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list):
        return [walk(item, depth + 1) for item in value]
    return value
```
"""

from collections.abc import Iterator

from c1pvass_frontend.program.instructions import Call
from c1pvass_frontend.program.linear import Linear
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.search.contexts import Reach
from c1pvass_lint.search.values import UNKNOWN
from c1pvass_lint.study.counters import Counter, Step, changed_inputs, on_cycles
from c1pvass_lint.study.defect import Defect, line_of
from c1pvass_lint.study.depth import approaches, unchecked_steps
from c1pvass_lint.study.intent import is_meant_as_limit, is_used, limit_starts
from c1pvass_lint.study.limits import Limit
from c1pvass_lint.study.progress import descends, is_new_work
from c1pvass_lint.study.shortfall import runs_from
from c1pvass_lint.study.study import Study

_MOST_HELPERS = 2
_OUTRUN = "can be outrun"
_REPLACED = "is not the one that the caller asked for"


def check(study: Study) -> Iterator[Defect]:
    if not any(step.is_omitted for counter in study.counters for step in counter.steps):
        return
    found: dict[int, Defect] = {}
    for counter in study.counters:
        for limit in counter.limits:
            if study.is_steady(limit) and _counts(study, counter, limit):
                for step in _dropped_counts(study, counter, limit):
                    found.setdefault(step.node, _defect(counter, counter, limit, step, _OUTRUN))
                for setting, step in _dropped_limits(study, limit):
                    found.setdefault(step.node, _defect(counter, setting, limit, step, _REPLACED))
    for setting in study.counters:
        for limit, step in _dropped_thresholds(study, setting):
            found.setdefault(step.node, _defect(setting, setting, limit, step, _REPLACED))
    yield from found.values()


def _counts(study: Study, counter: Counter, limit: Limit) -> bool:
    """If every call leaves the counter out, CPV201 has a proof only where the default is a known number."""
    is_spent = any(each.variable in counter.copies for paths in study.paths.values() for each in paths.drifts)
    approaching = [step for step in counter.steps if approaches(step, limit)]
    if is_spent and not any(step.change for step in approaching):
        return False  # It is the budget of a loop, not of the recursion.
    if counter.is_stepped and approaching:
        return True
    is_retried = not any(changed_inputs(study.flow, step, counter) for step in counter.steps)
    is_lost = all(step.is_omitted for step in counter.steps) and (is_retried or counter.is_stepped)
    return is_lost and is_meant_as_limit(study, counter, limit)


def _dropped_counts(study: Study, counter: Counter, limit: Limit) -> Iterator[Step]:
    omitting = [step for step in counter.steps if step.is_omitted]
    counting = on_cycles(counter.steps, lambda step: not step.is_omitted)
    counts_attempts = counting and not descends(study, counter, counting)
    lasts = {(each.bound or 0) + 1 for each in counter.limits if each.is_floor}
    is_one_more = all(step.value in lasts for step in omitting)
    if counts_attempts or is_one_more or study.program.facts[counter.variable].is_index:
        # Other work gets a count or an index of its own, and a default of one step asks for a unit of it.
        omitting = [step for step in omitting if not is_new_work(study, counter, step, counting)]
    if omitting and any(each.limits and each.is_stepped for each in study.counters if each is not counter):
        # Where another counter ends the recursion, this one is a streak that starts again.
        unchecked = {step.node for step in study.once(unchecked_steps)}
        omitting = [step for step in omitting if step.node in unchecked]
    roots = limit_starts(study, counter, limit) if omitting else []
    reach = runs_from(study, counter, roots) if roots else None
    repeating = reach.repeating_calls() if reach else set()
    return (
        step for step in omitting if reach and step.node in repeating and _loses_count(counter, reach, step)
    )


def _loses_count(counter: Counter, reach: Reach, step: Step) -> bool:
    """Not if the count is spent or switched off there, nor after a long way round through other work."""
    if holder := counter.holders.get(step.caller):
        makers = (each for each in reach.contexts if any(node == step.node for node, _ in each.calls))
        is_countdown = step.value != 0
        return not is_countdown or any(each.values.get(holder) not in (0, None, UNKNOWN) for each in makers)
    near = set(counter.holders)
    for _ in range(_MOST_HELPERS):
        near |= {each.callee for each in counter.steps if each.caller in near}
    return step.caller in near


def _dropped_limits(study: Study, limit: Limit) -> Iterator[tuple[Counter, Step]]:
    for setting in study.counters:
        if limit.others.intersection(setting.holders.values()) and _is_ever_given(study, setting):
            yield from (
                (setting, step)
                for step in setting.steps
                if step.is_omitted and step.caller in setting.holders
            )


def _dropped_thresholds(study: Study, setting: Counter) -> Iterator[tuple[Limit, Step]]:
    """For a limit on a size that is worked out anew at each level, as in `len(rows) <= max_rows`."""
    for step in setting.steps if not setting.is_stepped and not is_used(study, setting.copies) else ():
        is_size = type(step.value) is int and step.value >= 2  # 0 and 1 are where an index starts.
        if step.is_omitted and step.caller is step.callee and is_size and _is_ever_given(study, setting):
            limits = (each for each in setting.limits if each.direction > 0 and step.node in each.guarded)
            yield from ((limit, step) for limit in limits if not study.is_steady(limit))


def _is_ever_given(study: Study, setting: Counter) -> bool:
    """If no caller can pass anything else, the default is all there is to lose."""
    program = study.program
    arguments = (each for _, call in program.find(Call) for each in call.arguments if each.is_given)
    is_open = any(procedure.is_open for procedure in setting.holders if procedure.in_cycle)
    return is_open or any(
        each.parameter in setting.holders.values() and each.value not in setting.copies for each in arguments
    )


def _defect(counter: Counter, dropped: Counter, limit: Limit, step: Step, effect: str) -> Defect:
    name, span = dropped.holders[step.callee].name, step.call.span
    default = "its default" if isinstance(step.value, Linear) else repr(step.value)
    steps = (
        Note(limit.span, f"{limit.procedure.name}() checks {limit.variable}"),
        Note(span, f"calls {step.callee.name}() with {name} back at {default}"),
    )
    return Defect(
        span,
        f"this call of {step.callee.name}() leaves out {name}, so it goes back to {default}"
        f" and the limit on {line_of(limit.span, span)} {effect}",
        step.caller,
        Evidence("witness", f"whatever {name} was, it is {default} after this call", steps),
        counter.copies | dropped.copies,
        (Note(limit.span, "the limit"),),
    )
