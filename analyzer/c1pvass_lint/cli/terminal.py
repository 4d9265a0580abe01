"""What only a person at a terminal sees: colour, a progress bar and a closing summary."""

import os
import sys
import time
from collections.abc import Iterable, Iterator
from typing import TextIO, TypeVar

from c1pvass_lint.cli.streams import write_aside, write_output
from c1pvass_lint.formats.text import Paint, counted, printable, unpainted
from c1pvass_lint.runner.check import Outcome

_PATIENCE = 0.5
"""Seconds before a run counts as long."""
_REDRAW_EVERY = 0.1

_T = TypeVar("_T")


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def wants_colour(stream: TextIO | None, choice: str) -> bool:
    """`choice` is the value of `--color`."""
    if choice != "auto":
        return choice == "always"
    return is_terminal(stream) and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def paint_for(stream: TextIO | None, choice: str) -> Paint:
    return _in_colour if wants_colour(stream, choice) else unpainted


def write_verbatim(content: bytes) -> None:
    """A program gets the very bytes. A terminal gets them as text that cannot act on it."""
    if not is_terminal(sys.stdout):
        write_output(content)
        return
    lines = (line.decode(errors="backslashreplace").expandtabs() for line in content.splitlines())
    write_output("".join(f"{printable(line)}\n" for line in lines))


def with_progress(files: Iterable[_T], total: int, colour: str) -> Iterator[_T]:
    """Pass on one result for each file. If they are slow to come, show a bar until the last."""
    results = iter(files)
    if is_terminal(sys.stderr):
        deadline = time.monotonic() + _PATIENCE
        for done, result in enumerate(results, 1):
            yield result
            if done < total and time.monotonic() > deadline:
                yield from _under_a_bar(results, done, total, colour)
    yield from results


def summarise(outcome: Outcome, files: int, colour: str) -> None:
    if not is_terminal(sys.stderr):
        return
    paint = paint_for(sys.stderr, colour)
    checked = counted(files, "file")
    if findings := outcome.findings:
        faulty = len({finding.span.path for finding in findings})
        summary = f"{paint(counted(len(findings), 'finding'), 'bold red')} in {faulty:,} of {checked}."
    else:
        summary = f"No findings in {checked}."
    if outcome.errors:
        summary += f" The check is incomplete: {paint(counted(len(outcome.errors), 'error'), 'bold red')}."
    write_aside(summary + "\n")


def _in_colour(text: str, style: str) -> str:
    from rich.color import ColorSystem
    from rich.style import Style

    return Style.parse(style).render(text, color_system=ColorSystem.STANDARD)


def _under_a_bar(results: Iterator[_T], done: int, total: int, colour: str) -> Iterator[_T]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    console = Console(stderr=True, color_system="auto" if wants_colour(sys.stderr, colour) else None)
    # Redrawn from here rather than by rich's thread: it is unsafe to fork a worker beside a thread.
    with Progress(
        "Checking",
        BarColumn(),
        MofNCompleteColumn(),
        console=console,
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        task = bar.add_task("", total=total, completed=done)
        drawn = time.monotonic()
        for result in results:
            yield result
            bar.advance(task)
            if time.monotonic() > drawn + _REDRAW_EVERY:
                bar.refresh()
                drawn = time.monotonic()
