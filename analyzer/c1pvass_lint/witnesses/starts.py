"""The values at which a recursion is started.

A witness needs a start that really can happen: a small argument to a public function, or what a caller
is shown to pass. A proof needs all that might: see `dead_arms`.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise, product

from c1pvass_frontend import graphs
from c1pvass_frontend.measures.counters import Counter
from c1pvass_frontend.program.expressions import Binary, Opaque, Variable, operands, reads
from c1pvass_frontend.program.instructions import Branch, Call
from c1pvass_frontend.program.program import Procedure
from c1pvass_lint.search.contexts import Context
from c1pvass_lint.search.ranges import Range, clip
from c1pvass_lint.search.search import Mode
from c1pvass_lint.search.values import UNKNOWN, Value, Values
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.verdict.last_round import whole_walk

NO_LIMIT = 2**31 - 1
"""A limit from here up is a way to say that there is none."""

_SMALL = range(9)
_LIMITS = (4, 5)
_MOST_LANDMARKS = 24
_MOST_SAMPLES = 120
_CALLERS = Mode(forced=True, enters_cycle=False)


@dataclass(frozen=True, eq=False)
class Start:
    """A call of `procedure` with `values`, which comes about when `root` is called with `inputs`."""

    procedure: Procedure
    values: Values
    root: Procedure
    inputs: Values
    route: tuple[int, ...] = ()
    """The calls that lead from the root to the procedure."""

    @property
    def call(self) -> tuple[Procedure, Values]:
        return self.procedure, self.values


def at_rest(cycle: Cycle, procedure: Procedure) -> Values:
    """The defaults of a procedure's parameters, and the initial values of the shared variables."""
    values: Values = {}
    for variable in cycle.program.visible(procedure):
        facts, is_shared = cycle.facts[variable], variable not in procedure.parameters
        if facts.initial:
            is_unsure = Opaque() in facts.outside_writes or (facts.is_free and variable.owner is not None)
            if not (is_shared and is_unsure):
                values[variable] = facts.initial.value
    return values


def report_start(cycle: Cycle, procedure: Procedure) -> dict[Variable, int | Range]:
    """A default or an initial value, if that is a real number; else, for a parameter, any integer from 0
    up.
    """
    known = at_rest(cycle, procedure)
    values: dict[Variable, int | Range] = {}
    switches = {
        each for limit in cycle.limits for each in (*limit.others, *[limit.variable][: limit.is_floor])
    }
    numbers = [each.holders[procedure] for each in cycle.counters if procedure in each.holders]
    for variable in numbers if procedure.in_cycle else cycle.flow.integers.intersection(procedure.parameters):
        value, bounds = known.get(variable), cycle.facts[variable].declared
        is_off = not procedure.in_cycle or (
            value == 0 and not switches.isdisjoint(cycle.counter_in(procedure, variable).copies)
        )
        if type(value) is int and 0 <= value < NO_LIMIT and not is_off:
            values[variable] = value
        elif variable in procedure.parameters:
            anything = Range(min(value, 0) if isinstance(value, int) else 0, None)
            declared = clip(anything, bounds.lowest, bounds.highest)
            values[variable] = anything if declared is None else declared
    return values


def with_nones(values: Values, optional: Sequence[Variable], most: int) -> Iterator[Values]:
    """The values, with the first few optional ones also as `None`. The other optional ones are unknown."""
    sure = {each: value for each, value in values.items() if each not in optional}
    for choice in product(*((values[each], None) for each in optional[:most])):
        yield sure | dict(zip(optional, choice, strict=False))


def public_starts(cycle: Cycle) -> list[list[Start]]:
    """Small arguments for each public procedure of the cycle, smallest first."""
    return [_samples(cycle, procedure) for procedure in cycle.program.cycle if procedure.is_public]


def _samples(cycle: Cycle, procedure: Procedure) -> list[Start]:
    rest = at_rest(cycle, procedure)
    values = {each: rest[each] for each in rest if not _is_unset(cycle, each, rest[each])}
    return [Start(procedure, values | each, procedure, each) for each in _inputs(cycle, procedure)]


