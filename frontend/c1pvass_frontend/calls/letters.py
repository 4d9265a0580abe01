"""The walks in which an item need not be smaller than its container. A letter is its own only item."""

import ast
from functools import lru_cache

from c1pvass_frontend.index.scopes import Module, Scope
from c1pvass_frontend.index.terms import called_name, is_own_object, last_name
from c1pvass_frontend.syntax import descendants

_ITERABLE = {"Iterable", "Sequence", "Collection", "Sized", "__iter__", "__len__", "__getitem__"}
_CONTAINERS = {"list", "tuple", "set", "dict", "Mapping"}
_NUMBERS = {"int", "float", "Number", "Real", "Integral"}


def admits_text(function: Scope) -> bool:
    """Whether it tests types, yet lets a string pass for a container."""
    tested = _types_tested(function)
    tests = [
        {
            last_name(node) or getattr(node, "value", None)
            for node in descendants(each)
            if isinstance(node, ast.expr)
        }
        - function.module.function_names
        for each in tested
    ]
    if lines := [node.lineno for node, names in zip(tested, tests, strict=True) if "str" in names]:
        opened = [node.lineno for node, names in zip(tested, tests, strict=True) if names & _ITERABLE]
        calls = (each.lineno for each in function.calls if last_name(each.func) == function.name)
        is_too_late = bool(opened) and any(min(opened) <= each < min(lines) for each in calls)
        return is_too_late or all(each & _CONTAINERS for each in tests if "str" in each)
    handlers = (each for guard in function.guards for each in getattr(guard, "handlers", ()))
    is_tried = "iter" in map(called_name, function.calls) or "TypeError" in (
        last_name(each.type) for each in handlers
    )
    named = set().union(*tests) - {None}
    is_sieved = bool(named & _NUMBERS) and named <= {*_NUMBERS, "bool", "dict", "numbers"}
    return is_tried or bool(named & _ITERABLE) or is_sieved


def _types_tested(function: Scope) -> list[ast.expr | ast.pattern]:
    """What `@show.register(list)` names counts too."""
    found: list[ast.expr | ast.pattern] = [
        each.args[0] for each in function.decorators if isinstance(each, ast.Call) and each.args
    ]
    for node in function.nodes:
        match node:
            case ast.Call(func=ast.Name(id="isinstance" | "hasattr"), args=[_, types]):
                found.append(types)
            case ast.Compare(left=ast.Call(func=ast.Name(id="type")), comparators=[types]):
                found.append(types)
            case ast.match_case(pattern=pattern):
                found.append(pattern)
    return found


@lru_cache(maxsize=1)
def makes_items(module: Module) -> bool:
    """Whether one of its classes gives itself, or a new one of its kind, as an item."""
    for name in ("__iter__", "__getitem__", "values", "items", "get"):
        for method in (each for each in module.namesakes.get(name, ()) if each.cls):
            yielded = [each.value for each in method.nodes if isinstance(each, ast.Yield) and each.value]
            listed = [
                item
                for each in method.returns
                for node in descendants(each)
                for item in getattr(node, "elts", ())
            ]
            is_sliced = "slice" in method.mentioned
            given = (
                yielded
                + listed
                + (method.returns if name in ("__getitem__", "get") and not is_sliced else [])
            )
            if any(is_own_object(method, each) or called_name(each) == method.class_name for each in given):
                return True
    return False
