"""A limit would stop the recursion, but from its start the counter cannot get there.

The retry count is passed on unchanged, refilled by its default, set afresh in each call, put in the wrong
slot, or stepped the wrong way. The code looks guarded and is not: a failure that lasts ends in a
RecursionError.

A counter starts at its default or initial value, or at what its callers pass. A default of `None`, -1,
0 or `sys.maxsize` is taken to mean "no limit", and the check is made with the limit switched on.

## Example

```python
def fetch(get, attempt=0):
    if attempt >= 3:
        raise TimeoutError("gave up")
    try:
        return get()
    except ConnectionError:
        return fetch(get, attempt)
```

## Fix

Advance the counter on every way round the cycle.

```python
def fetch(get, attempt=0):
    if attempt >= 3:
        raise TimeoutError("gave up")
    try:
        return get()
    except ConnectionError:
        return fetch(get, attempt + 1)
```
"""

from collections.abc import Iterator
from itertools import chain, islice

from c1pvass_frontend.program.expressions import Variable, operands
from c1pvass_frontend.program.instructions import Branch, Effect
from c1pvass_frontend.program.linear import Linear
from c1pvass_frontend.relax import Root
from c1pvass_lint.findings import Note
from c1pvass_lint.search.contexts import Reach
from c1pvass_lint.study.counters import Counter, Step, changed_inputs, on_cycles
from c1pvass_lint.study.defect import Defect, line_of
from c1pvass_lint.study.depth import approaches
from c1pvass_lint.study.intent import is_meant_as_limit, limit_starts
from c1pvass_lint.study.limits import Limit
from c1pvass_lint.study.paths import Term
from c1pvass_lint.study.receding import receding
from c1pvass_lint.study.restarts import refills, restarts
from c1pvass_lint.study.shortfall import Shortfall, by_engine, by_search, runs_from
from c1pvass_lint.study.starts import start_values
from c1pvass_lint.study.study import Study


def check(study: Study) -> Iterator[Defect]:
    faulty: set[Variable] = set()
    for counter in study.counters:
        for limit in counter.limits:
            if defect := (_check if study.is_steady(limit) else receding)(study, counter, limit):
                yield defect
                faulty |= defect.about
                break
    yield from islice(
        (each for each in chain(restarts(study), refills(study)) if faulty.isdisjoint(each.about)), 1
    )


def _check(study: Study, counter: Counter, limit: Limit) -> Defect | None:
    if _always_gets_nearer(counter, limit):
        return None
    roots = limit_starts(study, counter, limit)
    if not roots or not is_meant_as_limit(study, counter, limit) or _is_advanced_elsewhere(study, counter):
        return None
    if limit.others and any(step.kind == "moved" for step in counter.steps):
        return None  # Halving, say, gets to any limit that is meant.
    if limit.others and not _tests_what_came_in(study, limit):
        return None
    reach = runs_from(study, counter, roots)
    steps = _idle_steps(study, counter, limit, reach)
    if not steps:
        return None
    shortfall = by_engine(study, counter, limit, roots) or (reach and by_search(limit, reach))
    return _defect(study, counter, limit, steps, roots, shortfall) if shortfall else None


def _idle_steps(study: Study, counter: Counter, limit: Limit, reach: Reach | None) -> list[Step]:
    """The calls that may repeat without getting to the limit; none if the search shows no such thing."""
    steps = list(counter.steps)
    if reach is None:
        may_arrive = any(
            step.kind in ("moved", "lost") or step.change * limit.direction > 0 for step in steps
        )
        return [] if may_arrive else steps
    if any(each.bound is not None and reach.reaches(each.node, each.side) for each in counter.limits):
        return []
    is_as_given = limit.bound is not None and limit.variable not in study.flow.assigned
    arrives = is_as_given and limit.bound in reach.values_of(limit.variable, limit.procedure)
    if arrives and any(approaches(step, limit) for step in steps):
        return []  # An earlier test deals with that value, as in Ackermann's function.
    repeating = reach.repeating_calls()
    if repeating.isdisjoint(limit.guarded):
        return []  # Something else, such as a flag, ends the recursion in time.
    return [step for step in steps if step.node in repeating] if by_search(limit, reach) else []


def _defect(
    study: Study, counter: Counter, limit: Limit, steps: list[Step], roots: list[Root], shortfall: Shortfall
) -> Defect:
    behaviour, evidence = shortfall
    culprit, *others = _culprits(counter, limit, steps)
    cause = ", since this call leaves it out" if culprit.is_omitted else ""
    starts = {root.start or 0 for root in roots}
    known = set(start_values(study, counter))
    if len(starts - known) > 1:  # These are samples, which the user would not recognise.
        sampled = f", from starts of {min(starts)} to {max(starts)}"
        evidence = evidence._replace(summary=evidence.summary + sampled)
        is_still = all(step.kind == "shifted" and not step.change for step in counter.steps)
        behaviour, cause = ("never changes", "") if is_still else (behaviour, cause or sampled)
    return Defect(
        culprit.call.span,
        f"the limit on {line_of(limit.span, culprit.call.span)} is never reached:"
        f" {limit.variable} {behaviour} in {limit.procedure.name}(){cause}",
        culprit.caller,
        evidence,
        counter.copies,
        (
            Note(limit.span, "the limit"),
            *(Note(step.call.span, "this call does not advance it either") for step in others),
        ),
    )


def _always_gets_nearer(counter: Counter, limit: Limit) -> bool:
    """The usual, correct case, which needs no search."""
    is_plain = all(step.kind == "shifted" and step.change * limit.direction >= 0 for step in counter.steps)
    return is_plain and bool(limit.direction) and not on_cycles(counter.steps, lambda step: not step.change)


def _tests_what_came_in(study: Study, limit: Limit) -> bool:
    """A bound on the values at entry says nothing of a test that a loop has moved the counter on for."""
    paths, made = study.paths[limit.procedure], study.flow.computed_from([limit.variable])
    tested = operands(study.program.at(Branch, limit.node).condition) & made
    values = (paths.value(state, each) for state in paths.states.get(limit.node, ()) for each in tested)
    return not any(
        isinstance(each, Term) for value in values if isinstance(value, Linear) for each in value.symbols
    )


def _is_advanced_elsewhere(study: Study, counter: Counter) -> bool:
    """A walk that gives its depth to code that is not followed, such as `node.accept(self, depth + 1)`."""
    is_handed_on = any(
        effect.passes & counter.copies for _, effect in study.program.find(Effect, *study.program.cycle)
    )
    return is_handed_on and any(changed_inputs(study.flow, step, counter) for step in counter.steps)


def _culprits(counter: Counter, limit: Limit, steps: list[Step]) -> list[Step]:
    """The calls to blame, one step for each. A reset or a step back is worse than standing still."""

    def rank(step: Step) -> int:
        if step.kind == "reset":
            return 0
        if step.change * limit.direction < 0 or (step.change and not limit.direction):
            return 1
        return 2 if step.kind == "lost" or not step.advances else 3

    worst = min(map(rank, steps))
    chosen = {step.node: step for step in steps if rank(step) == worst}
    return sorted(chosen.values(), key=lambda step: (step.call.span.path != limit.span.path, step.call.span))
