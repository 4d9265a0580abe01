"""Counters that live on an object other than `self`, such as `ctx.depth` or `self.state.level`.

Such a variable stands for the attribute of whichever object its name means in the running function.
A call that passes some other object under that name hides it, as a call on another `self` does.
"""

import ast
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from c1pvass_frontend.index.scopes import CONSTRUCTORS, Binding, Scope
from c1pvass_frontend.index.terms import is_step


class Field(NamedTuple):
    holder: str
    """A name, or `self.` and an attribute that only a constructor sets."""
    name: str


def stepped_fields(cycle: Sequence[Scope]) -> Iterator[tuple[Field, Scope]]:
    """The fields that a cycle steps, each with the class that sets it up, or else with its module."""
    for function in cycle:
        for name, stores in function.module.stores.items():
            for store in stores:
                if store.scope is function and is_step(store) and (field := field_of(function, store.target)):
                    yield field, _definer(function, name)


def field_of(scope: Scope, node: ast.AST) -> Field | None:
    receiver = scope.method.positional[:1] if scope.method else []
    match node:
        case ast.Attribute(value=ast.Name(id=name)) if name not in (*receiver, "self"):
            return Field(name, node.attr) if is_holder(scope, name) else None
        case ast.Attribute(value=ast.Attribute(value=ast.Name(id=name), attr=link)) if name in receiver:
            stores = scope.module.stores.get(link, [])
            is_fixed = bool(stores) and all(each.scope.name in CONSTRUCTORS for each in stores)
            return Field(f"self.{link}", node.attr) if is_fixed else None
    return None


def is_holder(scope: Scope, name: str) -> bool:
    """Whether only a plain assignment in this scope can make the name mean another object."""
    owner = scope.owner(name)
    bindings = owner.bindings[name] if owner else []
    is_plain = bool(bindings) and all(each.kind in ("value", "parameter") for each in bindings)
    return is_plain and (len(bindings) == 1 or all(each.scope is scope is owner for each in bindings))


def _definer(function: Scope, name: str) -> Scope:
    module = function.module
    setups: list[Binding] = [each for each in module.stores[name] if each.scope.name in CONSTRUCTORS]
    classes = {*module.classes_defining(name), *(each.scope.parent for each in setups)}
    only = classes.pop() if len(classes) == 1 else None
    return only if only and only.is_class else module.top
