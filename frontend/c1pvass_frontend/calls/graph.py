"""Who calls whom, in one file and as far into others as a counter is passed."""

import ast
from collections.abc import Collection, Sequence
from functools import cached_property

from c1pvass_frontend import graphs
from c1pvass_frontend.calls.border import Border
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.calls.sites import Site, SiteFinder
from c1pvass_frontend.calls.sketch import Sketch
from c1pvass_frontend.index.constants import NotConstant, constant
from c1pvass_frontend.index.decorators import EXITS, external_name
from c1pvass_frontend.index.files import Files
from c1pvass_frontend.index.project import Project
from c1pvass_frontend.index.scopes import Module, Scope
from c1pvass_frontend.index.terms import called_name
from c1pvass_frontend.index.usage import Usage


class CallGraph:
    def __init__(self, home: Module, files: Files | None = None) -> None:
        self.home = home
        self.project = Project(home, files or Files())
        self.local = Names(self.project, follows_imports=False)
        self.distant = Names(self.project, follows_imports=True)
        self.border = Border(self.local)
        self._finder = SiteFinder(self.local, self.distant, self.border)
        self._sites: dict[Scope, list[Site]] = {}
        self._incoming: dict[Scope, list[Site]] = {}
        self._usages: dict[Scope, Usage] = {}

    @cached_property
    def cycles(self) -> list[list[Scope]]:
        found: list[list[Scope]] = []
        sketch = self._sketch
        callers = filter(sketch.get, sketch)  # Most scopes call nothing that is known.
        for suspects in graphs.cycles(callers, lambda scope: filter(sketch.get, sketch[scope])):
            found += self._cycles_among(dict.fromkeys(suspects))
        ordered = [sorted(cycle, key=lambda scope: scope.position) for cycle in found]
        return sorted(ordered, key=lambda cycle: cycle[0].position)

    def _cycles_among(self, scopes: Collection[Scope]) -> list[list[Scope]]:
        return graphs.cycles(scopes, lambda scope: [each for each in self.callees(scope) if each in scopes])

    @cached_property
    def _sketch(self) -> dict[Scope, list[Scope]]:
        """Whom each scope may call. For those of other files, which are few, it is exact."""
        sketch = Sketch(self.home, self._finder, self.border)
        found = {scope: sketch.callees(scope) for scope in self.home.scopes}
        abroad = (each for callees in found.values() for each in callees if each.module is not self.home)
        pending = list(abroad) if self.home.imported_names else []
        for scope in pending:
            if scope not in found:
                found[scope] = self.callees(scope)
                pending += found[scope]
        return found

    @cached_property
    def recursive(self) -> set[Scope]:
        return {function for cycle in self.cycles for function in cycle}

    @cached_property
    def _possible_callers(self) -> dict[Scope, dict[Scope, None]]:
        callers: dict[Scope, dict[Scope, None]] = {}
        for scope, callees in self._sketch.items():
            for callee in callees:
                callers.setdefault(callee, {})[scope] = None
        return callers

    def possible_callers(self, function: Scope) -> Collection[Scope]:
        return self._possible_callers.get(function, ())

    def calls_of(self, function: Scope) -> list[Site]:
        if function not in self._incoming:
            sites = (site for each in self.possible_callers(function) for site in self.sites(each))
            self._incoming[function] = [site for site in sites if site.callee is function]
        return self._incoming[function]

    def calls_within(self, cycle: Sequence[Scope]) -> list[Site]:
        members = set(cycle)
        return [site for function in cycle for site in self.sites(function) if site.callee in members]

    def callees(self, scope: Scope) -> list[Scope]:
        return [site.callee for site in self.sites(scope)]

    def cycles_below(self, function: Scope) -> list[int]:
        """The cycles, by their place in `cycles`, that a call of the function may run."""
        below = graphs.reachable([function], self.callees)
        return [place for place, cycle in enumerate(self.cycles) if cycle[0] in below]

    def is_helper(self, function: Scope) -> bool:
        """Whether the lowering may inline it."""
        return function.is_short and function not in self.recursive

    def helper_calls(self, scope: Scope) -> list[Site]:
        return [site for site in self.sites(scope) if site.is_certain and self.is_helper(site.callee)]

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
            self._sites[scope] = self._finder.in_scope(scope)
        return self._sites[scope]
