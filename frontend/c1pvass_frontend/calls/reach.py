"""All that may possibly run while a function does, among the functions of some files."""

import ast
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import takewhile
from typing import TYPE_CHECKING

from c1pvass_frontend import graphs
from c1pvass_frontend.calls import replacements
from c1pvass_frontend.calls.escapes import escaping, paused
from c1pvass_frontend.calls.hierarchy import bases_of
from c1pvass_frontend.calls.hubs import (
    ANY_NAME,
    VALUE,
    Hub,
    Lead,
    bound_callees,
    callees,
    guesses,
    handed,
    known_callees,
)
from c1pvass_frontend.calls.library import COMMON_METHODS
from c1pvass_frontend.calls.meanings import Function, Instance, Text
from c1pvass_frontend.calls.names import is_store_on_self
from c1pvass_frontend.calls.stand_ins import computed_bases, made_members, may_inherit, stand_ins
from c1pvass_frontend.index.decorators import (
    decorator_names,
    external_name,
    is_context_manager,
    is_property,
    is_transparent,
)
from c1pvass_frontend.index.scopes import CONSTRUCTORS, Import, Module, Scope
from c1pvass_frontend.index.terms import arguments_of, is_own_object, last_name

if TYPE_CHECKING:
    from c1pvass_frontend.calls.graph import CallGraph

_FEW_FUNCTIONS = 50
_MOST_GUESSES = 2
"""Among more than a few functions, guess upon guess leads from anywhere to anywhere. A visitor takes two."""

_NEVER_IMPLICIT = {
    *CONSTRUCTORS, "__new__", "__call__", "__del__", "__init_subclass__", "__set_name__", "__setattr__",
    "__delattr__", "__set__", "__get__", "__enter__", "__exit__", "__aenter__", "__aexit__", "__class__",
    "__class_getitem__",
}  # fmt: skip


