"""Parse with LibCST, and convert its tree to the running Python's `ast` classes and positions.

Importing this package imports libcst, which takes longer than linting most files. Import it
where it is used.
"""

import ast
import warnings
from typing import NamedTuple

import libcst as cst

from c1pvass_frontend.syntax.cst.compound import statements
from c1pvass_frontend.syntax.cst.cursor import Cursor, Rejected

__all__ = ["Parsed", "Rejected", "parse"]

_MAX_LENGTH = 100_000
"""In characters. LibCST needs thousands of times the memory of a dense text."""


class Parsed(NamedTuple):
    body: list[ast.stmt]
    has_recent_syntax: bool
    """Whether the text holds a construct that some supported Python may not know."""


def parse(text: str, first_line: int) -> Parsed:
    """Parse statements that start on line `first_line` of their file, or raise `Rejected`.

    Measure the text's depth first: LibCST's parser overflows the C stack on deep input.
    """
    if len(text) > _MAX_LENGTH:
        raise Rejected("too long")
    try:
        cursor = Cursor(text, first_line)
        with warnings.catch_warnings(action="ignore"):  # Unknown escapes in strings warn.
            body = statements(cursor, cst.parse_module(text + "\n").body)
    except (cst.ParserSyntaxError, cst.CSTLogicError, SyntaxError, ValueError, RecursionError) as error:
        raise Rejected(type(error).__name__) from error
    cursor.finish()
    return Parsed(body, cursor.met_recent_syntax)
