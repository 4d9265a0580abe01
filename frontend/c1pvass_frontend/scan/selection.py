"""Which cycles are worth lowering: those on which a rule that is on by default could report.

CPV101 needs functions with no way out. Every other rule needs a counter or an assertion on a result.
Each test errs towards lowering.
"""

import ast
from collections.abc import Sequence

from c1pvass_frontend.scan.callgraph import CallGraph
from c1pvass_frontend.scan.exits import may_lack_base_case
from c1pvass_frontend.scan.parameters import has_runaway_parameter, tested_parameters
from c1pvass_frontend.scan.scopes import Scope
from c1pvass_frontend.scan.shared import SharedCounters
from c1pvass_frontend.scan.sites import Site
from c1pvass_frontend.scan.terms import is_integer_literal, is_step, is_stepped_parameter, last_name, terms


def may_have_fault(graph: CallGraph, cycle: Sequence[Scope]) -> bool:
    if all(function.module is not graph.home for function in cycle):
        return _may_be_started_badly(graph, cycle)
    return (
        bool(tested_parameters(graph, cycle))
        or has_runaway_parameter(graph, cycle)
        or SharedCounters(graph, cycle).may_be_faulty
        or any(_has_checked_result(graph, function) for function in cycle)
        or any(_keeps_its_length(graph, site) for site in graph.calls_within(cycle))
        or any(_has_local_count(graph, function) for function in cycle)
        or may_lack_base_case(graph, cycle)
    )


def _may_be_started_badly(graph: CallGraph, cycle: Sequence[Scope]) -> bool:
    """For another file's cycle, this one can only be blamed for an argument that misses the base case."""
    inner = graph.calls_within(cycle)
    if not any(is_stepped_parameter(site.caller, each) for site in inner for each in site.arguments):
        return False
    near = {*cycle, *(site.caller for function in cycle for site in graph.calls_of(function))}
    sites = (site for function in near for site in graph.calls_of(function))
    own = (site for site in sites if site.caller.module is graph.home)
    return any(graph.is_known(site.caller, each) for site in own for each in site.arguments)


def _has_local_count(graph: CallGraph, function: Scope) -> bool:
    """Whether a local is set to a number or a setting, tested, and stepped by no ordinary loop."""
    usage = graph.usage(function)
    for name in (usage.stepped & usage.limited & usage.counters) - usage.indexes:
        bindings = sorted(function.bindings.get(name, ()), key=lambda each: getattr(each.target, "lineno", 0))
        lines = [getattr(each.target, "lineno", 0) for each in bindings if is_step(each)]
        is_set = bool(lines) and isinstance(bindings[0].value, ast.Constant | ast.Name | ast.Attribute)
        ordinary = [line for line in lines if not any(line in handler for handler in usage.handlers)]
        if is_set and not any(line in loop for line in ordinary for loop in usage.loops):
            return True
    return False


def _keeps_its_length(graph: CallGraph, site: Site) -> bool:
    """Whether a function hands itself a parameter that it only measures and reads."""
    if site.callee is not site.caller:
        return False
    usage = graph.usage(site.caller)
    names = (usage.measured - usage.consumed).intersection(site.callee.positional)
    return any(
        name in map(last_name, site.values_for(name) or ())
        and all(last_name(call.func) == site.callee.name for call in usage.lent(name))
        for name in names
    )


def _has_checked_result(graph: CallGraph, function: Scope) -> bool:
    callers = (each for each in graph.possible_callers(function) if each.asserts)
    return any(
        checks_result(site) for each in callers for site in graph.sites(each) if site.callee is function
    )


def checks_result(site: Site) -> bool:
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