class Reach:
    def __init__(
        self,
        graph: "CallGraph",
        modules: Collection[Module],
        own: Collection[Module],
        awaited: Collection[str],
    ) -> None:
        """Among many functions, only the `own` modules' special methods are taken to run unnamed. It takes no
        guess that a method with one of the `awaited` names runs.
        """
        self._awaited = awaited
        self._graph, self._names = graph, graph.names
        self.modules = modules
        is_small = sum(len(each.scopes) for each in modules) <= _FEW_FUNCTIONS
        self.most_guesses = _FEW_FUNCTIONS if is_small else _MOST_GUESSES
        self._close = modules if is_small else own
        self._successors: dict[Lead, list[tuple[Lead, int]]] = {}
        self._heirs: dict[Scope, list[Scope]] = {}
        self._families: dict[Scope, list[Scope]] = {}

    def successors(self, lead: Lead) -> list[tuple[Lead, int]]:
        """Each with the guesses that it takes."""
        if lead not in self._successors:
            if isinstance(lead, Hub):
                found = self._expand(lead)
            elif self.has_in_view(lead):
                found = (each.lead for each in self._graph.leads(lead))
            else:
                found = self._mentioned_by(lead)
            self._successors[lead] = [(each, self.guesses(lead, each)) for each in dict.fromkeys(found)]
        return self._successors[lead]

    def guesses(self, source: Lead | None, target: Lead) -> int:
        is_awaited = type(target) is Hub and getattr(target.name, "prefix", target.name) in self._awaited
        return 0 if is_awaited else guesses(source, target)

    def has_in_view(self, function: Scope) -> bool:
        return function.module.path in self._paths or function.is_copy

    def predecessors(
        self, starts: Mapping[Lead, int], ends: Collection[Scope]
    ) -> dict[Lead, list[tuple[Lead, int]]]:
        """For all that the starts lead to, short of the ends. Each start has taken some guesses already."""
        found: dict[Lead, list[tuple[Lead, int]]] = {each: [] for each in starts}

        def onward(lead: Lead) -> list[tuple[Lead, int]]:
            successors = [] if lead in ends else self.successors(lead)
            for each, cost in successors:
                found.setdefault(each, []).append((lead, cost))
            return successors

        graphs.cheapest(starts, onward, self.most_guesses)
        return found

    def _mentioned_by(self, function: Scope) -> Iterator[Lead]:
        """A function of a file that is not in view goes by its names, so that it leads to no more files."""
        module = function.module
        yield from function.children
        for name in sorted(function.mentioned & (module.function_names | module.imported_names)):
            owners = [module] if name in module.function_names else self.modules
            for each in (
                one for owner in owners for one in owner.namesakes.get(name, ()) if not one.is_method
            ):
                yield from (
                    [one for one in each.children if one.name in CONSTRUCTORS] if each.is_class else [each]
                )
        cls = function.method.cls if function.method else None
        if cls and "getattr" in function.mentioned:
            yield Hub("named", ANY_NAME, cls)
        for node in function.attributes:
            if node.attr in module.function_names and is_own_object(function, node.value):
                yield from module.namesakes.get(node.attr, ())
            if any(node.attr in each.function_names for each in self.modules):
                yield Hub("method", node.attr)

    def _expand(self, hub: Hub) -> Iterable[Lead]:
        match hub:
            case Hub("method", str(name)):
                return self._methods(name)
            case Hub("override" | "super" as kind, str(name), Scope() as cls):
                return self._overrides(cls, name, kind == "super")
            case Hub("replaced", str(name), Scope() as cls):
                return self._replacements(cls, name)
            case Hub("held", str(name), Scope() as cls, attribute):
                return self._methods(name) if self._may_hold_anything(cls, attribute) else ()
            case Hub("function", str(name)):
                tops = (
                    each.top
                    for each in self.modules
                    if name in each.top.bindings and name in each.function_names
                )
                return known_callees(
                    self._names, (each for top in tops for each in self._names.variable(top, name))
                )
            case Hub("stored", str(name), cls):
                return self._stored(name, cls)
            case Hub("read" | "write" as kind, Text() as name, cls):
                return self._accessors(name, cls, kind == "write")
            case Hub("named", Text() as name, cls):
                return self._named(name, cls)
            case Hub("object", _, Scope() as cls):
                return (
                    each
                    for kin in self.family(cls)
                    for each in kin.children
                    if each.is_function and each.name not in CONSTRUCTORS
                )
            case Hub("parameter", str(name), Scope() as function):
                return self._given(function, name)
            case Hub("handed", str(name), function):
                sources = self._arguments(function, name) if function else self._stored_values(name)
                return (each for scope, node in sources for each in self._handed(scope, node))
            case Hub("output"):
                return (each for module in self.modules for each in _outputs(module))
            case Hub("import", Import() as name):
                return self._imported(name)
            case Hub("preset", _, Scope() as function):
                return [function]
            case Hub("special"):
                methods = {each.name for module in self.modules for each in module.scopes if each.is_method}
                return [
                    Hub("method", each) for each in sorted(methods - _NEVER_IMPLICIT) if each.endswith("__")
                ]
        return self._escaping

    @cached_property
    def _escaping(self) -> dict[Lead, None]:
        methods = set[str]().union(*(module.function_names for module in self.modules))
        return dict.fromkeys(
            each for module in self.modules for each in escaping(self._names, module, methods)
        )

    def _members(self, owner: Scope, name: str) -> Iterator[Lead]:
        found = self._names.variable(owner, name)
        yield from known_callees(self._names, found)
        for binding in owner.bindings[name] if None in found else ():
            yield from bound_callees(self._names, binding, name)

    def _methods(self, name: str) -> Iterator[Lead]:
        for module in self._close if name.endswith("__") else self.modules:
            for cls in module.classes_defining(name):
                yield from self._members(cls, name)
            if name in ("__next__", "send", "throw"):
                yield from paused(self._names, module, self._graph.recursive)
            if name in module.properties:
                yield VALUE
            for scope, call in module.calls_named.get("defaultdict", ()) if name == "__missing__" else ():
                yield from (each for node in call.args[:1] for each in callees(self._names, scope, node))
        if not name.startswith("__"):
            yield Hub("stored", name)
            yield from [] if name in COMMON_METHODS else [Hub("function", name)]

    def _named(self, pattern: Text, cls: Scope | None) -> Iterator[Lead]:
        owners = (
            self.family(cls)
            if cls
            else [each for module in self.modules for each in (module.top, *module.classes)]
        )
        for owner in owners:
            for name in [pattern.prefix] if pattern.whole else filter(pattern.matches, owner.bindings):
                if name in owner.bindings and name in owner.module.function_names:
                    yield from known_callees(self._names, self._names.variable(owner, name))

    def _stored(self, name: str, cls: Scope | None) -> Iterator[Lead]:
        """What any object, or one of a class, may be given as this attribute."""
        names, family = self._names, self.family(cls) if cls else []
        for module in self.modules:
            for store in module.stores.get(name, ()):
                if not cls or not is_store_on_self(store) or _is_in(store.scope, family):
                    yield from bound_callees(names, store, name)
            for scope, call in module.calls_named.get("setattr", ()):
                texts = names.meanings(scope, call.args[1]) if len(call.args) == 3 else []
                if any(each.matches(name) if type(each) is Text else _is_in(scope, family) for each in texts):
                    yield from callees(names, scope, call.args[2])
            if name not in COMMON_METHODS or cls:
                yield from (
                    each
                    for scope, node in module.keywords.get(name, ())
                    for each in callees(names, scope, node)
                    if each != VALUE
                )
                if name in module.field_names:
                    yield VALUE
        for owner in (each for each in family if name in each.bindings):
            yield from (
                each
                for binding in owner.bindings[name]
                if binding.kind == "value"
                for each in bound_callees(names, binding, name)
            )

    def _given(self, function: Scope, parameter: str) -> Iterator[Lead]:
        """By its default and the calls of its name. If it has other callers, by anyone."""
        if (default := function.defaults.get(parameter)) and function.parent:
            yield from callees(self._names, function.parent, default)
        is_special = function.name.endswith("__") and function.name != "__init__"
        is_renamed = any(function.name in each.renamed for each in self.modules)
        if is_special or is_renamed or function.is_copy or self._escapes(function):
            yield VALUE
        for scope, node in self._arguments(function, parameter):
            yield from callees(self._names, scope, node) if node else [VALUE]

    def _handed(self, scope: Scope, node: ast.expr | None) -> Iterator[Lead]:
        """What comes out of a splat is traced to the caller's own `*args`."""
        if node:
            yield from handed(self._names, scope, node)
        elif scope.signature.vararg:
            yield Hub("handed", scope.signature.vararg.arg, scope)

    def _escapes(self, function: Scope) -> bool:
        if isinstance(function.node, ast.Lambda) or not is_transparent(function):
            return True
        return function.name != "__init__" and any(
            function.stored_name in each.uncalled for each in self.modules
        )

    def _arguments(self, function: Scope, parameter: str) -> Iterator[tuple[Scope, ast.expr | None]]:
        """What the calls of a function's name give to a parameter; `None` for what comes out of a splat."""
        called = {function.stored_name, *_aliases(function)}
        is_rest = getattr(function.signature.vararg, "arg", None) == parameter
        if function.cls and function.name == "__init__":
            called |= {"cls", "__class__", *(each.name for each in (function.cls, *self.heirs(function.cls)))}
        place = function.positional.index(parameter) if parameter in function.positional else -2
        is_bound = function.is_method and "staticmethod" not in decorator_names(function)
        for scope, call in (
            each
            for module in self.modules
            for name in sorted(called)
            for each in module.calls_named.get(name, ())
        ):
            given = call.args if is_rest else [each.value for each in call.keywords if each.arg == parameter]
            if not given and (
                ast.Starred in map(type, call.args) or not all(each.arg for each in call.keywords)
            ):
                yield scope, None
            is_explicit = bool(call.args) and last_name(call.args[0]) in function.positional[:1]
            places = {place - is_bound, place - (is_bound and not is_explicit)}
            yield from (
                (scope, each)
                for each in given or [call.args[one] for one in sorted(places) if 0 <= one < len(call.args)]
            )

    def _stored_values(self, name: str) -> Iterator[tuple[Scope, ast.expr | None]]:
        stores = (each for module in self._close for each in module.stores.get(name, ()))
        return ((each.scope, each.value) for each in stores if isinstance(each.value, ast.Name))

    def heirs(self, cls: Scope) -> list[Scope]:
        """Its subclasses in all the files. Those that a base has in its own file are no objects of ours."""
        if cls not in self._heirs:
            lineage = self._names.classes.lineage

            def below(base: Scope) -> Iterator[Scope]:
                for module in self.modules:
                    is_renamed = base.name in module.renamed
                    named = (
                        each
                        for each in module.classes
                        if is_renamed or base.name in map(last_name, bases_of(each))
                    )
                    yield from (each for each in named if base in lineage(each))

            own = [each for each in self._names.classes.subclasses(cls) if each.module is not cls.module]
            between = {each for heir in own for each in lineage(heir)}
            found = list(graphs.reachable([cls], below))[1:]
            self._heirs[cls] = [
                each for each in found if not own or each.module is not cls.module or each in between
            ]
        return self._heirs[cls]

    def family(self, cls: Scope) -> list[Scope]:
        if cls not in self._families:
            members = (cls, *self.heirs(cls), *self.possible_heirs(cls))
            found = (each for member in members for each in self._names.classes.lineage(member))
            self._families[cls] = list(dict.fromkeys(found))
        return self._families[cls]

    def possible_heirs(self, cls: Scope) -> list[Scope]:
        """A base that is computed may be any class."""
        found = (each for each, base in self._computed_bases if may_inherit(self._names, each, base, cls))
        return list(dict.fromkeys(heir for each in found for heir in (each, *self.heirs(each))))

    @cached_property
    def _computed_bases(self) -> list[tuple[Scope, ast.expr]]:
        return list(computed_bases(self.modules))

    def _replacements(self, cls: Scope, name: str) -> Iterator[Lead]:
        names, family = self._names, self.family(cls)
        is_stored = any(name in each.stores for each in self.modules if each is not cls.module)
        if is_stored or replacements.is_set_by_name(name, family, self.modules):
            yield Hub("stored", name, cls)
        if any(replacements.is_filled_in(names, each, name) for each in family):
            yield VALUE
        is_swapped = any(replacements.may_be_swapped(names, each) for each in names.classes.lineage(cls))
        if is_swapped or self._may_come_from_any_base(names.classes.lineage(cls), name):
            yield from self._methods(name)

    def _may_come_from_any_base(self, lineage: list[Scope], name: str) -> bool:
        """Whether the search for a member meets a computed base before a definition."""
        searched = set(takewhile(lambda each: name not in each.bindings, lineage))
        return any(cls in searched for cls, _ in self._computed_bases)

    def _may_hold_anything(self, cls: Scope, attribute: str) -> bool:
        names, family = self._names, self.family(cls)
        return replacements.is_set_unseen(names, cls, attribute, family, self.modules) or any(
            replacements.is_filled_in(names, each, attribute) for each in family
        )

    def _overrides(self, cls: Scope, name: str, is_super: bool) -> Iterator[Lead]:
        for heir in (*self.heirs(cls), *self.possible_heirs(cls)):
            lineage = self._names.classes.lineage(heir)
            searched = lineage
            if is_super:
                searched = lineage[lineage.index(cls) + 1 if cls in lineage else 1 :]
            if definer := next((each for each in searched if name in each.bindings), None):
                yield from self._members(definer, name)
        if is_super:
            ancestors = self._names.classes.lineage(cls)[1:]
            is_computed = any(each is cls for each, _ in self._computed_bases)
            if is_computed or self._may_come_from_any_base(ancestors, name):
                yield Hub("method", name)
            return
        for module in self.modules:
            yield from (each for other in stand_ins(module, cls, name) for each in self._members(other, name))
            yield from made_members(self._names, module, name)
        is_stored = any(name in each.stores for each in self.modules if each is not cls.module)
        if is_stored or "setattr" in cls.module.calls_named:
            yield Hub("stored", name, cls)

    def _accessors(self, name: Text, cls: Scope | None, is_store: bool) -> Iterator[Lead]:
        """Properties, descriptors and hooks."""
        classes = self.family(cls) if cls else self._with_accessors
        has_hooks = {each.module for each in classes} if cls else self._close
        is_there = cls is not None and any(_always_has(each, name.prefix) for each in classes)
        hooks = (
            ("__setattr__", "__delattr__")
            if is_store
            else ("__getattribute__", "__getattr__")[: 2 - is_there]
        )
        for each in classes:
            for hook in (one for one in hooks if one in each.bindings and each.module in has_hooks):
                yield from self._members(each, hook)
            for member in [name.prefix] if name.whole else filter(name.matches, each.bindings):
                for binding in each.bindings.get(member, ()):
                    yield from self._accessor(each, binding.value, is_store)

    @cached_property
    def _with_accessors(self) -> list[Scope]:
        return [each for module in self.modules for each in module.classes if _may_have_accessors(each)]

    def _accessor(self, cls: Scope, value: object, is_store: bool) -> Iterator[Lead]:
        if isinstance(value, Scope) and value.is_function and value.decorators:
            is_setter = not decorator_names(value).isdisjoint((".setter", ".deleter"))
            is_veiled = not is_transparent(value) and not is_context_manager(value)
            may_be_getter = is_property(value) or (is_veiled and len(value.parameters) == 1)
            if is_setter if is_store else may_be_getter:
                yield value
        elif isinstance(value, ast.Call):
            names, hooks = self._names, ("__set__", "__delete__") if is_store else ("__get__",)
            made = [each for each in names.meanings(cls, value) if type(each) is Instance]
            yield from known_callees(
                names, (one for each in made for hook in hooks for one in names.members(each, hook))
            )
            if not made and last_name(value.func) not in ("staticmethod", "classmethod", "partialmethod"):
                given = (one for each in arguments_of(value) for one in names.meanings(cls, each))
                yield from (each.scope for each in given if type(each) is Function)
                yield from (Hub("method", each) for each in hooks)

    def _imported(self, name: Import) -> Iterator[Lead]:
        """A file that is not in view names none of these functions, so counts as outside code."""
        place = self._names.project.locate(name)
        if place and place.path in self._paths:
            found = self._names.everywhere.imported(name)
            yield from known_callees(self._names, (each for each in found if type(each) is not Import))
            if None in found:
                yield Hub("method", name.parts[-1])

    @cached_property
    def _paths(self) -> set[str]:
        return {module.path for module in self.modules}


