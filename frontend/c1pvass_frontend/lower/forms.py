"""The structure of values that are no numbers: parts of data, and the containers that remember them.

The value stays opaque, but its `form` tells how it was made. After `for child in node.children`, `child` is
an item of an attribute of `node`, and `seen | {node}` is `seen` with `node` in it.
"""

import ast
from collections.abc import Mapping
from functools import lru_cache

from c1pvass_frontend.calls.accessors import sequences_in
from c1pvass_frontend.calls.growth import changed_lists
from c1pvass_frontend.calls.library import (
    COPIERS,
    OPENERS,
    PICKERS,
)
from c1pvass_frontend.index.order import lies_in, may_precede
from c1pvass_frontend.index.scopes import Module, Scope
from c1pvass_frontend.index.terms import called_name
from c1pvass_frontend.lower.builder import Builder
from c1pvass_frontend.program.expressions import Const, Expr, Form, FormKind, Opaque, reads

_MOST_LISTED = 6
_OF_KNOWN_LENGTH = {("slice", ""), ("copy", ""), ("copy", "some"), ("with", "+")}
_KEYS = {"id", "str", "repr", "hash", "type"}


def formed(kind: FormKind, *parts: Expr, name: str = "") -> Opaque:
    return Opaque(reads(*parts), Form(kind, parts, name))


def item_of(container: Expr, place: int | None = None) -> Opaque:
    return formed("item", container, Opaque() if place is None else Const(place))


@lru_cache(maxsize=1)
def _plain_classes(module: Module) -> set[str]:
    """Those of which no two objects are equal."""
    nodes = ((each.node, each.bindings) for each in module.scopes)
    return {
        node.name
        for node, names in nodes
        if isinstance(node, ast.ClassDef) and not (node.bases or node.decorator_list or "__eq__" in names)
    }


def is_a_set(scope: Scope, node: ast.expr) -> bool:
    """Whether it is a name that the function sets up as one. `|=` leaves that the same object."""
    values = (each.value for each in scope.bindings.get(getattr(node, "id", ""), ()) if each.kind == "value")
    return any(isinstance(each, ast.Call) and called_name(each) == "set" for each in values)


def _is_empty(value: Expr) -> bool:
    return isinstance(value, Opaque) and value.form == Form("empty", ())


