"""What a name or an attribute stands for: a small, flow-insensitive points-to analysis.

Every binding of a name counts, so a name that is bound to a function and also to something
unknown gives `[Function, None]`: a call of it may run the function, but need not.
"""

from __future__ import annotations

import ast
import builtins
from collections.abc import Callable, Mapping

from c1pvass_frontend.calls import conventions, results, tables
from c1pvass_frontend.calls.hierarchy import Hierarchy
from c1pvass_frontend.calls.meanings import (
    CONTAINER,
    SCALAR,
    UNKNOWN,
    Class,
    Function,
    Instance,
    Meaning,
    Table,
    Text,
    are_plain,
    are_scalar,
    seen_from_outside,
)
from c1pvass_frontend.calls.texts import text_of
from c1pvass_frontend.index.annotations import words
from c1pvass_frontend.index.decorators import decorator_names, external_name, is_overload, is_property
from c1pvass_frontend.index.project import Project
from c1pvass_frontend.index.scopes import Binding, Import, Module, Scope
from c1pvass_frontend.index.terms import called_name, is_own_object, last_name

_MOST_NESTING = 16
_MOST_BINDINGS = 12
_SCALAR_TYPES = {"str", "bytes", "int", "float", "bool"}
_CONTAINER_TYPES = {"list", "dict", "set", "tuple", "frozenset", "List", "Dict", "Set", "Tuple"}
_CONTAINERS = {ast.Dict, ast.List, ast.Tuple, ast.Set, ast.ListComp, ast.SetComp, ast.DictComp}

Given = Mapping[tuple[Scope, str], list[Meaning]]


