"""Whether a cycle may have a counter among its parameters."""

import ast
from collections.abc import Sequence

from c1pvass_frontend.bounds import UNBOUNDED
from c1pvass_frontend.scan.callgraph import CallGraph
from c1pvass_frontend.scan.ranges import declared_range
from c1pvass_frontend.scan.scopes import Scope
from c1pvass_frontend.scan.sites import Site
from c1pvass_frontend.scan.terms import is_integer_literal, terms


def tested_parameters(graph: CallGraph, cycle: Sequence[Scope]) -> dict[Scope, list[str]]:
    """Those that are tested as integers, themselves or by way of a local or a helper, or have a range.

    There are none unless the cycle's own calls may carry one of them.
    """
    inner, found = graph.calls_within(cycle), {}
    for function in cycle:
        tested = _tested(graph, function)
        found[function] = [each.arg for each in function.parameters if each.arg in tested]
    return (
        found if any(_may_carry(graph, site, name) for site in inner for name in found[site.callee]) else {}
    )


def _tested(graph: CallGraph, function: Scope) -> set[str]:
    usage = graph.usage(function)
    tested = (usage.tested & (usage.counters | usage.strides)) | usage.ordered
    stepped = (each.arg for each in function.parameters if each.arg in usage.stepped - usage.others - tested)
    tested |= {name for name in stepped if _is_held_to_a_bound(graph, function, name)}
    untested = {each.arg for each in function.parameters} - tested - usage.others
    for site in graph.helper_calls(function) if untested else ():
        if untested & terms(*site.arguments):
            tested |= _checked_by_helper(graph, site)
    return tested - usage.others - {function.receiver}


def _is_held_to_a_bound(graph: CallGraph, function: Scope, name: str) -> bool:
    """By a declared range, by an imported check, or by a test that its callers show to be of an integer."""
    usage, declarations = graph.usage(function), (function.annotations.get(name), function.defaults.get(name))
    lent = usage.lent(name) if name in usage.integers and function.module.imported_names else []
    return (
        declared_range(graph.project, function, *declarations) != UNBOUNDED
        or any(graph.border.is_imported_check(function, call) for call in lent)
        or (name in usage.limited and _is_given_integer(graph, function, name))
    )


def _checked_by_helper(graph: CallGraph, site: Site) -> set[str]:
    helper, found = graph.usage(site.callee), set()
    for name in (each.arg for each in site.callee.parameters if each.arg in helper.limited - helper.others):
        values = site.values_for(name)
        given = terms(*(site.arguments if values is None else values))
        is_number = name in helper.ordered or name in helper.integers
        found |= given if is_number else given & graph.usage(site.caller).integers
    return found


def _is_given_integer(graph: CallGraph, function: Scope, name: str) -> bool:
    for site in graph.calls_of(function):
        values = site.values_for(name) or []
        if any(map(is_integer_literal, values)) or any(key.isupper() for key in terms(*values)):
            return True
        if values and site.caller.is_function and terms(*values) & graph.usage(site.caller).counters:
            return True
    return False


def _may_carry(graph: CallGraph, site: Site, name: str) -> bool:
    """Whether a call may give a parameter its default, a constant, or something made of the caller's own."""
    values, usage = site.values_for(name), graph.usage(site.caller)
    if not values or (name in site.callee.defaults and site.callee.is_method):
        return True
    if any(graph.is_known(site.caller, each) for each in values):
        return True
    return any(
        key in usage.inputs or key not in site.caller.bindings for key in terms(*values) - usage.others
    )


def has_runaway_parameter(graph: CallGraph, cycle: Sequence[Scope]) -> bool:
    """Whether some call may step a counter and change nothing else."""
    return any(_may_run_away(graph, site) for site in graph.calls_within(cycle))


def _may_run_away(graph: CallGraph, site: Site) -> bool:
    function, usage = site.caller, graph.usage(site.caller)
    parameters = {parameter.arg for parameter in function.parameters}
    stepped = (parameters & usage.stepped & usage.counters) - usage.indexes
    if not stepped or site.handed:
        return False

    def is_as_given(name: str) -> bool:
        return [each.kind for each in function.bindings.get(name, ())] == ["parameter"]

    def is_same(node: ast.expr) -> bool:
        node = node.value if isinstance(node, ast.Starred) else node
        if isinstance(node, ast.Name):
            return node.id in parameters or node.id not in function.bindings
        if isinstance(node, ast.Attribute):
            holder = getattr(node.value, "id", None)
            return holder not in function.bindings or (
                function.is_method and holder in function.positional[:1]
            )
        return isinstance(node, ast.Constant | ast.Compare) or isinstance(getattr(node, "op", None), ast.Not)

    counted = [
        each
        for each in site.arguments
        if terms(each) & (stepped | (usage.inputs - parameters) - usage.others)
    ]
    is_moved = any(not (isinstance(each, ast.Name) and is_as_given(each.id)) for each in counted)
    return is_moved and all(is_same(each) for each in site.arguments if each not in counted)
