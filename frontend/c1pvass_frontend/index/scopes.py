"""A module's scopes, with what each binds and calls."""

from __future__ import annotations

import ast
import os
import re
import sys
from collections.abc import Iterator
from functools import cached_property
from typing import Literal, NamedTuple

from c1pvass_frontend.index.signatures import signature_of
from c1pvass_frontend.source import Source

FunctionNode = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda

CONSTRUCTORS = ("__init__", "__post_init__", "__attrs_post_init__")
MOST_INLINED_LEVELS = 2

_MOST_INLINED_LINES = 30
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
        """The standard library is never followed, so findings do not hang on the installed version."""
        return not self.level and self.parts[0] in sys.stdlib_module_names

    def attribute(self, name: str) -> Import:
        return Import(self.origin, self.level, (*self.parts, name))


class Binding(NamedTuple):
    """One place in `scope` that gives a name or an attribute a value.

    An `element` takes the items of `value` in turn, and a `step` is an augmented assignment.
    """

    kind: Literal["value", "element", "step", "parameter", "definition", "import", "other"]
    scope: Scope
    target: ast.AST
    value: ast.expr | Scope | Import | None = None


class Scope:
    """A module, class, function or lambda. A comprehension's variables count as its scope's."""

    def __init__(self, node: ast.Module | ast.ClassDef | FunctionNode, module: Module, parent: Scope | None):
        self.node = node
        self.module = module
        self.parent = parent
        self.is_class = isinstance(node, ast.ClassDef)
        self.is_function = parent is not None and not self.is_class
        self.name: str = getattr(node, "name", "<lambda>" if parent else "<module>")
        self.is_method: bool = self.is_function and parent is not None and parent.is_class
        self.decorators: list[ast.expr] = getattr(node, "decorator_list", [])
        args = self.signature = (
            _NO_ARGUMENTS if isinstance(node, (ast.ClassDef, ast.Module)) else signature_of(node)
        )
        self.parameters = args.posonlyargs + args.args
        self.positional = [parameter.arg for parameter in self.parameters]
        if args.vararg or args.kwonlyargs or args.kwarg:
            self.parameters += filter(None, (args.vararg, *args.kwonlyargs, args.kwarg))
        self.receiver = (
            self.positional[0] if self.is_method and self.positional and not self.decorators else None
        )
        """The name for `self` in a plain method."""
        self.bindings: dict[str, list[Binding]] = {}
        self.annotations: dict[str, ast.expr] = {}
        self.declared: dict[str, Literal["global", "nonlocal"]] = {}
        self.children: list[Scope] = []
        self.names: list[ast.Name] = []
        self.attributes: list[ast.Attribute] = []
        self.calls: list[ast.Call] = []
        self.operations: list[ast.expr] = []
        """Operators and subscripts applied to the first parameter, which may call special methods."""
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
    def is_short(self) -> bool:
        """Whether it is a function that is small enough to be inlined."""
        return self.is_function and self.line_count <= _MOST_INLINED_LINES

    @property
    def line_count(self) -> int:
        node = self.node
        return 0 if isinstance(node, ast.Module) else (node.end_lineno or node.lineno) - node.lineno + 1

    @property
    def is_private(self) -> bool:
        """Whether code in other files is not meant to call it."""
        if self.parent is not None and self.parent.is_function:
            return True
        return self.name.startswith("_") and not self.name.endswith("__")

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

    def child(self, node: ast.expr | ast.stmt) -> Scope | None:
        """The nested scope that `node` opens, though the node come from another parse of the same text."""
        for child in self.children:
            if child.node is node or child.position[1:] == (node.lineno, node.col_offset):
                return child
        return None


class Module:
    def __init__(self, source: Source, tree: ast.Module) -> None:
        self.source = source
        self.folder = os.path.dirname(source.path)
        self.top = Scope(tree, self, None)
        self.scopes = [self.top]
        self.stores: dict[str, list[Binding]] = {}
        """Assignments to attributes of any object, by attribute name."""
        self.callable_names: set[str] = set()
        """The names and attributes that are bound to anything that may be callable."""
        self.function_names: set[str] = set()
        """Those that are plainly bound to a function. Like the two others, a filter for speed."""
        self.imported_names: set[str] = set()
        """Those that are imported from outside the standard library."""

    def close(self) -> None:
        """Free the tree at once. Scopes refer to each other, so it would wait for the cycle collector."""
        for each in (*self.scopes, self):
            vars(each).clear()

    @cached_property
    def has_special_methods(self) -> bool:
        return any(name.startswith("__") and name != "__init__" for name in self.function_names)

    @cached_property
    def namesakes(self) -> dict[str, list[Scope]]:
        found: dict[str, list[Scope]] = {}
        for scope in self.scopes:
            found.setdefault(scope.name, []).append(scope)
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
