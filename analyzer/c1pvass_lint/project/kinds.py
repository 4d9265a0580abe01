"""What a walk takes and leaves unasked: it takes Python files, and leaves environments and build output."""

import os
import re

from c1pvass_frontend.source import is_notebook
from c1pvass_lint.project.paths import holds

_SUFFIXES = (".py", ".pyw")
_SHEBANG = rb"#![^\r\n]*?(?:(?<![^/\s!])(?:python|pypy)(?:3[.\d]*t?)?|\buv run\b[^\r\n]*--script)(?!\S)"
_LONGEST_SHEBANG = 256

_TOOL_FOLDERS = frozenset(
    {".bzr", ".git", ".hg", ".jj", ".svn"}
    | {".direnv", ".eggs", ".nox", ".pixi", ".pyenv", ".tox", ".venv", "__pypackages__"}
    | {"dist-packages", "node_modules", "site-packages"}
    | {".ipynb_checkpoints", ".mypy_cache", ".pytest_cache", ".pytype", ".ruff_cache", "__pycache__"}
)
# Real packages have these names too: the standard library's `venv`, pip's `operations.build`.
_UNLESS_A_PACKAGE = frozenset({"_build", "buck-out", "build", "dist", "venv"})
_ENVIRONMENT_MARKS = ("pyvenv.cfg", "conda-meta")


def is_generated(folder: str) -> bool:
    """Whether a tool made this folder, rather than a person."""
    name = os.path.basename(folder)
    return (
        name in _TOOL_FOLDERS
        or name.endswith((".egg", ".egg-info"))
        or (name in _UNLESS_A_PACKAGE and not holds(folder, "__init__.py"))
        or any(holds(folder, mark) for mark in _ENVIRONMENT_MARKS)
    )


def is_python(path: str) -> bool:
    """Known by its suffix or, where it has none, by its first line."""
    name = os.path.basename(path)
    if name.startswith(".#"):  # Emacs locks an open file with a dangling link of this name.
        return False
    return name.endswith(_SUFFIXES) or is_notebook(name) or ("." not in name and _has_python_shebang(path))


def _has_python_shebang(path: str) -> bool:
    """A link is left to its target: `bin/tool` often stands for a module that is checked already."""
    if os.path.islink(path) or not os.path.isfile(path):
        return False
    try:
        with open(path, "rb", buffering=0) as file:
            start = file.read(_LONGEST_SHEBANG)
    except OSError:
        return False
    return re.match(_SHEBANG, start.removeprefix(b"\xef\xbb\xbf")) is not None
