"""A function's parameters, with those that it takes out of its `**kwargs` by hand.

After `retries = kwargs.pop("retries", 3)`, a function behaves as if it had `*, retries=3`.
"""

import ast
import copy

from c1pvass_frontend.syntax.walk import descendants


def signature_of(function: ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda) -> ast.arguments:
    signature = function.args
    if signature.kwarg is None or isinstance(function, ast.Lambda):
        return signature
    rest = signature.kwarg.arg
    for place, statement in enumerate(function.body):
        match statement:
            case ast.Assign(
                targets=[ast.Name(id=name)],
                value=ast.Call(func=ast.Attribute(attr="pop"), args=[_, default]) as call,
            ) if _popped_name(call, rest) == name and _is_plain(default):
                if _is_first_use(function.body[:place], rest, name) and not _has_parameter(signature, name):
                    signature = copy.copy(signature)
                    signature.kwonlyargs = [*signature.kwonlyargs, ast.copy_location(ast.arg(name), call)]
                    signature.kw_defaults = [*signature.kw_defaults, default]
    return signature


def _popped_name(call: ast.AST, rest: str) -> str | None:
    """The `name` in `rest.pop("name", default)`."""
    match call:
        case ast.Call(
            func=ast.Attribute(value=ast.Name(id=holder), attr="pop"), args=[ast.Constant(value=str(name)), _]
        ) if holder == rest:
            return name
    return None


def _is_plain(default: ast.expr) -> bool:
    """Whether it means the same outside the function, where defaults are looked up, or else nothing."""
    match default:
        case ast.Name(id=name) | ast.Attribute(value=ast.Name(id=name)):
            return name.isupper() or name == "self"
    return isinstance(default, ast.Constant)


def _is_first_use(earlier: list[ast.stmt], rest: str, name: str) -> bool:
    """Whether the earlier statements leave the name alone, and only pop other names."""
    nodes = [node for statement in earlier for node in descendants(statement)]
    names = [node.id for node in nodes if isinstance(node, ast.Name)]
    pops = [each for node in nodes if (each := _popped_name(node, rest))]
    return name not in (*names, *pops) and names.count(rest) == len(pops)


def _has_parameter(signature: ast.arguments, name: str) -> bool:
    return any(getattr(node, "arg", None) == name for node in descendants(signature))
