"""What the linter reports: a finding, and the evidence that it stands on.

Every run loads these types, so they are named tuples: as dataclasses they would add a third to a short run.
"""

from typing import Literal, NamedTuple

from c1pvass_frontend.source import Edit
from c1pvass_frontend.span import Span

UNREADABLE_FILE = "CPV001"
UNUSED_NOQA = "CPV905"


class Note(NamedTuple):
    """A place in the code, and what happens there."""

    span: Span
    message: str


class Evidence(NamedTuple):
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


class Finding(NamedTuple):
    """One defect. The notices CPV001, CPV903 and CPV905 claim nothing about a run, and lack evidence."""

    span: Span
    code: str
    message: str
    function: str | None = None
    evidence: Evidence | None = None
    related: tuple[Note, ...] = ()


class Fix(NamedTuple):
    """Edits that belong together. They do not overlap, and each span is a place in the unchanged text."""

    message: str
    edits: tuple[Edit, ...]
