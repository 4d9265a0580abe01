"""A known argument, or a depth limit, lies beyond the interpreter's recursion limit.

Python raises RecursionError at about 1,000 frames. A call that must go deeper fails, and a depth limit
above that never gets to fire. The rule heeds `sys.setrecursionlimit`, the `recursion-limit` setting,
and a cache that earlier calls may have warmed.

## Example

```python
def triangle(n):
    return 0 if n <= 0 else n + triangle(n - 1)


TOTAL = triangle(5000)
```

## Fix

Use a loop, lower the limit, or raise the interpreter's.

```python
def triangle(n):
    return sum(range(n + 1))


TOTAL = triangle(5000)
```
"""

from collections.abc import Iterator

from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.instructions import Call, Mark
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.search.contexts import Reach
from c1pvass_lint.search.search import Mode
from c1pvass_lint.study.counters import Counter
from c1pvass_lint.study.defect import Defect, show_call, witness
from c1pvass_lint.study.depth import approaches
from c1pvass_lint.study.escape import may_be_forced
from c1pvass_lint.study.limits import Limit
from c1pvass_lint.study.starts import NO_LIMIT, Start, known_starts, shown_starts
from c1pvass_lint.study.study import Study

_CALLER_FRAMES = 4
_NEAR_ZERO = 2
_AS_GOOD_AS_ENDLESS = 999_999
"""A cut-off from here up is a way to ask for everything."""
_MOST_FRAMES = 50_000
"""Past this recursion limit, following a stack frame by frame is not worth the steps."""


def check(study: Study) -> Iterator[Defect]:
    is_counted = any(
        counter.limits and any(step.change for step in counter.steps) for counter in study.counters
    )
    shown = study.once(shown_starts) if is_counted and study.once(may_be_forced) else []
    arguments = {defect.span: defect for starts in shown for defect in _argument(study, starts)}
    yield from arguments.values()
    for counter in study.counters if not arguments else ():
        alike = {
            (each.bound, each.direction) if each.bound is not None else each: each
            for each in reversed(counter.limits)
        }
        defects = (defect for limit in reversed(alike.values()) for defect in _limit(study, counter, limit))
        yield from filter(None, [next(defects, None)])


def _frames(study: Study, distance: int) -> int | None:
    """The recursion limit, if a counter that has this far to go may get past it."""
    most = min(distance * len(study.program.cycle) + _CALLER_FRAMES, _MOST_FRAMES)
    frames = study.recursion_limit() if study.options.recursion_limit <= most else None
    return frames if frames and frames <= most else None


def _argument(study: Study, starts: list[Start]) -> Iterator[Defect]:
    program, start = study.program, starts[0]
    stepping = [counter for counter in study.counters if any(step.change for step in counter.steps)]
    numbers = [abs(value) for value in start.values.values() if isinstance(value, int)]
    bounds = [abs(limit.bound or 0) for counter in stepping for limit in counter.limits]
    frames = _frames(study, max(numbers) + max(bounds)) if numbers and bounds and not start.inputs else None
    if frames is None or _may_be_warm(study, start) or _may_be_left_unfinished(study, start):
        return
    # The frames below are those of the route and of whatever calls its root.
    horizon = max(1, frames - len(start.route) - (start.root.name != "<module>"))
    search = study.search(Mode(forced=True, horizon=horizon, skipped=_cache_hits(study)))
    firsts = [search.start(*each.call) for each in starts]

    def can_end() -> bool:
        return any(first.endings(program.is_caught) for first in firsts)

    search.run_until(can_end)
    reach = Reach(firsts)
    deepest = next((each for each in reach.contexts if each.overflows), None)
    if deepest and not can_end():
        call = show_call(start.procedure, reach.roots[0].values)
        yield Defect(
            program.code[start.route[0]].span,
            f"{call} recurses past the interpreter's limit of {frames} frames",
            start.root,
            witness(study, start, reach.chain_to(deepest), "every run gets this deep"),
            frozenset(each for counter in study.counters for each in counter.copies if counter.is_stepped),
            (Note(start.procedure.span, "the recursive function"),),
        )


def _cache_hits(study: Study) -> frozenset[int]:
    """With a cache, only the first call in each frame is sure to do any work."""
    program = study.program
    if not any(procedure.is_cached for procedure in program.cycle):
        return frozenset()
    calls = dict(program.find(Call, *program.cycle))
    later = program.onward(*(call.next for call in calls.values()))
    return frozenset(node for node in calls if node in later)


