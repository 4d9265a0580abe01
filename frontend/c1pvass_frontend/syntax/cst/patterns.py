"""The patterns of a `match` statement."""

import ast
from collections.abc import Sequence

import libcst as cst

from c1pvass_frontend.syntax.cst.cursor import Cursor, Rejected
from c1pvass_frontend.syntax.cst.expressions import expression, identifier


def pattern(cursor: Cursor, node: cst.MatchPattern) -> ast.pattern:
    """Parentheses lie outside a pattern's position, except the innermost pair of a tuple."""
    if isinstance(node, cst.MatchValue | cst.MatchSingleton):  # Their parentheses belong to the value.
        value = expression(cursor, node.value)
        if isinstance(value, ast.Constant) and (value.value is None or isinstance(value.value, bool)):
            return ast.copy_location(ast.MatchSingleton(value.value), value)
        return ast.copy_location(ast.MatchValue(value), value)
    grouping = len(node.lpar) - isinstance(node, cst.MatchTuple)
    cursor.take(*"(" * grouping)
    start = cursor.start()
    converted = cursor.place(_bare(cursor, node), start)
    cursor.take(*")" * grouping)
    return converted


def _bare(cursor: Cursor, node: cst.MatchPattern) -> ast.pattern:
    match node:
        case cst.MatchAs(pattern=cst.MatchPattern() as inner):
            aliased = pattern(cursor, inner)
            cursor.take("as")
            return ast.MatchAs(aliased, _capture(cursor, node.name))
        case cst.MatchAs():
            return ast.MatchAs(None, _capture(cursor, node.name))
        case cst.MatchOr():
            alternatives = []
            for element in node.patterns:
                cursor.accept("|")
                alternatives.append(pattern(cursor, element.pattern))
            return ast.MatchOr(alternatives)
        case cst.MatchTuple():
            return ast.MatchSequence(_elements(cursor, "(", node.patterns, ")"))
        case cst.MatchList(lbracket=None):
            return ast.MatchSequence(_elements(cursor, "", node.patterns, ""))
        case cst.MatchList():
            return ast.MatchSequence(_elements(cursor, "[", node.patterns, "]"))
        case cst.MatchMapping():
            return _mapping(cursor, node)
        case cst.MatchClass():
            return _instance(cursor, node)
    raise Rejected(f"unknown pattern {type(node).__name__}")


def _capture(cursor: Cursor, name: cst.Name | None) -> str | None:
    """The name that is bound, which `_` is not."""
    spelled = identifier(cursor, name or cst.Name("_"))
    return None if spelled == "_" else spelled


def _elements(
    cursor: Cursor, opening: str, nodes: Sequence[cst.MatchSequenceElement | cst.MatchStar], closing: str
) -> list[ast.pattern]:
    cursor.take(*opening)
    elements: list[ast.pattern] = []
    for node in nodes:
        if isinstance(node, cst.MatchStar):
            start = cursor.start()
            cursor.take("*")
            elements.append(cursor.place(ast.MatchStar(_capture(cursor, node.name)), start))
        else:
            elements.append(pattern(cursor, node.value))
        cursor.accept(",")
    cursor.take(*closing)
    return elements


def _mapping(cursor: Cursor, node: cst.MatchMapping) -> ast.MatchMapping:
    mapping = ast.MatchMapping([], [], None)
    cursor.take("{")
    for element in node.elements:
        mapping.keys.append(expression(cursor, element.key))
        cursor.take(":")
        mapping.patterns.append(pattern(cursor, element.pattern))
        cursor.accept(",")
    if node.rest:
        cursor.take("**")
        mapping.rest = identifier(cursor, node.rest)
        cursor.accept(",")
    cursor.take("}")
    return mapping


def _instance(cursor: Cursor, node: cst.MatchClass) -> ast.MatchClass:
    instance = ast.MatchClass(expression(cursor, node.cls), _elements(cursor, "(", node.patterns, ""), [], [])
    for keyword in node.kwds:
        instance.kwd_attrs.append(identifier(cursor, keyword.key))
        cursor.take("=")
        instance.kwd_patterns.append(pattern(cursor, keyword.pattern))
        cursor.accept(",")
    cursor.take(")")
    return instance
