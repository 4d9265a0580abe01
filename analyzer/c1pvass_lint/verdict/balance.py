"""How far a call, or a round of a loop, leaves a counter from where it found it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.measures.counters import Counter
from c1pvass_frontend.measures.setting import Setting
from c1pvass_frontend.measures.states import State
from c1pvass_frontend.measures.terms import Condition, at_most, minus
from c1pvass_frontend.measures.walk import Walk, walked
from c1pvass_frontend.program.expressions import Binary, Variable
from c1pvass_frontend.program.instructions import Assign, Loop
from c1pvass_frontend.program.linear import Linear
from c1pvass_frontend.program.program import Procedure
from c1pvass_lint.verdict.cycle import Cycle

DEPTH_NAME = re.compile("depth|level|nesting|indent|height", re.IGNORECASE)


class Leak(NamedTuple):
    """A path that leaves a counter moved."""

    counter: Counter
    variable: Variable
    walk: Walk
    route: list[State]
    amount: int
    update: int
    """The first node on it that changes the counter."""
    leaves_at: int | None
    """The `return` statement that ends it, if one does."""


class Sum(Leak):
    """A path that leaves a limited counter moved for the next child."""


def hopeful_walks(cycle: Cycle) -> dict[Procedure, Walk]:
    """Of the procedures that write a shared integer."""
    setting = Setting(cycle.flow, is_hopeful=True)
    steppers = (each.node for each in cycle.flow.flows if each.target in cycle.flow.shared_integers)
    walks = walked(setting, (each for each in map(cycle.program.procedure_at, steppers) if each.in_cycle))
    cycle.setting.has_merged_counters |= setting.has_merged_counters
    return {} if setting.has_merged_counters else walks


def _shift(walk: Walk, state: State, variable: Variable) -> int | None:
    value = state.values.get(variable)
    shift = minus(value, walk.terms.input(variable)) if isinstance(value, Linear) else None
    return shift if isinstance(shift, int) else None


def balances(cycle: Cycle, walk: Walk, variable: Variable) -> dict[State, int | None]:
    """At each return, and after each round of a loop that moves it. A depth is never below 0, so
    `if depth > 0: depth -= 1` always puts it back.
    """
    floor = at_most(0, walk.terms.input(variable))
    assert isinstance(floor, Condition)
    returns = (each for each in walk.returns(walk.ordinary) if walk.prover.allows(each.conditions, [floor]))
    drifts = {each.state: each.shift for each in walk.drifts if each.variable is variable}
    return {each: _shift(walk, each, variable) for each in returns} | drifts


def restorations(cycle: Cycle, counter: Counter) -> dict[Walk, int]:
    """For the walks in which a path moves a shared counter for a call and then puts it back: by how much."""
    found: dict[Walk, int] = {}
    for walk in cycle.once(hopeful_walks).values() if counter.is_shared and counter.is_stepped else ():
        ends = cycle.once(balances, walk, counter.variable)
        for state in walk.rounds:
            shift = _shift(walk, state, counter.variable)
            if shift and _is_put_back(state, ends):
                found.setdefault(walk, shift)
    return found


def _is_put_back(call: State, ends: dict[State, int | None]) -> bool:
    def onward(state: State) -> list[State]:
        return [] if state in ends else [each.target for each in state.edges]

    return any(ends.get(each) == 0 for each in graphs.reachable([call], onward))


def only_adds(cycle: Cycle, counter: Counter) -> bool:
    """Whether all that the cycle does to a counter is to step it, and always the same way."""
    variable = counter.variable
    values = (each.value for each in cycle.assigned_to(variable) if each.value is not variable)
    signs = {each.symbol if isinstance(each, Binary) and each.left is variable else None for each in values}
    return len(signs) == 1 and None not in signs


def leaks(cycle: Cycle) -> Iterator[Leak]:
    """Paths that leave a shared counter moved, where others put it back."""
    for counter in cycle.counters:
        if counter.variable not in cycle.restored and not only_adds(cycle, counter):
            for walk, shift in cycle.once(restorations, counter).items():
                found = _unbalanced(Leak, cycle, counter, walk)
                yield from (each for each in found if each.amount * shift > 0)


def sums(cycle: Cycle) -> Iterator[Leak]:
    """Paths on which one child leaves a limited depth moved for the next, where no path puts it back."""
    depths = (each for each in cycle.counters if DEPTH_NAME.search(each.variable.name))
    for counter in (each for each in depths if each.is_stepped and cycle.limits_on(each)):
        if counter.is_shared and only_adds(cycle, counter):
            for walk in cycle.once(hopeful_walks).values():
                yield from _unbalanced(Sum, cycle, counter, walk)
        carrying = [way for way, step in counter.steps.items() if step.kind != "reset"]
        for procedure, walk in cycle.walks.items() if not counter.is_shared else ():
            for head, variable, amount, end in walk.drifts:
                inside = (way for way in carrying if head < way.node < end.node)
                # A `while` loop may be going down as it counts.
                is_for_loop = cycle.program.at(Loop, head).kind == "for"
                visits_children = is_for_loop and any(way.changes_besides(counter.copies) for way in inside)
                if variable is counter.holders.get(procedure) and visits_children and end in walk.ordinary:
                    route = [each for each in graphs.path_to(end, walk.ordinary) if each.node > head]
                    yield from _leak(Sum, counter, variable, walk, route, amount)


def _unbalanced(kind: type[Leak], cycle: Cycle, counter: Counter, walk: Walk) -> Iterator[Leak]:
    for end, amount in cycle.once(balances, walk, counter.variable).items():
        if amount:
            route = graphs.path_to(end, walk.ordinary)
            yield from _leak(kind, counter, counter.variable, walk, route, amount)


def _leak(
    kind: type[Leak], counter: Counter, variable: Variable, walk: Walk, route: list[State], amount: int
) -> Iterator[Leak]:
    stores = {state.node: each for state in route if isinstance(each := walk.code[state.node], Assign)}
    updates = [at for at, each in stores.items() if each.target is variable and each.value is not variable]
    result, heading = walk.procedure.result, walk.procedure.span
    returns = [at for at, each in stores.items() if each.target is result and each.span != heading]
    if updates:
        yield kind(counter, variable, walk, route, amount, updates[0], returns[-1] if returns else None)
