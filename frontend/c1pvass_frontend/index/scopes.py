"""A module's scopes, with what each binds and calls."""

from __future__ import annotations

import ast
import copy
import os
import re
import sys
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from c1pvass_frontend.index.mangling import mangled
from c1pvass_frontend.index.signatures import signature_of
from c1pvass_frontend.source import Source
from c1pvass_frontend.syntax.walk import children

if TYPE_CHECKING:
    from c1pvass_frontend.index.usage import Usage

FunctionNode = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda
Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp

CONSTRUCTORS = ("__init__", "__post_init__", "__attrs_post_init__")

_ACCESSOR = re.compile("property$|^[gs]etter$")
_GLOBAL_BY_NAME = re.compile(r"""globals\(\)(?:\[["']|\.update\()(\w+)""")


class Import(NamedTuple):
    """A dotted name that is yet to be looked for, `level` packages up from `origin` if it is relative."""

    origin: Module
    level: int
    parts: tuple[str, ...]

    @property
    def dotted(self) -> str:
        return "." * self.level + ".".join(self.parts)

    @property
    def is_standard(self) -> bool:
        return not self.level and self.parts[0] in sys.stdlib_module_names

    def attribute(self, name: str) -> Import:
        return Import(self.origin, self.level, (*self.parts, name))


class Binding(NamedTuple):
    """One place in `scope` that gives a name or an attribute a value.

    An `element` takes the items of `value` in turn, and a `step` is an augmented assignment. In the
    copy of a decorator, the `decorated` parameter has the function that the decorator `target` is put on.
    """

    kind: Literal["value", "element", "step", "parameter", "definition", "import", "decorated", "other"]
    scope: Scope
    target: ast.AST
    value: ast.expr | Scope | Import | None = None