def _is_unset(cycle: Cycle, variable: Variable, value: object) -> bool:
    """Whether a first value may mean "no limit", or waits for a constructor or a subclass to replace it."""
    if variable.owner is None and variable not in cycle.flow.assigned and type(value) is int and not value:
        return True
    if variable not in cycle.flow.integers:
        return False
    if not isinstance(value, int) or not 0 <= value < NO_LIMIT:
        return True
    counter = cycle.counter_holding(variable)
    return value == 0 and counter is not None and counter.is_steady and not counter.is_shared


def _inputs(cycle: Cycle, procedure: Procedure) -> list[Values]:
    choices = dict(_choices(cycle, procedure))
    wide = [variable for variable, values in choices.items() if values is not _LIMITS]
    if len(wide) > 1:  # Counters that have a default are the function's own business.
        for variable in wide:
            default = cycle.facts[variable].initial
            first = default.value if default else None
            choices[variable] = [first] if type(first) is int and first >= 0 else choices[variable][:6]
    combinations = sorted(islice(product(*choices.values()), 20 * _MOST_SAMPLES), key=sum)
    return [dict(zip(choices, values, strict=True)) for values in combinations[:_MOST_SAMPLES]]


def _sampled(cycle: Cycle) -> tuple[list[Counter], set[Hashable]]:
    """The counters that get any small value, and the symbols for their limits."""
    steering = cycle.flow.steering
    moving = [counter for counter in cycle.counters if not counter.is_steady and counter.variable in steering]
    limits: set[Hashable] = {
        each for counter in moving for limit in cycle.limits_on(counter) for each in limit.others
    }
    if any(cycle.limits_on(counter) for counter in moving):
        derived = cycle.flow.computed_from(each for counter in moving for each in counter.copies)
        conditions = (each.condition for _, each in cycle.program.find(Branch))
        tests = (each for each in conditions if getattr(each, "symbol", "") in ("<", "<="))
        limits.update(each for test in tests if operands(test) & derived for each in operands(test) - derived)
        return moving, limits
    moved = steering & frozenset().union(*(each.copies for each in moving))
    steps = (each.value for each in cycle.flow.flows if each.target in moved)
    amounts = operands(*(each for each in steps if isinstance(each, Binary)))
    tested = [each for each in cycle.counters if cycle.limits_on(each) and each.variable not in amounts]
    return moving + tested, limits


def _choices(cycle: Cycle, procedure: Procedure) -> Iterator[tuple[Variable, Sequence[int]]]:
    """Counters get any small value. So do their limits, but a step or a mode is taken to be valid."""
    program, (sampled, limits) = cycle.program, cycle.once(_sampled)
    for counter in cycle.counters:
        variable = counter.holders.get(procedure)
        if variable is None or not program.sees(procedure, variable):
            continue
        facts, declared = cycle.facts[variable], cycle.facts[variable].declared
        if variable not in procedure.parameters and (not facts.is_free or facts.outside_writes):
            continue
        if counter in sampled:
            marks = (mark for mark in cycle.explorer.landmarks if _SMALL.stop <= mark < NO_LIMIT)
            values = declared.members or (*_SMALL, *islice(marks, _MOST_LANDMARKS))
            yield variable, [each for each in values if each in declared] or [declared.lowest or 0]
        elif not limits.isdisjoint(counter.holders.values()) and all(each in declared for each in _LIMITS):
            yield variable, _LIMITS


def caller_roots(cycle: Cycle) -> list[Start]:
    """Each caller as it starts with nothing known and, if it is public, with small arguments."""
    roots = []
    for procedure in (each for each in cycle.program.procedures if not each.in_cycle):
        rest = at_rest(cycle, procedure)
        shared = {each: rest[each] for each in rest if each not in procedure.parameters}
        roots.append(Start(procedure, shared, procedure, {}))
        if procedure.is_public:
            roots += (each for each in _samples(cycle, procedure) if each.inputs)
    return roots


def shown_starts(cycle: Cycle) -> list[list[Start]]:
    """What callers pass into the cycle. A call that may pass one of several things gives one list of them.

    A fault is shown only if all in a list have it, since the conditions that choose among them are unknown.
    """
    return entries_from(cycle, cycle.once(caller_roots))


def entries_from(cycle: Cycle, roots: list[Start]) -> list[list[Start]]:
    reach = cycle.explorer.explore(_CALLERS, (root.call for root in roots)) if roots else None
    found: dict[object, list[Start]] = {}
    for root, context in zip(roots, reach.roots if reach else (), strict=False):
        for starts in _entries(cycle, root, context):
            key = starts[0].route[-1], *(tuple(start.values.values()) for start in starts)
            found[key] = min(found.get(key, starts), starts, key=_remoteness)
    return list(found.values())


