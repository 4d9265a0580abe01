"""The places where one function surely or likely runs another."""

import ast
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from c1pvass_frontend.calls.callbacks import Callback, callbacks
from c1pvass_frontend.calls.invocations import accessed, called, hooked, used
from c1pvass_frontend.calls.meanings import Function, Invocation
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.calls.neighbours import Neighbours
from c1pvass_frontend.calls.protocols import Use, place_of, uses
from c1pvass_frontend.index.scopes import Module, Scope
from c1pvass_frontend.index.terms import arguments_of, is_own_object, last_name, terms
from c1pvass_frontend.index.usage import Usage


class Site(NamedTuple):
    caller: Scope
    node: ast.expr
    target: Function
    found: Invocation
    callback: Callback | None = None
    """The callee is an argument of the call, not its target."""

    @property
    def callee(self) -> Scope:
        return self.target.scope

    @property
    def is_certain(self) -> bool:
        """Nothing unknown can be called instead."""
        return not self.callback and not self.found.is_open

    @property
    def arguments(self) -> list[ast.expr]:
        if self.callback and isinstance(self.node, ast.Call):
            return arguments_of(self.node)
        return [*self.found.args, *(each.value for each in self.found.keywords)]

    def values_for(self, parameter: str) -> list[ast.expr] | None:
        """The argument that a parameter gets: none for its default, and `None` if that is hard to say."""
        found, positional = self.found, self.callee.positional[bool(self.target.receiver) :]
        if self.callback or self.target.preset_in:
            return None
        if named := [each.value for each in found.keywords if each.arg == parameter]:
            return named
        if ast.Starred in map(type, found.args) or not all(each.arg for each in found.keywords):
            return None
        place = positional.index(parameter) if parameter in positional else len(found.args)
        return list(found.args[place : place + 1])


class SiteFinder:
    def __init__(self, names: Names, neighbours: Neighbours, usage: Callable[[Scope], Usage]) -> None:
        self._names, self._neighbours, self._usage = names, neighbours, usage

    def in_scope(self, scope: Scope) -> list[Site]:
        sites: list[Site] = []
        for call in scope.calls:
            found = self.resolve(self._names, scope, call)
            if found.targets:
                sites += [Site(scope, call, each, found) for each in found.targets]
            if call.args or call.keywords:
                sites += [
                    Site(scope, call, each.target, found, each)
                    for each in callbacks(self._names, scope, call, found)
                ]
        return sites + self.implicit(scope)

    def resolve(self, names: Names, scope: Scope, call: ast.Call) -> Invocation:
        """Any import is followed for a call that hands on a counter, or the object that holds one."""
        found = called(names, scope, call)
        if (
            found.imports
            and any(map(names.project.locate, found.imports))
            and (self._shares_state(scope, call) or self._neighbours.asks_back(scope, found.imports[0]))
        ):
            return called(names.everywhere, scope, call)
        return found

    def _shares_state(self, scope: Scope, call: ast.Call) -> bool:
        arguments = arguments_of(call)
        if self._neighbours.hands_on_number(scope, call) or any(
            is_own_object(scope, each) for each in arguments
        ):
            return True
        keys = terms(*arguments) if scope.module is self._names.project.home and scope.is_function else set()
        if not keys:
            return False
        usage = self._usage(scope)
        counters = usage.counters & usage.stepped
        holds_counter = any(key.startswith(".") for key in counters) and not keys.isdisjoint(scope.positional)
        return holds_counter or not keys.isdisjoint(counters)

    def implicit(self, scope: Scope) -> list[Site]:
        """Those of the operators and attribute accesses that run a method."""
        return [
            Site(scope, node, target, found)
            for node, found in self._implicit(scope)
            for target in found.targets
        ]

    def _implicit(self, scope: Scope) -> Iterator[tuple[Any, Invocation]]:
        names, module, method = self._names, scope.module, scope.method
        lineage = names.classes.lineage(method.cls) if method and method.cls else []
        properties = module.properties.union(*(each.module.properties for each in lineage[1:]))
        for node in (*scope.attributes, *scope.stores) if properties else ():
            if node.attr in properties:
                yield node, accessed(names, scope, node)
        if module.has_hooks and method:
            reflective = (
                each for each in scope.calls if last_name(each.func) in ("getattr", "hasattr", "setattr")
            )
            for access in (*scope.attributes, *scope.stores, *reflective):
                yield access, hooked(names, scope, access)
        for parent in scope.nodes if module.has_special_methods else ():
            for use in uses(scope, parent):
                if _may_be_defined(use, module, lineage):
                    yield place_of(parent, use), used(names, scope, use)


def _may_be_defined(use: Use, module: Module, lineage: list[Scope]) -> bool:
    """A quick test: whether the file, or a base of the class at hand, has such a special method."""
    return not module.function_names.isdisjoint(use.methods) or any(
        method in cls.bindings for cls in lineage[1:] for method in use.methods
    )
