"""Emit instructions for one procedure, and keep track of where `raise`, `return` and `break` lead."""

import ast
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.calls.summaries import Deed
from c1pvass_frontend.frozen import changed
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.lower.code import Code
from c1pvass_frontend.lower.variables import Variables
from c1pvass_frontend.program.expressions import (
    Compare,
    Const,
    Expr,
    Fault,
    Form,
    Opaque,
    Variable,
    operands,
    reads,
)
from c1pvass_frontend.program.instructions import (
    Assign,
    Branch,
    Decision,
    Effect,
    EffectKind,
    Loop,
    Mark,
    Repeat,
    Role,
)
from c1pvass_frontend.program.program import SideCall
from c1pvass_frontend.span import Span

WAYS_OUT = ("on_error", "on_return", "on_break", "on_continue")
_STRENGTH = get_args(EffectKind)


@dataclass(frozen=True)
class Frame:
    """All that depends on where in the source the lowering is. A helper that is inlined gets its own."""

    scope: Scope
    names: Names
    result: Variable
    on_error: int
    on_return: int
    on_break: int | None = None
    on_continue: int | None = None
    locals: dict[str, Variable] = field(default_factory=dict)
    """The variables of an inlined helper and of comprehensions."""
    adopted: dict[str, Variable] = field(default_factory=dict)
    """The parameters that lie in `*args` and `**kwargs`."""
    memos: dict[str, Variable] = field(default_factory=dict)
    inlined: tuple[Scope, ...] = ()
    inlined_at: Span | None = None
    on_yield: Callable[[], None] | None = None
    """In an inlined context manager: lowers the body of the `with`."""
    control: frozenset[Variable] = frozenset()
    decision: Decision | None = None
    in_try: bool = False
    catches: frozenset[str] = frozenset()
    """The exceptions that the handlers around this place are for."""
    in_handler: bool = False
    is_deferred: bool = False
    """In a generator expression that may be consumed later."""


class Builder:
    def __init__(self, variables: Variables, function: Scope) -> None:
        self.variables = variables
        self.graph = variables.graph
        self.function = function
        self.number = variables.numbers[function]
        self.code = Code()
        self.runs_later: list[Scope] = []
        self.pauses: list[Span] = []
        """Where it yields, so that any code may run."""
        self.tested: list[frozenset[Variable]] = []
        """What each condition so far reads."""
        self.error = variables.new("error", "temporary", self.number)
        result = variables.new("result", "temporary", self.number)
        adopted = {
            name: variables.parameter(function, name) for name in variables.signature(function).adopted
        }
        self.frame = Frame(
            function, self.graph.names, result, self.code.label(), self.code.label(), adopted=adopted
        )
        self.side_calls: list[SideCall] = []
        self.spliced_lines = 0
        self._temporaries = 0

    @contextmanager
    def within(self, **changes: Any) -> Iterator[None]:
        outer = self.frame
        self.frame = changed(outer, **changes)
        yield
        self.frame = outer

    def span(self, node: ast.expr | ast.stmt | ast.pattern | ast.ExceptHandler) -> Span:
        return self.frame.scope.module.source.span(node)

    def temporary(self) -> Variable:
        self._temporaries += 1
        return self.variables.new(f"t{self._temporaries}", "temporary", self.number)

    def assign(self, span: Span, target: Variable, value: Expr) -> None:
        self.code.add(
            Assign(span, target, value, self.frame.control, self.code.following()), self.frame.inlined_at
        )

    def kept(self, span: Span, value: Expr) -> Expr:
        """The value as it is now, whatever is assigned before it is used."""
        if isinstance(value, Const) or (isinstance(value, Opaque) and not value.form):
            return value
        temporary = self.temporary()
        self.assign(span, temporary, value)
        return temporary

    def branch(
        self,
        span: Span,
        condition: Expr,
        yes: int,
        no: int,
        role: Literal["test", "internal", "divisor"] = "internal",
        memo: Variable | None = None,
    ) -> None:
        decision = self.frame.decision if role == "test" else None
        self.code.add(Branch(span, condition, role, decision, memo, yes, no), self.frame.inlined_at)

    def go_on_if(self, span: Span, condition: Expr, otherwise: int) -> None:
        self.branch(span, condition, self.code.following(), otherwise)

    def mark(self, span: Span, role: Role, subject: Decision | Variable | Form | None = None) -> None:
        self.code.add(Mark(span, role, subject, self.code.following()), self.frame.inlined_at)

    def effect(
        self,
        span: Span,
        kind: EffectKind,
        *inputs: Expr,
        passed: Sequence[Expr] = (),
        is_message: bool = False,
        takes_item: bool = False,
        writes: Sequence[Deed] = (),
    ) -> None:
        """An opaque operation. One that follows another is merged with it."""
        frame, read, is_real = self.frame, reads(*inputs), kind != "unlikely"
        decisive, passes = (frozenset(), frozenset()) if is_message else (read, operands(*passed))
        last = self.code.take_back(Effect)
        if last and last.on_error == frame.on_error:
            kind = max(kind, last.kind, key=_STRENGTH.index)
            read, decisive, passes = read | last.reads, decisive | last.decisive, passes | last.passes
            takes_item = takes_item or last.takes_item
        elif last:
            self.code.add(last, None)
        following = self.code.following()
        effect = Effect(
            span, kind, read, decisive, passes, takes_item, bool(frame.catches), following, frame.on_error
        )
        self.code.note(span if is_real else None, writes)
        self.code.add(effect, frame.inlined_at)

    def rarely(self, span: Span, label: int) -> None:
        """An edge to `label` that proofs must allow for, but that no run is counted on to take."""
        with self.within(on_error=label, catches=frozenset()):
            self.effect(span, "unlikely")

    def throw(self, span: Span, fault: Fault) -> None:
        self.assign(span, self.error, Const(fault))
        self.code.jump(self.frame.on_error)

    @contextmanager
    def loop(self, span: Span, kind: Literal["for", "while"], is_endless: bool = False) -> Iterator[int]:
        """A loop around what is emitted inside. Yields the label that starts the next round."""
        head, again = self.code.label(), self.code.label()
        self.code.place(head)
        self.code.add(Loop(span, kind, self.code.following()), self.frame.inlined_at)
        yield again
        self.code.place(again)
        self.code.add(Repeat(span, is_endless, head), self.frame.inlined_at)

    def intercepted(self, span: Span, body: Callable[[], None]) -> "Interception":
        """Lower `body` so that every way out of it goes on here, with a note of which it was."""
        way, error, here = self.temporary(), self.temporary(), self.code.label()
        stubs = {name: self.code.label() for name in WAYS_OUT if getattr(self.frame, name) is not None}
        with self.within(in_try=True, **stubs):
            body()
        self.assign(span, way, Const("on_end"))
        for name, label in stubs.items():
            self.code.jump(here)
            self.code.place(label)
            self.assign(span, way, Const(name))
            if name == "on_error":
                self.assign(span, error, self.error)
        self.code.place(here)
        return Interception(way, error)

    def resume(self, span: Span, interception: "Interception") -> None:
        """Carry on in the way that was intercepted."""
        for name in WAYS_OUT:
            if (target := getattr(self.frame, name)) is not None:
                other = self.code.label()
                self.go_on_if(span, interception.took(name), other)
                if name == "on_error":
                    self.assign(span, self.error, interception.error)
                self.code.jump(target)
                self.code.place(other)


@dataclass(frozen=True)
class Interception:
    way: Variable
    error: Variable

    def took(self, way_out: str) -> Expr:
        return Compare("==", self.way, Const(way_out))
