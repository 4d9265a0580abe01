"""The functions in a container: those that it is written with, and those that its file puts into it.

HANDLERS = {list: encode_list}
HANDLERS[dict] = encode_dict
@handles(set)                     # whose inner function does `HANDLERS[kind] = function`
def encode_set(value): ...
"""

from __future__ import annotations

import ast
from collections.abc import Iterator
from typing import TYPE_CHECKING

from c1pvass_frontend.calls.meanings import Function, Meaning, Table, seen_from_outside
from c1pvass_frontend.index.scopes import Module, Scope
from c1pvass_frontend.index.terms import arguments_of, is_own_object, last_name, root_of

if TYPE_CHECKING:
    from c1pvass_frontend.calls.names import Names

_INSERTING = ("append", "add", "insert", "setdefault")
_MOST_VALUES = 300


def listed(table: Table) -> list[ast.expr]:
    match table.node:
        case ast.Dict(values=values) | ast.Tuple(elts=values) | ast.List(elts=values) | ast.Set(elts=values):
            return values[:_MOST_VALUES]
        case ast.Call(keywords=keywords):
            return [each.value for each in keywords]
    return []


def additions(names: Names, module: Module) -> dict[ast.expr, list[Meaning]]:
    """The functions that a module puts into each container, by the expression that makes the container."""
    found: dict[ast.expr, list[Meaning]] = {}
    for scope, container, value in _insertions(module):
        if isinstance(value, ast.Name) and (taker := scope.owner(value.id)) and value.id in taker.positional:
            functions: list[Meaning] = list(_received(names, taker, value.id))
        elif isinstance(value, ast.Lambda) or last_name(value) in module.function_names:
            functions = [each for each in names.meanings(scope, value) if type(each) is Function]
        else:
            continue
        if not is_own_object(scope, root_of(container)):
            functions = list(map(seen_from_outside, functions))
        for table in names.meanings(scope, container) if functions else ():
            if type(table) is Table:
                found.setdefault(table.node, []).extend(functions)
    return found


def _insertions(module: Module) -> Iterator[tuple[Scope, ast.expr, ast.expr]]:
    for _, scope, target, value in module.insertions:
        if isinstance(target, ast.Subscript) and isinstance(value, ast.expr):
            yield scope, target.value, value
    for name in _INSERTING:
        for scope, call in module.calls_named.get(name, ()):
            if isinstance(call.func, ast.Attribute) and call.args:
                yield scope, call.func.value, call.args[-1]


def _received(names: Names, taker: Scope, parameter: str) -> Iterator[Function]:
    """The functions that `taker` is put on as a decorator, or is given by a call in its file."""
    module, outer = taker.module, taker.parent
    decorators = {taker.name, outer.name if outer and outer.is_function else None}
    if parameter in taker.positional[: 1 + taker.is_method]:
        for function in module.decorated:
            written = (each.func if isinstance(each, ast.Call) else each for each in function.decorators)
            if function.is_function and not decorators.isdisjoint(filter(None, map(last_name, written))):
                yield Function(function)
    for scope, call in module.calls_named.get(taker.stored_name, ()):
        for argument in arguments_of(call):
            if isinstance(argument, ast.Lambda) or last_name(argument) in module.function_names:
                yield from (each for each in names.meanings(scope, argument) if type(each) is Function)
