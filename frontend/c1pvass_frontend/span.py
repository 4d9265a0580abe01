"""Places in source files."""

from typing import Any, NamedTuple, Self


class Span(NamedTuple):
    """A stretch of a file. Lines and columns count from 1, columns in code points; the end is exclusive."""

    path: str
    line: int
    column: int
    end_line: int
    end_column: int

    @property
    def cell(self) -> int | None:
        """The number of the notebook cell whose lines these are."""
        return None


class CellSpan(Span):
    """A stretch of a notebook's cell. It is no sixth field of `Span`, because programs unpack those five."""

    _cell: int

    def __new__(cls, span: Span, cell: int) -> Self:
        self = tuple.__new__(cls, span)
        self._cell = cell
        return self

    @property
    def cell(self) -> int:
        return self._cell

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Span) and (*self, self.cell) == (*other, other.cell)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((*self, self.cell))

    def __reduce__(self) -> tuple[type[Self], tuple[Span, int]]:
        return type(self), (Span(*self), self.cell)

    def __repr__(self) -> str:
        return f"CellSpan({Span(*self)!r}, cell={self.cell})"

    def _replace(self, **fields: Any) -> Self:
        return type(self)(Span(*self)._replace(**fields), self.cell)
