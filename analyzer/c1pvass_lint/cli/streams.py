"""Standard input, output and error, whatever they are connected to."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import TextIO

from c1pvass_lint.cli.status import CommandError
from c1pvass_lint.formats.text import printable


def prepare_streams() -> None:
    """A character that the console's encoding lacks is written as an escape."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def read_input() -> bytes:
    if sys.stdin is None:
        raise CommandError("cannot read standard input: it is closed")
    return sys.stdin.buffer.read()


@contextmanager
def output_to(path: str | None) -> Iterator[None]:
    """Send the output to a file. It is written at the end, so a run that fails leaves an older one alone."""
    if path is None or path == "-":
        yield
        return
    output = io.BytesIO()
    with redirect_stdout(io.TextIOWrapper(output, "utf-8", "backslashreplace")) as stream:
        yield
    stream.flush()
    try:
        os.makedirs(os.path.dirname(path) or os.curdir, exist_ok=True)
        with open(path, "wb") as file:
            file.write(output.getvalue())
    except OSError as error:
        raise CommandError(f"--output-file: cannot write {path}: {error.strerror}") from None


def write_output(text: str | bytes, *, encoding: str | None = None) -> None:
    """A reader that has left, like `head`, is no error. Give `encoding` for a format that has its own."""
    if encoding and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        _write(sys.stdout, text)
    except BrokenPipeError:
        pass
    except OSError as error:
        raise CommandError(f"cannot write the output: {error.strerror}") from None


def write_aside(text: str) -> None:
    """Write to standard error, which has nowhere to report a failure of its own."""
    with suppress(OSError):
        _write(sys.stderr, text)


def complain(message: str, kind: str = "error") -> None:
    write_aside(f"c1pvass-lint: {kind}: {printable(message)}\n")


def _write(stream: TextIO | None, text: str | bytes) -> None:
    if stream is None:
        return
    try:
        if isinstance(text, bytes):
            stream.buffer.write(text)
        else:
            stream.write(text)
        stream.flush()
    except OSError:
        # Python flushes again on its way out, and would print the failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise
