"""Keeps text that comes from the user's files from acting as anything but text."""

from collections.abc import Callable

from c1pvass_frontend.span import Span
from c1pvass_lint.findings import Finding

Paint = Callable[[str, str], str]
"""Gives a piece of text a style of rich's, such as `bold red`. The text is never read as markup."""

SEVERITY_STYLES = {"error": "bold red", "warning": "bold yellow", "note": "bold cyan"}


def unpainted(text: str, style: str) -> str:
    return text


def printable(text: str) -> str:
    """One line, with control characters, line breaks and undecodable bytes spelled as Python escapes."""
    if text.isprintable():
        return text
    from unicodedata import category

    return "".join(
        char if char.isprintable() or category(char) == "Zs" else ascii(char)[1:-1] for char in text
    )


def position(span: Span) -> str:
    """`a.py:3:7`, or in a notebook `a.ipynb:cell 2:3:7`."""
    cell = "" if span.cell is None else f"cell {span.cell}:"
    return f"{printable(span.path)}:{cell}{span.line}:{span.column}"


def line_in_words(span: Span) -> str:
    """`line 3`, or in a notebook `cell 2, line 3`."""
    return f"line {span.line}" if span.cell is None else f"cell {span.cell}, line {span.line}"


def in_the_file(span: Span) -> Span:
    """For a reader that knows no cells. To it a notebook is JSON, so a cell's place is the file's start."""
    return span if span.cell is None else Span(span.path, 1, 1, 1, 1)


def naming_the_cell(span: Span, message: str) -> str:
    return message if span.cell is None else f"{line_in_words(span)}: {message}"


def outside_cells(finding: Finding) -> Finding:
    """The finding at its place in the file, with any cell named in its message."""
    span = finding.span
    return finding._replace(span=in_the_file(span), message=naming_the_cell(span, finding.message))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
