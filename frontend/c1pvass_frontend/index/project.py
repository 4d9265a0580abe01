"""The project of one module: the package or folder that it lies in, and the files that its imports lead to.

An import of that module gives its unsaved text.
"""

import builtins
import os
from collections.abc import Collection
from functools import cached_property

from c1pvass_frontend.index.files import Files, Place
from c1pvass_frontend.index.scopes import Binding, Import, Module, Scope

_MOST_DEFINING = 24
_VISITOR_BASES = {"ast.NodeVisitor", "ast.NodeTransformer", "reprlib.Repr"}
"""The classes of the standard library that call a subclass's methods by names that they build."""


class Project:
    def __init__(self, home: Module, files: Files) -> None:
        self.home, self.files = home, files
        self.copies: dict[object, Scope] = {}
        """The copies of functions that stand for one call each."""
        self._home_path = home.path
        for star in home.top.bindings.get("*", ()):
            self._bind_builtins(star)

    def _bind_builtins(self, star: Binding) -> None:
        """An `import *` may hide a builtin, or replace a variable that is set above it."""
        assert isinstance(star.value, Import)
        text, bindings = f"\n{self.text(star.value)}", self.home.top.bindings
        for name in (
            {each for scope in self.home.scopes for each in scope.mentioned if hasattr(builtins, each)}
            if text.strip()
            else ()
        ):
            if name not in bindings and (f"\ndef {name}(" in text or f"\n{name} = " in text):
                bindings[name] = [star._replace(value=star.value.attribute(name))]
                self.home.imported_names.add(name)
        line = getattr(star.target, "lineno", 0)
        for name, own in bindings.items():
            is_above = own and all(
                each.kind == "value" and getattr(each.target, "lineno", line) < line for each in own
            )
            if is_above and not name.startswith("_") and f"\n{name} = " in text:
                own.append(star._replace(kind="other", value=None))

    @cached_property
    def root(self) -> str:
        return self.files.root_of(os.path.dirname(self._home_path))

    @cached_property
    def is_standard_library(self) -> bool:
        folder = os.path.dirname(self.root) if self.files.is_package(self.root) else self.root
        return self.files.is_standard_library(folder)

    def load(self, name: Import, installed: bool = False) -> tuple[Module, tuple[str, ...]] | None:
        """The module that holds `name`, and the parts of the name that are left to look up in it."""
        place = self.locate(name)
        if place is None and installed and not name.level and not name.is_standard:
            place = self.files.locate_installed(name.parts)
        if place is None and name.dotted in _VISITOR_BASES:
            place = Place(os.path.join(os.path.dirname(os.__file__), f"{name.parts[0]}.py"), name.parts[1:])
        module = self.module_at(place.path) if place else None
        return (module, place.rest) if module and place else None

    def locate(self, name: Import) -> Place | None:
        """The standard library is outside code, except for the part of it that is being linted."""
        if name.is_standard and not self.is_standard_library:
            return None
        place = self.files.locate(name.origin.folder, name.level, name.parts)
        is_outside = (
            place and name.is_standard and self.files.root_of(os.path.dirname(place.path)) != self.root
        )
        return None if is_outside else place

    def module_at(self, path: str) -> Module | None:
        return self.home if path == self._home_path else self.files.module(path)

    def text(self, name: Import) -> str:
        """The text of the module that holds `name`, to tell cheaply whether it is worth parsing."""
        place = self.locate(name)
        return self.text_at(place.path) if place else ""

    def text_at(self, path: str) -> str:
        source = self.home.source if path == self._home_path else self.files.source(path)
        return source.text if source else ""

    def mentioning(self, words: Collection[str]) -> list[str]:
        """The paths of the project's other files that hold one of these words."""
        return [path for path in self.files.words(self.root).holding(words) if path != self._home_path]

    def defining(self, names: Collection[str]) -> list[Module] | None:
        """The other files that may define or store a member of these names; `None` if there are too many."""
        signs = [sign for name in names for sign in (f"def {name}(", f"{name} =", f".{name}=", f"{name}:")]
        paths = [each for each in self.mentioning(names) if any(sign in self.text_at(each) for sign in signs)]
        return list(filter(None, map(self.module_at, paths))) if len(paths) <= _MOST_DEFINING else None
