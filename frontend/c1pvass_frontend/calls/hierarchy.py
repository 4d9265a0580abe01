"""Classes: their bases in any file, and their subclasses in their own file and in the one being linted."""

import ast
from collections.abc import Callable

from c1pvass_frontend.calls.library import CONTAINER_MAKERS, EXCEPTIONS
from c1pvass_frontend.calls.meanings import Class, Meaning
from c1pvass_frontend.index.decorators import external_name
from c1pvass_frontend.index.scopes import Module, Scope
from c1pvass_frontend.index.terms import last_name

_EMPTY_BASES = {"object", "abc.ABC", "typing.Generic", "typing.Protocol"}
_BUILTIN_BASES = _EMPTY_BASES | CONTAINER_MAKERS | EXCEPTIONS | {"str", "int", "bytes", "typing.NamedTuple"}


class Hierarchy:
    def __init__(self, home: Module, meanings: Callable[[Scope, ast.expr], list[Meaning]]) -> None:
        self._home, self._meanings = home, meanings
        self._lineages: dict[Scope, list[Scope]] = {}
        self._outside: dict[Scope, set[str]] = {}
        self._subclasses: dict[Scope, list[Scope]] = {}

    def lineage(self, cls: Scope) -> list[Scope]:
        """The class and its known bases, in the order in which members are looked up."""
        if cls not in self._lineages:
            self._lineages[cls], self._outside[cls] = [cls], set()
            order: list[Scope] = []
            for written in bases_of(cls):
                assert cls.parent
                meanings = self._meanings(cls.parent, written)
                bases = [each.scope for each in meanings if type(each) is Class and each.scope is not cls]
                order += [each for base in bases for each in self.lineage(base)]
                if not bases or None in meanings:
                    self._outside[cls].add(external_name(cls.parent, written) or "?")
            # A base that several others share comes after the last of them.
            self._lineages[cls] = [cls, *reversed(dict.fromkeys(reversed(order)))]
        return self._lineages[cls]

    def is_whole(self, cls: Scope) -> bool:
        """Whether all its members are in view."""
        return all(self._outside[each] <= _EMPTY_BASES for each in self.lineage(cls))

    def has_outside_code(self, cls: Scope) -> bool:
        """Whether it inherits methods that are out of view and may call its own."""
        return any(not self._outside[each] <= _BUILTIN_BASES for each in self.lineage(cls))

    def subclasses(self, cls: Scope) -> list[Scope]:
        """Of another file's class that the file being linted inherits from, only the latter's matter."""
        if cls not in self._subclasses:
            self._subclasses[cls] = []  # A base may be an attribute of this very class.
            nearby = self._home.classes if cls.module is not self._home else []
            own = [each for each in nearby if bases_of(each) and cls in self.lineage(each)]
            self._subclasses[cls] = own or [each for each in _namers(cls) if cls in self.lineage(each)[1:]]
        return self._subclasses[cls]

    def kin(self, cls: Scope) -> list[Scope]:
        """The classes whose methods may run on one of its instances."""
        family = (cls, *self.subclasses(cls))
        return list(dict.fromkeys(each for member in family for each in self.lineage(member)))


def bases_of(cls: Scope) -> list[ast.expr]:
    written = getattr(cls.node, "bases", ())
    return [each.value if isinstance(each, ast.Subscript) else each for each in written]


def _namers(cls: Scope) -> list[Scope]:
    """The classes of its file that name it, or one of these, as a base."""
    names: set[str | None] = {cls.name}
    found = []
    for each in sorted(cls.module.classes, key=lambda each: each.position):
        if not names.isdisjoint(map(last_name, bases_of(each))):
            names.add(each.name)
            found.append(each)
    return found
