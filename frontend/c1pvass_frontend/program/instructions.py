"""The nodes of a control-flow graph. Each names its successors by their place in the program's code."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from c1pvass_frontend.program.expressions import Const, Expr, Fault, Form, Variable
from c1pvass_frontend.span import Span

Manner = Literal["direct", "stepwise", "lazy", "handed"]
EffectKind = Literal["unlikely", "operation", "message", "change", "call"]
Role = Literal["yes", "no", "yield", "breach", "wait", "ask", "clock", "read", "add", "remove", "continue"]


@dataclass(frozen=True, eq=False)
class Decision:
    """A whole condition as the user wrote it. `a and b` is one decision, made by two branches."""

    span: Span
    kind: Literal["if", "while", "assert"]
    text: str
    has_code: tuple[bool, bool]
    """For the false arm and the true arm: whether it is meant to run, and is no mere safeguard."""
    is_inlined: bool
    """It stands in a helper, which may have other callers."""


@dataclass(frozen=True)
class Assign:
    span: Span
    target: Variable
    value: Expr
    control: frozenset[Variable]
    """What the conditions around the assignment read."""
    next: int


@dataclass(frozen=True)
class Branch:
    """Go to `yes` or `no`. Only a `test` is a condition of the user's; a `divisor` test guards a division."""

    span: Span
    condition: Expr
    role: Literal["test", "internal", "divisor"]
    decision: Decision | None
    memo: Variable | None
    yes: int
    no: int


@dataclass(frozen=True)
class Effect:
    """An opaque operation, which may raise an incidental fault.

    An `unlikely` one raises only as any code can: by an interrupt, or for want of stack or memory.
    Proofs allow for that, but it is no way out of a recursion. An `operation` only reads, and a
    `message` logs or sleeps. A `change` stores into an object. A `call` may do all that, and run the code
    that writes shared variables from outside.
    """

    span: Span
    kind: EffectKind
    reads: frozenset[Variable]
    decisive: frozenset[Variable]
    """Those of `reads` that do more than go into a log message or a pause."""
    passes: frozenset[Variable]
    """The variables that go to unknown code as numbers, bare or stepped."""
    takes_item: bool
    """It takes something out of a container or a stream."""
    is_caught: bool
    """A handler in the same procedure may catch what it raises."""
    next: int
    on_error: int
    may_write: frozenset[Variable] | None = None
    """Which of the variables with outside writes a `call` may change; `None` for any of them."""

    @property
    def may_change(self) -> bool:
        return self.kind in ("message", "change", "call")

    def spoils(self, variable: Variable) -> bool:
        """For a variable that has outside writes."""
        return self.kind == "call" and (self.may_write is None or variable in self.may_write)


@dataclass(frozen=True)
class Argument:
    parameter: Variable
    value: Expr
    is_given: bool
    """False if the call leaves it to its default."""
    is_splatted: bool = False
    """It can only come out of the caller's own `*args` or `**kwargs`."""


@dataclass(frozen=True)
class Call:
    """A call of a procedure of the program.

    A `lazy` call makes a generator or coroutine that may run later, and a `stepwise` one a generator
    that a loop runs to its end. A `handed` one stands for what unknown code may do with a function
    that it is given.
    """

    span: Span
    callee: int
    arguments: tuple[Argument, ...]
    result: Variable
    manner: Manner
    same_objects: frozenset[str]
    """The names, such as `self`, that mean the same object in the callee as in the caller."""
    in_handler: bool
    next: int
    on_error: int
    assumption: str | None = None
    """For a call that is only likely to run this procedure: what it takes for granted."""
    level: Callable[[str, str, float], float] | None = field(default=None, compare=False)
    """From the name of one of the caller's values, that of a parameter and the level of `None`: how far down
    in that value the argument lies. It takes work, and few arguments are asked about.
    """


@dataclass(frozen=True)
class Loop:
    """The head of a loop, whose body runs up to its `Repeat`."""

    span: Span
    kind: Literal["for", "while"]
    next: int


@dataclass(frozen=True)
class Repeat:
    span: Span
    is_endless: bool
    """The loop has no condition, so it may go round for ever by design."""
    next: int


@dataclass(frozen=True)
class Mark:
    """A place that the analysis asks about: an arm of a decision, a `yield`, a breach of a declared range,
    a `wait`, a look at the `clock`, an answer that a person or chance is `ask`ed for, a `read` of a disk or
    a network, or a key that a container gains or loses. What is read depends on that mark's variable.
    """

    span: Span
    role: Role
    subject: Decision | Variable | Form | None
    next: int


@dataclass(frozen=True)
class Exit:
    """Leave with the procedure's `result`, or else with the fault in its `error`."""

    span: Span
    is_normal: bool


Instruction = Assign | Branch | Effect | Call | Loop | Repeat | Mark | Exit


def successors(instruction: Instruction) -> tuple[int, ...]:
    if isinstance(instruction, Branch):
        return instruction.yes, instruction.no
    if isinstance(instruction, (Effect, Call)):
        return instruction.next, instruction.on_error
    return () if isinstance(instruction, Exit) else (instruction.next,)


def successors_without_faults(instruction: Instruction) -> tuple[int, ...]:
    return (instruction.next,) if isinstance(instruction, Effect | Call) else successors(instruction)


def is_throw(instruction: Instruction) -> bool:
    """Whether it is a `raise`, or an assertion that fails."""
    value = instruction.value if isinstance(instruction, Assign) else None
    return isinstance(value, Const) and isinstance(value.value, Fault)
