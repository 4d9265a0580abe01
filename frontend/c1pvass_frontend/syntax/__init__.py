"""From source text to syntax trees, made of the running Python's `ast` classes."""

import ast
import warnings

from c1pvass_frontend.source import Source, UnreadableSource

__all__ = ["TooDeep", "parse_module"]


class TooDeep(Exception):
    """A function is nested too deeply to analyse. The message is for the user."""


def parse_module(source: Source) -> ast.Module:
    """The tree of a whole file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source.text)
    except SyntaxError as error:
        reason = f"syntax error: {error.msg}"
        raise UnreadableSource.at(source.path, reason, error.lineno or 1, error.offset or 1) from None
