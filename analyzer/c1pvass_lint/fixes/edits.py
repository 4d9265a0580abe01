"""Changes to a text, and where its places lie afterwards."""

from collections.abc import Iterable

from c1pvass_frontend.source import Edit, Source
from c1pvass_frontend.span import Span


def smallest_edit(source: Source, span: Span, text: str) -> Edit:
    """The edit that turns `span` into `text`, without the start and the end that the two share."""
    old = source.excerpt(span)
    head = _shared_start(old, text)
    tail = _shared_start(old[head:][::-1], text[head:][::-1])
    start = _after(span.line, span.column, old[:head])
    end = _after(span.line, span.column, old[: len(old) - tail])
    return Edit(Span(span.path, *start, *end), text[head : len(text) - tail])


def edited(source: Source, edits: Iterable[Edit]) -> Source:
    lines = source.text.split("\n")
    for span, text in sorted(edits, reverse=True):
        before, after = (
            lines[span.line - 1][: span.column - 1],
            lines[span.end_line - 1][span.end_column - 1 :],
        )
        lines[span.line - 1 : span.end_line] = [before + text + after]
    return Source(source.path, "\n".join(lines))


def moved(line: int, column: int, edits: Iterable[Edit]) -> tuple[int, int]:
    """Where the character at a place is after the edits, unless one of them replaces it."""
    for span, text in sorted(edits, reverse=True):
        if (span.end_line, span.end_column) <= (line, column):
            end_line, end_column = _after(span.line, span.column, text)
            column += end_column - span.end_column if line == span.end_line else 0
            line += end_line - span.end_line
    return line, column


def _shared_start(one: str, other: str) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    return next((index for index, (mine, theirs) in pairs if mine != theirs), min(len(one), len(other)))


def _after(line: int, column: int, text: str) -> tuple[int, int]:
    """Where a text ends that starts at this place."""
    *earlier, last = text.split("\n")
    return line + len(earlier), (1 if earlier else column) + len(last)
