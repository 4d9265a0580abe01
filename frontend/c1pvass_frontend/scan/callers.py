"""Which callers go with a cycle: those that can tell how it is started, or what it must give."""

from collections.abc import Sequence

from c1pvass_frontend.scan.callgraph import CallGraph, Site
from c1pvass_frontend.scan.scopes import Scope
from c1pvass_frontend.scan.selection import checks_result, has_tested_parameter, shared_counters
from c1pvass_frontend.scan.usage import terms

_MOST_LEVELS = 3
_MOST_CALLERS = 16


def callers_of(graph: CallGraph, cycle: Sequence[Scope]) -> list[Scope]:
    """Leaving one out is safe: the functions that it calls then count as open to any argument."""
    has_parameter = has_tested_parameter(graph, cycle)
    has_shared = any(shared_counters(graph, cycle))
    is_abroad = all(function.module is not graph.home for function in cycle)
    chosen: dict[Scope, None] = {}

    def matters(site: Site, level: int) -> bool:
        caller = site.caller
        if caller.is_class or caller in cycle or level == _MOST_LEVELS:
            return False
        goes_up = caller not in graph.recursive and (has_shared or (has_parameter and _forwards(site)))
        useful = [each.caller for each in graph.calls_of(caller) if goes_up and matters(each, level + 1)]
        chosen.update(dict.fromkeys(useful))
        if useful or caller.module is not graph.home:
            return bool(useful)
        if has_parameter and (graph.has_known_argument(site) or (site.callee.is_private and not is_abroad)):
            return True
        return not is_abroad and (
            checks_result(site)
            or (has_shared and site.callee.is_private)
            or (has_shared and bool(caller.asserts))
        )

    for site in (site for function in cycle for site in graph.calls_of(function)):
        if len(chosen) < _MOST_CALLERS and matters(site, 0):
            chosen[site.caller] = None
    return sorted(list(chosen)[-_MOST_CALLERS:], key=lambda scope: scope.position)


def _forwards(site: Site) -> bool:
    parameters = {parameter.arg for parameter in site.caller.parameters}
    return any(parameters & terms(argument) for argument in site.arguments)
