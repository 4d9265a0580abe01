"""Make conditions test the original instead of a copy.

After `rest = n - 1`, the test `rest > 0` becomes `n - 1 > 0`. What a run learns from it then holds for
`n` and all its other copies, so it does not matter whether the code goes through a local.
"""

import heapq
from collections import Counter

from c1pvass_frontend.frozen import changed
from c1pvass_frontend.program.expressions import Binary, Compare, Const, Expr, TypeTest, Variable, operands
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Instruction, successors

_Copies = dict[Variable, Expr]


def propagate_copies(code: list[Instruction], first: int, private: frozenset[Variable]) -> list[Instruction]:
    """`code` starts at node `first`. No call can change the `private` variables."""
    tested = operands(*(each.condition for each in code if isinstance(each, Branch)))
    sources = {
        node: each.target
        for node, each in enumerate(code, first)
        if isinstance(each, Assign) and _is_real_copy(each)
    }
    if tested.isdisjoint(sources.values()):
        return code
    before: dict[int, _Copies] = {first: {}}
    entrances = Counter([first, *(successor for each in code for successor in successors(each))])
    pending = [first]
    while pending:  # In order, since what a copy of a copy stands for depends on all the paths to it.
        node = heapq.heappop(pending)
        instruction = code[node - first]
        is_idle = not before[node] and node not in sources
        after = before[node] if is_idle else _after(instruction, before[node], private)
        for successor in successors(instruction):
            old = before.get(successor)
            if old is after:
                continue
            new = (
                after
                if old is None or entrances[successor] == 1
                else {each: value for each, value in old.items() if after.get(each) == value}
            )
            if new != old:
                before[successor] = new
                heapq.heappush(pending, successor)
    return [
        changed(each, condition=_substituted(each.condition, before[node]))
        if isinstance(each, Branch) and before[node]
        else each
        for node, each in enumerate(code, first)
    ]


def _is_copy(value: Expr) -> bool:
    match value:
        case Variable() | Binary(symbol="+" | "-", left=Variable(), right=Const(value=int())):
            return True
    return False


def _is_real_copy(assignment: Assign) -> bool:
    """Not a step, as `n = n + 1` is."""
    return _is_copy(assignment.value) and _original(assignment.value) is not assignment.target


def _original(copy: Expr) -> Expr:
    return copy.left if isinstance(copy, Binary) else copy


def _stands_for(original: Expr, copy: Variable) -> bool:
    """A temporary is not read again, so a test of it would teach nothing about a name."""
    is_spent = isinstance(original, Variable) and original.kind == "temporary" != copy.kind
    return original is not copy and not is_spent


def _after(instruction: Instruction, copies: _Copies, private: frozenset[Variable]) -> _Copies:
    if isinstance(instruction, Assign):
        target, value = instruction.target, instruction.value
        kept = {
            each: old for each, old in copies.items() if each is not target and _original(old) is not target
        }
        value = _substituted(value, copies) if _is_copy(value) else value
        return kept | {target: value} if _is_copy(value) and _stands_for(_original(value), target) else kept
    if isinstance(instruction, Call) or (isinstance(instruction, Effect) and instruction.kind == "call"):
        safe = private - {instruction.result} if isinstance(instruction, Call) else private
        return {each: old for each, old in copies.items() if each in safe and _original(old) in safe}
    return copies


def _substituted(expression: Expr, copies: _Copies) -> Expr:
    if isinstance(expression, Variable):
        return copies.get(expression, expression)
    if isinstance(expression, Binary | Compare):
        return changed(
            expression,
            left=_substituted(expression.left, copies),
            right=_substituted(expression.right, copies),
        )
    if isinstance(expression, TypeTest):
        return changed(expression, operand=_substituted(expression.operand, copies))
    return expression
