"""Run a class's methods in the abstract, to see whether an attribute hook must be entered again."""

import ast
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from c1pvass_frontend.calls.meanings import Function, Instance
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.calls.natures import nature_of
from c1pvass_frontend.index.decorators import is_property, is_transparent
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.terms import arguments_of, called_name, is_own_object, last_name
from c1pvass_frontend.span import Span
from c1pvass_frontend.syntax import TooComplex, check_depth, descendants

_OF_EVERY_OBJECT = {*dir(object), "__dict__", "__module__", "__weakref__"}
_STRING_TESTS = ("startswith", "endswith", "isupper", "islower")
_CATCH_ALL = {None, "Exception", "BaseException", "RecursionError", "RuntimeError"}
_MOST_FRAMES = 8


class Loop(NamedTuple):
    function: Scope
    attribute: str
    is_forwarded: bool
    """The hook asks for the very name that it was asked for."""
    steps: tuple[tuple[Span, str], ...]


class _Stop(Exception):
    """The run has found its loop, or has come to something that it does not understand."""

    def __init__(self, loop: Loop | None = None) -> None:
        self.loop = loop


class _Frame(NamedTuple):
    function: Scope
    texts: dict[str, str]
    """The parameters that hold a known name."""


class Run:
    def __init__(self, names: Names, cls: Scope, is_set: Callable[[str], bool]) -> None:
        """`is_set` tells the attributes that the object has at the start."""
        self._names, self._object, self._is_set = names, Instance(cls, exact=True), is_set
        self._stored: set[str] = set()
        self._frames: list[_Frame] = []
        self._steps: list[tuple[Span, str]] = []

    def attempt(self, how: str, name: str) -> Loop | None:
        """`how` is `get` or `set`."""
        return self._outcome(lambda: (self._get if how == "get" else self._set)(name, None))

    def construct(self) -> Loop | None:
        constructor = self._method("__init__")
        return self._outcome(lambda: self._call(constructor, {})) if constructor else None

    def _outcome(self, action: Callable[[], object]) -> Loop | None:
        self._stored, self._frames, self._steps = set(), [], []
        try:
            with suppress(TooComplex):
                action()
        except _Stop as stop:
            return stop.loop
        return None

    def _method(self, name: str) -> Scope | None:
        match self._names.members(self._object, name):
            case []:
                return None
            case [Function(scope=function)] if is_transparent(function) and not (
                function.is_generator or function.is_coroutine
            ):
                return function
        raise _Stop

    def _get(self, name: str, node: ast.expr | None) -> None:
        if hook := self._method("__getattribute__"):
            self._enter(hook, name, node)
            raise _Stop
        members = self._names.members(self._object, name)
        for each in members:
            if type(each) is Function and is_property(each.scope):
                self._call(each.scope, {}, node)
        if not (members or name in self._stored or name in _OF_EVERY_OBJECT or self._is_there(name)):
            if hook := self._method("__getattr__"):
                self._enter(hook, name, node)
            raise _Stop

    def _is_there(self, name: str) -> bool:
        """A name that `__getattr__` has been asked for is not."""
        is_missing = any(
            each.function.name == "__getattr__" and name in each.texts.values() for each in self._frames
        )
        return bool(self._frames) and not is_missing and self._is_set(name)

    def _set(self, name: str, node: ast.expr | None) -> None:
        if hook := self._method("__setattr__"):
            self._enter(hook, name, node)
        elif any(type(each) is Function for each in self._names.members(self._object, name)):
            raise _Stop
        self._stored.add(name)

    def _enter(self, hook: Scope, name: str, node: ast.expr | None) -> None:
        if len(hook.positional) < 2:
            raise _Stop
        frame = _Frame(hook, {hook.positional[1]: name})
        if node:
            verb = "setting" if hook.name == "__setattr__" else "reading"
            self._steps.append(
                (self._frames[-1].function.module.source.span(node), f"{verb} {name} runs {hook.name}()")
            )
        if frame in self._frames:
            is_forwarded = isinstance(node, ast.Call) and not isinstance(node.args[1], ast.Constant)
            raise _Stop(Loop(hook, name, is_forwarded, tuple(dict.fromkeys(self._steps))))
        self._call(hook, frame.texts)
        del self._steps[-1:]

    def _call(self, function: Scope, texts: dict[str, str], at: ast.expr | None = None) -> None:
        node, steps = function.node, len(self._steps)
        is_rebound = any(len(function.bindings[each]) > 1 for each in (*texts, *function.positional[:1]))
        if len(self._frames) > _MOST_FRAMES or is_rebound or not isinstance(node, ast.FunctionDef):
            raise _Stop
        check_depth(node)
        if at:
            self._steps.append(
                (self._frames[-1].function.module.source.span(at), f"this runs {function.name}()")
            )
        self._frames.append(_Frame(function, texts))
        self._block(node.body)
        self._frames.pop()
        del self._steps[steps:]

    def _block(self, statements: Sequence[ast.stmt]) -> bool:
        """Whether the run goes on after it."""
        return all(map(self._statement, statements))

    def _statement(self, node: ast.stmt) -> bool:
        match node:
            case ast.Return(value=value):
                self._value(value)
                return False
            case ast.Expr(value=value):
                self._value(value)
            case ast.Assign(targets=targets, value=value):
                self._value(value)
                for target in targets:
                    self._store(target)
            case (
                ast.AnnAssign(target=target, value=ast.expr() as value)
                | ast.AugAssign(target=target, value=value)
            ):
                self._value(target if isinstance(node, ast.AugAssign) else None)
                self._value(value)
                self._store(target)
            case ast.If(test=test, body=body, orelse=orelse):
                outcome = self._value(test)
                return (
                    self._either(body, orelse)
                    if outcome is None
                    else self._block(body if outcome else orelse)
                )
            case ast.Try(body=body, handlers=handlers) if not any(map(_catches_all, handlers)):
                self._block(body[:1])
                raise _Stop
            case (
                ast.For(iter=first)
                | ast.While(test=first)
                | ast.With(items=[ast.withitem(context_expr=first), *_])
                | ast.Raise(exc=first)
            ):
                self._value(first)
                raise _Stop
            case ast.Pass() | ast.Import() | ast.ImportFrom() | ast.AnnAssign():
                pass
            case _:
                raise _Stop
        return True

    def _either(self, *arms: Sequence[ast.stmt]) -> bool:
        """After a test that is not known: a loop counts if both arms lead to one."""
        stored, frames, steps = self._stored, self._frames, self._steps
        outcomes: list[bool | Loop] = []
        after = set(stored)
        for arm in arms:
            self._stored, self._frames, self._steps = set(stored), list(frames), list(steps)
            try:
                outcomes.append(self._block(arm))
            except _Stop as stop:
                if stop.loop is None:
                    raise
                outcomes.append(stop.loop)
            after |= self._stored
        self._stored, self._frames, self._steps = after, frames, steps
        loops = [each for each in outcomes if isinstance(each, Loop)]
        if loops or len(set(outcomes)) > 1:
            raise _Stop(loops[0] if len(loops) == len(arms) else None)
        return outcomes[0] is True

    def _store(self, target: ast.expr) -> None:
        match target:
            case ast.Attribute(value=holder, attr=name) if self._is_self(holder):
                if name in ("__dict__", "__class__"):
                    raise _Stop
                self._set(name, target)
            case ast.Subscript(value=ast.Attribute(attr="__dict__"), slice=key):
                self._note_stored(key)
            case ast.Attribute(value=holder) | ast.Subscript(value=holder):
                self._value(holder)
                if self._is_self(holder) or _is_about_class(holder):
                    raise _Stop
            case ast.Tuple(elts=parts) | ast.List(elts=parts):
                for part in parts:
                    self._store(part)

    def _note_stored(self, key: ast.expr) -> None:
        name = self._value(key)
        if not isinstance(name, str):
            raise _Stop
        self._stored.add(name)

    def _is_self(self, node: ast.expr) -> bool:
        return is_own_object(self._frames[-1].function, node)

    def _value(self, node: ast.expr | None) -> object:
        """Run an expression. Its value if that is known, else `None`."""
        match node:
            case ast.Constant():
                return node.value
            case ast.Name(id=name):
                return self._frames[-1].texts.get(name)
            case ast.Attribute(value=holder, attr=name) if self._is_self(holder):
                self._get(name, node)
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                value = self._value(operand)
                return None if value is None else not value
            case ast.BoolOp(op=op, values=parts):
                return self._short_circuit(parts, isinstance(op, ast.And))
            case ast.IfExp(test=test, body=body, orelse=orelse):
                self._statement(ast.If(test, [ast.Expr(body)], [ast.Expr(orelse)]))
            case ast.Compare(left=left, ops=[op], comparators=[right]):
                return _compared(self._value(left), op, self._value(right))
            case ast.Tuple(elts=parts) | ast.List(elts=parts) | ast.Set(elts=parts):
                values = tuple(map(self._value, parts))
                return None if None in values else values
            case ast.Call():
                return self._called(node)
            case (
                ast.ListComp(generators=[first, *_])
                | ast.DictComp(generators=[first, *_])
                | ast.GeneratorExp(generators=[first, *_])
                | ast.SetComp(generators=[first, *_])
            ):
                self._value(first.iter)
                self._skip(node)
            case ast.Lambda() | None:
                pass
            case _:
                for child in ast.iter_child_nodes(node):
                    self._value(child if isinstance(child, ast.expr) else None)
        return None

    def _short_circuit(self, parts: list[ast.expr], goes_on_if: bool) -> object:
        value = None
        for place, part in enumerate(parts, 1):
            value = self._value(part)
            if value is None:
                self._skip(*parts[place:])
            if value is None or bool(value) != goes_on_if:
                break
        return value

    def _skip(self, *nodes: ast.expr) -> None:
        """Code that may not run can be passed over if it calls nothing with the object."""
        calls = (each for node in nodes for each in descendants(node) if isinstance(each, ast.Call))
        if any(self._is_self(each) for call in calls for each in descendants(call)):
            raise _Stop

    def _called(self, call: ast.Call) -> object:
        func, args, function = call.func, call.args, self._frames[-1].function
        if (
            called_name(call) in ("getattr", "hasattr", "setattr")
            and len(args) > 1
            and self._is_self(args[0])
        ):
            name = self._value(args[1])
            if not isinstance(name, str):
                raise _Stop
            return (self._set if called_name(call) == "setattr" else self._get)(name, call)
        if (
            isinstance(func, ast.Attribute)
            and func.attr == "__setattr__"
            and len(args) > 1
            and not self._is_self(func.value)
        ):
            self._note_stored(args[-2])
            return None
        holder = self._value(
            func
            if isinstance(func, ast.Attribute) and self._is_self(func.value)
            else getattr(func, "value", func)
        )
        values = [self._value(each) for each in arguments_of(call)]
        if isinstance(holder, str) and last_name(func) in _STRING_TESTS and None not in values:
            with suppress(TypeError):
                return getattr(holder, last_name(func) or "")(*values)
        if (
            isinstance(func, ast.Attribute)
            and self._is_self(func.value)
            and (method := self._method(func.attr))
        ):
            given = zip(method.positional[1:], values[: len(args)], strict=False)
            self._call(method, {name: each for name, each in given if isinstance(each, str)}, call)
            return None
        is_harmless = (
            nature_of(self._names, function, call) in ("operation", "message") and called_name(call) != "vars"
        )
        is_involved = any(
            self._is_self(each) or (isinstance(value, str) and not isinstance(each, ast.Constant))
            for each, value in zip(arguments_of(call), values, strict=True)
        )
        if (is_involved and not is_harmless) or _is_about_class(func):
            raise _Stop
        return None


def _is_about_class(node: ast.expr) -> bool:
    """Whether it may get at the object or its class by another road."""
    names = {last_name(each) for each in descendants(node)}
    return not names.isdisjoint(("super", "__dict__", "__class__", "vars", "type", "setattr"))


def _catches_all(handler: ast.ExceptHandler) -> bool:
    return any(last_name(each) in _CATCH_ALL for each in getattr(handler.type, "elts", [handler.type]))


def _compared(left: object, op: ast.cmpop, right: object) -> bool | None:
    if not isinstance(left, str) or right is None:
        return None
    if isinstance(op, ast.Eq | ast.NotEq):
        return (left == right) == isinstance(op, ast.Eq)
    if isinstance(op, ast.In | ast.NotIn) and isinstance(right, tuple | str):
        return (left in right) == isinstance(op, ast.In)
    return None
