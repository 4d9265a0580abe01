"""The files that one module's imports lead to. An import of that module gives its unsaved text."""

import os

from c1pvass_frontend.index.files import Files, Place
from c1pvass_frontend.index.scopes import Import, Module


class Project:
    def __init__(self, home: Module, files: Files) -> None:
        self.home, self.files = home, files
        self._home_path = os.path.abspath(home.source.path)

    def load(self, name: Import, installed: bool = False) -> tuple[Module, tuple[str, ...]] | None:
        """The module that holds `name`, and the parts of the name that are left to look up in it."""
        place = self.locate(name)
        if place is None and installed and not name.level and not name.is_standard:
            place = self.files.locate_installed(name.parts)
        if place is None:
            return None
        module = self.home if place.path == self._home_path else self.files.module(place.path)
        return (module, place.rest) if module else None

    def locate(self, name: Import) -> Place | None:
        return self.files.locate(name.origin.folder, name.level, name.parts)

    def text(self, name: Import) -> str:
        """The text of the module that holds `name`, to tell cheaply whether it is worth parsing."""
        place = self.locate(name)
        return self.text_at(place.path) if place else ""

    def text_at(self, path: str) -> str:
        source = self.home.source if path == self._home_path else self.files.source(path)
        return source.text if source else ""
