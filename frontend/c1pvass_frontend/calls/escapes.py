"""The functions that escape: that code may get hold of as values, and so call without naming them."""

import ast
from collections.abc import Collection, Iterator

from c1pvass_frontend.calls import library
from c1pvass_frontend.calls.hierarchy import bases_of
from c1pvass_frontend.calls.hubs import Hub, Lead, known_callees
from c1pvass_frontend.calls.invocations import bodies_of
from c1pvass_frontend.calls.meanings import Class, Function, Instance, Text
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.calls.results import decorated
from c1pvass_frontend.index.decorators import external_name, is_context_manager, is_transparent
from c1pvass_frontend.index.scopes import Import, Module, Scope
from c1pvass_frontend.index.terms import arguments_of, called_name, is_own_object, last_name
from c1pvass_frontend.syntax import descendants

_NOT_KEEPING = library.ITEM_CALLERS | library.KEY_CALLERS | {"isinstance", "issubclass", "super", "hasattr"}


def escaping(names: Names, module: Module, methods: Collection[str]) -> Iterator[Lead]:
    """Those that this module lets escape. `methods` has the names of all the functions that are in view."""
    for scope in module.scopes:
        if scope.name == "__call__":
            yield scope
        if scope.is_function and not is_transparent(scope) and not is_context_manager(scope):
            yield from (scope, *(each.scope for each in decorated(names, scope) if type(each) is Function))
        elif scope.is_class and any(
            last_name(getattr(each, "func", each)) != "dataclass" for each in scope.decorators
        ):
            yield from (each.scope for each in bodies_of(names, Class(scope)) if type(each) is Function)
        if scope.is_class and _is_listed(names, scope):
            yield from known_callees(names, [Class(scope)])
        yield from _mentioned(names, scope, methods)
        yield from _looked_up(names, scope)


def _is_listed(names: Names, cls: Scope) -> bool:
    """Whether a base may get hold of the class without naming it."""
    bases = names.classes.lineage(cls)[1:] if bases_of(cls) else []
    return any(
        "__init_subclass__" in each.bindings
        or "__subclasses__" in each.module.calls_named
        or any(last_name(word.value) != "ABCMeta" for word in getattr(each.node, "keywords", ()))
        for each in bases
    )


def paused(names: Names, module: Module, recursive: Collection[Scope]) -> Iterator[Lead]:
    """What runs when an iterator is resumed that one function has made, and has kept or handed on."""
    stored = (each for bindings in module.stores.values() for each in bindings)
    bound = (each for scope in module.scopes for bindings in scope.bindings.values() for each in bindings)
    made = [
        (each.scope, each.value, each.scope.is_function and isinstance(each.target, ast.Name))
        for each in (*stored, *bound)
        if each.kind == "value"
    ]
    for name in sorted(module.function_names):
        made += [
            (scope, each, False)
            for scope, call in module.calls_named.get(name, ())
            for each in arguments_of(call)
        ]
    for scope, node, is_local in made:
        if isinstance(node, ast.GeneratorExp) and not is_local:
            calls = (each for each in descendants(node) if isinstance(each, ast.Call))
            yield from (
                each for call in calls for each in known_callees(names, names.meanings(scope, call.func))
            )
        elif isinstance(node, ast.Call) and not is_local and _is_lazy(external_name(scope, node.func) or ""):
            handed = (each for argument in node.args for each in names.meanings(scope, argument))
            yield from known_callees(names, (each for each in handed if type(each) is Function))
        elif isinstance(node, ast.Call):
            named = module.namesakes.get(last_name(node.func) or "", [])
            named = [each for each in named if each not in recursive or not scope.is_function]
            yield from (
                each
                for each in named
                if each.is_generator and each is not scope and not is_context_manager(each)
            )


def _is_lazy(function: str) -> bool:
    return function in ("map", "filter", "iter") or function.startswith("itertools.")


def _mentioned(names: Names, scope: Scope, methods: Collection[str]) -> Iterator[Lead]:
    module = scope.module
    mentions: list[ast.expr] = [
        each for each in scope.names if each.id in module.function_names or each.id in module.imported_names
    ]
    mentions += [each for each in scope.attributes if each.attr in methods]
    mentions += [each.node for each in scope.children if isinstance(each.node, ast.Lambda)]
    used_up, preset = _used_up(scope) if mentions else (set(), set())
    for node in (each for each in mentions if each not in used_up):
        for meaning in names.meanings(scope, node):
            if type(meaning) is Import and names.project.locate(meaning):
                yield Hub("import", meaning)
            elif meaning is None and isinstance(node, ast.Attribute) and not is_own_object(scope, node.value):
                yield Hub("named", Text(node.attr, whole=True))
            elif type(meaning) is not Instance:
                for lead in known_callees(names, [meaning]):
                    yield Hub("preset", scope=lead) if node in preset and isinstance(lead, Scope) else lead


def _used_up(scope: Scope) -> tuple[set[ast.AST], set[ast.AST]]:
    """The expressions whose values go no further, and those that go into a `partial`."""
    used_up: set[ast.AST] = {each.value for each in scope.attributes}
    preset: set[ast.AST] = set()
    for call in scope.calls:
        used_up.add(call.func)
        if external_name(scope, call.func) in _NOT_KEEPING or last_name(call.func) == "sort":
            used_up.update(part for each in arguments_of(call) for part in getattr(each, "elts", [each]))
        elif last_name(call.func) in ("partial", "partialmethod"):
            preset.update(call.args)
    for child in scope.children:
        used_up.update(getattr(child.node, "bases", ()), child.decorators)
    for handler in (each for guard in scope.guards for each in getattr(guard, "handlers", ())):
        used_up.update(getattr(handler.type, "elts", [handler.type]))
    return used_up, preset


def _looked_up(names: Names, scope: Scope) -> Iterator[Lead]:
    """By `getattr` and its kin. Where the function makes the call itself, its own leads have that."""
    for call in scope.calls:
        how, args = last_name(call.func), call.args
        if how in ("methodcaller", "attrgetter") and args:
            yield from (
                Hub("named", each if type(each) is Text else Text())
                for each in names.meanings(scope, args[0])
            )
        elif how == "getattr" and len(args) > 1 and not any(each.func is call for each in scope.calls):
            is_given_out = call in scope.returns or is_own_object(scope, args[0])
            for text in names.meanings(scope, args[1]):
                if type(text) is Text and (text.prefix or text.suffix):
                    yield Hub("named", text)
                elif is_given_out:
                    yield (
                        Hub("object", scope=scope.method.cls)
                        if scope.method and is_own_object(scope, args[0])
                        else Hub("named", Text())
                    )
        elif called_name(call) == "globals":
            yield from (each for each in scope.module.top.children if each.is_function)
