"""What was proved about a recursive function, whether or not it has a defect."""

from typing import Literal, NamedTuple

from c1pvass_frontend.span import Span
from c1pvass_lint.findings import Note

Ending = Literal["counted", "visited", "data", "outside", "never", "unknown"]


class CounterVerdict(NamedTuple):
    """The values that a counter takes on entry to the function. A side that is `None` is not proved."""

    name: str
    starts: str
    """The start values in words, such as `0` or `any integer from 0 up`."""
    lowest: int | None
    highest: int | None
    unbounded: bool
    """The counter is shown to pass every bound."""


class CheckVerdict(NamedTuple):
    """Whether an assertion is always true, or whether a limit stops the recursion."""

    kind: Literal["assertion", "limit"]
    span: Span
    text: str
    verdict: Literal["holds", "fails", "unknown"]
    evidence: Literal["proof", "exhausted", "witness"] | None = None
    unless: tuple[Note, ...] = ()
    """For an `unknown` one: what alone stands in the way of `holds`."""


class FunctionVerdict(NamedTuple):
    name: str
    """The qualified name, such as `Parser.parse` or `walk.visit`."""
    span: Span
    counters: tuple[CounterVerdict, ...] = ()
    greatest_depth: int | None = None
    """The most frames that the function's cycle has on the stack at once, where that is proved."""
    checks: tuple[CheckVerdict, ...] = ()
    skipped: str | None = None
    """Why the function was not analysed, or not to the end."""
    ends: Ending = "unknown"
    """What ends the function's cycle."""
    depth: str | None = None
    """A Python expression for the most frames of the cycle at once, in what the function starts with."""
    unless: tuple[Note, ...] = ()
    """Where `ends` is `unknown`: what alone stands in the way of a proof."""
    cycle: str = ""
    """The same for all functions of one cycle."""
