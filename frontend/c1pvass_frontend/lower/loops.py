"""Lower loops and comprehensions."""

import ast
from abc import abstractmethod
from collections.abc import Callable, Sequence

from c1pvass_frontend.calls import protocols
from c1pvass_frontend.index.decorators import external_name
from c1pvass_frontend.index.scopes import Comprehension
from c1pvass_frontend.lower.calls import Calls
from c1pvass_frontend.lower.forms import item_of
from c1pvass_frontend.lower.values import Use
from c1pvass_frontend.program.expressions import Binary, Compare, Const, Expr, Opaque, Variable, opaque
from c1pvass_frontend.span import Span
from c1pvass_frontend.syntax.walk import descendants

_MOST_LISTED = 6


class Loops(Calls):
    @abstractmethod
    def block(self, statements: Sequence[ast.stmt]) -> None: ...

    def while_loop(self, node: ast.While) -> None:
        end = self.code.label()
        with self.loop(self.span(node.test), "while", isinstance(node.test, ast.Constant)) as again:
            done, control = self.decide(node.test, "while", ([], node.body))
            with self.within(on_break=end, on_continue=again, control=control):
                self.block(node.body)
        self.code.place(done)
        self.block(node.orelse)
        self.code.place(end)

    def for_loop(self, node: ast.For | ast.AsyncFor) -> None:
        end = self.code.label()

        def body(again: int) -> None:
            with self.within(on_break=end, on_continue=again):
                self.block(node.body)

        self._iterate(node.target, self._source(node.iter, _use_by(node)), body)
        self.block(node.orelse)
        self.code.place(end)

    def _source(self, node: ast.expr, use: Use) -> Callable[[int], Expr]:
        """Evaluate an iterable. The result lowers the step to its next item, or else to the given label."""
        span, cursor = self.span(node), self.temporary()
        match node:
            case ast.Call(args=[_] | [_, _] | [_, _, _] as args, keywords=[]) if external_name(
                self.frame.scope, node.func
            ) == "range" and not any(isinstance(each, ast.Starred) for each in args):
                values = [self.kept(span, value) for value in self.numbers(args)]
                start, stop, step = (
                    (Const(0), *values, Const(1)) if len(values) == 1 else (*values, Const(1))[:3]
                )
                if isinstance(step, Const) and type(step.value) is int and step.value:
                    self.assign(span, cursor, start)
                    is_left = Compare("<", cursor, stop) if step.value > 0 else Compare("<", stop, cursor)
                    return lambda done: self._count(span, cursor, is_left, step, done)
                items: Expr = opaque(*values)
            case ast.Tuple(elts=parts) | ast.List(elts=parts) if listed := self._integers(parts):
                self.assign(span, cursor, Const(0))
                return lambda done: self._pick(span, cursor, listed, done)
            case _:
                items = self.kept(span, self.value(node, use))
                self.run_protocols([protocols.Use(node, protocols.ITERATION)])
        is_filled = isinstance(node, ast.Tuple | ast.List) and any(
            not isinstance(each, ast.Starred) for each in node.elts
        )
        if is_filled:
            self.assign(span, cursor, Const(False))

        def step_on(done: int) -> Expr:
            more = self.code.label()
            if is_filled:
                self.go_on_if(span, cursor, more)
            self.effect(span, "change", items)
            self.go_on_if(span, opaque(items), done)
            self.code.place(more)
            if is_filled:
                self.assign(span, cursor, Const(True))
            return item_of(items)

        return step_on

    def _count(self, span: Span, cursor: Variable, is_left: Expr, step: Const, done: int) -> Expr:
        self.go_on_if(span, is_left, done)
        item = self.kept(span, cursor)
        self.assign(span, cursor, Binary("+", cursor, step, span))
        return item

    def _integers(self, nodes: list[ast.expr]) -> list[Const]:
        """The values of a few integer constants; none if there is anything else among them."""
        known = [self.constant(node, follow=False) for node in nodes[:_MOST_LISTED]]
        found = [each for each in known if each and type(each.value) is int]
        return found if len(found) == len(nodes) else []

    def _pick(self, span: Span, cursor: Variable, listed: list[Const], done: int) -> Expr:
        item, picked = self.temporary(), self.code.label()
        for place, value in enumerate(listed):
            following = self.code.label()
            self.go_on_if(span, Compare("==", cursor, Const(place)), following)
            self.assign(span, item, value)
            self.assign(span, cursor, Const(place + 1))
            self.code.jump(picked)
            self.code.place(following)
        self.code.jump(done)
        self.code.place(picked)
        return item

    def _iterate(self, target: ast.expr, source: Callable[[int], Expr], body: Callable[[int], None]) -> None:
        span, done = self.span(target), self.code.label()
        with self.loop(span, "for") as again:
            self.store(target, source(done), span)
            body(again)
        self.code.place(done)

    def comprehension(self, node: Comprehension, use: Use) -> Expr:
        is_lazy = isinstance(node, ast.GeneratorExp) and use != "drained"
        elements = [node.key, node.value] if isinstance(node, ast.DictComp) else [node.elt]
        targets = {
            each.id
            for clause in node.generators
            for each in ast.walk(clause.target)
            if isinstance(each, ast.Name) and isinstance(each.ctx, ast.Store)
        }
        own = {name: self.variables.new(name, "name", self.number) for name in sorted(targets)}
        result, end = self.temporary(), self.code.label()
        self.assign(self.span(node), result, Opaque())

        def produce() -> None:
            self.assign(self.span(node), result, opaque(result, *map(self.value, elements)))
            if is_lazy:
                self.go_on_if(self.span(node), Opaque(), end)

        inner_use: Use = "sampled" if is_lazy else "drained"
        first = self._source(node.generators[0].iter, inner_use)
        is_deferred = self.frame.is_deferred or (is_lazy and use not in ("iterated", "sampled"))
        if is_deferred:
            self.go_on_if(self.span(node), Opaque(), end)
        with self.within(locals=self.frame.locals | own, is_deferred=is_deferred):
            self._clauses(node.generators, first, inner_use, produce)
        self.code.place(end)
        return opaque(result)

    def _clauses(
        self,
        clauses: list[ast.comprehension],
        source: Callable[[int], Expr],
        use: Use,
        produce: Callable[[], None],
    ) -> None:
        """`source` is that of the first clause."""
        first, *rest = clauses

        def body(again: int) -> None:
            for condition in first.ifs:
                passes = self.code.label()
                with self.within(decision=None):
                    self.test(condition, passes, again)
                self.code.place(passes)
            if rest:
                self._clauses(rest, self._source(rest[0].iter, use), use, produce)
            else:
                produce()

        self._iterate(first.target, source, body)


def _use_by(loop: ast.For | ast.AsyncFor) -> Use:
    if _only_relays(loop):
        return "drained"
    may_stop = any(
        isinstance(each, ast.Break | ast.Return | ast.Raise | ast.Yield) for each in descendants(loop)
    )
    return "sampled" if may_stop else "iterated"


def _only_relays(loop: ast.For | ast.AsyncFor) -> bool:
    """Whether a loop runs to the end, and does nothing between items that a paused generator could notice."""
    for statement in loop.body:
        match statement:
            case ast.Expr(value=ast.Yield(value=ast.expr() as value)):
                parts = [value]
            case ast.Expr(
                value=ast.Call(func=ast.Attribute(attr="append" | "add") | ast.Name(id="print"), args=parts)
            ):
                pass
            case _:
                return False
        for part in (each for value in parts for each in ast.walk(value)):
            if isinstance(part, ast.Call | ast.Attribute | ast.NamedExpr):
                return False
    return True
