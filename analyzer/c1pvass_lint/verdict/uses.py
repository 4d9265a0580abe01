"""What a cycle does with a value, and whether its calls go down into data or try the same work again."""

from collections.abc import Iterable

from c1pvass_frontend import graphs
from c1pvass_frontend.measures.counters import Counter
from c1pvass_frontend.measures.limits import Limit
from c1pvass_frontend.measures.ways import Way
from c1pvass_frontend.program.expressions import Binary, Const, Variable, reads
from c1pvass_frontend.program.instructions import (
    Assign,
    Call,
    Effect,
    Mark,
    Repeat,
    successors_without_faults,
)
from c1pvass_frontend.program.program import Procedure
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.proof import repeating
from c1pvass_lint.verdict.repeats import is_retry, names_other_work
from c1pvass_lint.witnesses.starts import Start, start_values


class FirstValues(list[int | None]):
    are_all_known = False

    @property
    def are_low(self) -> bool:
        return bool(self) and all(each in (0, 1) for each in self)

    @property
    def are_high(self) -> bool:
        return bool(self) and all(each is not None and each >= 2 for each in self)


def first_values(cycle: Cycle, counter: Counter) -> FirstValues:
    """The known ones. In place of `None`, the number that the function itself fills in, if it does."""
    own = (each.value for each in cycle.assigned_to(*counter.copies))
    filled = [each.value for each in own if isinstance(each, Const) and type(each.value) is int]
    starts, found = start_values(cycle, counter), FirstValues()
    for start in (each for each in starts if isinstance(each, int | None)):
        found += filled if start is None and filled else [start]
    found.are_all_known = all(type(each) is int for each in starts)
    return found


def is_used(cycle: Cycle, variables: frozenset[Variable]) -> bool:
    """Whether their value goes into a result, or into an operation other than a message."""
    program, derived = cycle.program, cycle.flow.made_from(variables)
    is_returned = any(each.result in derived for each in program.cycle)
    return is_returned or any(each.decisive & derived for _, each in program.find(Effect, *program.cycle))


def yields(cycle: Cycle, *procedures: Procedure) -> bool:
    return any(each.role == "yield" for _, each in cycle.program.find(Mark, *procedures))


def follows_another_call(cycle: Cycle, start: Start) -> bool:
    """Whether the same caller, or the module's own code, may have called the cycle before."""
    program = cycle.program
    for caller in (each for each in program.procedures if not each.in_cycle):
        for _, call in program.find(Call, caller):
            is_at_import = caller.name == "<module>" != start.root.name and call.callee != start.root.number
            if is_at_import or not set(start.route).isdisjoint(program.onward(call.next)):
                return True
    return False


def guards_a_retry(cycle: Cycle, limit: Limit) -> bool:
    """Whether the same work follows it, and it is tested after a failure or is good for nothing else."""
    same = repeating(cycle, (way for way in cycle.ways if not names_other_work(cycle, way, limit.variables)))
    if cycle.loop or not is_retry(cycle, [way for way in same if way.node in limit.guarded]):
        return False
    is_after_failure = limit.node not in without_faults(cycle, [limit.procedure.entry])
    return is_after_failure or not (is_used(cycle, limit.variables) or limit.validates)


def moves_on(cycle: Cycle, counter: Counter) -> bool:
    """Whether the calls change their input at all, which is less than going down into it."""
    return cycle.program.consumes_input or any(way.changes_besides(counter.copies) for way in cycle.ways)


def carrying(cycle: Cycle, counter: Counter) -> list[Way]:
    """The ways that take a counter all the way round."""
    kept = [way for way, step in counter.steps.items() if not step.is_omitted and step.kind != "lost"]
    circles = graphs.cycles(
        cycle.program.cycle, lambda each: [way.callee for way in kept if way.caller is each]
    )
    return [way for way in kept if any(way.caller in each and way.callee in each for each in circles)]


def has_siblings(ways: Iterable[Way]) -> bool:
    """Whether a frame can make another recursive call after one of these has returned."""
    return any(way.afterwards_in_caller.keys() & way.walk.rounds for way in ways)


def descends(cycle: Cycle, counter: Counter, ways: Iterable[Way]) -> bool:
    """Whether the calls go down into nested data, or into a stream that they share."""
    ways = [way for way in ways if not way.in_handler]
    is_stream = cycle.program.consumes_input and not all(_is_tail_call(cycle, way) for way in ways)
    return is_stream or has_siblings(ways) or any(_has_new_data(cycle, counter, way) for way in ways)


def _has_new_data(cycle: Cycle, counter: Counter, way: Way) -> bool:
    """A number that only goes into a pause or a message is none."""
    flow = cycle.flow
    worked_out = {each.target for each in flow.flows if type(each.value) is Binary}
    numbers = {each for each in way.changed if not worked_out.isdisjoint(flow.stems_of([each]))}
    idle = {each for each in numbers - flow.steering if not is_used(cycle, frozenset([each]))}
    return way.changes_besides(counter.copies | idle)


def is_new_work(cycle: Cycle, counter: Counter, way: Way, retries: list[Way]) -> bool:
    """Whether a way moves on in some manner that the `retries` do not."""
    if (is_other := names_other_work(cycle, way, counter.copies)) or not retries:
        return is_other
    if not _is_tail_call(cycle, way) and all(_is_tail_call(cycle, each) for each in retries):
        return not way.in_handler
    program = cycle.program
    own = set(program.before(way.node)).difference(*(program.before(each.node) for each in retries))
    for instruction in (program.code[node] for node in own):
        match instruction:
            case Effect(takes_item=True):
                return True
            case Assign(target=Variable(owner=None) as target, value=Binary(left=left)) if target is left:
                if target not in counter.copies:
                    return True
    return False


def shares_a_stream(cycle: Cycle, counter: Counter, other: Cycle) -> bool:
    """Whether a cycle gets no data in its arguments, or both read one attribute, such as `self.stream`."""
    has_data = any(_has_new_data(cycle, counter, way) for way in carrying(cycle, counter))
    return not has_data or not _sources(cycle).isdisjoint(_sources(other))


def _sources(cycle: Cycle) -> set[str]:
    called = {each for effect in cycle.find(Effect) if effect.kind == "call" for each in effect.reads}
    tested = reads(*cycle.tests)
    return {
        each.name for each in called if each.kind == "attribute" and cycle.flow.made_from([each]) & tested
    }


def reads_on(cycle: Cycle, ways: list[Way]) -> bool:
    """Whether the calls nest with the arguments that they got, or with a length that they have just read."""
    is_same = all(cycle.flow.integers.issuperset(way.changed) and not way.in_handler for way in ways)
    return is_same and not all(_is_tail_call(cycle, way) for way in ways)


def without_faults(cycle: Cycle, firsts: Iterable[int]) -> Iterable[int]:
    return graphs.reachable(firsts, lambda node: successors_without_faults(cycle.program.code[node]))


def _is_tail_call(cycle: Cycle, way: Way) -> bool:
    """Whether the caller does nothing more than hand the result back."""
    later = without_faults(cycle, successors_without_faults(cycle.program.code[way.node]))
    return not any(_does_work(cycle.program.code[node]) for node in later)


def _does_work(instruction: object) -> bool:
    if isinstance(instruction, Assign):
        return not isinstance(instruction.value, Variable) and bool(reads(instruction.value))
    if isinstance(instruction, Effect):
        return instruction.kind != "unlikely"
    return isinstance(instruction, Call | Repeat)