def _may_be_left_unfinished(study: Study, start: Start) -> bool:
    """A generator goes only as deep as its consumer asks."""
    is_generator = any(mark.role == "yield" for _, mark in study.program.find(Mark, start.procedure))
    return is_generator and study.program.at(Call, start.route[-1]).manner == "lazy"


def _may_be_warm(study: Study, start: Start) -> bool:
    """Whether an earlier call, in the same caller or in the module's own code, may have filled a cache."""
    program = study.program
    if not any(procedure.is_cached for procedure in program.cycle):
        return False
    for node, call in program.find(Call, *(each for each in program.procedures if not each.in_cycle)):
        later = program.onward(call.next)
        is_at_import = program.procedure_at(node).name == "<module>" and start.root.name != "<module>"
        if any(each in later for each in start.route) or (
            is_at_import and program.procedures[call.callee] is not start.root
        ):
            return True
    return False


def _limit(study: Study, counter: Counter, limit: Limit) -> Iterator[Defect]:
    program = study.program
    if not any(step.change and approaches(step, limit) for step in counter.steps) or any(
        each.is_cached for each in program.cycle
    ):
        return
    if counter.is_shared and not study.is_restored(counter):
        return  # A budget of work, which siblings use up too.
    if not study.once(_may_be_far):
        return
    alike = {tuple(each.values.values()): each for each in reversed(known_starts(study, counter))}
    for start in reversed(alike.values()):
        first = start.values.get(counter.holders[start.procedure])
        bound = _bound(study, limit, start)
        if not isinstance(first, int) or bound is None or max(abs(bound), abs(first)) >= NO_LIMIT:
            continue
        if abs(bound - first) >= _AS_GOOD_AS_ENDLESS and not limit.fault:
            continue
        if min(abs(first), abs(bound)) > _NEAR_ZERO:
            continue  # A range of values, such as port numbers. A depth starts or ends at about 0.
        if start.route and first > bound and not limit.fault:
            continue  # The size of a problem, which a memo or the data may cut short.
        frames = _frames(study, abs(bound - first))
        reach = study.explore(Mode(forced=True, horizon=frames - 1), [start.call]) if frames else None
        deepest = next((each for each in reach.contexts if each.overflows), None) if reach else None
        if not reach or not deepest or reach.reaches(limit.node, limit.side) or not _nests(study):
            continue
        got = deepest.values.get(counter.holders.get(deepest.procedure, counter.variable))
        yield Defect(
            limit.span,
            f"this limit on {limit.variable} in {limit.procedure.name}() never fires: it takes"
            f" {limit.variable} from {first} to {bound}, but the interpreter stops at {frames} frames",
            limit.procedure,
            Evidence(
                "exhausted",
                f"no run of fewer than {frames} frames gets to the limit"
                + (f"; {counter.name} is then {got}" if isinstance(got, int) else ""),
            ),
            counter.copies,
        )


def _may_be_far(study: Study) -> bool:
    """Whether the code has any number that is large enough."""
    initials = (facts.initial.value for facts in study.program.facts.values() if facts.initial)
    numbers = [
        abs(each) for each in (*study.landmarks, *initials) if isinstance(each, int) and abs(each) < NO_LIMIT
    ]
    return 2 * max(numbers) * len(study.program.cycle) + _CALLER_FRAMES >= study.options.recursion_limit


def _bound(study: Study, limit: Limit, start: Start) -> int | None:
    rest = limit.form.constant
    for symbol in limit.others:
        counter = study.counter_in(symbol)
        holder = counter.holders.get(start.procedure) if counter and counter.is_steady else None
        value = start.values.get(holder) if isinstance(holder, Variable) else None
        if not isinstance(value, int):
            return None
        rest += limit.form.coefficient(symbol) * value
    return limit.bound_given(rest)


def _nests(study: Study) -> bool:
    """A coroutine that is scheduled, or a function that is handed on, may get a stack of its own."""
    program = study.program
    return all(
        call.manner == "direct"
        or any(mark.role == "yield" for _, mark in program.find(Mark, program.procedures[call.callee]))
        for _, call in program.find(Call, *program.cycle)
    )
