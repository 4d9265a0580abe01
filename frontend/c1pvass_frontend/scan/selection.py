"""Which cycles are worth lowering: those on which a rule that is on by default could report.

CPV101 needs functions with no way out. Every other rule needs a counter or an assertion on a result.
Each test here errs towards lowering.
"""

import ast
import re
from collections.abc import Iterator, Sequence

from c1pvass_frontend.scan.border import is_step
from c1pvass_frontend.scan.callgraph import CallGraph, Site
from c1pvass_frontend.scan.decorators import is_context_manager
from c1pvass_frontend.scan.exits import may_lack_base_case
from c1pvass_frontend.scan.scopes import Binding, Scope
from c1pvass_frontend.scan.usage import is_integer_literal, terms

DEPTH_NAME = re.compile("depth|level|nesting|indent|height", re.IGNORECASE)


def may_have_fault(graph: CallGraph, cycle: Sequence[Scope]) -> bool:
    sites = [site for function in cycle for site in graph.sites(function) if site.callee in cycle]
    if all(function.module is not graph.home for function in cycle):
        # All that this file can be blamed for is an argument that is too far from the base case.
        is_stepped = any(is_step(site.caller, argument) for site in sites for argument in site.arguments)
        return is_stepped and _is_given_number(graph, cycle)
    return (
        has_tested_parameter(graph, cycle)
        or any(_may_run_away(graph, site) for site in sites)
        or next(shared_counters(graph, cycle), None) is not None
        or any(map(checks_result, (site for function in cycle for site in graph.calls_of(function))))
        or may_lack_base_case(graph, cycle)
    )


def _is_given_number(graph: CallGraph, cycle: Sequence[Scope]) -> bool:
    near = {*cycle, *(site.caller for function in cycle for site in graph.calls_of(function))}
    sites = (
        site for function in near for site in graph.calls_of(function) if site.caller.module is graph.home
    )
    return any(map(graph.has_known_argument, sites))


def has_tested_parameter(graph: CallGraph, cycle: Sequence[Scope]) -> bool:
    """Whether a parameter is tested as an integer, itself or by way of a local or a helper, or has a range."""
    for function in cycle:
        usage = graph.usage(function)
        tested = (usage.tested & usage.counters) | (
            (usage.ordered | (usage.tested & usage.stepped)) - usage.others
        )
        for site in graph.sites(function):
            if site.callee not in graph.recursive and _tests_parameter(graph, site.callee):
                tested |= {key for argument in site.arguments for key in terms(argument)} - usage.others
        tested |= usage.counters & usage.lent_to_imports(function)
        for parameter in function.parameters:
            is_ranged = parameter.annotation and _may_declare_range(function, parameter.annotation)
            is_checked = parameter.arg in tested or (is_ranged and parameter.arg in usage.stepped)
            sites = (site for site in graph.calls_of(function) if site.caller in cycle)
            if is_checked and any(_may_carry(graph, site, parameter.arg) for site in sites):
                return True
    return False


def _may_carry(graph: CallGraph, site: Site, parameter: str) -> bool:
    """Whether a call may give the parameter a constant, its default, or arithmetic on what the caller was given."""
    call, callee, usage = site.node, site.callee, graph.usage(site.caller)
    if not isinstance(call, ast.Call) or not isinstance(call.func, ast.Name | ast.Attribute) or site.handed:
        return True
    if getattr(call.func, "id", None) != callee.name and getattr(call.func, "attr", None) != callee.name:
        return True
    is_named = any(each.arg in (parameter, None) for each in call.keywords)
    if parameter not in callee.positional and not is_named:
        return True
    place = callee.positional.index(parameter) if parameter in callee.positional else len(call.args) + 1
    # Whether the first parameter is bound decides between two places.
    candidates = [each.value for each in call.keywords if each.arg == parameter]
    candidates = candidates or call.args[max(0, place - callee.is_method) : place + 1]
    if not candidates or (parameter in callee.defaults and len(call.args) <= place and not call.keywords):
        return parameter in callee.defaults
    keys = {key for each in candidates for key in terms(each)} - usage.others
    is_input = (site.caller.owner(key) is not site.caller or key in usage.inputs for key in keys)
    return any(map(is_integer_literal, candidates)) or any(is_input)


def _tests_parameter(graph: CallGraph, function: Scope) -> bool:
    usage = graph.usage(function)
    return any(each.arg in usage.limited - usage.others for each in function.parameters)


def _may_declare_range(scope: Scope, annotation: ast.expr) -> bool:
    return not isinstance(annotation, ast.Name) or scope.owner(annotation.id) is not None


