"""Which callers go with a cycle: those that can tell how it is started, or what it must give."""

import ast
from collections.abc import Sequence

from c1pvass_frontend.scan.callgraph import CallGraph
from c1pvass_frontend.scan.parameters import tested_parameters
from c1pvass_frontend.scan.scopes import Scope
from c1pvass_frontend.scan.selection import checks_result
from c1pvass_frontend.scan.shared import SharedCounters
from c1pvass_frontend.scan.sites import Site
from c1pvass_frontend.scan.terms import called_name, terms

_MOST_LEVELS = 3
_MOST_CALLERS = 16


def callers_of(graph: CallGraph, cycle: Sequence[Scope]) -> list[Scope]:
    """Leaving one out is safe: the functions that it calls then count as open to any argument."""
    parameters, shared = tested_parameters(graph, cycle), SharedCounters(graph, cycle).tested
    is_abroad = all(function.module is not graph.home for function in cycle)
    chosen: dict[Scope, None] = {}

    def matters(site: Site, level: int) -> bool:
        caller = site.caller
        if caller.is_class or caller in cycle or level == _MOST_LEVELS:
            return False
        given = _given(site, parameters.get(site.callee)) if parameters else []
        goes_up = caller not in graph.recursive and (bool(shared) or _forwards(caller, given))
        useful = [each.caller for each in graph.calls_of(caller) if goes_up and matters(each, level + 1)]
        chosen.update(dict.fromkeys(useful))
        if useful or caller.module is not graph.home:
            return bool(useful)
        if any(each and graph.is_known(caller, each) for each in given):
            return True
        if is_abroad:
            return False
        if site.callee.is_private and (shared or any(map(_may_be_known, given))):
            return True
        return checks_result(site) or (bool(shared) and (bool(caller.asserts) or watches(caller)))

    def watches(caller: Scope) -> bool:
        return caller.is_function and not shared.isdisjoint(graph.usage(caller).limited)

    for site in (site for function in cycle for site in graph.calls_of(function)):
        if len(chosen) < _MOST_CALLERS and matters(site, 0):
            chosen[site.caller] = None
    return sorted(list(chosen)[-_MOST_CALLERS:], key=lambda scope: scope.position)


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
