"""What may replace a member that a class shows: another file, a generated constructor or a decorator."""

import ast
from collections.abc import Collection, Iterator

from c1pvass_frontend import graphs
from c1pvass_frontend.calls.meanings import Class, Function, Instance, are_plain
from c1pvass_frontend.calls.names import Names, is_store_on_self
from c1pvass_frontend.index.scopes import Binding, Import, Module, Scope
from c1pvass_frontend.index.terms import called_name, is_own_object, last_name


def origins(names: Names, scope: Scope, node: ast.expr) -> Iterator[tuple[str, Scope]]:
    """The attributes that a value is read through, each with its object's class."""

    def sources(place: tuple[Scope, ast.expr]) -> Iterator[tuple[Scope, ast.expr]]:
        where, value = place
        match value:
            case ast.Name(id=name) if owner := where.owner(name):
                yield from _values(owner.bindings[name])
            case ast.Attribute(value=holder):
                yield where, holder
            case ast.IfExp(body=first, orelse=second):
                yield from ((where, first), (where, second))
            case ast.BoolOp(values=parts):
                yield from ((where, each) for each in parts)
            case ast.NamedExpr(value=inner):
                yield where, inner
            case ast.Call(func=func):
                called = (each.scope for each in names.meanings(where, func) if type(each) is Function)
                yield from ((each, result) for each in called for result in each.returns)

    for where, value in graphs.reachable([(scope, node)], sources):
        if isinstance(value, ast.Attribute):
            bases = names.meanings(where, value.value)
            yield from ((value.attr, each.scope) for each in bases if isinstance(each, Instance | Class))


def _values(bindings: list[Binding]) -> Iterator[tuple[Scope, ast.expr]]:
    for kind, scope, _, value in bindings:
        if kind == "value" and isinstance(value, ast.expr):
            yield scope, value


def is_set_unseen(
    names: Names, cls: Scope, name: str, family: Collection[Scope], modules: Collection[Module]
) -> bool:
    """Whether code that `Names` leaves out may put an object of the project in an attribute."""
    seen, files = names.classes.kin(cls), {each.module for each in names.classes.lineage(cls)}
    given = [one for each in family if each not in seen for one in each.bindings.get(name, ())]
    for module in modules:
        for store in module.stores.get(name, ()):
            owner = store.scope.method.cls if store.scope.method and is_store_on_self(store) else None
            if owner is None or (owner in family and not (owner in seen and module in files)):
                given.append(store)
    return is_set_by_name(name, family, modules) or not all(_is_plain(names, each) for each in given)


def _is_plain(names: Names, binding: Binding) -> bool:
    value = binding.value
    return isinstance(value, ast.Constant) or (
        isinstance(value, ast.expr) and are_plain(names.meanings(binding.scope, value))
    )


def is_set_by_name(name: str, family: Collection[Scope], modules: Collection[Module]) -> bool:
    for scope, call in (each for module in modules for each in module.calls_named.get("setattr", ())):
        match call.args:
            case [_, ast.Constant(value=written), _]:
                if written == name:
                    return True
            case [holder, _, _] if scope.method and scope.method.cls in family:
                if is_own_object(scope, holder):
                    return True
    return False


def is_filled_in(names: Names, cls: Scope, name: str) -> bool:
    """Whether a generated constructor, a write to `__dict__` or a decorator may set a member to anything."""
    is_generated = bool(cls.decorators) or not names.classes.is_whole(cls)
    return (
        (name in cls.annotations and is_generated)
        or any(map(_fills_dictionary, cls.children))
        or bool(setting_decorators(names, cls))
    )


def _fills_dictionary(method: Scope) -> bool:
    written = [each.value for each in method.attributes if each.attr in ("update", "setdefault")]
    written += [each.value for each in method.item_stores if not isinstance(each.slice, ast.Constant)]
    for node in (*written, *method.stores):
        match node:
            case (
                ast.Attribute(value=holder, attr="__dict__")
                | ast.Call(func=ast.Name(id="vars"), args=[holder])
            ) if is_own_object(method, holder):
                return True
    return False


def _decorators(names: Names, cls: Scope) -> Iterator[tuple[ast.expr, Scope | None]]:
    """Those that are not plainly outside code, each with its definition if that is known."""
    for decorator in cls.decorators:
        for each in names.everywhere.meanings(cls.parent or cls, getattr(decorator, "func", decorator)):
            if type(each) is not Import:
                yield decorator, each.scope if isinstance(each, Function | Class | Instance) else None


def setting_decorators(names: Names, cls: Scope) -> list[ast.expr]:
    """The decorators of a class that set members by computed names, themselves or through helpers."""

    def parts(scope: Scope) -> list[Scope]:
        named = (each for name in sorted(scope.mentioned) for each in scope.module.namesakes.get(name, ()))
        return [*scope.children, *(each for each in named if each.is_function and not each.is_method)]

    return [
        decorator
        for decorator, definition in _decorators(names, cls)
        if definition and any(map(_sets_any_member, graphs.reachable([definition], parts)))
    ]


def _sets_any_member(scope: Scope) -> bool:
    named = (each.args[1] for each in scope.calls if called_name(each) == "setattr" and len(each.args) > 1)
    return not all(isinstance(each, ast.Constant) for each in named)


def may_be_swapped(names: Names, cls: Scope) -> bool:
    """Whether a decorator may bind the name of a class to something else."""
    return not all(each and _hands_back(each) for _, each in _decorators(names, cls))


def _hands_back(decorator: Scope) -> bool:
    """Whether it returns its argument, or a function that does."""
    kept = {each for each in decorator.positional if len(decorator.bindings.get(each, ())) == 1}
    kept |= {each.name for each in decorator.children if each.is_function and _hands_back(each)}
    return bool(decorator.returns) and all(last_name(each) in kept for each in decorator.returns)
