"""Checks one layer of settings. `pyproject.toml`, the flags and the API all pass through here."""

import os
import re
from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

from c1pvass_lint.project.errors import SettingsError, unknown
from c1pvass_lint.project.patterns import Patterns, PatternStack
from c1pvass_lint.project.settings import Choices, PerFileIgnore
from c1pvass_lint.rules import RULES

KEYS = tuple(field.replace("_", "-") for field in Choices._fields)

_T = TypeVar("_T")


def read_choices(table: Mapping[str, object], folder: str, where: str = "") -> Choices:
    """Patterns are relative to `folder`. An error starts with `where`, followed by the key at fault."""
    for key in table:
        if key not in KEYS:
            error = unknown("key", key, KEYS, f"the keys are {', '.join(KEYS)}")
            raise SettingsError(f"{where}{error}")

    def read(key: str, convert: Callable[[_Value], _T]) -> _T | None:
        value = table.get(key)
        return None if value is None else convert(_Value(value, where + key, folder))

    return Choices(
        select=read("select", _Value.prefixes),
        extend_select=read("extend-select", _Value.prefixes),
        ignore=read("ignore", _Value.prefixes),
        extend_ignore=read("extend-ignore", _Value.prefixes),
        exclude=read("exclude", _Value.patterns),
        extend_exclude=read("extend-exclude", _Value.patterns),
        extend_include=read("extend-include", _Value.patterns),
        per_file_ignores=read("per-file-ignores", _Value.per_file_ignores),
        recursion_limit=read("recursion-limit", lambda value: value.integer(least=1)),
        search_budget=read("search-budget", lambda value: value.integer(least=0)),
    )


def code_prefix(selector: str) -> str:
    """What the codes start with that a code, the start of a code or a rule's name stands for."""
    by_name = {rule.name: code for code, rule in RULES.items()}
    prefix = by_name.get(selector.lower(), selector.upper())
    if prefix.startswith("CPV") and any(code.startswith(prefix) for code in RULES):
        return prefix
    raise unknown("rule", selector, [*RULES, *by_name], "`c1pvass-lint --help` lists the rules")


class _Value(NamedTuple):
    """A value as the user wrote it."""

    raw: object
    origin: str
    folder: str

    def integer(self, least: int) -> int:
        if isinstance(self.raw, bool) or not isinstance(self.raw, int) or self.raw < least:
            raise self._wrong(f"a whole number from {least} up")
        return self.raw

    def prefixes(self) -> tuple[str, ...]:
        selectors = self._strings('["CPV101", "CPV2"]')
        try:
            return tuple(map(code_prefix, selectors))
        except SettingsError as error:
            raise SettingsError(f"{self.origin}: {error}") from None

    def patterns(self) -> Patterns:
        folder = os.path.abspath(self.folder)
        lines = (_as_git_spells(line, folder) for line in self._strings('["generated/", "*_pb2.py"]'))
        return Patterns(folder, tuple(lines), self.origin)

    def per_file_ignores(self) -> tuple[PerFileIgnore, ...]:
        if not isinstance(self.raw, dict):
            raise self._wrong('a table such as { "tests/" = ["CPV101"] }')
        return tuple(
            PerFileIgnore(
                PatternStack((self._replace(raw=[pattern]).patterns(),)), self._replace(raw=codes).prefixes()
            )
            for pattern, codes in self.raw.items()
        )

    def _strings(self, example: str) -> list[str]:
        if not isinstance(self.raw, list) or not all(isinstance(item, str) for item in self.raw):
            raise self._wrong(f"a list of strings such as {example}")
        return self.raw

    def _wrong(self, expected: str) -> SettingsError:
        return SettingsError(f"{self.origin}: expected {expected}, not {self.raw!r}")


def _as_git_spells(pattern: str, folder: str) -> str:
    r"""People write `./old` or a full path for `/old`, and on Windows `src\old` for `src/old`."""
    sign, pattern = ("!", pattern[1:]) if pattern.startswith("!") else ("", pattern)
    if os.sep == "\\":
        pattern = re.sub(r"\\(?![\[\]#! ])", "/", pattern)  # Before those characters it is an escape.
    for start in ("./", os.path.join(folder, "").replace(os.sep, "/")):
        if pattern.startswith(start):
            return f"{sign}/{pattern.removeprefix(start)}"
    return sign + pattern
