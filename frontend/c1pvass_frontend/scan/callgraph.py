"""Who calls whom, in one file and as far into others as a counter is passed."""

import ast
from functools import cached_property
from typing import NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.scan.border import Border
from c1pvass_frontend.scan.decorators import EXITS, external_name, is_property
from c1pvass_frontend.scan.invocations import SPECIAL_BUILTINS, handed_functions, invocation
from c1pvass_frontend.scan.meanings import Invocation
from c1pvass_frontend.scan.names import Names
from c1pvass_frontend.scan.project import Project
from c1pvass_frontend.scan.scopes import Module, Scope
from c1pvass_frontend.scan.usage import Usage, usage_of


class Site(NamedTuple):
    caller: Scope
    node: ast.expr
    callee: Scope
    handed: bool
    """The callee is an argument of the call, not its target."""


class CallGraph:
    def __init__(self, home: Module) -> None:
        self.home = home
        self.project = Project(home)
        self.local = Names(self.project, follows_imports=False)
        self.distant = Names(self.project, follows_imports=True)
        self._border = Border(self.local)
        self._sites: dict[Scope, list[Site]] = {}
        self._usages: dict[Scope, Usage] = {}
        self._properties: dict[Module, set[str]] = {}

    @cached_property
    def cycles(self) -> list[list[Scope]]:
        found = graphs.cycles(self.home.scopes, self.callees)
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

    def usage(self, scope: Scope) -> Usage:
        if scope not in self._usages:
            self._usages[scope] = usage_of(scope)
        return self._usages[scope]

    def sites(self, scope: Scope) -> list[Site]:
        if scope not in self._sites:
            self._sites[scope] = self._find_sites(scope)
        return self._sites[scope]

    def _find_sites(self, scope: Scope) -> list[Site]:
        sites = []
        for call in scope.calls:
            found = self._invocation(scope, call)
            if found:
                sites += [Site(scope, call, target.scope, False) for target in found.targets]
            for argument in (*call.args, *[keyword.value for keyword in call.keywords]):
                if type(argument) is not ast.Constant:
                    for function in handed_functions(self.local, scope, argument):
                        sites.append(Site(scope, call, function.scope, True))
        if scope.method:
            properties = self._property_names(scope.module)
            for node in (*scope.operations, *(scope.attributes if properties else ())):
                if not isinstance(node, ast.Attribute) or node.attr in properties:
                    targets = invocation(self.local, scope, node).targets
                    sites += [Site(scope, node, target.scope, False) for target in targets]
        return sites

    def _property_names(self, module: Module) -> set[str]:
        if module not in self._properties:
            decorated = (scope for scope in module.scopes if scope.decorators)
            self._properties[module] = {scope.name for scope in decorated if is_property(scope)}
        return self._properties[module]

    def _invocation(self, scope: Scope, call: ast.Call) -> Invocation | None:
        func = call.func
        name = func.id if type(func) is ast.Name else func.attr if type(func) is ast.Attribute else None
        is_local = name is None or name in scope.module.callable_names or name in SPECIAL_BUILTINS
        if not is_local and type(func) is ast.Name:
            owner = scope.owner(func.id)
            is_local = owner is not None and owner.is_function
        found = invocation(self.local, scope, call) if is_local else None
        if name and not (found and found.targets) and self._border.is_worth_crossing(scope, call, name):
            return invocation(self.distant, scope, call)
        return found