class Names:
    def __init__(
        self,
        project: Project,
        follows: Callable[[Import], bool] | None = None,
        everywhere: Names | None = None,
        given: Given | None = None,
    ) -> None:
        """It `follows` some imports, or else all. Bases and decorators are looked for `everywhere`."""
        self.project, self._follows = project, follows
        self.everywhere: Names = everywhere or self
        self.classes: Hierarchy = everywhere.classes if everywhere else Hierarchy(project.home, self.meanings)
        self._given = given or {}
        self._known: dict[object, list[Meaning]] = dict(self._given.items())
        self._additions: dict[Module, dict[ast.expr, list[Meaning]]] = {}
        self._plugins: dict[Module, dict[str, list[Scope]]] = everywhere._plugins if everywhere else {}
        self._nesting = 0

    def is_given(self, scope: Scope, node: ast.expr) -> bool:
        return bool(self._given) and (scope, last_name(node)) in self._given

    def with_given(self, given: Given) -> Names:
        """A resolver for which some parameters stand for what they do in one call."""
        names = Names(self.project, self._follows, self.everywhere, given)
        names._additions = self._additions
        return names

    def meanings(self, scope: Scope, node: ast.expr) -> list[Meaning]:
        if self._nesting > _MOST_NESTING:
            return UNKNOWN
        self._nesting += 1
        try:
            return self._meanings(scope, node)
        finally:
            self._nesting -= 1

    def remembered(self, key: object, find: Callable[[], list[Meaning]]) -> list[Meaning]:
        if key not in self._known:
            self._known[key] = UNKNOWN  # It may be defined in terms of itself.
            self._known[key] = find()
        return self._known[key]

    def _meanings(self, scope: Scope, node: ast.expr) -> list[Meaning]:
        if type(node) is ast.Name:
            if binding := scope.shadow(node):
                return self._binding(binding, node.id)
            owner = scope.owner(node.id)
            if owner is None:
                return self._starred(scope.module, node.id)
            bindings = owner.bindings[node.id]
            last = _own_definition(scope, owner, bindings) if len(bindings) > 1 else None
            return self._binding(last, node.id) if last else self.variable(owner, node.id)
        if type(node) is ast.Attribute:
            bases = self.meanings(scope, node.value)
            if len(bases) == 1:
                return self.attribute(bases[0], node.attr)
            return list(dict.fromkeys(each for base in bases for each in self.attribute(base, node.attr)))
        if type(node) in _CONTAINERS:
            return [Table(scope, node)]
        match node:
            case ast.Call():
                return results.result_of(self, scope, node)
            case ast.Subscript(value=value, slice=index):
                return self._items(scope, value, index)
            case ast.Lambda():
                child = scope.child(node)
                return [Function(child)] if child else UNKNOWN
            case ast.IfExp(body=first, orelse=second) | ast.BoolOp(values=[first, second]):
                return self.meanings(scope, first) + self.meanings(scope, second)
            case ast.NamedExpr(value=value):
                return self.meanings(scope, value)
            case ast.Constant(value=int() | float() | bytes()) | ast.UnaryOp(op=ast.Not()):
                return [SCALAR]
            case ast.BinOp() | ast.JoinedStr() | ast.Constant():
                return self._built(scope, node)
        return UNKNOWN

    def variable(self, owner: Scope, name: str) -> list[Meaning]:
        known = self._known.get((owner, name))
        return known or self.remembered((owner, name), lambda: self._bound(owner.bindings[name], name))

    def _starred(self, module: Module, name: str) -> list[Meaning]:
        """What a name that the module does not bind gets from its `import *`."""
        if "*" not in module.top.bindings or hasattr(builtins, name):
            return UNKNOWN

        def find() -> list[Meaning]:
            sources = (each.value for each in module.top.bindings["*"] if isinstance(each.value, Import))
            found = (
                self.imported(each.attribute(name)) for each in sources if name in self.project.text(each)
            )
            return next((each for each in found if any(each)), UNKNOWN)

        return self.remembered((module, name), find)

    def _bound(self, bindings: list[Binding], name: str) -> list[Meaning]:
        if len(bindings) > 1:
            bindings = [each for each in bindings if not _is_superseded(each)]
        if len(bindings) > _MOST_BINDINGS:
            return UNKNOWN
        found = dict.fromkeys(meaning for binding in bindings for meaning in self._binding(binding, name))
        return list(found) or UNKNOWN

    def _binding(self, binding: Binding, name: str) -> list[Meaning]:
        kind, scope, target, value = binding
        if isinstance(value, Scope):
            return [Class(value)] if value.is_class else results.decorated(self, value, target)
        if isinstance(value, Import):
            return self.imported(value)
        if kind == "parameter":
            return self._parameter(scope, name)
        if kind == "value" and value:
            found = [each for each in self.meanings(scope, value) if not _comes_later(each, binding)]
            is_kept = is_store_on_self(binding) or (
                isinstance(target, ast.Name) and scope.declared.get(name) != "global"
            )
            return found if is_kept else list(map(seen_from_outside, found))
        if kind == "element" and value:
            return [SCALAR] if called_name(value) == "range" else self.elements(scope, value)
        added = self.meanings(scope, value) if kind == "step" and value else UNKNOWN
        return UNKNOWN if not are_plain(added) else [SCALAR] if Text in map(type, added) else []

    def _parameter(self, function: Scope, name: str) -> list[Meaning]:
        if function.cls and function.positional[:1] == [name]:
            decorators = decorator_names(function)
            if "classmethod" in decorators or function.name in ("__new__", "__init_subclass__"):
                return [Class(function.cls, exact=False)]
            if "staticmethod" not in decorators:
                return [Instance(function.cls, is_self=True)]
        if any(each and each.arg == name for each in (function.signature.vararg, function.signature.kwarg)):
            return [CONTAINER]
        default = function.defaults.get(name)
        if default and function.parent and last_name(default) in function.module.function_names:
            return [*self.meanings(function.parent, default), None]
        return self._annotated(function, name)

    def _annotated(self, scope: Scope, name: str) -> list[Meaning]:
        """Instances of the classes that an annotation names. It can lie, so they are only likely."""
        annotation = scope.annotations.get(name)
        if annotation is None:
            return UNKNOWN
        outer = last_name(annotation.value if isinstance(annotation, ast.Subscript) else annotation)
        if outer in _SCALAR_TYPES or outer in _CONTAINER_TYPES:
            is_extended = (outer or "").lower() in scope.module.base_names
            return UNKNOWN if is_extended else [SCALAR if outer in _SCALAR_TYPES else CONTAINER]
        if isinstance(annotation, ast.Subscript) and outer not in ("Optional", "Union"):
            annotation = annotation.value
        return [*self._instances(scope, annotation), None]

    def _instances(self, scope: Scope, annotation: ast.expr) -> list[Meaning]:
        owners = ((scope.owner(word), word) for word in sorted(words(annotation)))
        defined = (each.value for owner, word in owners if owner for each in owner.bindings[word])
        return [Instance(each) for each in defined if isinstance(each, Scope) and each.is_class]

    def imported(self, name: Import) -> list[Meaning]:
        loaded = self.project.load(name) if self._follows is None or self._follows(name) else None
        if loaded is None or not loaded[1]:
            return [name]
        module, (first, *rest) = loaded
        top = module.top
        found = self.variable(top, first) if first in top.bindings else self._starred(module, first)
        for part in rest:
            found = [each for base in found for each in self.attribute(base, part)]
        return found

    def _items(self, scope: Scope, container: ast.expr, index: ast.expr) -> list[Meaning]:
        if isinstance(index, ast.Slice):
            whole = self.meanings(scope, container)
            return [SCALAR] if are_scalar(whole) else [CONTAINER] if are_plain(whole) else UNKNOWN
        if isinstance(container, ast.Call) and external_name(scope, container.func) == "globals":
            top, texts = scope.module.top, [each for each in self.meanings(scope, index) if _is_telling(each)]
            named = (
                name for name in top.bindings for each in texts if type(each) is Text and each.matches(name)
            )
            return [*(each for name in named for each in self.variable(top, name)), None]
        return self.elements(scope, container)

    def elements(self, scope: Scope, container: ast.expr) -> list[Meaning]:
        """Other files may add to a table, so its known values are never all."""
        if isinstance(container, ast.Call) and isinstance(container.func, ast.Attribute):
            container = container.func.value if container.func.attr in ("values", "items") else container
        found = (table for table in self.meanings(scope, container) if type(table) is Table)
        return [*(each for table in found for each in self._values(table) if each), None]

    def _values(self, table: Table) -> list[Meaning]:
        def find() -> list[Meaning]:
            found = [each for value in tables.listed(table) for each in self.meanings(table.scope, value)]
            nested = [each for inner in found if type(inner) is Table for each in self._values(inner)]
            functions = [each for each in nested if type(each) is Function]
            return list(
                dict.fromkeys([*found, *functions, *self.additions(table.scope.module).get(table.node, ())])
            )

        return self.remembered(table, find)

    def additions(self, module: Module) -> dict[ast.expr, list[Meaning]]:
        if module not in self._additions:
            self._additions[module] = {}
            self._additions[module] = tables.additions(self, module)
        return self._additions[module]

    def plugins(self, module: Module) -> dict[str, list[Scope]]:
        if module not in self._plugins:
            self._plugins[module] = conventions.plugins(module)
        return self._plugins[module]

    def _built(self, scope: Scope, node: ast.expr) -> list[Meaning]:
        """Arithmetic, or a string: perhaps a prefix and one of a table's words."""
        text = text_of(node)
        match node:
            case (
                ast.JoinedStr(values=[_, ast.FormattedValue(value=rest)])
                | ast.BinOp(left=ast.Constant(), op=ast.Add(), right=rest)
            ) if text and text.prefix:
                whole = [each for each in self.meanings(scope, rest) if type(each) is Text and each.whole]
                if len(whole) > 2:  # Fewer are a fallback beside something unknown.
                    return [*(each._replace(prefix=text.prefix + each.prefix) for each in whole), None]
            case ast.BinOp(left=left, right=right) if not text:
                sides = self.meanings(scope, right)
                sides = sides + self.meanings(scope, left) if are_plain(sides) else UNKNOWN
                return [SCALAR] if are_scalar(sides) else [CONTAINER] if are_plain(sides) else UNKNOWN
        return [text]

    def named_attributes(self, bases: list[Meaning], names: list[Meaning]) -> list[Meaning]:
        """What `getattr(base, name)` may give."""
        found: list[Meaning] = []
        for base in bases:
            for name in names:
                if type(name) is Text and name.whole:
                    found += self.attribute(base, name.prefix)
                    continue
                found.append(None)
                if type(name) is Text and _is_telling(name) and isinstance(base, Instance | Class):
                    kin = self.classes.kin(base.scope)
                    members = {member for each in kin for member in each.bindings if name.matches(member)}
                    found += [each for member in sorted(members) for each in self.attribute(base, member)]
        return list(dict.fromkeys(found))

    def attribute(self, base: Meaning, name: str) -> list[Meaning]:
        if type(base) is Import:
            return self.imported(base.attribute(name))
        if type(base) is not Instance and type(base) is not Class:
            return UNKNOWN
        if name == "__class__" and isinstance(base, Instance):
            return [Class(base.scope, base.exact)]
        key = base, name, "attribute"
        return self._known.get(key) or self.remembered(key, lambda: self._attribute(base, name))

    def _attribute(self, base: Instance | Class, name: str) -> list[Meaning]:
        found = [_bound_to(base, member) for member in self.members(base, name)]
        modules = dict.fromkeys(cls.module for cls in self.classes.lineage(base.scope))
        stores = [store for module in modules for store in module.stores.get(name, ())]
        if stores and isinstance(base, Instance):
            stored = self._stored(base.scope, name, stores, bool(found))
            found += stored if base.is_self else map(seen_from_outside, stored)
        elif stores or (found and base.scope.module.may_replace(name)):
            found.append(None)
        return found or self._annotated(base.scope, name)

    def _stored(self, cls: Scope, name: str, stores: list[Binding], is_member: bool) -> list[Meaning]:
        """What the instances of `cls` are given for an attribute; other classes' methods do not count."""
        kin = self.classes.kin(cls)
        own = [store for store in stores if (method := store.scope.method) and method.cls in kin]
        others = [store for store in stores if store not in own and not is_store_on_self(store)]
        if is_member and not own and not others:
            return []
        found = self._bound(own, name)
        return found if are_plain(found) and not others else [*found, *self._annotated(cls, name)]

    def members(self, base: Instance | Class, name: str) -> list[Meaning]:
        """What the class, and each known subclass that `base` may really be, has for a name."""
        lineage = self.classes.lineage(base.scope)
        if isinstance(base, Instance) and base.after:
            lineages = [lineage[lineage.index(base.after) + 1 :]]
        else:
            lineages = [
                lineage,
                *map(self.classes.lineage, () if base.exact else self.classes.subclasses(base.scope)),
            ]
        definers = dict.fromkeys(
            next((cls for cls in each if name in cls.bindings), None) for each in lineages
        )
        found = [each for cls in definers if cls for each in self.variable(cls, name)]
        return [*found, None] if found and None in definers else found