def _remoteness(starts: list[Start]) -> tuple[bool, int]:
    return bool(starts[0].inputs), len(starts[0].route)


def _entries(cycle: Cycle, root: Start, first: Context) -> Iterator[list[Start]]:
    parents = graphs.reachable([first], lambda context: context.callees)
    lengths = {each.name for each in root.inputs}
    measured = (each for each in root.root.parameters if f"len({each})" in lengths)
    doubtful = cycle.flow.influenced_by([*root.inputs, *measured])
    sites: dict[int, list[Start]] = {}
    is_certain = True
    for context in parents:
        for node, callee in context.calls:
            earlier = cycle.program.before(node) if context.undecided else ()
            undecided = [cycle.program.at(Branch, each) for each in context.undecided if each in earlier]
            if any(doubtful & reads(branch.condition) for branch in undecided):
                return
            is_certain = is_certain and not undecided
            if callee.procedure.in_cycle:
                route = (*route_along(graphs.path_to(context, parents)), node)
                values = {each: value for each, value in callee.values.items() if value is not UNKNOWN}
                sites.setdefault(node, []).append(
                    Start(callee.procedure, values, root.root, root.inputs, route)
                )
    for starts in sites.values():
        yield from ([start] for start in starts) if is_certain else [starts]


def route_along(chain: Sequence[Context]) -> Iterator[int]:
    for caller, callee in pairwise(chain):
        yield next(node for node, context in caller.calls if context is callee)


def start_values(cycle: Cycle, counter: Counter | None) -> list[Value]:
    """The counter's own value in each of its known starts, and `UNKNOWN` if there are others too.

    A loop's are those with which it is come to.
    """
    if counter is None:
        return []
    if cycle.loop:
        arrivals = cycle.once(whole_walk).states.get(cycle.loop.start, ())
        values = [each.values.get(counter.variable) for each in arrivals]
        rest = at_rest(cycle, cycle.program.cycle[0]).get(counter.variable, UNKNOWN)
        own = cycle.setting.terms.input(counter.variable)
        return [each if type(each) is int else rest if each == own else UNKNOWN for each in values]
    known = [each.values[counter.holders[each.procedure]] for each in cycle.once(known_starts, counter)]
    return [*known, UNKNOWN] if known and _has_unknown_start(cycle, counter) else known


def _has_unknown_start(cycle: Cycle, counter: Counter) -> bool:
    """Whether it is a required argument of a public function, or a private one gets an unknown value."""
    holders, facts = counter.holders, cycle.facts
    public = (each for each in cycle.program.cycle if each.is_public and each in holders)
    if any(holders[each] in each.parameters and not facts[holders[each]].initial for each in public):
        return True
    shown = (start for each in cycle.once(shown_starts) for start in each if start.procedure in holders)
    return any(not each.procedure.is_public and holders[each.procedure] not in each.values for each in shown)


def known_starts(cycle: Cycle, counter: Counter) -> list[Start]:
    """Where a counter is meant to start: at its default or initial value, or as callers pass it."""
    starts = []
    for procedure in cycle.program.cycle:
        variable = counter.holders.get(procedure)
        values = at_rest(cycle, procedure)
        if variable in values and (procedure.is_open or counter.is_shared):
            starts.append(Start(procedure, values, procedure, {}))
    for start in (start for each in cycle.once(shown_starts) for start in each):
        variable = counter.holders.get(start.procedure)
        if not start.inputs and variable and type(start.values.get(variable)) is int:
            starts.append(start)
    return starts or list(_constant_arguments(cycle, counter))


def _constant_arguments(cycle: Cycle, counter: Counter) -> Iterator[Start]:
    """A counter that steers nothing is not tracked through the callers."""
    for node, call in cycle.program.find(Call):
        callee = cycle.program.procedures[call.callee]
        if callee.in_cycle and (variable := counter.holders.get(callee)):
            value = getattr(cycle.flow.incoming(call, variable), "value", None)
            if type(value) is int and not (caller := cycle.program.procedure_at(node)).in_cycle:
                yield Start(callee, {variable: value}, caller, {}, (node,))
