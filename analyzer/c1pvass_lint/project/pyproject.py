"""Finds each file's settings: `[tool.c1pvass-lint]` in the nearest `pyproject.toml` that has that table.

The search starts at the file, not at the working folder, so that every host and every batch agrees.
"""

import os

from c1pvass_lint.project.choices import read_choices
from c1pvass_lint.project.errors import SettingsError
from c1pvass_lint.project.paths import ancestors, shortened
from c1pvass_lint.project.settings import Choices, Settings

TOOL = "c1pvass-lint"
_MISSPELLINGS = ("c1pvass_lint", "c1pvasslint", "c1pvass")


class SettingsFinder:
    """Looks into each folder once, and puts the same overrides on top of whatever it finds."""

    def __init__(self, overrides: Choices) -> None:
        self._overrides = overrides
        self._known: dict[str, Settings] = {}
        self.without_project = Settings().overridden_by(overrides)

    def for_file(self, path: str) -> Settings:
        return self.for_folder(os.path.dirname(os.path.abspath(path)))

    def for_folder(self, folder: str) -> Settings:
        settings = self.without_project
        passed = []
        for ancestor in ancestors(folder):
            if ancestor in self._known:
                settings = self._known[ancestor]
                break
            passed.append(ancestor)
            if (choices := _choices_in(ancestor)) is not None:
                settings = Settings().overridden_by(choices).overridden_by(self._overrides)
                break
        self._known.update(dict.fromkeys(passed, settings))
        return settings


def _choices_in(folder: str) -> Choices | None:
    path = os.path.join(folder, "pyproject.toml")
    if not os.path.isfile(path):
        return None
    name = shortened(path)
    tools = _load(path, name).get("tool")
    if not isinstance(tools, dict):
        return None
    for misspelling in _MISSPELLINGS:
        if misspelling in tools:
            raise SettingsError(f"{name}: unknown table [tool.{misspelling}]; did you mean [tool.{TOOL}]?")
    if TOOL not in tools:
        return None
    if not isinstance(tools[TOOL], dict):
        raise SettingsError(f"{name}: tool.{TOOL} must be a table")
    return read_choices(tools[TOOL], folder, where=f"{name}: [tool.{TOOL}] ")


def _load(path: str, name: str) -> dict[str, object]:
    try:
        with open(path, "rb") as file:
            data = file.read()
    except OSError as error:
        raise SettingsError(f"{name}: cannot read the file: {error.strerror}") from None
    # A file that never names us is not worth importing a parser for, nor ours to reject. Dropping the null
    # bytes finds the name in UTF-16 too.
    if b"c1pvass" not in data.replace(b"\0", b""):
        return {}
    import tomli

    try:
        return tomli.loads(data.decode("utf-8-sig"))
    except UnicodeDecodeError:
        raise SettingsError(f"{name}: the file is not saved as UTF-8, which TOML requires") from None
    except (ValueError, RecursionError) as error:
        raise SettingsError(f"{name}: not valid TOML: {error}") from None