def _own_definition(scope: Scope, owner: Scope, bindings: list[Binding]) -> Binding | None:
    """Inside a function, its name means itself if nothing binds that name later."""
    while scope.parent and scope.parent is not owner:
        scope = scope.parent
    own = next((each for each in bindings if each.value is scope), None)
    if own is None or not scope.is_function or owner.is_function:
        return None
    others = (each for each in bindings if each is not own)
    is_last = all(
        each.scope is owner and getattr(each.target, "lineno", 0) < scope.position[1] for each in others
    )
    return own if is_last else None


def _is_telling(meaning: Meaning) -> bool:
    return type(meaning) is Text and bool(meaning.prefix or meaning.suffix)


def _is_superseded(binding: Binding) -> bool:
    """An overload is replaced at once, and `f = wrap(f)` counts as a decorator of the definition."""
    return (
        is_overload(binding.value) if isinstance(binding.value, Scope) else bool(results.rewrapping(binding))
    )


def _comes_later(meaning: Meaning, binding: Binding) -> bool:
    """In `old = f` followed by a new `def f`, the alias keeps the first one."""
    return (
        isinstance(meaning, Function)
        and isinstance(binding.value, ast.Name)
        and meaning.scope.parent is binding.scope
        and not binding.scope.is_function
        and meaning.scope.position[1] > binding.value.lineno
    )


