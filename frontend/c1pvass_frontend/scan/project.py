"""Follow an import to the file that it names. Files are read and parsed, never imported."""

import os
from collections.abc import Iterator
from functools import lru_cache

from c1pvass_frontend.scan.index import index_module
from c1pvass_frontend.scan.scopes import Import, Module
from c1pvass_frontend.source import Source, UnreadableSource, read_source

_PROJECT_MARKS = ("pyproject.toml", "setup.py", "setup.cfg", ".git")
_MOST_PARENTS = 8


class Project:
    """The files that one module's imports lead to. An import of that module gives its unsaved text."""

    def __init__(self, home: Module) -> None:
        self.home = home
        self._modules: dict[str, Module | None] = {os.path.abspath(home.source.path): home}
        self._located: dict[Import, tuple[str, tuple[str, ...]] | None] = {}
        self._roots: dict[Module, list[str]] = {}

    def load(self, name: Import, installed: bool = False) -> tuple[Module, tuple[str, ...]] | None:
        """The module that holds `name`, and the parts of the name that are left to look up in it."""
        found = self._locate(name) or (_locate_installed(name) if installed else None)
        if found is None:
            return None
        path, rest = found
        if path not in self._modules:
            self._modules[path] = _index(path, _stamp(path))
        module = self._modules[path]
        return (module, rest) if module else None

    def text(self, name: Import) -> str:
        """The text of the module that holds `name`, to tell cheaply whether it is worth parsing."""
        found = self._locate(name)
        source = _read(found[0], _stamp(found[0])) if found else None
        return source.text if source else ""

    def is_home(self, name: Import) -> bool:
        found = self._locate(name)
        return found is not None and self._modules.get(found[0]) is self.home

    def _locate(self, name: Import) -> tuple[str, tuple[str, ...]] | None:
        if name not in self._located:
            found = (
                _descend(root, name.parts, name.level > 0)
                for root in self._folders(name)
                if not name.is_standard
            )
            self._located[name] = next(filter(None, found), None)
        return self._located[name]

    def _folders(self, name: Import) -> list[str]:
        folder = os.path.dirname(os.path.abspath(name.origin.source.path))
        if name.level:
            return [os.path.normpath(os.path.join(folder, *[os.pardir] * (name.level - 1)))]
        if name.origin not in self._roots:
            self._roots[name.origin] = list(_import_roots(folder))
        return self._roots[name.origin]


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


def _descend(folder: str, parts: tuple[str, ...], is_package: bool) -> tuple[str, tuple[str, ...]] | None:
    """The deepest module under `folder` that the first of `parts` name, and the parts after it."""
    package = os.path.join(folder, "__init__.py")
    best = (package, parts) if is_package and os.path.isfile(package) else None
    for used, part in enumerate(parts, 1):
        folder = os.path.join(folder, part)
        package = os.path.join(folder, "__init__.py")
        if os.path.isfile(package):
            best = package, parts[used:]
        elif os.path.isfile(folder + ".py"):
            return folder + ".py", parts[used:]
        elif not os.path.isdir(folder):
            break
    return best


def _locate_installed(name: Import) -> tuple[str, tuple[str, ...]] | None:
    """Ask astroid where an installed package lies. Its module builder can run code, so it is not used."""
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
        return _descend(os.path.dirname(path), name.parts[1:], is_package=True)
    return path, name.parts[1:]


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
