"""What code outside the analysed functions can do to them: call them, or catch what they raise."""

import ast
from collections.abc import Collection

from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.index.decorators import is_context_manager, is_transparent
from c1pvass_frontend.index.scopes import Scope

_NOT_A_SIGNAL = {"Exception", "BaseException", "RecursionError", "RuntimeError", "KeyboardInterrupt"}


def escapes(graph: CallGraph, function: Scope) -> bool:
    """Whether the function is mentioned anywhere but in a call whose targets are known."""
    name, module, parent = function.stored_name, function.module, function.parent
    if parent is None:
        return False
    if (
        function.is_copy
        or isinstance(function.node, ast.Lambda)
        or not (is_transparent(function) or is_context_manager(function))
    ):
        return True
    sites = (site for scope in module.namesakes[name] for site in graph.calls_of(scope) if not site.callback)
    called = {id(getattr(site.node, "func", site.node)) for site in sites}
    mentions = [
        node
        for scope, node in module.mentions.get(name, ())
        if (scope.owner(name) is parent if isinstance(node, ast.Name) else function.is_method)
    ]
    is_quoted = function.is_private and any(f"{quote}{name}{quote}" in module.source.text for quote in "'\"")
    return is_quoted or any(id(node) not in called for node in mentions)


def is_caught(graph: CallGraph, cycle: Collection[Scope]) -> bool:
    """Whether a caller waits for some particular exception, which may be meant to end the recursion."""
    sites = (site for function in cycle for site in graph.calls_of(function) if site.caller not in cycle)
    return any(
        _waits_for_signal(guard)
        for site in sites
        for guard in site.caller.guards
        if guard.body[0].lineno <= site.node.lineno <= (guard.body[-1].end_lineno or 0)
    )


def _waits_for_signal(guard: ast.Try | ast.With) -> bool:
    if isinstance(guard, ast.With):
        return "suppress(" in ast.unparse(guard.items[0])
    return any(each.type and ast.unparse(each.type) not in _NOT_A_SIGNAL for each in guard.handlers)