def is_store_on_self(store: Binding) -> bool:
    return isinstance(store.target, ast.Attribute) and is_own_object(store.scope, store.target.value)


def _bound_to(base: Instance | Class, member: Meaning) -> Meaning:
    if not isinstance(member, Function) or member.receiver:
        return member
    function = member.scope
    decorators = decorator_names(function) if function.decorators else set()
    if is_property(function) or is_abstract(function) or not decorators.isdisjoint((".setter", ".deleter")):
        return None
    if "classmethod" in decorators:
        return member._replace(receiver=Class(base.scope, exact=False))
    if "staticmethod" in decorators or isinstance(base, Class) or function.name == "__new__":
        return member
    return member._replace(receiver=base)


def is_abstract(method: Scope) -> bool:
    """What runs in its place is some subclass's, which may be in a file that is not in view."""
    match method.node:
        case ast.FunctionDef(body=[*_, last]) | ast.AsyncFunctionDef(body=[*_, last]) if (
            len(method.calls) < 3
        ):
            is_refused = isinstance(last, ast.Raise) and any(
                each.id == "NotImplementedError" for each in method.names
            )
            is_marked = bool(method.decorators) and "abc.abstractmethod" in decorator_names(method)
            return (is_refused and len(method.node.body) < 3) or (is_marked and not method.calls)
    return False
