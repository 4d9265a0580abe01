"""The tree of one function, from LibCST's parse of just its lines."""

import ast
import copy
import re
from typing import TypeVar

from c1pvass_frontend.source import Source
from c1pvass_frontend.syntax.depth import check_depth

_Function = TypeVar("_Function", bound=ast.FunctionDef | ast.AsyncFunctionDef)
_Node = TypeVar("_Node", bound=ast.AST)


def parse_function(source: Source, node: _Function) -> _Function:
    """A new tree for a function of `parse_module(source)`, with exact positions also inside f-strings.

    Raises `TooComplex`, so the result is safe to walk recursively.
    """
    check_depth(node)
    first_line = _first_line(source, node)
    text = source.excerpt(source.span(node)._replace(line=first_line, column=1))
    # A line that holds only a backslash changes the indentation of the next, but not for LibCST.
    if not re.search(r"^[ \t\f]*\\$", text, re.MULTILINE):
        match _parse_in_place(text, first_line):
            case [function] if isinstance(function, type(node)):
                return function
    return _with_exact_strings(source, node)


def _first_line(source: Source, node: ast.FunctionDef | ast.AsyncFunctionDef) -> int:
    if not node.decorator_list:
        return node.lineno
    line = node.decorator_list[0].lineno
    while not source.lines[line - 1].lstrip().startswith("@"):  # As in `@(` on a line of its own.
        line -= 1
    return line


def _parse_in_place(text: str, first_line: int) -> list[ast.stmt]:
    """The statements of some lines, which keep their indentation; none if LibCST cannot parse them."""
    from c1pvass_frontend.syntax import cst

    try:
        if not text.startswith((" ", "\t")):
            return cst.parse(text, first_line).body
        match cst.parse(f"if _:\n{text}", first_line - 1).body:
            case [ast.If(body=body)]:
                return body
    except cst.Rejected:
        pass
    return []


def _with_exact_strings(source: Source, node: _Node) -> _Node:
    """For valid code that LibCST rejects, such as `(x): int = 1`: a copy of `ast`'s own tree.

    Only its f-strings go through LibCST, since Python 3.11 misplaces what is inside them.
    """
    if isinstance(node, ast.JoinedStr):
        text = f"(\n{' ' * node.col_offset}{source.excerpt(source.span(node))})"
        match _parse_in_place(text, node.lineno - 1):
            case [ast.Expr(value=string)] if isinstance(string, type(node)):
                return string
        return copy.deepcopy(node)
    result = copy.copy(node)
    for name, value in ast.iter_fields(node):
        if isinstance(value, ast.AST):
            setattr(result, name, _with_exact_strings(source, value))
        elif isinstance(value, list):
            items = [
                _with_exact_strings(source, each) if isinstance(each, ast.AST) else each for each in value
            ]
            setattr(result, name, items)
    return result
