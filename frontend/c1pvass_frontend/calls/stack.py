"""How deep the stack may get, going by what the code does about the interpreter's limit."""

from collections.abc import Collection, Iterable

from c1pvass_frontend.calls.graph import CallGraph
from c1pvass_frontend.index.constants import NotConstant, constant
from c1pvass_frontend.index.decorators import external_name
from c1pvass_frontend.index.scopes import Import, Module, Scope


def recursion_limit(graph: CallGraph, cycle: Iterable[Scope], default: int) -> int | None:
    """The highest limit that the cycle's files, or those that this one imports, set.

    `None` if a limit is not a constant, or if the cycle or a caller is ready for a RecursionError.
    """
    functions = [*cycle, *(site.caller for function in cycle for site in graph.calls_of(function))]
    if any(node.id == "RecursionError" for scope in functions for node in scope.names):
        return None
    modules = {graph.home, *(function.module for function in functions), *_imported_setters(graph)}
    limits = []
    for scope in (scope for module in modules for scope in module.scopes):
        for call in scope.calls:
            if call.args and external_name(scope, call.func) == "sys.setrecursionlimit":
                try:
                    limits.append(constant(graph.project, scope, call.args[0]))
                except NotConstant:
                    return None
    return max([default, *(limit for limit in limits if isinstance(limit, int))])


def _imported_setters(graph: CallGraph) -> list[Module]:
    values = (binding.value for bindings in graph.home.top.bindings.values() for binding in bindings)
    names = [
        each
        for each in values
        if isinstance(each, Import) and "setrecursionlimit" in graph.project.text(each)
    ]
    return [loaded[0] for name in names if (loaded := graph.project.load(name))]


def expects_overflow(graph: CallGraph, cycle: Collection[Scope]) -> bool:
    """Whether a function that holds or names one of the cycle, or its class, also names RecursionError."""
    names = {each.name for function in cycle for each in (function, function.parent) if each}
    for scope in graph.home.scopes if "RecursionError" in graph.home.source.text else ():
        words = {each.id for each in scope.names}
        if scope.is_function and scope not in cycle and "RecursionError" in words:
            words.update(each.attr for each in scope.attributes)
            if names & words or any(each in cycle for each in scope.family()):
                return True
    return False
