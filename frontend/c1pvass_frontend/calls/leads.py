"""Where each call, operator and attribute access of a function may possibly lead.

A lead is a function, or a `Hub` that stands for many: all the methods of a name, say. What a hub holds
depends on the files in view, and is for `reach` to say.
"""

import ast
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from c1pvass_frontend.calls import library
from c1pvass_frontend.calls.invocations import accessed, bodies_of, used
from c1pvass_frontend.calls.meanings import (
    CONTAINER,
    Class,
    Function,
    Instance,
    Meaning,
    MethodCaller,
    Plain,
    Table,
    Text,
    are_plain,
    are_scalar,
)
from c1pvass_frontend.calls.natures import library_name, nature_of
from c1pvass_frontend.calls.protocols import Use, place_of, uses
from c1pvass_frontend.index.decorators import TRANSPARENT, decorator_name
from c1pvass_frontend.index.scopes import Import, Scope
from c1pvass_frontend.index.terms import arguments_of, called_name, keys

if TYPE_CHECKING:
    from c1pvass_frontend.calls.graph import CallGraph


class Hub(NamedTuple):
    """| Kind        | Stands for                                                              |
    |-------------|-------------------------------------------------------------------------|
    | `method`    | every method `name`                                                     |
    | `override`  | the method `name` in the subclasses of `scope`; `super` for those after |
    | `attribute` | what reading `name` runs, on any object or on one of `scope`; `store`   |
    | `named`     | every function whose name fits the pattern `name`                       |
    | `object`    | every method of `scope`, for outside code that is handed an instance    |
    | `special`   | every special method that outside code may use                          |
    | `value`     | every function that escapes                                             |
    | `import`    | what the import `name` gives                                            |
    | `preset`    | the function `scope`, with other arguments than a call shows            |
    """

    kind: Literal[
        "method",
        "override",
        "super",
        "attribute",
        "store",
        "named",
        "object",
        "special",
        "value",
        "import",
        "preset",
    ]
    name: str | Text | Import = ""
    scope: Scope | None = None

    @property
    def is_guess(self) -> bool:
        """Whether nothing but a name, or not even that, speaks for what it holds."""
        return self.scope is None and self.kind != "import"


Lead = Scope | Hub
VALUE, SPECIAL = Hub("value"), Hub("special")

_FORMATTING = ("__format__", "__str__", "__repr__")
_FINDING = ("__hash__", "__eq__")
_KEYED = ("__getitem__", "__setitem__", "__delitem__", "__contains__")
_ITERATING = ("__iter__", "__next__", "__getitem__", "__len__")
_ALSO: dict[str, tuple[str, ...]] = {
    "__iter__": _ITERATING,
    "__aiter__": ("__anext__",),
    "__reversed__": _ITERATING,
    "__contains__": (*_ITERATING, *_FINDING),
    "__getitem__": ("__missing__", "__class_getitem__"),
    "__format__": _FORMATTING,
    "__int__": ("__index__", "__trunc__"),
    "__float__": ("__index__",),
}
"""What Python may run instead of a special method, or after it."""
_THROUGH_CONTAINERS = {*_FORMATTING, *_FINDING, "__ne__", "__lt__", "__le__", "__gt__", "__ge__"}
"""A builtin container passes these on to its items."""
_BUILTINS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("list", "tuple", "enumerate", "zip", "iter", "reversed", "map"), _ITERATING),
    **dict.fromkeys(("set", "frozenset", "dict"), (*_ITERATING, *_FINDING, "keys")),
    **dict.fromkeys(("sorted", "min", "max"), (*_ITERATING, "__lt__", "__gt__", "__eq__")),
    **dict.fromkeys(("any", "all", "filter"), (*_ITERATING, "__bool__")),
    **dict.fromkeys(("isinstance", "issubclass"), ("__instancecheck__", "__subclasscheck__")),
    **dict.fromkeys(("len", "repr", "str", "hash", "bool", "int", "float", "abs", "next", "format"), ()),
    **dict.fromkeys(library.EXCEPTIONS, ()),
    "sum": (*_ITERATING, "__add__", "__radd__"),
}
_REFLECTIVE = {"getattr": "attribute", "hasattr": "attribute", "setattr": "store", "delattr": "store"}
_RUNNING = {
    "submit",
    "run",
    "start",
    "call",
    "run_until_complete",
    "result",
    "callback",
    *library.CALLING_METHODS,
}


