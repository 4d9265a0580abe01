"""The counters of a cycle: how each call moves them, and which tests on them can stop the recursion."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from c1pvass_frontend import graphs
from c1pvass_frontend.program.dataflow import Dataflow, stem
from c1pvass_frontend.program.expressions import Binary, Const, Variable
from c1pvass_frontend.program.instructions import Call
from c1pvass_frontend.program.linear import Linear, Symbolic, offset
from c1pvass_frontend.program.program import Procedure
from c1pvass_lint.study.limits import Limit, limits_on
from c1pvass_lint.study.paths import Paths, Term


@dataclass(frozen=True)
class Step:
    """What one recursive call, on some path, makes of a counter.

    It is `shifted` by a known `change` (which may be 0), `moved` by some other arithmetic, `reset` to a
    constant, or `lost`: given a value that has nothing to do with it.
    """

    node: int
    call: Call
    caller: Procedure
    callee: Procedure
    kind: Literal["shifted", "moved", "reset", "lost"]
    value: Symbolic
    change: int = 0
    is_omitted: bool = False

    @property
    def advances(self) -> bool:
        return self.kind == "moved" or self.change != 0


@dataclass(frozen=True, eq=False)
class Counter:
    variable: Variable
    holders: Mapping[Procedure, Variable]
    """The variable that holds it in each procedure that has it."""
    copies: frozenset[Variable]
    """The holders, and the locals that are worked out from them."""
    steps: tuple[Step, ...]
    limits: tuple[Limit, ...]
    is_stepped: bool
    """The code does arithmetic on it to pass it on, whether or not that works."""
    is_shared: bool

    @property
    def name(self) -> str:
        return self.variable.name

    @cached_property
    def is_steady(self) -> bool:
        return all(
            step.kind == "reset" or (step.kind == "shifted" and not step.change) for step in self.steps
        )


def find_counters(
    flow: Dataflow, paths: Mapping[Procedure, Paths], candidates: Iterable[Variable]
) -> list[Counter]:
    counters: list[Counter] = []
    held: set[Variable] = set()
    for variable in candidates:
        if variable not in held:
            counters.append(_counter(flow, paths, variable))
            held.update(counters[-1].holders.values())
    return counters


def _counter(flow: Dataflow, paths: Mapping[Procedure, Paths], variable: Variable) -> Counter:
    program = flow.program
    is_shared = not any(variable in procedure.parameters for procedure in program.cycle)
    holders: dict[Procedure, Variable] = {}
    relatives = flow.relatives(variable)
    distances = {each: place for place, each in enumerate([variable] if is_shared else relatives)}
    for procedure in program.procedures:
        near = sorted(
            (each for each in program.visible(procedure) if each in distances), key=distances.__getitem__
        )
        own = [each for each in near if each in procedure.parameters]
        seen = [each for each in near if each.owner is not None or is_shared]
        if holder := next(iter(own or seen), variable if variable.owner == procedure.number else None):
            holders[procedure] = holder
    inside = [holder for procedure, holder in holders.items() if procedure.in_cycle]
    copies = flow.computed_from(inside).intersection(relatives) | {*inside}
    parameters = [each for procedure in program.cycle for each in procedure.parameters]
    passed_on = flow.stems_of(inside if is_shared else [*inside, *parameters])
    is_stepped = any(
        isinstance(each.value, Binary) and each.target in passed_on and stem(each.value) in copies
        for each in flow.flows
        if not (isinstance(each.value, Binary) and (each.value.symbol, each.value.right) == ("//", Const(1)))
    )
    steps = dict.fromkeys(step for each in paths.values() for step in _steps(flow, each, holders, copies))
    limits = [
        limit
        for procedure, each in paths.items()
        if procedure in holders
        for limit in limits_on(flow, each, holders[procedure])
    ]
    return Counter(variable, holders, copies, tuple(steps), tuple(limits), is_stepped, is_shared)


def _steps(
    flow: Dataflow, paths: Paths, holders: Mapping[Procedure, Variable], copies: frozenset[Variable]
) -> Iterator[Step]:
    program, caller = flow.program, paths.procedure
    for node, call in program.find(Call, caller):
        callee = program.procedures[call.callee]
        source, target = holders.get(caller), holders.get(callee)
        for state in paths.states.get(node, ()) if callee.in_cycle else ():
            if target is None:
                yield Step(node, call, caller, callee, "lost", None)
                continue
            value = paths.value(state, flow.incoming(call, target))
            is_omitted = any(each.parameter is target and not each.is_given for each in call.arguments)
            if (change := offset(value, source)) is not None:
                yield Step(node, call, caller, callee, "shifted", value, change)
            elif is_omitted or not isinstance(value, Linear):
                yield Step(node, call, caller, callee, "reset", value, is_omitted=is_omitted)
            else:
                is_moved = any(
                    each is source or (isinstance(each, Term) and each.reads & copies)
                    for each in value.symbols
                )
                yield Step(node, call, caller, callee, "moved" if is_moved else "lost", value)


def on_cycles(steps: Iterable[Step], keep: Callable[[Step], object] = lambda _: True) -> list[Step]:
    """Those of the kept steps that can follow each other round and round."""
    kept = [step for step in steps if keep(step)]
    callees: dict[Procedure, list[Procedure]] = {}
    for step in kept:
        callees.setdefault(step.caller, []).append(step.callee)
    cycles = graphs.cycles(callees, lambda procedure: callees.get(procedure, ()))
    place = {procedure: number for number, cycle in enumerate(cycles) for procedure in cycle}
    return [step for step in kept if place.get(step.caller, -1) == place.get(step.callee)]


def changed_inputs(flow: Dataflow, step: Step, counter: Counter) -> list[Variable]:
    """The callee's other parameters that get something new. A call with none tries the same work again.

    What a helper only looks at, such as the error that it logs, does not count.
    """
    program = flow.program

    def is_same(parameter: Variable, value: object) -> bool:
        if isinstance(value, Const):
            return True
        if not isinstance(value, Variable) or value in flow.replaced or not program.sees(step.caller, value):
            return False
        return step.caller is not step.callee or value is parameter

    return [
        each.parameter
        for each in step.call.arguments
        if each.is_given and each.parameter not in counter.copies and each.parameter.kind != "length"
        if step.caller is step.callee or each.parameter in flow.handed_on
        if not all(is_same(each.parameter, value) for value in flow.sources(each.value))
    ]
