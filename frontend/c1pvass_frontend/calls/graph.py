"""Who surely or likely calls whom, in one file and its neighbours."""

import ast
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from c1pvass_frontend import graphs
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.calls.neighbours import Neighbours
from c1pvass_frontend.calls.sites import Site, SiteFinder
from c1pvass_frontend.calls.sketch import Node, Sketch
from c1pvass_frontend.index.constants import NotConstant, constant
from c1pvass_frontend.index.files import Files
from c1pvass_frontend.index.project import Project
from c1pvass_frontend.index.scopes import Module, Scope
from c1pvass_frontend.index.terms import called_name
from c1pvass_frontend.index.usage import Usage

if TYPE_CHECKING:
    from c1pvass_frontend.calls.descent import Walked
    from c1pvass_frontend.calls.doubts import Account, Doubt
    from c1pvass_frontend.calls.hooks import Hook
    from c1pvass_frontend.calls.leads import Step
    from c1pvass_frontend.calls.parts import Parts
    from c1pvass_frontend.calls.reach import Reach
    from c1pvass_frontend.calls.summaries import Summaries

MOST_LINES = 6_000
"""Of one cycle. A longer one is broken up, and what is left out stands in the way of its proofs."""
_MOST_ABROAD = 12


class CallGraph:
    def __init__(self, home: Module, files: Files | None = None) -> None:
        self.home = home
        self.project = Project(home, files or Files())
        self._neighbours = Neighbours(self.project)
        self.names = Names(self.project, self._neighbours.is_near, everywhere=Names(self.project))
        self.finder = SiteFinder(self.names, self._neighbours, self.usage)
        self.accounts: dict[Scope, Account] = {}
        """What the program of each cycle holds, by the cycle's first function. The lowering leaves it."""
        self._sites: dict[Scope, list[Site]] = {}
        self._leads: dict[Scope, list[Step]] = {}
        self._reaches: dict[object, Reach] = {}
        self._incoming: dict[Scope, list[Site]] = {}

    @cached_property
    def cycles(self) -> list[list[Scope]]:
        """Those that run through this file, and those of others that it starts with a known number."""
        suspects = dict.fromkeys(self._sketch.suspects())
        for scope in graphs.reachable(
            list(suspects), lambda each: [one for one in self.callees(each) if one.is_copy]
        ):
            suspects[scope] = None
        found = [part for cycle in self._among(suspects, self.sites) for part in self._broken_up(cycle)]
        ordered = [sorted(cycle, key=_reading_order) for cycle in found if self._matters(cycle)]
        return sorted(ordered, key=lambda cycle: cycle[0].position)

    def _among(self, scopes: Collection[Scope], sites: Callable[[Scope], list[Site]]) -> list[list[Scope]]:
        members = set(scopes)
        return graphs.cycles(
            scopes, lambda scope: [each.callee for each in sites(scope) if each.callee in members]
        )

    def _broken_up(self, cycle: list[Scope]) -> Iterator[list[Scope]]:
        own = [each for each in cycle if each.module is self.home or each.is_copy]
        if own and len(cycle) - len(own) > _MOST_ABROAD:
            for part in self._among(own, self.sites):
                yield from self._broken_up(part)
        elif sum(each.line_count for each in cycle) > MOST_LINES:
            yield from self._among(
                cycle, lambda scope: [each for each in self.sites(scope) if each.is_certain]
            )
        else:
            yield cycle

    def _matters(self, cycle: list[Scope]) -> bool:
        if any(each.module is self.home for each in cycle):
            return not all(each.is_copy for each in cycle)
        near = {*cycle, *(site.caller for function in cycle for site in self.calls_of(function))}
        own = (
            site for function in near for site in self.calls_of(function) if site.caller.module is self.home
        )
        return len(cycle) <= _MOST_ABROAD and any(
            self.is_known(site.caller, each) for site in own for each in site.arguments
        )

    @cached_property
    def _sketch(self) -> Sketch:
        return Sketch(self.names, self._neighbours, self.finder, self.callees)

    @cached_property
    def recursive(self) -> dict[Scope, int]:
        """For each function on a cycle, the place of that in `cycles`."""
        return {function: place for place, cycle in enumerate(self.cycles) for function in cycle}

    @cached_property
    def hooks(self) -> "list[Hook]":
        """The attribute hooks of this file that come back to themselves."""
        if not self.home.has_hooks:
            return []
        from c1pvass_frontend.calls.hooks import looping_hooks

        return looping_hooks(self.names)

    @cached_property
    def summaries(self) -> "Summaries":
        from c1pvass_frontend.calls.summaries import Summaries

        return Summaries(self)

    @cached_property
    def parts(self) -> "Parts":
        from c1pvass_frontend.calls.parts import Parts

        return Parts(self)

    def ways_back(self, cycle: Sequence[Scope], walked: "Walked | None" = None) -> "tuple[Doubt, ...]":
        """What stands in the way of a proof about a cycle, since its program leaves it out."""
        from c1pvass_frontend.calls.doubts import ways_back

        return ways_back(self, cycle, walked)

    @cached_property
    def small_project(self) -> list[Module] | None:
        from c1pvass_frontend.calls.surroundings import small_project

        return small_project(self.project)

    def leads(self, scope: Scope) -> "list[Step]":
        from c1pvass_frontend.calls.leads import leads_of

        if scope not in self._leads:
            self._leads[scope] = leads_of(self, scope)
        return self._leads[scope]

    def reach(
        self, own: Collection[Module], more: Collection[Module] = (), awaited: Collection[str] = ()
    ) -> "Reach":
        from c1pvass_frontend.calls.reach import Reach

        key = frozenset(own), frozenset(more), frozenset(awaited)
        if key not in self._reaches:
            self._reaches[key] = Reach(self, dict.fromkeys([*own, *more]), own, awaited)
        return self._reaches[key]

    @cached_property
    def _mentioners(self) -> dict[Node, list[Node]]:
        found: dict[Node, list[Node]] = {}
        for node, successors in self._sketch.edges.items():
            for each in successors:
                found.setdefault(each, []).append(node)
        return found

    def calls_of(self, function: Scope) -> list[Site]:
        """In this file, and in the functions of others that the search for cycles has met."""
        if function not in self._incoming:
            original = function.wraps or function

            def onward(node: Node) -> list[Node]:
                is_passed = node is original or not isinstance(node, Scope) or node.is_class
                return self._mentioners.get(node, []) if is_passed else []

            callers = [
                each for each in graphs.reachable(list[Node]([original]), onward) if isinstance(each, Scope)
            ]
            callers += [each for each in self._sites if each.is_copy]
            if function.is_method and function.name.endswith("__") and function.name != "__init__":
                callers += [each for each in self.home.scopes if _may_hold(each, function)]
            sites = (site for each in dict.fromkeys(callers) for site in self.sites(each))
            self._incoming[function] = [site for site in sites if site.callee is function]
        return self._incoming[function]

    def callees(self, scope: Scope) -> list[Scope]:
        return [site.callee for site in self.sites(scope)]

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
        usages = scope.module.usages
        if scope.node not in usages:
            usages[scope.node] = Usage(scope)
        return usages[scope.node]

    def sites(self, scope: Scope) -> list[Site]:
        if scope not in self._sites:
            self._sites[scope] = self.finder.in_scope(scope)
        return self._sites[scope]


def _reading_order(function: Scope) -> tuple[bool, tuple[str, int, int]]:
    return function.is_copy, (function.wraps or function).position


def _may_hold(scope: Scope, method: Scope) -> bool:
    """Whether a scope may have an object on which syntax runs this special method."""
    own = scope.method.cls if scope.method else None
    return own is method.cls or (method.cls is not None and method.cls.name in scope.mentioned)
