"""Functions that are called by a convention, and not by a name that leads to them."""

import ast

from c1pvass_frontend.calls.library import COMMON_METHODS
from c1pvass_frontend.index.scopes import Module, Scope
from c1pvass_frontend.index.terms import last_name

_SHORTEST_ROLE = 4


def is_loose_method(function: Scope) -> bool:
    """Whether a module's function is written to become a method: it takes `self`, or a decorator puts it
    on a class and it calls others of its kind on its first parameter.
    """
    top = function.module.top
    if function.parent is not top or not function.positional or function.name in COMMON_METHODS:
        return False
    first = function.positional[0]
    if first == "self" or not function.decorators:
        return first == "self"
    return any(
        isinstance(each.value, Scope) and each.value.decorators and each.value.positional[:1] == [first]
        for scope in function.family()
        for node in scope.attributes
        if node.attr in top.bindings and getattr(node.value, "id", None) == first
        for each in top.bindings[node.attr]
    )


def plugins(module: Module) -> dict[str, list[Scope]]:
    """The closures that the module's functions give out, by their first parameter if a class is named so.

    `def callback(lexer, match)` is meant for a `RegexLexer` to call, with itself.
    """
    found: dict[str, list[Scope]] = {}
    for maker in (each for each in module.top.children if each.children and each.is_function):
        for closure in maker.children:
            role = closure.positional[0] if closure.positional else ""
            if (
                len(role) >= _SHORTEST_ROLE
                and closure.name in map(last_name, maker.returns)
                and any(cls.name.lower().endswith(role) for cls in module.classes)
            ):
                found.setdefault(role, []).append(closure)
    return found


def plugins_for(known: dict[str, list[Scope]], scope: Scope, call: ast.Call) -> list[Scope]:
    """Those that a call of a loop's variable likely runs, as it hands on the object that they take."""
    match call:
        case ast.Call(func=ast.Name(id=name), args=[ast.Name(id=first), *_]) if scope.positional[:1] == [
            first
        ]:
            if any(each.kind == "element" for each in scope.bindings.get(name, ())):
                role = scope.cls.name.lower() if scope.cls else first
                return [each for word, some in known.items() if role.endswith(word) for each in some]
    return []
