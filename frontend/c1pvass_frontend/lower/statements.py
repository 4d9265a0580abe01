"""Lower simple statements, `if` and `match`."""

import ast
from abc import abstractmethod
from collections.abc import Sequence

from c1pvass_frontend.calls.protocols import uses
from c1pvass_frontend.index.decorators import external_name
from c1pvass_frontend.index.terms import last_name
from c1pvass_frontend.lower.forms import is_a_set
from c1pvass_frontend.lower.loops import Loops
from c1pvass_frontend.lower.patterns import captures
from c1pvass_frontend.program.expressions import Compare, Const, Expr, Fault, Opaque, opaque
from c1pvass_frontend.span import Span


class Statements(Loops):
    @abstractmethod
    def try_statement(self, node: ast.Try | ast.TryStar) -> None: ...
    @abstractmethod
    def with_statement(
        self, span: Span, items: Sequence[ast.withitem], body: Sequence[ast.stmt], is_async: bool
    ) -> None: ...

    def block(self, statements: Sequence[ast.stmt]) -> None:
        for place, statement in enumerate(statements, 1):
            if self.frame.in_try:
                self.effect(self.span(statement), "unlikely")
            if isinstance(statement, ast.If):
                self._if(statement, statements[place:])
            else:
                self._statement(statement)

    def _statement(self, node: ast.stmt) -> None:
        span, frame = self.span(node), self.frame
        match node:
            case ast.Expr(value=value):
                self.value(value)
            case ast.Assign(value=value) if self._is_parameter(value):
                pass
            case ast.Assign(targets=targets, value=value):
                self._assignment(span, targets, value)
                self.run_protocols(uses(frame.scope, node))
            case ast.AnnAssign(target=target, value=ast.expr() as value):
                self._assignment(span, [target], value)
            case ast.AugAssign(target=target, op=op, value=value):
                old, step = self.numbers([_as_load(target), value])
                self.found[target] = old
                self.run_protocols(use for use in uses(frame.scope, node) if use.methods != ("__getitem__",))
                if isinstance(step, Opaque):  # `items += more` changes the list in place.
                    self.effect(span, "change")
                if not (isinstance(op, ast.BitOr) and is_a_set(frame.scope, target)):
                    self.store(target, self.binary(span, op, old, step), span)
            case ast.Return(value=result):
                self.assign(span, frame.result, self.value(result) if result else Const(None))
                self.code.jump(frame.on_return)
            case ast.Break() if frame.on_break is not None:
                self.code.jump(frame.on_break)
            case ast.Continue() if frame.on_continue is not None:
                self.mark(span, "continue")
                self.code.jump(frame.on_continue)
            case ast.Raise(exc=exception):
                self._raise(span, exception)
            case ast.Assert():
                self._assert(node)
            case ast.Match():
                self._match(node)
            case ast.While():
                self.while_loop(node)
            case ast.For() | ast.AsyncFor():
                self.for_loop(node)
            case ast.Try() | ast.TryStar():
                self.try_statement(node)
            case ast.With(items=items, body=body) | ast.AsyncWith(items=items, body=body):
                self.with_statement(span, items, body, isinstance(node, ast.AsyncWith))
            case ast.Delete(targets=targets):
                for deleted in targets:
                    self.store(deleted, Opaque(), span)
            case ast.Import(names=aliases) | ast.ImportFrom(names=aliases):
                self.effect(span, "change")
                self.rebind(span, *((alias.asname or alias.name).partition(".")[0] for alias in aliases))
            case ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name):
                self.keep_defaults(span, node.args)
                self.rebind(span, name)
            case ast.ClassDef(name=name):
                self.rebind(span, name)

    def _is_parameter(self, node: ast.expr) -> bool:
        """Whether it is a `kwargs.pop(...)` that the index has made a parameter of."""
        place = node.lineno, node.col_offset
        return any((each.lineno, each.col_offset) == place for each in self.frame.scope.signature.kwonlyargs)

    def rebind(self, span: Span, *names: str | None) -> None:
        self.forget(span, [variable for name in names if name and (variable := self.variable(name))])

    def _assignment(self, span: Span, targets: Sequence[ast.expr], node: ast.expr) -> None:
        match targets, node:
            case [ast.Tuple(elts=names)], ast.Tuple(elts=parts) if len(names) == len(parts) and not any(
                isinstance(each, ast.Starred) for each in (*names, *parts)
            ):
                values = [self.kept(span, self.value(part)) for part in parts]
            case [ast.Tuple(elts=[_, _] as names)], ast.Call(func=func, args=[_, _] as pair, keywords=[]) if (
                external_name(self.frame.scope, func) == "divmod"
            ):
                left, right = self.numbers(pair)
                values = [
                    self.kept(span, self.binary(span, op, left, right)) for op in (ast.FloorDiv(), ast.Mod())
                ]
            case _:
                value = self.value(node)
                names = list(targets)
                values = [self.kept(span, value) if len(names) > 1 else value] * len(names)
        for name, value in zip(names, values, strict=True):
            self.store(name, value, span)

    def _raise(self, span: Span, exception: ast.expr | None) -> None:
        if exception:
            # What goes into the message is no use of a counter, so only calls into the program count.
            if any(
                site.node.lineno in range(span.line, span.end_line + 1)
                for site in self.graph.sites(self.frame.scope)
                if self.is_followed(site.callee)
            ) or any(isinstance(each, ast.NamedExpr) for each in ast.walk(exception)):
                self.value(exception)
            self.effect(span, "unlikely")
        self.throw(span, Fault("raise", exception_name(exception), span))

    def _assert(self, node: ast.Assert) -> None:
        span, holds = self.span(node), self.code.label()
        fails, _ = self.decide(node.test, "assert", ([], []))
        self.code.jump(holds)
        self.code.place(fails)
        self.throw(span, Fault("assert", "AssertionError", self.span(node.test)))
        self.code.place(holds)

    def _if(self, node: ast.If, rest: Sequence[ast.stmt]) -> None:
        """After a body that returns, the rest of the block is the other arm."""
        end = self.code.label()
        other = node.orelse or (rest if _returns(node.body) else [])
        otherwise, control = self.decide(node.test, "if", (other, node.body))
        with self.within(control=control):
            self.block(node.body)
            self.code.jump(end)
            self.code.place(otherwise)
            self.block(node.orelse)
        self.code.place(end)

    def _match(self, node: ast.Match) -> None:
        subject, end = self._subject(node.subject), self.code.label()
        for case in node.cases:

            def test(yes: int, no: int, case: ast.match_case = case) -> None:
                self._pattern(case.pattern, subject, no)
                if case.guard:
                    self.test(case.guard, yes, no)
                else:
                    self.code.jump(yes)

            otherwise, control = self.decide(case.pattern, "if", ([], case.body), test)
            with self.within(control=control):
                self.block(case.body)
            self.code.jump(end)
            self.code.place(otherwise)
        self.code.place(end)

    def _subject(self, node: ast.expr) -> Expr | list[Expr]:
        if isinstance(node, ast.Tuple) and not any(isinstance(each, ast.Starred) for each in node.elts):
            return [self.kept(self.span(node), self.value(each)) for each in node.elts]
        return self.kept(self.span(node), self.value(node))

    def _pattern(self, pattern: ast.pattern, subject: Expr | list[Expr], no: int) -> None:
        """Go on if the pattern matches. A subject that is written as a tuple is a list of its parts."""
        span, yes = self.span(pattern), self.code.label()
        whole = opaque(*subject) if isinstance(subject, list) else subject
        match pattern:
            case ast.MatchValue(value=value):
                self.atom(span, Compare("==", whole, self.imported(value, self.value(value))), yes, no)
            case ast.MatchSingleton(value=None):
                self.atom(span, Compare("is", whole, Const(None)), yes, no)
            case ast.MatchAs(pattern=inner, name=name):
                if inner:
                    self._pattern(inner, subject, no)
                if name and (variable := self.variable(name)):
                    self.assign(span, variable, whole)
            case ast.MatchOr(patterns=alternatives):
                for alternative in alternatives:
                    following = self.code.label()
                    self._pattern(alternative, subject, following)
                    self.code.jump(yes)
                    self.code.place(following)
                self.code.jump(no)
            case ast.MatchSequence(patterns=parts) if (
                isinstance(subject, list)
                and len(parts) == len(subject)
                and not any(isinstance(part, ast.MatchStar) for part in parts)
            ):
                for item_pattern, item in zip(parts, subject, strict=True):
                    self._pattern(item_pattern, item, no)
            case _:
                for name, captured in captures(self.forms, self.frame, pattern, whole):
                    if variable := self.variable(name):
                        self.assign(span, variable, captured)
                self.atom(span, opaque(whole), yes, no)
        self.code.place(yes)


def exception_name(node: ast.expr | None) -> str:
    node = node.func if isinstance(node, ast.Call) else node
    return last_name(node) or ""


def _returns(block: Sequence[ast.stmt]) -> bool:
    match block:
        case [*_, ast.If(body=body, orelse=orelse)]:
            return _returns(body) and _returns(orelse)
    return bool(block) and isinstance(block[-1], ast.Return)


def _as_load(target: ast.expr) -> ast.expr:
    if isinstance(target, ast.Attribute):
        return ast.copy_location(ast.Attribute(target.value, target.attr, ast.Load()), target)
    if isinstance(target, ast.Subscript):
        return ast.copy_location(ast.Subscript(target.value, target.slice, ast.Load()), target)
    return target
