"""From spans, which count code points from 1, to the protocol's places, in the editor's own units."""

import os
from pathlib import Path

from lsprotocol import types
from pygls.workspace import PositionCodec

from c1pvass_frontend.source import UnreadableSource, read_source
from c1pvass_frontend.span import Span
from c1pvass_lint.server.document import Document


class Places:
    """Lines are those of `Source`. pygls's own documents also break them at form feeds, as no editor does."""

    def __init__(self, document: Document, codec: PositionCodec) -> None:
        self._document, self._codec = document, codec
        self._lines = {document.source.path: document.source.lines}

    def range(self, span: Span) -> types.Range:
        start = self._position(span.path, span.line, span.column)
        return types.Range(start, self._position(span.path, span.end_line, span.end_column))

    def location(self, span: Span) -> types.Location:
        is_here = span.path == self._document.source.path
        uri = self._document.uri if is_here else Path(os.path.abspath(span.path)).as_uri()
        return types.Location(uri, self.range(span))

    def _position(self, path: str, line: int, column: int) -> types.Position:
        if path not in self._lines:
            self._lines[path] = _lines_on_disk(path)
        before = "".join(self._lines[path][line - 1 : line])[: column - 1]
        if line == 1 and path == self._document.source.path and self._document.text.startswith("\ufeff"):
            before = f"\ufeff{before}"
        return types.Position(line - 1, self._codec.client_num_units(before))


def _lines_on_disk(path: str) -> list[str]:
    try:
        return read_source(path).lines
    except UnreadableSource:
        return []
