"""Make conditions test the original instead of a copy.

After `rest = n - 1`, the test `rest > 0` becomes `n - 1 > 0`. What a run learns from it then holds for
`n` and all its other copies, so it does not matter whether the code goes through a local.
"""

from dataclasses import replace

from c1pvass_frontend.program.expressions import Binary, Compare, Const, Expr, TypeTest, Variable, operands
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Instruction, successors

_Copies = dict[Variable, Expr]


def propagate_copies(code: list[Instruction], first: int, private: frozenset[Variable]) -> list[Instruction]:
    """`code` starts at node `first`. No call can change the `private` variables."""
    tested = operands(*(each.condition for each in code if isinstance(each, Branch)))
    copied = [each for each in code if isinstance(each, Assign) and _is_copy(each.value)]
    if not any(each.target in tested for each in copied):
        return code
    before: dict[int, _Copies] = {first: {}}
    pending = [first]
    while pending:
        node = pending.pop()
        instruction = code[node - first]
        after = _after(instruction, before[node], private)
        for successor in successors(instruction):
            old = before.get(successor)
            new = (
                after
                if old is None
                else {each: value for each, value in old.items() if after.get(each) == value}
            )
            if old is None or len(new) < len(old):
                before[successor] = new
                pending.append(successor)
    return [
        replace(each, condition=_substituted(each.condition, before[node]))
        if isinstance(each, Branch)
        else each
        for node, each in enumerate(code, first)
    ]


def _is_copy(value: Expr) -> bool:
    match value:
        case Variable() | Binary(symbol="+" | "-", left=Variable(), right=Const(value=int())):
            return True
    return False


def _after(instruction: Instruction, copies: _Copies, private: frozenset[Variable]) -> _Copies:
    if isinstance(instruction, Assign):
        target, value = instruction.target, _substituted(instruction.value, copies)
        kept = {each: old for each, old in copies.items() if target not in operands(each, old)}
        return kept | {target: value} if _is_copy(value) and target not in operands(value) else kept
    if isinstance(instruction, Call) or (isinstance(instruction, Effect) and instruction.kind == "call"):
        changed = getattr(instruction, "result", None)
        pairs = ((each, old, operands(each, old)) for each, old in copies.items())
        return {each: old for each, old, both in pairs if changed not in both and both <= private}
    return copies


def _substituted(expression: Expr, copies: _Copies) -> Expr:
    if isinstance(expression, Variable):
        return copies.get(expression, expression)
    if isinstance(expression, Binary | Compare):
        return replace(
            expression,
            left=_substituted(expression.left, copies),
            right=_substituted(expression.right, copies),
        )
    if isinstance(expression, TypeTest):
        return replace(expression, operand=_substituted(expression.operand, copies))
    return expression
