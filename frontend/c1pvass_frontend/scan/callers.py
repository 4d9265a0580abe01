"""Which callers go with a cycle: those that can tell how it is started, or what it must give."""

from collections.abc import Sequence

from c1pvass_frontend.scan.callgraph import CallGraph, Site
from c1pvass_frontend.scan.parameters import has_tested_parameter
from c1pvass_frontend.scan.scopes import Scope
from c1pvass_frontend.scan.selection import checks_result
from c1pvass_frontend.scan.shared import SharedCounters
from c1pvass_frontend.scan.terms import terms

_MOST_LEVELS = 3
_MOST_CALLERS = 16


def callers_of(graph: CallGraph, cycle: Sequence[Scope]) -> list[Scope]:
    """Leaving one out is safe: the functions that it calls then count as open to any argument."""
    has_parameter = has_tested_parameter(graph, cycle)
    shared = SharedCounters(graph, cycle).tested
    is_abroad = all(function.module is not graph.home for function in cycle)
    chosen: dict[Scope, None] = {}

    def matters(site: Site, level: int) -> bool:
        caller = site.caller
        if caller.is_class or caller in cycle or level == _MOST_LEVELS:
            return False
        goes_up = caller not in graph.recursive and (bool(shared) or (has_parameter and _forwards(site)))
        useful = [each.caller for each in graph.calls_of(caller) if goes_up and matters(each, level + 1)]
        chosen.update(dict.fromkeys(useful))
        if useful or caller.module is not graph.home:
            return bool(useful)
        if has_parameter and (graph.has_known_argument(site) or (site.callee.is_private and not is_abroad)):
            return True
        if shared and not is_abroad and (site.callee.is_private or caller.asserts or watches(caller)):
            return True
        return not is_abroad and checks_result(site)

    def watches(caller: Scope) -> bool:
        return caller.is_function and not shared.isdisjoint(graph.usage(caller).limited)

    for site in (site for function in cycle for site in graph.calls_of(function)):
        if len(chosen) < _MOST_CALLERS and matters(site, 0):
            chosen[site.caller] = None
    return sorted(list(chosen)[-_MOST_CALLERS:], key=lambda scope: scope.position)


def _forwards(site: Site) -> bool:
    parameters = {parameter.arg for parameter in site.caller.parameters}
    return not parameters.isdisjoint(terms(*site.arguments))
