"""Runs on which a counter leaves its declared range."""

from collections.abc import Iterator
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Variable, reads
from c1pvass_frontend.program.instructions import Branch, Mark
from c1pvass_frontend.program.program import Bounds
from c1pvass_lint.search.contexts import Context
from c1pvass_lint.search.search import Mode
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.witnesses.starts import Start, public_starts, shown_starts


class Breach(NamedTuple):
    start: Start
    chain: list[Context]
    node: int
    variable: Variable


def breaches(cycle: Cycle) -> Iterator[Breach]:
    program = cycle.program
    marks = {node: mark for node, mark in program.find(Mark, *program.cycle) if mark.role == "breach"}
    if not marks:
        return
    certain = [each for each in cycle.once(shown_starts) if len(each) == 1]
    samples = (start for each in (*certain, *cycle.once(public_starts)) for start in each)
    starts = [start for start in samples if _is_in_range(cycle, start)]
    reach = cycle.explorer.explore(Mode(forced=True, patience=300), (start.call for start in starts))
    for start, first in zip(starts, reach.roots if reach else (), strict=False):
        parents = graphs.reachable(
            [first], lambda context: context.callees if _is_real(cycle, context) else ()
        )
        for context in (each for each in parents if _is_real(cycle, each)):
            for node, mark in marks.items():
                if isinstance(mark.subject, Variable) and (node, None) in context.passed:
                    yield Breach(start, graphs.path_to(context, parents), node, mark.subject)


def _is_in_range(cycle: Cycle, start: Start) -> bool:
    numbers = ((each, value) for each, value in start.values.items() if isinstance(value, int))
    return all(value in cycle.facts[each].declared for each, value in numbers)


def _is_real(cycle: Cycle, context: Context) -> bool:
    """Whether the values are exact, and no unknown condition on a counter may be keeping them in range."""
    return context.is_exact and cycle.once(_possible_guards).isdisjoint(context.undecided)


def _possible_guards(cycle: Cycle) -> set[int]:
    ranged = (each for each in cycle.counters if cycle.facts[each.variable].declared != Bounds())
    copies = frozenset(each for counter in ranged for each in counter.copies)
    influenced, deciding = cycle.flow.influenced_by(copies), set(cycle.flow.deciding(copies))
    checks = {node for node, each in cycle.program.find(Mark) if each.role == "breach"}
    return {
        node
        for node, each in cycle.program.find(Branch)
        if each in deciding and each.yes not in checks and reads(each.condition) & influenced
    }
