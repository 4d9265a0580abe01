"""Calls as their syntax shows them: which function of the file they name, and what they give it."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass

from c1pvass_lint.fixes.site import FUNCTIONS, Function, Site

RECEIVERS = frozenset({"self", "cls"})


@dataclass(frozen=True)
class Call:
    node: ast.Call
    caller: Function
    callee: Function
    slots: tuple[str, ...]
    """The parameters that positional arguments fill, in order."""
    is_retry: bool
    """Whether it is made in an `except` block."""

    @property
    def given(self) -> dict[str, ast.expr]:
        named = {keyword.arg: keyword.value for keyword in self.node.keywords if keyword.arg}
        return {**dict(zip(self.slots, self.node.args, strict=False)), **named}

    @property
    def omitted(self) -> list[str]:
        """The parameters that surely get their defaults."""
        own_keywords = self.caller.args.kwarg.arg if self.caller.args.kwarg else None
        if any(each.arg is None and ast.unparse(each.value) != own_keywords for each in self.node.keywords):
            return []
        is_spread = any(isinstance(each, ast.Starred) for each in self.node.args)
        names = [*(() if is_spread else self.slots), *(each.arg for each in self.callee.args.kwonlyargs)]
        return [name for name in names if name not in self.given]

    def siblings(self, others: "list[Call]") -> "list[Call]":
        """The calls from the same function to the same function."""
        return [each for each in others if each.caller is self.caller and each.callee is self.callee]


def parameters(function: Function | ast.Lambda) -> list[str]:
    return [each.arg for each in (*function.args.posonlyargs, *function.args.args, *function.args.kwonlyargs)]


def calls_in(site: Site) -> list[Call]:
    """The calls, inside the file's functions, of the file's functions."""
    nodes = list(ast.walk(site.module))
    definitions: dict[str, list[Function]] = {}
    for function in (node for node in nodes if isinstance(node, FUNCTIONS)):
        owner = _class_of(site, function)
        name = owner.name if owner and function.name == "__init__" else function.name
        definitions.setdefault(name, []).append(function)
    calls = (_resolved(site, node, definitions) for node in nodes if isinstance(node, ast.Call))
    return [call for call in calls if call]


def _resolved(site: Site, node: ast.Call, definitions: Mapping[str, list[Function]]) -> Call | None:
    caller = site.scope_of(node)
    if isinstance(caller, ast.Module):
        return None
    match node.func:
        case ast.Name(name):
            found = [
                each for each in definitions.get(name, ()) if each.name != name or not _class_of(site, each)
            ]
            scopes = list(site.ancestors(node))
            near = [each for each in found if site.scope_of(each) in scopes]
        case ast.Attribute(receiver, name):
            found = [each for each in definitions.get(name, ()) if _class_of(site, each)]
            scopes = list(site.ancestors(node)) if ast.unparse(receiver) in RECEIVERS else []
            near = [each for each in found if _class_of(site, each) in scopes]
        case _:
            return None
    callees = near or found
    # Any of several will do, as long as the arguments mean the same to all.
    if len({(_slots(site, node, each), *parameters(each)) for each in callees}) != 1:
        return None
    callee = caller if caller in callees else callees[0]
    is_retry = any(isinstance(each, ast.ExceptHandler) for each in site.ancestors(node))
    return Call(node, caller, callee, _slots(site, node, callee), is_retry)


def _class_of(site: Site, function: Function) -> ast.ClassDef | None:
    scope = next(
        (each for each in site.ancestors(function) if isinstance(each, (*FUNCTIONS, ast.ClassDef))), None
    )
    return scope if isinstance(scope, ast.ClassDef) else None


def _slots(site: Site, node: ast.Call, callee: Function) -> tuple[str, ...]:
    names = tuple(each.arg for each in (*callee.args.posonlyargs, *callee.args.args))
    owner, decorators = _class_of(site, callee), set(map(ast.unparse, callee.decorator_list))
    if owner is None or "staticmethod" in decorators:
        return names
    is_unbound = ast.unparse(node.func) == f"{owner.name}.{callee.name}" and "classmethod" not in decorators
    return names if is_unbound else names[1:]
