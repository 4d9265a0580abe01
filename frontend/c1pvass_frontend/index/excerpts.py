"""A rough look at a definition in another file, by its text alone, before that file is parsed."""

import os
import re
from functools import cached_property, lru_cache

from c1pvass_frontend.index.project import Project
from c1pvass_frontend.index.scopes import Import

_MOST_REEXPORTS = 4
_SHORT_LINES = 10
_HEADING = re.compile(r"def (\w+)\(")
_FROM_IMPORT = re.compile(r"\nfrom (\.*)([\w.]*) import (\([^)]*|.*)")
_DOCSTRING = re.compile(r'""".*?"""', re.DOTALL)
_COUNTER = re.compile(r"(\w+)(?:\s*:\s*int\b|\s*=\s*\d+\s*[,)])")


class Definition:
    def __init__(self, text: str, name: str, start: int, indent: str) -> None:
        self.text, self._name, self._start, self._indent = text, name, start, indent

    @cached_property
    def _code(self) -> str:
        end = re.compile(rf"\n{self._indent}[^\s)#]").search(self.text, self._start)
        return _DOCSTRING.sub("", self.text[self._start : end.start() if end else None])

    @cached_property
    def counters(self) -> set[str]:
        """The parameters that have an integer default or annotation."""
        return set(_COUNTER.findall(self.text[self._start : self.text.find(":\n", self._start)]))

    @cached_property
    def is_check(self) -> bool:
        """Whether it is short, and raises or returns a comparison."""
        return self._is_short_with(r"raise |assert |return .* [<>]=? ")

    @cached_property
    def is_step(self) -> bool:
        """Whether it is short, and adds to or takes from an attribute."""
        return self._is_short_with(r"self\.\w+ [-+]= ")

    def _is_short_with(self, pattern: str) -> bool:
        return self._code.count("\n") < _SHORT_LINES and re.search(pattern, self._code) is not None

    @cached_property
    def may_recurse(self) -> bool:
        """Whether it, or a function of the same file that it calls, steps something in a call of either."""
        called = set(re.findall(r"(?<![\w.])(\w+)\(", self._code))
        others = {name: each for name in called if (each := definition_in(self.text, name))}
        nested = re.findall(r"def (\w+)\(", self._code)
        return self._steps_in_call_of(self._name, *nested) or any(
            each._steps_in_call_of(name, self._name) for name, each in others.items()
        )

    def _steps_in_call_of(self, *names: str) -> bool:
        return re.search(rf"(?<![\w.])(?<!def )(?:{'|'.join(names)})\(.*[-+] ?\d", self._code) is not None


def definition_in(text: str, name: str, is_method: bool = False) -> Definition | None:
    """The last function of this name. Any that is indented counts as a method."""
    return _definitions(text).get((name, is_method))


def names_code(project: Project, name: Import) -> bool:
    """Whether an import names a function or a class of the very file that it leads to."""
    place = project.locate(name)
    if place is None or len(place.rest) != 1:
        return False
    text = project.text_at(place.path)
    return any(f"\n{keyword} {place.rest[0]}(" in text for keyword in ("def", "class"))


def find_definition(project: Project, name: Import) -> Definition | None:
    """The function that an import names, through packages that only pass it on."""
    place, last = project.locate(name), name.parts[-1]
    for _ in range(_MOST_REEXPORTS):
        if place is None:
            break
        text = project.text_at(place.path)
        definition = definition_in(text, last)
        source = None if definition else _imports(text).get(last)
        if source is None:
            return definition
        place = project.files.locate(os.path.dirname(place.path), source[0], (*source[1], last))
    return None


@lru_cache(maxsize=1024)
def _definitions(text: str) -> dict[tuple[str, bool], Definition]:
    found = {}
    for heading in _HEADING.finditer(text):
        start = heading.start()
        indent = text[text.rfind("\n", 0, start) + 1 : start].removesuffix("async ")
        if not indent.strip(" \t"):
            found[heading[1], bool(indent)] = Definition(text, heading[1], heading.end(), indent)
    return found


@lru_cache(maxsize=1024)
def _imports(text: str) -> dict[str, tuple[int, tuple[str, ...]]]:
    """The level and the dotted parts of the module that each name is imported from."""
    return {
        name: (len(dots), tuple(filter(None, module.split("."))))
        for dots, module, names in _FROM_IMPORT.findall(f"\n{text}")
        for name in re.findall(r"\w+", names)
    }
