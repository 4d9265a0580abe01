"""Which cycles a counter steers, by syntax alone.

A counter is a parameter that the cycle's calls hand on, or a shared variable (`global`, `nonlocal`,
an attribute of `self`), that the cycle steps by an integer literal and tests in a condition.
"""

import ast
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from benchmarks.cycles import Call, Cycle, Scope, cycles


class Variable(NamedTuple):
    owner: Scope | None
    """`None` for a shared variable."""
    name: str


class Step(NamedTuple):
    """`n - 1` or `n -= 1`."""

    function: Scope
    node: ast.BinOp | ast.AugAssign
    counter: ast.expr
    amount: ast.Constant


class Test(NamedTuple):
    function: Scope
    node: ast.If | ast.IfExp | ast.While | ast.Assert


class Handover(NamedTuple):
    """A call of the cycle that passes the counter on."""

    call: Call
    parameter: str
    argument: ast.expr


@dataclass(frozen=True)
class Steered:
    """A cycle with the steps, tests and handovers of all its counters."""

    cycle: Cycle
    steps: tuple[Step, ...]
    tests: tuple[Test, ...]
    handovers: tuple[Handover, ...]


def steered_cycles(tree: ast.Module) -> Iterator[Steered]:
    for cycle in cycles(tree):
        steps: list[Step] = []
        tests: list[Test] = []
        handovers: list[Handover] = []
        for variables, its_handovers in _candidates(cycle):
            its_steps = list(_steps(cycle, variables, its_handovers))
            its_tests = list(_tests(cycle, variables))
            if its_steps and its_tests:
                steps += its_steps
                tests += its_tests
                handovers += its_handovers
        if steps:
            yield Steered(cycle, tuple(dict.fromkeys(steps)), tuple(dict.fromkeys(tests)), tuple(handovers))


def _candidates(cycle: Cycle) -> Iterator[tuple[set[Variable], list[Handover]]]:
    """Each shared variable that the cycle updates, and each set of parameters that pass a value round it."""
    for name in dict.fromkeys(name for function in cycle.functions for name in _shared_names(function)):
        yield {Variable(None, name)}, []

    flows = list(_flows(cycle))
    successors: dict[Variable, set[Variable]] = defaultdict(set)
    for origin, target, _ in flows:
        successors[origin].add(target)
    reach = {origin: _closure(origin, successors) for origin, _, _ in flows}
    seen: set[Variable] = set()
    for variable, reached in reach.items():
        if variable in reached and variable not in seen:
            ring = {each for each in reached if variable in reach.get(each, ())}
            seen |= ring
            yield ring, [handover for origin, target, handover in flows if {origin, target} <= ring]


def _shared_names(function: Scope) -> Iterator[str]:
    for node in function.nodes:
        match node:
            case ast.Global(names=names) | ast.Nonlocal(names=names):
                yield from names
            case ast.Attribute(value=ast.Name(id="self"), ctx=ast.Store()):
                yield ast.unparse(node)


def _flows(cycle: Cycle) -> Iterator[tuple[Variable, Variable, Handover]]:
    for call in cycle.calls:
        for parameter, argument in call.arguments().items():
            value = _through_local(call.caller, argument)
            origin = step.counter if (step := _as_step(call.caller, value)) else value
            if isinstance(origin, ast.Name) and origin.id in call.caller.parameters:
                handover = Handover(call, parameter, argument)
                yield Variable(call.caller, origin.id), Variable(call.callee, parameter), handover


def _closure(start: Variable, successors: dict[Variable, set[Variable]]) -> set[Variable]:
    found = set(successors[start])
    while new := {each for known in found for each in successors[known]} - found:
        found |= new
    return found


def _through_local(function: Scope, value: ast.expr) -> ast.expr:
    """`n - 1` for `rest`, if the function's only assignment to it is `rest = n - 1`."""
    if isinstance(value, ast.Name) and value.id not in function.parameters:
        assigned = [new for target, new in _assignments(function) if _spelling(target) == value.id]
        if len(assigned) == 1:
            return assigned[0]
    return value


def _assignments(function: Scope) -> Iterator[tuple[ast.expr, ast.expr]]:
    return ((node.targets[0], node.value) for node in function.nodes if isinstance(node, ast.Assign))


def _as_step(function: Scope, node: ast.AST) -> Step | None:
    match node:
        case (
            ast.BinOp(counter, ast.Add() | ast.Sub(), ast.Constant(int()) as amount)
            | ast.BinOp(ast.Constant(int()) as amount, ast.Add(), counter)
            | ast.AugAssign(counter, ast.Add() | ast.Sub(), ast.Constant(int()) as amount)
        ) if amount.value:
            return Step(function, node, counter, amount)
    return None


def _steps(cycle: Cycle, variables: set[Variable], handovers: list[Handover]) -> Iterator[Step]:
    for call, _, argument in handovers:
        if step := _as_step(call.caller, _through_local(call.caller, argument)):
            yield step
    for function in cycle.functions:
        updates = [(node.target, node) for node in function.nodes if isinstance(node, ast.AugAssign)]
        for target, update in (*updates, *_assignments(function)):
            step = _as_step(function, update)
            if (
                step
                and _spelling(step.counter) == _spelling(target)
                and _is_one_of(variables, function, target)
            ):
                yield step


def _tests(cycle: Cycle, variables: set[Variable]) -> Iterator[Test]:
    for function in cycle.functions:
        for node in function.nodes:
            if isinstance(node, ast.If | ast.IfExp | ast.While | ast.Assert) and any(
                _is_one_of(variables, function, each) for each in _operands(function, node.test)
            ):
                yield Test(function, node)


def _operands(function: Scope, condition: ast.expr) -> Iterator[ast.expr]:
    """What a condition uses as a number or for its truth: not `n` in `n is None` or `items[n]`."""
    match condition:
        case ast.Compare(ops=[ast.Is() | ast.IsNot()]):
            pass
        case ast.BoolOp() | ast.UnaryOp() | ast.Compare() | ast.BinOp():
            for child in ast.iter_child_nodes(condition):
                if isinstance(child, ast.expr):
                    yield from _operands(function, child)
        case _:
            step = _as_step(function, _through_local(function, condition))
            yield step.counter if step else condition


def _is_one_of(variables: set[Variable], function: Scope, node: ast.expr) -> bool:
    name = _spelling(node)
    return Variable(function if name in function.parameters else None, name) in variables


def _spelling(node: ast.expr) -> str:
    return ast.unparse(node) if isinstance(node, ast.Name | ast.Attribute) else ""
