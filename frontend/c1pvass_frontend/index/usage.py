"""What a function does with its names and attributes, as far as that tells counters from other values."""

import ast
from collections.abc import Callable
from typing import Any

from c1pvass_frontend.index.annotations import INTEGER_TYPES, declares_integer, words
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.terms import (
    arguments_of,
    called_name,
    is_integer_literal,
    keys,
    last_name,
    literal_type,
    terms,
)
from c1pvass_frontend.syntax import descendants

_OF_INTEGERS = {name for name in dir(int) if not name.startswith("is_")}
_ORDERINGS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE)
_NUMBER_NODES = (ast.Name, ast.Attribute, ast.BinOp, ast.NamedExpr, ast.Tuple)
_READERS = {
    "len", "print", "isinstance", "enumerate", "zip", "sorted", "reversed", "list", "tuple", "sum", "str",
}  # fmt: skip
_MUTATORS = {
    "pop", "popleft", "popitem", "remove", "discard", "clear", "append", "appendleft", "extend", "insert",
    "add", "update", "setdefault", "read", "readline", "recv", "get_nowait", "next", "seek",
}  # fmt: skip


class Usage:
    """The usage in a scope, with all that are nested in it. The sets hold keys, as `terms` gives them."""

    def __init__(self, scope: Scope) -> None:
        self.integers: set[str] = set()
        """Stepped by an integer, compared with one, or declared to be one."""
        self.others: set[str] = set()
        """Used in a way that no integer is."""
        self.stepped: set[str] = set()
        self.lowered: set[str] = set()
        self.tested: set[str] = set()
        self.ordered: set[str] = set()
        """Compared by size with something."""
        self.limited: set[str] = set()
        """Compared with a number or another variable, or tested for zero."""
        self.inputs = {parameter.arg for parameter in scope.parameters}
        """The parameters, and the locals that come from them, from outer variables or from a `range`."""
        self.indexes: set[str] = set()
        self.measured: set[str] = set()
        """Given to `len`."""
        self.consumed: set[str] = set()
        """Changed in place, or read from like a stream."""
        self.handlers: list[range] = []
        """The lines of each `except` clause."""
        self.loops: list[range] = []
        self._calls: list[ast.Call] = []
        self._copies: list[tuple[str, set[str]]] = []
        self._compared: list[set[str]] = []
        self._module = scope.module
        for node in descendants(scope.node):
            if note := _NOTES.get(type(node)):
                note(self, node)
        self._follow_copies(scope)
        self._read_signature(scope)
        self.others |= _always_unpacked(scope)
        for compared in self._compared * 2:
            if not compared.isdisjoint(self.integers) and compared & self.counters:
                self.integers |= compared

    @property
    def counters(self) -> set[str]:
        return self.integers - self.others

    def with_sources(self, found: set[str]) -> set[str]:
        """These keys, and those that they are copies of."""
        for copy, sources in self._copies[::-1] * 2:
            if copy in found and copy not in self.others:
                found = found | sources
        return found

    def _follow_copies(self, scope: Scope) -> None:
        for found in (self.tested, self.ordered, self.limited, self.integers, self.stepped):
            found |= self.with_sources(found)
        for copy, sources in self._copies * 2:
            if any(each in self.inputs or each not in scope.bindings for each in sources - self.others):
                self.inputs.add(copy)

    def _read_signature(self, scope: Scope) -> None:
        for name, annotation in scope.annotations.items():
            if (is_integer := declares_integer(annotation)) is not None:
                (self.integers if is_integer else self.others).add(name)
        for name, default in scope.defaults.items():
            is_switch = getattr(default, "value", None) in (0, 1) and name not in self.stepped | self.ordered
            if _is_integer(default) and not is_switch:
                self.integers.add(name)
            elif literal_type(default) is float:
                self.others.add(name)

    def _attribute(self, node: ast.Attribute) -> None:
        if node.attr not in _OF_INTEGERS:
            self.others |= keys(node.value)
        if node.attr in _MUTATORS:
            self.consumed |= keys(node.value)

    def _subscript(self, node: ast.Subscript) -> None:
        self.others |= keys(node.value)
        parts = [node.slice.lower, node.slice.upper] if isinstance(node.slice, ast.Slice) else [node.slice]
        self.indexes |= terms(*filter(None, parts))
        if not isinstance(node.ctx, ast.Load):
            self.consumed |= keys(node.value)

    def _iteration(self, node: ast.For | ast.AsyncFor | ast.comprehension | ast.Starred) -> None:
        self.others |= keys(node.value if isinstance(node, ast.Starred) else node.iter)
        if not isinstance(node, ast.Starred) and called_name(node.iter) == "range":
            self.inputs |= keys(node.target)

    def _truth(self, *nodes: ast.expr) -> None:
        found = terms(*nodes)
        self.tested |= found
        self.limited |= found

    def _negation(self, node: ast.UnaryOp) -> None:
        if isinstance(node.op, ast.Not):
            self._truth(node.operand)

    def _copy(self, targets: list[ast.expr], value: ast.expr | None) -> None:
        if value and len(targets) == 1 and not isinstance(targets[0], ast.Attribute):
            parts = value.args if isinstance(value, ast.Call) and self._is_formula(value) else [value]
            self._copies += [(name, terms(*parts)) for name in terms(targets[0])]

    def _is_formula(self, call: ast.Call) -> bool:
        """Whether it is of a function that just returns a piece of arithmetic."""
        name = last_name(call.func) or ""
        functions = self._module.namesakes.get(name, ()) if name in self._module.function_names else ()
        bodies = (each.node.body for each in functions if isinstance(each.node, ast.FunctionDef))
        return any(
            isinstance(body[-1], ast.Return) and isinstance(body[-1].value, ast.BinOp) and len(body) < 3
            for body in bodies
        )

    def _handler(self, node: ast.ExceptHandler) -> None:
        self.handlers.append(_lines(node))

    def _loop(self, node: ast.For | ast.AsyncFor | ast.While) -> None:
        self.loops.append(_lines(node))
        if isinstance(node, ast.While):
            self._truth(node.test)
        else:
            self._iteration(node)

    def _match(self, node: ast.Match) -> None:
        self.tested |= terms(node.subject)
        patterns = (each for case in node.cases for each in ast.walk(case.pattern))
        if any(isinstance(each, ast.MatchValue) and _is_integer(each.value) for each in patterns):
            self.integers |= terms(node.subject)
            self.limited |= terms(node.subject)

    def _arithmetic(self, left: ast.expr, op: ast.operator, right: ast.expr) -> None:
        is_additive, literals = isinstance(op, ast.Add | ast.Sub), (literal_type(left), literal_type(right))
        if isinstance(op, ast.Sub) or isinstance(right, ast.UnaryOp):
            self.lowered |= keys(left)
        if float in literals:
            if is_additive or isinstance(op, ast.Mod):
                self.others |= terms(left, right)
        elif str in literals or bytes in literals:
            if is_additive:
                self.others |= keys(left) | keys(right)
        elif _is_integer(right) or (is_additive and _is_integer(left)):
            self.stepped |= terms(left, right)
            if not isinstance(op, ast.Mult | ast.Div | ast.Pow | ast.Mod):
                self.integers |= terms(left, right)
        elif is_additive:
            self.stepped |= terms(left)

    def _comparisons(self, node: ast.Compare) -> None:
        for left, op, right in zip([node.left, *node.comparators], node.ops, node.comparators, strict=False):
            both = terms(left, right)
            self.tested |= both
            if _may_be_number(left) and _may_be_number(right) and not isinstance(op, ast.Is | ast.IsNot):
                self.limited |= both
            if isinstance(op, _ORDERINGS):
                self.ordered |= both
            if isinstance(op, ast.In | ast.NotIn):
                self.others |= keys(right)
                if isinstance(right, ast.Tuple | ast.List | ast.Set) and any(map(_is_integer, right.elts)):
                    self.integers |= terms(left)
            elif float in (literal_type(left), literal_type(right)):
                self.others |= both
            elif _is_integer(left) or _is_integer(right):
                self.integers |= both
            elif not isinstance(op, ast.Is | ast.IsNot):
                self._compared.append(both)

    def _call(self, call: ast.Call) -> None:
        self.others |= keys(call.func)
        self._calls.append(call)
        first = keys(call.args[0]) if call.args else set()
        match called_name(call):
            case "len":
                self.measured |= first
                self.others |= first
            case "next":
                self.consumed |= first
            case "range":
                self.integers |= terms(*call.args)
            case "divmod":
                self.integers |= first
                self.stepped |= first
            case "isinstance" if len(call.args) == 2 and not words(call.args[1]) & INTEGER_TYPES:
                self.others |= first

    def lent(self, name: str) -> list[ast.Call]:
        """The calls that get a variable, or are made on it, and so may change it."""
        return [
            call
            for call in self._calls
            if called_name(call) not in _READERS
            and any(
                name in keys(each)
                for each in (
                    *arguments_of(call),
                    call.func.value if type(call.func) is ast.Attribute else call,
                )
            )
        ]


