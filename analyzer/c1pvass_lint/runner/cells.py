"""Restates what was found in a notebook by cell. The analysis saw the cells as one module."""

import re
from typing import Any, TypeVar, cast

from c1pvass_frontend.notebook import Notebook
from c1pvass_frontend.span import Span

_T = TypeVar("_T")

_PROSE_FIELDS = ("message", "summary", "skipped")
# Code in backquotes is the user's, and "line 3 of util.py" is in another file.
_LINES = re.compile(r"`[^`]*`|\blines? (?P<numbers>\d++(?:(?:, | and | to )\d++)*+)(?! of )")


def by_cell(value: _T, notebook: Notebook, seen_from: Span | None = None) -> _T:
    """Findings or verdicts, with each span in them and each line that their sentences name."""
    if isinstance(value, Span):
        return cast(_T, notebook.locate(value))
    if not isinstance(value, tuple):
        return value
    if not hasattr(value, "_fields"):
        return cast(_T, tuple(by_cell(item, notebook, seen_from) for item in value))
    record: Any = value
    seen_from = getattr(record, "span", seen_from)
    fields = {name: by_cell(item, notebook, seen_from) for name, item in record._asdict().items()}
    if seen_from and seen_from.path == notebook.path:
        cell = notebook.locate(seen_from).cell
        fields |= {
            name: _reworded(fields[name], notebook, cell) for name in _PROSE_FIELDS if fields.get(name)
        }
    return cast(_T, record._replace(**fields))


def _reworded(sentence: str, notebook: Notebook, own_cell: int | None) -> str:
    def place(number: re.Match[str]) -> str:
        span = notebook.locate(Span(notebook.path, int(number[0]), 1, int(number[0]), 1))
        return f"{span.line}" if span.cell == own_cell else f"{span.line} of cell {span.cell}"

    def reworded(lines: re.Match[str]) -> str:
        if not lines["numbers"]:
            return lines[0]
        return re.sub(r"\d+", place, lines[0], count=0 if lines[0].startswith("lines") else 1)

    return _LINES.sub(reworded, sentence)
