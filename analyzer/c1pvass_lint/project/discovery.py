"""From the paths that the user named to the files to check."""

import os
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from c1pvass_lint.project.errors import SettingsError
from c1pvass_lint.project.git import ignores_above, ignores_inside
from c1pvass_lint.project.kinds import is_generated, is_python
from c1pvass_lint.project.paths import ancestors, below
from c1pvass_lint.project.patterns import PatternStack
from c1pvass_lint.project.pyproject import SettingsFinder
from c1pvass_lint.project.settings import Settings


class Target(NamedTuple):
    """A file to check."""

    path: str
    settings: Settings
    content: str | bytes | None = None
    """An unsaved buffer, to check in place of what is on disk."""
    obstacle: str | None = None
    """Why the path is already known to be unreadable."""

    @property
    def location(self) -> str:
        """The same for every way to spell the path."""
        return os.path.abspath(self.path)


class Discovery(NamedTuple):
    targets: tuple[Target, ...]
    errors: tuple[str, ...]
    """Missing paths and wrong settings. Each costs only the files that it concerns."""


def discover(
    paths: Iterable[str], finder: SettingsFinder, *, force_exclude: bool = False, gitignore: bool = True
) -> Discovery:
    """A named file is checked whatever it is called. Only with `force_exclude` can it be skipped."""
    targets: dict[str, Target] = {}
    errors = []
    for path in paths:
        for found in _named(path, finder, force_exclude, gitignore):
            if isinstance(found, Target):
                targets.setdefault(found.location, found)
            else:
                errors.append(found)
    return Discovery(tuple(targets.values()), tuple(errors))


def is_excluded(path: str, finder: SettingsFinder, *, is_folder: bool = False) -> bool:
    """Whether a walk from the working folder skips the path, for any reason but that git ignores it."""
    here = os.getcwd()
    folders = list(ancestors(path))[0 if is_folder else 1 :]
    if any(below(folder, here) and is_generated(folder) for folder in folders):
        return True
    return finder.excludes(path, is_folder=is_folder)


def _named(path: str, finder: SettingsFinder, force_exclude: bool, gitignore: bool) -> Iterator[Target | str]:
    try:
        os.lstat(path)
    except (FileNotFoundError, NotADirectoryError):
        yield f"{path}: no such file or folder"
        return
    except OSError:
        pass  # It may exist. Reading it will say what is in the way.
    try:
        is_folder = os.path.isdir(path)
        if force_exclude and is_excluded(path, finder, is_folder=is_folder):
            return
        yield from _walk(path, finder, gitignore) if is_folder else [Target(path, finder.for_file(path))]
    except SettingsError as error:
        yield str(error)


def _walk(top: str, finder: SettingsFinder, gitignore: bool) -> Iterator[Target | str]:
    """Links to folders are not followed, so the walk cannot loop or leave the tree."""
    pending = [(top, ignores_above(top) if gitignore else PatternStack())]
    spared = cache(lambda excluded: excluded.sparing(top))
    while pending:
        folder, ignores = pending.pop()
        ignores = ignores_inside(folder, ignores) if gitignore else ignores
        try:
            settings = finder.for_folder(folder)
            excluded = spared(settings.excluded)
            for path, is_folder in _candidates(folder, settings.extend_include):
                if ignores.lists(path, is_folder=is_folder) or excluded.lists(path, is_folder=is_folder):
                    continue
                if is_folder:
                    pending.append((path, ignores))
                else:
                    yield Target(path, settings)
        except SettingsError as error:
            yield str(error)
        except OSError as error:
            yield Target(
                folder, finder.for_file(folder), obstacle=f"cannot list the folder: {error.strerror}"
            )


def _candidates(folder: str, included: PatternStack) -> Iterator[tuple[str, bool]]:
    """The Python files and the hand-made folders in a folder, each with whether it is a folder."""
    with os.scandir(folder) as listing:
        entries = sorted(listing, key=lambda entry: entry.name)
    for entry in entries:
        path = entry.name if folder == os.curdir else entry.path
        if entry.is_dir(follow_symlinks=False):
            if not is_generated(path):
                yield path, True
        elif is_python(path) or (included.matches(path) and not os.path.isdir(path)):
            yield path, False
