"""The values at which a recursion is started.

A witness needs a start that really can happen: a small argument to a public function, or what a caller
is shown to pass. A proof needs all that might: see `proofs`.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise, product

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Binary, Opaque, Variable, operands, reads
from c1pvass_frontend.program.instructions import Branch, Call
from c1pvass_frontend.program.program import Procedure
from c1pvass_lint.search.contexts import Context
from c1pvass_lint.search.search import Mode
from c1pvass_lint.search.values import UNKNOWN, Value, Values
from c1pvass_lint.study.counters import Counter
from c1pvass_lint.study.study import Study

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


def at_rest(study: Study, procedure: Procedure) -> Values:
    """The defaults of a procedure's parameters, and the initial values of the shared variables."""
    values: Values = {}
    for variable in study.program.visible(procedure):
        facts, is_shared = study.program.facts[variable], variable not in procedure.parameters
        if facts.initial:
            is_unsure = Opaque() in facts.outside_writes or (facts.is_free and variable.owner is not None)
            if not (is_shared and is_unsure):
                values[variable] = facts.initial.value
    return values


def public_starts(study: Study) -> list[list[Start]]:
    """Small arguments for each public procedure of the cycle, smallest first."""
    public = [procedure for procedure in study.program.cycle if procedure.is_public]
    return [
        [_sample(study, procedure, inputs) for inputs in _inputs(study, procedure)] for procedure in public
    ]


def _sample(study: Study, procedure: Procedure, inputs: Values) -> Start:
    values = {
        each: value for each, value in at_rest(study, procedure).items() if not _is_unset(study, each, value)
    }
    return Start(procedure, values | inputs, procedure, inputs)


def _is_unset(study: Study, variable: Variable, value: object) -> bool:
    """Whether a first value may mean "no limit", or waits for a constructor or a subclass to replace it."""
    if variable.owner is None and variable not in study.flow.assigned and type(value) is int and not value:
        return True
    if variable not in study.flow.integers:
        return False
    if not isinstance(value, int) or not 0 <= value < NO_LIMIT:
        return True
    counter = study.counter_in(variable)
    return value == 0 and counter is not None and counter.is_steady and not counter.is_shared


def _inputs(study: Study, procedure: Procedure) -> list[Values]:
    choices = dict(_choices(study, procedure))
    wide = [variable for variable, values in choices.items() if values is not _LIMITS]
    if len(wide) > 1:  # Counters that have a default are the function's own business.
        for variable in wide:
            default = study.program.facts[variable].initial
            first = default.value if default else None
            choices[variable] = [first] if type(first) is int and first >= 0 else choices[variable][:6]
    combinations = sorted(islice(product(*choices.values()), 20 * _MOST_SAMPLES), key=sum)
    return [dict(zip(choices, values, strict=True)) for values in combinations[:_MOST_SAMPLES]]


def _sampled(study: Study) -> tuple[list[Counter], set[Hashable]]:
    """The counters that get any small value, and the symbols for their limits."""
    steering = study.flow.steering
    moving = [counter for counter in study.counters if not counter.is_steady and counter.variable in steering]
    limits = {symbol for counter in moving for limit in counter.limits for symbol in limit.others}
    if any(counter.limits for counter in moving):
        return moving, limits
    moved = steering & frozenset().union(*(each.copies for each in moving))
    amounts = operands(
        *(each.value for each in study.flow.flows if isinstance(each.value, Binary) and each.target in moved)
    )
    return moving + [each for each in study.counters if each.limits and each.variable not in amounts], limits


def _choices(study: Study, procedure: Procedure) -> Iterator[tuple[Variable, Sequence[int]]]:
    """Counters get any small value. So do their limits, but a step or a mode is taken to be valid."""
    program, (sampled, limits) = study.program, study.once(_sampled)
    for counter in study.counters:
        variable = counter.holders.get(procedure)
        if variable is None or not program.sees(procedure, variable):
            continue
        facts = program.facts[variable]
        if variable not in procedure.parameters and (not facts.is_free or facts.outside_writes):
            continue
        if counter in sampled:
            marks = [mark for mark in study.landmarks if _SMALL.stop <= mark < NO_LIMIT][:_MOST_LANDMARKS]
            values = [each for each in facts.declared.members or (*_SMALL, *marks) if each in facts.declared]
            yield variable, values or [facts.declared.lowest or 0]
        elif not limits.isdisjoint(counter.holders.values()) and all(
            each in facts.declared for each in _LIMITS
        ):
            yield variable, _LIMITS