class Scope:
    """A module, class, function or lambda.

    A comprehension's variables count as its scope's, except those that hide another variable.
    """

    def __init__(self, node: ast.Module | ast.ClassDef | FunctionNode, module: Module, parent: Scope | None):
        self.node = node
        self.module = module
        self.parent = parent
        self.is_class = isinstance(node, ast.ClassDef)
        self.is_function = parent is not None and not self.is_class
        self.name: str = getattr(node, "name", "<lambda>" if parent else "<module>")
        self.cls = parent if self.is_function and parent and parent.is_class else None
        """The class that it is a method of."""
        self.is_method: bool = self.cls is not None
        self.is_copy = False
        self.wraps: Scope | None = None
        """For a copy that a decorator has put in a function's place: that function."""
        self.decorators: list[ast.expr] = getattr(node, "decorator_list", [])
        args = self.signature = (
            _NO_ARGUMENTS if isinstance(node, (ast.ClassDef, ast.Module)) else signature_of(node)
        )
        self.parameters = args.posonlyargs + args.args
        self.positional = [parameter.arg for parameter in self.parameters]
        if args.vararg or args.kwonlyargs or args.kwarg:
            self.parameters += filter(None, (args.vararg, *args.kwonlyargs, args.kwarg))
        self.bindings: dict[str, list[Binding]] = {}
        self.annotations: dict[str, ast.expr] = {}
        self.declared: dict[str, Literal["global", "nonlocal"]] = {}
        self.children: list[Scope] = []
        self.names: list[ast.Name] = []
        self.attributes: list[ast.Attribute] = []
        self.calls: list[ast.Call] = []
        self.stores: list[ast.Attribute] = []
        self.item_stores: list[ast.Subscript] = []
        self.returns: list[ast.expr] = [node.body] if isinstance(node, ast.Lambda) else []
        self.shadows: list[tuple[Comprehension, Binding]] = []
        """The variables of comprehensions that hide another, each with its comprehension."""
        self.asserts: list[ast.Assert] = []
        self.guards: list[ast.Try | ast.With] = []
        """The statements that may catch an exception."""
        self.loops: list[ast.While | ast.For] = []
        self.raises = False
        self.is_generator = False

    def __repr__(self) -> str:
        return f"<scope {self.qualified_name}>"

    @property
    def title(self) -> str:
        """Its name. A lambda goes by the one that it is assigned to."""
        if isinstance(self.node, ast.Lambda) and self.parent:
            for name, bindings in self.parent.bindings.items():
                if any(binding.value is self.node for binding in bindings):
                    return name
        return self.name

    @property
    def stored_name(self) -> str:
        """The name by which other code gets it."""
        return mangled(self.name, self.parent.name) if self.parent and self.parent.is_class else self.name

    @property
    def class_name(self) -> str:
        """That of the innermost class around it, if any."""
        scope: Scope | None = self
        while scope and not scope.is_class:
            scope = scope.parent
        return scope.name if scope else ""

    @cached_property
    def nodes(self) -> list[Any]:
        """All that is in its body, without the insides of nested scopes."""
        body = self.node.body
        found: list[Any] = []
        level: list[Any] = list(body) if isinstance(body, list) else [body]
        while level:
            found += level
            level = children([each for each in level if type(each) not in _DEFINITIONS])
        return found

    @property
    def qualified_name(self) -> str:
        if self.parent is None or self.parent.parent is None:
            return self.title
        return f"{self.parent.qualified_name}.{self.title}"

    @property
    def position(self) -> tuple[str, int, int]:
        """A key that sorts scopes the same way on every run."""
        return self.module.source.path, getattr(self.node, "lineno", 0), getattr(self.node, "col_offset", 0)

    @property
    def is_coroutine(self) -> bool:
        return isinstance(self.node, ast.AsyncFunctionDef) and not self.is_generator

    @property
    def line_count(self) -> int:
        node = self.node
        return 0 if isinstance(node, ast.Module) else (node.end_lineno or node.lineno) - node.lineno + 1

    @property
    def is_private(self) -> bool:
        """Whether code in other files is not meant to call it."""
        if self.parent is not None and self.parent.is_function:
            return True
        return self.title.startswith("_") and not self.title.endswith("__")

    @cached_property
    def defaults(self) -> dict[str, ast.expr]:
        args = self.signature
        found = dict(zip(reversed(self.positional), reversed(args.defaults), strict=False))
        keywords = zip(args.kwonlyargs, args.kw_defaults, strict=True)
        return found | {parameter.arg: default for parameter, default in keywords if default}

    @property
    def method(self) -> Scope | None:
        """The method that this scope is, or is nested in."""
        scope: Scope | None = self
        while scope is not None and scope.is_function and not scope.is_method:
            scope = scope.parent
        return scope if scope is not None and scope.is_method else None

    def owner(self, name: str) -> Scope | None:
        """The scope whose variable `name` means here; `None` for a builtin or an undefined name."""
        scope: Scope | None = self
        while scope is not None:
            if scope is self or not scope.is_class:
                if name in scope.bindings:
                    return scope
                if scope.declared.get(name) == "global":
                    top = self.module.top
                    return top if name in top.bindings else None
            scope = scope.parent
        return None

    def shadow(self, node: ast.Name) -> Binding | None:
        """The binding of a comprehension's variable, where that hides what `owner` gives."""
        scope = self if node.id in self.module.shadowed else None
        while scope:
            for around, binding in reversed(scope.shadows):
                is_read = holds(around, node) and not holds(around.generators[0].iter, node)
                if is_read and getattr(binding.target, "id", None) == node.id:
                    return binding
            scope = None if node.id in scope.bindings else scope.parent
        return None

    def copied(self, given: dict[str, Binding]) -> Scope:
        """A copy with all that is nested in it, in which some parameters are bound as in one call."""
        copies = {scope: copy.copy(scope) for scope in self.family()}
        for scope, twin in copies.items():
            twin.is_copy = True
            twin.parent = scope.parent and copies.get(scope.parent, scope.parent)
            twin.cls = scope.cls and copies.get(scope.cls, scope.cls)
            twin.children = [copies[child] for child in scope.children]
            twin.bindings = {
                name: [
                    given[name]
                    if scope is self and each.kind == "parameter" and name in given
                    else each._replace(
                        scope=copies.get(each.scope, each.scope),
                        value=copies.get(each.value, each.value) if type(each.value) is Scope else each.value,
                    )
                    for each in bindings
                ]
                for name, bindings in scope.bindings.items()
            }
        return copies[self]

    def family(self) -> Iterator[Scope]:
        """This scope and all that are nested in it."""
        pending = [self]
        while pending:
            scope = pending.pop()
            yield scope
            pending.extend(scope.children)

    @cached_property
    def variables(self) -> set[str]:
        """The names that a nested scope declares `global` or `nonlocal`, or may set through `globals()`."""
        declared = {name for scope in self.family() for name in scope.declared}
        by_name = _GLOBAL_BY_NAME.findall(self.module.source.text) if self.parent is None else []
        return declared.union(by_name)

    @cached_property
    def mentioned(self) -> set[str]:
        return {each.id for each in self.names}

    @cached_property
    def asked_of_self(self) -> set[str]:
        """The attributes that a class's methods read on `self`, with `*` for a name that one builds."""
        found = set()
        for scope in self.family():
            if (method := scope.method) and (own := method.positional[:1]):
                found |= {each.attr for each in scope.attributes if getattr(each.value, "id", None) == own[0]}
                asked = (call.args for call in scope.calls if getattr(call.func, "id", None) == "getattr")
                built = (
                    args[1] for args in asked if len(args) > 1 and getattr(args[0], "id", None) == own[0]
                )
                found |= {str(each.value) if isinstance(each, ast.Constant) else "*" for each in built}
        return found

    def child(self, node: ast.expr | ast.stmt) -> Scope | None:
        """The nested scope that `node` opens, though the node come from another parse of the same text."""
        for child in self.children:
            if child.node is node or child.position[1:] == (node.lineno, node.col_offset):
                return child
        return None


