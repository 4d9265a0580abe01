"""Path patterns in the syntax of `.gitignore`, which `exclude` and `per-file-ignores` share."""

import os
import re
from functools import cache
from typing import TYPE_CHECKING, NamedTuple, Self

from c1pvass_lint.project.errors import SettingsError

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec


class Patterns(NamedTuple):
    """Patterns, and the absolute path of the folder that they are relative to.

    They are compiled on first use, because importing pathspec takes longer than checking most files.
    """

    folder: str
    lines: tuple[str, ...]
    origin: str | None = None
    """The setting to blame for a malformed pattern. Without one it matches nothing, as in git."""

    def decide(self, path: str, *, is_folder: bool = False) -> bool | None:
        """True if the path is listed, False if a `!` pattern takes it back, None if nothing matches."""
        if not self.lines:
            return None
        path = os.path.abspath(path)
        if path == self.folder:
            return None
        # Outside the folder, this leaves the whole path, in which a bare name such as `tests` still matches.
        relative = path.removeprefix(os.path.join(self.folder, ""))
        return _compile(self.lines, self.origin).check_file(relative + "/" * is_folder).include

    def matches(self, path: str, *, is_folder: bool = False) -> bool:
        return self.decide(path, is_folder=is_folder) is True

    def sparing(self, folder: str) -> Self:
        """These patterns without the ones that would hide the whole of a folder."""
        if not self.matches(folder, is_folder=True):
            return self
        hiding = {line for line in self.lines if self._replace(lines=(line,)).matches(folder, is_folder=True)}
        return self._replace(lines=tuple(line for line in self.lines if line not in hiding))


@cache
def _compile(lines: tuple[str, ...], origin: str | None) -> "GitIgnoreSpec":
    from pathspec import GitIgnoreSpec

    def is_valid(line: str) -> bool:
        try:
            GitIgnoreSpec.from_lines([line])
        except (ValueError, re.error):
            if origin:
                raise SettingsError(f"{origin}: {line!r} is not a valid pattern") from None
            return False
        return True

    try:
        return GitIgnoreSpec.from_lines(lines)
    except (ValueError, re.error):
        return GitIgnoreSpec.from_lines(list(filter(is_valid, lines)))
