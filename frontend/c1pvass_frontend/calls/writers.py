"""The functions that may change a shared variable, other than to set up a new object."""

import ast
from collections.abc import Collection, Iterator
from typing import NamedTuple

from c1pvass_frontend.calls.library import REMOVERS
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.calls.natures import is_made_in
from c1pvass_frontend.calls.reflection import ANY_NAME, settings
from c1pvass_frontend.index.scopes import CONSTRUCTORS, Module, Scope
from c1pvass_frontend.index.terms import is_own_object, last_name


class Shared(NamedTuple):
    """A variable of `owner`, or an attribute of its instances."""

    owner: Scope
    name: str
    is_attribute: bool


def writers_in(names: Names, module: Module, shared: Shared, family: Collection[Scope]) -> Iterator[Scope]:
    """`family` holds the classes whose `self` may have the attribute."""
    owner, name, is_attribute = shared
    if module is owner.module and not is_attribute:
        yield from (each.scope for each in owner.bindings.get(name, ()) if each.scope is not owner)
    for scope, holder in () if owner.is_function else _holders(module, name):
        method = scope.method
        if method and is_own_object(scope, holder):
            is_kin = method.cls in family or (is_attribute and not owner.is_class)
            is_new = scope.name in CONSTRUCTORS and "__dict__" not in module.stores
            yield from [scope] if is_kin and not is_new else []
        elif not is_made_in(names, scope, holder):
            yield scope
    for scope, call in module.calls_named.get("__init__", ()) if is_attribute else ():
        receiver = getattr(call.func, "value", call.func)
        is_on_parameter = last_name(receiver) in scope.positional[1:] or (
            isinstance(receiver, ast.Attribute) and is_own_object(scope, receiver.value)
        )
        yield from [scope] if is_on_parameter or scope.name not in CONSTRUCTORS else []
    yield from _emptying(module, name)


def _holders(module: Module, name: str) -> Iterator[tuple[Scope, ast.expr]]:
    """The objects that get this attribute: by a store, by `setattr` or through their `__dict__`."""
    for store in module.stores.get(name, ()):
        if isinstance(store.target, ast.Attribute):
            yield store.scope, store.target.value
    reflective = (
        each
        for word in ("setattr", "__setattr__", "vars", "__dict__")
        for each in module.mentioners.get(word, ())
    )
    for scope in dict.fromkeys(reflective):
        for holder, given in settings(scope):
            if given in (name, ANY_NAME):
                yield scope, holder


def _emptying(module: Module, name: str) -> Iterator[Scope]:
    """Those that take something out of a container of this name."""
    for scope in module.mentioners.get(name, ()):
        methods = (each.func for each in scope.calls if isinstance(each.func, ast.Attribute))
        containers = [each.value for each in methods if each.attr in REMOVERS]
        containers += [each.value for each in scope.item_stores if isinstance(each.ctx, ast.Del)]
        if name in map(last_name, containers):
            yield scope


def indirect_writes(scope: Scope, name: str, is_lent: bool = True) -> Iterator[ast.expr]:
    """Where a function may set an attribute without a store: by name, or by running a constructor again.

    If the object `is_lent` to the function, any of its parameters may be that object.
    """
    for holder, given in settings(scope):
        if given == name or (given == ANY_NAME and (is_lent or is_own_object(scope, holder))):
            yield holder
    for call in scope.calls:
        if (
            isinstance(call.func, ast.Attribute)
            and call.func.attr == "__init__"
            and scope.name not in CONSTRUCTORS
        ):
            yield call
