"""Lower calls. One is followed into the program, spliced in, summarised, worked out, or left opaque."""

import ast
from abc import abstractmethod
from collections.abc import Iterable

from c1pvass_frontend.arithmetic import TRUNCATE
from c1pvass_frontend.calls import library
from c1pvass_frontend.calls.callbacks import Callback, callbacks
from c1pvass_frontend.calls.invocations import accessed, hooked, used
from c1pvass_frontend.calls.meanings import NOTHING, Invocation
from c1pvass_frontend.calls.natures import library_name, nature_of, nature_of_function
from c1pvass_frontend.calls.protocols import RESULTS, uses
from c1pvass_frontend.calls.protocols import Use as Protocol
from c1pvass_frontend.index.terms import called_name, last_name
from c1pvass_frontend.lower.binding import Passed
from c1pvass_frontend.lower.dispatch import Dispatch
from c1pvass_frontend.lower.forms import item_of
from c1pvass_frontend.lower.library import CONSUMERS, TAKERS, builtin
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
)
from c1pvass_frontend.program.instructions import Manner
from c1pvass_frontend.span import Span


class Calls(Dispatch):
    @abstractmethod
    def spliced(self, span: Span, found: Invocation, receiver: Expr, passed: Passed, use: Use) -> Expr | None:
        """The result of a helper, if it matters enough to become part of this procedure."""

    def call(self, node: ast.Call, use: Use) -> Expr:
        span, scope, names = self.span(node), self.frame.scope, self.frame.names
        name = library_name(names, scope, node.func)
        if known := self.carried(node) or (name == "int" and self._truncated(node)):
            return known
        if name in RESULTS and (result := self.implicit_call(node)):
            return result
        found = self.resolve(node, name)
        receiver = self._callee_value(node.func, found)
        consumer = name or (f".{node.func.attr}" if isinstance(node.func, ast.Attribute) else "")
        is_as_written = not found.targets or found.subject not in node.args
        passed = self.passed(
            node.args if is_as_written else (), node.keywords, CONSUMERS.get(consumer, "kept")
        )
        handed = callbacks(names, scope, node, found)
        is_relayed = any(each.relay and self.is_followed(each.target.scope) for each in handed)
        if not is_relayed and (result := self.spliced(span, found, receiver, passed, use)):
            for each in handed:
                self.follow(span, each.target.scope)
            return result
        for each in handed:
            if result := self._hand_over(node, each, found, passed, use):
                passed = passed.with_replaced(self.found.get(each.argument), opaque(result))
        if found.targets:
            relays = [each.relay for each in handed if each.relay]
            return self.dispatch(span, found, receiver, passed, use, is_listed=bool(relays))
        if name not in RESULTS:
            self.run_protocols(uses(scope, node), span)
        self.run_hook(node)
        return self._outside(node, name, receiver, passed, bool(handed))

    def resolve(self, node: ast.Call, name: str | None = None) -> Invocation:
        """What is known of a library function holds also where the library is the project."""
        frame = self.frame
        found = self.graph.finder.resolve(frame.names, frame.scope, node)
        if (
            name
            and nature_of_function(name) != "call"
            and not any(self.is_followed(each.scope) for each in found.targets)
        ):
            return NOTHING
        return found

    def _outside(
        self, node: ast.Call, name: str | None, receiver: Expr, passed: Passed, is_listed: bool
    ) -> Expr:
        span, nature = self.span(node), nature_of(self.frame.names, self.frame.scope, node)
        if is_listed and name in library.ITEM_CALLERS:
            nature = "operation"
        if nature == "exit":
            self.throw(span, Fault("raise", "SystemExit", span))
            return Opaque()
        if name and (known := builtin(self, span, name, passed) or self.constant(node, follow=False)):
            return known
        takes_item = (name or getattr(node.func, "attr", "")).rpartition(".")[2] in TAKERS
        if nature == "call":
            result = self.unknown(span, receiver, passed, is_listed, takes_item)
            if library.GIVING_UP.match(last_name(node.func) or ""):
                self.perhaps_throw(span, *passed.values)
            return result
        inputs = passed.values if name or nature == "message" else [receiver, *passed.values]
        is_draining = nature == "operation" and name in CONSUMERS
        self.effect(
            span,
            "change" if is_draining else nature,
            *inputs,
            is_message=nature == "message",
            takes_item=takes_item,
        )
        if nature == "change" and isinstance(receiver, Variable) and passed.values:
            self.depend(span, receiver, *passed.values)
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

    def _callee_value(self, func: ast.expr, found: Invocation) -> Expr:
        """Evaluate what is called, or the object that it is called on."""
        if isinstance(func, ast.Attribute):
            return self.value(func.value)
        if isinstance(func, ast.Call) and found.targets and called_name(func) == "getattr":
            return self.values(func.args)[0]
        if isinstance(func, ast.Call) and any(each.preset_in for each in found.targets):
            return Opaque()  # The presets are evaluated when they are bound.
        return self.value(func)

    def implicit_call(self, node: ast.expr, *extra: Expr) -> Expr | None:
        scope, names = self.frame.scope, self.frame.names
        if isinstance(node, ast.Attribute):
            self.run_hook(node)
            found = accessed(names, scope, node)
        elif scope.module.has_special_methods and len(getattr(node, "ops", [node])) == 1:
            found = next(
                (each for use in uses(scope, node) if (each := used(names, scope, use)).targets), NOTHING
            )
        else:
            return None
        if not found.targets or found.subject is None:
            return None
        args = found.args[: len(found.args) - len(extra)]
        written = sorted((found.subject, *args), key=lambda each: (each.lineno, each.col_offset))
        values = dict(zip(written, self.values(written), strict=True))
        result = self._run(
            self.span(node), found, values[found.subject], [*(values[each] for each in args), *extra]
        )
        is_negated = isinstance(node, ast.Compare) and isinstance(node.ops[0], ast.NotEq | ast.NotIn)
        return opaque(result) if is_negated else result

    def run_protocols(self, protocols: Iterable[Protocol], span: Span | None = None) -> None:
        for use in protocols if self.frame.scope.module.has_special_methods else ():
            found = used(self.frame.names, self.frame.scope, use)
            if found.targets:
                values = [self.found.get(each, Opaque()) for each in found.args]
                self._run(
                    span or self.span(use.operand), found, self.found.get(use.operand, Opaque()), values
                )

    def run_hook(self, node: ast.expr) -> None:
        """The access itself is still lowered as a plain one."""
        found = (
            hooked(self.frame.names, self.frame.scope, node) if self.frame.scope.module.has_hooks else NOTHING
        )
        for target in (each for each in found.targets if self.is_followed(each.scope)):
            values = [
                self.found.get(each) or self.constant(each, follow=False) or Opaque() for each in found.args
            ]
            self.perhaps_enter(self.span(node), target, Passed(values), found.assumption(target))

    def _run(self, span: Span, found: Invocation, receiver: Expr, values: list[Expr]) -> Expr:
        passed = Passed(values)
        return self.spliced(span, found, receiver, passed, "kept") or self.dispatch(
            span, found, receiver, passed, "kept"
        )

    def _hand_over(
        self, node: ast.Call, callback: Callback, found: Invocation, passed: Passed, use: Use
    ) -> Variable | None:
        """A function that is handed over may be called any number of times. Gives its last result."""
        span, target = self.span(node), callback.target
        if not self.is_followed(target.scope):
            self.summarise(span, [target], Passed(), is_sure=False)
            return None
        is_library = (
            library_name(self.frame.names, self.frame.scope, node.func)
            in library.ITEM_CALLERS | library.KEY_CALLERS
        )
        assumption = None if is_library else f"`{ast.unparse(node.func)}` calls {target.scope.title}()"
        if callback.relay:
            rest = passed.without_first(len(node.args) - len(callback.rest(node)))
            self.perhaps_enter(span, target, rest, assumption, use, is_whole=not found.is_open)
            self.note_relay(span, callback.relay, target.scope)
            return None
        items = [item_of(self.kept(span, self.found.get(each, Opaque()))) for each in callback.over]
        is_placed = bool(items) and ast.Starred not in map(type, callback.over)
        given = Passed([*items]) if is_placed else Passed(splat=[Opaque()], keyword_splat=[Opaque()])
        holder = self.found.get(getattr(callback.argument, "value", callback.argument), Opaque())
        bound, done = self.bound(target, holder, given), self.code.label()
        if bound is None:
            return None
        is_lazy = target.scope.is_generator or target.scope.is_coroutine
        manner: Manner = "direct" if is_library and use == "drained" and not is_lazy else "handed"
        with self.loop(span, "for"):
            self.go_on_if(span, opaque(*items), done)
            result = self.emit(self.span(callback.argument), target, bound, manner, assumption)
        self.code.place(done)
        self.follow(span, target.scope)
        return result if is_library else None
