"""Helpers for comparing syntax trees."""

import ast
import copy
import sys

from c1pvass_frontend.source import Source

Function = ast.FunctionDef | ast.AsyncFunctionDef


def functions(tree: ast.AST) -> list[Function]:
    return [node for node in ast.walk(tree) if isinstance(node, Function)]


def dump(tree: ast.AST) -> str:
    """The tree with its positions, save those inside f-strings where `ast` gets them wrong."""
    if sys.version_info < (3, 12):
        tree = copy.deepcopy(tree)
        for string in [node for node in ast.walk(tree) if isinstance(node, ast.JoinedStr)]:
            for inner in list(ast.walk(string))[1:]:
                for name in inner._attributes:
                    setattr(inner, name, 0)
    return ast.dump(tree, include_attributes=True, indent=1)


def calls(source: Source, tree: ast.AST) -> list[tuple[int, int, str]]:
    """The line, column and text of every call, according to its position."""
    spans = sorted(source.span(node) for node in ast.walk(tree) if isinstance(node, ast.Call))
    return [(span.line, span.column, source.excerpt(span)) for span in spans]
