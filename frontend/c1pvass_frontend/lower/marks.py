"""Mark what the analysis asks about: waits, clocks, prompts, readings, and what containers gain and lose."""

import ast
from collections.abc import Mapping

from c1pvass_frontend.calls.library import (
    ADDERS,
    CHANCE,
    CLOCKS,
    CONNECTIONS,
    NETWORK,
    PUSHERS,
    READINGS,
    REMOVERS,
)
from c1pvass_frontend.index.scopes import Module
from c1pvass_frontend.index.terms import arguments_of, last_name
from c1pvass_frontend.index.ticks import is_tick, table_and_keys
from c1pvass_frontend.lower.builder import Builder
from c1pvass_frontend.lower.forms import formed
from c1pvass_frontend.program.expressions import Const, Expr, Form, Opaque, Variable
from c1pvass_frontend.program.instructions import Role

_PROMPTS = {"input", "raw_input", "getpass", "prompt", "confirm", "ask", "askstring", "question"}


def _bounds_a_deque(module: Module) -> bool:
    return any(
        len(arguments_of(call)) > 1 or call.keywords for _, call in module.calls_named.get("deque", ())
    )


def _reads_the_world(call: ast.Call, name: str | None) -> bool:
    holder = last_name(getattr(call.func, "value", None)) or ""
    return (
        last_name(call.func) in READINGS
        or (name or "").startswith(NETWORK)
        or bool(CONNECTIONS.search(holder))
    )


class Marks:
    def __init__(self, builder: Builder, values: Mapping[ast.expr, Expr]) -> None:
        """`values` are those that the lowering has found so far."""
        self._builder, self._values = builder, values

    def _of(self, node: ast.expr) -> Expr:
        return self._values.get(node, Opaque())

    def note_call(self, call: ast.Call, name: str | None) -> None:
        """Mark a call that waits, reads a clock, asks a person or chance, or changes what a container
        holds.
        """
        builder, method = self._builder, getattr(call.func, "attr", "")
        last = (name or method or getattr(call.func, "id", "")).rpartition(".")[2]
        if last == "sleep":
            builder.mark(builder.span(call), "wait")
        elif last in CLOCKS:
            builder.mark(builder.span(call), "clock")
        elif last in _PROMPTS or name == "sys.stdin.readline" or (name or "").startswith(CHANCE):
            builder.mark(builder.span(call), "ask")
        elif method in ADDERS and self._goes_round(call):
            return
        elif isinstance(call.func, ast.Attribute) and (method in REMOVERS or method in ("add", "append")):
            is_last = method == "pop" and not call.args
            key = self._of(call.args[0]) if call.args else Const(None) if is_last else Opaque()
            self.note_change(call, "remove" if method in REMOVERS else "add", self._of(call.func.value), key)
            if method == "append" and _bounds_a_deque(builder.frame.scope.module):
                self.note_change(call, "remove", self._of(call.func.value), Opaque())  # A full deque forgets.
        elif isinstance(call.func, ast.Attribute) and method in ADDERS:
            self.note_change(call, "add", self._of(call.func.value), Opaque())
        elif last in PUSHERS and call.args:
            self.note_change(call, "add", self._of(call.args[0]), Opaque())

    def _goes_round(self, call: ast.Call) -> bool:
        """As `child.update()` does inside `update`."""
        frame, cycle = self._builder.frame, self._builder.variables.cycle
        if not any(each.name == last_name(call.func) for each in cycle):
            return False
        found = self._builder.graph.finder.resolve(frame.names, frame.scope, call)
        return any(each.scope in cycle for each in found.targets)

    def tick(self, node: ast.expr) -> tuple[Expr, Expr] | None:
        """The key and the table, for a cell of a table that stands for a set."""
        if not is_tick(self._builder.frame.scope.module, node):
            return None
        table, keys = table_and_keys(node)
        return formed("tuple", *map(self._of, keys)) if keys[1:] else self._of(keys[0]), self._of(table)

    def noting_source(self, call: ast.Call, name: str | None, value: Expr) -> Expr:
        """`value` is that of the call."""
        if not _reads_the_world(call, name) or not isinstance(value, Opaque | Variable):
            return value
        source = value if isinstance(value, Variable) else self._builder.temporary()
        self._builder.mark(self._builder.span(call), "read", source)
        return Opaque(value.reads | {source}, value.form) if isinstance(value, Opaque) else value

    def note_change(self, node: ast.expr, role: Role, container: Expr, key: Expr, name: str = "") -> None:
        """A `key` of `None` is removed from the end. One that is `stored` may be there already."""
        if isinstance(container, Variable) or (isinstance(container, Opaque) and container.form):
            self._builder.mark(self._builder.span(node), role, Form("with", (container, key), name))
