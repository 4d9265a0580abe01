"""What a call may possibly run: a function, or a `Hub` that stands for many, such as all methods of a name.

What a hub holds depends on the files in view, and is for `reach` to say.
"""

import ast
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from c1pvass_frontend.calls.invocations import bodies_of
from c1pvass_frontend.calls.meanings import Class, Function, Instance, Meaning, MethodCaller, Text, are_plain
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.calls.texts import all_texts
from c1pvass_frontend.index.decorators import DISPATCHERS, decorator_names, external_name
from c1pvass_frontend.index.scopes import Binding, Import, Scope
from c1pvass_frontend.index.terms import called_name

HubKind = Literal[
    "method", "override", "super", "stored", "read", "write", "named", "object", "special", "parameter",
    "function", "handed", "output", "value", "import", "preset", "replaced", "held",
]  # fmt: skip


class Hub(NamedTuple):
    """A set of functions.

    | Kind                | Stands for                                                                   |
    |---------------------|------------------------------------------------------------------------------|
    | `method`            | every method `name`, and what is `stored` under that name                    |
    | `function`          | every module's function `name`, since a module may be the object             |
    | `override`, `super` | the method `name` in the subclasses of `scope`; and in their later bases     |
    | `replaced`          | what may be put in the place of the member `name` of `scope`                 |
    | `held`              | every method `name`, if unseen code may set the `attribute` of a `scope`     |
    | `read`, `write`     | the properties and hooks for `name`, on any object or on one of `scope`      |
    | `named`             | the functions whose names fit the pattern `name`, anywhere or in `scope`     |
    | `object`            | every method of `scope`, for outside code that is handed an instance         |
    | `handed`            | the same, for the objects in a parameter of `scope`, or in an attribute      |
    | `output`            | the log handlers and streams that a message may go to                        |
    | `special`           | every special method that outside code may use                               |
    | `parameter`         | what the function `scope` may be given for `name`                            |
    | `value`             | every function that escapes                                                  |
    | `import`            | what the import `name` gives                                                 |
    | `preset`            | the function `scope`, with other arguments than a call shows                 |
    """

    kind: HubKind
    name: str | Text | Import = ""
    scope: Scope | None = None
    attribute: str = ""


Lead = Scope | Hub
VALUE, SPECIAL = Hub("value"), Hub("special")
ANY_NAME = Text()
_MOST_STEPS = 6


def guesses(source: Lead | None, target: Lead) -> int:
    """How much it takes for granted to go from one to the other.

    That a method's name fits is one guess. It is two where no name is written, as for an operator.
    """
    if type(target) is not Hub or source == SPECIAL or target.kind == "import":
        return 0
    if target.kind == "stored" and type(source) is Hub and source.kind in ("method", "held"):
        return 0
    if target.kind == "handed":
        return int(type(source) is not Hub or target.scope is None)
    if target.scope and target.kind != "held":
        return int(target.kind == "object" or target.name == ANY_NAME)
    is_unnamed = target.name in ("", ANY_NAME) or (
        isinstance(target.name, str) and target.name.endswith("__")
    )
    return 2 if is_unnamed else 1


def known_callees(names: Names, meanings: Iterable[Meaning]) -> Iterator[Lead]:
    for body in (each for meaning in meanings for each in bodies_of(names, meaning)):
        if type(body) is Function:
            yield Hub("preset", scope=body.scope) if body.preset_in else body.scope
            if body.receiver and body.receiver.scope.is_class and not body.receiver.exact:
                after = getattr(body.receiver, "after", None)
                name = (body.scope.wraps or body.scope).stored_name
                yield Hub("super" if after else "override", name, after or body.receiver.scope)
        elif type(body) is Import and names.project.locate(body):
            yield Hub("import", body)
        elif type(body) is MethodCaller:
            yield from by_name(names, body.scope, None, body.name)


def by_name(names: Names, scope: Scope, holder: ast.expr | None, name: ast.expr) -> Iterator[Lead]:
    """What `getattr(holder, name)` may give."""
    known = all_texts(scope, name)
    texts = [Text(each, whole=True) for each in sorted(known)] if known else names.meanings(scope, name)
    for base in names.meanings(scope, holder) if holder else [None]:
        cls = base.scope if isinstance(base, Instance | Class) else None
        for text in () if are_plain([base]) else texts:
            if type(text) is Text and text.whole:
                yield from (
                    [Hub("override", text.prefix, cls), Hub("stored", text.prefix, cls)]
                    if cls
                    else [Hub("method", text.prefix)]
                )
            else:
                yield Hub("named", text if type(text) is Text else ANY_NAME, cls)


