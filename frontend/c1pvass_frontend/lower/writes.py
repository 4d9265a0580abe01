"""What the calls that a program leaves out do to its shared variables.

What a sure or likely callee writes is forgotten at the call. What a call only possibly writes goes into the
`may_write` of its effect. Both wait until all procedures are lowered, when the variables are known.
"""

import ast
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

from c1pvass_frontend.calls.doubts import Outlook, modules_of
from c1pvass_frontend.calls.library import READERS
from c1pvass_frontend.calls.natures import resized
from c1pvass_frontend.calls.summaries import Deed
from c1pvass_frontend.calls.writers import Shared, indirect_writes
from c1pvass_frontend.frozen import changed
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.terms import last_name, root_of
from c1pvass_frontend.lower.variables import Origin, Variables
from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.instructions import Effect
from c1pvass_frontend.program.program import Facts
from c1pvass_frontend.span import Span
from c1pvass_frontend.syntax import descendants

_MOST_CALLS = 120
"""In a cycle that makes more, any unknown call is taken to write whatever has a writer."""


class Narrowed(NamedTuple):
    """The calls that may write a variable, and the functions that they may run to do so."""

    places: list[Span]
    writers: list[Scope]


class Writes:
    def __init__(self, variables: Variables, flags: Collection[Variable]) -> None:
        self._variables, self._graph = variables, variables.graph
        self._shared = {
            variable: origin
            for variable, origin in variables.origins.items()
            if variable.owner is None or not variables.is_private(variable)
        }
        self._followed = {span for span, _ in variables.account.followed}
        self._by_name: dict[str, list[Variable]] = {}
        for variable, origin in self._shared.items():
            self._by_name.setdefault(origin.name, []).append(variable)
        self.anywhere: set[Variable] = set()
        """Those of the narrowed variables that any unknown call may write after all."""
        counted = {
            each: origin for each, origin in self._shared.items() if self._is_counted(each, origin, flags)
        }
        variables.account.shared = {Shared(*origin): set() for origin in counted.values()}
        is_small = sum(len(each.calls) for each in variables.cycle) <= _MOST_CALLS
        self.narrowed = {
            each: self._narrow(origin)
            for each, origin in counted.items()
            if is_small and self._is_moved(each, origin, flags)
        }
        carried = ((each, length) for each, length in variables.lengths.items() if length and is_small)
        self.narrowed |= {length: self._resizing(each) for each, length in carried if self._is_carried(each)}

    def forgotten(self, deeds: Iterable[Deed]) -> list[Variable]:
        """The variables that these deeds change."""
        found = {
            variable
            for deed in deeds
            for variable in self._by_name.get(deed.key.removeprefix("."), ())
            if _changes(deed, self._shared[variable])
        }
        return sorted(found, key=lambda each: each.number)

    def spoiling(
        self, facts: Mapping[Variable, Facts], pauses: list[Span]
    ) -> Callable[[Effect, list[Span]], Effect]:
        """What gives an effect, by the places that it comes from, its `may_write`."""
        exposed = [each for each, known in facts.items() if known.outside_writes]
        always = frozenset(each for each in exposed if each not in self.narrowed or each in self.anywhere)
        by_line: dict[tuple[str, int], list[tuple[Span, Variable]]] = {}
        for variable in (each for each in exposed if each in self.narrowed):
            for place in self.narrowed[variable].places:
                by_line.setdefault((place.path, place.line), []).append((place, variable))

        def settled(effect: Effect, sources: list[Span]) -> Effect:
            near = (
                (source, each)
                for source in (sources if by_line else ())
                for line in range(source.line, source.end_line + 1)
                for each in by_line.get((source.path, line), ())
            )
            inside = [(place, variable) for source, (place, variable) in near if _holds(source, place)]
            for place, variable in inside:
                if variable in self._shared:
                    self._variables.account.shared[Shared(*self._shared[variable])].add(place)
            found = frozenset(variable for _, variable in inside)
            if effect.kind != "call":
                return changed(effect, kind="call", may_write=found) if found else effect
            return changed(
                effect, may_write=None if any(each in pauses for each in sources) else always | found
            )

        return settled

    def _is_counted(self, variable: Variable, origin: Origin, flags: Collection[Variable]) -> bool:
        """Whether a proof may rest on it."""
        usages = [self._graph.usage(each) for each in self._variables.scopes]
        keys = {origin.key, f".{origin.name}"}
        is_number = any(not keys.isdisjoint((each.integers | each.ordered) - each.others) for each in usages)
        is_tested = any(not keys.isdisjoint(each.tested) for each in usages)
        is_filled = any(not keys.isdisjoint(each.consumed) for each in usages)
        return is_tested and (is_number or is_filled or variable in flags)

    def _is_moved(self, variable: Variable, origin: Origin, flags: Collection[Variable]) -> bool:
        """Whether the program steps, sets or fills it, or compares it by size.

        For any other variable it is not worth finding out which calls may write it: all may.
        """
        keys = {origin.key, f".{origin.name}"}
        usages = map(self._graph.usage, (*self._variables.cycle, *self._variables.account.helpers))
        return any(
            not keys.isdisjoint(each.ordered | each.consumed | (each.stepped & each.integers))
            or (variable in flags and not keys.isdisjoint(each.limited))
            for each in usages
        )

    @cached_property
    def _outlook(self) -> Outlook:
        variables, graph = self._variables, self._graph
        reach = graph.reach(modules_of(graph, variables.scopes))
        return Outlook(graph, reach, variables.scopes, set(variables.cycle), variables.account)

    def _narrow(self, origin: Origin) -> Narrowed:
        shared, outlook = Shared(*origin), self._outlook
        writers = outlook.writers(shared)
        places = [_span(scope, node) for scope, node, _ in outlook.leading_to(writers)]
        own = [
            (scope, node)
            for scope in self._variables.scopes
            if origin.is_attribute
            for node in indirect_writes(scope, origin.name, scope not in self._variables.numbers)
        ]
        unfollowed = {_span(*each): each[0] for each in own if _span(*each) not in self._followed}
        return Narrowed(
            [*places, *unfollowed], [*(outlook.met(writers) if places else []), *unfollowed.values()]
        )

    def _is_carried(self, container: Variable) -> bool:
        """Whether a loop or a further call goes on with it. If not, any call may be taken to resize it."""
        scope = self._variables.origins[container].scope
        cycle = self._variables.cycle
        calls = (site for each in scope.family() for site in self._graph.sites(each) if site.callee in cycle)
        given = {last_name(node) for site in calls for each in site.arguments for node in descendants(each)}
        return scope in cycle and (
            container.name in given or bool(scope.children) or scope not in self._graph.recursive
        )

    def _resizing(self, container: Variable) -> Narrowed:
        """A list may have other names, and its items may know it."""
        names, scopes, outlook = self._graph.names, self._variables.scopes, self._outlook
        resizers = [each for each in outlook.functions() if resized(names, each)]
        places = [_span(scope, node) for scope, node, _ in outlook.leading_to(resizers)]
        for scope in scopes:
            places += [_span(scope, node) for node, _, _ in resized(names, scope) if not _is_item_set(node)]
            places += [_span(scope, call) for call in scope.calls if _is_on_item(scope, call, container.name)]
        return Narrowed(places, resizers)


def _changes(deed: Deed, origin: Origin) -> bool:
    if deed.owner:
        return origin.scope.node is deed.owner.node and not origin.is_attribute
    return origin.is_attribute or (deed.verb != "writes own" and not origin.scope.is_function)


def _holds(outer: Span, inner: Span) -> bool:
    return outer[1:3] <= inner[1:3] and inner[3:] <= outer[3:]


def _span(scope: Scope, node: Any) -> Span:
    return scope.module.source.span(node)


def _is_item_set(node: ast.expr) -> bool:
    return (
        isinstance(node, ast.Subscript)
        and isinstance(node.ctx, ast.Store)
        and not isinstance(node.slice, ast.Slice)
    )


def _is_on_item(scope: Scope, call: ast.Call, container: str) -> bool:
    """As `handles[0].close()` is, but not `names[0].strip()`."""
    if not isinstance(call.func, ast.Attribute) or call.func.attr in READERS:
        return False
    root = root_of(call.func)
    bindings = scope.bindings.get(root.id, ()) if isinstance(root, ast.Name) else ()
    sources = [root, *(root_of(each.value) for each in bindings if isinstance(each.value, ast.expr))]
    return any(getattr(each, "id", None) == container for each in sources)
