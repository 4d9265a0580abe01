"""The ways through one level of a recursion on which the tests of its inputs do not contradict each other.

A rule that shows a single path needs this: no run has `depth > 4` and then `depth <= 4`.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.instructions import Branch
from c1pvass_frontend.program.linear import Gap
from c1pvass_frontend.program.program import Program
from c1pvass_lint.search.ranges import ANY_INTEGER, Integers, clip
from c1pvass_lint.search.search import OutOfBudget
from c1pvass_lint.study.paths import Paths, State

_MOST_PLACES = 60_000

_Inputs = frozenset[tuple[Hashable, Integers]]


class Place(NamedTuple):
    state: State
    inputs: _Inputs
    """The values at entry that can get here this way."""
    has_recursed: bool = False


def routes(
    program: Program, paths: Paths, inputs: Mapping[Hashable, Integers], is_open: Callable[[Place], bool]
) -> dict[Place, Place | None]:
    """Each place with the one before it. A route ends at a place that is not open."""
    budget = iter(range(_MOST_PLACES))

    def following(place: Place) -> Iterator[Place]:
        if next(budget, None) is None:
            raise OutOfBudget
        state, instruction = place.state, program.code[place.state.node]
        gap = (
            paths.evaluator(state).condition(instruction.condition)
            if isinstance(instruction, Branch)
            else None
        )
        has_recursed = place.has_recursed or state.node in paths.calls
        for side, target in paths.edges[state] if is_open(place) else ():
            narrowed = _narrowed(place.inputs, gap, bool(side)) if isinstance(gap, Gap) else place.inputs
            if narrowed is not None:
                yield Place(target, narrowed, has_recursed)

    return graphs.reachable([Place(paths.start, frozenset(inputs.items()))], following)


def _narrowed(inputs: _Inputs, gap: Gap, side: bool) -> _Inputs | None:
    """Only a test of one input against a number narrows anything."""
    form = gap.at_most(side) or gap.form
    (symbol, factor), *others = form.terms
    if others or abs(factor) != 1 or not isinstance(symbol, Variable):
        return inputs
    known, edge = dict(inputs), -form.constant * factor
    old = known.get(symbol, ANY_INTEGER)
    if gap.symbol != "==":
        new = clip(old, None, edge) if factor > 0 else clip(old, edge, None)
    elif side == gap.holds_on:
        new = clip(old, edge, edge)
    else:
        return None if old == edge else inputs
    return None if new is None else frozenset((known | {symbol: new}).items())
