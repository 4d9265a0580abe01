"""Type parameters and `type` statements, for which older Pythons have no node classes.

There a definition goes without its type parameters, and `type X = value` becomes
`X = lambda: value`, which binds the same name and is just as lazy.
"""

import ast
from typing import Any, TypeVar

import libcst as cst

from c1pvass_frontend.syntax.cst.cursor import Cursor
from c1pvass_frontend.syntax.cst.expressions import STORE, after, identifier, optional

_Node = TypeVar("_Node", bound=ast.AST)


def type_parameters(cursor: Cursor, node: cst.TypeParameters | None) -> list[ast.AST]:
    if node is None:
        return []
    cursor.met_recent_syntax = True
    cursor.take("[")
    converted = [_type_parameter(cursor, each) for each in node.params]
    cursor.take("]")
    return [each for each in converted if each]


def build(kind: type[_Node], **fields: Any) -> _Node:
    """A node with those of the fields that its class has in the running Python."""
    return kind(**{name: fields.get(name) for name in kind._fields})


def type_alias(cursor: Cursor, node: cst.TypeAlias) -> ast.stmt:
    cursor.met_recent_syntax = True
    name = after(cursor, "type", node.name, STORE)
    parameters = type_parameters(cursor, node.type_parameters)
    value = after(cursor, "=", node.value)
    kind: type[ast.stmt] | None = getattr(ast, "TypeAlias", None)
    if kind:
        return build(kind, name=name, type_params=parameters, value=value)
    lazy = ast.Lambda(ast.arguments([], [], None, [], [], None, []), value)
    return ast.Assign([name], ast.copy_location(lazy, value), None)


def _type_parameter(cursor: Cursor, node: cst.TypeParam) -> ast.AST | None:
    start = cursor.start()
    cursor.take(*{cst.TypeVar: "", cst.TypeVarTuple: "*", cst.ParamSpec: "**"}[type(node.param)])
    name = identifier(cursor, node.param.name)
    bound = optional(cursor, ":", node.param.bound) if isinstance(node.param, cst.TypeVar) else None
    default = None
    if node.default:
        cursor.take("=")
        star = cursor.start()
        default = after(cursor, node.star, node.default)
        if node.star:
            default = cursor.place(ast.Starred(default, ast.Load()), star)
    kind = getattr(ast, type(node.param).__name__, None)  # Both libraries use the same three names.
    converted = kind and cursor.place(build(kind, name=name, bound=bound, default_value=default), start)
    cursor.accept(",")
    return converted
