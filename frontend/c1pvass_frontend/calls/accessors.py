"""The functions of the project that may give the value of an attribute, an item or a call: all of them."""

import ast
from functools import cache
from typing import TYPE_CHECKING

from c1pvass_frontend.calls.invocations import called
from c1pvass_frontend.calls.meanings import Function, Instance, are_plain
from c1pvass_frontend.index.decorators import decorator_names
from c1pvass_frontend.index.scopes import CONSTRUCTORS, Module, Scope
from c1pvass_frontend.index.terms import called_name

if TYPE_CHECKING:
    from c1pvass_frontend.calls.graph import CallGraph

_OFTEN_ITSELF = {"__class__", "real", "imag", "numerator", "denominator", "T", "__mro__"}
_NO_GETTERS = {"staticmethod", "classmethod", ".setter", ".deleter", "abc.abstractmethod"}


class Accessors:
    """`None` means that something else may give it."""

    def __init__(self, graph: "CallGraph") -> None:
        self._names, self._project = graph.names, graph.project
        self._methods = cache(self._find_methods)

    def of_attribute(self, scope: Scope, node: ast.Attribute) -> list[Scope] | None:
        """The properties and hooks of the classes in view."""
        name, module = node.attr, scope.module
        if name in _OFTEN_ITSELF or (name == "parent" and _imports(module, "pathlib")):
            return None  # A root path is its own parent.
        own = self._own_classes(scope, node.value)
        classes = own or module.classes_defining(name)
        members = [each.value for cls in classes for each in cls.bindings.get(name, ())]
        descriptors = {"property", *(each.name for each in module.classes_defining("__get__"))}
        if not descriptors.isdisjoint(map(called_name, members)):
            return None
        hooks = ["__getattribute__"] if module.has_hooks or own else []
        hooks += ["__getattr__"] if hooks and not any(_always_has(each, name) for each in own) else []
        hooked = (
            each.value
            for cls in own or module.classes
            for hook in hooks
            for each in cls.bindings.get(hook, ())
        )
        found = [*filter(_may_be_getter, members), *hooked]
        functions = [each for each in found if isinstance(each, Scope)]
        return functions if functions == found else None

    def of_item(self, scope: Scope, whole: ast.expr, is_slice: bool) -> list[Scope]:
        """An unknown object may be any of the file's sequences, whose slices may be of any length."""
        is_unknown = is_slice and not are_plain(self._names.meanings(scope, whole))
        classes = self._own_classes(scope, whole) or (sequences_in(scope.module) if is_unknown else [])
        found = (each.value for cls in classes for each in cls.bindings.get("__getitem__", ()))
        return [each for each in found if isinstance(each, Scope)]

    def of_call(self, scope: Scope, call: ast.Call, is_builtin: bool) -> list[Function] | None:
        """A method that `is_builtin`, such as `values`, is not looked for in other files."""
        names, func = self._names.everywhere, call.func
        found = called(names, scope, call)
        if found.constructs or found.subject in call.args:
            return None
        if is_builtin or not isinstance(func, ast.Attribute):
            return list(found.targets) if is_builtin or not found.is_open else None
        receivers = names.meanings(scope, func.value)
        classes = [each for each in receivers if isinstance(each, Instance)]
        if not found.is_open and all(each.exact for each in classes):
            return list(found.targets)
        methods = self._methods(func.attr) if len(classes) + (None in receivers) == len(receivers) else None
        if methods is None:
            return None
        lineage = names.classes.lineage
        return [
            *found.targets,
            *(
                Function(each, None if "staticmethod" in decorator_names(each) else Instance(each.cls))
                for each in methods
                if each.cls
                if None in receivers
                or any(one.scope in lineage(each.cls) or each.cls in lineage(one.scope) for one in classes)
            ),
        ]

    def _find_methods(self, name: str) -> list[Scope] | None:
        others = self._project.defining([name])
        modules = [self._project.home, *(others or ())]
        if others is None or any(name in each.stores or each.may_replace(name) for each in modules):
            return None
        classes = (cls for module in modules for cls in module.classes_defining(name))
        found = [each.value for cls in classes for each in cls.bindings[name]]
        methods = [each for each in found if isinstance(each, Scope) and each.is_function]
        return methods if methods == found and not any(map(_may_be_getter, methods)) else None

    def _own_classes(self, scope: Scope, node: ast.expr) -> list[Scope]:
        """Those whose members an object may have, if that is known."""
        meanings = self._names.meanings(scope, node)
        known = [each for each in meanings if isinstance(each, Instance)]
        return (
            [cls for each in known for cls in self._names.classes.kin(each.scope)]
            if known == meanings
            else []
        )


def sequences_in(module: Module) -> list[Scope]:
    return [each for each in module.classes_defining("__getitem__") if module.classes_defining("__len__")]


def _imports(module: Module, package: str) -> bool:
    return any(each.parts[:1] == (package,) for each in module.imports)


def _may_be_getter(member: object) -> bool:
    if not isinstance(member, Scope) or not member.is_function:
        return False
    return len(member.parameters) == 1 and bool(decorator_names(member) - _NO_GETTERS)


def _always_has(cls: Scope, name: str) -> bool:
    stores = (each.scope for each in cls.module.stores.get(name, ()))
    return name in cls.bindings or any(each.cls is cls and each.name in CONSTRUCTORS for each in stores)
