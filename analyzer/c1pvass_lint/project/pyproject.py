"""Finds each file's settings: `[tool.c1pvass-lint]` in the nearest `pyproject.toml` that has that table.

The search starts at the file, not at the working folder, so that every host and every batch agrees.
"""

import os

from c1pvass_lint.project.choices import read_choices
from c1pvass_lint.project.errors import SettingsError
from c1pvass_lint.project.git import is_repository
from c1pvass_lint.project.paths import ancestors, below, shortened
from c1pvass_lint.project.settings import Choices, Settings

TOOL = "c1pvass-lint"
_MISSPELLINGS = ("c1pvass_lint", "c1pvasslint", "c1pvass")


class SettingsFinder:
    """Looks into each folder once, and puts the same overrides on top of whatever it finds.

    Given a `table`, it looks nowhere: every file follows that one.
    """

    def __init__(self, overrides: Choices, table: Choices | None = None) -> None:
        self._overrides = overrides
        self._searches = table is None
        self._known: dict[str, Settings] = {}
        self.without_project = Settings().overridden_by(table or Choices()).overridden_by(overrides)

    def for_file(self, path: str) -> Settings:
        return self.for_folder(os.path.dirname(os.path.abspath(path)))

    def for_folder(self, folder: str) -> Settings:
        settings = self.without_project
        passed = []
        for ancestor in ancestors(folder) if self._searches else ():
            if ancestor in self._known:
                settings = self._known[ancestor]
                break
            passed.append(ancestor)
            if (choices := _choices_in(ancestor)) is not None:
                settings = Settings(folder=ancestor).overridden_by(choices).overridden_by(self._overrides)
                break
        self._known.update(dict.fromkeys(passed, settings))
        return settings

    def excludes(self, path: str, *, is_folder: bool = False) -> bool:
        """Whether the path's table lists it, or an outer one lists that table's folder, as a walk finds."""
        settings = self.for_file(path)
        while not settings.excluded.matches(path, is_folder=is_folder):
            if settings.folder is None or _is_outermost(settings.folder):
                return False
            path, is_folder = settings.folder, True
            try:
                settings = self.for_file(path)
            except SettingsError:
                return False  # The files that it governs report that.
        return True


def read_config(path: str) -> Choices:
    """A file with our table, or with only its keys. As in ruff, patterns start at the working folder."""
    document = _parse(_read(path, path), path)
    if (table := _table_in(document, path)) is not None:
        return read_choices(table, os.curdir, where=f"{path}: [tool.{TOOL}] ")
    if os.path.basename(path) == "pyproject.toml":
        raise SettingsError(f"{path}: there is no table [tool.{TOOL}]")
    return read_choices(document, os.curdir, where=f"{path}: ")


def _is_outermost(folder: str) -> bool:
    """A repository is a project of its own, unless the run was started outside it."""
    return os.path.dirname(folder) == folder or (is_repository(folder) and not below(folder, os.getcwd()))


def _choices_in(folder: str) -> Choices | None:
    path = os.path.join(folder, "pyproject.toml")
    if not os.path.isfile(path):
        return None
    name = shortened(path)
    data = _read(path, name)
    # A file that never names us is not worth importing a parser for, nor ours to reject. Dropping the null
    # bytes finds the name in UTF-16 too.
    if b"c1pvass" not in data.replace(b"\0", b""):
        return None
    table = _table_in(_parse(data, name), name)
    return None if table is None else read_choices(table, folder, where=f"{name}: [tool.{TOOL}] ")


def _table_in(document: dict[str, object], name: str) -> dict[str, object] | None:
    tools = document.get("tool")
    if not isinstance(tools, dict):
        return None
    for misspelling in _MISSPELLINGS:
        if misspelling in tools:
            raise SettingsError(f"{name}: unknown table [tool.{misspelling}]; did you mean [tool.{TOOL}]?")
    table = tools.get(TOOL)
    if table is not None and not isinstance(table, dict):
        raise SettingsError(f"{name}: tool.{TOOL} must be a table")
    return table


def _read(path: str, name: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise SettingsError(f"{name}: cannot read the file: {error.strerror}") from None


def _parse(data: bytes, name: str) -> dict[str, object]:
    import tomli

    try:
        return tomli.loads(data.decode("utf-8-sig"))
    except UnicodeDecodeError:
        raise SettingsError(f"{name}: the file is not saved as UTF-8, which TOML requires") from None
    except (ValueError, RecursionError) as error:
        raise SettingsError(f"{name}: not valid TOML: {error}") from None
