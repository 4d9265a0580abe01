"""Ways that do the same work again, and what they do before they go round."""

from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.measures.counters import Counter
from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.measures.states import State
from c1pvass_frontend.measures.terms import Condition, symbols
from c1pvass_frontend.measures.ways import Way, changed_by
from c1pvass_frontend.program.expressions import (
    Compare,
    Const,
    Expr,
    Variable,
    is_opaque,
    reads,
)
from c1pvass_frontend.program.instructions import (
    Branch,
    Call,
    Instruction,
    Mark,
    is_throw,
)
from c1pvass_frontend.program.program import Procedure
from c1pvass_lint.search.explorer import FORCED
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.proof import repeating, way_round
from c1pvass_lint.witnesses.starts import start_values

_FAILED_STATUS = {401, 403, 408, 425, 429, *range(499, 600)}
"""The HTTP codes that say "log in again" or "try later". For the others, the request itself is mended."""


def names_other_work(cycle: Cycle, way: Way, but: frozenset[Variable] = frozenset()) -> bool:
    """Whether it changes an argument, gives a constant for a required one, as `get("/login")` does, or
    passes the job to another object, as `self.parent.get(key)` does.
    """
    if way.callee.is_method and way.callee.name == way.caller.name and not way.is_on_self:
        return True
    fixed = (each.parameter for each in way.arguments if isinstance(each.value, Const))
    required = [each for each in fixed if cycle.facts[each].initial is None]
    if way.callee is not way.caller:
        required = [each for each in required if each in cycle.flow.handed_on]
    return not but.issuperset((*way.changed, *required))


def may_repeat_itself(cycle: Cycle) -> bool:
    """Whether calls that change no argument close a circle. That takes no walk."""
    program = cycle.program

    def callees(caller: Procedure) -> Iterator[Procedure]:
        calls = (call for _, call in program.find(Call, caller) if not changed_by(cycle.flow, caller, call))
        return (program.procedures[call.callee] for call in calls)

    return bool(graphs.cycles(program.cycle, callees))


def same_work(cycle: Cycle) -> list[Way]:
    """The ways round on which no argument and no counter changes."""
    if not may_repeat_itself(cycle):
        return []
    moving = {way for each in cycle.counters for way, step in each.steps.items() if step.advances}
    return repeating(
        cycle, (way for way in cycle.ways if way not in moving and not names_other_work(cycle, way))
    )


class Runaway(NamedTuple):
    counter: Counter
    ways: list[Way]
    step: Way
    """The first of them that moves it."""
    start: int | None
    """A known value from which that repeats. Where none is known, it does from 0."""


def runaways(cycle: Cycle) -> Iterator[Runaway]:
    """The counters that move one way, past no limit, on a way round on which nothing else changes."""
    for counter in (each for each in cycle.counters if each.changes):
        steps = counter.steps
        limited = (each for each in cycle.counters if each is not counter and cycle.limits_on(each))
        busy = {way for each in limited for way, step in each.steps.items() if step.advances}
        busy.update(way for limit in cycle.limits_on(counter) for way in steps if _is_held_by(limit, way))
        idle = (way for way in steps if steps[way].kind == "shifted" and way.nests and way not in busy)
        ways = repeating(cycle, (way for way in idle if not way.changes_besides(counter.copies)))
        is_all = all(way in ways for way in steps if steps[way].advances)
        is_one_way = len({steps[way].change > 0 for way in ways if steps[way].change}) == 1
        if is_one_way and (is_retry(cycle, ways) if cycle.limits_on(counter) else is_all):
            step = next(way for way in ways if steps[way].change)
            known = [each for each in start_values(cycle, counter) if isinstance(each, int)]
            starts = (each for each in known or [0] if _may_repeat(cycle, step, counter, each))
            yield from (Runaway(counter, ways, step, each if known else None) for each in islice(starts, 1))


def _may_repeat(cycle: Cycle, way: Way, counter: Counter, start: int) -> bool:
    """The search also knows what the callees raise, and what tests of constant arguments come to."""
    reach = cycle.explorer.explore(FORCED, [(way.caller, {counter.holders[way.caller]: start})])
    return reach is None or way.node in reach.repeating_calls


def _is_held_by(limit: Limit, way: Way) -> bool:
    """Whether every path to it is one that the limit lets through."""
    return way.walk is limit.walk and way.state not in way.walk.after(
        [way.walk.start], (limit.node, limit.side)
    )