def _may_run_away(graph: CallGraph, site: Site) -> bool:
    """Whether a call may step a counter and change nothing else."""
    function, usage = site.caller, graph.usage(site.caller)
    stepped = {parameter.arg for parameter in function.parameters} & usage.stepped & usage.counters
    plain = (ast.Name, ast.Constant, ast.Starred, ast.Attribute)
    others = [each for each in site.arguments if stepped.isdisjoint(terms(each))]
    loops = {
        name
        for name, bindings in function.bindings.items()
        if any(each.kind == "element" for each in bindings)
    }
    return bool(stepped) and all(isinstance(each, plain) and loops.isdisjoint(terms(each)) for each in others)


def shared_counters(graph: CallGraph, cycle: Sequence[Scope]) -> Iterator[bool]:
    """For each attribute or outer variable that may be a faulty counter, whether it is tested."""
    called = (callee for function in cycle for callee in graph.callees(function))
    scopes = dict.fromkeys((*cycle, *(callee for callee in called if callee not in graph.recursive)))
    usages = [graph.usage(scope) for scope in scopes]
    seen = set()
    for scope, usage in zip(scopes, usages, strict=True):
        for key in sorted((usage.stepped | usage.limited) - usage.others - seen):
            owner = scope.owner(key)
            if not key.startswith(".") and owner in (None, scope):
                continue
            seen.add(key)
            bindings = owner.bindings[key] if owner else scope.module.stores.get(key[1:], [])
            writes = [each for each in bindings if each.scope in scopes]
            is_limited = any(key in each.limited for each in usages)
            if any(map(_is_step, writes)):
                is_cursor = any(key in each.indexes for each in usages) and not DEPTH_NAME.search(key)
                if is_limited or _is_watched(graph, cycle, key):
                    yield True
                elif not is_cursor and _may_leak_or_run_away(graph, cycle, writes):
                    yield False
            elif is_limited and any(is_integer_literal(each.value) for each in _setups(scope, key, bindings)):
                if key in usage.ordered or key in scope.declared:
                    yield True


def _setups(scope: Scope, key: str, bindings: list[Binding]) -> list[Binding]:
    """A module's number that is bound once is a constant, unless a function declares that it will change it."""
    owner = scope.owner(key)
    if owner and len(bindings) == 1 and not any(key in each.declared for each in owner.family()):
        return []
    holders = scope.module.classes if key.startswith(".") else ()
    return [*bindings, *(each for cls in holders if bindings for each in cls.bindings.get(key[1:], ()))]


def _is_step(binding: Binding) -> bool:
    return binding.kind == "step" or isinstance(binding.value, ast.BinOp)


def _is_watched(graph: CallGraph, cycle: Sequence[Scope], key: str) -> bool:
    """Whether a caller tests it, or an annotation may give it a range."""
    callers = {site.caller for function in cycle for site in graph.calls_of(function)}
    holders = [scope for function in cycle for scope in (function.parent, function.owner(key)) if scope]
    annotations = ((scope, scope.annotations.get(key.removeprefix("."))) for scope in holders)
    return any(key in graph.usage(caller).limited for caller in callers if caller.is_function) or any(
        annotation and (_may_declare_range(scope, annotation) or scope.is_class)
        for scope, annotation in annotations
    )


def _may_leak_or_run_away(graph: CallGraph, cycle: Sequence[Scope], writes: list[Binding]) -> bool:
    """A counter that nothing tests can still be put back on only some paths, or count retries in a handler."""
    lines = [site.node.lineno for function in cycle for site in graph.sites(function) if site.callee in cycle]
    handlers = (handler for function in cycle for handler in graph.usage(function).handlers)
    is_retried = any(line in handler for handler in handlers for line in lines)
    return is_retried or sum(not is_context_manager(each.scope) for each in writes) > 1


def checks_result(site: Site) -> bool:
    """Whether the caller has an assertion on what the call gives."""
    if not site.caller.asserts:
        return False
    bindings = site.caller.bindings.items()
    line = site.node.lineno
    results = {
        name
        for name, each in bindings
        if any(getattr(one.target, "lineno", 0) == line and one.kind != "parameter" for one in each)
    }
    for node in (node for each in site.caller.asserts for node in ast.walk(each.test)):
        sides = [node.left, *node.comparators] if isinstance(node, ast.Compare) else []
        is_about = any(side is site.node or results & terms(side) for side in sides)
        if is_about and any(
            is_integer_literal(side) or isinstance(side, ast.Name | ast.BinOp)
            for side in sides
            if side is not site.node and not results & terms(side)
        ):
            return True
    return False
