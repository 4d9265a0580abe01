"""Turns results into text. Each format is a module with a `render`, imported only when it is chosen."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import NamedTuple

from c1pvass_frontend.span import Span
from c1pvass_lint.findings import Finding, Fix
from c1pvass_lint.formats.text import Paint
from c1pvass_lint.verdicts import FunctionVerdict

FOR_PEOPLE = ("flake8", "full")
FOR_PROGRAMS = ("json", "github", "gitlab", "sarif")
WITH_FIXES = ("json", "sarif")


class Results(NamedTuple):
    """All that a format can draw on."""

    findings: Sequence[Finding]
    verdicts: Sequence[FunctionVerdict] | None
    """`None` unless they were asked for."""
    errors: Sequence[str]
    lines_of: Callable[[Span], Sequence[str]]
    """The lines of the file or the cell that a span is in, or none if it cannot be read."""
    paint: Paint
    fixes: Mapping[Finding, Fix]

    def line(self, span: Span, number: int) -> str | None:
        lines = self.lines_of(span)
        return lines[number - 1] if 1 <= number <= len(lines) else None


def render(name: str, results: Results) -> str:
    text: str = import_module(f"{__name__}.{name}").render(results)
    return text
