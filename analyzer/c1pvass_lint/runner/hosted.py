"""Checks a file on behalf of another linter, which has read it and will report the outcome."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache

from c1pvass_lint._import_path import trusted_import_path
from c1pvass_lint.formats.text import outside_cells
from c1pvass_lint.project.discovery import Target
from c1pvass_lint.project.errors import SettingsError
from c1pvass_lint.project.pyproject import SettingsFinder
from c1pvass_lint.project.settings import Choices
from c1pvass_lint.runner.check import Heed, Outcome, check

_IMPORT_PATH = trusted_import_path()


@contextmanager
def own_imports() -> Iterator[None]:
    """Restore the `sys.path` that the plugin was loaded with.

    pylint puts the linted project first while it checks, and that is when our lazy imports happen.
    """
    hosts_path, sys.path = sys.path, list(_IMPORT_PATH)
    try:
        yield
    finally:
        sys.path = hosts_path


def check_for_host(path: str, content: str | bytes, opted_in: Iterable[str], *, noqa: Heed) -> Outcome:
    """Follow `pyproject.toml` as the command does, with the rules added that the host has `opted_in` to."""
    with own_imports():
        try:
            finder = _finder(tuple(opted_in))
            settings = finder.for_file(path)
            if finder.excludes(path):
                return Outcome()
        except SettingsError as error:
            return Outcome(errors=(str(error),))
        outcome = check(Target(path, settings, content), noqa=noqa)
    return outcome._replace(findings=tuple(map(outside_cells, outcome.findings)))


@cache
def _finder(opted_in: tuple[str, ...]) -> SettingsFinder:
    return SettingsFinder(Choices(extend_select=opted_in))
