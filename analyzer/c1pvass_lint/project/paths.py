"""Small questions about paths. They use `os.path`, because importing pathlib would slow every start."""

import os
from collections.abc import Iterator


def ancestors(folder: str) -> Iterator[str]:
    """The folder and each one above it, as absolute paths."""
    folder = os.path.abspath(folder)
    yield folder
    while (parent := os.path.dirname(folder)) != folder:
        yield (folder := parent)


def shortened(path: str, base: str = os.curdir) -> str:
    """The path relative to `base` if it lies below it, and otherwise absolute."""
    return os.path.abspath(path).removeprefix(os.path.join(os.path.abspath(base), ""))
