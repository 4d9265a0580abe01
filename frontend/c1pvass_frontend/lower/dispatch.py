"""Lower a choice among the functions that a call may run: into the program, or by their summaries."""

import ast
from collections.abc import Sequence
from functools import partial

from c1pvass_frontend.calls.meanings import Function, Invocation
from c1pvass_frontend.calls.summaries import Deed, seen_from_caller
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.terms import called_name, is_own_object, root_of
from c1pvass_frontend.lower.arguments import Arguments
from c1pvass_frontend.lower.binding import Bound, Passed
from c1pvass_frontend.lower.contexts import is_holder
from c1pvass_frontend.lower.values import Use
from c1pvass_frontend.program.expressions import Expr, Fault, Form, Opaque, Variable, opaque, reads
from c1pvass_frontend.program.instructions import Argument, Call, EffectKind, Manner
from c1pvass_frontend.program.program import SideCall
from c1pvass_frontend.span import Span

_KINDS: tuple[EffectKind, ...] = ("call", "change", "message")
_WRITING = ("writes own", "writes", "empties")


class Dispatch(Arguments):
    def is_followed(self, function: Scope) -> bool:
        """A caller that has a recursion of its own is only ever started from outside."""
        return function in self.variables.numbers and function not in self.variables.apart

    def follow(self, span: Span, callee: Scope) -> None:
        """Note that the program holds this call."""
        self.variables.account.followed.add((span, callee))

    def note_relay(self, span: Span, relay: Scope, callee: Scope) -> None:
        self.follow(span, relay)
        self.variables.account.helpers[relay] = None
        for call in relay.calls:
            if called_name(call) == relay.positional[-1]:
                self.follow(relay.module.source.span(call), callee)

    def unknown(
        self, span: Span, receiver: Expr, passed: Passed, is_listed: bool = False, takes_item: bool = False
    ) -> Expr:
        """With `is_listed`, it is the unknown alternative to targets that are followed.

        That is taken to treat counters as they do, so it says nothing of how a counter is used.
        """
        inputs = [value for value in passed.values if not (is_listed and self.is_countable(value))]
        self.effect(span, "call", receiver, *inputs, passed=inputs, takes_item=takes_item)
        if isinstance(receiver, Variable) and inputs:
            self.depend(span, receiver, *inputs)
        return opaque(receiver, *inputs)

    def dispatch(
        self, span: Span, found: Invocation, receiver: Expr, passed: Passed, use: Use, is_listed: bool = False
    ) -> Expr:
        """A choice among the targets, and something unknown if the list is open."""
        followed = [each for each in found.targets if self.is_followed(each.scope)]
        options = [
            (each, bound) for each in followed if (bound := self.bound(each, receiver, passed)) is not None
        ]
        others = [each for each in found.targets if each not in followed]
        is_unknown = found.is_open or len(options) < len(followed)
        result, end = self.temporary(), self.code.label()
        for place, (target, bound) in enumerate(options, 1):
            following = self.code.label()
            if is_unknown or others or place < len(options):
                self.go_on_if(span, opaque(receiver), following)
            self._enter(span, target, bound, result, use, found.assumption(target))
            self.follow(span, target.scope)
            self.code.jump(end)
            self.code.place(following)
        value: Expr = opaque(receiver, *passed.values)
        if others:
            is_run = all(
                use == "awaited" if each.scope.is_coroutine else not each.scope.is_generator
                for each in others
            )
            value = self.summarise(
                span,
                others,
                passed,
                is_run and not is_unknown,
                receiver,
                found.constructs,
                is_listed or bool(options),
            )
        if is_unknown:
            unknown = self.unknown(span, receiver, passed, is_listed or bool(options))
            value = opaque(value, unknown) if others else unknown
        if not options and all(_is_getter(each.scope) for each in others):
            self.code.place(end)
            return value
        if is_unknown or others:
            self.assign(span, result, value)
        self.code.place(end)
        return opaque(result) if found.constructs else result

    def summarise(
        self,
        span: Span,
        targets: Sequence[Function],
        passed: Passed,
        is_sure: bool,
        receiver: Expr | None = None,
        constructs: bool = False,
        is_listed: bool = False,
    ) -> Expr:
        """Lower a call of functions whose bodies are left out. If it `is_sure`, one of them runs now."""
        summaries, inputs = self.graph.summaries, [*filter(None, [receiver]), *passed.values]
        deeds = set[Deed]()
        for each in targets:
            is_same = each.is_on_self or not each.receiver
            own = seen_from_caller(
                "new" if constructs else "same" if is_same else "other", summaries.of(each.scope)
            )
            self._note_side_calls(span, each, own, passed)
            deeds |= own
        inputs += self._read_by(deeds)
        verbs = {each.verb for each in deeds}
        if "waits" in verbs:
            self.mark(span, "wait")
        if "asks" in verbs:
            self.mark(span, "ask")
        for container in passed.values if Deed("empties") in deeds else ():
            if isinstance(container, Variable) and not self.is_number(container):
                self.mark(span, "remove", Form("with", (container, Opaque())))
        kind: EffectKind = next((each for each in _KINDS if each in verbs), "operation")
        numbers = [] if is_listed or kind != "call" else passed.values
        writes = [each for each in deeds if each.verb in _WRITING and each.key]
        self.effect(
            span,
            kind,
            *inputs,
            passed=numbers,
            is_message=kind == "message" and "raises" not in verbs,
            writes=writes,
        )
        if isinstance(receiver, Variable) and passed.values and kind in ("call", "change"):
            self.depend(span, receiver, *passed.values)
        if is_sure and all(summaries.never_returns(each.scope) for each in targets):
            self.throw(span, Fault("raise", "", span))
        elif "raises" in verbs:
            self.perhaps_throw(span, *inputs)
        return opaque(*inputs)

    def perhaps_throw(self, span: Span, *inputs: Expr) -> None:
        """Whether it does depends on the tests around it, too."""
        returns = self.code.label()
        self.go_on_if(span, Opaque(reads(*inputs) | self.frame.control), returns)
        self.throw(span, Fault("raise", "", span))
        self.code.place(returns)

    def _read_by(self, deeds: set[Deed]) -> list[Variable]:
        """The variables that the cycle changes, and that these deeds read."""
        variables, method = self.variables, self.function.method
        read = [
            each
            for each in deeds
            if each.verb == "reads" and (each.key, each.owner) in variables.splicing.written
        ]
        found = []
        for _, key, owner in sorted(read, key=lambda each: each.key):
            if owner:
                found.append(variables.named(owner, key))
            elif method and method.cls:
                found.append(variables.attribute(method.cls, key[1:]))
        return found

    def _note_side_calls(self, span: Span, target: Function, deeds: set[Deed], passed: Passed) -> None:
        places = self.graph.recursive
        for cycle in sorted({places[each.owner] for each in deeds if each.verb == "enters" and each.owner}):
            bound = self.bound(target, Opaque(), passed) if places.get(target.scope) == cycle else None
            given = {name: reads(value) for name, value in (bound or {}).items() if value}
            self.side_calls.append(SideCall(span, self.number, cycle, reads(*passed.values), given))

    def perhaps_enter(
        self,
        span: Span,
        target: Function,
        passed: Passed,
        assumption: str | None,
        use: Use = "kept",
        is_whole: bool = True,
    ) -> None:
        """A call that is made or not. Unless it `is_whole`, the function may also be called in other ways."""
        if (bound := self.bound(target, Opaque(), passed)) is not None:
            end = self.code.label()
            self.go_on_if(span, Opaque(), end)
            self._enter(span, target, bound, self.temporary(), use, assumption)
            self.code.place(end)
            if is_whole:
                self.follow(span, target.scope)

    def _enter(
        self, span: Span, target: Function, bound: Bound, result: Variable, use: Use, assumption: str | None
    ) -> None:
        """A generator or coroutine runs here only if it is consumed here; else it may run, or not."""
        callee, end = target.scope, self.code.label()
        runs_now = use == "drained" if callee.is_generator else use == "awaited" or not callee.is_coroutine
        if not runs_now or callee.is_generator:
            self.assign(span, result, Opaque())
        if not runs_now:
            self.go_on_if(span, Opaque(), end)
        elif callee.is_generator:
            self.rarely(span, end)  # What it yields is used even if it never returns.
        is_direct = runs_now and not self.frame.is_deferred
        manner: Manner = "direct" if is_direct else "stepwise" if use == "iterated" else "lazy"
        value = self.emit(span, target, bound, manner, assumption)
        self.assign(span, result, value if runs_now and not callee.is_generator else opaque(value))
        self.code.place(end)

    def emit(
        self, span: Span, target: Function, bound: Bound, manner: Manner, assumption: str | None
    ) -> Variable:
        callee, arguments = target.scope, []
        for name, given in bound.items():
            parameter = self.variables.parameter(callee, name)
            value = given or self.default(callee, name)
            arguments.append(Argument(parameter, value, given is not None, self._is_splatted(value)))
            if given:
                self.check_range(span, parameter, given)
            if length := self.variables.length(parameter):
                own = self.variables.length(value) if isinstance(value, Variable) else None
                arguments.append(Argument(length, own or opaque(value), is_given=True))
        if manner != "direct":
            self.runs_later.append(callee)
        frame, result = self.frame, self.temporary()
        call = Call(
            span,
            self.variables.numbers[callee],
            tuple(arguments),
            result,
            manner,
            self._same_objects(callee, bound),
            frame.in_handler,
            self.code.following(),
            frame.on_error,
            assumption,
            None if frame.inlined else partial(self.graph.parts.passed, frame.scope, span, callee),
        )
        self.code.add(call, frame.inlined_at)
        return result

    def _is_splatted(self, value: Expr) -> bool:
        signature = self.variables.signature(self.frame.scope)
        own = {self.variable(name) for name in (signature.vararg, signature.kwarg) if name}
        return type(value) is Opaque and value.form is None and bool(value.reads) and value.reads <= own

    def _same_objects(self, callee: Scope, bound: Bound) -> frozenset[str]:
        scope, same = self.frame.scope, set()
        for name, _ in self.variables.fields if not self.frame.inlined else ():
            if name in self.frame.locals or not is_holder(scope, name):
                continue
            is_passed = (
                name in bound
                and bound[name] is self.variable(name)
                and len(callee.bindings.get(name, ())) == 1
            )
            if is_passed or callee.owner(name) is scope.owner(name) is not callee:
                same.add(name)
        first = self.variables.signature(callee).positional[:1]
        if not callee.is_method or not first or bound[first[0]] is self.own_self():
            same.add("self")
        return frozenset(same)


def _is_getter(function: Scope) -> bool:
    """Whether all that it gives is a part of its object."""
    parts = [each for each in function.returns if isinstance(each, ast.Attribute | ast.Subscript)]
    return len(parts) == len(function.returns) and all(
        is_own_object(function, root_of(each)) for each in parts
    )