_NOTES: dict[type, Callable[[Usage, Any], None]] = {
    **dict.fromkeys((ast.For, ast.AsyncFor, ast.While), Usage._loop),
    **dict.fromkeys((ast.comprehension, ast.Starred), Usage._iteration),
    **dict.fromkeys((ast.If, ast.IfExp, ast.Assert), lambda usage, node: usage._truth(node.test)),
    **dict.fromkeys(
        (ast.AnnAssign, ast.NamedExpr), lambda usage, node: usage._copy([node.target], node.value)
    ),
    ast.Assign: lambda usage, node: usage._copy(node.targets, node.value),
    ast.AugAssign: lambda usage, node: usage._arithmetic(node.target, node.op, node.value),
    ast.BinOp: lambda usage, node: usage._arithmetic(node.left, node.op, node.right),
    ast.BoolOp: lambda usage, node: usage._truth(*node.values),
    ast.Attribute: Usage._attribute,
    ast.Call: Usage._call,
    ast.Compare: Usage._comparisons,
    ast.ExceptHandler: Usage._handler,
    ast.Match: Usage._match,
    ast.Subscript: Usage._subscript,
    ast.UnaryOp: Usage._negation,
}


def _always_unpacked(scope: Scope) -> set[str]:
    """The parameters that a function takes apart before any branch."""
    found: set[str] = set()
    for statement in scope.node.body if isinstance(scope.node.body, list) else ():
        match statement:
            case ast.Assign(targets=[ast.Tuple()], value=ast.Name(id=name)) if (
                len(scope.bindings.get(name, ())) == 1
            ):
                found.add(name)
            case ast.If() | ast.Try() | ast.Match():
                break
    return found.intersection(scope.positional)


def _lines(node: ast.stmt | ast.ExceptHandler) -> range:
    return range(node.lineno, (node.end_lineno or node.lineno) + 1)


def _is_integer(node: ast.expr) -> bool:
    return is_integer_literal(node) or called_name(node) == "len"


def _may_be_number(node: ast.expr) -> bool:
    return is_integer_literal(node) or isinstance(node, _NUMBER_NODES)