def tests_of(cycle: Cycle, counter: Counter) -> list[int]:
    """The branches that compare a counter by size."""
    tests = ((state.node, test) for walk in cycle.walks.values() for state, test in walk.tests.items())
    orders = ((at, test.form) for at, test in tests if isinstance(test, Condition) and test.relation == "<=")
    return sorted({at for at, form in orders if any(each.name in counter.copies for each in symbols(form))})


class Retry(NamedTuple):
    ways: list[Way]
    """As the engine's run repeats them, from the one that follows the failure."""
    attempt: list[Instruction]
    """All that may run on the way round."""
    preparations: list[Instruction]
    """What runs once it is settled that the cycle will go round."""

    @property
    def tested(self) -> frozenset[Variable]:
        return reads(
            *(each.condition for each in self.attempt if isinstance(each, Branch) and each.role == "test")
        )


def retries(cycle: Cycle) -> Iterator[Retry]:
    """The ways round that do the same work again after a failure or a wait, and on which nothing counts."""
    ways = [way for way in cycle.once(same_work) if way.nests]
    for way in (each for each in ways if is_retry(cycle, [each])):
        others = (each for each in ways if each is way or each.caller is not way.caller)
        if way in (found := way_round(cycle, others)):
            yield retry_along(cycle, sorted(found, key=lambda each: each is not way))


def retry_along(cycle: Cycle, ways: list[Way]) -> Retry:
    before = graphs.reachable((each.state for each in ways), lambda state: state.sources)
    settled = [instruction for each in ways for instruction in cycle.once(preparations, each)]
    return Retry(ways, [cycle.program.code[each.node] for each in before], settled)


def onward_in_round(state: State, way: Way) -> list[State]:
    """What follows in the same round, if nothing fails, not even a helper that may raise."""
    code = way.walk.code
    instruction, failure = code[state.node], getattr(code[state.node], "on_error", None)
    if isinstance(instruction, Call) and state in way.walk.rounds:
        return []
    if isinstance(instruction, Branch) and instruction.role == "internal" and is_throw(code[instruction.yes]):
        failure = instruction.yes
    return [each.target for each in state.edges if not each.is_rare and each.target.node != failure]


def _rest_of_round(states: Iterable[State], way: Way) -> Collection[State]:
    return graphs.reachable(states, lambda each: onward_in_round(each, way))


def preparations(cycle: Cycle, way: Way) -> list[Instruction]:
    """What runs before it, once it is settled that the cycle will go round."""
    exits = set(way.walk.exits)

    def is_settled(state: State) -> bool:
        return exits.isdisjoint(_rest_of_round([state], way))

    settled = graphs.reachable([way.state], lambda state: filter(is_settled, state.sources))
    before = (each for each in settled if each is not way.state and way.state in _rest_of_round([each], way))
    return [cycle.program.code[each.node] for each in before]


def waits(cycle: Cycle, ways: Iterable[Way]) -> bool:
    prepared = (each for way in ways for each in cycle.once(preparations, way))
    return any(isinstance(each, Mark) and each.role == "wait" for each in prepared)


def is_about_status(test: Expr) -> bool:
    sides = (test.left, test.right) if isinstance(test, Compare) else ()
    return any(isinstance(each, Const) and each.value in _FAILED_STATUS for each in sides)


def follows_bad_status(cycle: Cycle, way: Way) -> bool:
    """Whether it is taken only when some outside value equals or passes an HTTP code of failure."""
    for node, branch in cycle.program.find(Branch, way.caller):
        if isinstance(test := branch.condition, Compare) and node in way.walk.states and node < way.node:
            is_outside = reads(test).isdisjoint(cycle.flow.whole) or is_opaque(test)
            side = test.symbol == "==" or isinstance(test.left, Const)
            if is_about_status(test) and is_outside and _only_after(way, node, side):
                return True
    return False


def _only_after(way: Way, node: int, side: bool) -> bool:
    """Whether one side of a branch leads to the way, and the other also to a return before it."""
    edges = [edge for state in way.walk.states[node] for edge in state.edges]
    taken = _rest_of_round((each.target for each in edges if each.side == side), way)
    other = _rest_of_round((each.target for each in edges if each.side == (not side)), way)
    return way.state in taken and any(each in other for each in way.walk.exits)


def is_retry(cycle: Cycle, ways: list[Way]) -> bool:
    """Whether the ways go round after a failure or a wait."""
    return any(way.in_handler or follows_bad_status(cycle, way) for way in ways) or waits(cycle, ways)
