"""The Python API, which the package exports."""

import errno
import os
from collections.abc import Iterable

from c1pvass_frontend.index.files import Files
from c1pvass_frontend.span import Span
from c1pvass_lint.findings import Evidence, Finding, Note
from c1pvass_lint.project.choices import read_choices
from c1pvass_lint.project.discovery import Target, discover
from c1pvass_lint.project.errors import SettingsError
from c1pvass_lint.project.pyproject import SettingsFinder
from c1pvass_lint.runner.check import Outcome, check

__all__ = [
    "AnalysisError",
    "Evidence",
    "Finding",
    "Note",
    "SettingsError",
    "Span",
    "lint_path",
    "lint_source",
]


class AnalysisError(Exception):
    """The linter itself failed on some of the code. `findings` holds what it found in the rest."""

    def __init__(self, message: str, findings: list[Finding]) -> None:
        super().__init__(message, findings)
        self.findings = findings

    def __str__(self) -> str:
        return str(self.args[0])


def lint_path(
    path: str | os.PathLike[str],
    *,
    select: Iterable[str] | None = None,
    extend_select: Iterable[str] | None = None,
    ignore: Iterable[str] | None = None,
    recursion_limit: int | None = None,
    search_budget: int | None = None,
) -> list[Finding]:
    """The findings in a file or a folder, as the command gives them.

    Settings come from the nearest `pyproject.toml`; the keywords override them as the flags do.
    """
    path = os.fspath(path)
    if not os.path.lexists(path):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), path)
    finder = _finder(select, extend_select, ignore, recursion_limit, search_budget)
    found = discover([path], finder)
    if found.errors:
        raise SettingsError("\n".join(found.errors))
    files = Files()
    return _findings(check(target, files=files) for target in found.targets)


def lint_source(
    source: str | bytes,
    path: str | os.PathLike[str] | None = None,
    *,
    select: Iterable[str] | None = None,
    extend_select: Iterable[str] | None = None,
    ignore: Iterable[str] | None = None,
    recursion_limit: int | None = None,
    search_budget: int | None = None,
) -> list[Finding]:
    """The findings in source code that need not be saved.

    With a `path`, the code is taken to be that file, for its imports and its settings. Without one it is
    called `<string>`, and no `pyproject.toml` is read.
    """
    finder = _finder(select, extend_select, ignore, recursion_limit, search_budget)
    if path is None:
        target = Target("<string>", finder.without_project, source)
    else:
        target = Target(os.fspath(path), finder.for_file(os.fspath(path)), source)
    return _findings([check(target)])


def _finder(
    select: Iterable[str] | None,
    extend_select: Iterable[str] | None,
    ignore: Iterable[str] | None,
    recursion_limit: int | None,
    search_budget: int | None,
) -> SettingsFinder:
    table = {
        "select": _listed(select),
        "extend-select": _listed(extend_select),
        "ignore": _listed(ignore),
        "recursion-limit": recursion_limit,
        "search-budget": search_budget,
    }
    return SettingsFinder(read_choices(table, os.curdir))


def _listed(codes: Iterable[str] | None) -> list[str] | None:
    if isinstance(codes, str):
        return [codes]
    return None if codes is None else list(codes)


def _findings(outcomes: Iterable[Outcome]) -> list[Finding]:
    outcome = Outcome.merged(outcomes)
    if outcome.errors:
        raise AnalysisError("\n".join(outcome.errors), list(outcome.findings))
    return list(outcome.findings)
