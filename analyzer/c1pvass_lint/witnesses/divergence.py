"""Witnesses of a recursion that goes on for ever, whichever way the opaque conditions go."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import permutations, takewhile
from typing import NamedTuple, TypeVar, cast

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.instructions import Mark, Repeat
from c1pvass_lint.defect import Defect, show_sequence, show_start, witness
from c1pvass_lint.findings import Note
from c1pvass_lint.search.contexts import Context
from c1pvass_lint.search.explorer import FORCED
from c1pvass_lint.search.ranges import Range
from c1pvass_lint.search.search import Search
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.proof import from_any_start
from c1pvass_lint.verdict.trap import suspected
from c1pvass_lint.witnesses.starts import (
    Start,
    caller_roots,
    entries_from,
    public_starts,
    shown_starts,
    start_values,
)

Fault = TypeVar("Fault")

_NEGATIVES = (-1, -2, -3)


class Lasso(NamedTuple):
    """Calls that lead into a circle: `nodes[i]` calls `contexts[i + 1]`, and the last `contexts[knot]`."""

    contexts: list[Context]
    nodes: list[int]
    knot: int


def can_end(cycle: Cycle, search: Search, firsts: list[Context]) -> bool:
    """Raises `OutOfBudget`."""

    def has_ended() -> bool:
        return any(first.endings(cycle.program.is_caught) for first in firsts)

    search.run_until(has_ended)
    return has_ended()


def endless(cycle: Cycle, start: Start) -> Lasso | None:
    """Raises `OutOfBudget`."""
    search, is_caught = cycle.explorer.search(FORCED), cycle.program.is_caught
    first = search.start(*start.call)
    if can_end(cycle, search, [first]):
        return None

    def stuck(context: Context) -> list[Context]:
        return [callee for callee in context.callees if not callee.endings(is_caught)]

    if any(_spins(cycle, context) for context in graphs.reachable([first], stuck)):
        return None
    if any(_streams(cycle, context) for circle in graphs.cycles([first], stuck) for context in circle):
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


def _spins(cycle: Cycle, context: Context) -> bool:
    """Whether it goes round a `while True`, which may run for ever by design."""
    return any(
        isinstance(each := cycle.program.code[node], Repeat) and each.is_endless for node, _ in context.passed
    )


def _streams(cycle: Cycle, context: Context) -> bool:
    """Whether it is a generator that keeps yielding, and has no base case to miss."""
    has_base_case = any(limit.is_total and not limit.fault for limit in cycle.limits)
    marks = (cycle.program.code[node] for node, _ in context.passed)
    return not has_base_case and any(isinstance(mark, Mark) and mark.role == "yield" for mark in marks)


def describe(cycle: Cycle, start: Start, lasso: Lasso) -> Defect:
    program, first = cycle.program, lasso.contexts[0]
    circle = lasso.contexts[lasso.knot :]
    chain = [*lasso.contexts, *circle, *circle]
    limited = sorted(
        (each for each in cycle.counters if each.holders.get(first.procedure) in first.integers()),
        key=lambda each: (not cycle.limits_on(each), each.is_steady),
    )
    counter = limited[0] if limited else None
    message = f"{show_start(start, first)} never reaches a base case"
    if counter:
        held = (
            each.values.get(counter.holders.get(each.procedure, counter.variable))
            for each in chain
            if each.procedure is first.procedure or counter.is_stepped
        )
        numbers = (each for each in held if isinstance(each, int | Range))
        values = list(takewhile(lambda each: isinstance(each, int), numbers))
        is_still = len(set(values)) == 1 and first in circle
        course = f"stays at {values[0]}" if is_still else f"goes {show_sequence(values)}"
        message += f": {counter.holders[first.procedure].name} {course}"
    is_abroad = all(each.span.path != cycle.path for each in program.cycle)
    nodes = start.route[:1] if is_abroad and start.route else lasso.nodes[lasso.knot :]
    node = min(nodes, key=lambda each: program.code[each].span.path != cycle.path)
    limits = cycle.limits_on(counter) if counter else ()
    related = [Note(limit.span, "this base case is missed") for limit in limits if limit.is_total]
    if start.route and not is_abroad:
        related.append(Note(program.code[start.route[0]].span, "the recursion is started here"))
    summary = "the calls go on like this, whichever way other conditions go"
    evidence = witness(cycle, start, [*lasso.contexts, circle[0]], summary)
    span, about = program.code[node].span, counter.copies if counter else frozenset()
    return Defect(span, message, program.procedure_at(node), evidence, about, tuple(related), lasso)


def faulty_starts(cycle: Cycle, test: Callable[[Start], Fault | None]) -> Iterator[tuple[Start, Fault]]:
    """The starts at which `test` finds a fault: first those that callers pass, then the smallest samples."""
    shown = cycle.once(shown_starts)
    for starts in (each for each in shown if not each[0].inputs):
        if starts[0].values and (fault := test(starts[0])) and all(map(test, starts[1:])):
            yield starts[0], fault
    wrapped: dict[object, list[Start]] = {}
    for starts in (each for each in shown if each[0].inputs and len(each) == 1):
        wrapped.setdefault(starts[0].route, []).extend(starts)
    for samples in (*cycle.once(public_starts), *wrapped.values()):
        faults = {start: fault for start in samples if start.values and (fault := test(start))}
        if faults and not _has_valid_region(cycle, samples, faults):
            yield next(iter(faults.items()))


def _has_valid_region(cycle: Cycle, samples: Sequence[Start], faulty: Collection[Start]) -> bool:
    """Whether the faulty samples are just those that break an evident precondition.

    That is an order between two arguments, as `k <= n` is for a binomial coefficient, or a counter that
    counts up to its limit from where its default or its callers start it. It takes a sample that keeps
    to it and recurses.
    """

    def is_sound(region: list[Start]) -> bool:
        first_calls = (cycle.explorer.search(FORCED).start(*start.call) for start in region)
        return not any(start in faulty for start in region) and any(context.calls for context in first_calls)

    def number(start: Start, variable: Variable) -> int:
        return cast(int, start.inputs[variable])

    variables = list(samples[0].inputs)
    tested = {each for limit in cycle.limits for each in (limit.variable, *limit.others)}
    related = [
        each
        for each in variables
        if (counter := cycle.counter_holding(each)) and (not counter.is_steady or counter.copies & tested)
    ]
    for low, high in permutations(related, 2):
        for gap in range(3):
            if is_sound([start for start in samples if number(start, low) + gap <= number(start, high)]):
                return True
    for variable in variables:
        counter = cycle.counter_holding(variable)
        if counter and counter.changes and min(counter.changes) > 0:
            firsts = set(start_values(cycle, counter))
            if is_sound([start for start in samples if number(start, variable) in firsts]):
                return True
    return False


def endless_start(cycle: Cycle) -> tuple[Start, Lasso] | None:
    """The first start from which the calls never end. There is none to look for where counting ends them."""
    stuck = suspected(cycle, by_numbers=True) if cycle.flow.integers else []
    if not stuck or not cycle.counters or not cycle.once(from_any_start).remaining:
        return None
    return next(
        faulty_starts(cycle, lambda start: endless(cycle, start) if start.procedure in stuck else None), None
    )


def negative_start(cycle: Cycle) -> tuple[Start, Lasso] | None:
    """The same, among small negative arguments to a public function."""
    own = [[start] for samples in cycle.once(public_starts) for start in _negated(cycle, samples[:1])]
    smallest = {root.root: root for root in reversed(cycle.once(caller_roots)) if root.inputs}
    for starts in (*own, *entries_from(cycle, _negated(cycle, list(smallest.values())))):
        lassos = [endless(cycle, start) for start in starts]
        if all(lassos) and lassos[0]:
            return starts[0], lassos[0]
    return None


def _negated(cycle: Cycle, samples: list[Start]) -> list[Start]:
    return [
        replace(sample, values=sample.values | {variable: value}, inputs=sample.inputs | {variable: value})
        for sample in samples
        for variable in sample.inputs
        if variable in sample.root.parameters and variable.kind == "name"
        for value in _NEGATIVES
        if value in cycle.facts[variable].declared
    ]
