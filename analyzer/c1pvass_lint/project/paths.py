"""Small questions about paths. They use `os.path`, because importing pathlib would slow every start."""

import os
from collections.abc import Iterator


def ancestors(folder: str) -> Iterator[str]:
    """The folder and each one above it, as absolute paths."""
    folder = os.path.abspath(folder)
    yield folder
    while (parent := os.path.dirname(folder)) != folder:
        yield (folder := parent)


def below(path: str, folder: str) -> str | None:
    """The rest of an absolute path that starts with a folder's: empty for the folder itself."""
    start, whole = os.path.join(folder, ""), os.path.join(path, "")
    return path[len(start) :] if os.path.normcase(whole).startswith(os.path.normcase(start)) else None


def shortened(path: str, base: str = os.curdir) -> str:
    """The path relative to `base` if it lies below it, and otherwise absolute."""
    path = os.path.abspath(path)
    return below(path, os.path.abspath(base)) or path


def holds(folder: str, name: str) -> bool:
    return os.path.lexists(os.path.join(folder, name))