class Module:
    def __init__(self, source: Source, tree: ast.Module) -> None:
        self.source = source
        self.path = os.path.abspath(source.path)
        self.folder = os.path.dirname(source.path)
        self.top = Scope(tree, self, None)
        self.scopes = [self.top]
        self.stores: dict[str, list[Binding]] = {}
        """Assignments to attributes of any object, by attribute name."""
        self.insertions: list[Binding] = []
        """Assignments of a name, an attribute or a lambda to an item of any container."""
        self.usages: dict[ast.AST, Usage] = {}
        self.shadowed: set[str] = set()
        self.function_names: set[str] = set()
        """The names and attributes that are plainly bound to a function or a class."""
        self.imported_names: set[str] = set()

    def close(self) -> None:
        """Free the tree at once. Scopes refer to each other, so it would wait for the cycle collector."""
        for each in (*self.scopes, self):
            vars(each).clear()

    @cached_property
    def has_special_methods(self) -> bool:
        return any(name.endswith("__") and name not in CONSTRUCTORS for name in self.function_names)

    @cached_property
    def has_hooks(self) -> bool:
        return not self.function_names.isdisjoint(("__getattr__", "__getattribute__", "__setattr__"))

    @cached_property
    def decorated(self) -> list[Scope]:
        return [scope for scope in self.scopes if scope.decorators]

    @cached_property
    def properties(self) -> set[str]:
        """The names of the methods that may be properties."""
        return {
            scope.stored_name
            for scope in self.decorated
            for each in scope.decorators
            if scope.is_method and _ACCESSOR.search(getattr(each, "id", None) or getattr(each, "attr", ""))
        }

    @cached_property
    def calls_named(self) -> dict[str, list[tuple[Scope, ast.Call]]]:
        """The calls of each name or attribute."""
        found: dict[str, list[tuple[Scope, ast.Call]]] = {}
        for scope in self.scopes:
            for call in scope.calls:
                func = call.func
                name = func.attr if type(func) is ast.Attribute else func.id if type(func) is ast.Name else ""
                found.setdefault(name, []).append((scope, call))
        return found

    @cached_property
    def imports(self) -> list[Import]:
        values = (
            each.value
            for scope in self.scopes
            for name in self.imported_names.intersection(scope.bindings)
            for each in scope.bindings[name]
        )
        return sorted({each for each in values if isinstance(each, Import)}, key=lambda each: each.dotted)

    @cached_property
    def base_names(self) -> set[str]:
        bases = (
            getattr(each, "value", each) for cls in self.classes for each in getattr(cls.node, "bases", ())
        )
        return {each.id for each in bases if isinstance(each, ast.Name)}

    @cached_property
    def uncalled(self) -> set[str]:
        """The names and attributes that are read other than to be called."""
        found: set[str] = set()
        for scope in self.scopes:
            called = {call.func for call in scope.calls}
            found.update([each.id for each in scope.names if each not in called])
            found.update([each.attr for each in scope.attributes if each not in called])
        return found

    @cached_property
    def changing(self) -> set[str]:
        """The keys of the attributes and outer variables that some function sets, constructors aside."""
        functions = [each for each in self.scopes if each.is_function and each.name not in CONSTRUCTORS]
        return {f".{node.attr}" for each in functions for node in each.stores}.union(
            *(each.declared for each in functions)
        )

    @cached_property
    def mentioners(self) -> dict[str, list[Scope]]:
        """The functions that read each name or attribute."""
        found: dict[str, list[Scope]] = {}
        for scope in (each for each in self.scopes if each.is_function):
            for name in scope.mentioned | {each.attr for each in scope.attributes}:
                found.setdefault(name, []).append(scope)
        return found

    @cached_property
    def field_names(self) -> set[str]:
        """The attributes that objects may get without a store: declared fields, and those of named tuples."""
        written = (ast.unparse(call) for _, call in self.calls_named.get("namedtuple", ()))
        return {word for each in written for word in re.findall(r"\w+", each)}.union(
            *(cls.annotations for cls in self.classes)
        )

    @cached_property
    def keywords(self) -> dict[str, list[tuple[Scope, ast.expr]]]:
        """The values that calls give to each keyword."""
        found: dict[str, list[tuple[Scope, ast.expr]]] = {}
        for scope in self.scopes:
            for keyword in (each for call in scope.calls for each in call.keywords):
                found.setdefault(keyword.arg or "", []).append((scope, keyword.value))
        return found

    @cached_property
    def renamed(self) -> set[str]:
        """The names that are imported or assigned under another name, or put on a function as decorators."""
        found = set()
        for name, bindings in self.top.bindings.items():
            for value in (each.value for each in bindings):
                original = (
                    value.parts[-1:]
                    if isinstance(value, Import)
                    else [value.id]
                    if type(value) is ast.Name
                    else []
                )
                found |= set(original) - {name}
        decorators = (getattr(each, "func", each) for scope in self.decorated for each in scope.decorators)
        return found | {getattr(each, "id", None) or getattr(each, "attr", "") for each in decorators}

    @cached_property
    def namesakes(self) -> dict[str, list[Scope]]:
        found: dict[str, list[Scope]] = {}
        for scope in self.scopes:
            found.setdefault(scope.stored_name, []).append(scope)
        return found

    @cached_property
    def mentions(self) -> dict[str, list[tuple[Scope, ast.expr]]]:
        """Where each function's name is read, bare or as an attribute."""
        found: dict[str, list[tuple[Scope, ast.expr]]] = {name: [] for name in self.namesakes}
        for scope in self.scopes:
            for name in [each for each in scope.names if each.id in found]:
                found[name.id].append((scope, name))
            for attribute in [each for each in scope.attributes if each.attr in found]:
                found[attribute.attr].append((scope, attribute))
        return found

    @cached_property
    def updates_globals(self) -> bool:
        """Whether a function may set any of its variables, as `globals().update(options)` does."""
        return "globals().update(" in self.source.text and any(
            scope.is_function
            and ast.unparse(call.func) == "globals().update"
            and not any(each.arg for each in call.keywords)
            for scope, call in self.calls_named.get("update", ())
        )

    def may_replace(self, member: str) -> bool:
        """Whether `setattr` or a change of class may give an object another method of this name."""
        return "__class__" in self.stores or member in self._set_by_name

    @cached_property
    def _set_by_name(self) -> set[object]:
        calls = (
            [call for scope in self.scopes for call in scope.calls] if "setattr(" in self.source.text else []
        )
        names = (call.args[1:2] for call in calls if getattr(call.func, "id", None) == "setattr")
        return {each.value for name in names for each in name if isinstance(each, ast.Constant)}

    def classes_defining(self, member: str | None) -> list[Scope]:
        """With `None`, all of them."""
        return self.classes if member is None else self._definers.get(member, [])

    @cached_property
    def _definers(self) -> dict[str, list[Scope]]:
        found: dict[str, list[Scope]] = {}
        for cls in self.classes:
            for member in cls.bindings:
                found.setdefault(member, []).append(cls)
        return found

    @cached_property
    def classes(self) -> list[Scope]:
        return [scope for scope in self.scopes if scope.is_class]


_NO_ARGUMENTS = ast.arguments(posonlyargs=[], args=[], kwonlyargs=[], kw_defaults=[], defaults=[])
_DEFINITIONS = {ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef}


def holds(outer: ast.expr | ast.stmt, inner: ast.expr) -> bool:
    end = outer.end_lineno or 0, outer.end_col_offset or 0
    return (outer.lineno, outer.col_offset) <= (inner.lineno, inner.col_offset) < end
