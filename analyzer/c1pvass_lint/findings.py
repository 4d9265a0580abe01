"""What the linter reports: a finding, and the evidence that it stands on."""

from dataclasses import dataclass
from typing import Literal

from c1pvass_frontend.span import Span


@dataclass(frozen=True)
class Note:
    """A place in the code, and what happens there."""

    span: Span
    message: str


@dataclass(frozen=True)
class Evidence:
    """Why a finding is true.

    `proof` comes from the engine, `exhausted` from an exact search that saw every run, and `witness` is
    one run, whose calls are the `steps`.
    """

    kind: Literal["proof", "exhausted", "witness"]
    summary: str
    steps: tuple[Note, ...] = ()
    inputs: tuple[tuple[str, int | bool | None], ...] = ()
    """The arguments that start the witness, by parameter name."""
    entry: str | None = None
    """The qualified name of the function that takes those arguments."""


@dataclass(frozen=True)
class Finding:
    """One defect. Only the notices CPV001 and CPV903, which claim nothing about the code, lack evidence."""

    span: Span
    code: str
    message: str
    function: str | None = None
    evidence: Evidence | None = None
    related: tuple[Note, ...] = ()
