"""Witnesses of a recursion that goes on for ever, whichever way the opaque conditions go."""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import permutations, takewhile
from typing import NamedTuple, TypeVar

from c1pvass_frontend import graphs
from c1pvass_frontend.program.instructions import Mark, Repeat
from c1pvass_lint.findings import Note
from c1pvass_lint.search.contexts import Context
from c1pvass_lint.search.ranges import Range
from c1pvass_lint.study.defect import Defect, show_call, show_sequence, witness
from c1pvass_lint.study.starts import Start, public_starts, shown_starts, start_values
from c1pvass_lint.study.study import FORCED, Study

Fault = TypeVar("Fault")


class Lasso(NamedTuple):
    """Calls that lead into a circle: `nodes[i]` calls `contexts[i + 1]`, and the last `contexts[knot]`."""

    contexts: list[Context]
    nodes: list[int]
    knot: int


def endless(study: Study, start: Start) -> Lasso | None:
    """Raises `OutOfBudget`."""
    search, is_caught = study.search(FORCED), study.program.is_caught
    first = search.start(*start.call)
    search.run_until(lambda: first.endings(is_caught))
    if first.endings(is_caught):
        return None

    def stuck(context: Context) -> list[Context]:
        return [callee for callee in context.callees if not callee.endings(is_caught)]

    if any(_spins(study, context) for context in graphs.reachable([first], stuck)):
        return None
    if any(_streams(study, context) for circle in graphs.cycles([first], stuck) for context in circle):
        return None
    contexts, nodes = [first], []
    while following := stuck(contexts[-1]):
        calls = [(node, callee) for node, callee in contexts[-1].calls if callee in following]
        node, callee = min(calls, key=lambda call: call[0] not in nodes)  # The same call again reads best.
        nodes.append(node)
        if callee in contexts:
            return Lasso(contexts, nodes, contexts.index(callee))
        contexts.append(callee)
    return None


def _spins(study: Study, context: Context) -> bool:
    """Whether it goes round a `while True`, which may run for ever by design."""
    return any(
        isinstance(each := study.program.code[node], Repeat) and each.is_endless for node, _ in context.passed
    )


def _streams(study: Study, context: Context) -> bool:
    """Whether it is a generator that keeps yielding, and has no base case to miss."""
    has_base_case = any(
        limit.is_total and not limit.fault for counter in study.counters for limit in counter.limits
    )
    marks = (study.program.code[node] for node, _ in context.passed)
    return not has_base_case and any(isinstance(mark, Mark) and mark.role == "yield" for mark in marks)


def describe(study: Study, start: Start, lasso: Lasso) -> Defect:
    program, first = study.program, lasso.contexts[0]
    circle = lasso.contexts[lasso.knot :]
    chain = [*lasso.contexts, *circle, *circle]
    limited = sorted(
        (each for each in study.counters if each.holders.get(first.procedure) in first.integers()),
        key=lambda each: (not each.limits, each.is_steady),
    )
    counter = limited[0] if limited else None
    call = show_call(start.root, start.inputs) if start.inputs else show_call(start.procedure, first.values)
    message = f"{call} never reaches a base case"
    if counter:
        held = (
            each.values.get(counter.holders.get(each.procedure, counter.variable))
            for each in chain
            if each.procedure is first.procedure or counter.is_stepped
        )
        values = list(
            takewhile(
                lambda value: not isinstance(value, Range),
                (each for each in held if isinstance(each, int | Range)),
            )
        )
        name = counter.holders[first.procedure].name
        message += (
            f": {name} stays at {values[0]}"
            if len(set(values)) == 1 and first in circle
            else f": {name} goes {show_sequence(values)}"
        )
    is_abroad = all(each.span.path != study.path for each in program.cycle)
    nodes = start.route[:1] if is_abroad and start.route else lasso.nodes[lasso.knot :]
    node = min(nodes, key=lambda each: program.code[each].span.path != study.path)
    related = [
        Note(limit.span, "this base case is missed")
        for limit in (counter.limits if counter else ())
        if limit.is_total
    ]
    if start.route and not is_abroad:
        related.append(Note(program.code[start.route[0]].span, "the recursion is started here"))
    evidence = witness(
        study,
        start,
        [*lasso.contexts, circle[0]],
        "the calls go on like this, whichever way other conditions go",
    )
    return Defect(
        program.code[node].span,
        message,
        program.procedure_at(node),
        evidence,
        counter.copies if counter else frozenset(),
        tuple(related),
    )


def faulty_starts(study: Study, test: Callable[[Start], Fault | None]) -> Iterator[tuple[Start, Fault]]:
    """The starts at which `test` finds a fault: first those that callers pass, then the smallest samples."""
    shown = study.once(shown_starts)
    for starts in (each for each in shown if not each[0].inputs):
        if starts[0].values and (fault := test(starts[0])) and all(map(test, starts[1:])):
            yield starts[0], fault
    wrapped: dict[object, list[Start]] = {}
    for starts in (each for each in shown if each[0].inputs and len(each) == 1):
        wrapped.setdefault(starts[0].route, []).extend(starts)
    for samples in (*study.once(public_starts), *wrapped.values()):
        faults = {start: fault for start in samples if start.values and (fault := test(start))}
        if faults and not _has_valid_region(study, samples, faults):
            yield next(iter(faults.items()))


def _has_valid_region(study: Study, samples: Sequence[Start], faulty: Collection[Start]) -> bool:
    """Whether the faulty samples are just those that break an evident precondition.

    That is an order between two arguments, as `k <= n` is for a binomial coefficient, or a counter that
    counts up to its limit from where its default or its callers start it. It takes a sample that keeps
    to it and recurses.
    """

    def is_sound(region: list[Start]) -> bool:
        first_calls = (study.search(FORCED).start(*start.call) for start in region)
        return not any(start in faulty for start in region) and any(context.calls for context in first_calls)

    def number(start: Start, variable: object) -> int:
        return next(
            value for each, value in start.inputs.items() if each is variable and isinstance(value, int)
        )

    variables = list(samples[0].inputs)
    for low, high in permutations(variables, 2):
        for gap in range(3):
            if is_sound([start for start in samples if number(start, low) + gap <= number(start, high)]):
                return True
    for variable in variables:
        counter = study.counter_in(variable)
        changes = [step.change for step in counter.steps] if counter else []
        if counter and any(changes) and min(changes) >= 0:
            firsts = set(start_values(study, counter))
            if is_sound([start for start in samples if number(start, variable) in firsts]):
                return True
    return False
