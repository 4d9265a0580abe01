"""Lower the constructs that wrap other code: `try`, `with`, and helpers that are inlined.

A small helper that is given a counter, or touches a shared one, becomes part of its caller. Then
`self._enter()` and `check(depth)` need no case of their own in any rule.
"""

import ast
from collections.abc import Callable, Sequence

from c1pvass_frontend.calls.invocations import handed_functions
from c1pvass_frontend.calls.meanings import Function, Instance, Invocation, Meaning
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.index.decorators import (
    EXITS,
    external_name,
    is_cached,
    is_context_manager,
    is_transparent,
)
from c1pvass_frontend.index.scopes import MOST_INLINED_LEVELS, Scope
from c1pvass_frontend.lower.binding import Passed
from c1pvass_frontend.lower.builder import Frame, Interception
from c1pvass_frontend.lower.statements import Statements, exception_name
from c1pvass_frontend.lower.values import Use
from c1pvass_frontend.lower.variables import Origin
from c1pvass_frontend.program.expressions import Catches, Const, Expr, Opaque, opaque, operands
from c1pvass_frontend.span import Span
from c1pvass_frontend.syntax import TooComplex
from c1pvass_frontend.syntax.walk import descendants

_MOST_INLININGS = 40
_EXIT_METHODS = ("__exit__", "__aexit__")
_SUPPRESSING = ("suppress", "raises", "assertRaises", "assertRaisesRegex")