def _outputs(module: Module) -> Iterator[Scope]:
    """The methods of its logging classes; and of its streams, if it replaces a standard one."""
    redirects = any(
        name in module.stores or f"redirect_{name}" in module.calls_named for name in ("stdout", "stderr")
    )
    for cls in module.classes:
        bases = (external_name(cls.parent or cls, each) or "" for each in bases_of(cls))
        is_logging = any(each.startswith("logging.") for each in bases)
        yield from (
            each for each in cls.children if is_logging or (redirects and each.name in ("write", "flush"))
        )


def _aliases(function: Scope) -> list[str]:
    if function.name not in function.module.renamed:
        return []
    bound = function.module.top.bindings.items()
    return [
        name for name, each in bound if any(getattr(one.value, "id", "") == function.name for one in each)
    ]


def _always_has(cls: Scope, name: str) -> bool:
    """Whether reading this attribute never falls back on `__getattr__`."""
    if name in cls.bindings:
        values = (each.value for each in cls.bindings[name])
        return not any(isinstance(each, Scope) and each.raises and is_property(each) for each in values)
    stores = cls.module.stores.get(name, ())
    return hasattr(object, name) or any(each.scope.name in CONSTRUCTORS for each in stores)


def _is_in(scope: Scope, classes: list[Scope]) -> bool:
    return scope.method is not None and scope.method.cls in classes


def _may_have_accessors(cls: Scope) -> bool:
    return bool(cls.calls) or any(
        each.decorators or each.name.endswith(("attr__", "attribute__")) for each in cls.children
    )
