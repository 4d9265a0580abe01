"""Path patterns in the syntax of `.gitignore`, which the settings share.

As in git, the last pattern that matches a path decides, and nothing is taken back from a listed folder:
`gen/**` with `!gen/keep.py` keeps that file, but `gen/` with `!gen/keep.py` does not.
"""

import os
import re
from functools import cache
from typing import TYPE_CHECKING, NamedTuple, Self

from c1pvass_lint.project.errors import SettingsError
from c1pvass_lint.project.paths import ancestors, below

if TYPE_CHECKING:
    from gitmatch import Regex


class Patterns(NamedTuple):
    """One file or setting of patterns, and the absolute path of the folder that they are relative to.

    They are compiled on first use, because importing gitmatch takes longer than checking most files.
    """

    folder: str
    lines: tuple[str, ...]
    origin: str | None = None
    """The setting to blame for a malformed pattern. Without one it matches nothing, as in git."""
    ignore_case: bool = False

    def decide(self, path: str, *, is_folder: bool = False) -> bool | None:
        """True if the path itself is listed, False if a `!` pattern takes it back, else None."""
        if not self.lines or (relative := self._relative(os.path.abspath(path))) is None:
            return None
        alternatives, lists = _compile(self.lines, self.origin, self.ignore_case, is_folder)
        match = alternatives.fullmatch(os.fsencode(relative.replace(os.sep, "/").lstrip("/")))
        return lists[match.lastindex - 1] if match and match.lastindex else None

    def _relative(self, path: str) -> str | None:
        """Beside the folder, this is the whole path, in which a bare name such as `tests` still matches."""
        if relative := below(path, self.folder):
            return relative
        return None if below(self.folder, path) is not None else path


class PatternStack(NamedTuple):
    """Patterns from several places. The first that has a say about a path decides."""

    layers: tuple[Patterns, ...] = ()

    def under(self, top: Patterns | None) -> Self:
        return self if top is None else self._replace(layers=(top, *self.layers))

    def lists(self, path: str, *, is_folder: bool = False) -> bool:
        """For a walk, which has asked about the folders on its way."""
        decisions = (layer.decide(path, is_folder=is_folder) for layer in self.layers)
        return next((decision for decision in decisions if decision is not None), False)

    def matches(self, path: str, *, is_folder: bool = False) -> bool:
        """Whether the path is listed, or lies in a folder that is."""
        if not self.layers:
            return False
        itself, *folders = ancestors(path)
        return self.lists(itself, is_folder=is_folder) or any(
            self.lists(folder, is_folder=True) for folder in folders
        )

    def sparing(self, folder: str) -> Self:
        """These patterns without the ones that would hide the whole of a folder."""
        is_hidden = self.matches(folder, is_folder=True)
        any_content = os.path.join(folder, "\x01")

        def hides(layer: Patterns, line: str) -> bool:
            alone = PatternStack((layer._replace(lines=(line,)),))
            if line.endswith("/**") and alone.lists(any_content):
                return True
            return is_hidden and alone.matches(folder, is_folder=True)

        spared = (
            layer._replace(lines=tuple(line for line in layer.lines if not hides(layer, line)))
            for layer in self.layers
        )
        return self._replace(layers=tuple(spared))


@cache
def _compile(
    lines: tuple[str, ...], origin: str | None, ignore_case: bool, for_folders: bool
) -> tuple[re.Pattern[bytes], list[bool]]:
    """One expression with a group for each pattern, the last first; and for each, that it has no `!`."""
    translated = filter(None, (_translate(line, origin, ignore_case) for line in reversed(lines)))
    rules = [rule for rule in translated if for_folders or not rule.dir_only]
    alternatives = b"|".join(b"(%s)" % rule.regex for rule in rules)
    return re.compile(alternatives), [not rule.negative for rule in rules]


@cache
def _translate(line: str, origin: str | None, ignore_case: bool) -> "Regex[bytes] | None":
    """In bytes, since for git `?` is one byte."""
    from gitmatch import InvalidPatternError, pattern2regex

    # To git, `***` is `**` and `/**/a` is `**/a`. gitmatch knows only the shorter spellings.
    spelling = re.sub(r"^(!?)/(?=\*\*(/| *$))", r"\1", re.sub(r"\*{3,}", "**", line))
    try:
        if line != "!":
            return pattern2regex(os.fsencode(spelling), ignore_case)
    except InvalidPatternError:
        if line.rfind("[") > line.rfind("]"):
            return None  # A bracket that is never closed is legal, and matches nothing.
    if origin:
        raise SettingsError(f"{origin}: {line!r} is not a valid pattern")
    return None
