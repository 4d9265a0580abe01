"""The five faults that are seeded into a counter-steered cycle, each wherever it fits."""

import ast
import difflib
import hashlib
import textwrap
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from benchmarks.counters import Steered, steered_cycles
from benchmarks.cycles import Definition, Scope
from c1pvass_frontend.source import Source
from c1pvass_frontend.span import Span


class _Edit(NamedTuple):
    function: Scope
    node: ast.expr | ast.stmt
    replacement: str


@dataclass(frozen=True)
class Mutant:
    file: str
    function: str
    kind: str
    fingerprint: str
    """Of the function's text and the edit, so that a verdict never outlives the code that it is about."""
    original: Source
    span: Span
    replacement: str

    def source(self) -> Source:
        """The mutated file. It keeps its path, so that its imports still resolve."""
        lines, span = self.original.lines, self.span
        edited = lines[span.line - 1][: span.column - 1] + self.replacement
        edited += lines[span.end_line - 1][span.end_column - 1 :]
        return Source.from_text(
            span.path, "\n".join([*lines[: span.line - 1], edited, *lines[span.end_line :]])
        )

    def diff(self) -> str:
        lines = difflib.unified_diff(
            self.original.lines, self.source().lines, self.file, self.file, lineterm=""
        )
        return "\n".join(lines)


def mutants(file: str, source: Source) -> Iterator[Mutant]:
    for steered in steered_cycles(ast.parse(source.text)):
        for kind, edits in KINDS.items():
            for function, node, replacement in edits(source, steered):
                assert isinstance(function.node, Definition)
                whole, span = source.span(function.node), source.span(node)
                identity = f"{source.excerpt(whole)} {span.line - whole.line} {span.column} {kind}"
                if isinstance(node, ast.Call):  # One call can drop either of two counters.
                    identity += replacement
                fingerprint = hashlib.sha256(identity.encode()).hexdigest()[:8]
                yield Mutant(file, function.name, kind, fingerprint, source, span, replacement)


def _drop_step(source: Source, steered: Steered) -> Iterator[_Edit]:
    """`f(n + 1)` becomes `f(n)`."""
    for step in steered.steps:
        if isinstance(step.node, ast.BinOp):
            yield _Edit(step.function, step.node, ast.unparse(step.counter))


def _omit_argument(source: Source, steered: Steered) -> Iterator[_Edit]:
    """`f(child, depth + 1)` becomes `f(child)`, if a default fills in and no other argument moves."""
    for call, parameter, argument in steered.handovers:
        node = call.node
        if parameter in _parameters_with_defaults(call.callee.signature) and argument not in node.args[:-1]:
            positional = [each for each in node.args if each is not argument]
            keywords = [each for each in node.keywords if each.value is not argument]
            yield _Edit(call.caller, node, ast.unparse(ast.Call(node.func, positional, keywords)))


def _delete_update(source: Source, steered: Steered) -> Iterator[_Edit]:
    """`n -= 1` or `n += 1` becomes `pass`."""
    for step in steered.steps:
        if isinstance(step.node, ast.AugAssign):
            yield _Edit(step.function, step.node, "pass")


def _double_step(source: Source, steered: Steered) -> Iterator[_Edit]:
    """`n - 1` becomes `n - 2`."""
    for step in steered.steps:
        yield _Edit(step.function, step.amount, str(2 * ast.literal_eval(step.amount)))


def _delete_base_case(source: Source, steered: Steered) -> Iterator[_Edit]:
    """Of a test on the counter that decides whether to recurse, only the side that recurses is kept."""
    calls = {call.node for call in steered.cycle.calls}

    def recurses(*nodes: ast.AST) -> bool:
        return any(each in calls for node in nodes for each in ast.walk(node))

    for function, node in steered.tests:
        if isinstance(node, ast.IfExp) and recurses(node.body) != recurses(node.orelse):
            yield _Edit(function, node, f"({ast.unparse(node.body if recurses(node.body) else node.orelse)})")
        elif isinstance(node, ast.If) and not recurses(node.test):
            later = any(call.lineno > node.body[-1].lineno for call in calls.intersection(function.nodes))
            leaves = isinstance(node.body[-1], ast.Return | ast.Raise | ast.Continue | ast.Break)
            if not recurses(*node.body) and (recurses(*node.orelse) or (leaves and later)):
                yield _Edit(function, node, _in_place_of(source, node, node.orelse))
            elif recurses(*node.body) and not later:
                yield _Edit(function, node, _in_place_of(source, node, node.body))


def _parameters_with_defaults(signature: ast.arguments) -> set[str]:
    positional = zip(reversed(signature.posonlyargs + signature.args), signature.defaults, strict=False)
    keyword_only = zip(signature.kwonlyargs, signature.kw_defaults, strict=True)
    return {parameter.arg for parameter, default in (*positional, *keyword_only) if default}


def _in_place_of(source: Source, branch: ast.If, statements: list[ast.stmt]) -> str:
    """The text of statements, to stand where an `if` or an `elif` stood."""
    text = "\n".join(map(ast.unparse, statements)) or "pass"
    if source.excerpt(source.span(branch)).startswith("elif"):
        text = "else:\n" + textwrap.indent(text, "    ")
    return textwrap.indent(text, source.lines[branch.lineno - 1][: branch.col_offset]).lstrip()


KINDS: dict[str, Callable[[Source, Steered], Iterator[_Edit]]] = {
    "drop-step": _drop_step,
    "omit-argument": _omit_argument,
    "delete-update": _delete_update,
    "double-step": _double_step,
    "delete-base-case": _delete_base_case,
}
