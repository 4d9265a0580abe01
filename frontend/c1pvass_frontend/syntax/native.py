"""The running Python's own parser."""

import ast
import sys
import warnings

_EXTRA_FRAMES = 3_400
"""Python 3.11 builds three levels of tree for each frame left. This lets it go as deep as 3.13 does."""


def parse_natively(text: str) -> ast.Module:
    """Like `ast.parse`, but with no warnings, and no matter how deep the caller's stack is."""
    with warnings.catch_warnings(action="ignore"):
        try:
            return ast.parse(text)
        except RecursionError:
            limit = sys.getrecursionlimit()
            sys.setrecursionlimit(limit + _EXTRA_FRAMES)
            try:
                return ast.parse(text)
            finally:
                sys.setrecursionlimit(limit)
