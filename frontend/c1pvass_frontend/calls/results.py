"""What a call gives, as far as that is a function, an object of the project, or plainly neither.

A decorator is copied for each function that it is put on. Otherwise its one wrapper would call them all,
and any two of them would seem to form a cycle.
"""

from __future__ import annotations

import ast
from typing import TYPE_CHECKING

from c1pvass_frontend.calls import library
from c1pvass_frontend.calls.meanings import (
    SCALAR,
    UNKNOWN,
    Class,
    Function,
    Instance,
    Meaning,
    MethodCaller,
    Plain,
    Table,
    Text,
    are_scalar,
    preset,
    seen_from_outside,
)
from c1pvass_frontend.calls.texts import text_of
from c1pvass_frontend.index.decorators import (
    DESCRIPTORS,
    DISPATCHERS,
    TRANSPARENT,
    decorator_name,
    decorator_names,
    external_name,
    is_context_manager,
    is_transparent,
)
from c1pvass_frontend.index.scopes import Binding, Scope
from c1pvass_frontend.index.terms import arguments_of, is_own_object, last_name

if TYPE_CHECKING:
    from c1pvass_frontend.calls.names import Names

_MOST_RETURNS = 8
_CLONING = ("clone", "_clone")


def result_of(names: Names, scope: Scope, call: ast.Call) -> list[Meaning]:
    func, name = call.func, external_name(scope, call.func)
    if name and (known := _library_result(names, scope, call, name)):
        return known
    if text := text_of(call):
        return [text]
    callees = names.meanings(scope, func)
    if isinstance(func, ast.Attribute) and not any(callees):
        if func.attr in ("get", "pop") and call.args:
            fallback = names.meanings(scope, call.args[1]) if len(call.args) > 1 else []
            return names.elements(scope, func.value) + fallback
        if func.attr == "lower" and not call.args:
            texts = names.meanings(scope, func.value)
            return [
                Text(each.prefix.lower(), each.suffix.lower(), each.whole) if type(each) is Text else SCALAR
                for each in texts
            ]
        if func.attr in library.TEXT_METHODS or are_scalar(names.meanings(scope, func.value)):
            return [SCALAR]
    found = [each for callee in callees for each in _project_result(names, scope, call, callee)]
    is_clone = isinstance(func, ast.Attribute) and func.attr in _CLONING and is_own_object(scope, func.value)
    if (
        is_clone
        and scope.cls
        and not any(type(each) is Instance and each.scope is scope.cls for each in found)
    ):
        return [*found, Instance(scope.cls), None]
    return found


def _library_result(names: Names, scope: Scope, call: ast.Call, name: str) -> list[Meaning]:
    args = call.args
    match name:
        case "super":
            return _super(names, scope, call)
        case "type" if len(args) == 1:
            return [
                each for base in names.meanings(scope, args[0]) for each in names.attribute(base, "__class__")
            ]
        case "getattr" if len(args) > 1:
            fallback = names.meanings(scope, args[2]) if len(args) > 2 else []
            bases, words = names.meanings(scope, args[0]), names.meanings(scope, args[1])
            if bases == [None] and (own := _class_asking_for(scope, args[1])):
                bases = [Instance(own), None]
            elif None in bases and scope.module is not names.project.home:
                word = getattr(args[1], "value", None)
                is_asked = isinstance(word, str) and library.is_protocol(word)
                definers = names.project.home.classes_defining(word) if is_asked else []
                bases = [*(Instance(each, exact=True) for each in definers), *bases]
            return names.named_attributes(bases, words) + fallback
        case "functools.partial" | "functools.partialmethod" if args:
            return [preset(each, scope, args[1:], call.keywords) for each in names.meanings(scope, args[0])]
        case "operator.methodcaller" if args:
            return [MethodCaller(scope, args[0], call)]
        case "typing.cast" | "functools.update_wrapper" if len(args) > 1:
            return names.meanings(scope, args[name == "typing.cast"])
    if name in library.CONTAINER_MAKERS:
        return [Table(scope, call)]
    if name in library.SCALAR_MAKERS or f"{name.rpartition('.')[0]}." in library.SCALAR_MODULES:
        return [SCALAR]
    return [Plain(name)] if name in library.INERT_MAKERS else []


def _class_asking_for(scope: Scope, name: ast.expr) -> Scope | None:
    """`getattr(part, "walk", None)` inside `walk` likely gives that method again."""
    method = scope.method
    if method is None or getattr(name, "value", None) != method.name:
        return None
    return None if method.name in library.COMMON_METHODS or method.name.startswith("__") else method.cls


def _super(names: Names, scope: Scope, call: ast.Call) -> list[Meaning]:
    """`super(type(self), self)` starts after a subclass, if there is one, and so finds this very method."""
    method = scope.method
    if method is None or method.cls is None or len(call.args) == 1:
        return UNKNOWN
    own = Instance(method.cls, is_self=True, after=method.cls)
    match names.meanings(scope, call.args[0]) if call.args else [Class(method.cls)]:
        case [Class(scope=cls, exact=True)] if cls in names.classes.lineage(method.cls):
            return [own._replace(after=cls)]
        case [Class(exact=False)]:
            heirs = [each for each in names.classes.subclasses(method.cls) if _runs_inherited(each, method)]
            return [Instance(each, is_self=True, after=each) for each in heirs[:1]] or [own]
    return UNKNOWN


def _runs_inherited(cls: Scope, method: Scope) -> bool:
    overrides = [each for each in cls.children if each.name == method.name]
    routes = ("super", method.cls.name if method.cls else "")

    def calls_it(override: Scope) -> bool:
        bases = (node.value for node in override.attributes if node.attr == method.name)
        return any(last_name(getattr(each, "func", each)) in routes for each in bases)

    return all(map(calls_it, overrides))


