"""Where imports lead on disk. Files are read and parsed, never imported."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from c1pvass_frontend.index.indexing import index_module
from c1pvass_frontend.index.scopes import Module
from c1pvass_frontend.index.words import Words
from c1pvass_frontend.source import Source, UnreadableSource, read_source

_PROJECT_MARKS = ("pyproject.toml", "setup.py", "setup.cfg", ".git")
_MOST_PARENTS = 8
_MOST_SOURCES = 1_000
_MOST_INDEXED_CHARACTERS = 2_000_000
"""For sympy's files, that is about 70 MB of trees."""


class Place(NamedTuple):
    path: str
    rest: tuple[str, ...]
    """The parts of a dotted name that are left to look up in that file."""


class Files:
    """What a run has learnt about the disk, which is taken not to change during it."""

    def __init__(self) -> None:
        self._places: dict[tuple[str, int, tuple[str, ...]], Place | None] = {}
        self._roots: dict[str, list[str]] = {}
        self._entries: dict[str, str | None] = {}
        self._sources: dict[str, Source | None] = {}
        self._modules: dict[str, Module | None] = {}
        self._words: dict[str, Words] = {}

    def locate(self, folder: str, level: int, parts: tuple[str, ...]) -> Place | None:
        """What an import in a file of this folder names."""
        key = folder, level, parts
        if key not in self._places:
            starts = self._starts(folder, level)
            found = (self._descend(each, parts, is_package=level > 0) for each in starts)
            self._places[key] = next(filter(None, found), None)
        return self._places[key]

    def locate_installed(self, parts: tuple[str, ...]) -> Place | None:
        """Ask astroid where an installed package lies. Its module builder can run code, so is not used."""
        from astroid import modutils

        try:
            path = modutils.file_from_modpath([parts[0]])
        except ImportError:
            return None
        if not path or not path.endswith(".py"):
            return None
        if os.path.basename(path) == "__init__.py":
            return self._descend(os.path.dirname(path), parts[1:], is_package=True)
        return Place(path, parts[1:])

    def is_package(self, folder: str) -> bool:
        return self._entry(folder) == f"{folder}{os.sep}__init__.py"

    def is_standard_library(self, folder: str) -> bool:
        """Python knows it by `os.py`, too."""
        return all(self._entry(f"{folder}{os.sep}{name}") for name in ("os", "encodings", "importlib"))

    def root_of(self, folder: str) -> str:
        """The outermost package around a folder, or else the folder itself."""
        while (parent := os.path.dirname(folder)) != folder and self.is_package(parent):
            folder = parent
        return folder

    def words(self, root: str) -> Words:
        if root not in self._words:
            self._words = {root: Words(root, self.is_package(root))}  # Files are checked folder by folder.
        return self._words[root]

    def source(self, path: str) -> Source | None:
        # Putting an entry back keeps the ones in use at the end, where `trim` spares them.
        source = self._sources[path] = self._sources.pop(path) if path in self._sources else _read(path)
        return source

    def module(self, path: str) -> Module | None:
        is_known = path in self._modules
        module = self._modules[path] = self._modules.pop(path) if is_known else _index(self.source(path))
        return module

    def trim(self) -> None:
        """Free what has gone unused the longest. Call it only between files, since it closes modules."""
        for path in list(self._sources)[:-_MOST_SOURCES] if len(self._sources) > _MOST_SOURCES else ():
            del self._sources[path]
        room = _MOST_INDEXED_CHARACTERS
        for path, module in reversed(list(self._modules.items())):
            if module and (room := room - len(module.source.text)) < 0:
                del self._modules[path]
                module.close()

    def _starts(self, folder: str, level: int) -> list[str]:
        if level:
            return [os.path.abspath(os.path.join(folder, *[os.pardir] * (level - 1)))]
        if folder not in self._roots:
            self._roots[folder] = list(_import_roots(os.path.abspath(folder)))
        return self._roots[folder]

    def _descend(self, folder: str, parts: tuple[str, ...], is_package: bool) -> Place | None:
        """The deepest module under `folder` that the first of `parts` name."""
        package = f"{folder}{os.sep}__init__.py"
        best = Place(package, parts) if is_package and self._entry(folder) == package else None
        for used, part in enumerate(parts, 1):
            folder = f"{folder}{os.sep}{part}"
            entry = self._entry(folder)
            if entry is None:
                break
            if entry != folder:
                best = Place(entry, parts[used:])
            if entry == f"{folder}.py":
                break
        return best

    def _entry(self, stem: str) -> str | None:
        """A package's `__init__.py`, or else a module, or else a plain folder."""
        if stem not in self._entries:
            modules = filter(os.path.isfile, (f"{stem}{os.sep}__init__.py", f"{stem}.py"))
            self._entries[stem] = next(modules, None) or (stem if os.path.isdir(stem) else None)
        return self._entries[stem]


def _import_roots(folder: str) -> Iterator[str]:
    """Where absolute imports may start: each folder up to the project's top, and its `src`."""
    for _ in range(_MOST_PARENTS):
        if not os.path.isfile(os.path.join(folder, "__init__.py")):
            yield folder
        if any(os.path.exists(os.path.join(folder, mark)) for mark in _PROJECT_MARKS):
            break
        parent = os.path.dirname(folder)
        if os.path.isdir(os.path.join(folder, "src")) or parent == folder:
            break
        folder = parent
    yield os.path.join(folder, "src")


def _read(path: str) -> Source | None:
    try:
        return read_source(path)
    except UnreadableSource:
        return None


def _index(source: Source | None) -> Module | None:
    try:
        return index_module(source) if source else None
    except UnreadableSource:
        return None
