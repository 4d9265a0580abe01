"""Settings, built in layers: the defaults, then `pyproject.toml`, then the flags."""

from collections.abc import Iterable
from typing import NamedTuple, Self, TypeVar

from c1pvass_lint.options import DEFAULT_RECURSION_LIMIT, DEFAULT_SEARCH_BUDGET
from c1pvass_lint.project.patterns import Patterns, PatternStack
from c1pvass_lint.rules import DEFAULT_CODES, RULES

_T = TypeVar("_T")


class PerFileIgnore(NamedTuple):
    files: PatternStack
    prefixes: tuple[str, ...]


class Choices(NamedTuple):
    """One layer. `None` leaves a setting to the layer below. Rules are given by prefixes of their codes."""

    select: tuple[str, ...] | None = None
    extend_select: tuple[str, ...] | None = None
    ignore: tuple[str, ...] | None = None
    extend_ignore: tuple[str, ...] | None = None
    exclude: Patterns | None = None
    extend_exclude: Patterns | None = None
    extend_include: Patterns | None = None
    per_file_ignores: tuple[PerFileIgnore, ...] | None = None
    recursion_limit: int | None = None
    search_budget: int | None = None


class Settings(NamedTuple):
    """All the layers together."""

    selected: frozenset[str] = DEFAULT_CODES
    ignored: frozenset[str] = frozenset()
    exclude: Patterns | None = None
    extend_exclude: PatternStack = PatternStack()
    extend_include: PatternStack = PatternStack()
    per_file_ignores: tuple[PerFileIgnore, ...] = ()
    recursion_limit: int = DEFAULT_RECURSION_LIMIT
    search_budget: int = DEFAULT_SEARCH_BUDGET
    folder: str | None = None
    """Where the `pyproject.toml` was found that these settings come from."""

    @property
    def excluded(self) -> PatternStack:
        return PatternStack((*self.extend_exclude.layers, *filter(None, [self.exclude])))

    @property
    def codes(self) -> frozenset[str]:
        return self.selected - self.ignored

    def ignores_in(self, path: str, code: str) -> bool:
        """Whether `per-file-ignores` switches a rule off in a file."""
        return any(
            code.startswith(ignore.prefixes) and ignore.files.matches(path)
            for ignore in self.per_file_ignores
        )

    def overridden_by(self, layer: Choices) -> Self:
        """Put a layer on top. What it selects is on, whatever the layers below ignore.

        Where it both selects and ignores a rule, the longer prefix wins, as in flake8.
        """
        selectors = (layer.select or ()) + (layer.extend_select or ())
        chosen = frozenset(code for code in RULES if code.startswith(selectors))
        ignorers = (layer.ignore or ()) + (layer.extend_ignore or ())
        named = (code for code in RULES if code.startswith(ignorers))
        ignored = frozenset(code for code in named if _longest(ignorers, code) >= _longest(selectors, code))
        return self._replace(
            selected=self.selected | chosen if layer.select is None else chosen,
            ignored=ignored | (self.ignored - chosen) if layer.ignore is None else ignored,
            exclude=_either(layer.exclude, self.exclude),
            extend_exclude=self.extend_exclude.under(layer.extend_exclude),
            extend_include=self.extend_include.under(layer.extend_include),
            per_file_ignores=_either(layer.per_file_ignores, self.per_file_ignores),
            recursion_limit=_either(layer.recursion_limit, self.recursion_limit),
            search_budget=_either(layer.search_budget, self.search_budget),
        )


def _longest(prefixes: Iterable[str], code: str) -> int:
    return max((len(prefix) for prefix in prefixes if code.startswith(prefix)), default=0)


def _either(chosen: _T | None, inherited: _T) -> _T:
    return inherited if chosen is None else chosen