class Forms:
    """Reads forms off the syntax, given the values that the lowering has found for its parts."""

    def __init__(self, builder: Builder, values: Mapping[ast.expr, Expr]) -> None:
        self._builder, self._values = builder, values
        self._changes: dict[Scope, dict[int, bool]] = {}

    def attach(self, node: ast.expr, value: Expr, name: str | None) -> Expr:
        """`value` is that of `node`. For a call, `name` is the library function that it runs."""
        if type(value) is Opaque and value.form is None and not (value.reads and type(node) is ast.Name):
            found = self._call(node, name) if type(node) is ast.Call else self._plain(node)
        else:
            found = self._extended(node) if type(node) is ast.BinOp else None
        return self.as_it_stays(node, Opaque(reads(value), found.form)) if found else value

    def as_it_stays(self, node: ast.expr, value: Opaque) -> Opaque:
        """A new list is only as long as it was made while nothing changes it."""
        form, builder = value.form, self._builder
        if form is None or (form.kind, form.name) not in _OF_KNOWN_LENGTH:
            return value
        places = [(builder.frame.scope, node.lineno)]
        places += [(builder.function, builder.frame.inlined_at.line)] if builder.frame.inlined_at else []
        changes = {self._changed_lists(scope).get(line) for scope, line in places} - {None}
        return formed("copy", value, name="grown" if True in changes else "all") if changes else value

    def _changed_lists(self, scope: Scope) -> dict[int, bool]:
        if scope not in self._changes:
            members = {each.name for each in self._builder.variables.cycle}
            self._changes[scope] = changed_lists(self._builder.graph.names, scope, members)
        return self._changes[scope]

    def _of(self, node: ast.expr | None) -> Expr:
        return self._values.get(node, Opaque()) if node else Const(None)

    def _plain(self, node: ast.expr) -> Opaque | None:
        match node:
            case ast.Name(id=name):
                return formed("global", name=name)
            case ast.Attribute(value=base, attr=name) if self.is_a_part(node):
                return formed("attribute", self._of(base), name=name)
            case ast.Subscript(value=base, slice=ast.Slice(lower=lower, upper=upper, step=None)) if (
                not self._has_own_sequences
            ):
                return formed("slice", self._of(base), self._of(lower), self._of(upper))
            case ast.Subscript(value=base, slice=ast.Slice()):
                return None if self._has_own_sequences else formed("copy", self._of(base), name="some")
            case ast.Subscript(value=base, slice=index):
                return formed("item", self._of(base), self._of(index))
            case ast.Dict(keys=[]):
                return formed("empty")
            case ast.Tuple(elts=[_, _, *_] as items) if ast.Starred not in map(type, items):
                return formed("tuple", *map(self._of, items))
            case ast.List(elts=items) | ast.Set(elts=items) | ast.Tuple(elts=items):
                starred = [each.value for each in items if isinstance(each, ast.Starred)]
                if len(starred) < 2:
                    return self._with(
                        self._of(starred[0]) if starred else formed("empty"),
                        items,
                        isinstance(node, ast.Tuple),
                    )
            case ast.ListComp() | ast.GeneratorExp() | ast.SetComp() if len(node.generators) == 1:
                (clause,) = node.generators
                if isinstance(node.elt, ast.Name) and node.elt.id == getattr(clause.target, "id", None):
                    return formed("copy", self._of(clause.iter), name="some")
            case ast.JoinedStr(values=pieces):
                return formed(
                    "joined",
                    *(self._of(each.value) for each in pieces if isinstance(each, ast.FormattedValue)),
                )
            case ast.BinOp(op=ast.Add() | ast.Div() | ast.Mod(), left=left, right=right):
                return self._extended(node) or formed("joined", self._of(left), self._of(right))
        return self._extended(node)

    @property
    def _has_own_sequences(self) -> bool:
        """Their slices may be of any length."""
        return bool(sequences_in(self._builder.frame.scope.module))

    def is_a_part(self, node: ast.Attribute) -> bool:
        """Not if a property makes it, or if the function stores it, other than as in `t.left =
        add(t.left)`.
        """
        scope = self._builder.frame.scope
        stores = [each for each in scope.module.stores.get(node.attr, ()) if each.scope is scope]
        is_as_given = not any(may_precede(scope, each.target, node) for each in stores)
        is_put_back = not stores or any(lies_in(node, each.value) for each in stores)
        return is_put_back and is_as_given and self._builder.graph.parts.is_part(scope, node)

    def _extended(self, node: ast.expr) -> Opaque | None:
        match node:
            case ast.BinOp(op=ast.Add() | ast.BitOr(), right=ast.List() | ast.Set() | ast.Tuple() as more):
                is_joined = isinstance(node.op, ast.Add) and ast.Starred not in map(type, more.elts)
                return self._with(self._of(node.left), more.elts, is_joined)
        return None

    def _with(self, container: Expr, items: list[ast.expr], is_sequence: bool = False) -> Opaque:
        found = container if isinstance(container, Opaque) else formed("copy", container)
        for item in (each for each in items if not isinstance(each, ast.Starred)):
            found = formed("with", found, self._of(item), name="+" * is_sequence)
        return found if len(items) <= _MOST_LISTED else Opaque(found.reads)

    def _call(self, call: ast.Call, name: str | None) -> Opaque | None:
        args = [self._of(each) for each in call.args]
        if ast.Starred in map(type, call.args):
            return None
        match name, args:
            case "len", [container]:
                return formed("length", container)
            case "set" | "list" | "dict" | "frozenset" | "tuple", [] if not call.keywords:
                return formed("empty")
            case "enumerate", [container, *_]:
                return formed("zip", Opaque(), container)
            case "zip", [_, *_]:
                return formed("zip", *args)
            case "getattr", [_, Const(value=str(word)), *_] if not self.is_a_part(
                ast.copy_location(ast.Attribute(call.args[0], word, ast.Load()), call)
            ):
                return None
            case "getattr", [base, index]:
                return formed("item", base, index)
            case "getattr", [base, index, Const(value=None)]:
                return formed("perhaps", formed("item", base, index), name="None")
            case "getattr", [base, index, default] if _is_empty(default):
                return formed("perhaps", formed("item", base, index))
            case "getattr", [base, index, default]:
                return formed("either", base, index, default)
            case "ast.iter_fields", [base]:
                return formed("zip", Opaque(), base)
            case ("itertools.islice", [some, *_]) | ("filter", [_, some]):
                return formed("copy", some, name="some")
            case _, [only] if name in COPIERS and (name == "sorted" or not call.keywords):
                return formed("copy", only, name="" if name in ("list", "tuple", "sorted") else "all")
            case "vars", [only]:
                return formed("attribute", only, name="__dict__")
            case _, [only] if name in OPENERS:
                return formed("copy", only, name="some")
            case _, [only] if name in PICKERS and not call.keywords:
                return item_of(only)
            case _, [only] if name in _KEYS:
                return formed("key", only, name=name)
        if called_name(call) in _plain_classes(self._builder.frame.scope.module):
            return formed("joined", *args)
        return self._method(call.func, call, args) if isinstance(call.func, ast.Attribute) else None

    def _method(self, func: ast.Attribute, call: ast.Call, args: list[Expr]) -> Opaque | None:
        base = self._of(func.value)
        match func.attr, args:
            case "items", []:
                return formed("zip", *[formed("copy", base, name="mapping")] * 2)
            case "values" | "keys", []:
                return formed("copy", base, name="mapping")
            case "copy", []:
                return formed("copy", base)
            case "get", [index] | [index, Const(value=None)]:
                return formed("item", base, index)
            case "get", [index, default] if _is_empty(default):
                return formed("perhaps", formed("item", base, index))
            case "get", [index, default]:
                return formed("either", base, index, default)
            case "union", [_] if isinstance(more := call.args[0], ast.Set | ast.List | ast.Tuple):
                return self._with(base, more.elts)
        return None
