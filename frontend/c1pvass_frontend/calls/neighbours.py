"""Which imports are followed in the search for cycles.

Following them all would parse a whole package for each of its files. What lies behind the others counts as
code that is not understood: it is searched for ways back before a proof is given.
"""

import ast
import os
import re
from functools import cached_property
from itertools import accumulate

from c1pvass_frontend.calls.library import is_protocol
from c1pvass_frontend.index.constants import NotConstant, constant
from c1pvass_frontend.index.project import Project
from c1pvass_frontend.index.scopes import Import, Scope
from c1pvass_frontend.index.terms import (
    arguments_of,
    is_integer_literal,
    is_stepped_parameter,
    last_name,
    literal_type,
)

_SHORT_FILE = 1_500
"""In characters. Parsing such a file costs no more than thinking about it."""
_SMALL_FILE = 10_000
_MODEST_FILE = 20_000
_ROOM = 120_000
_LARGE_NUMBER = 100


class Neighbours:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._is_near: dict[str, bool] = {}

    def is_near(self, name: Import) -> bool:
        """Whether it leads to a file that is short, or that imports from the one being linted."""
        place = self._project.locate(name)
        if place is None:
            return False
        if place.path not in self._is_near:
            text = self._project.text_at(place.path)
            is_home = text is self._project.home.source.text
            self._is_near[place.path] = (
                len(text) < _SHORT_FILE
                or is_home
                or (self._leads_home(text) and (len(text) < _SMALL_FILE or place.path in self._largest_near))
            )
        return self._is_near[place.path]

    @cached_property
    def _largest_near(self) -> set[str]:
        """Of the larger files that this one imports and that import from it, as many as there is room for."""
        project = self._project
        places = filter(None, map(project.locate, project.home.imports))
        texts = {each.path: project.text_at(each.path) for each in places}
        near = sorted((len(text), path) for path, text in texts.items() if self._leads_home(text))
        totals = accumulate(size for size, _ in near)
        return {path for (_, path), total in zip(near, totals, strict=True) if total <= _ROOM}

    def _leads_home(self, text: str) -> bool:
        top = self._project.home.top
        return (
            self._stem in text
            and re.search(rf"(?:from|import) [\w., ]*\b{re.escape(self._stem)}\b", text) is not None
            and any(f"{each.name}(" in text for each in top.children)
        )

    @cached_property
    def _stem(self) -> str:
        folder, name = os.path.split(os.path.abspath(self._project.home.source.path))
        return os.path.basename(folder) if name == "__init__.py" else os.path.splitext(name)[0]

    def asks_back(self, scope: Scope, name: Import) -> bool:
        """Whether a method calls into a file that asks objects for a method of that very name."""
        method = scope.method
        if method is None or scope.module is not self._project.home or not is_protocol(method.name):
            return False
        text = self._project.text(name)
        is_asked = len(text) < _MODEST_FILE and (f".{method.name}(" in text or f'"{method.name}"' in text)
        return is_asked and f"def {method.name}(" not in text

    def hands_on_number(self, scope: Scope, call: ast.Call) -> bool:
        """Whether an argument is a counter of the caller's, or a constant that is large or negative."""
        is_home = scope.module is self._project.home
        if not is_home and len(scope.module.source.text) > _SMALL_FILE:
            return False
        is_function = is_home and not (last_name(call.func) or "").lstrip("_")[:1].isupper()
        for each in arguments_of(call):
            if type(each) is ast.Name and scope.defaults and is_integer_literal(scope.defaults.get(each.id)):
                return True
            if type(each) is ast.BinOp and is_stepped_parameter(scope, each):
                return True
            if is_function and self._is_extreme(scope, each):
                return True
        return False

    def _is_extreme(self, scope: Scope, argument: ast.expr) -> bool:
        if type(argument) is ast.Name:
            may_be_known = argument.id.isupper() and len(argument.id) > 1
        else:
            may_be_known = literal_type(argument.left if type(argument) is ast.BinOp else argument) is int
        try:
            value = constant(self._project, scope, argument, follow=False) if may_be_known else None
        except NotConstant:
            return False
        return type(value) is int and not 0 <= value < _LARGE_NUMBER
