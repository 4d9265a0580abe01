"""Lower the constructs that wrap other code: `try` and `with`."""

import ast
from collections.abc import Callable, Sequence

from c1pvass_frontend.calls.invocations import used
from c1pvass_frontend.calls.meanings import Function, Invocation
from c1pvass_frontend.calls.protocols import Use, managing
from c1pvass_frontend.index.decorators import (
    is_context_manager,
)
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.lower.binding import Passed
from c1pvass_frontend.lower.builder import Interception
from c1pvass_frontend.lower.helpers import Helpers
from c1pvass_frontend.lower.statements import exception_name
from c1pvass_frontend.program.expressions import Catches, Const, Opaque
from c1pvass_frontend.span import Span
from c1pvass_frontend.syntax.walk import descendants

_EXIT_METHODS = ("__exit__", "__aexit__")
_SUPPRESSING = ("suppress", "raises", "assertRaises", "assertRaisesRegex")


class Blocks(Helpers):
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

    def with_statement(
        self, span: Span, items: Sequence[ast.withitem], body: Sequence[ast.stmt], is_async: bool
    ) -> None:
        if not items:
            return self.block(body)
        manager, target = items[0].context_expr, items[0].optional_vars

        def inner() -> None:
            if target:
                self.store(target, Opaque(), span)
            self.with_statement(span, items[1:], body, is_async)

        found = self.resolve(manager) if isinstance(manager, ast.Call) else None
        if found and (only := self.spliceable(found)) and _yields_once(only.scope) and self.has_room():
            return self._inline_manager(self.span(manager), found, inner)
        heading, (entering, leaving) = self.span(manager), managing(manager, is_async)
        self.effect(heading, "call", self.value(manager))
        self.run_protocols([entering])
        suppresses = self._may_suppress(manager)
        failed, end = self.code.label(), self.code.label()
        with self.within(
            on_error=failed,
            in_try=True,
            catches=self.frame.catches | ({"Exception"} if suppresses else set()),
        ):
            self._managed(span, inner, leaving)
        self.effect(heading, "call")
        self.code.jump(end)
        self.code.place(failed)
        if suppresses:
            self.go_on_if(span, Opaque(), end)
        else:
            self.rarely(span, end)
        self.code.jump(self.frame.on_error)
        return self.code.place(end)

    def _managed(self, span: Span, body: Callable[[], None], leaving: Use) -> None:
        """An `__exit__` of the project runs on every way out."""
        if not used(self.frame.names, self.frame.scope, leaving).targets:
            return body()
        interception = self.intercepted(span, body)
        self.run_protocols([leaving])
        return self.resume(span, interception)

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

        receiver = self.value(found.subject) if found.subject else Opaque()
        if self.splice(span, found, receiver, self.passed(found.args, found.keywords), on_yield) is None:
            self.summarise(span, found.targets, Passed(), is_sure=False)
            body()
        for interception in interceptions:
            self.resume(span, interception)


def _caught_by(handler: ast.ExceptHandler) -> frozenset[str]:
    types = handler.type.elts if isinstance(handler.type, ast.Tuple) else [handler.type]
    return frozenset(exception_name(each) if each else "BaseException" for each in types)


def _yields_once(function: Scope) -> bool:
    yields = [node for node in ast.walk(function.node) if isinstance(node, ast.Yield | ast.YieldFrom)]
    return is_context_manager(function) and len(yields) == 1
