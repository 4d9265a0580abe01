"""Whether a cycle may have a counter among its parameters."""

import ast
from collections.abc import Sequence

from c1pvass_frontend.scan.annotations import may_declare_range
from c1pvass_frontend.scan.callgraph import CallGraph
from c1pvass_frontend.scan.scopes import MOST_INLINED_LEVELS, Scope
from c1pvass_frontend.scan.sites import Site
from c1pvass_frontend.scan.terms import is_integer_literal, literal_type, terms
from c1pvass_frontend.syntax import descendants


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
    untested = {each.arg for each in function.parameters} - tested - usage.others
    tested |= {name for name in untested & usage.stepped if _may_be_held_to_a_bound(graph, function, name)}
    if untested - tested:
        tested |= _checked_by_helpers(graph, function, MOST_INLINED_LEVELS)
    return tested - usage.others


def _may_be_held_to_a_bound(graph: CallGraph, function: Scope, name: str) -> bool:
    """By a declared range, by imported code, or by a test that something else shows to be of an integer."""
    usage = graph.usage(function)
    if may_declare_range(function, function.annotations.get(name)) or isinstance(
        function.defaults.get(name), ast.Call
    ):
        return True
    if name in usage.integers and any(_is_imported(function, each) for each in usage.lent(name)):
        return True
    return name in usage.limited and (
        any(_is_integer_setting(function, key) for key in usage.compared_with(name))
        or _is_given_integer(graph, function, name)
    )


def _checked_by_helpers(graph: CallGraph, scope: Scope, levels: int) -> set[str]:
    usage, found = graph.usage(scope), set()
    for site in graph.helper_calls(scope) if levels else ():
        if usage.inputs.isdisjoint(terms(*site.arguments) - usage.others):
            continue
        helper, deeper = graph.usage(site.callee), _checked_by_helpers(graph, site.callee, levels - 1)
        checked = (helper.limited | deeper) - helper.others
        for name in (each.arg for each in site.callee.parameters if each.arg in checked):
            values = site.values_for(name)
            given = terms(*(site.arguments if values is None else values))
            is_number = name in deeper or name in helper.ordered or name in helper.integers
            found |= given if is_number else given & usage.integers
    return usage.with_sources(found)


def _is_imported(scope: Scope, call: ast.Call) -> bool:
    return getattr(getattr(call.func, "value", call.func), "id", None) in scope.module.imported_names


def _is_integer_setting(scope: Scope, key: str) -> bool:
    owner = scope.owner(key)
    bindings = owner.bindings[key] if owner and owner is not scope else []
    return any(is_integer_literal(each.value) for each in bindings)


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
        is_test = isinstance(node, ast.Compare) or isinstance(getattr(node, "op", None), ast.Not)
        return is_test or literal_type(node) is not None

    counted = [
        each
        for each in site.arguments
        if terms(each) & (stepped | (usage.inputs - parameters) - usage.others)
    ]
    is_moved = any(not (isinstance(each, ast.Name) and is_as_given(each.id)) for each in counted)
    fresh = [each for each in site.arguments if each not in counted and not is_same(each)]
    return is_moved and all(_goes_no_further(graph, site, each) for each in fresh)


def _goes_no_further(graph: CallGraph, site: Site, argument: ast.expr) -> bool:
    """Whether it is for another function that only looks at it, as at an error that it logs."""
    callee = site.callee
    names = {each.arg for each in callee.parameters if argument in (site.values_for(each.arg) or ())}
    if callee is site.caller or not names:
        return False
    onward = (
        each for call in graph.sites(callee) if call.callee in graph.recursive for each in call.arguments
    )
    read = {node.id for each in onward for node in descendants(each) if isinstance(node, ast.Name)}
    return read.isdisjoint(callee.bindings.keys() - callee.positional) and not names <= read
