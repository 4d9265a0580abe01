"""Lower the arguments of a call, and bind them to the parameters of its target."""

import ast
from collections.abc import Sequence

from c1pvass_frontend.calls.meanings import Function
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.lower.binding import Bound, Forwarded, Passed, bind
from c1pvass_frontend.lower.conditions import Conditions
from c1pvass_frontend.lower.forms import formed
from c1pvass_frontend.lower.signatures import Default, fallback, flattened, key_of, passes_on_all
from c1pvass_frontend.lower.values import Use
from c1pvass_frontend.program.expressions import (
    Expr,
    Opaque,
    Variable,
    opaque,
)
from c1pvass_frontend.span import Span


class Arguments(Conditions):
    def passed(self, args: Sequence[ast.expr], keywords: Sequence[ast.keyword], use: Use = "kept") -> Passed:
        keywords = flattened(keywords)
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
        passed.forwarded = self._forwarded(args, keywords)
        return passed

    def _forwarded(self, args: Sequence[ast.expr], keywords: Sequence[ast.keyword]) -> Forwarded | None:
        adopted = self.frame.adopted
        own = self.variables.signature(self.frame.scope) if adopted else None
        return Forwarded(own, adopted) if own and passes_on_all(own, args, keywords) else None

    def start_put_back(self, span: Span) -> None:
        """Until such a key is put in, a call leaves the parameter to its default."""
        scope = self.frame.scope
        for name in self.variables.signature(scope).put_back:
            variable = self.frame.adopted[name] = self.variables.new(name, "name", self.number)
            self.assign(span, variable, self.default(scope, name))

    def carried(self, node: ast.expr) -> Expr | None:
        variable = self.adopted_by(node)
        if variable is None or not isinstance(node, ast.Call):
            return variable
        scope, span, how = self.frame.scope, self.span(node), getattr(node.func, "attr", "")
        is_default = Default(scope, fallback(node)).matches(
            self.variables.signature(scope).defaults.get(variable.name)
        )
        value: Expr = variable if is_default else opaque(variable, self.value(fallback(node)))
        if how == "pop":
            value = self.kept(span, value)
            self.assign(span, variable, self.default(scope, variable.name))
        elif how == "setdefault" and not is_default:
            self.assign(span, variable, value)
        return value

    def adopted_by(self, node: ast.expr) -> Variable | None:
        adopted = self.frame.adopted
        return (
            adopted.get(key_of(node, self.variables.signature(self.frame.scope).kwarg) or "")
            if adopted
            else None
        )

    def _not_in(self, splat: ast.expr) -> frozenset[str]:
        """A function's own `**kwargs` cannot hold its other parameters' names, unless they are put in."""
        scope = self.frame.scope
        own = scope.signature.kwarg
        if own is None or not isinstance(splat, ast.Name) or splat.id != own.arg:
            return frozenset()
        if self.frame.adopted:
            return frozenset(self.variables.signature(scope).named)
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

    def bound(self, target: Function, receiver: Expr, passed: Passed) -> Bound | None:
        first = self._presets(target) if target.preset_in else Passed()
        if target.receiver:
            first.positional.insert(0, self.own_self() if target.is_on_self else _unworked(receiver))
        signature = self.variables.signature(target.scope)
        if not target.is_veiled:
            return bind(signature, passed.after(first))
        anything = opaque(*passed.values)
        return bind(signature, Passed(splat=[anything], keyword_splat=[anything]))

    def own_self(self) -> Expr:
        """That of the procedure. A helper that is spliced in has it too, or else no `self` of this kind."""
        method = self.function.method
        first = self.variables.signature(method).positional[:1] if method else ()
        return self.variables.parameter(method, first[0]) if method and first else Opaque()

    def _presets(self, target: Function) -> Passed:
        """Arguments that were evaluated elsewhere have the same value here only if they are plain."""
        nodes = [*target.args, *(keyword.value for keyword in target.keywords)]
        parts = [part for node in nodes for part in ast.walk(node)]
        is_here = target.preset_in is self.frame.scope or not any(
            isinstance(each, ast.Name) for each in parts
        )
        if is_here and not any(isinstance(part, ast.Call | ast.NamedExpr) for part in parts):
            with self.within(is_deferred=True):
                return self.passed(target.args, target.keywords)
        return Passed(splat=[Opaque()], keyword_splat=[Opaque()])

    def default(self, function: Scope, name: str) -> Expr:
        """An empty `set()` or `[]` is shared between the calls, and may have been filled since."""
        match function.defaults.get(name):
            case ast.Tuple(elts=[]) | ast.Call(func=ast.Name(id="frozenset" | "tuple"), args=[]):
                return formed("empty")
        return self.variables.default(function, name) or Opaque()


def _unworked(receiver: Expr) -> Opaque:
    """An object is no number, but it stays the part of its owner that it is."""
    return formed("copy", receiver)
