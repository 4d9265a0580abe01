"""Lower calls. One is followed into the program, inlined, worked out as a builtin, or left opaque."""

import ast
from abc import abstractmethod
from collections.abc import Callable

from c1pvass_frontend.arithmetic import TRUNCATE
from c1pvass_frontend.calls.invocations import handed_functions, invocation
from c1pvass_frontend.calls.meanings import Class, Function, Invocation
from c1pvass_frontend.index.decorators import EXITS, external_name, is_transparent
from c1pvass_frontend.index.excerpts import find_definition
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.terms import arguments_of, terms
from c1pvass_frontend.lower.arguments import Arguments, is_self
from c1pvass_frontend.lower.binding import Passed
from c1pvass_frontend.lower.contexts import is_holder
from c1pvass_frontend.lower.library import CONSUMERS, EXCEPTIONS, MESSAGES, PURE, TAKERS, builtin
from c1pvass_frontend.lower.values import Use
from c1pvass_frontend.program.expressions import (
    Binary,
    Const,
    Expr,
    Fault,
    Opaque,
    Variable,
    opaque,
    operands,
    reads,
)
from c1pvass_frontend.program.instructions import Argument, Call, EffectKind, Manner
from c1pvass_frontend.program.program import SideCall
from c1pvass_frontend.span import Span


