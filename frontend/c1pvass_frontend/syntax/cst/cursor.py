"""Positions for a tree that has none.

The converter visits LibCST's nodes in source order and names each token to a cursor, which
finds it in the text. That is several times cheaper than LibCST's `PositionProvider`, cannot
drift as its line numbers do, and checks that the tree accounts for every token.
"""

import ast
import re
from bisect import bisect_right
from typing import TypeVar

_Node = TypeVar("_Node", bound=ast.AST)

_SPACE_AND_COMMENTS = re.compile(rb"(?:[ \t\f\n]+|\\\n|#[^\n]*)*")


class Rejected(Exception):
    """LibCST cannot parse a text, or its tree does not fit the text."""


class Cursor:
    """A place in a text whose first line is line `first_line` of its file. Indices count UTF-8 bytes."""

    def __init__(self, text: str, first_line: int) -> None:
        self._data = text.encode()
        self._first_line = first_line
        self._line_starts = [0, *(match.end() for match in re.finditer(b"\n", self._data))]
        self.end = 0
        """Where the last token ended."""
        self.met_recent_syntax = False
        """Whether the text so far holds a construct that some supported Python may not know."""

    def start(self) -> int:
        """Where the next token starts."""
        space = _SPACE_AND_COMMENTS.match(self._data, self.end)
        return space.end() if space else self.end

    def accept(self, token: str) -> bool:
        """Pass a token if it comes next."""
        start, data = self.start(), token.encode()
        if found := self._data.startswith(data, start):
            self.end = start + len(data)
        return found

    def take(self, *tokens: str) -> None:
        """Pass tokens that must come next."""
        for token in tokens:
            if not self.accept(token):
                raise Rejected(f"expected {token!r} at {self._position(self.start())}")

    def take_verbatim(self, text: str) -> None:
        """Pass text inside a string, where white space and `#` count."""
        data = text.encode()
        if not self._data.startswith(data, self.end):
            raise Rejected(f"expected {text!r} at {self._position(self.end)}")
        self.end += len(data)

    def finish(self) -> None:
        """Check that no token is left."""
        if self.start() < len(self._data):
            raise Rejected(f"unexpected text at {self._position(self.start())}")

    def text(self, start: int, end: int) -> str:
        return self._data[start:end].decode()

    def place(self, node: _Node, start: int, end: int | None = None) -> _Node:
        """Give a node the position from `start` to `end`, by default the end of the last token."""
        fields = vars(node)
        fields["lineno"], fields["col_offset"] = self._position(start)
        fields["end_lineno"], fields["end_col_offset"] = self._position(self.end if end is None else end)
        return node

    def _position(self, index: int) -> tuple[int, int]:
        row = bisect_right(self._line_starts, index) - 1
        return self._first_line + row, index - self._line_starts[row]
