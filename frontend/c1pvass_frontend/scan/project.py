"""Follow an import to the file that it names. Files are read and parsed, never imported."""

import os
import sys
from collections.abc import Iterator
from functools import cache, lru_cache

from c1pvass_frontend.scan.index import index_module
from c1pvass_frontend.scan.scopes import Import, Module
from c1pvass_frontend.source import Source, UnreadableSource, read_source

_PROJECT_MARKS = ("pyproject.toml", "setup.py", "setup.cfg", ".git")
_MOST_PARENTS = 8

_Place = tuple[str, tuple[str, ...]]
"""A module's file, and the parts of a dotted name that are left to look up in it."""


class Project:
    """The files that one module's imports lead to. An import of that module gives its unsaved text."""

    def __init__(self, home: Module) -> None:
        self.home = home
        self._modules: dict[str, Module | None] = {os.path.abspath(home.source.path): home}
        self._located: dict[tuple[str, int, tuple[str, ...]], _Place | None] = {}
        self._roots: dict[str, list[str]] = {}
        self._texts: dict[str, str] = {}
        self._is_file = cache(os.path.isfile)

    def load(self, name: Import, installed: bool = False) -> tuple[Module, tuple[str, ...]] | None:
        """The module that holds `name`, and the parts of the name that are left to look up in it."""
        found = self._locate(name.origin.source.path, name.level, name.parts)
        found = found or (self._locate_installed(name) if installed else None)
        if found is None:
            return None
        path, rest = found
        if path not in self._modules:
            self._modules[path] = _index(path, _stamp(path))
        module = self._modules[path]
        return (module, rest) if module else None

    def path(self, name: Import) -> str | None:
        return self.path_from(name.origin.source.path, name.level, name.parts)

    def path_from(self, importer: str, level: int, parts: tuple[str, ...]) -> str | None:
        found = self._locate(importer, level, parts)
        return found[0] if found else None

    def text(self, name: Import) -> str:
        """The text of the module that holds `name`, to tell cheaply whether it is worth parsing."""
        path = self.path(name)
        return self.text_at(path) if path else ""

    def text_at(self, path: str) -> str:
        if path not in self._texts:
            module = self._modules.get(path)
            source = module.source if module else _read(path, _stamp(path))
            self._texts[path] = source.text if source else ""
        return self._texts[path]

    def _locate(self, importer: str, level: int, parts: tuple[str, ...]) -> _Place | None:
        key = importer, level, parts
        if key not in self._located:
            is_standard = not level and parts[0] in sys.stdlib_module_names
            folders = [] if is_standard else self._folders(importer, level)
            self._located[key] = next(
                filter(None, (self._descend(each, parts, level > 0) for each in folders)), None
            )
        return self._located[key]

    def _folders(self, importer: str, level: int) -> list[str]:
        if level:
            return [os.path.abspath(os.path.join(importer, *[os.pardir] * level))]
        if importer not in self._roots:
            self._roots[importer] = list(_import_roots(os.path.dirname(os.path.abspath(importer))))
        return self._roots[importer]

    def _descend(self, folder: str, parts: tuple[str, ...], is_package: bool) -> _Place | None:
        """The deepest module under `folder` that the first of `parts` name."""
        package = f"{folder}{os.sep}__init__.py"
        best = (package, parts) if is_package and self._is_file(package) else None
        for used, part in enumerate(parts, 1):
            folder = f"{folder}{os.sep}{part}"
            package = f"{folder}{os.sep}__init__.py"
            if self._is_file(package):
                best = package, parts[used:]
            elif self._is_file(f"{folder}.py"):
                return f"{folder}.py", parts[used:]
            elif not os.path.isdir(folder):
                break
        return best

    def _locate_installed(self, name: Import) -> _Place | None:
        """Ask astroid where an installed package lies. Its module builder can run code, so is not used."""
        if name.level or name.is_standard:
            return None
        from astroid import modutils

        try:
            path = modutils.file_from_modpath([name.parts[0]])
        except ImportError:
            return None
        if not path or not path.endswith(".py"):
            return None
        if os.path.basename(path) == "__init__.py":
            return self._descend(os.path.dirname(path), name.parts[1:], is_package=True)
        return path, name.parts[1:]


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


def _stamp(path: str) -> tuple[int, int] | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


@lru_cache(maxsize=256)
def _read(path: str, stamp: object) -> Source | None:
    try:
        return read_source(path)
    except UnreadableSource:
        return None


@lru_cache(maxsize=12)
def _index(path: str, stamp: object) -> Module | None:
    source = _read(path, stamp)
    try:
        return index_module(source) if source else None
    except UnreadableSource:
        return None
