"""What a cycle does with a value, and whether its calls go down into data or try the same work again."""

from collections.abc import Iterable

from c1pvass_frontend import graphs
from c1pvass_frontend.measures.counters import Counter
from c1pvass_frontend.measures.ways import Way
from c1pvass_frontend.program.expressions import Binary, Variable, reads
from c1pvass_frontend.program.instructions import Assign, Call, Effect, Repeat, successors_without_faults
from c1pvass_lint.verdict.cycle import Cycle


def is_used(cycle: Cycle, variables: frozenset[Variable]) -> bool:
    """Whether their value goes into a result, or into an operation other than a message."""
    program, derived = cycle.program, cycle.flow.made_from(variables)
    effects = (effect for _, effect in program.find(Effect, *program.cycle))
    return any(each.result in derived for each in program.cycle) or any(
        each.decisive & derived for each in effects
    )


def has_siblings(cycle: Cycle, ways: Iterable[Way]) -> bool:
    """Whether a frame can make another recursive call after one of these has returned."""
    return any(
        way.walk.rounds_among(way.walk.after(each.target for each in way.state.edges[:1])) for way in ways
    )


def descends(cycle: Cycle, counter: Counter, ways: Iterable[Way]) -> bool:
    """Whether the calls go down into nested data, or into a stream that they share."""
    ways = [way for way in ways if not way.in_handler]
    is_stream = cycle.program.consumes_input
    return has_siblings(cycle, ways) or any(
        new_data(cycle, counter, way) or (is_stream and not is_tail_call(cycle, way)) for way in ways
    )


def new_data(cycle: Cycle, counter: Counter, way: Way) -> list[Variable]:
    """The parameters that get something new, other than a number that only goes into a pause or a message."""
    flow = cycle.flow
    numbers = (
        each
        for each in (way.call.arguments if way.call else ())
        if Binary in map(type, flow.sources(each.value))
    )
    idle = {each.parameter for each in numbers if each.parameter not in flow.steering}
    return [
        each
        for each in way.changed
        if each not in counter.copies and (each not in idle or is_used(cycle, frozenset([each])))
    ]


def is_tail_call(cycle: Cycle, way: Way) -> bool:
    """Whether the caller does nothing more than hand the result back."""
    code = cycle.program.code
    later = graphs.reachable(
        successors_without_faults(code[way.node]), lambda node: successors_without_faults(code[node])
    )
    return not any(_does_work(code[node]) for node in later)


def _does_work(instruction: object) -> bool:
    if isinstance(instruction, Assign):
        return not isinstance(instruction.value, Variable) and bool(reads(instruction.value))
    return (
        instruction.kind != "unlikely"
        if isinstance(instruction, Effect)
        else isinstance(instruction, Call | Repeat)
    )
