"""The counters of a cycle: the variables that hold each, and what the code does to it on each way."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from c1pvass_frontend.measures.terms import inputs_of, minus, symbols
from c1pvass_frontend.measures.ways import Way
from c1pvass_frontend.program.dataflow import Dataflow, stem
from c1pvass_frontend.program.expressions import Binary, Const, Variable
from c1pvass_frontend.program.instructions import Assign
from c1pvass_frontend.program.linear import Linear, Symbolic
from c1pvass_frontend.program.program import Procedure


class Step(NamedTuple):
    """A counter is `shifted` by a known `change` (which may be 0), `moved` by some other arithmetic, `reset`
    to a constant or a default, or `lost`: given a value that has nothing to do with it. One that a loop or an
    earlier call has moved one way has its least `change` too.
    """

    way: Way
    kind: Literal["shifted", "moved", "reset", "lost"]
    value: Symbolic = None
    change: int = 0
    is_omitted: bool = False

    @property
    def advances(self) -> bool:
        return self.kind == "moved" or self.change != 0

    @property
    def stands_still(self) -> bool:
        return self.kind == "shifted" and not self.change


@dataclass(frozen=True, eq=False)
class Counter:
    variable: Variable
    holders: Mapping[Procedure, Variable]
    copies: frozenset[Variable]
    """The holders, and the locals that are worked out from them."""
    steps: Mapping[Way, Step]
    """For the ways that take no interrupt or the like."""
    is_stepped: bool
    """The code does arithmetic on it to pass it on, whether or not that works."""
    is_shared: bool

    @cached_property
    def is_steady(self) -> bool:
        return all(step.kind == "reset" or step.stands_still for step in self.steps.values())

    @property
    def is_replaced(self) -> bool:
        """Whether some way gives it a value that has nothing to do with it."""
        return any(step.kind == "lost" and way.callee in self.holders for way, step in self.steps.items())

    @property
    def is_refilled(self) -> bool:
        """Whether the calls do the same work again, and leave it to its default."""
        is_same_work = not any(way.changes_besides(self.copies) for way in self.steps)
        return is_same_work and any(step.is_omitted for step in self.steps.values())

    @cached_property
    def changes(self) -> list[int]:
        """The known amounts, other than 0, by which ways shift it."""
        return [step.change for step in self.steps.values() if step.change]


def holders_of(ways: Sequence[Way], procedure: Procedure, variable: Variable) -> dict[Procedure, Variable]:
    """The input of each procedure that a variable of one of them is made from, or else goes into."""
    if not ways or not ways[0].call:
        return {procedure: variable}
    program = ways[0].walk.program
    if not any(variable in each.parameters for each in program.cycle):
        return {
            each: variable
            for each in program.procedures
            if program.sees(each, variable) or each.number == variable.owner
        }
    found, between = {procedure: variable}, [way for way in ways if way.caller is not way.callee]
    while True:
        count = len(found)
        for way in (each for each in between if each.callee in found and each.caller not in found):
            value = way.passed(found[way.callee])
            found |= _closest(way.caller, found[way.callee], dict.fromkeys(inputs_of(value), value))
        for way in (each for each in between if each.caller in found and each.callee not in found):
            holder, inputs = found[way.caller], way.walk.setting.inputs(way.callee, None)
            options = {each: way.passed(each) for each in inputs if holder in inputs_of(way.passed(each))}
            found |= _closest(way.callee, holder, options)
        if len(found) == count:
            return found


def _closest(
    procedure: Procedure, like: Variable, options: dict[Variable, Symbolic]
) -> dict[Procedure, Variable]:
    """Of some parameters and closure variables, each with the value that links it, the likeliest holder."""

    def rank(variable: Variable) -> tuple[bool, bool, int]:
        is_worked_out = any(each.kind != "input" for each in symbols(options[variable]))
        return variable.name != like.name, is_worked_out, variable.number

    alike = [each for each in options if each.owner is not None and each.kind == like.kind]
    return {procedure: min(alike, key=rank)} if alike else {}


def counter_of(flow: Dataflow, ways: Sequence[Way], procedure: Procedure, variable: Variable) -> Counter:
    holders, loop = holders_of(ways, procedure, variable), ways[0].walk.loop if ways else None
    parameters = [] if loop else [each for other in flow.program.cycle for each in other.parameters]
    is_shared = variable.owner != procedure.number if loop else variable not in parameters
    own = set(holders.values())
    _add_callers(flow, holders)
    copies = flow.computed_from(own).intersection(flow.relatives(variable)) | own
    passed_on = flow.stems_of(own if is_shared else [*own, *parameters])
    flows = [each for node, each in flow.program.find(Assign) if node in loop] if loop else flow.flows
    is_stepped = any(
        _is_step(each.value) and each.target in passed_on and stem(each.value) in copies for each in flows
    )
    steps = {way: _step(way, holders) for way in ways if way.is_ordinary}
    is_stepped |= variable.kind == "length" and any(each.kind == "moved" for each in steps.values())
    return Counter(variable, holders, copies, steps, is_stepped, is_shared)


def _add_callers(flow: Dataflow, holders: dict[Procedure, Variable]) -> None:
    """The callers of the cycle that hand on a parameter of their own for the counter."""
    sources = flow.stems_of(holders.values())
    for caller in (each for each in flow.program.procedures if not each.in_cycle and each not in holders):
        holders.update((caller, each) for each in caller.parameters[::-1] if each in sources)


def _is_step(value: object) -> bool:
    """`int(n)` is none."""
    return isinstance(value, Binary) and (value.symbol, value.right) != ("//", Const(1))


def _step(way: Way, holders: Mapping[Procedure, Variable]) -> Step:
    source, target = holders.get(way.caller), holders.get(way.callee)
    if target is None:
        return Step(way, "lost")
    value = way.passed(target)
    if target in way.omitted or not isinstance(value, Linear):
        return Step(way, "reset", value, is_omitted=target in way.omitted)
    if source is None or source not in inputs_of(value):
        return Step(way, "lost", value)
    if isinstance(gap := minus(value, way.walk.terms.input(source)), int):
        return Step(way, "shifted", value, gap)
    is_trend, least = any(each.kind == "unknown" for each in symbols(value)), way.walk.prover.least
    up, down = (least(each, way.state.conditions) if is_trend else 0 for each in (gap, minus(0, gap)))
    change = int(up) if 0 < up < math.inf else -int(down) if 0 < down < math.inf else 0
    return Step(way, "moved", value, change)
