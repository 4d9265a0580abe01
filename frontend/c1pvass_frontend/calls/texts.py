"""What is known of a string that is built from literals, as the name for `getattr` often is."""

import ast
import re

from c1pvass_frontend.calls.library import READERS
from c1pvass_frontend.calls.meanings import Text
from c1pvass_frontend.index.scopes import Binding, Scope
from c1pvass_frontend.index.sources import Item, sources_of

_MOST_STEPS = 6
_PLACEHOLDER = re.compile("%[^a-zA-Z%]*[hlL]?.")


def text_of(node: ast.expr) -> Text | None:
    """`None` if it need not be a string."""
    match node:
        case ast.Constant(value=str(text)):
            return Text(text, whole=True)
        case ast.BinOp(left=ast.Constant(value=str(text)), op=ast.Mod()):
            return Text(text.partition("%")[0], _PLACEHOLDER.split(text)[-1] if "%(" not in text else "")
        case ast.Call(func=ast.Attribute(value=ast.Constant(value=str(text)), attr="format")):
            return Text(text.partition("{")[0], text.rpartition("}")[2])
        case ast.JoinedStr(values=parts):
            return Text(_literal(parts[0]), _literal(parts[-1])) if len(parts) > 1 else Text()
        case ast.BinOp(left=first, op=ast.Add(), right=last):
            while isinstance(first, ast.BinOp) and isinstance(first.op, ast.Add):
                first = first.left
            prefix, suffix = _literal(first), _literal(last)
            return Text(prefix, suffix) if prefix or suffix else None
    return None


def _literal(node: ast.expr) -> str:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


def all_texts(scope: Scope, node: ast.expr, steps: int = 0) -> set[str] | None:
    """Every string that an expression may be, if they are all written down."""
    options: list[ast.expr]
    match node:
        case _ if steps > _MOST_STEPS:
            return None
        case ast.Constant(value=text):
            return {text} if isinstance(text, str) else set()
        case ast.BinOp(left=ast.Constant(value=str(prefix)), op=ast.Add(), right=rest):
            texts = all_texts(scope, rest, steps + 1)
            return None if texts is None else {prefix + each for each in texts}
        case ast.Name(id=name) if scope.is_function and name in scope.bindings and not scope.shadow(node):
            sources = sources_of(scope)
            options = [sources.get(each.target, node) for each in scope.bindings[name]]
        case (
            ast.Subscript(value=table)
            | ast.Call(func=ast.Attribute(value=table, attr="get"), args=[_])
            | Item(value=Item(value=ast.Call(func=ast.Attribute(value=table, attr="items"))), place=1)
        ) if values := _fixed_values(scope, table):
            options = values
        case _:
            return None
    found = [None if each is node else all_texts(scope, each, steps + 1) for each in options]
    return None if None in found else set[str]().union(*filter(None, found))


def _fixed_values(scope: Scope, table: ast.expr) -> list[ast.expr]:
    """Those of a private dict that its module writes once, and then only looks into."""
    module, name = scope.module, getattr(table, "id", "")
    match module.top.bindings[name] if name.startswith("_") and scope.owner(name) is module.top else []:
        case [Binding(kind="value", value=ast.Dict(keys=keys, values=values))] if None not in keys:
            users = [each for each in module.scopes if name in each.mentioned]
            mentions = {node for each in users for node in each.names if node.id == name}
            looks = {node.value for each in users for node in each.nodes if _only_reads(node)}
            return values if mentions <= looks and all(type(each) is ast.Constant for each in values) else []
    return []


def _only_reads(node: ast.AST) -> bool:
    if isinstance(node, ast.Subscript):
        return isinstance(node.ctx, ast.Load)
    return isinstance(node, ast.Attribute) and node.attr in READERS
