"""What an expression is made of, going by its syntax alone.

Names are keyed as `depth`, and attributes of any object as `.depth`.
"""

import ast

from c1pvass_frontend.index.scopes import Binding, Scope

_ARITHMETIC_BUILTINS = ("abs", "min", "max", "int", "divmod")
_MOST_PARTS = 16


def keys(node: ast.expr) -> set[str]:
    """The key of a name or an attribute; none for anything else."""
    if isinstance(node, ast.Name):
        return {node.id}
    return {f".{node.attr}"} if isinstance(node, ast.Attribute) else set()


def terms(*nodes: ast.expr) -> set[str]:
    """The keys that arithmetic expressions are made of."""
    found: set[str] = set()
    pending = list(nodes)
    for node in pending:
        if isinstance(node, ast.Name):
            found.add(node.id)
        elif isinstance(node, ast.Attribute):
            found.add(f".{node.attr}")
        elif len(pending) > len(nodes) + _MOST_PARTS:
            continue
        elif isinstance(node, ast.BinOp):
            pending += (node.left, node.right)
        elif isinstance(node, ast.Call) and called_name(node) in _ARITHMETIC_BUILTINS:
            pending += node.args
        elif isinstance(node, ast.UnaryOp) and not isinstance(node.op, ast.Not):
            pending.append(node.operand)
        elif isinstance(node, ast.IfExp):
            pending += (node.body, node.orelse)
        elif isinstance(node, ast.BoolOp):
            pending += node.values
        elif isinstance(node, ast.Tuple):
            pending += node.elts
        elif isinstance(node, ast.NamedExpr):
            pending += (node.target, node.value)
    return found


def arguments_of(call: ast.Call) -> list[ast.expr]:
    return call.args + [keyword.value for keyword in call.keywords] if call.keywords else call.args


def last_name(node: object) -> str | None:
    """The `walk` in `walk` and in `self.left.walk`."""
    return node.id if type(node) is ast.Name else node.attr if type(node) is ast.Attribute else None


def called_name(node: object) -> str | None:
    return node.func.id if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) else None


def literal_type(node: object) -> type | None:
    """That of a literal, which may have a minus sign."""
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        node = node.operand
    return type(node.value) if isinstance(node, ast.Constant) else None


def is_integer_literal(node: object) -> bool:
    return literal_type(node) is int


def is_step(binding: Binding) -> bool:
    return binding.kind == "step" or isinstance(binding.value, ast.BinOp)


def is_stepped_parameter(scope: Scope, node: ast.expr) -> bool:
    """Whether `node` is a parameter plus or minus a literal."""
    match node:
        case ast.BinOp(left=ast.Name(id=name), op=ast.Add() | ast.Sub(), right=ast.Constant(value=int())):
            return any(parameter.arg == name for parameter in scope.parameters)
    return False


def root_of(node: ast.expr) -> ast.expr:
    """The `self` in `self.rows[0].cells`."""
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return node


def is_own_object(scope: Scope, node: ast.AST) -> bool:
    """Whether `node` is the first parameter of the method that the scope is, or lies in."""
    method = scope.method
    return method is not None and type(node) is ast.Name and method.positional[:1] == [node.id]
