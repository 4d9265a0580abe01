"""Ways that are forced to repeat: whoever takes one once takes it for ever."""

from collections.abc import Collection, Container, Iterator

from c1pvass_frontend import graphs
from c1pvass_frontend.measures.states import Edge, State
from c1pvass_frontend.measures.terms import Condition, is_exact
from c1pvass_frontend.measures.ways import Way
from c1pvass_frontend.program.expressions import Opaque, Variable, reads
from c1pvass_frontend.program.instructions import (
    Assign,
    Branch,
    Call,
    Effect,
    Loop,
    Mark,
)
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.proof import uncounted
from c1pvass_lint.verdict.repeats import may_repeat_itself, onward_in_round
from c1pvass_lint.witnesses.dead_arms import ordinary_runs

_MOST_PLACES = 2_000

_Place = tuple[State, frozenset[Condition]]


def forced_repeats(cycle: Cycle) -> Iterator[Way]:
    """The ways that change nothing that is tested on them."""
    is_suspect = (cycle.limits or may_repeat_itself(cycle)) and (cycle.loop or not cycle.program.is_caught)
    for way in cycle.once(uncounted) if is_suspect else ():
        if way.caller is way.callee and way.is_on_self and way.nests and not way.assumption:
            through = _forced_states(cycle, way)
            if through and _may_be_taken(cycle, way, through):
                yield way


def _forced_states(cycle: Cycle, way: Way) -> Collection[State]:
    """Those through which it is forced to repeat; none if it is not."""
    if _numbers_force(way):
        return way.walk.ordinary
    path = _quiet_path(way)
    return set(path) if _nothing_changes(cycle, way, path) else ()


def _may_be_taken(cycle: Cycle, way: Way, through: Container[State]) -> bool:
    """Whether a loop can get to it, through these states, from the values with which it starts."""
    if not cycle.loop:
        return True
    if (reach := cycle.once(ordinary_runs)) is None:
        return False

    def onward(state: State) -> Iterator[State]:
        edges = (each for each in state.edges if each.side is None or reach.reaches(state.node, each.side))
        return (each.target for each in edges if each.target in through)

    return way.state in graphs.reachable([way.walk.start], onward)


def _numbers_force(way: Way) -> bool:
    """Whether it keeps its conditions on integers true, and they leave no other way to go."""
    walk, code = way.walk, way.walk.code
    exact = (each for each in way.state.conditions if not each.is_volatile and is_exact(each.form))
    kept, ends = [each for each in exact if way.carried(each) == each], {*walk.exits, *walk.rounds}

    def is_open(state: State, edge: Edge) -> bool:
        test = walk.tests.get(state)
        if edge.is_rare or not isinstance(test, Condition) or test.is_volatile:
            return not edge.is_rare
        return walk.prover.allows(kept, [test if edge.side else test.negated])

    def onward(state: State) -> list[State]:
        return [] if state in ends else [each.target for each in state.edges if is_open(state, each)]

    states = graphs.reachable([walk.start], onward) if kept else {}
    is_paused = any(getattr(code[each.node], "role", None) == "yield" for each in states)
    return ends.intersection(states) == {way.state} and not is_paused


def _nothing_changes(cycle: Cycle, way: Way, states: list[State]) -> bool:
    """Whether a path to it only looks at values that the next round has too."""
    flow = cycle.flow
    carried = {each.parameter for each in way.arguments if flow.sources(each.value) != [each.parameter]}
    seen, tested = set[Variable](), set[Variable]()
    path = [cycle.program.code[state.node] for state in states]
    roles = [getattr(each, "role", "") for each in path]
    if cycle.loop and roles.count("no") > 1 and roles[-2] != "continue":
        return False  # The tests that it falls past may cover every case between them.
    for each in path:
        if isinstance(each, Branch):
            tested |= reads(each.condition)
        elif isinstance(each, Assign):
            seen |= tested | reads(each.value)
            if each.target in seen if cycle.loop else cycle.program.sees(way.caller, each.target):
                carried.add(each.target)
    return bool(tested) and tested.isdisjoint(flow.influenced_by(carried))


def _quiet_path(way: Way) -> list[State]:
    """One that calls and changes nothing, so that even its volatile conditions must agree."""
    walk, budget = way.walk, iter(range(_MOST_PLACES))

    def onward(place: _Place) -> Iterator[_Place]:
        state, known = place
        match walk.code[state.node]:
            case Call() | Effect(kind="change" | "call") | Mark(role="wait" | "ask" | "clock" | "yield"):
                return
            case Branch(role="internal", condition=Opaque()) | Loop() if state is not walk.start:
                return
        test = walk.tests.get(state)
        targets = onward_in_round(state, way) if next(budget, None) is not None else []
        for edge in (each for each in state.edges if each.target in targets):
            new = [test if edge.side else test.negated] if isinstance(test, Condition) else []
            if not new or walk.prover.allows(known, new):
                yield edge.target, known.union(new)

    parents = graphs.reachable([(walk.start, frozenset[Condition]())], onward)
    end = next((each for each in parents if each[0] is way.state), None)
    return [state for state, _ in graphs.path_to(end, parents)] if end else []
