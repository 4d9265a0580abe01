"""What a call does that runs none of the project's functions, as far as the library is known."""

import ast
import re
from typing import Literal

from c1pvass_frontend.calls import library
from c1pvass_frontend.calls.meanings import CONTAINER, Class, Meaning, Plain, Table, are_plain, are_scalar
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.index.decorators import EXITS, external_name
from c1pvass_frontend.index.scopes import Import, Scope
from c1pvass_frontend.index.terms import is_own_object, last_name

Nature = Literal["operation", "message", "change", "call", "exit"]
"""An `operation` only reads, a `message` logs, sleeps or draws lots, and a `change` stores into a
container. All three return. Of a `call` nothing is known.
"""

_LOGGER = re.compile(r"(?:^|_)log(?:ger|ging)?$|Logger$|^LOG", re.IGNORECASE)
_KEY = re.compile(r"[\w -]*")
_READING = ("math.", "cmath.", "time.", "datetime.", "operator.", "itertools.", "re.", "textwrap.", "string.")
_COMPUTING = {
    "os.path.join",
    "os.path.basename",
    "os.path.dirname",
    "os.path.split",
    "os.path.splitext",
    "json.dumps",
}


def library_name(names: Names, scope: Scope, func: ast.expr) -> str | None:
    """As `external_name`, but also through an alias such as `pause = time.sleep`."""
    name = external_name(scope, func)
    if name is None and len(found := names.meanings(scope, func)) == 1 and type(found[0]) is Import:
        return found[0].dotted
    return name


def nature_of_function(name: str) -> Nature:
    if name in EXITS:
        return "exit"
    if (
        name in library.MESSAGES
        or name.startswith(library.CHANCE)
        or (name.startswith("logging.") and name[8:] in library.LOG_METHODS)
    ):
        return "message"
    is_pure = name in library.PURE or name in library.CONTAINER_MAKERS or name in _COMPUTING
    return "operation" if is_pure or name.startswith(_READING) or name == "logging.getLogger" else "call"


def nature_of(names: Names, scope: Scope, call: ast.Call) -> Nature:
    func, name = call.func, library_name(names, scope, call.func)
    if name and (known := nature_of_function(name)) != "call":
        return known
    if not isinstance(func, ast.Attribute):
        return "operation" if _is_bare_exception(names, scope, func) else "call"
    method, receivers = func.attr, names.meanings(scope, func.value)
    if method in library.LOG_METHODS and _is_logger(func.value, receivers):
        return "message"
    if name or is_own_object(scope, func.value):
        return "call"
    if are_scalar(receivers) or all(type(each) is Table or each is CONTAINER for each in receivers):
        return "operation" if method in library.READERS or method == "copy" else "change"
    if are_plain(receivers) and Plain("re.compile") in receivers:
        return "operation"
    if method in library.TEXT_METHODS or _reads_mapping(call, method):
        return "operation"
    return "change" if method in ("append", "appendleft", "extend", "setdefault", "discard") else "call"


def _is_logger(node: ast.expr, meanings: list[Meaning]) -> bool:
    name = last_name(node.func if isinstance(node, ast.Call) else node)
    return Plain("logging.getLogger") in meanings or bool(name and _LOGGER.search(name))


def _reads_mapping(call: ast.Call, method: str) -> bool:
    """`row.get("name")` does, where `session.get(url)` and `queue.get()` do not."""
    match call.args if not call.keywords else None:
        case []:
            return method in ("items", "keys", "values", "copy", "split", "encode", "decode")
        case [ast.Constant(value=str(key))]:
            return method in ("split", "encode", "decode") or (method == "get" and bool(_KEY.fullmatch(key)))
        case [_, _]:
            return method in ("get", "replace")
    return False


def _is_bare_exception(names: Names, scope: Scope, func: ast.expr) -> bool:
    """Whether it is an exception class of the project that adds no code to a builtin one."""
    match names.meanings(scope, func):
        case [Class(scope=Scope(node=ast.ClassDef(bases=[base]), children=[], parent=Scope() as outer))]:
            return external_name(outer, base) in library.EXCEPTIONS
    return False


def resized(names: Names, scope: Scope, even_own: bool = False) -> list[tuple[ast.expr, ast.expr, bool]]:
    """Each place that may change the length of a container that was not made here; and if it removes."""
    found: list[tuple[ast.expr, ast.expr, bool]] = [
        (call, call.func.value, call.func.attr in library.REMOVERS)
        for call in scope.calls
        if type(call.func) is ast.Attribute
        and (call.func.attr in library.REMOVERS or call.func.attr in library.ADDERS)
    ]
    called = {id(call.func) for call in scope.calls}
    bound = (each for each in scope.attributes if each.attr in library.RESIZERS and id(each) not in called)
    found += [(node, node.value, node.attr in library.REMOVERS) for node in bound]
    found += [(node, node.value, isinstance(node.ctx, ast.Del)) for node in scope.item_stores]
    return [each for each in found if even_own or not is_made_in(names, scope, each[1])]


def is_made_in(names: Names, scope: Scope, node: ast.expr) -> bool:
    """Whether a local only ever holds a container or an object that this very call has made."""
    bindings = scope.bindings.get(node.id, ()) if isinstance(node, ast.Name) and scope.is_function else ()
    if scope.signature.kwarg and last_name(node) == scope.signature.kwarg.arg:
        return True
    made = (each.value for each in bindings if each.kind != "step")
    return bool(bindings) and all(isinstance(each, ast.expr) and _is_new(names, scope, each) for each in made)


def _is_new(names: Names, scope: Scope, value: ast.expr) -> bool:
    if isinstance(value, ast.Call) and all(type(each) is Class for each in names.meanings(scope, value.func)):
        return True
    return all(type(each) is Table and each.node is value for each in names.meanings(scope, value))
