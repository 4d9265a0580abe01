"""Whether a cycle may have a counter in an attribute or an outer variable."""

import ast
import re
from collections.abc import Sequence
from functools import cached_property

from c1pvass_frontend.scan.annotations import may_declare_range
from c1pvass_frontend.scan.callgraph import CallGraph
from c1pvass_frontend.scan.decorators import is_context_manager
from c1pvass_frontend.scan.scopes import Binding, Scope
from c1pvass_frontend.scan.terms import is_integer_literal, is_step

DEPTH_NAME = re.compile("depth|level|nesting|indent|height", re.IGNORECASE)


class SharedCounters:
    def __init__(self, graph: CallGraph, cycle: Sequence[Scope]) -> None:
        self._graph, self._cycle = graph, cycle
        helpers = [site.callee for function in cycle for site in graph.helper_calls(function)]
        helpers += [
            site.callee
            for each in helpers
            for site in graph.helper_calls(each)
            if site.callee.raises or site.callee.asserts
        ]
        self._usages = {scope: graph.usage(scope) for scope in (*cycle, *helpers)}

    @cached_property
    def tested(self) -> set[str]:
        return {key for key, scope in self._candidates.items() if self._is_tested(key, scope)}

    @property
    def may_be_faulty(self) -> bool:
        """One that nothing tests can still be put back on only some paths, or count retries in a handler."""
        return (
            bool(self.tested)
            or any(self._may_leak_or_run_away(key, scope) for key, scope in self._candidates.items())
            or self._inherits_step()
        )

    @cached_property
    def _candidates(self) -> dict[str, Scope]:
        """Each key, with a scope that uses it."""
        return {
            key: scope
            for scope, usage in self._usages.items()
            for key in (usage.stepped | usage.limited) - usage.others
            if key.startswith(".") or self._outlives_a_call(scope.owner(key), scope)
        }

    def _outlives_a_call(self, owner: Scope | None, user: Scope) -> bool:
        if owner is None or owner is user:
            return False
        return owner not in self._cycle or any(
            each in self._cycle for each in owner.family() if each is not owner
        )

    def _bindings(self, key: str, scope: Scope) -> list[Binding]:
        owner = scope.owner(key)
        return owner.bindings[key] if owner else scope.module.stores.get(key[1:], [])

    def _steps(self, key: str, scope: Scope) -> list[Binding]:
        """The writes in the cycle and its helpers, if any of them is a step that may be of a known size."""
        writes = [each for each in self._bindings(key, scope) if each.scope in self._usages]
        return writes if any(map(_may_count, writes)) else []

    def _is_tested(self, key: str, scope: Scope) -> bool:
        usages = self._usages.values()
        is_limited = any(key in each.limited for each in usages)
        if self._steps(key, scope):
            return is_limited or self._is_watched(key)
        is_meant_to_move = any(key in each.declared for each in self._usages) or any(
            key in each.ordered or key in each.counters for each in usages if key.startswith(".")
        )
        return is_limited and is_meant_to_move and self._starts_at_integer(key, scope)

    def _starts_at_integer(self, key: str, scope: Scope) -> bool:
        """One that the cycle never steps has a start only if its class or its module sets nothing else.

        A number that is bound once is a constant, unless a function declares that it will change it.
        """
        owner, bindings, method = scope.owner(key), self._bindings(key, scope), scope.method
        if owner and len(bindings) == 1 and key not in owner.variables:
            return False
        classes = scope.module.classes_defining(key[1:]) if key.startswith(".") and bindings else ()
        setups = [*bindings, *(each for cls in classes for each in cls.bindings[key[1:]])]
        own = [each for each in bindings if owner or (method and each.scope.parent is method.parent)]
        is_set_otherwise = any(each.scope not in self._usages and _is_unknown(each) for each in own)
        return any(is_integer_literal(each.value) for each in setups) and not is_set_otherwise

    def _is_watched(self, key: str) -> bool:
        """Whether a caller tests it, or an annotation may give it a range."""
        graph, name = self._graph, key.removeprefix(".")
        callers = {site.caller for function in self._cycle for site in graph.calls_of(function)}
        if any(key in graph.usage(each).limited for each in callers if each.is_function):
            return True
        holders = {scope for each in self._cycle for scope in (each.parent, each.owner(key)) if scope}
        return any(
            name in scope.annotations
            and (scope.is_class or may_declare_range(scope, scope.annotations[name]))
            for scope in holders
        )

    def _may_leak_or_run_away(self, key: str, scope: Scope) -> bool:
        writes = self._steps(key, scope)
        is_cursor = any(key in each.indexes for each in self._usages.values()) and not DEPTH_NAME.search(key)
        if not writes or is_cursor:
            return False
        sites = self._graph.calls_within(self._cycle)
        is_retried = any(
            site.node.lineno in lines for site in sites for lines in self._usages[site.caller].handlers
        )
        plain = [each for each in writes if not is_context_manager(each.scope)]
        may_undo = any(each.kind != "step" or key in self._usages[each.scope].lowered for each in plain)
        return is_retried or (len(plain) > 1 and may_undo)

    def _inherits_step(self) -> bool:
        border, own = self._graph.border, (each for each in self._cycle if each.module.imported_names)
        return any(border.is_inherited_step(function, call) for function in own for call in function.calls)


def _may_count(write: Binding) -> bool:
    """Adding a piece of the data, as in `self.offset += len(data)`, makes a counter unknown."""
    amount = write.value.right if write.kind != "step" and isinstance(write.value, ast.BinOp) else write.value
    bindings = write.scope.bindings.get(amount.id, ()) if isinstance(amount, ast.Name) else ()
    sources = [each.value for each in bindings] or [amount]
    return is_step(write) and not all(_is_data(write.scope, each) for each in sources)


def _is_data(scope: Scope, node: object) -> bool:
    if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
        kinds = {each.kind for each in scope.bindings.get(node.value.id, ())}
        return bool(kinds) and kinds <= {"value", "element"}
    return isinstance(node, ast.Call | ast.Subscript)


def _is_unknown(write: Binding) -> bool:
    """Whether it leaves a value that is no constant."""
    if write.kind == "parameter" or not write.scope.is_function:
        return False
    is_local = isinstance(write.value, ast.Name) and write.value.id in write.scope.bindings
    return write.kind == "step" or is_local or isinstance(write.value, ast.Call | ast.Subscript)
