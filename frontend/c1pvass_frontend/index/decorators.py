"""What a function's decorators do to a call of it."""

import ast

from c1pvass_frontend.index.scopes import Import, Scope

EXITS = {"sys.exit", "os._exit", "os.abort", "exit", "quit", "typing.assert_never"}

_CACHES = {
    "functools.cache",
    "functools.lru_cache",
    "functools.cached_property",
    "cachetools.cached",
    "cachetools.cachedmethod",
    "cachetools.func.lru_cache",
    "cachetools.func.ttl_cache",
    "async_lru.alru_cache",
}
_PROPERTIES = {"property", "functools.cached_property", "abc.abstractproperty", ".getter"}
_CONTEXT_MANAGERS = {"contextlib.contextmanager", "contextlib.asynccontextmanager"}
_HARMLESS = {
    "staticmethod",
    "classmethod",
    ".setter",
    ".deleter",
    ".register",
    "abc.abstractmethod",
    "functools.wraps",
    *(f"{typing}.{name}" for typing in ("typing", "typing_extensions") for name in ("final", "override")),
    "typing.no_type_check",
}
_ADDING = ("getter", "setter", "deleter")
DISPATCHERS = {"functools.singledispatch", "functools.singledispatchmethod"}
DESCRIPTORS = _PROPERTIES | {"staticmethod", "classmethod", ".setter", ".deleter"}
TRANSPARENT = _CACHES | _PROPERTIES | _HARMLESS | DISPATCHERS


def external_name(scope: Scope, node: ast.expr) -> str | None:
    """The full name of a builtin or an import: `sys.exit` for `exit` after `from sys import exit`."""
    suffix = ""
    while type(node) is ast.Attribute:
        suffix, node = f".{node.attr}{suffix}", node.value
    if type(node) is not ast.Name or scope.shadow(node):
        return None
    owner = scope.owner(node.id)
    if owner is None:
        return node.id + suffix
    bindings = owner.bindings[node.id]
    imported = bindings[0].value if bindings else None
    if type(imported) is not Import or any(each.value != imported for each in bindings):
        return None
    return imported.dotted + suffix


def decorator_name(scope: Scope, decorator: ast.expr) -> str:
    """Its external name, `.setter` for `@x.setter`, or `?` for one defined in the file."""
    node = decorator.func if isinstance(decorator, ast.Call) else decorator
    name = external_name(scope, node)
    if name is None and isinstance(node, ast.Attribute) and node.attr in _ADDING:
        name = f".{node.attr}"
    if name is None and isinstance(node, ast.Attribute) and node.attr == "register":
        name = ".register" if _is_dispatcher(scope, node.value) else None
    if name and name.endswith(".cached_property"):  # Many frameworks have their own.
        return "functools.cached_property"
    return name or "?"


def _is_dispatcher(scope: Scope, node: ast.expr) -> bool:
    owner = scope.owner(node.id) if isinstance(node, ast.Name) else None
    match [each.value for each in owner.bindings[getattr(node, "id", "")]] if owner else []:
        case [Scope(decorators=[outermost, *_], parent=Scope() as parent)]:
            return external_name(parent, outermost) in DISPATCHERS
    return False


def decorator_names(scope: Scope) -> set[str]:
    return {decorator_name(scope.parent or scope, each) for each in scope.decorators}


def is_transparent(function: Scope) -> bool:
    """Whether a call runs the function's body on the arguments given, or gives a cached result."""
    return not function.decorators or decorator_names(function) <= TRANSPARENT


def is_cached(function: Scope) -> bool:
    return not _CACHES.isdisjoint(decorator_names(function))


def is_property(function: Scope) -> bool:
    return bool(function.decorators) and not _PROPERTIES.isdisjoint(decorator_names(function))


def is_context_manager(function: Scope) -> bool:
    rest = decorator_names(function) - _HARMLESS
    return bool(rest) and rest <= _CONTEXT_MANAGERS


def is_overload(function: Scope) -> bool:
    return any(name.endswith(".overload") for name in decorator_names(function))
