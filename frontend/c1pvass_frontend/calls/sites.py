"""The places where one function may run another, in one file and as far into others as a counter goes."""

import ast
from collections.abc import Iterable
from typing import NamedTuple

from c1pvass_frontend.calls.border import Border
from c1pvass_frontend.calls.invocations import SPECIAL_BUILTINS, handed_functions, invocation
from c1pvass_frontend.calls.meanings import Invocation
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.index.decorators import is_property
from c1pvass_frontend.index.scopes import Module, Scope
from c1pvass_frontend.index.terms import arguments_of, last_name

_MAY_BE_HANDED = {ast.Attribute, ast.Lambda, ast.Call}


class Site(NamedTuple):
    caller: Scope
    node: ast.expr
    callee: Scope
    is_certain: bool = False
    """Nothing unknown can be called instead."""
    handed: bool = False
    """The callee is an argument of the call, not its target."""

    @property
    def arguments(self) -> list[ast.expr]:
        if isinstance(self.node, ast.Call):
            return arguments_of(self.node)
        return [getattr(self.node, part) for part in ("right", "slice") if hasattr(self.node, part)]

    def values_for(self, parameter: str) -> list[ast.expr] | None:
        """The arguments that a parameter may get: none for its default, and `None` if that is hard to say."""
        call, callee = self.node, self.callee
        if not isinstance(call, ast.Call) or self.handed or callee.name != last_name(call.func):
            return None
        if named := [each.value for each in call.keywords if each.arg == parameter]:
            return named
        if any(isinstance(each, ast.Starred) for each in call.args) or not all(
            each.arg for each in call.keywords
        ):
            return None
        if parameter not in callee.positional:
            return []
        place = callee.positional.index(parameter)
        if not callee.is_method:
            return call.args[place : place + 1]
        # Whether a method's first parameter is bound decides between two places.
        return call.args[max(0, place - 1) : place + 1] if place <= len(call.args) else None


class SiteFinder:
    def __init__(self, local: Names, distant: Names, border: Border) -> None:
        self._local, self._distant, self._border = local, distant, border
        self._resolved: dict[tuple[Scope | None, str, str | None], Invocation] = {}
        self._properties: dict[Module, set[str]] = {}

    def in_scope(self, scope: Scope) -> list[Site]:
        sites: list[Site] = []
        functions = scope.module.function_names
        for call in scope.calls:
            if found := self.called(scope, call):
                sites += [Site(scope, call, each.scope, not found.is_open) for each in found.targets]
            for argument in arguments_of(call):
                if (
                    argument.id in functions
                    if type(argument) is ast.Name
                    else type(argument) in _MAY_BE_HANDED
                ):
                    sites += [Site(scope, call, each, handed=True) for each in self.handed(scope, argument)]
        return sites + self.implicit(scope, [*scope.attributes, *scope.operations])

    def called(self, scope: Scope, call: ast.Call) -> Invocation | None:
        """Names are filtered before anything is resolved."""
        module, name = scope.module, last_name(call.func)
        found = None
        if (
            name is None
            or name in module.callable_names
            or (name in SPECIAL_BUILTINS and module.has_special_methods)
        ):
            found = self._invocation(scope, call)
        if name and module.imported_names and not (found and found.targets):
            is_worth_it = self._border.is_worth_crossing(scope, call, name)
            found = invocation(self._distant, scope, call) if is_worth_it else None
        return found

    def handed(self, scope: Scope, argument: ast.expr) -> list[Scope]:
        return [each.scope for each in handed_functions(self._local, scope, argument)]

    def implicit(self, scope: Scope, nodes: Iterable[ast.expr]) -> list[Site]:
        """Those of the operators and attribute accesses that run a method."""
        if scope.method is None:
            return []
        properties = self.properties(scope.module)
        chosen = [each for each in nodes if type(each) is not ast.Attribute or each.attr in properties]
        found = ((node, invocation(self._local, scope, node)) for node in chosen)
        return [
            Site(scope, node, target.scope, not each.is_open)
            for node, each in found
            for target in each.targets
        ]

    def properties(self, module: Module) -> set[str]:
        if module not in self._properties:
            self._properties[module] = {
                each.name for each in module.scopes if each.decorators and is_property(each)
            }
        return self._properties[module]

    def _invocation(self, scope: Scope, call: ast.Call) -> Invocation:
        """`name(...)` and `name.attribute(...)` have the same targets wherever the name means the same."""
        func = call.func
        root, attribute = (func.value, func.attr) if isinstance(func, ast.Attribute) else (func, None)
        owner = scope.owner(root.id) if isinstance(root, ast.Name) else None
        if owner is None or not isinstance(root, ast.Name):
            return invocation(self._local, scope, call)
        if owner.is_function:
            if attribute is None or owner.receiver != root.id or len(owner.bindings[root.id]) > 1:
                return invocation(self._local, scope, call)
            owner = owner.parent
        key = owner, root.id, attribute
        if key not in self._resolved:
            self._resolved[key] = invocation(self._local, scope, call)
        return self._resolved[key]