class Calls(Arguments):
    @abstractmethod
    def should_inline(self, found: Invocation, passed: Passed, use: Use) -> bool: ...
    @abstractmethod
    def inline(
        self, span: Span, found: Invocation, passed: Passed, on_yield: Callable[[], None] | None = None
    ) -> Expr: ...

    def call(self, node: ast.Call, use: Use) -> Expr:
        span, scope = self.span(node), self.frame.scope
        name = external_name(scope, node.func)
        if name == "int" and (quotient := self._truncated(node)):
            return quotient
        found = self.resolve(node)
        receiver = self.callee_value(node.func, found)
        consumer = name or (f".{node.func.attr}" if isinstance(node.func, ast.Attribute) else "")
        passed = self.passed(
            found.args if found.targets else node.args,
            found.keywords if found.targets else node.keywords,
            CONSUMERS.get(consumer, "kept"),
        )
        if name in EXITS:
            self.throw(span, Fault("raise", "SystemExit", span))
            return Opaque()
        if (
            not found.targets
            and name
            and (known := builtin(self, span, name, passed) or self.constant(node, follow=False))
        ):
            return known
        if self.should_inline(found, passed, use):
            return self.inline(span, found, passed)
        if name != "functools.partial":
            self._hand_over(node, name)
        if found.targets:
            return self._dispatch(span, found, receiver, passed, use)
        is_message = getattr(node.func, "id", consumer.rpartition(".")[2]) in MESSAGES
        if name not in PURE and not is_message and not self._is_exception_class(node.func):
            return self._unknown(span, receiver, passed, takes_item=consumer.rpartition(".")[2] in TAKERS)
        kind: EffectKind = "message" if is_message else "change" if name in CONSUMERS else "operation"
        self.effect(span, kind, *passed.values, is_message=is_message)
        return opaque(receiver, *passed.values)

    def _truncated(self, call: ast.Call) -> Expr | None:
        match call:
            case ast.Call(
                args=[ast.BinOp(op=ast.Div(), right=ast.Constant(value=int(divisor))) as node], keywords=[]
            ):
                if divisor > 0:
                    dividend, span = self.value(node.left), self.span(call)
                    self.effect(span, "operation", dividend)
                    return (
                        Binary(TRUNCATE, dividend, Const(divisor), span)
                        if operands(dividend)
                        else opaque(dividend)
                    )
        return None

    def _is_exception_class(self, func: ast.expr) -> bool:
        """A builtin one, or one of the file's that adds no code to it."""
        match self.frame.names.meanings(self.frame.scope, func):
            case [Class(scope=Scope(node=ast.ClassDef(bases=[base]), children=[], parent=Scope() as outer))]:
                return external_name(outer, base) in EXCEPTIONS
        return external_name(self.frame.scope, func) in EXCEPTIONS

    def resolve(self, node: ast.Call) -> Invocation:
        """Imports and inherited methods are followed where that may lead back into the program."""
        frame = self.frame
        found = invocation(frame.names, frame.scope, node)
        if found.targets:
            return found
        last = found.imports[0].parts[-1:] if found.imports else (getattr(node.func, "attr", ""),)
        is_member = any((function.name,) == last for function in self.variables.numbers)
        if is_member or self._may_be_inherited_step(node) or self._may_check_counter(node, found):
            return invocation(self.graph.distant, frame.scope, node)
        return found

    def _may_be_inherited_step(self, node: ast.Call) -> bool:
        """A base class in another file matters if it may step or test a counter."""
        frame, usage = self.frame, self.graph.usage(self.frame.scope)
        if not frame.scope.module.imported_names or not isinstance(node.func, ast.Attribute):
            return False
        if not any(map(is_self, frame.names.meanings(frame.scope, node.func.value))):
            return False
        return (
            bool(terms(*node.args) & usage.counters)
            or any(key.startswith(".") for key in usage.counters & (usage.stepped | usage.ordered))
            or self.graph.border.is_inherited_step(frame.scope, node)
        )

    def _may_check_counter(self, node: ast.Call, found: Invocation) -> bool:
        counters = self.graph.usage(self.frame.scope).counters
        given = any(isinstance(each, ast.Name) and each.id in counters for each in node.args)
        definitions = (find_definition(self.graph.project, each) for each in found.imports if given)
        return any(each and each.is_check for each in definitions)

    def callee_value(self, func: ast.expr, found: Invocation) -> Expr:
        """Evaluate what is called, or the object that it is called on."""
        if isinstance(func, ast.Attribute):
            return self.value(func.value)
        if isinstance(func, ast.Call) and found.targets:
            return opaque(*map(self.value, func.args))
        return self.value(func)

    def implicit_call(self, node: ast.expr, *extra: Expr) -> Expr | None:
        if self.frame.scope.method is None:
            return None
        found = invocation(self.frame.names, self.frame.scope, node)
        if not found.targets:
            return None
        span = self.span(node)
        passed = Passed([*self.values(found.args), *extra])
        if self.should_inline(found, passed, "kept"):
            return self.inline(span, found, passed)
        return self._dispatch(span, found, Opaque(), passed, "kept")

    def _unknown(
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

    def _dispatch(self, span: Span, found: Invocation, receiver: Expr, passed: Passed, use: Use) -> Expr:
        """A choice among the targets, and something unknown if the list is open."""
        followed = [each for each in found.targets if self.is_followed(each.scope)]
        options = [
            (each, bound) for each in followed if (bound := self.bound(each, receiver, passed)) is not None
        ]
        others = [each.scope for each in found.targets if each not in followed]
        is_open = found.is_open or bool(others) or len(options) < len(followed)
        is_open = is_open or not all(is_transparent(each.scope) for each in followed)
        result, end = self.temporary(), self.code.label()
        for place, (target, bound) in enumerate(options, 1):
            following = self.code.label()
            if is_open or place < len(options):
                self.go_on_if(span, opaque(receiver), following)
            self._enter(span, target, bound, result, use)
            self.code.jump(end)
            self.code.place(following)
        if is_open:
            self._unfollowed(span, others, passed)
            self.assign(span, result, self._unknown(span, receiver, passed, bool(options)))
        self.code.place(end)
        return opaque(result) if found.constructs else result

    def is_followed(self, function: Scope) -> bool:
        """A caller that has a recursion of its own is only ever started from outside."""
        return function in self.variables.numbers and function not in self.variables.apart

    def _unfollowed(self, span: Span, functions: list[Scope], passed: Passed) -> None:
        """What is known of functions whose bodies are left out: what they write, and whether they raise."""
        for function in functions:
            self.forget(span, self.variables.written_by(function))
            for cycle in self.graph.cycles_below(function):
                self.side_calls.append(SideCall(span, self.number, cycle, reads(*passed.values)))
        if any(self.graph.may_raise(function) for function in functions):
            returns = self.code.label()
            self.go_on_if(span, opaque(*passed.values), returns)
            self.throw(span, Fault("raise", "", span))
            self.code.place(returns)

    def _enter(
        self, span: Span, target: Function, bound: dict[str, Expr | None], result: Variable, use: Use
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
        value = self._emit(span, target, bound, manner)
        self.assign(span, result, value if runs_now and not callee.is_generator else opaque(value))
        self.code.place(end)

    def _emit(self, span: Span, target: Function, bound: dict[str, Expr | None], manner: Manner) -> Variable:
        callee, arguments = target.scope, []
        for name, given in bound.items():
            parameter = self.variables.named(callee, name)
            value = given or self.default(callee, name)
            arguments.append(Argument(parameter, value, given is not None))
            if given:
                self.check_range(span, parameter, given)
            if length := self.variables.length(parameter):
                own = self.variables.length(value) if isinstance(value, Variable) else None
                arguments.append(Argument(length, own or opaque(value), is_given=True))
        if manner != "direct":
            self.runs_later.append(callee)
        frame, result = self.frame, self.temporary()
        number = self.variables.numbers[callee]
        call = Call(
            span,
            number,
            tuple(arguments),
            result,
            manner,
            self._same_objects(callee, bound),
            frame.in_handler,
            self.code.following(),
            frame.on_error,
        )
        self.code.add(call, frame.inlined_at)
        return result

    def _same_objects(self, callee: Scope, bound: dict[str, Expr | None]) -> frozenset[str]:
        scope, same = self.frame.scope, set()
        for name, _ in self.variables.fields if not self.frame.inlined else ():
            if name in self.frame.locals or not is_holder(scope, name):
                continue
            is_passed = (
                name in bound and bound[name] is self.variable(name) and len(callee.bindings[name]) == 1
            )
            if is_passed or callee.owner(name) is scope.owner(name) is not callee:
                same.add(name)
        if not callee.is_method or not callee.positional or bound[callee.positional[0]] is self.own_self():
            same.add("self")
        return frozenset(same)

    def _hand_over(self, node: ast.Call, name: str | None) -> None:
        """A function given to unknown code may be called any number of times, with any arguments."""
        span = self.span(node)
        for argument in arguments_of(node):
            for target in handed_functions(self.frame.names, self.frame.scope, argument):
                passed = Passed(splat=[Opaque()], keyword_splat=[Opaque()])
                if name in ("map", "filter"):
                    passed = Passed([Opaque()] * (len(node.args) - 1))
                bound = self.bound(target, Opaque(), passed) if self.is_followed(target.scope) else None
                if bound is None:
                    self.forget(span, self.variables.written_by(target.scope))
                    continue
                done = self.code.label()
                with self.loop(span, "for"):
                    self.go_on_if(span, Opaque(), done)
                    self._emit(self.span(argument), target, bound, "handed")
                self.code.place(done)
