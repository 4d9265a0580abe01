"""What a walk through folders leaves out unasked: environments, build output, and what git ignores."""

import os
from typing import NamedTuple, Self

from c1pvass_lint.project.paths import ancestors
from c1pvass_lint.project.patterns import Patterns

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
        or (name in _UNLESS_A_PACKAGE and not _holds(folder, "__init__.py"))
        or any(_holds(folder, mark) for mark in _ENVIRONMENT_MARKS)
    )


class GitIgnores(NamedTuple):
    """The `.gitignore` files in force in one folder, innermost first."""

    files: tuple[Patterns, ...] = ()

    @classmethod
    def above(cls, folder: str) -> Self:
        """The files that a folder inherits, without the patterns that would hide all of it.

        They reach up to the top of the repository or, where there is none, to the working folder.
        """
        chain = list(ancestors(folder))
        tops = [above for above in chain if _holds(above, ".git")] or [os.getcwd()]
        inherited = chain[1 : chain.index(tops[0]) + 1] if tops[0] in chain else []
        return cls(tuple(file.sparing(folder) for above in inherited for file in _gitignore_in(above)))

    def entering(self, folder: str) -> Self:
        inherited = () if _holds(folder, ".git") else self.files
        return self._replace(files=_gitignore_in(folder) + inherited)

    def hide(self, path: str, *, is_folder: bool) -> bool:
        decisions = (file.decide(path, is_folder=is_folder) for file in self.files)
        return next((decision for decision in decisions if decision is not None), False)


def _gitignore_in(folder: str) -> tuple[Patterns, ...]:
    path = os.path.join(folder, ".gitignore")
    if not os.path.isfile(path):
        return ()
    try:
        with open(path, encoding="utf-8-sig", errors="surrogateescape") as file:
            return (Patterns(os.path.abspath(folder), tuple(file.read().split("\n"))),)
    except OSError:
        return ()  # Git too goes on without it, and the worst outcome is that more files are checked.


def _holds(folder: str, name: str) -> bool:
    return os.path.lexists(os.path.join(folder, name))
