"""Splice helpers into their callers. Then `self._enter()` and `check(depth)` need no case in any rule."""

import ast
from collections.abc import Callable
from itertools import takewhile

from c1pvass_frontend.calls.callbacks import functions_in
from c1pvass_frontend.calls.meanings import Function, Instance, Invocation, Meaning
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.calls.summaries import Deed
from c1pvass_frontend.index.decorators import is_context_manager
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.lower.binding import Bound, Passed
from c1pvass_frontend.lower.builder import Frame
from c1pvass_frontend.lower.statements import Statements
from c1pvass_frontend.lower.values import Use
from c1pvass_frontend.lower.variables import Origin
from c1pvass_frontend.program.expressions import Const, Expr, operands
from c1pvass_frontend.span import Span
from c1pvass_frontend.syntax import TooComplex

_MAY_NOT_RETURN = (Deed("raises"), Deed("call"))
_MOST_SPLICED_LINES = 400
_OWN_SHARE = 40
_MOST_NESTED = 16
"""In a program, with a share for each procedure on top. Of further helpers it holds the summaries, which is
sound but tells less.
"""


class Helpers(Statements):
    def spliceable(self, found: Invocation) -> Function | None:
        target = found.only
        if target is None or found.constructs or target.scope in self.variables.numbers:
            return None
        is_free = target.scope not in self.frame.inlined and self.variables.splicing.can_splice(target)
        return target if is_free else None

    def has_room(self) -> bool:
        splicing = self.variables.splicing
        is_long = splicing.lines > _MOST_SPLICED_LINES and self.spliced_lines > _OWN_SHARE
        is_full = is_long or len(self.frame.inlined) > _MOST_NESTED
        splicing.is_abridged |= is_full
        return not is_full

    def spliced(self, span: Span, found: Invocation, receiver: Expr, passed: Passed, use: Use) -> Expr | None:
        target = self.spliceable(found)
        if target is None or target.scope.is_generator or is_context_manager(target.scope):
            return None
        if (target.scope.is_coroutine and use != "awaited") or not self._matters(target, found, passed):
            return None
        return self.splice(span, found, receiver, passed) if self.has_room() else None

    def _matters(self, target: Function, found: Invocation, passed: Passed) -> bool:
        function, summaries = target.scope, self.graph.summaries
        given = [each for meanings in self._given(target, found).values() for each in meanings]
        shares_self = target.is_on_self or any(type(each) is Instance and each.is_self for each in given)
        if self.variables.splicing.counts(function, shares_self) or Function in map(type, given):
            return True
        if Deed("clocks") in summaries.of(function):
            return True
        if summaries.never_returns(function):
            return function.raises and not self.frame.catches <= {"Exception"}  # Its exception has a name.
        if not function.returns and summaries.of(function).isdisjoint(_MAY_NOT_RETURN):
            return False
        numbers = {each for each in operands(*passed.values) if self.may_count(each)}
        bound = self.bound(target, Const(None), passed) if numbers and not target.preset_in else None
        steering = (
            {*summaries.steering(function), *self.variables.signature(function).adopted} if bound else set()
        )
        return any(
            value and name in steering and numbers & operands(value) for name, value in (bound or {}).items()
        )

    def splice(
        self,
        span: Span,
        found: Invocation,
        receiver: Expr,
        passed: Passed,
        on_yield: Callable[[], None] | None = None,
    ) -> Expr | None:
        """No result if the arguments do not fit, or the helper is nested too deeply to be read."""
        target, outer = found.targets[0], self.frame
        function, bound = target.scope, self.bound(target, receiver, passed)
        try:
            body = self.variables.body_of(function)
        except TooComplex:
            return None
        if bound is None:
            return None
        self.spliced_lines += function.line_count
        self.variables.splicing.lines += function.line_count
        self.variables.account.helpers[function] = None
        self.follow(span, function)
        self.frame = frame = self._frame_for(span, function, bound, self._names_in(target, found), on_yield)
        self.start_put_back(span)
        self.block(body)
        self.assign(span, frame.result, Const(None))
        self.code.place(frame.on_return)
        self.frame = outer
        return frame.result

    def _frame_for(
        self, span: Span, function: Scope, bound: Bound, names: Names, on_yield: Callable[[], None] | None
    ) -> Frame:
        outer, new = self.frame, self.variables.new
        own = {name: new(name, "name", self.number, Origin(function, name)) for name in function.bindings}
        adopted = {
            name: new(name, "name", self.number) for name in self.variables.signature(function).adopted
        }
        for name, value in bound.items():
            self.assign(span, adopted.get(name) or own[name], value or self.default(function, name))
        return Frame(
            function,
            names,
            self.temporary(),
            outer.on_error,
            self.code.label(),
            locals=own,
            adopted=adopted,
            inlined=(*outer.inlined, function),
            inlined_at=outer.inlined_at or span,
            on_yield=on_yield,
            control=outer.control,
            in_try=outer.in_try,
            catches=outer.catches,
            in_handler=outer.in_handler,
            is_deferred=outer.is_deferred,
        )

    def _names_in(self, target: Function, found: Invocation) -> Names:
        function, given = target.scope, self._given(target, found)
        if function.cls and function.positional and not target.is_on_self:
            first = function.positional[0]
            is_object = type(self.graph.names.variable(function, first)[0]) is Instance
            if is_object:
                given.setdefault(first, [Instance(function.cls)])
        return (
            self.graph.names.with_given({(function, name): each for name, each in given.items()})
            if given
            else self.graph.names
        )

    def _given(self, target: Function, found: Invocation) -> dict[str, list[Meaning]]:
        """The parameters that get this procedure's `self`, or a function of the program."""
        function, names, scope = target.scope, self.frame.names, self.frame.scope
        if target.preset_in:
            return {}
        placed = takewhile(lambda each: not isinstance(each, ast.Starred), found.args)
        pairs = dict(zip(function.positional[bool(target.receiver) :], placed, strict=False))
        given = {}
        for name, argument in (pairs | {each.arg: each.value for each in found.keywords if each.arg}).items():
            if len(function.bindings.get(name, ())) == 1 and (
                type(argument) is ast.Name or functions_in(names, scope, argument)
            ):
                match meanings := names.meanings(scope, argument):
                    case [Instance(is_self=True)]:
                        given[name] = meanings
                    case [Function(scope=handed, preset_in=None)] if self.is_followed(handed):
                        given[name] = meanings
        return given