def callees(names: Names, scope: Scope, node: ast.expr, steps: int = 0) -> Iterator[Lead]:
    """What a call of an expression's value may run, going back to where the value comes from."""
    meanings = names.meanings(scope, node)
    yield from known_callees(names, meanings)
    for each in meanings:
        if type(each) is Class and not each.exact:
            yield from (Hub("override", maker, each.scope) for maker in ("__init__", "__new__"))
        elif type(each) is Instance and not each.exact:
            yield Hub("override", "__call__", each.scope)
    if None in meanings:
        yield from _unknown_callees(names, scope, node, steps + 1) if steps < _MOST_STEPS else [VALUE]


def _unknown_callees(names: Names, scope: Scope, node: ast.expr, steps: int) -> Iterator[Lead]:
    match node:
        case ast.Name(id=name):
            owner, shadow = scope.owner(name), scope.shadow(node)
            for binding in [shadow] if shadow else owner.bindings[name] if owner else []:
                yield from bound_callees(names, binding, name, steps)
            if owner and not owner.is_function:
                yield Hub("stored", name)
        case ast.Attribute(value=holder, attr=name):
            for base in names.meanings(scope, holder):
                yield from _member(names, base, name)
        case ast.IfExp(body=first, orelse=second):
            yield from (each for part in (first, second) for each in callees(names, scope, part, steps))
        case ast.BoolOp(values=parts):
            yield from (each for part in parts for each in callees(names, scope, part, steps))
        case ast.Call(args=[holder, name_node, *fallback]) if called_name(node) == "getattr":
            yield from by_name(names, scope, holder, name_node)
            yield from (each for part in fallback for each in callees(names, scope, part, steps))
        case ast.Call() if external_name(scope, node.func) == "type":
            yield from (Hub("method", "__init__"), Hub("method", "__new__"))
        case ast.Subscript(value=ast.Call() as table) if called_name(table) in ("globals", "locals", "vars"):
            yield Hub("named", ANY_NAME)
        case ast.Constant():
            pass
        case _:
            yield VALUE


def bound_callees(names: Names, binding: Binding, name: str, steps: int = 0) -> Iterator[Lead]:
    kind, scope, _, value = binding
    if kind == "parameter":
        yield Hub("parameter", name, scope)
    elif kind == "value" and isinstance(value, ast.expr):
        yield from callees(names, scope, value, steps)
    elif isinstance(value, Scope):
        made = (
            each
            for decorator in value.decorators
            for each in names.meanings(scope, getattr(decorator, "func", decorator))
        )
        yield from (
            [VALUE]
            if any(type(each) is not Import or names.project.locate(each) for each in made)
            or not value.decorators
            or not DISPATCHERS.isdisjoint(decorator_names(value))
            else []
        )
    else:
        yield VALUE


def handed(names: Names, scope: Scope, node: ast.expr, traces: bool = True) -> Iterator[Lead]:
    """What outside code may run of an object or class that it is given. It `traces` an unknown one back."""
    for each in names.meanings(scope, node):
        if isinstance(each, Instance | Class):
            yield Hub("object", scope=each.scope)
        elif not traces:
            continue
        elif each is None and isinstance(node, ast.Attribute):
            yield Hub("handed", node.attr)
        elif (
            each is None
            and isinstance(node, ast.Name)
            and (owner := scope.owner(node.id))
            and node.id in owner.positional
        ):
            yield Hub("handed", node.id, owner)


def _member(names: Names, base: Meaning, name: str) -> Iterator[Lead]:
    """What may run on an object, besides the methods that it is known to have."""
    if name == "__class__":
        yield from (Hub("method", "__init__"), Hub("method", "__new__"))
    elif isinstance(base, Instance | Class):
        classes, members = names.classes, names.members(base, name)
        if members or not name.startswith("__"):
            yield Hub("stored", name, base.scope)
        if not any(members) and classes.has_outside_code(base.scope):
            yield Hub("object", scope=base.scope)
        if any(type(each) is Function and each.scope.decorators for each in members) or (
            not members and names.members(base, "__getattr__")
        ):
            yield VALUE  # A property or a hook may give any function.
        if not members and name in ("__str__", "__format__"):
            yield from (Hub("method", "__str__"), Hub("method", "__repr__"))
        elif (
            not members and name.startswith("__") and name != "__init__" and not classes.is_whole(base.scope)
        ):
            yield SPECIAL  # A builtin container passes it on to its items.
    elif type(base) is Import:
        yield Hub("stored", name)
    elif not are_plain([base]):
        yield Hub("method", name)
