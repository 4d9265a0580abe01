"""Which cycles are worth lowering, and which of their callers go with them."""

import ast
from collections.abc import Iterable, Sequence

from c1pvass_frontend.scan.border import is_step
from c1pvass_frontend.scan.callgraph import CallGraph, Site
from c1pvass_frontend.scan.constants import NotConstant, constant
from c1pvass_frontend.scan.scopes import Scope

_CALLER_LEVELS = 3
_MOST_CALLERS = 16


def may_have_fault(graph: CallGraph, cycle: Sequence[Scope]) -> bool:
    """False only if no rule that is on by default could report on the cycle.

    CPV101 needs functions that have no way out. Every other rule needs a counter, or an assertion
    on a result. A cycle in another file matters only for the arguments that this one gives it.
    """
    if all(function.module is not graph.home for function in cycle):
        return any(
            _steps_parameter(site)
            for function in cycle
            for site in graph.sites(function)
            if site.callee in cycle
        )
    callers = [site.caller for function in cycle for site in graph.calls_of(function)]
    return (
        any(_has_counter(graph, function) for function in cycle)
        or any(_compares_with_integer(each.test) for scope in (*cycle, *callers) for each in scope.asserts)
        or _may_lack_base_case(graph, cycle)
    )


def _steps_parameter(site: Site) -> bool:
    return any(is_step(site.caller, argument) for argument in _arguments(site))


def _has_counter(graph: CallGraph, function: Scope) -> bool:
    usage = graph.usage(function)
    parameters = {parameter.arg for parameter in function.parameters}
    passed = (usage.stepped | usage.tested) & usage.counters
    compared = (usage.ordered | (usage.stepped & usage.tested)) - usage.others
    return not parameters.isdisjoint(passed | compared) or bool(_shared_counters(graph, function))


def _shared_counters(graph: CallGraph, function: Scope) -> list[str]:
    """The attributes and outer variables that a function, or a helper of it, steps or tests as integers."""
    helpers = [callee for callee in graph.callees(function) if callee not in graph.recursive]
    found = []
    for scope in dict.fromkeys((function, *helpers)):
        usage = graph.usage(scope)
        for key in usage.counters | (usage.ordered - usage.others):
            owner = scope.owner(key)
            if key.startswith("."):
                bindings = scope.module.stores.get(key[1:], [])
            elif owner and owner is not scope:
                bindings = owner.bindings[key]
            else:
                continue
            is_stepped = any(each.kind == "step" or isinstance(each.value, ast.BinOp) for each in bindings)
            is_idle = key in usage.tested and (
                key in scope.declared or any(_is_integer_literal(each.value) for each in bindings)
            )
            if is_stepped or (is_idle and (owner is not scope.module.top or key in scope.declared)):
                found.append(key)
    return found


def _is_integer_literal(node: object) -> bool:
    return isinstance(node, ast.Constant) and type(node.value) is int


def _compares_with_integer(test: ast.expr) -> bool:
    return any(
        any(map(_is_integer_literal, operands))
        and any(isinstance(each, ast.Name | ast.Call) for each in operands)
        for node in ast.walk(test)
        if isinstance(node, ast.Compare) and not _is_length(node.left)
        for operands in [(node.left, *node.comparators)]
    )


def _is_length(node: ast.expr) -> bool:
    return isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == "len"


def _may_lack_base_case(graph: CallGraph, cycle: Sequence[Scope]) -> bool:
    stuck = set(cycle)
    pending = list(cycle)
    while pending:
        function = pending.pop()
        if function not in stuck:
            continue
        calls = [site.node for site in graph.sites(function) if site.callee in stuck and not site.handed]
        body = function.node.body
        if not calls or (isinstance(body, list) and _way_out(body, calls) is not False):
            stuck.remove(function)
            pending += (site.caller for site in graph.calls_of(function))
    return bool(stuck)


def _way_out(block: Iterable[ast.stmt], calls: list[ast.expr]) -> bool | None:
    """True if a path plainly leaves the function before any of `calls`, `None` if one gets past the block."""
    for statement in block:
        if (
            isinstance(statement, ast.If)
            and not _is_fixed(statement.test)
            and not _holds(statement.test, calls)
        ):
            arms = [_way_out(statement.body, calls)]
            # An `elif` chain can be longer than the stack is deep.
            while len(statement.orelse) == 1 and isinstance(following := statement.orelse[0], ast.If):
                if _is_fixed(following.test) or _holds(following.test, calls):
                    break
                statement = following
                arms.append(_way_out(statement.body, calls))
            else:
                arms.append(_way_out(statement.orelse, calls))
            if True in arms or None not in arms:
                return True in arms
        elif isinstance(statement, ast.For) and not statement.orelse and not _holds(statement.iter, calls):
            if isinstance(statement.iter, ast.Tuple | ast.List) or "range" in _names(statement.iter):
                if _holds(statement, calls):
                    return False
        elif _holds(statement, calls):
            return False
        elif isinstance(statement, ast.Return | ast.Raise):
            return True
    return None


def _names(node: ast.expr) -> set[str]:
    return {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}


def _is_fixed(test: ast.expr) -> bool:
    return isinstance(test, ast.Constant)


def _holds(outer: ast.stmt | ast.expr, calls: list[ast.expr]) -> bool:
    last = outer.end_lineno or outer.lineno
    return any(outer.lineno <= call.lineno <= last for call in calls)


def callers_of(graph: CallGraph, cycle: Sequence[Scope]) -> list[Scope]:
    """The functions, or module code, that can tell how the cycle is started or what it must give."""
    has_shared = any(_shared_counters(graph, function) for function in cycle)
    chosen: dict[Scope, None] = {}

    def matters(site: Site, level: int) -> bool:
        caller = site.caller
        if caller.is_class or caller in cycle or level == _CALLER_LEVELS:
            return False
        above = [each for each in graph.calls_of(caller) if has_shared or _forwards(site)]
        useful = [each.caller for each in above if caller not in graph.recursive and matters(each, level + 1)]
        is_needed = site.callee.is_private or has_shared or caller.asserts or _has_known_argument(graph, site)
        chosen.update(dict.fromkeys(useful))
        return bool(useful or is_needed)

    for site in (site for function in cycle for site in graph.calls_of(function)):
        if len(chosen) < _MOST_CALLERS and matters(site, 0):
            chosen[site.caller] = None
    return sorted(list(chosen)[-_MOST_CALLERS:], key=lambda scope: scope.position)


def _arguments(site: Site) -> list[ast.expr]:
    if not isinstance(site.node, ast.Call):
        return [site.node.right] if isinstance(site.node, ast.BinOp) else []
    return [*site.node.args, *(keyword.value for keyword in site.node.keywords)]


def _forwards(site: Site) -> bool:
    parameters = {parameter.arg for parameter in site.caller.parameters}
    plain = (each for each in _arguments(site) if isinstance(each, ast.Name | ast.BinOp))
    return any(parameters & _names(each) for each in plain)


def _has_known_argument(graph: CallGraph, site: Site) -> bool:
    for argument in _arguments(site):
        try:
            if type(constant(graph.project, site.caller, argument, follow=False)) is int:
                return True
        except NotConstant:
            if isinstance(argument, ast.Name) and argument.id.isupper():
                return True
    return False
