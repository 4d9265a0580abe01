"""Variables, and the expressions over them. Evaluating an expression changes nothing."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from c1pvass_frontend.arithmetic import Scalar
from c1pvass_frontend.span import Span

VariableKind = Literal["name", "attribute", "length", "temporary", "memo", "hunch"]


@dataclass(frozen=True, eq=False)
class Variable:
    """A place that holds a value.

    A `memo` holds the outcome of a condition that is tested twice and cannot change in between. A
    `hunch` does so for one that is only unlikely to change, so no proof may rest on it.
    """

    number: int
    name: str
    kind: VariableKind
    owner: int | None
    """The procedure that has its own copy in each activation; `None` for globals and attributes."""

    def __repr__(self) -> str:
        return self.name


@dataclass(frozen=True, eq=False)
class Fault:
    """An exception on its way up. An `incidental` one comes out of an opaque operation."""

    kind: Literal["raise", "assert", "crash", "incidental"]
    name: str = ""
    span: Span | None = None

    def __repr__(self) -> str:
        return self.name or self.kind


INCIDENTAL = Fault("incidental")
CRASH = Fault("crash")


@dataclass(frozen=True)
class Const:
    value: Scalar | Fault


FormKind = Literal[
    "attribute",
    "item",
    "slice",
    "length",
    "copy",
    "zip",
    "joined",
    "perhaps",
    "either",
    "tuple",
    "empty",
    "with",
    "member",
    "key",
    "global",
]


@dataclass(frozen=True)
class Form:
    """How a value that is not worked out was made from its `parts`.

    | Kind                | Parts                  | Example                       |
    |---------------------|------------------------|-------------------------------|
    | `attribute`, `item` | object; and index      | `node.left`, `rows[i]`        |
    | `slice`, `length`   | sequence; and its ends | `rows[1:]`, `len(rows)`       |
    | `copy`              | container              | `sorted(rows)`                |
    | `zip`, `tuple`      | the columns, the items | `enumerate(rows)`, `(x, y)`   |
    | `empty`, `with`     | none; container, key   | `set()`, `path + [node]`      |
    | `member`, `key`     | key, container; object | `node in seen`, `id(node)`    |
    | `joined`            | the pieces             | `path + "/" + name`           |
    | `perhaps`           | it, or a default       | `node.get("children", [])`    |
    | `either`            | object, index, default | `config.get("depth", 5)`      |
    | `global`            | none                   | a name that is imported       |

    A copy named `all` may have another length. One named `some` may also lack some of the items, as the keys
    or values of a `mapping` do, and one that is `grown` may have others too. A `with` named `+` is longer by
    exactly one.
    """

    kind: FormKind
    parts: tuple[Expr, ...]
    name: str = ""


@dataclass(frozen=True)
class Opaque:
    """Any value at all, computed from these variables."""

    reads: frozenset[Variable] = frozenset()
    form: Form | None = None


@dataclass(frozen=True)
class Binary:
    symbol: str
    left: Expr
    right: Expr
    span: Span


@dataclass(frozen=True)
class Compare:
    symbol: Literal["<", "<=", "==", "is"]
    left: Expr
    right: Expr


@dataclass(frozen=True)
class TypeTest:
    """`isinstance`, with the answer that it gives for an integer."""

    operand: Expr
    of_integer: bool


@dataclass(frozen=True)
class Catches:
    """Whether a handler for these exceptions catches the fault in `error`."""

    error: Variable
    names: frozenset[str]

    def outcome(self, fault: object) -> bool | None:
        name, is_error = (
            (fault.name, fault.kind in ("assert", "crash")) if isinstance(fault, Fault) else ("", False)
        )
        is_error = (
            is_error or name.endswith("Exception") or (name.endswith("Error") and name != "CancelledError")
        )
        is_named = bool(name) and name in self.names
        return is_named or "BaseException" in self.names or (is_error and "Exception" in self.names) or None


Expr = Variable | Const | Opaque | Binary | Compare | TypeTest | Catches


def reads(*expressions: Expr) -> frozenset[Variable]:
    """The variables that the values may depend on."""
    return _variables(expressions, True)


def operands(*expressions: Expr) -> frozenset[Variable]:
    """The variables whose values help to work the expressions out."""
    return _variables(expressions, False)


def bases(*expressions: Expr) -> frozenset[Variable]:
    """The operands, and the variables that a value with a `form` is made from."""
    found, pending = set(), list(expressions)
    for each in pending:
        if type(each) is Variable:
            found.add(each)
        elif type(each) is Opaque:
            pending += each.form.parts if each.form else ()
        elif type(each) is Binary or type(each) is Compare:
            pending += (each.left, each.right)
        elif type(each) is not Const:
            found.update(operands(each))
    return frozenset(found)


def _variables(expressions: tuple[Expr, ...], through_opaque: bool) -> frozenset[Variable]:
    found: list[Variable] = []
    for each in expressions:
        if type(each) is Variable:
            found.append(each)
        elif type(each) is Opaque:
            if through_opaque:
                found += each.reads
        elif type(each) is Binary or type(each) is Compare:
            found += _variables((each.left, each.right), through_opaque)
        elif type(each) is TypeTest:
            found += _variables((each.operand,), through_opaque)
        elif type(each) is Catches:
            found.append(each.error)
    return frozenset(found)


def opaque(*expressions: Expr) -> Opaque:
    return Opaque(_variables(expressions, True))


def is_opaque(expression: Expr) -> bool:
    """Whether any part of it is not understood."""
    if isinstance(expression, Binary | Compare):
        return is_opaque(expression.left) or is_opaque(expression.right)
    return isinstance(expression.operand if isinstance(expression, TypeTest) else expression, Opaque)


def in_order(variables: frozenset[Variable] | set[Variable]) -> tuple[Variable, ...]:
    """Sets of variables iterate by address, which would make results differ from run to run."""
    return tuple(sorted(variables, key=lambda variable: variable.number))
