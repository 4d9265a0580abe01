"""The classes whose instances may be a method's `self`, although no `class` statement shows that."""

import ast
from collections.abc import Iterator

from c1pvass_frontend.calls.hierarchy import bases_of
from c1pvass_frontend.calls.hubs import Lead, callees
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.index.scopes import Module, Scope
from c1pvass_frontend.index.terms import last_name


def stand_ins(module: Module, cls: Scope, member: str) -> list[Scope]:
    """Those of a module's classes with this member that may take the place of `cls`."""
    assigned = {last_name(each.value) for each in module.stores.get("__class__", ()) if module is cls.module}
    return [
        each
        for each in module.classes_defining(member)
        if each is not cls and (each.name in assigned or _has_given_base(each) or _borrows(each, cls))
    ]


def _has_given_base(cls: Scope) -> bool:
    maker = cls.parent
    return maker is not None and any(last_name(each) in maker.positional for each in bases_of(cls))


def _borrows(borrower: Scope, cls: Scope) -> bool:
    """As `walk = Tree.walk` does."""
    return any(
        last_name(each.value) == cls.name and each.attr in cls.module.function_names
        for each in borrower.attributes
    )


def made_members(names: Names, module: Module, member: str) -> Iterator[Lead]:
    """What `type(name, bases, {...})` gives its class under this name."""
    for scope, call in module.calls_named.get("type", ()):
        match call.args:
            case [_, _, ast.Dict(keys=keys, values=values)]:
                for key, value in zip(keys, values, strict=True):
                    if getattr(key, "value", None) == member:
                        yield from callees(names, scope, value)
