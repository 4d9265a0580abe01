"""Call cycles within one file, found by name.

This shares no code with the linter's scan, so that what the linter overlooks still counts against it.
"""

import ast
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

Definition = ast.FunctionDef | ast.AsyncFunctionDef


@dataclass(eq=False)
class Scope:
    """The module, a class or a function."""

    node: ast.Module | ast.ClassDef | Definition
    parent: "Scope | None" = None
    children: dict[str, "Scope"] = field(default_factory=dict)

    @cached_property
    def name(self) -> str:
        own = getattr(self.node, "name", "")
        return f"{self.parent.name}.{own}".lstrip(".") if self.parent else own

    @cached_property
    def nodes(self) -> list[ast.AST]:
        """Everything in the body, short of the insides of nested definitions."""
        found: list[ast.AST] = list(self.node.body)
        for node in found:
            if not isinstance(node, Definition | ast.ClassDef):
                found += ast.iter_child_nodes(node)
        return found

    @cached_property
    def signature(self) -> ast.arguments:
        return getattr(self.node, "args", ast.arguments([], [], None, [], [], None, []))

    @cached_property
    def parameters(self) -> list[str]:
        signature = self.signature
        return [each.arg for each in signature.posonlyargs + signature.args + signature.kwonlyargs]

    @cached_property
    def _variables(self) -> set[str]:
        stored = (
            node for node in self.nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
        )
        imported = (node.asname or node.name for node in self.nodes if isinstance(node, ast.alias))
        return {*self.parameters, *imported, *(node.id for node in stored)}

    @property
    def is_class(self) -> bool:
        return isinstance(self.node, ast.ClassDef)

    def look_up(self, name: str) -> "Scope | None":
        """The definition that a name means here."""
        if not self.is_class:
            if name in self.children:
                return self.children[name]
            if name in self._variables:
                return None
        return self.parent.look_up(name) if self.parent else None


@dataclass(frozen=True)
class Call:
    node: ast.Call
    caller: Scope
    callee: Scope
    passes_receiver: bool

    def arguments(self) -> dict[str, ast.expr]:
        """The arguments that are spelled out, by parameter name."""
        bound = {keyword.arg: keyword.value for keyword in self.node.keywords if keyword.arg}
        for name, value in zip(self.callee.parameters[self.passes_receiver :], self.node.args, strict=False):
            if isinstance(value, ast.Starred):
                break
            bound[name] = value
        return bound


@dataclass(frozen=True)
class Cycle:
    """A strongly connected set of functions, in source order, and the calls among them."""

    functions: tuple[Scope, ...]
    calls: tuple[Call, ...]


def cycles(tree: ast.Module) -> Iterator[Cycle]:
    functions = [scope for scope in _scopes(Scope(tree)) if isinstance(scope.node, Definition)]
    functions.sort(key=lambda function: function.node.body[0].lineno)
    calls = {function: list(_calls(function)) for function in functions}
    reach = {function: _reachable(function, calls) for function in functions}
    for function in functions:
        if function in reach[function]:
            members = [each for each in functions if each in reach[function] and function in reach[each]]
            if function is members[0]:
                inside = (call for each in members for call in calls[each] if call.callee in members)
                yield Cycle(tuple(members), tuple(inside))


def _scopes(scope: Scope) -> Iterator[Scope]:
    yield scope
    for node in scope.nodes:
        if isinstance(node, Definition | ast.ClassDef):
            scope.children[node.name] = Scope(node, scope)
            yield from _scopes(scope.children[node.name])


def _calls(caller: Scope) -> Iterator[Call]:
    for node in caller.nodes:
        if isinstance(node, ast.Call):
            callee, on_instance = _resolve(node.func, caller)
            if callee and isinstance(callee.node, Definition):
                decorators = set(map(ast.unparse, callee.node.decorator_list))
                bound = "classmethod" in decorators or (on_instance and "staticmethod" not in decorators)
                yield Call(node, caller, callee, bound)


def _resolve(callee: ast.expr, caller: Scope) -> tuple[Scope | None, bool]:
    """The function that is called, and whether it is called on an instance."""
    owner: Scope | None = caller
    while owner and not owner.is_class:
        owner = owner.parent
    match callee:
        case ast.Name(id=name):
            return caller.look_up(name), False
        case ast.Attribute(value=ast.Name(id="self" | "cls"), attr=method) if owner:
            return owner.children.get(method), True
        case ast.Attribute(value=ast.Name(id=name), attr=method) if named := caller.look_up(name):
            return (named.children.get(method) if named.is_class else None), False
        case ast.Attribute(value=ast.Call(func=ast.Name(id="super"))):
            return None, False
        case ast.Attribute(attr=method) if owner and owner.children.get(method) is caller:
            return caller, True  # The same method on another object, as in `child.walk(depth + 1)`.
    return None, False


def _reachable(start: Scope, calls: dict[Scope, list[Call]]) -> set[Scope]:
    """The functions that one or more calls lead to."""
    found: set[Scope] = set()
    pending = [start]
    while pending:
        new = {call.callee for call in calls[pending.pop()]} - found
        found |= new
        pending += new
    return found
