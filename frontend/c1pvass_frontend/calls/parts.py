"""How far down in some data a value lies. With `node` at level 0:

    node.left                       1    a part, so smaller
    sorted(node.kids)               1    a copy is as deep as what it copies
    [node.left, node.right]         0    no deeper than `node`, and its items are parts
    [node]                         -1
    node.kids()                     the level of what every `kids` of the project returns
    parse(node.text)                UNRELATED

A level is a lower bound that holds wherever the expression stands in its function.
"""

from __future__ import annotations

import ast
import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from c1pvass_frontend.calls import library
from c1pvass_frontend.calls.accessors import Accessors
from c1pvass_frontend.calls.growth import Growth, growth_in
from c1pvass_frontend.calls.handing import UNRELATED, Given, Handing
from c1pvass_frontend.calls.letters import admits_text, makes_items
from c1pvass_frontend.index.decorators import external_name, is_transparent
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.sources import Item, element_of, sources_of
from c1pvass_frontend.index.terms import arguments_of, last_name
from c1pvass_frontend.span import Span

if TYPE_CHECKING:
    from c1pvass_frontend.calls.graph import CallGraph

_LOWEST, _HIGHEST = -2, 3
_MOST_NESTED = 4
_DISPLAYS = (ast.List, ast.Tuple, ast.Set, ast.ListComp)


class Parts:
    """Serves the functions of one call graph."""

    def __init__(self, graph: CallGraph) -> None:
        self._graph, self.accessors = graph, Accessors(graph)
        self._levels: dict[object, Levels] = {}
        self._facts: dict[Scope, tuple[dict[ast.AST, ast.expr], Growth]] = {}

    def facts(self, scope: Scope) -> tuple[dict[ast.AST, ast.expr], Growth]:
        if scope not in self._facts:
            self._facts[scope] = sources_of(scope), growth_in(scope)
        return self._facts[scope]

    def levels(
        self,
        scope: Scope,
        given: Given,
        none: float = 0,
        stored: frozenset[str] = frozenset(),
        nesting: int = 0,
    ) -> Levels:
        key = scope, given, none, stored, nesting
        if key not in self._levels:
            self._levels[key] = Levels(self, *key)
        return self._levels[key]

    def passed(
        self, scope: Scope, span: Span, callee: Scope, root: str, parameter: str, none: float
    ) -> float:
        """How far below one of the caller's names the call at `span` starts a parameter."""
        levels, source = self.levels(scope, frozenset([(root, 0)]), none), scope.module.source
        found = []
        for site in (each for each in self._graph.sites(scope) if each.callee is callee):
            node, callback = site.node, site.callback
            if source.span(callback.argument if callback else node) != span:
                continue
            if callback and callback.over:
                items = [element_of(scope, each) for each in callback.over]
                handing = levels.handing(ast.Call(callback.argument, items, []))
            elif callback or not isinstance(node, ast.Call | ast.Attribute):
                return UNRELATED
            elif isinstance(node, ast.Call) and site.found.subject in node.args:
                handing = Handing()
            else:
                handing = levels.handing(node)
            found.append(dict(handing.to_function(site.target)).get(parameter, UNRELATED))
        return min(found, default=UNRELATED)

    def is_part(self, scope: Scope, node: ast.Attribute) -> bool:
        """Whether no property or hook makes the attribute out of other things than its object's parts."""
        makers = self.accessors.of_attribute(scope, node)
        return makers is not None and all(
            self.levels(each, Handing(0).to_method(each), math.inf, nesting=1).result >= 1 for each in makers
        )