def _project_result(names: Names, scope: Scope, call: ast.Call, callee: Meaning) -> list[Meaning]:
    if type(callee) is Class:
        may_choose = "__new__" in callee.scope.bindings  # As `Path()` gives a `PosixPath`.
        return [Instance(callee.scope, exact=callee.exact and not may_choose)]
    if type(callee) is not Function or callee.is_veiled or callee.preset_in:
        return UNKNOWN
    function = callee.scope
    hands_function = any(
        isinstance(each, ast.Lambda) or last_name(each) in scope.module.function_names
        for each in arguments_of(call)
    )
    if hands_function and function.children and not scope.is_copy:
        function = _copy_for(names, callee, scope, call, _given(callee, scope, call))
    return _returned(names, function)


def _returned(names: Names, function: Scope) -> list[Meaning]:
    """The `self` of a method is another object to its caller."""
    if function.is_generator or function.is_coroutine or not 0 < len(function.returns) <= _MOST_RETURNS:
        return UNKNOWN

    def find() -> list[Meaning]:
        found = (each for node in function.returns for each in names.meanings(function, node))
        return [seen_from_outside(each) for each in dict.fromkeys(found)]

    return names.remembered((function, "its result"), find)


def _given(callee: Function, scope: Scope, call: ast.Call) -> dict[str, Binding]:
    function = callee.scope
    if ast.Starred in map(type, call.args) or not all(each.arg for each in call.keywords):
        return {}
    written = dict(zip(function.positional[bool(callee.receiver) :], call.args, strict=False))
    written |= {each.arg: each.value for each in call.keywords if each.arg}
    defaults = {
        name: Binding("value", function.parent or scope, node, node)
        for name, node in function.defaults.items()
    }
    return defaults | {name: Binding("value", scope, node, node) for name, node in written.items()}


def _copy_for(
    names: Names, callee: Function, scope: Scope, node: ast.expr, given: dict[str, Binding]
) -> Scope:
    key, copies = (callee.scope, scope, node.lineno, node.col_offset), names.project.copies
    if key not in copies:
        copies[key] = callee.scope.copied(given)
    return copies[key]


def decorators_of(function: Scope) -> list[ast.expr]:
    """Innermost first, with the `wrap` of each `f = wrap(f)` that follows the definition."""
    found, parent = function.decorators[::-1], function.parent
    bindings = parent.bindings.get(function.name, ()) if parent else ()
    for binding in sorted(bindings[1:] and bindings, key=lambda each: getattr(each.target, "lineno", 0)):
        if wrapper := rewrapping(binding):
            found.append(wrapper)
    return found


def rewrapping(binding: Binding) -> ast.expr | None:
    """The `wrap` in `f = wrap(f)`, if that statement always runs and `f` has one definition before it."""
    match binding:
        case Binding(
            "value", scope, ast.Name(id=name), ast.Call(args=[ast.Name(id=old)], keywords=[]) as call
        ):
            body = scope.node.body if name == old and isinstance(scope.node.body, list) else []
            defined = [each for each in scope.children if each.name == name]
            if len(defined) == 1 and defined[0].is_function and defined[0].position[1] < call.lineno:
                return call.func if any(getattr(each, "value", None) is call for each in body) else None
    return None


def decorated(names: Names, function: Scope, below: ast.AST | None = None) -> list[Meaning]:
    """What a definition binds its name to; or what its decorator `below` is given."""
    found: list[Meaning] = [Function(function)]
    scope = function.parent or function
    for decorator in decorators_of(function):
        name = decorator_name(scope, decorator)
        if decorator is below:
            break
        if name in DISPATCHERS:
            found = [*found, *_registered(function), None]
        elif name not in TRANSPARENT and not is_context_manager(function):
            veiled = [each._replace(is_veiled=True) if type(each) is Function else each for each in found]
            is_descriptor = not DESCRIPTORS.isdisjoint(decorator_names(function))
            found = ([] if is_descriptor else _wrapped(names.everywhere, function, decorator)) or [
                *veiled,
                None,
            ]
    return list(dict.fromkeys(found))


def _registered(dispatcher: Scope) -> list[Function]:
    return [
        Function(each)
        for each in dispatcher.module.decorated
        for decorator in each.decorators
        if ast.unparse(getattr(decorator, "func", decorator)) == f"{dispatcher.name}.register"
    ]


def _wrapped(names: Names, function: Scope, decorator: ast.expr) -> list[Meaning]:
    """What a decorator of the project makes of a function; nothing unless that is one function."""
    scope = function.parent or function
    meanings = names.meanings(scope, decorator.func if isinstance(decorator, ast.Call) else decorator)
    if isinstance(decorator, ast.Call) and len(meanings) == 1 and type(factory := meanings[0]) is Function:
        made = _copy_for(names, factory, scope, decorator, _given(factory, scope, decorator))
        meanings = _returned(names, made)
    match meanings:
        case [Function(scope=wrap, preset_in=None) as callee] if is_transparent(wrap):
            takes = wrap.positional[bool(callee.receiver) :][:1]
            given = {name: Binding("decorated", scope, decorator, function) for name in takes}
            results = _returned(names, _copy_for(names, callee, function, decorator, given))
        case _:
            return []
    match results:
        case [Function(scope=wrapper, preset_in=None)] if takes:
            if wrapper.is_copy and wrapper is not function:
                wrapper.wraps, wrapper.cls, wrapper.is_method = function, function.cls, function.is_method
            return results
    return []
