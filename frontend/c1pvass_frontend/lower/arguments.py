"""Lower the arguments of a call, and bind them to the parameters of its target."""

import ast
from collections.abc import Sequence

from c1pvass_frontend.calls.meanings import Function, Instance
from c1pvass_frontend.index.constants import NotConstant, constant
from c1pvass_frontend.index.decorators import is_transparent
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.lower.binding import Passed, bind
from c1pvass_frontend.lower.conditions import Conditions
from c1pvass_frontend.lower.forms import formed
from c1pvass_frontend.lower.values import Use
from c1pvass_frontend.program.expressions import (
    Const,
    Expr,
    Opaque,
    opaque,
)


class Arguments(Conditions):
    def passed(self, args: Sequence[ast.expr], keywords: Sequence[ast.keyword], use: Use = "kept") -> Passed:
        nodes = [
            *(
                each.value if isinstance(each, ast.Starred) and isinstance(each.value, ast.Name) else each
                for each in args
            ),
            *(each.value for each in keywords),
        ]
        values = self.values(nodes, use)
        passed = Passed()
        for argument, value in zip(args, values, strict=False):
            is_placed = not passed.splat and not isinstance(argument, ast.Starred)
            (passed.positional if is_placed else passed.splat).append(value)
        for keyword, value in zip(keywords, values[len(args) :], strict=True):
            if keyword.arg:
                passed.keywords[keyword.arg] = value
            else:
                passed.not_in_splat = frozenset() if passed.keyword_splat else self._not_in(keyword.value)
                passed.keyword_splat.append(value)
        return passed

    def _not_in(self, splat: ast.expr) -> frozenset[str]:
        """A function's own `**kwargs` cannot hold its other parameters' names, unless they are put in."""
        scope = self.frame.scope
        own = scope.signature.kwarg
        if own is None or not isinstance(splat, ast.Name) or splat.id != own.arg:
            return frozenset()
        splatted = sum(
            each.arg is None and getattr(each.value, "id", None) == own.arg
            for call in scope.calls
            for each in call.keywords
        )
        read = sum(
            isinstance(node.value, ast.Name) and node.value.id == own.arg and node.attr in ("get", "pop")
            for node in scope.attributes
        )
        mentions = sum(node.id == own.arg for each in scope.family() for node in each.names)
        if len(scope.bindings[own.arg]) > 1 or mentions > splatted + read:
            return frozenset()
        return frozenset(each.arg for each in (*scope.signature.args, *scope.signature.kwonlyargs))

    def bound(self, target: Function, receiver: Expr, passed: Passed) -> dict[str, Expr | None] | None:
        first = Passed()
        if target.preset_in:
            first = self._presets(target)
        if target.receiver:
            first.positional.insert(0, self.own_self() if is_self(target.receiver) else _unworked(receiver))
        bound = bind(target.scope, passed.after(first))
        if bound is not None and not is_transparent(target.scope) and target.scope in self.variables.numbers:
            return dict.fromkeys(bound, opaque(*passed.values))
        return bound

    def own_self(self) -> Expr:
        method = self.frame.scope.method
        return (self.variable(method.positional[0]) if method and method.positional else None) or Opaque()

    def _presets(self, target: Function) -> Passed:
        """Arguments that were evaluated elsewhere have the same value here only if they are plain."""
        nodes = [*target.args, *(keyword.value for keyword in target.keywords)]
        parts = [part for node in nodes for part in ast.walk(node)]
        if target.preset_in is self.frame.scope and not any(
            isinstance(part, ast.Call | ast.NamedExpr) for part in parts
        ):
            with self.within(is_deferred=True):
                return self.passed(target.args, target.keywords)
        return Passed(splat=[Opaque()], keyword_splat=[Opaque()])

    def default(self, function: Scope, name: str) -> Expr:
        try:
            return Const(constant(self.graph.project, function.parent or function, function.defaults[name]))
        except NotConstant:
            return Opaque()


def is_self(receiver: object) -> bool:
    return isinstance(receiver, Instance) and receiver.is_self


def _unworked(receiver: Expr) -> Opaque:
    """An object is no number, but it stays the part of its owner that it is."""
    return formed("copy", receiver)
