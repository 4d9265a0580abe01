"""String literals: plain, concatenated, f-strings and t-strings.

The parts of an f-string get the positions that Python 3.12 introduced. A t-string becomes a
`JoinedStr` too, since it evaluates the same expressions in the same order.
"""

import ast
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

import libcst as cst

from c1pvass_frontend.syntax.cst.cursor import Cursor, Rejected

_Convert = Callable[[Cursor, cst.BaseExpression], ast.expr]

_DOUBLED_BRACE = re.compile(r"\{\{|\}\}")
_ESCAPE = re.compile(r"""\{\{|\}\}|\\(?:N\{[^}]*\}|[xuU][0-9a-fA-F]*|[0-7]{1,3}|[\n\\'"abfnrtvN])""")


def string(cursor: Cursor, node: cst.BaseString, expression: _Convert) -> ast.expr:
    """A run of adjacent literals. `expression` converts what stands in replacement fields."""
    parts: list[ast.expr] = []
    interpolated = False
    for literal in _literals(node):
        if isinstance(literal, cst.SimpleString):
            parts.append(_plain(cursor, literal))
        elif isinstance(literal, cst.FormattedString | cst.TemplatedString):
            interpolated = cursor.met_recent_syntax = True
            cursor.take(literal.start)
            parts += _parts(cursor, literal.parts, "r" in literal.prefix, expression)
            cursor.take_verbatim(literal.end)
    return _joined(parts) if interpolated else _concatenated(parts)


def _literals(node: cst.BaseString) -> Iterator[cst.BaseString]:
    while isinstance(node, cst.ConcatenatedString):
        yield node.left
        node = node.right
    yield node


def _plain(cursor: Cursor, node: cst.SimpleString) -> ast.Constant:
    start = cursor.start()
    cursor.take(node.value)
    value = node.evaluated_value if node.prefix or "\\" in node.value else node.raw_value
    return cursor.place(ast.Constant(value, "u" if node.value[0] == "u" else None), start)


def _parts(cursor: Cursor, nodes: Sequence[cst.CSTNode], raw: bool, expression: _Convert) -> list[ast.expr]:
    parts: list[ast.expr] = []
    for node in nodes:
        start = cursor.end
        if isinstance(node, cst.FormattedStringText | cst.TemplatedStringText):
            cursor.take_verbatim(node.value)
            text = (_DOUBLED_BRACE if raw else _ESCAPE).sub(_unescape, node.value)
            parts.append(cursor.place(ast.Constant(text, None), start))
        elif isinstance(node, cst.FormattedStringExpression | cst.TemplatedStringExpression):
            cursor.take("{")
            value = expression(cursor, node.expression)
            conversion = node.conversion
            if node.equal:  # f"{n=}" is short for f"n={n!r}".
                cursor.take("=")
                label = ast.Constant(cursor.text(start + 1, cursor.start()), None)
                parts.append(cursor.place(label, start + 1, cursor.start()))
                conversion = conversion or ("r" if node.format_spec is None else None)
            if node.conversion:
                cursor.take("!", node.conversion)
            spec = None
            if node.format_spec is not None:
                colon = cursor.start()
                cursor.take(":")
                spec = cursor.place(_joined(_parts(cursor, node.format_spec, raw, expression)), colon)
            cursor.take("}")
            field = ast.FormattedValue(value, ord(conversion) if conversion else -1, spec)
            parts.append(cursor.place(field, start))
    return parts


def _unescape(match: re.Match[str]) -> str:
    return match[0].encode().decode("unicode_escape") if match[0][0] == "\\" else match[0][0]


def _joined(parts: list[ast.expr]) -> ast.JoinedStr:
    values: list[ast.expr] = []
    for is_text, run in groupby(parts, lambda part: isinstance(part, ast.Constant)):
        if not is_text:
            values += run
        elif (text := _concatenated(list(run))).value:
            values.append(text)
    return ast.JoinedStr(values)


def _concatenated(parts: Sequence[ast.expr]) -> ast.Constant:
    match parts:
        case [ast.Constant(value=str() | bytes() as value) as first, *_]:
            first.value = value[:0].join(vars(part)["value"] for part in parts)
            first.end_lineno, first.end_col_offset = parts[-1].end_lineno, parts[-1].end_col_offset
            return first
    raise Rejected("not a string")
