"""Macro expansion for the template engine."""

import re

PATTERN = re.compile(r"\{\{(\w+)\}\}")


def expand(text, macros, depth=0, max_depth=20):
    """Replace each macro use by its expanded body."""
    if depth > max_depth:
        raise ValueError("macro expansion does not end")
    pieces = []
    for position, piece in enumerate(PATTERN.split(text)):
        if position % 2:
            body = macros[piece]
            piece = expand(body, macros, depth + 1, max_depth)
        pieces.append(piece)
    return "".join(pieces)
