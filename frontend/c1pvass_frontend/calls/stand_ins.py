"""The classes whose instances may be a method's `self`, although no `class` statement shows that."""

import ast
import sys
from collections.abc import Collection, Iterator

from c1pvass_frontend.calls.hierarchy import bases_of
from c1pvass_frontend.calls.hubs import Lead, callees
from c1pvass_frontend.calls.meanings import Class
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.index.decorators import external_name
from c1pvass_frontend.index.scopes import Import, Module, Scope
from c1pvass_frontend.index.terms import is_own_object, last_name


def stand_ins(module: Module, cls: Scope, member: str) -> list[Scope]:
    """Those of a module's classes with this member that may take the place of `cls`."""
    assigned = {last_name(each.value) for each in module.stores.get("__class__", ()) if module is cls.module}
    return [
        each
        for each in module.classes_defining(member)
        if each is not cls and (each.name in assigned or _borrows(each, cls))
    ]


def computed_bases(modules: Collection[Module]) -> Iterator[tuple[Scope, ast.expr]]:
    """Each base that is not the name of a `class` statement or of an outside class, with its subclass."""
    assigned = {
        name
        for module in modules
        for name, bindings in module.top.bindings.items()
        if any(each.kind == "value" for each in bindings)
    }
    for cls in (each for module in modules for each in module.classes):
        yield from ((cls, each) for each in bases_of(cls) if _is_computed(cls.parent or cls, each, assigned))


def _is_computed(scope: Scope, base: ast.expr, assigned: set[str]) -> bool:
    if isinstance(base, ast.Call):
        package, dot, _ = (external_name(scope, base.func) or "").partition(".")
        return not (dot and package in sys.stdlib_module_names and package != "types")
    if name := external_name(scope, base):
        return name.rpartition(".")[2] in assigned and name.partition(".")[0] not in sys.stdlib_module_names
    if isinstance(base, ast.Name) and (owner := scope.owner(base.id)):
        return not all(each.kind in ("definition", "import") for each in owner.bindings[base.id])
    return True


def may_inherit(names: Names, heir: Scope, base: ast.expr, cls: Scope) -> bool:
    """Whether a computed base of `heir` may be `cls`, or a subclass of it."""
    lineage = names.classes.lineage(cls)
    if heir in lineage:
        return False
    if cls in names.classes.lineage(heir):
        return True
    meanings = names.everywhere.meanings(heir.parent or heir, base)
    is_resolved = all(type(each) is Import or (type(each) is Class and each.exact) for each in meanings)
    is_shared = isinstance(base, ast.Name) and any(
        each.parent is heir.parent is heir.module.top
        and len(heir.module.top.bindings.get(base.id, ())) == 1
        and base.id in map(last_name, bases_of(each))
        for each in lineage
    )
    return not is_resolved and not is_shared


def _borrows(borrower: Scope, cls: Scope) -> bool:
    """As `walk = Tree.walk` does, or `Tree.walk(self)` in a class that is no `Tree`."""
    methods = () if cls.name in map(last_name, bases_of(borrower)) else borrower.children
    unbound = (
        call.func
        for method in methods
        for call in method.calls
        if isinstance(call.func, ast.Attribute) and call.args and is_own_object(method, call.args[0])
    )
    return any(
        last_name(each.value) == cls.name and each.attr in cls.module.function_names
        for each in (*borrower.attributes, *unbound)
    )


def made_members(names: Names, module: Module, member: str) -> Iterator[Lead]:
    """What `type(name, bases, {...})` gives its class under this name."""
    for scope, call in module.calls_named.get("type", ()):
        match call.args:
            case [_, _, ast.Dict(keys=keys, values=values)]:
                for key, value in zip(keys, values, strict=True):
                    if getattr(key, "value", None) == member:
                        yield from callees(names, scope, value)
