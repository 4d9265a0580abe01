"""What a function adds to containers and objects. What it has put there is no part of what it was given."""

import ast
from collections.abc import Container
from typing import NamedTuple

from c1pvass_frontend.calls import library, natures
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.index.decorators import external_name
from c1pvass_frontend.index.scopes import Binding, Scope
from c1pvass_frontend.index.terms import arguments_of, last_name

_ANYTHING = ast.Constant(...)
_MAKERS = (ast.List, ast.Set, ast.Dict, ast.ListComp, ast.SetComp, ast.DictComp)


class Growth(NamedTuple):
    attributes: frozenset[str]
    """Those that it sets or adds to, on any object."""
    added: dict[str, list[ast.expr]]
    """For a name, containers of what is added under it."""
    made: frozenset[str]
    """The names of the containers that it makes."""


def growth_in(scope: Scope) -> Growth:
    attributes = {each.attr for inner in scope.family() for each in inner.stores}
    added: dict[str, list[ast.expr]] = {}
    made = {
        name for name, bindings in scope.bindings.items() if any(_makes(scope, each) for each in bindings)
    }
    pure = {each for each in scope.calls if external_name(scope, each.func) in library.PURE}
    pending = [each for inner in scope.family() for each in _additions(inner, is_own=inner is scope)]
    pending += [(each, _ANYTHING) for each in _let_out(scope, pure) if getattr(each, "id", None) in made]
    for container, items in pending:
        match container:
            case ast.Name(id=name):
                if name not in added and name not in made:  # It is another name for what it was taken from.
                    pending += [(each, _ANYTHING) for each in _values(scope, name)]
                added.setdefault(name, []).append(items)
            case ast.Attribute(attr=name):
                attributes.add(name)
            case (
                ast.Subscript(value=whole)
                | ast.Call(func=ast.Attribute(value=whole, attr="get" | "setdefault" | "values" | "items"))
            ):
                pending.append((whole, _ANYTHING))
    return Growth(frozenset(attributes), added, frozenset(made))


def changed_lists(names: Names, scope: Scope, harmless: Container[str]) -> dict[int, bool]:
    """The lines that give a name a container whose length may change afterwards; and whether the function
    itself adds to it. The `harmless` functions are those whose changes are known in another way.
    """
    added = {
        getattr(each, "id", "") for inner in scope.family() for each, _ in _additions(inner, is_own=False)
    }
    resized = {
        getattr(each, "id", "")
        for inner in scope.family()
        for _, each, _ in natures.resized(names, inner, True)
    }
    kept = {
        each
        for each in scope.calls
        if last_name(each.func) in harmless or natures.nature_of(names, scope, each) != "call"
    }
    resized |= {getattr(each, "id", "") for each in _let_out(scope, kept)}
    return {
        line: name in added
        for name in sorted((added | resized) & scope.bindings.keys(), key=added.__contains__)
        for binding in scope.bindings[name]
        if binding.kind in ("value", "step", "other") and isinstance(target := binding.target, ast.expr)
        for line in range(target.lineno, getattr(binding.value, "end_lineno", target.lineno) + 1)
    }


def _values(scope: Scope, name: str) -> list[ast.expr]:
    bindings = (each for each in scope.bindings.get(name, ()) if each.kind != "step")
    return [each.value for each in bindings if isinstance(each.value, ast.expr)]


def _makes(scope: Scope, binding: Binding) -> bool:
    value = binding.value if binding.kind == "value" else None
    is_call = isinstance(value, ast.Call) and external_name(scope, value.func) in library.CONTAINER_MAKERS
    return is_call or isinstance(value, _MAKERS)


def _additions(scope: Scope, is_own: bool) -> list[tuple[ast.expr, ast.expr]]:
    """Each container with one that holds what it gets. A nested function's names mean nothing outside."""
    found: list[tuple[ast.expr, ast.expr]] = []
    called = {each.func for each in scope.calls}
    for node in scope.nodes:
        match node:
            case ast.Call(
                func=ast.Attribute(value=container, attr="append" | "add" | "insert"), args=[*_, item]
            ):
                found.append((container, ast.List([item], ast.Load())))
            case ast.Call(
                func=ast.Attribute(value=container, attr="extend" | "update"), args=[items], keywords=[]
            ):
                found.append((container, items))
            case ast.Call(func=ast.Attribute(value=container, attr=method)) if method in library.ADDERS:
                found.append((container, _ANYTHING))
            case ast.Attribute(value=container, attr=method) if (
                method in library.ADDERS and node not in called
            ):
                found.append((container, _ANYTHING))
            case ast.Call(func=func, args=[container, *_]) if last_name(func) in (
                "setattr",
                *library.PUSHERS,
            ):
                found.append((container, _ANYTHING))
            case ast.AugAssign(target=container, op=ast.Add() | ast.BitOr(), value=items):
                found.append((container, items))
    found += [(each.value, _ANYTHING) for each in scope.item_stores if isinstance(each.ctx, ast.Store)]
    return found if is_own else [(container, _ANYTHING) for container, _ in found]


def _let_out(scope: Scope, harmless: Container[ast.Call]) -> list[ast.expr]:
    """The values that other code may add to: they get another name, or go into a call or a container."""
    called, found = {each.func for each in scope.calls}, list[ast.expr]()
    for node in scope.nodes:
        if isinstance(node, ast.Call) and node not in harmless:
            found += arguments_of(node)
        elif isinstance(node, ast.Assign | ast.AnnAssign | ast.NamedExpr):
            found += filter(None, [node.value])
        elif isinstance(node, ast.Attribute) and node not in called:
            found.append(node.value)
    for each in found:
        found += (each.body, each.orelse) if isinstance(each, ast.IfExp) else ()
        found += getattr(each, "values", None) or getattr(each, "elts", ())
    return found
