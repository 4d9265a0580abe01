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
from functools import reduce
from itertools import chain, islice

from c1pvass_frontend.program.expressions import Variable, operands
from c1pvass_frontend.program.instructions import Branch, Call, Effect
from c1pvass_frontend.program.linear import Linear, offset
from c1pvass_frontend.relax import Root, View
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.search.contexts import Reach
from c1pvass_lint.search.ranges import Range, as_range, hull
from c1pvass_lint.search.search import Mode
from c1pvass_lint.study.counters import Counter, Step, changed_inputs, on_cycles
from c1pvass_lint.study.defect import Defect, line_of
from c1pvass_lint.study.depth import approaches
from c1pvass_lint.study.intent import is_meant_as_limit, is_used, limit_starts
from c1pvass_lint.study.limits import Limit
from c1pvass_lint.study.paths import Term
from c1pvass_lint.study.proofs import engine_evidence
from c1pvass_lint.study.restarts import refills, restarts
from c1pvass_lint.study.starts import at_rest
from c1pvass_lint.study.study import Study


def check(study: Study) -> Iterator[Defect]:
    faulty: set[Variable] = set()
    for counter in study.counters:
        for limit in counter.limits:
            if defect := (_check if study.is_steady(limit) else _check_receding)(study, counter, limit):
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
    mode = Mode(forced=False, watched=frozenset(counter.holders.values()))
    reach = study.explore(
        mode, [(root.procedure, {counter.holders[root.procedure]: root.start}) for root in roots]
    )
    steps = list(counter.steps)
    if reach:
        repeating = reach.repeating_calls()
        if any(each.bound is not None and reach.reaches(each.node, each.side) for each in counter.limits):
            return None
        seen = reach.values_of(limit.variable, limit.procedure)
        is_as_given = limit.bound is not None and limit.variable not in study.flow.assigned
        if is_as_given and limit.bound in seen and any(approaches(step, limit) for step in steps):
            return None  # It gets there, and an earlier test deals with it, as in Ackermann's function.
        if not _by_search(limit, reach):
            return None  # The model has all the runs of the search, and more.
        if repeating.isdisjoint(limit.guarded):
            return None  # Something else, such as a flag, ends the recursion in time.
        steps = [step for step in steps if step.node in repeating]
    elif any(step.kind in ("moved", "lost") or step.change * limit.direction > 0 for step in steps):
        return None
    verdict = _by_engine(study, counter, limit, roots) or (reach and _by_search(limit, reach))
    if not verdict or not steps:
        return None
    values, evidence = verdict
    culprit, *others = _culprits(counter, limit, steps)
    cause = ", since this call leaves it out" if culprit.is_omitted else ""
    return Defect(
        culprit.call.span,
        f"the limit on {line_of(limit.span, culprit.call.span)} is never reached:"
        f" {limit.variable} {_describe(values)} in {limit.procedure.name}(){cause}",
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


def _check_receding(study: Study, counter: Counter, limit: Limit) -> Defect | None:
    """The counter advances, but its limit is another parameter that moves along with it."""
    procedure, other = limit.procedure, next(iter(limit.others))
    if len(limit.others) > 1 or not isinstance(other, Variable) or other not in procedure.parameters:
        return None
    defaults = at_rest(study, procedure)
    is_a_count = limit.direction > 0 and defaults.get(limit.variable) in (0, 1)
    if limit.validates and is_used(study, frozenset([other])):
        return None  # The ends of a window that slides.
    if not is_a_count or study.program.facts[limit.variable].is_index or study.program.cycle != [procedure]:
        return None
    paths = study.all_paths[procedure]
    calls = dict(study.program.find(Call, procedure))
    for node, call in calls.items():
        for state in paths.states.get(node, ()):
            first, second = (
                offset(paths.value(state, study.flow.incoming(call, each)), each)
                for each in (limit.variable, other)
            )
            if (
                first is None
                or second is None
                or first * limit.form.coefficient(limit.variable) + second * limit.form.coefficient(other) < 0
            ):
                return None
    if (
        len(counter.limits) > 1
        or not any(step.change > 0 for step in counter.steps)
        or any(
            each.limits and each.is_stepped and other not in each.copies
            for each in study.counters
            if each is not counter
        )
    ):
        return None
    span = calls[min(limit.guarded)].span
    return Defect(
        span,
        f"the limit on {line_of(limit.span, span)} is never reached:"
        f" {other} moves along with {limit.variable} in {procedure.name}()",
        procedure,
        Evidence("exhausted", f"no path brings {limit.variable} any nearer to {other}"),
        counter.copies | {other},
        (Note(limit.span, "the limit"),),
    )


def _is_advanced_elsewhere(study: Study, counter: Counter) -> bool:
    """A walk that gives its depth to code that is not followed, such as `node.accept(self, depth + 1)`."""
    is_handed_on = any(
        effect.passes & counter.copies for _, effect in study.program.find(Effect, *study.program.cycle)
    )
    return is_handed_on and any(changed_inputs(study.flow, step, counter) for step in counter.steps)


def _by_engine(
    study: Study, counter: Counter, limit: Limit, roots: list[Root]
) -> tuple[Range, Evidence] | None:
    up, down = (study.relaxation(View(counter.holders, sign), roots) for sign in (1, -1))
    if up is None or down is None:
        return None
    values = Range(down.extreme(limit.procedure), up.extreme(limit.procedure))
    for model in (up, down):
        is_short = _is_bounded(limit, values) if limit.others else not model.reaches(limit.node, limit.side)
        if is_short and model.reaches(limit.node):
            return values, engine_evidence(f"{limit.variable} {_describe(values)}")
    return None


def _by_search(limit: Limit, reach: Reach) -> tuple[Range, Evidence] | None:
    seen = list(reach.values_of(limit.variable, limit.procedure))
    numbers = [value for value in seen if isinstance(value, int | Range)]
    if not numbers or any(value is not None for value in seen if value not in numbers):
        return None
    values = as_range(reduce(hull, numbers))
    if limit.others and not _is_bounded(limit, values):
        return None
    return values, Evidence("exhausted", f"{limit.variable} {_describe(values)} in all runs")


def _is_bounded(limit: Limit, values: Range) -> bool:
    """A limit that is not a constant can be set beyond any bound."""
    return (limit.direction < 0 or values.high is not None) and (
        limit.direction > 0 or values.low is not None
    )


def _describe(values: Range) -> str:
    if values.low is not None and values.high is not None:
        return (
            f"stays at {values.low}"
            if values.low == values.high
            else f"stays between {values.low} and {values.high}"
        )
    if values.step > 1 and (first := values.high if values.low is None else values.low) is not None:
        step = -values.step if values.low is None else values.step
        return f"goes {first}, {first + step}, {first + 2 * step}, ..."
    if values.low is None and values.high is None:
        return "cannot get there"
    return f"never falls below {values.low}" if values.high is None else f"never rises above {values.high}"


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
