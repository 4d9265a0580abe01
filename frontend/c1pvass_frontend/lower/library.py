"""What builtins do with numbers, and with the generators that they are given."""

from c1pvass_frontend.lower.binding import Passed
from c1pvass_frontend.lower.builder import Builder
from c1pvass_frontend.lower.values import Use
from c1pvass_frontend.program.expressions import Binary, Const, Expr, TypeTest, Variable, operands
from c1pvass_frontend.span import Span

_DRAINING = (
    "list",
    "tuple",
    "set",
    "frozenset",
    "dict",
    "sum",
    "sorted",
    "min",
    "max",
    ".join",
    ".extend",
    ".update",
)
CONSUMERS: dict[str, Use] = {
    **dict.fromkeys(_DRAINING, "drained"),
    **dict.fromkeys(("any", "all", "next"), "sampled"),
    **dict.fromkeys(("asyncio.run", ".run_until_complete"), "awaited"),
}
"""What a function, or a method of any object, does at once with a generator or coroutine that it is given."""

TAKERS = {"next", "pop", "popleft", "popitem", "remove", "get_nowait", "readline", "heappop"}
"""Functions and methods that take an item out of a container or a stream."""


def builtin(builder: Builder, span: Span, name: str | None, passed: Passed) -> Expr | None:
    """The value of a builtin that is arithmetic on tracked values."""
    if passed.values != passed.positional or not operands(*passed.positional):
        return None
    match name, passed.positional:
        case "min" | "max" as symbol, [left, right]:
            return Binary(symbol, left, right, span)
        case "abs", [value]:
            return Binary("max", value, Binary("-", Const(0), value, span), span)
        case "int" | "operator.index", [Variable() | Binary() as value]:
            value = value if isinstance(value, Variable) else builder.kept(span, value)
            converted = builder.code.label()
            builder.branch(span, TypeTest(value, of_integer=True), converted, builder.code.following())
            builder.effect(span, "operation", value)
            builder.code.place(converted)
            return Binary("//", value, Const(1), span)
        case "len", [Variable() as container]:
            return builder.variables.length(container)
    return None
