"""The tree of a whole file."""

import ast

from c1pvass_frontend.source import Source
from c1pvass_frontend.syntax.native import parse_natively


def parse_module(source: Source) -> ast.Module:
    """Parse a file, even if its syntax is newer than the running Python, or raise `UnreadableSource`.

    The tree can be thousands of levels deep, so walk it without recursion.
    """
    try:
        return parse_natively(source.text)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        pass
    return _parse_rejected(source)


def _parse_rejected(source: Source) -> ast.Module:
    # Few runs get here, and the rest need not compile these modules' regular expressions.
    from c1pvass_frontend.syntax import errors, newer

    if stray := errors.stray_character(source):
        raise stray
    try:
        patched = newer.Patched(source.text)
        return patched.graft(parse_natively(patched.text))
    except SyntaxError as error:
        raise errors.syntax_error(source, patched.text, error) from None
    except (RecursionError, MemoryError):
        raise errors.too_complex(source) from None