class Levels:
    """Those in one function, from the levels of some of its names.

    `none` is the level of `None`: 0, or any if the caller knows it to be a last leaf. The `stored` attributes
    have been set by a caller, so may be new.
    """

    def __init__(
        self, parts: Parts, scope: Scope, given: Given, none: float, stored: frozenset[str], nesting: int
    ) -> None:
        self._parts, self._scope, self._given = parts, scope, dict(given)
        self._none, self._nesting = none, nesting
        self._sources, self._growth = parts.facts(scope)
        self._stored = stored | self._growth.attributes
        self._known: dict[str, float] = {}
        self._is_settled = False

    def of(self, node: ast.expr) -> float:
        """Locals start as deep as can be, and rise until each of their sources agrees."""
        while True:
            count, level = len(self._known), self._of(node)
            if self._is_settled and count == len(self._known):
                return level
            before = dict(self._known)
            for name, old in before.items():
                self._known[name] = min(old, self._local(name))
            self._is_settled = before == self._known

    @cached_property
    def result(self) -> float:
        scope = self._scope
        if self._nesting > _MOST_NESTED or not is_transparent(scope):
            return UNRELATED
        if scope.is_generator:
            given_out = (each for each in scope.nodes if isinstance(each, ast.Yield | ast.YieldFrom))
            items = [
                ast.Starred(each.value, ast.Load()) if isinstance(each, ast.YieldFrom) else each.value
                for each in given_out
            ]
            return self.of(ast.List([each or ast.Constant(None) for each in items], ast.Load()))
        return min([*map(self.of, scope.returns), self._none if _may_give_none(scope) else math.inf])

    def handing(self, node: ast.Call | ast.Attribute) -> Handing:
        self.of(ast.Tuple([*_operands(node)], ast.Load()))
        return self._handing(node)

    def _handing(self, node: ast.Call | ast.Attribute) -> Handing:
        """A method that is held in a variable has an object that lies one level higher."""
        if isinstance(node, ast.Attribute):
            return Handing(self._of(node.value))
        func, args = node.func, node.args
        placed = args[: [*map(type, args), ast.Starred].index(ast.Starred)]
        return Handing(
            self._of(func.value) if isinstance(func, ast.Attribute) else _clipped(self._of(func) - 1),
            tuple(map(self._of, placed)),
            tuple((each.arg, self._of(each.value)) for each in node.keywords if each.arg),
            placed != args or not all(each.arg for each in node.keywords),
        )

    def captured_by(self, child: Scope) -> Given:
        names = {name for each in child.family() for name in each.mentioned} - child.bindings.keys()
        levels = ((name, self.of(ast.Name(name, ast.Load(), lineno=0, col_offset=0))) for name in names)
        return frozenset(each for each in levels if each[1] > UNRELATED)

    def _local(self, name: str) -> float:
        levels = [
            self._given.get(name, UNRELATED)
            if each.kind == "parameter"
            else self._of(self._sources[each.target])
            if each.target in self._sources
            else math.inf
            if each.kind == "step" and name in self._growth.made
            else UNRELATED
            for each in self._scope.bindings[name]
        ]
        return min([*levels, *map(self._of, self._growth.added.get(name, ()))], default=UNRELATED)

    def _name(self, node: ast.Name) -> float:
        scope, name = self._scope, node.id
        if shadow := scope.shadow(node):
            items = self._sources.get(shadow.target)
            return self._of(items) if items else UNRELATED
        if name in scope.bindings:
            if name not in self._known:
                self._known[name], self._is_settled = math.inf, False
                self._known[name] = self._local(name)
            return self._known[name]
        owner = scope.owner(name)
        is_kept = owner and owner.is_function and all(each.scope is owner for each in owner.bindings[name])
        return self._given.get(name, UNRELATED) if is_kept and name not in self._growth.added else UNRELATED

    def _of(self, node: ast.expr) -> float:
        return _clipped(self._exactly(node))

    def _exactly(self, node: ast.expr) -> float:
        match node:
            case ast.Name():
                return self._name(node)
            case ast.Constant(value=value):
                return (
                    self._none if value is None else UNRELATED if value and not isinstance(value, int) else 0
                )
            case ast.Attribute():
                return self._attribute(node)
            case Item(value=whole):
                return self._of(whole) + (not self._admits_text)
            case ast.Subscript(value=whole, slice=index):
                return self._item(whole, isinstance(index, ast.Slice))
            case ast.Starred(value=whole):
                return self._of(whole) + 1
            case ast.List(elts=items) | ast.Tuple(elts=items) | ast.Set(elts=items):
                return self._holding(items)
            case ast.Dict(keys=keys, values=values) if None not in keys:
                return self._holding([*filter(None, keys), *values])
            case ast.ListComp(elt=item) | ast.SetComp(elt=item) | ast.GeneratorExp(elt=item):
                return self._holding([item])
            case ast.DictComp(key=key, value=item):
                return self._holding([key, item])
            case ast.IfExp(body=first, orelse=second):
                return min(self._of(first), self._of(second))
            case ast.BoolOp(values=options):
                return min(map(self._of, options))
            case ast.NamedExpr(value=value) | ast.Await(value=ast.Call() as value):
                return self._of(value)
            case ast.BinOp(left=left, op=ast.Add(), right=right):
                is_list = isinstance(left, _DISPLAYS) or isinstance(right, _DISPLAYS)
                return min(self._of(left), self._of(right), 0) if is_list else UNRELATED
            case ast.Call():
                return self._call(node)
        return UNRELATED

    @cached_property
    def _admits_text(self) -> bool:
        return admits_text(self._scope) or makes_items(self._scope.module)

    def _holding(self, items: Iterable[ast.expr]) -> float:
        """A new container may be empty, and then is no smaller than a leaf."""
        return min([1, *map(self._of, items)]) - 1

    def _attribute(self, node: ast.Attribute) -> float:
        whole = self._of(node.value)
        if whole == UNRELATED or node.attr in self._stored:
            return UNRELATED
        makers = self._parts.accessors.of_attribute(self._scope, node)
        return UNRELATED if makers is None else min([whole + 1, *self._results(makers, Handing(whole))])

    def _item(self, whole: ast.expr, is_slice: bool) -> float:
        level, accessors = self._of(whole), self._parts.accessors
        if level == UNRELATED:
            return UNRELATED
        own = self._results(accessors.of_item(self._scope, whole, is_slice), Handing(level))
        return min([level + (not is_slice and not self._admits_text), *own])

    def _results(self, methods: Iterable[Scope], handing: Handing) -> Iterator[float]:
        return (self._result(each, handing.to_method(each)) for each in methods)

    def _result(self, function: Scope, given: Given) -> float:
        return self._parts.levels(function, given, self._none, self._stored, self._nesting + 1).result

    def _call(self, call: ast.Call) -> float:
        scope, func, handing = self._scope, call.func, self._handing(call)
        name = external_name(scope, func)
        if name == "super" and not call.args and scope.is_method and scope.positional:
            return self._of(ast.copy_location(ast.Name(scope.positional[0], ast.Load()), call))
        if (level := self._library(call, name, handing)) is not None:
            return level
        if max(handing.receiver, *handing.args, *dict(handing.keywords).values(), UNRELATED) == UNRELATED:
            return UNRELATED
        builtin = self._builtin_method(call, handing) if isinstance(func, ast.Attribute) else None
        targets = self._parts.accessors.of_call(
            scope, call, is_builtin=builtin is not None and last_name(func) in library.BUILTIN_METHODS
        )
        if targets is None or (builtin is None and not targets):
            return UNRELATED
        results = (self._result(each.scope, handing.to_function(each)) for each in targets)
        return min([*results, math.inf if builtin is None else builtin])

    def _library(self, call: ast.Call, name: str | None, handing: Handing) -> float | None:
        args = handing.args
        if handing.is_splatted or (call.keywords and name not in ("sorted", "zip", "enumerate")):
            return None
        match name, call.args:
            case _, [] if name in library.CONTAINER_MAKERS:
                return 0
            case _, [_] if name in library.COPIERS | library.OPENERS:
                return args[0]
            case "vars", [whole]:
                return self._attribute(ast.Attribute(whole, "__dict__", ast.Load()))
            case _, [_, *rest] if name in library.PICKERS and len(rest) <= (name == "next"):
                return min([args[0] + 1, *args[1:]])
            case (("zip" | "itertools.chain"), [_, *_]) | (("enumerate" | "ast.iter_fields"), [_]):
                return min([*args, 0]) if name == "itertools.chain" else min(args) - 1
            case ("itertools.islice", [some, *_]) | (("filter" | "typing.cast"), [_, some]):
                return self._of(some)
            case "getattr", [whole, which, *_]:
                attribute = which.value if isinstance(which, ast.Constant) else ""
                return min([self._attribute(ast.Attribute(whole, str(attribute), ast.Load())), *args[2:]])
        return None

    def _builtin_method(self, call: ast.Call, handing: Handing) -> float | None:
        whole, args = handing.receiver, handing.args
        match getattr(call.func, "attr", "") if not call.keywords and not handing.is_splatted else "", args:
            case "values" | "keys" | "copy", []:
                return whole
            case name, [] if name in library.OPENING_METHODS:
                return whole
            case "items", []:
                return whole - 1
            case "get", [_, *default]:
                return min([whole + 1, *(default or [self._none])])
            case "pop" | "popleft", _:
                return min([whole + 1, *args[1:]])
        return None


def _clipped(level: float) -> float:
    return UNRELATED if level < _LOWEST else level if level == math.inf else min(level, _HIGHEST)


def _operands(node: ast.Call | ast.Attribute) -> list[ast.expr]:
    if isinstance(node, ast.Attribute):
        return [node.value]
    func = node.func.value if isinstance(node.func, ast.Attribute) else node.func
    return [func, *arguments_of(node)]


def _may_give_none(function: Scope) -> bool:
    def falls_through(body: list[ast.stmt]) -> bool:
        last = body[-1] if body else None
        if isinstance(last, ast.If):
            return falls_through(last.body) or falls_through(last.orelse)
        return not isinstance(last, ast.Return | ast.Raise)

    body = function.node.body
    is_bare = any(isinstance(each, ast.Return) and not each.value for each in function.nodes)
    return isinstance(body, list) and (is_bare or falls_through(body))
