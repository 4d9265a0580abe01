"""Who calls whom, in one file and as far into others as a counter is passed."""

import ast
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.scan.border import Border
from c1pvass_frontend.scan.constants import NotConstant, constant
from c1pvass_frontend.scan.decorators import EXITS, external_name, is_property
from c1pvass_frontend.scan.invocations import SPECIAL_BUILTINS, handed_functions, invocation
from c1pvass_frontend.scan.meanings import Invocation
from c1pvass_frontend.scan.names import Names
from c1pvass_frontend.scan.project import Project
from c1pvass_frontend.scan.scopes import Module, Scope
from c1pvass_frontend.scan.terms import called_name
from c1pvass_frontend.scan.usage import Usage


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
            return [*self.node.args, *(keyword.value for keyword in self.node.keywords)]
        return [getattr(self.node, part) for part in ("right", "slice") if hasattr(self.node, part)]

    def values_for(self, parameter: str) -> list[ast.expr] | None:
        """The arguments that a parameter may get: none for its default, and `None` if that is hard to say."""
        call, callee = self.node, self.callee
        if not isinstance(call, ast.Call) or self.handed or callee.name not in _last_names(call.func):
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


def _last_names(node: ast.expr) -> tuple[object, object]:
    return getattr(node, "id", None), getattr(node, "attr", None)


class CallGraph:
    def __init__(self, home: Module) -> None:
        self.home = home
        self.project = Project(home)
        self.local = Names(self.project, follows_imports=False)
        self.distant = Names(self.project, follows_imports=True)
        self.border = Border(self.local)
        self._sites: dict[Scope, list[Site]] = {}
        self._usages: dict[Scope, Usage] = {}
        self._properties: dict[Module, set[str]] = {}
        self._resolved: dict[tuple[Scope | None, str, str | None], Invocation] = {}

    @cached_property
    def cycles(self) -> list[list[Scope]]:
        found = graphs.cycles([scope for scope in self.home.scopes if self.sites(scope)], self.callees)
        ordered = [sorted(cycle, key=lambda scope: scope.position) for cycle in found]
        return sorted(ordered, key=lambda cycle: cycle[0].position)

    @cached_property
    def recursive(self) -> set[Scope]:
        return {function for cycle in self.cycles for function in cycle}

    @cached_property
    def _incoming(self) -> dict[Scope, list[Site]]:
        incoming: dict[Scope, list[Site]] = {}
        for scope in graphs.reachable(self.home.scopes, self.callees):
            for site in self.sites(scope):
                incoming.setdefault(site.callee, []).append(site)
        return incoming

    def calls_of(self, function: Scope) -> list[Site]:
        return self._incoming.get(function, [])

    def calls_within(self, cycle: Sequence[Scope]) -> list[Site]:
        members = set(cycle)
        return [site for function in cycle for site in self.sites(function) if site.callee in members]

    def callees(self, scope: Scope) -> list[Scope]:
        return [site.callee for site in self.sites(scope)]

    def cycles_below(self, function: Scope) -> list[int]:
        """The cycles, by their place in `cycles`, that a call of the function may run."""
        below = graphs.reachable([function], self.callees)
        return [place for place, cycle in enumerate(self.cycles) if cycle[0] in below]

    def may_raise(self, function: Scope) -> bool:
        """Whether the function, or one that it calls, has a `raise` or exits the process."""
        return any(
            scope.raises or any(external_name(scope, call.func) in EXITS for call in scope.calls)
            for scope in graphs.reachable([function], self.callees)
        )

    def is_known(self, scope: Scope, node: ast.expr) -> bool:
        """Whether an argument is an integer constant, perhaps imported, or runs through a `range`."""
        try:
            return type(constant(self.project, scope, node, follow=False)) is int
        except NotConstant:
            name = node.id if isinstance(node, ast.Name) else ""
            sources = (each.value for each in scope.bindings.get(name, ()) if each.kind == "element")
            is_imported = name.isupper() and name in scope.module.imported_names
            return is_imported or "range" in map(called_name, sources)

    def usage(self, scope: Scope) -> Usage:
        if scope not in self._usages:
            self._usages[scope] = Usage(scope)
        return self._usages[scope]

    def sites(self, scope: Scope) -> list[Site]:
        if scope not in self._sites:
            self._sites[scope] = [*self._calls(scope), *self._implicit_calls(scope)]
        return self._sites[scope]

    def _calls(self, scope: Scope) -> list[Site]:
        """Every call in every file comes through here, so names are filtered before anything is resolved."""
        sites: list[Site] = []
        module = scope.module
        callables, functions, imported = module.callable_names, module.function_names, module.imported_names
        for call in scope.calls:
            func = call.func
            name = func.id if type(func) is ast.Name else func.attr if type(func) is ast.Attribute else None
            found = None
            if name is None or name in callables or (name in SPECIAL_BUILTINS and module.has_special_methods):
                found = self._invocation(scope, call)
            arguments = (
                call.args + [keyword.value for keyword in call.keywords] if call.keywords else call.args
            )
            if name and arguments and imported and not (found and found.targets):
                is_worth_it = self.border.is_worth_crossing(scope, call, name, arguments)
                found = invocation(self.distant, scope, call) if is_worth_it else None
            if found:
                sites += [Site(scope, call, each.scope, not found.is_open) for each in found.targets]
            for argument in arguments:
                if (
                    argument.id in functions
                    if type(argument) is ast.Name
                    else type(argument) in _MAY_BE_HANDED
                ):
                    handed = handed_functions(self.local, scope, argument)
                    sites += [Site(scope, call, each.scope, handed=True) for each in handed]
        return sites

    def _invocation(self, scope: Scope, call: ast.Call) -> Invocation:
        """`name(...)` and `name.attribute(...)` have the same targets wherever the name means the same."""
        func = call.func
        root, attribute = (func.value, func.attr) if isinstance(func, ast.Attribute) else (func, None)
        owner = scope.owner(root.id) if isinstance(root, ast.Name) else None
        if owner is None or not isinstance(root, ast.Name):
            return invocation(self.local, scope, call)
        if owner.is_function:
            if attribute is None or owner.receiver != root.id or len(owner.bindings[root.id]) > 1:
                return invocation(self.local, scope, call)
            owner = owner.parent
        key = owner, root.id, attribute
        if key not in self._resolved:
            self._resolved[key] = invocation(self.local, scope, call)
        return self._resolved[key]

    def _implicit_calls(self, scope: Scope) -> list[Site]:
        module = scope.module
        if module not in self._properties:
            decorated = (each for each in module.scopes if each.decorators)
            self._properties[module] = {each.name for each in decorated if is_property(each)}
        properties = self._properties[module]
        nodes = [node for node in scope.attributes if node.attr in properties] if properties else []
        operations = [
            each
            for each in scope.operations
            if not isinstance(each, ast.Attribute) or each.attr in properties
        ]
        found = (
            (node, invocation(self.local, scope, node)) for node in (*nodes, *operations) if scope.method
        )
        return [
            Site(scope, node, target.scope, not each.is_open)
            for node, each in found
            for target in each.targets
        ]


_MAY_BE_HANDED = {ast.Attribute, ast.Lambda, ast.Call}
