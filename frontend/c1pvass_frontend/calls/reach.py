"""All that may possibly run while a function does, among the functions of some files."""

import ast
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from c1pvass_frontend import graphs
from c1pvass_frontend.calls.escapes import escaping
from c1pvass_frontend.calls.hierarchy import bases_of
from c1pvass_frontend.calls.invocations import bodies_of
from c1pvass_frontend.calls.leads import SPECIAL, VALUE, Hub, Lead
from c1pvass_frontend.calls.library import COMMON_METHODS
from c1pvass_frontend.calls.meanings import Function, Instance, Meaning, Text
from c1pvass_frontend.index.decorators import decorator_names, is_property, is_transparent
from c1pvass_frontend.index.scopes import CONSTRUCTORS, Import, Module, Scope
from c1pvass_frontend.index.terms import arguments_of, last_name

if TYPE_CHECKING:
    from c1pvass_frontend.calls.graph import CallGraph

_NEVER_IMPLICIT = {
    *CONSTRUCTORS,
    "__new__",
    "__call__",
    "__del__",
    "__init_subclass__",
    "__set_name__",
    "__setattr__",
    "__delattr__",
    "__set__",
    "__get__",
    "__enter__",
    "__exit__",
    "__aenter__",
    "__aexit__",
}
_FEW_FUNCTIONS = 40
_MOST_GUESSES = 2
"""Among more than a few functions, guess upon guess leads from anywhere to anywhere. A visitor takes two."""


def guesses(source: Lead | None, target: Lead) -> int:
    """A hub that is only a part of another makes no guess of its own."""
    return int(
        isinstance(target, Hub) and target.is_guess and not (isinstance(source, Hub) and source.is_guess)
    )