class Blocks(Statements):
    def try_statement(self, node: ast.Try | ast.TryStar) -> None:
        if not node.finalbody:
            return self._try_except(node)
        span = self.span(node.finalbody[0])
        interception = self.intercepted(span, lambda: self._try_except(node))
        self.block(node.finalbody)
        return self.resume(span, interception)

    def _try_except(self, node: ast.Try | ast.TryStar) -> None:
        if not node.handlers:
            return self.block(node.body)
        handlers, end = self.code.label(), self.code.label()
        with self.within(
            on_error=handlers, in_try=True, catches=self.frame.catches.union(*map(_caught_by, node.handlers))
        ):
            self.block(node.body)
        self.block(node.orelse)
        self.code.jump(end)
        self.code.place(handlers)
        for handler in node.handlers:
            span, following = self.span(handler), self.code.label()
            names = _caught_by(handler)
            if names == {"RecursionError"}:  # Never a base case, though it can be reached.
                body = self.code.label()
                self.rarely(span, body)
                self.code.jump(following)
                self.code.place(body)
            else:
                self.go_on_if(span, Catches(self.error, names), following)
            self.rebind(span, handler.name)
            with self.within(in_handler=True):
                self.block(handler.body)
            if isinstance(node, ast.TryStar):  # The rest of a group goes on to the other handlers.
                self.rarely(span, following)
            self.code.jump(end)
            self.code.place(following)
        self.code.jump(self.frame.on_error)
        return self.code.place(end)

    def with_statement(self, span: Span, items: Sequence[ast.withitem], body: Sequence[ast.stmt]) -> None:
        if not items:
            return self.block(body)
        manager, target = items[0].context_expr, items[0].optional_vars

        def inner() -> None:
            if target:
                self.store(target, Opaque(), span)
            self.with_statement(span, items[1:], body)

        found = self.resolve(manager) if isinstance(manager, ast.Call) else None
        if found and self._is_inlinable(found) and _yields_once(found.targets[0].scope):
            return self._inline_manager(self.span(manager), found, inner)
        self.effect(span, "call", self.value(manager))
        suppresses = self._may_suppress(manager)
        failed, end = self.code.label(), self.code.label()
        with self.within(
            on_error=failed,
            in_try=True,
            catches=self.frame.catches | ({"Exception"} if suppresses else set()),
        ):
            inner()
        self.effect(span, "call")
        self.code.jump(end)
        self.code.place(failed)
        if suppresses:
            self.go_on_if(span, Opaque(), end)
        else:
            self.rarely(span, end)
        self.code.jump(self.frame.on_error)
        return self.code.place(end)

    def _may_suppress(self, manager: ast.expr) -> bool:
        """Whether it is known to swallow exceptions, or is of a class whose `__exit__` gives an answer."""
        names = self.frame.names
        objects = names.meanings(self.frame.scope, manager)
        exits = (each for base in objects for name in _EXIT_METHODS for each in names.attribute(base, name))
        nodes = (
            node for each in exits if isinstance(each, Function) for node in descendants(each.scope.node)
        )
        answers = (node.value for node in nodes if isinstance(node, ast.Return) and node.value)
        return exception_name(manager) in _SUPPRESSING or any(
            getattr(each, "value", True) for each in answers
        )

    def _inline_manager(self, span: Span, found: Invocation, body: Callable[[], None]) -> None:
        """Lower a `@contextmanager` function with the body of the `with` in place of its `yield`."""
        outer = self.frame
        interceptions: list[Interception] = []

        def on_yield() -> None:
            manager, self.frame = self.frame, outer
            with self.within(catches=manager.catches):
                interception = self.intercepted(span, body)
            self.frame = manager
            interceptions.append(interception)
            resumes = self.code.label()
            self.go_on_if(span, interception.took("on_error"), resumes)
            self.assign(
                span, interception.way, Const("on_end")
            )  # If the manager returns, it has swallowed it.
            self.assign(span, self.error, interception.error)
            self.code.jump(manager.on_error)
            self.code.place(resumes)

        self.inline(span, found, self.passed(found.args, found.keywords), on_yield)
        for interception in interceptions:
            self.resume(span, interception)

    def _is_inlinable(self, found: Invocation) -> bool:
        if found.is_open or len(found.targets) != 1 or found.constructs:
            return False
        target, frame = found.targets[0], self.frame
        function = target.scope
        is_on_other = isinstance(target.receiver, Instance) and not target.receiver.is_self
        is_unbound = function.is_method and not target.receiver and "self" in function.positional[:1]
        return (
            self.graph.is_helper(function)
            and len(frame.inlined) < MOST_INLINED_LEVELS
            and self.inlinings < _MOST_INLININGS
            and function not in self.variables.numbers
            and function not in frame.inlined
            and not (function.children or is_on_other or is_unbound or is_cached(function))
        )

    def should_inline(self, found: Invocation, passed: Passed, use: Use) -> bool:
        if not self._is_inlinable(found):
            return False
        function = found.targets[0].scope
        if (
            function.is_generator
            or (function.is_coroutine and use != "awaited")
            or not is_transparent(function)
        ):
            return False
        counters = self.graph.usage(self.frame.scope).counters
        origins = (self.variables.origins.get(each) for each in operands(*passed.values))
        return (
            any(origin and origin.key in counters for origin in origins)
            or _never_returns(function)
            or any(key in counters for key in _written_keys(function))
            or self._steers(function, set(function.positional) if operands(*passed.values) else set())
            or any(self._handed(each) for each in (*found.args, *(word.value for word in found.keywords)))
        )

    def _steers(self, function: Scope, given: set[str]) -> bool:
        """Whether a function, or one that it calls, steps or tests an integer that is not its own."""
        for scope in (function, *self.graph.callees(function)):
            usage = self.graph.usage(scope)
            for key in (usage.counters | (usage.ordered - usage.others)) & (usage.stepped | usage.tested):
                is_shared = (
                    key[1:] in scope.module.stores
                    if key.startswith(".")
                    else scope.owner(key) not in (scope, None)
                )
                if is_shared or (scope is function and key in given):
                    return True
        return False

    def _handed(self, argument: ast.expr) -> list[Meaning]:
        functions = handed_functions(self.frame.names, self.frame.scope, argument)
        is_sure = functions == self.frame.names.meanings(self.frame.scope, argument) if functions else False
        return [each for each in functions if is_sure and self.is_followed(each.scope) and not each.preset_in]

    def inline(
        self, span: Span, found: Invocation, passed: Passed, on_yield: Callable[[], None] | None = None
    ) -> Expr:
        target, outer = found.targets[0], self.frame
        function = target.scope
        bound = self.bound(target, Opaque(), passed)
        try:
            body = self.variables.body_of(function)
        except TooComplex:
            bound = None
        if bound is None:
            self.forget(span, self.variables.written_by(function))
            self.effect(span, "call", *passed.values)
            if on_yield:
                on_yield()
            return opaque(*passed.values)
        self.inlinings += 1
        self.variables.inlined[function] = None
        own = {
            name: self.variables.new(name, "name", self.number, Origin(function, name))
            for name in function.bindings
        }
        for name, value in bound.items():
            self.assign(span, own[name], value or self.default(function, name))
        frame = Frame(
            function,
            self._names_in(target, found),
            self.temporary(),
            outer.on_error,
            self.code.label(),
            locals=own,
            inlined=(*outer.inlined, function),
            inlined_at=outer.inlined_at or span,
            on_yield=on_yield,
            control=outer.control,
            in_try=outer.in_try,
            catches=outer.catches,
            in_handler=outer.in_handler,
            is_deferred=outer.is_deferred,
        )
        self.frame = frame
        self.block(body)
        self.assign(span, frame.result, Const(None))
        self.code.place(frame.on_return)
        self.frame = outer
        return frame.result

    def _names_in(self, target: Function, found: Invocation) -> Names:
        """A resolver that knows which functions this call hands to the helper."""
        function = target.scope
        names = function.positional[bool(target.receiver) :]
        pairs = [
            *zip(names, found.args, strict=False),
            *((word.arg, word.value) for word in found.keywords if word.arg),
        ]
        is_placed = not target.preset_in and not any(isinstance(each, ast.Starred) for each in found.args)
        given = {
            (function, name): meanings
            for name, argument in pairs
            if is_placed
            and len(function.bindings.get(name, ())) == 1
            and (meanings := self._handed(argument))
        }
        return Names(self.graph.project, False, given) if given else self.graph.local


def _caught_by(handler: ast.ExceptHandler) -> frozenset[str]:
    types = handler.type.elts if isinstance(handler.type, ast.Tuple) else [handler.type]
    return frozenset(exception_name(each) if each else "BaseException" for each in types)


def _written_keys(function: Scope) -> list[str]:
    return [
        *function.declared,
        *(f".{each.attr}" for each in function.operations if isinstance(each, ast.Attribute)),
    ]


def _never_returns(function: Scope) -> bool:
    match function.node:
        case ast.FunctionDef(body=[*_, ast.Raise()]):
            return True
        case ast.FunctionDef(body=[*_, ast.Expr(value=ast.Call(func=func))]):
            return external_name(function, func) in EXITS
    return False


def _yields_once(function: Scope) -> bool:
    yields = [node for node in ast.walk(function.node) if isinstance(node, ast.Yield | ast.YieldFrom)]
    return is_context_manager(function) and len(yields) == 1