def caller_roots(study: Study) -> list[Start]:
    """Each caller as it starts with nothing known and, if it is public, with small arguments."""
    roots = []
    for procedure in study.program.procedures:
        if procedure.in_cycle:
            continue
        shared = {
            each: value
            for each, value in at_rest(study, procedure).items()
            if each not in procedure.parameters
        }
        roots.append(Start(procedure, shared, procedure, {}))
        samples = _inputs(study, procedure) if procedure.is_public else []
        roots += [_sample(study, procedure, inputs) for inputs in samples if inputs]
    return roots


def shown_starts(study: Study) -> list[list[Start]]:
    """What callers pass into the cycle. A call that may pass one of several things gives one list of them.

    A fault is shown only if all in a list have it, since the conditions that choose among them are unknown.
    """
    return entries_from(study, study.once(caller_roots))


def entries_from(study: Study, roots: list[Start]) -> list[list[Start]]:
    reach = study.explore(_CALLERS, (root.call for root in roots)) if roots else None
    found: dict[object, list[Start]] = {}
    for root, context in zip(roots, reach.roots if reach else (), strict=False):
        for starts in _entries(study, root, context):
            key = starts[0].route[-1], *(tuple(start.values.values()) for start in starts)
            if key not in found or (bool(root.inputs), len(starts[0].route)) < (
                bool(found[key][0].inputs),
                len(found[key][0].route),
            ):
                found[key] = starts
    return list(found.values())


def _entries(study: Study, root: Start, first: Context) -> Iterator[list[Start]]:
    parents = graphs.reachable([first], lambda context: context.callees)
    lengths = {each.name for each in root.inputs}
    measured = (each for each in root.root.parameters if f"len({each})" in lengths)
    doubtful = study.flow.influenced_by([*root.inputs, *measured])
    sites: dict[int, list[Start]] = {}
    is_certain = True
    for context in parents:
        for node, callee in context.calls:
            earlier = study.program.before(node) if context.undecided else ()
            undecided = [study.program.at(Branch, each) for each in context.undecided if each in earlier]
            if any(doubtful & reads(branch.condition) for branch in undecided):
                return
            is_certain = is_certain and not undecided
            if callee.procedure.in_cycle:
                route = (*_route(graphs.path_to(context, parents)), node)
                values = {each: value for each, value in callee.values.items() if value is not UNKNOWN}
                sites.setdefault(node, []).append(
                    Start(callee.procedure, values, root.root, root.inputs, route)
                )
    for starts in sites.values():
        yield from ([start] for start in starts) if is_certain else [starts]


def _route(chain: list[Context]) -> Iterator[int]:
    for caller, callee in pairwise(chain):
        yield next(node for node, context in caller.calls if context is callee)


def known_starts(study: Study, counter: Counter) -> list[Start]:
    """Where a counter is meant to start: at its default or initial value, or as callers pass it."""
    return study.once(_known_starts, counter)


def start_values(study: Study, counter: Counter) -> list[Value]:
    """The counter's own value in each of its known starts."""
    return [start.values[counter.holders[start.procedure]] for start in known_starts(study, counter)]


def _known_starts(study: Study, counter: Counter) -> list[Start]:
    program, starts = study.program, []
    for procedure in program.cycle:
        variable = counter.holders.get(procedure)
        values = at_rest(study, procedure)
        if variable in values and (procedure.is_open or counter.is_shared):
            starts.append(Start(procedure, values, procedure, {}))
    for start in (start for each in study.once(shown_starts) for start in each):
        variable = counter.holders.get(start.procedure)
        if not start.inputs and variable and type(start.values.get(variable)) is int:
            starts.append(start)
    if not starts:  # A counter that steers nothing is not tracked through the callers.
        for node, call in program.find(Call):
            callee = program.procedures[call.callee]
            variable = counter.holders.get(callee)
            value = getattr(study.flow.incoming(call, variable), "value", None) if variable else None
            if (
                variable
                and callee.in_cycle
                and type(value) is int
                and not (caller := program.procedure_at(node)).in_cycle
            ):
                starts.append(Start(callee, {variable: value}, caller, {}, (node,)))
    return starts
