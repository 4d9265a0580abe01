"""Which callers go with a cycle: those that can tell how it is started, or what it must give."""

import ast
from collections.abc import Sequence

from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.calls.sites import Site
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.terms import called_name, is_integer_literal, terms

_MOST_LEVELS = 3
_MOST_CALLERS = 16


def callers_of(graph: CallGraph, cycle: Sequence[Scope]) -> list[Scope]:
    """Leaving one out is safe: the functions that it calls then count as open to any argument."""
    choice = _Choice(graph, cycle)
    for site in (site for function in cycle for site in graph.calls_of(function)):
        if len(choice.chosen) < _MOST_CALLERS and choice.matters(site, 0):
            choice.chosen[site.caller] = None
    return sorted(list(choice.chosen)[-_MOST_CALLERS:], key=lambda scope: scope.position)


class _Choice:
    def __init__(self, graph: CallGraph, cycle: Sequence[Scope]) -> None:
        self._graph, self._cycle = graph, cycle
        self._parameters = {function: _numbers(graph, function) for function in cycle}
        self._shared = _shared_numbers(graph, cycle)
        self._is_abroad = all(function.module is not graph.home for function in cycle)
        self.chosen: dict[Scope, None] = {}

    def matters(self, site: Site, level: int) -> bool:
        """On the way, this chooses those of the caller's own callers that do."""
        graph, shared, caller = self._graph, self._shared, site.caller
        if caller.is_class or caller in self._cycle or level == _MOST_LEVELS:
            return False
        given = _given(site, self._parameters.get(site.callee)) if any(self._parameters.values()) else []
        goes_up = caller not in graph.recursive and (bool(shared) or _forwards(caller, given))
        above = graph.calls_of(caller) if goes_up else []
        useful = [each.caller for each in above if self.matters(each, level + 1)]
        self.chosen.update(dict.fromkeys(useful))
        if useful or caller.module is not graph.home:
            return bool(useful)
        if any(each and graph.is_known(caller, each) for each in given):
            return True
        if self._is_abroad:
            return False
        if site.callee.is_private and (shared or any(map(_may_be_known, given))):
            return True
        return _checks_result(site) or (bool(shared) and (bool(caller.asserts) or self._watches(caller)))

    def _watches(self, caller: Scope) -> bool:
        return caller.is_function and not self._shared.isdisjoint(self._graph.usage(caller).limited)


def _numbers(graph: CallGraph, function: Scope) -> list[str]:
    """The parameters that are used as numbers."""
    usage = graph.usage(function)
    numbers = (usage.integers | usage.ordered | usage.stepped) - usage.others
    return [each.arg for each in function.parameters if each.arg in numbers]


def _shared_numbers(graph: CallGraph, cycle: Sequence[Scope]) -> set[str]:
    """The attributes and outer variables that a cycle, or a function that it calls, steps or compares."""
    scopes = {*cycle, *(callee for function in cycle for callee in graph.callees(function))}
    return {
        key
        for scope, usage in ((each, graph.usage(each)) for each in scopes)
        for key in (usage.counters & (usage.stepped | usage.limited)) | (usage.ordered - usage.others)
        if key.startswith(".") or scope.owner(key) not in (None, scope)
    }


def _given(site: Site, names: list[str] | None) -> list[ast.expr | None]:
    """What a call may pass for these parameters, or else for any. `None` stands for a default."""
    values = [site.values_for(name) for name in names or ()]
    default: list[ast.expr | None] = [None]
    if not values or None in values:
        return [*site.arguments, *(default if site.callee.defaults else ())]
    return [each for value in values for each in value or default]


def _forwards(caller: Scope, given: list[ast.expr | None]) -> bool:
    return not terms(*filter(None, given)).isdisjoint(parameter.arg for parameter in caller.parameters)


def _may_be_known(value: ast.expr | None) -> bool:
    return (
        not isinstance(value, ast.Subscript | ast.Call) or called_name(value) == "len" or bool(terms(value))
    )


def _checks_result(site: Site) -> bool:
    """Whether the caller has an assertion that compares what the call gives with a number."""
    if not site.caller.asserts:
        return False
    results = {
        name
        for name, bindings in site.caller.bindings.items()
        for each in bindings
        if each.kind != "parameter" and getattr(each.target, "lineno", 0) == site.node.lineno
    }
    for node in (node for each in site.caller.asserts for node in ast.walk(each.test)):
        sides = [node.left, *node.comparators] if isinstance(node, ast.Compare) else []
        others = [side for side in sides if side is not site.node and results.isdisjoint(terms(side))]
        numbers = (is_integer_literal(side) or isinstance(side, ast.Name | ast.BinOp) for side in others)
        if len(others) < len(sides) and any(numbers):
            return True
    return False
