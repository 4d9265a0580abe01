"""Source lines with a span underlined.

5 |     return items * orderings(items - 1)
  |                    ^^^^^^^^^^^^^^^^^^^^
"""

from collections.abc import Iterator

from rich.cells import cell_len

from c1pvass_frontend.span import Span
from c1pvass_lint.formats import Results
from c1pvass_lint.formats.text import printable

_MOST_LINES = 4
_WIDEST = 160
_LEAD_IN = 40
"""How much of a line that is too wide to keep before the span."""


def excerpt(span: Span, results: Results, style: str, *, context: int = 0) -> Iterator[str]:
    """The span's lines, after `context` lines that lead up to it."""
    last = min(span.end_line, span.line + _MOST_LINES - 1)
    width = len(str(last))

    def row(label: object, text: str) -> str:
        return f"  {results.paint(f'{label:>{width}} |', 'blue')} {text}".rstrip()

    for number in range(span.line - context, last + 1):
        line = results.line(span, number)
        if line is None or not line.strip():
            continue
        start = span.column - 1 if number == span.line else len(line) - len(line.lstrip())
        end = span.end_column - 1 if number == span.end_line else len(line)
        before, marked, after = _clipped(line[:start], line[start:end], line[end:])
        yield row(number, before + marked + after)
        if number >= span.line:
            yield row("", " " * cell_len(before) + results.paint("^" * max(1, cell_len(marked)), style))
    if last < span.end_line:
        yield row("", "...")


def _clipped(before: str, marked: str, after: str) -> tuple[str, str, str]:
    """The three parts of a line as they are shown: printable, and cut to fit a screen."""
    before, marked, after = (printable(part.replace("\t", "    ")) for part in (before, marked, after))
    if len(before + marked + after) <= _WIDEST:
        return before, marked, after
    if len(before) > _LEAD_IN:
        before = "..." + before[-_LEAD_IN:]
    room = _WIDEST - len(before)
    if len(marked + after) <= room:
        return before, marked, after
    return before, marked[:room], after[: max(0, room - len(marked))] + "..."
