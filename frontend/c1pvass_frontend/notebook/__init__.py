"""Jupyter notebooks, read as one module: their Python cells in order, with stand-ins for IPython's syntax.

Spans count the lines of that module. `Notebook.locate` turns one into a place in a cell.
"""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from c1pvass_frontend.notebook.document import Document
from c1pvass_frontend.notebook.magics import as_python, first_code
from c1pvass_frontend.source import Edit, Source, check_size, split_lines
from c1pvass_frontend.span import CellSpan, Span


class Cell(NamedTuple):
    number: int
    """From 1, counting cells of every kind, as ruff does."""
    lines: Sequence[str]
    """As they were typed."""
    offset: int
    """How many lines of the module come before it."""
    margin: str
    """IPython removes the indentation of a cell's first line from all of them."""

    def column(self, line: int, column: int) -> int:
        """For a column of the module, the column in this line of the cell."""
        return column + len(self.margin) * self.lines[line - 1].startswith(self.margin)


class Notebook(Source):
    has_cells = True

    def __init__(self, path: str, content: str | bytes) -> None:
        """Raises `UnreadableSource`."""
        self._document = Document(path, content)
        self.cells: list[Cell] = []
        code: list[str] = []
        for number, text in self._document.python_cells():
            lines = split_lines(text)
            first = first_code(lines)
            margin = first[: len(first) - len(first.lstrip(" \t"))]
            if text.strip() and (python := as_python([line.removeprefix(margin) for line in lines])):
                self.cells.append(Cell(number, lines, len(code), margin))
                code += python
        super().__init__(path, "".join(f"{line}\n" for line in code))
        check_size(path, len(self.text))

    def locate(self, span: Span) -> Span:
        """A span that runs on into the next cell is cut at the end of its first."""
        if span.path != self.path or not self.cells:
            return span
        cell = self.cells[max(0, bisect_right(self.cells, span.line - 1, key=lambda cell: cell.offset) - 1)]
        last = len(cell.lines)
        line, end_line = min(max(span.line - cell.offset, 1), last), span.end_line - cell.offset
        end = (end_line, cell.column(end_line, span.end_column)) if line <= end_line <= last else None
        start = line, cell.column(line, span.column)
        return CellSpan(Span(span.path, *start, *(end or (last, len(cell.lines[-1]) + 1))), cell.number)

    def lines_around(self, span: Span) -> Sequence[str]:
        return next((cell.lines for cell in self.cells if cell.number == span.cell), ())

    def content_with(self, content: bytes, edits: Sequence[Edit]) -> bytes:
        margins = {cell.number: cell.margin for cell in self.cells}
        by_cell: dict[int, list[Edit]] = {}
        for span, text in edits:
            place = self.locate(span)
            number = place.cell or 0
            by_cell.setdefault(number, []).append(Edit(place, text.replace("\n", f"\n{margins[number]}")))
        return self._document.content_with(by_cell)