def leads_of(graph: "CallGraph", scope: Scope) -> list[tuple[Any, Lead]]:
    """Each with the node that it starts from."""
    return list(dict.fromkeys(_Leads(graph, scope).all()))


class _Leads:
    def __init__(self, graph: "CallGraph", scope: Scope) -> None:
        self._graph, self._names, self._scope = graph, graph.names, scope

    def all(self) -> Iterator[tuple[Any, Lead]]:
        scope = self._scope
        for call in scope.calls:
            yield from ((call, each) for each in self._call(call))
        for attribute in (*scope.attributes, *scope.stores):
            yield from ((attribute, each) for each in self._access(attribute))
        for node in scope.nodes:
            for use in uses(scope, node):
                yield from ((place_of(node, use), each) for each in self._use(use))
            if type(node) in _OTHER_SYNTAX:
                yield from ((node, each) for each in self._other(node))
        for child in scope.children:
            if child.is_class:
                yield child.node, child
            for decorator in (
                each for each in child.decorators if decorator_name(scope, each) not in TRANSPARENT
            ):
                yield from ((decorator, each) for each in (child, *self._running(self._of(decorator))))

    def _of(self, node: ast.expr) -> list[Meaning]:
        return self._names.meanings(self._scope, node.value if isinstance(node, ast.Starred) else node)

    def _is_scalar(self, node: ast.expr) -> bool:
        if isinstance(node, ast.Constant):
            return True
        if isinstance(node, ast.BinOp) and isinstance(node.right, ast.Constant):
            return (
                self._is_scalar(node.left)
                if not isinstance(node.left, ast.BinOp)
                else are_scalar(self._of(node))
            )
        if isinstance(node, ast.Name | ast.Attribute) and self._scope.is_function:
            usage = self._graph.usage(self._scope)
            if (
                keys(node) <= usage.integers
                and keys(node) <= usage.limited
                and not keys(node) <= usage.others
            ):
                return True
        return are_scalar(self._of(node))

    def _call(self, call: ast.Call) -> Iterator[Lead]:
        scope, func = self._scope, call.func
        found, name = (
            self._graph.finder.resolve(self._names, scope, call),
            library_name(self._names, scope, func),
        )
        yield from (each.scope for each in found.targets)
        if isinstance(func, ast.Attribute):
            yield from self._overrides(func.value, func.attr)
        for each in self._of(func) if found.constructs or isinstance(func, ast.Name) else ():
            if type(each) is Class and not each.exact:
                yield from (Hub("override", maker, each.scope) for maker in ("__init__", "__new__"))
        if not found.is_open:
            yield from self._functions(call)
        elif name:
            yield from self._library(call, name)
        elif isinstance(func, ast.Attribute):
            yield from self._method(call, func)
        else:
            yield from self._value(call)

    def _overrides(self, receiver: ast.expr, name: str) -> Iterator[Lead]:
        for base in self._of(receiver):
            if type(base) is Instance and base.after:
                yield Hub("super", name, base.after)
            elif isinstance(base, Instance | Class) and not base.exact:
                yield Hub("override", name, base.scope)

    def _running(self, callees: list[Meaning]) -> Iterator[Lead]:
        for body in (each for callee in callees for each in bodies_of(self._names, callee)):
            if type(body) is Function:
                yield Hub("preset", scope=body.scope) if body.preset_in else body.scope
            elif type(body) is Import and self._names.project.locate(body):
                yield Hub("import", body)
            elif type(body) is MethodCaller:
                yield from self._named(body.scope, body.name)
            elif body is None:
                yield VALUE

    def _named(self, scope: Scope, name: ast.expr) -> Iterator[Lead]:
        for text in self._names.meanings(scope, name):
            yield Hub("named", text if type(text) is Text else Text())

    def _value(self, call: ast.Call) -> Iterator[Lead]:
        """A call of a variable, or of what some expression gives."""
        scope, callees = self._scope, self._of(call.func)
        if all(type(each) is Class for each in callees):
            for each in callees:
                if type(each) is Class and self._names.classes.has_outside_code(each.scope):
                    yield from (Hub("object", scope=each.scope), *self._handed(call, is_open_code=True))
            return
        if nature_of(self._names, scope, call) == "call":
            yield from self._running(callees)
            yield from self._handed(call, is_open_code=True)
        for other in scope.calls if None in callees else ():
            if called_name(other) == "getattr" and len(other.args) > 1:
                yield from self._named(scope, other.args[1])
            elif called_name(other) in ("globals", "locals", "vars"):
                yield Hub("named", Text())

    def _library(self, call: ast.Call, name: str) -> Iterator[Lead]:
        own = [
            each
            for each in self._of(call.func)
            if type(each) is not Import or self._names.project.locate(each)
        ]
        nature = nature_of(self._names, self._scope, call)
        is_builtin = "." not in name and name in library.BUILTINS
        if own and not is_builtin and nature == "call":
            yield from self._running(own)
            if isinstance(call.func, ast.Attribute) and None in own:
                yield Hub("method", call.func.attr)
        if name in ("eval", "exec"):
            yield Hub("named", Text())
        elif name in _REFLECTIVE and len(call.args) > 1 and not are_plain(self._of(call.args[0])):
            for text in self._of(call.args[1]):
                yield Hub(
                    "store" if _REFLECTIVE[name] == "store" else "attribute",
                    text if type(text) is Text else Text(),
                )
        elif name in _BUILTINS:
            yield from self._builtin(call, name)
        elif nature == "message":
            yield from self._special(call, _FORMATTING)
        elif name not in library.INERT and f"{name.rpartition('.')[0]}." not in library.SCALAR_MODULES:
            yield from self._handed(
                call, is_open_code=nature == "call" and name not in ("copy.copy", "copy.deepcopy")
            )
            if name in library.CALLERS or name in library.ITEM_CALLERS or name in library.KEY_CALLERS:
                yield from self._running([each for node in arguments_of(call) for each in self._of(node)])

    def _builtin(self, call: ast.Call, name: str) -> Iterator[Lead]:
        called = [each.value for each in call.keywords if each.arg == "key"]
        called += (
            call.args[:1] if name in ("map", "filter") or (name == "iter" and len(call.args) > 1) else []
        )
        for node in (each for each in called if not isinstance(each, ast.Constant)):
            is_builtin = library_name(self._names, self._scope, node) in library.BUILTINS
            yield from [SPECIAL] if is_builtin else self._running(self._of(node))
        are_builtin = all(are_plain(self._of(each)) for each in call.args if each not in called)
        yield from self._special(
            call, tuple(each for each in _BUILTINS[name] if not are_builtin or each not in _ITERATING)
        )

    def _method(self, call: ast.Call, func: ast.Attribute) -> Iterator[Lead]:
        name, receivers = func.attr, self._of(func.value)
        for base in receivers:
            if isinstance(base, Instance | Class):
                yield from self._missing_member(base, name)
            elif type(base) is Plain and base is not CONTAINER and base.maker not in library.INERT_MAKERS:
                continue
            elif not are_plain([base]):
                yield Hub("method", name)
        nature = nature_of(self._names, self._scope, call)
        is_builtin = name in library.BUILTIN_METHODS and (
            nature != "call" or name in library.ADDERS | library.REMOVERS
        )
        if nature == "message" or name == "format":
            yield from self._special(call, _FORMATTING)
        elif is_builtin and name not in library.CALLING_METHODS:
            methods = _ITERATING if name in ("join", "extend", "update") else ()
            yield from self._special(
                call,
                methods
                if name in ("append", "appendleft", "insert", "join", "extend")
                else methods + _FINDING,
            )
        else:
            yield from self._handed(
                call, is_open_code=not are_plain(receivers), calls_values=name in _RUNNING
            )
            yield from [Hub("method", "__lt__")] if name == "sort" else []

    def _missing_member(self, base: Instance | Class, name: str) -> Iterator[Lead]:
        """What may run on an object of a known class, besides the methods that it is known to have."""
        names = self._names
        found = names.attribute(base, name)
        yield from self._running([each for each in found if each and type(each) is not Function])
        if None not in found:
            return
        is_member = any(names.members(base, name))
        if not is_member and names.classes.has_outside_code(base.scope):
            yield Hub("object", scope=base.scope)
        if is_member or not (name.startswith("__") or name in library.BUILTIN_METHODS):
            yield from (Hub("method", name), VALUE)
        elif not names.classes.is_whole(base.scope):
            yield Hub(
                "method",
                "__repr__" if name in _FORMATTING else "__missing__" if name == "__getitem__" else "__hash__",
            )
        elif not name.startswith("__"):
            yield Hub("method", name)
        elif name in _FORMATTING:
            yield from (Hub("method", each) for each in _FORMATTING[_FORMATTING.index(name) + 1 :])

    def _functions(self, call: ast.Call) -> Iterator[Lead]:
        """Those of the project that a call is handed."""
        for meaning in (each for node in arguments_of(call) for each in self._of(node)):
            if type(meaning) in (Function, MethodCaller):
                yield from self._running([meaning])

    def _handed(self, call: ast.Call, is_open_code: bool, calls_values: bool = False) -> Iterator[Lead]:
        """What code out of view may do with its arguments. Open code may call any of their methods."""
        pending = list(arguments_of(call))
        for node in pending:
            if isinstance(node, ast.Tuple | ast.List | ast.Set | ast.Dict):
                pending += node.values if isinstance(node, ast.Dict) else node.elts
            elif not self._is_scalar(node):
                for each in self._of(node):
                    yield from self._given_away(node, each, is_open_code, calls_values)

    def _given_away(
        self, node: ast.expr, meaning: Meaning, is_open_code: bool, calls_values: bool
    ) -> Iterator[Lead]:
        if type(meaning) in (Function, MethodCaller, Class, Import):
            yield from (each for each in self._running([meaning]) if each != VALUE)
        elif type(meaning) is Table:
            held = self._names.elements(self._scope, node)
            yield from (SPECIAL, *self._running([each for each in held if type(each) is Function]))
        elif type(meaning) is Instance and is_open_code:
            yield from (SPECIAL, Hub("object", scope=meaning.scope))
        else:
            yield SPECIAL
            if meaning is None and calls_values:
                yield VALUE
            if (
                meaning is None
                and isinstance(node, ast.Attribute)
                and node.attr not in self._scope.module.stores
            ):
                yield Hub("named", Text(node.attr, whole=True))

    def _special(self, call: ast.Call, methods: tuple[str, ...]) -> Iterator[Lead]:
        if methods and not all(map(self._is_scalar, arguments_of(call))):
            yield from (Hub("method", each) for each in methods)

    def _access(self, node: ast.Attribute) -> Iterator[Lead]:
        yield from (each.scope for each in accessed(self._names, self._scope, node).targets)
        kind: Literal["attribute", "store"] = "attribute" if isinstance(node.ctx, ast.Load) else "store"
        for base in self._of(node.value):
            if base is None or type(base) is Instance:
                yield Hub(kind, Text(node.attr, whole=True), base.scope if base else None)
            elif type(base) is Import and (base.level or not base.is_standard):
                yield Hub(kind, Text(node.attr, whole=True))

    def _use(self, use: Use) -> Iterator[Lead]:
        operand, first = use.operand, use.methods[0]
        has_key = first in _KEYED and not isinstance(use.args[0], ast.Slice)
        if has_key and not self._is_scalar(use.args[0]):
            yield from (Hub("method", each) for each in (*_FINDING, "__index__"))
        if self._is_scalar(operand):
            return
        found, meanings = used(self._names, self._scope, use), self._of(operand)
        yield from (each.scope for each in found.targets)
        methods = (*use.methods, *_ALSO.get(first, ()))
        if first in ("__copy__", "__deepcopy__"):
            yield SPECIAL
        elif are_plain(meanings):
            yield from (
                Hub("method", each)
                for each in methods
                if each in _THROUGH_CONTAINERS or each == "__missing__"
            )
        elif found.is_open:
            yield from (Hub("method", each) for each in methods)
        else:
            yield from (each for method in use.methods for each in self._overrides(operand, method))
            yield from [Hub("method", "__next__")] if first == "__iter__" else []

    def _other(
        self, node: ast.BinOp | ast.Dict | ast.Set | ast.SetComp | ast.DictComp | ast.Match
    ) -> Iterator[Lead]:
        """Syntax that runs special methods of values that it is not plainly applied to."""
        if isinstance(node, ast.Match):
            yield from (SPECIAL, Hub("attribute", Text()))
        elif isinstance(node, ast.BinOp):
            if isinstance(node.op, ast.Mod) and not self._is_scalar(node.right):
                yield from (Hub("method", each) for each in _FORMATTING)
        else:
            hashed = (
                getattr(node, "keys", None)
                or getattr(node, "elts", None)
                or [getattr(node, "key", None) or getattr(node, "elt", None)]
            )
            if not all(map(self._is_scalar, filter(None, hashed))):
                yield from (Hub("method", each) for each in _FINDING)


_OTHER_SYNTAX = {ast.BinOp, ast.Dict, ast.Set, ast.SetComp, ast.DictComp, ast.Match}