class Reach:
    def __init__(self, graph: "CallGraph", modules: Collection[Module]) -> None:
        self._graph, self._names = graph, graph.names
        self.modules = modules
        is_small = sum(len(each.scopes) for each in modules) <= _FEW_FUNCTIONS
        self.most_guesses = _FEW_FUNCTIONS if is_small else _MOST_GUESSES
        self._members: dict[Hub, list[Lead]] = {}
        self._heirs: dict[Scope, list[Scope]] = {}

    def successors(self, lead: Lead) -> list[Lead]:
        if isinstance(lead, Scope):
            return list(dict.fromkeys(each for _, each in self._graph.leads(lead)))
        if lead not in self._members:
            self._members[lead] = list(dict.fromkeys(self._expand(lead)))
        return self._members[lead]

    def predecessors(self, starts: Mapping[Lead, int], ends: Collection[Scope]) -> dict[Lead, list[Lead]]:
        """For all that the starts lead to, short of the ends. Each start has taken some guesses already."""
        found: dict[Lead, list[Lead]] = {each: [] for each in starts}

        def onward(lead: Lead) -> Iterator[tuple[Lead, int]]:
            for each in () if lead in ends else self.successors(lead):
                found.setdefault(each, []).append(lead)
                yield each, guesses(lead, each)

        graphs.cheapest(starts, onward, self.most_guesses)
        return found

    def _expand(self, hub: Hub) -> Iterable[Lead]:
        match hub:
            case Hub("method", str(name)):
                return self._methods(name)
            case Hub("override" | "super" as kind, str(name), Scope() as cls):
                return self._overrides(cls, name, kind == "super")
            case Hub("attribute" | "store" as kind, Text() as name, cls):
                return self._accessors(name, cls, kind == "store")
            case Hub("named", Text() as name):
                names = [name.prefix] if name.whole else sorted(filter(name.matches, self._function_names))
                return (
                    each for one in names for module in self.modules for each in self._defined(module, one)
                )
            case Hub("object", _, Scope() as cls):
                return (
                    each
                    for kin in self.family(cls)
                    for each in kin.children
                    if each.is_function and each.name not in CONSTRUCTORS
                )
            case Hub("import", Import() as name, mentioner):
                return self._imported(name, is_called=mentioner is None)
            case Hub("preset", _, Scope() as function):
                return [function]
            case Hub("special"):
                special = (
                    each
                    for each in self._function_names
                    if each.endswith("__") and each not in _NEVER_IMPLICIT
                )
                return [Hub("method", each) for each in sorted(special)]
        return (
            each for module in self.modules for each in escaping(self._names, module, self._function_names)
        )

    @cached_property
    def _function_names(self) -> set[str]:
        return set().union(*(module.function_names for module in self.modules))

    def _bodies(self, meanings: Iterable[Meaning]) -> Iterator[Lead]:
        for body in (each for meaning in meanings for each in bodies_of(self._names, meaning)):
            if type(body) is Function:
                yield Hub("preset", scope=body.scope) if body.preset_in else body.scope
            elif type(body) is Import and self._names.project.locate(body):
                yield Hub("import", body)

    def _defined(self, module: Module, name: str) -> Iterator[Lead]:
        owners = (*module.classes_defining(name), *([module.top] if name in module.top.bindings else []))
        return self._bodies(each for owner in owners for each in self._names.variable(owner, name))

    def _methods(self, name: str) -> Iterator[Lead]:
        """With what is stored under that name, and a module's function if the name is telling."""
        for module in self.modules:
            for cls in module.classes_defining(name):
                found = self._names.variable(cls, name)
                yield from self._bodies(found)
                if (None in found and not name.startswith("__")) or any(
                    type(each) is Function and is_property(each.scope) for each in found
                ):
                    yield VALUE
            if name not in COMMON_METHODS and name in module.function_names:
                yield from self._defined(module, name)
            if name in module.stores or (name not in COMMON_METHODS and name in module.field_names):
                yield VALUE
            for scope, call in module.calls_named.get("defaultdict", ()) if name == "__missing__" else ():
                yield from self._bodies(
                    each for node in call.args[:1] for each in self._names.meanings(scope, node)
                )

    def heirs(self, cls: Scope) -> list[Scope]:
        """Its subclasses in all the files."""
        if cls not in self._heirs:
            lineage = self._names.classes.lineage

            def below(base: Scope) -> Iterator[Scope]:
                modules = (each for each in self.modules if base.name in each.source.text)
                return (
                    each
                    for module in modules
                    for each in module.classes
                    if bases_of(each) and base in lineage(each)
                )

            self._heirs[cls] = list(graphs.reachable([cls], below))[1:]
        return self._heirs[cls]

    def family(self, cls: Scope) -> list[Scope]:
        lineage = self._names.classes.lineage
        return list(dict.fromkeys(each for member in (cls, *self.heirs(cls)) for each in lineage(member)))

    def _overrides(self, cls: Scope, name: str, is_super: bool) -> Iterator[Lead]:
        for heir in self.heirs(cls):
            lineage = self._names.classes.lineage(heir)
            searched = lineage[lineage.index(cls) + 1 :] if is_super else lineage
            if definer := next((each for each in searched if name in each.bindings), None):
                yield from self._bodies(self._names.variable(definer, name))
        if not is_super and any(name in each.stores for each in self.modules if each is not cls.module):
            yield VALUE

    def _accessors(self, name: Text, cls: Scope | None, is_store: bool) -> Iterator[Lead]:
        """Properties, descriptors and hooks."""
        classes = self.family(cls) if cls else self._with_accessors
        is_there = cls is not None and any(
            name.prefix in each.bindings or name.prefix in each.module.stores for each in classes
        )
        hooks = (
            ("__setattr__", "__delattr__")
            if is_store
            else ("__getattribute__",)
            if is_there
            else ("__getattribute__", "__getattr__")
        )
        for each in classes:
            yield from self._bodies(
                one for hook in hooks if hook in each.bindings for one in self._names.variable(each, hook)
            )
            members = [name.prefix] if name.whole else filter(name.matches, each.bindings)
            for binding in (one for member in members for one in each.bindings.get(member, ())):
                yield from self._accessor(each, binding.value, is_store)

    @cached_property
    def _with_accessors(self) -> list[Scope]:
        return [each for module in self.modules for each in module.classes if _may_have_accessors(each)]

    def _accessor(self, cls: Scope, value: object, is_store: bool) -> Iterator[Lead]:
        if isinstance(value, Scope) and value.is_function and value.decorators:
            is_setter = not decorator_names(value).isdisjoint((".setter", ".deleter"))
            may_be_getter = is_property(value) or (not is_transparent(value) and len(value.parameters) == 1)
            if is_setter if is_store else may_be_getter:
                yield value
        elif isinstance(value, ast.Call):
            made = [each for each in self._names.meanings(cls, value) if type(each) is Instance]
            hooks = ("__set__", "__delete__") if is_store else ("__get__",)
            yield from self._bodies(
                one for each in made for hook in hooks for one in self._names.members(each, hook)
            )
            if not made and last_name(value.func) not in ("staticmethod", "classmethod", "partialmethod"):
                given = (one for each in arguments_of(value) for one in self._names.meanings(cls, each))
                yield from (each.scope for each in given if type(each) is Function)
                yield from (Hub("method", each) for each in hooks)

    def _imported(self, name: Import, is_called: bool) -> Iterator[Lead]:
        """A file that is not in view names none of these functions, but may be handed them."""
        place = self._names.project.locate(name)
        if place and place.path in self._paths:
            found = self._names.everywhere.imported(name)
            yield from (
                each for each in self._bodies(found) if not (isinstance(each, Hub) and each.kind == "import")
            )
            is_called = is_called and None in found
        if is_called:
            yield from (VALUE, SPECIAL)

    @cached_property
    def _paths(self) -> set[str]:
        return {module.path for module in self.modules}


def _may_have_accessors(cls: Scope) -> bool:
    return bool(cls.calls) or any(
        each.decorators or each.name.endswith(("attr__", "attribute__")) for each in cls.children
    )
