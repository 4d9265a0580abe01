"""The syntax around a finding: finding nodes in it, and rewriting them with LibCST."""

import ast
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import libcst as cst

from c1pvass_frontend.source import Edit, Source
from c1pvass_frontend.span import Span
from c1pvass_frontend.syntax import descendants, parse_function, parse_module
from c1pvass_lint.findings import Finding
from c1pvass_lint.fixes.edits import smallest_edit

Function = ast.FunctionDef | ast.AsyncFunctionDef
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)

_Node = TypeVar("_Node", bound=ast.stmt | ast.expr)
_Concrete = TypeVar("_Concrete", bound=cst.CSTNode)


class Unfixable(Exception):
    """The code does not have the shape that a fixer repairs."""


class Site:
    """A file's tree, in which the function of one finding comes from LibCST and has exact positions."""

    def __init__(self, source: Source, finding: Finding) -> None:
        self.source, self.finding = source, finding
        self.module = parse_module(source)
        _make_exact(source, self.module, finding.span)
        self._parents = {
            child: parent for parent in ast.walk(self.module) for child in ast.iter_child_nodes(parent)
        }

    def around(self, kind: type[_Node] | tuple[type[_Node], ...], *spans: Span) -> list[_Node]:
        """The nodes of a kind that hold all the spans, from the inside out."""
        nodes = reversed([node for node in self._parents if isinstance(node, kind)])
        return [node for node in nodes if all(_holds(self.source.span(node), span) for span in spans)]

    def at_finding(self, kind: type[_Node] | tuple[type[_Node], ...]) -> _Node:
        """The smallest node of a kind that holds the finding."""
        for node in self.around(kind, self.finding.span):
            return node
        raise Unfixable

    def ancestors(self, node: ast.AST) -> Iterator[ast.AST]:
        while node in self._parents:
            node = self._parents[node]
            yield node

    def scope_of(self, node: ast.AST) -> Function | ast.Module:
        return next((each for each in self.ancestors(node) if isinstance(each, FUNCTIONS)), self.module)

    def statements_before(self, node: ast.AST) -> Iterator[ast.stmt]:
        """Those that come earlier in the blocks around a node, up to its function's body."""
        for parent in self.ancestors(node):
            for block in _lists_in(parent):
                if isinstance(node, ast.stmt) and node in block:
                    yield from block[: block.index(node)]
            if isinstance(parent, FUNCTIONS):
                return
            node = parent

    def rewrite(
        self, node: ast.expr | ast.stmt, kind: type[_Concrete], change: Callable[[_Concrete], cst.CSTNode]
    ) -> Edit:
        """Parse just one expression or simple statement, change it, and print it with its own spacing."""
        span = self.source.span(node)
        text = self.source.excerpt(span)
        concrete = _parse(text, is_statement=isinstance(node, ast.stmt))
        if not isinstance(concrete, kind) or _code(concrete) != text:
            raise Unfixable
        return smallest_edit(self.source, span, _code(change(concrete)))


def own_nodes(root: ast.AST) -> Iterator[ast.AST]:
    """The nodes below `root`, without the insides of the functions and classes that it defines."""
    for child in ast.iter_child_nodes(root):
        yield child
        if not isinstance(child, (*FUNCTIONS, ast.ClassDef)):
            yield from own_nodes(child)


def names_in(node: ast.AST) -> set[str]:
    return {each.id for each in descendants(node) if isinstance(each, ast.Name)}


def arguments_of(call: ast.Call) -> list[ast.expr]:
    return [*call.args, *(keyword.value for keyword in call.keywords)]


def with_operator(
    node: cst.BinaryOperation | cst.AugAssign | cst.ComparisonTarget, kind: Callable[..., cst.CSTNode]
) -> cst.CSTNode:
    """Another operator, between the same spaces and comments."""
    spacing = {side: getattr(node.operator, side) for side in ("whitespace_before", "whitespace_after")}
    return node.with_changes(operator=kind(**spacing))


def _make_exact(source: Source, module: ast.Module, span: Span) -> None:
    """Swap in LibCST's parse of the outermost function around `span`."""
    for parent in ast.walk(module):
        for block in _lists_in(parent):
            for index, node in enumerate(block):
                if isinstance(node, FUNCTIONS) and _holds(source.span(node), span):
                    block[index] = parse_function(source, node)
                    return


def _lists_in(node: ast.AST) -> list[list[Any]]:
    return [value for _, value in ast.iter_fields(node) if isinstance(value, list)]


def _holds(outer: Span, inner: Span) -> bool:
    starts_before = (outer.line, outer.column) <= (inner.line, inner.column)
    ends_after = (outer.end_line, outer.end_column) >= (inner.end_line, inner.end_column)
    return outer.path == inner.path and starts_before and ends_after


def _parse(text: str, is_statement: bool) -> cst.CSTNode:
    try:
        if is_statement:
            return cst.ensure_type(cst.parse_statement(text), cst.SimpleStatementLine).body[0]
        # The brackets stand for those that let the expression span lines in its file.
        return cst.parse_expression(f"({text})").with_changes(lpar=(), rpar=())
    except (cst.ParserSyntaxError, cst.CSTValidationError):
        raise Unfixable from None


def _code(node: cst.CSTNode) -> str:
    return cst.Module(()).code_for_node(node)
