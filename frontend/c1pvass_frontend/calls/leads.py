"""Where each call, operator and attribute access of a function may possibly lead."""

import ast
import re
import sys
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from c1pvass_frontend.calls import library
from c1pvass_frontend.calls.callbacks import functions_in
from c1pvass_frontend.calls.hubs import ANY_NAME, SPECIAL, Hub, HubKind, Lead, callees, handed, known_callees
from c1pvass_frontend.calls.invocations import accessed, used
from c1pvass_frontend.calls.meanings import (
    Class,
    Function,
    Instance,
    Invocation,
    Meaning,
    MethodCaller,
    Table,
    Text,
    are_plain,
    are_scalar,
)
from c1pvass_frontend.calls.natures import Nature, library_name, nature_of
from c1pvass_frontend.calls.protocols import Use, place_of, uses
from c1pvass_frontend.calls.replacements import origins
from c1pvass_frontend.index.decorators import TRANSPARENT, decorator_name, is_context_manager
from c1pvass_frontend.index.scopes import Import, Scope
from c1pvass_frontend.index.terms import arguments_of, is_integer_literal, is_own_object, keys, last_name

if TYPE_CHECKING:
    from c1pvass_frontend.calls.graph import CallGraph

_FORMATTING = ("__format__", "__str__", "__repr__")
_FINDING = ("__hash__", "__eq__")
_ORDERING = ("__lt__", "__le__", "__gt__", "__ge__")
_FIELD = re.compile(r"\{[^{}]*\}")
_KEYED = ("__getitem__", "__setitem__", "__delitem__", "__contains__")
_ITERATING = ("__iter__", "__next__", "__getitem__", "__len__")
_ALSO: dict[str, tuple[str, ...]] = {
    "__iter__": _ITERATING,
    "__aiter__": ("__anext__",),
    "__reversed__": _ITERATING,
    "__contains__": (*_ITERATING, *_FINDING),
    "__getitem__": ("__missing__", "__class_getitem__"),
    "__format__": _FORMATTING,
    **dict.fromkeys(_ORDERING, (*_ORDERING, "__eq__")),
    "__int__": ("__index__", "__trunc__"),
    **dict.fromkeys(("__float__", "__mul__", "__rmul__"), ("__index__",)),
}
"""What Python may run instead of a special method, or after it."""
_THROUGH_CONTAINERS = {
    *_FORMATTING,
    *_FINDING,
    "__ne__",
    "__lt__",
    "__le__",
    "__gt__",
    "__ge__",
    "__missing__",
}
"""A builtin container passes these on to its items, or to its factory."""
_BUILTINS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys((*library.EXCEPTIONS, *library.INERT, "object.__new__"), ()),
    **dict.fromkeys(("list", "tuple", "enumerate", "zip", "iter", "reversed", "map"), _ITERATING),
    **dict.fromkeys(("set", "frozenset", "dict"), (*_ITERATING, *_FINDING)),
    **dict.fromkeys(("sorted", "min", "max"), (*_ITERATING, "__lt__", "__gt__", "__eq__")),
    **dict.fromkeys(("any", "all", "filter"), (*_ITERATING, "__bool__")),
    **dict.fromkeys(
        ("len", "repr", "str", "hash", "bool", "int", "float", "abs", "next", "format", "dir"), ()
    ),
    **dict.fromkeys(("range", "chr", "hex", "bin"), ("__index__",)),
    "sum": (*_ITERATING, "__add__", "__radd__"),
}
"""The special methods that each may run on its arguments, besides those that `protocols` knows."""
_REFLECTIVE: dict[str, HubKind] = {
    "getattr": "read",
    "hasattr": "read",
    "setattr": "write",
    "delattr": "write",
}
_RUNNING = {"submit", "run", "call", "run_until_complete", "callback", *library.CALLING_METHODS}
_DISPATCHING = re.compile(
    "run|process|dispatch|emit|fire|notify|trigger|publish|mainloop|close|set_result|execute|parse"
)
_SAME_STACK = sys.stdlib_module_names - {"threading", "multiprocessing", "asyncio", "tkinter", "weakref"}
"""The modules whose objects call what they were made with from within their own methods."""
_ON_OPERANDS = ("special", "object", "handed", "read", "write")
_STORING = ("append", "appendleft", "insert")
_HASHING = (ast.Dict, ast.Set, ast.SetComp, ast.DictComp)


class Step(NamedTuple):
    node: Any
    lead: Lead
    operands: tuple[ast.expr, ...] | None = ()
    """The lead is a special method or a property of one of these, or of what they hold. With `None` it is
    what the node calls, and with none at all it may run on anything.
    """


def leads_of(graph: "CallGraph", scope: Scope) -> list[Step]:
    return list(dict.fromkeys(_Leads(graph, scope).all()))


def _splatted(node: ast.Call | ast.Dict) -> list[ast.expr]:
    """The operands of its `**`."""
    if isinstance(node, ast.Call):
        return [each.value for each in node.keywords if each.arg is None]
    return [value for key, value in zip(node.keys, node.values, strict=True) if key is None]


def _methods(names: Iterable[str]) -> list[Lead]:
    return [Hub("method", each) for each in names]


class _Leads:
    def __init__(self, graph: "CallGraph", scope: Scope) -> None:
        self._graph, self._names, self._scope = graph, graph.names, scope
        usage = graph.usage(scope)
        started = {name for name, each in scope.defaults.items() if is_integer_literal(each)}
        counters = usage.counters & usage.limited & (usage.stepped | started) if scope.is_function else set()
        self._counters = counters.difference(scope.method.positional[:1] if scope.method else ())

    def all(self) -> Iterator[Step]:
        scope = self._scope
        for call in scope.calls:
            yield from self._call(call)
        for attribute in (*scope.attributes, *scope.stores):
            yield from (Step(attribute, each, (attribute.value,)) for each in self._access(attribute))
        for node in scope.nodes:
            for use in uses(scope, node):
                if leads := list(self._use(use)):
                    place, operands = place_of(node, use), self._objects([use.operand, *use.args])
                    yield from (Step(place, each, operands) for each in leads)
        yield from self._others()

    def _objects(self, nodes: Iterable[ast.expr]) -> tuple[ast.expr, ...]:
        return tuple(each for each in nodes if not self._is_scalar(each)) or (ast.Constant(None),)

    def _others(self) -> Iterator[Step]:
        scope = self._scope
        for node in scope.nodes:
            if type(node) in (
                ast.BinOp,
                ast.MatchClass,
                ast.MatchValue,
                ast.MatchSequence,
                ast.MatchMapping,
                *_HASHING,
            ):
                operands = self._objects([node.left, node.right]) if type(node) is ast.BinOp else ()
                yield from (Step(node, each, operands) for each in self._indirect(node))
            if type(node) in (ast.Call, ast.Dict) and not all(
                are_plain(self._of(each)) for each in _splatted(node)
            ):
                yield from (Step(node, each) for each in _methods(("keys", "__getitem__")))
            elif type(node) is ast.Raise:
                for raised in (node.exc, node.cause):
                    if isinstance(raised, ast.Name | ast.Attribute):
                        yield from (
                            Step(raised, each) for each in known_callees(self._names, self._of(raised))
                        )
            elif type(node) is ast.comprehension and node.is_async:
                yield from (Step(node.iter, each) for each in _methods(("__aiter__", "__anext__")))
            elif type(node) is ast.Slice and not all(
                map(self._is_scalar, filter(None, (node.lower, node.upper, node.step)))
            ):
                yield Step(node, Hub("method", "__index__"))
        for maker in (each.func for each in scope.decorators if isinstance(each, ast.Call)):
            for each in self._names.meanings(scope.parent or scope, maker):
                if type(each) is Function and is_context_manager(each.scope):
                    yield Step(maker, each.scope)
        for child in scope.children:
            if child.is_class:
                yield from (Step(child.node, each) for each in (child, *self._making(child)))
            for decorator in child.decorators:
                if decorator_name(scope, decorator) not in TRANSPARENT:
                    yield from (Step(decorator, each) for each in (child, *self._callees(decorator)))

    def _of(self, node: ast.expr) -> list[Meaning]:
        return self._names.meanings(self._scope, node.value if isinstance(node, ast.Starred) else node)

    def _callees(self, node: ast.expr) -> Iterator[Lead]:
        return callees(self._names, self._scope, node)

    def _is_scalar(self, node: ast.expr) -> bool:
        while type(node) is ast.BinOp and type(node.right) is ast.Constant:
            node = node.left
        return (
            type(node) is ast.Constant
            or not self._counters.isdisjoint(keys(node))
            or are_scalar(self._of(node))
        )

    def _call(self, call: ast.Call) -> Iterator[Step]:
        names, scope, func = self._names, self._scope, call.func
        found, name = self._graph.finder.resolve(names, scope, call), library_name(names, scope, func)
        nature = nature_of(names, scope, call) if found.is_open else "call"
        callees: list[Lead] = [each.scope for each in found.targets]
        if isinstance(func, ast.Attribute):
            callees += self._overrides(func.value, func.attr)
        if not name or (nature == "call" and name not in library.BUILTINS):
            callees += (each for each in self._callees(func) if not _is_preset_of(each, found.targets))
        holder = [] if name else [func.value if isinstance(func, ast.Attribute) else func]
        is_as_written = found.subject not in call.args
        yield from (Step(call, each, None if is_as_written else ()) for each in callees)
        for each in self._besides(call, found, name, nature):
            is_special = type(each) is Hub and each.kind == "method" and str(each.name).endswith("__")
            is_on_operand = is_special or getattr(each, "kind", "") in _ON_OPERANDS
            yield Step(call, each, self._objects([*holder, *arguments_of(call)]) if is_on_operand else ())

    def _besides(self, call: ast.Call, found: Invocation, name: str | None, nature: Nature) -> Iterator[Lead]:
        """What a call may run other than its callee."""
        func = call.func
        if isinstance(func, ast.Attribute):
            yield from self._built_in(func.value) if found.is_open else ()
            yield from self._callees(func.value) if func.attr in ("__call__", "__wrapped__") else ()
            if func.attr in ("index", "count", "remove") and not self._is_scalar(func.value):
                yield Hub("method", "__eq__")
        if not found.is_open:
            yield from self._functions(call)
        elif nature == "message":
            yield from (Hub("output"), *self._special(call, _FORMATTING))
            for stream in (each.value for each in call.keywords if each.arg == "file"):
                yield from _methods(() if type(self._of(stream)[0]) is Import else ("write", "flush"))
        elif name:
            yield from self._library(call, name, nature == "call")
        elif isinstance(func, ast.Attribute):
            yield from self._method(call, func, nature == "call")
        elif all(type(each) is Class for each in self._of(func)):
            yield from self._construction(call)
        else:
            yield from self._handed(call, is_open_code=True)

    def _overrides(self, receiver: ast.expr, name: str) -> Iterator[Lead]:
        for base in self._of(receiver):
            if type(base) is Instance and base.after:
                yield Hub("super", name, base.after)
            elif isinstance(base, Instance | Class) and not base.exact:
                yield Hub("override", name, base.scope)
            if isinstance(base, Instance | Class) and not getattr(base, "after", None):
                yield Hub("replaced", name, base.scope)
        yield from self._held(receiver, [name])

    def _held(self, receiver: ast.expr, methods: Iterable[str]) -> Iterator[Lead]:
        """The class of what an attribute holds is known only from the stores that are near."""
        if None not in self._of(receiver):
            for attribute, cls in origins(self._names, self._scope, receiver):
                yield from (Hub("held", each, cls, attribute) for each in methods)

    def _built_in(self, holder: ast.expr) -> Iterator[Lead]:
        """What an object of the standard library was made with, as in `JSONDecoder(object_hook=revive)`."""
        module, name = self._scope.module, last_name(holder) or ""
        kept = module.stores if isinstance(holder, ast.Attribute) else module.top.bindings
        for _, scope, _, value in kept.get(name, ()):
            if not isinstance(value, ast.Call):
                continue
            maker = library_name(self._names, scope, value.func) or ""
            if maker.partition(".")[0] in _SAME_STACK:
                for node in arguments_of(value):
                    yield from known_callees(self._names, functions_in(self._names, scope, node))
                    yield from handed(self._names, scope, node) if is_own_object(scope, node) else ()

    def _construction(self, call: ast.Call) -> Iterator[Lead]:
        yield from self._functions(call)
        for each in self._of(call.func):
            if type(each) is Class and self._names.classes.has_outside_code(each.scope):
                yield from (Hub("object", scope=each.scope), *self._handed(call, is_open_code=True))
            elif type(each) is Class and self._has_metaclass(each.scope):
                yield Hub("method", "__call__")

    def _making(self, cls: Scope) -> list[Lead]:
        """What a `class` statement runs."""
        return _methods(
            (
                "__init_subclass__",
                "__set_name__",
                *(("__new__", "__init__") if self._has_metaclass(cls) else ()),
            )
        )

    def _has_metaclass(self, cls: Scope) -> bool:
        return any(getattr(each.node, "keywords", ()) for each in self._names.classes.lineage(cls))

    def _library(self, call: ast.Call, name: str, is_unknown: bool) -> Iterator[Lead]:
        if name in ("eval", "exec"):
            yield Hub("named", ANY_NAME)
        elif name in _REFLECTIVE:
            yield from self._reflection(call, _REFLECTIVE[name])
        elif name in ("isinstance", "issubclass"):
            classes = (
                each
                for node in call.args[1:]
                for part in getattr(node, "elts", [node])
                for each in self._of(part)
            )
            if any(
                type(each) is Class
                and (self._has_metaclass(each.scope) or self._names.members(each, "__subclasshook__"))
                for each in classes
            ):
                yield from _methods(("__instancecheck__", "__subclasscheck__", "__subclasshook__"))
        elif name in _BUILTINS:
            yield from self._builtin(call, name)
        elif f"{name.rpartition('.')[0]}." in library.SCALAR_MODULES:
            yield from self._special(call, ("__float__", "__index__", "__fspath__"))
        else:
            calls_values = name in library.CALLERS | library.ITEM_CALLERS | library.KEY_CALLERS
            is_open = (is_unknown or name == "json.dumps") and not name.startswith(("copy.", "os."))
            yield from self._handed(call, is_open, calls_values)

    def _reflection(self, call: ast.Call, kind: HubKind) -> Iterator[Lead]:
        for base in self._of(call.args[0]) if len(call.args) > 1 else ():
            for text in self._of(call.args[1]) if base is None or type(base) is Instance else ():
                yield Hub(
                    kind,
                    text if type(text) is Text else ANY_NAME,
                    base.scope if type(base) is Instance else None,
                )

    def _builtin(self, call: ast.Call, name: str) -> Iterator[Lead]:
        called = [each.value for each in call.keywords if each.arg == "key"]
        called += call.args[:1] if name in ("map", "filter") or (name == "iter" and call.args[1:]) else []
        for node in called:
            is_builtin = library_name(self._names, self._scope, node) in library.BUILTINS
            yield from [SPECIAL] if is_builtin else self._callees(node)
        are_builtin = all(are_plain(self._of(each)) for each in call.args if each not in called)
        yield from self._special(
            call, [each for each in _BUILTINS[name] if not are_builtin or each not in _ITERATING]
        )

    def _method(self, call: ast.Call, func: ast.Attribute, is_unknown: bool) -> Iterator[Lead]:
        name = func.attr
        is_builtin = name in library.BUILTIN_METHODS and (
            not is_unknown or name in library.ADDERS | library.REMOVERS
        )
        if name in ("format", "format_map"):
            yield from (*self._special(call, _FORMATTING), *self._fields(call, func.value))
        elif name in ("join", "extend"):
            yield from self._special(call, _ITERATING)
        elif is_builtin and name != "sort":
            yield from self._special(
                call, () if name in _STORING else (*_FINDING, *(_ITERATING if name == "update" else ()))
            )
        else:
            yield from self._handed(call, not are_plain(self._of(func.value)), calls_values=name in _RUNNING)
            yield from _methods(["__lt__"] if name == "sort" else [])
            yield from self._scheduled(func.value) if _DISPATCHING.match(name) else ()

    def _scheduled(self, holder: ast.expr) -> Iterator[Lead]:
        """The functions that other calls hand to an object of this name, as `timer.enter(1, tick)` does."""
        module, name = self._scope.module, last_name(holder) or ""
        places = [(scope, name) for scope in (module.top, *module.mentioners.get(name, ()))]
        for binding in (*module.top.bindings.get(name, ()), *module.stores.get(name, ())):
            makers = module.namesakes.get(last_name(getattr(binding.value, "func", None)) or "", ())
            places += [(maker, last_name(each) or "") for maker in makers for each in maker.returns]
        for scope, known_as in places:
            for call in scope.calls:
                if isinstance(call.func, ast.Attribute) and last_name(call.func.value) == known_as:
                    functions = (
                        each for node in arguments_of(call) for each in functions_in(self._names, scope, node)
                    )
                    yield from known_callees(self._names, functions)

    def _fields(self, call: ast.Call, template: ast.expr) -> Iterator[Lead]:
        """`"{0.name[1]}".format(user)` reads attributes and items."""
        for text in self._of(template):
            if type(text) is Text and text.whole:
                fields = "".join(_FIELD.findall(text.prefix))
                yield from (Hub("read", Text(each, whole=True)) for each in re.findall(r"\.(\w+)", fields))
                yield from _methods(
                    ["__getitem__"] if "[" in fields or last_name(call.func) != "format" else []
                )
            else:
                own = (
                    each for node in arguments_of(call) for each in self._of(node) if type(each) is Instance
                )
                yield from (Hub("read", ANY_NAME, each.scope) for each in own)

    def _functions(self, call: ast.Call) -> Iterator[Lead]:
        """Those of the project that a call is handed."""
        handed = (each for node in arguments_of(call) for each in self._of(node))
        return known_callees(self._names, (each for each in handed if type(each) in (Function, MethodCaller)))

    def _handed(self, call: ast.Call, is_open_code: bool, calls_values: bool = False) -> Iterator[Lead]:
        """What code out of view may do with its arguments. Open code may call any of their methods."""
        package = (library_name(self._names, self._scope, call.func) or "").partition(".")[0]
        is_known = package in sys.stdlib_module_names or package in library.BUILTINS
        is_foreign = not is_known and (bool(package) or isinstance(call.func, ast.Name))
        pending = list(arguments_of(call))
        for node in pending:
            if isinstance(node, ast.Tuple | ast.List | ast.Set | ast.Dict):
                pending += node.values if isinstance(node, ast.Dict) else node.elts
            elif not self._is_scalar(node):
                yield from self._callees(node) if calls_values else ()
                yield from handed(self._names, self._scope, node, is_foreign) if is_open_code else ()
                for each in self._of(node):
                    yield from self._given_away(node, each)

    def _given_away(self, node: ast.expr, meaning: Meaning) -> Iterator[Lead]:
        if type(meaning) in (Function, MethodCaller, Class, Import):
            yield from known_callees(self._names, [meaning])
            return
        yield SPECIAL
        if type(meaning) is Table:
            held = self._names.elements(self._scope, node)
            yield from known_callees(self._names, (each for each in held if type(each) is Function))
        elif meaning is None and isinstance(node, ast.Attribute):
            yield Hub("named", Text(node.attr, whole=True))

    def _special(self, call: ast.Call, methods: Iterable[str]) -> list[Lead]:
        return [] if all(map(self._is_scalar, arguments_of(call))) else _methods(methods)

    def _access(self, node: ast.Attribute) -> Iterator[Lead]:
        yield from (each.scope for each in accessed(self._names, self._scope, node).targets)
        kind: HubKind = "read" if isinstance(node.ctx, ast.Load) else "write"
        for base in self._of(node.value):
            if type(base) is Import and None in self._of(node):
                yield Hub("function", "__getattr__")
            if type(base) is Class and None in self._of(node):
                owner = None if self._has_metaclass(base.scope) else base.scope
                yield Hub(kind, Text(node.attr, whole=True), owner)
            if base is None or type(base) is Instance or (type(base) is Import and not base.is_standard):
                yield Hub(kind, Text(node.attr, whole=True), base.scope if type(base) is Instance else None)

    def _use(self, use: Use) -> Iterator[Lead]:
        operand, first = use.operand, use.methods[0]
        if first in _KEYED and not isinstance(use.args[0], ast.Slice) and not self._is_scalar(use.args[0]):
            yield from _methods((*_FINDING, "__index__"))
        if self._is_scalar(operand):
            return
        found, methods = used(self._names, self._scope, use), (*use.methods, *_ALSO.get(first, ()))
        yield from (each.scope for each in found.targets)
        yield from self._held(operand, methods)
        if first in ("__copy__", "__deepcopy__"):
            yield SPECIAL
        elif are_plain(self._of(operand)):
            yield from _methods(
                each for each in methods if each in _THROUGH_CONTAINERS or first == "__next__"
            )
        elif found.is_open:
            yield from _methods(methods)
        else:
            yield from (each for method in use.methods for each in self._overrides(operand, method))
            yield from _methods(["__next__"] if first == "__iter__" else [])

    def _indirect(self, node: Any) -> list[Lead]:
        """Syntax that runs special methods of values that it is not plainly applied to."""
        if isinstance(node, ast.MatchClass):
            read = [Text(each, whole=True) for each in node.kwd_attrs] + [ANY_NAME][: len(node.patterns)]
            return [Hub("read", each) for each in read]
        if isinstance(node, ast.pattern):
            return _methods((*_FINDING, *_ITERATING))
        if isinstance(node, ast.BinOp):
            is_keyed = isinstance(node.left, ast.Constant) and "%(" in str(node.left.value)
            return (
                _methods((*_FORMATTING, "__getitem__") if is_keyed else _FORMATTING)
                if isinstance(node.op, ast.Mod) and not self._is_scalar(node.right)
                else []
            )
        hashed = (
            [node.key]
            if isinstance(node, ast.DictComp)
            else [node.elt]
            if isinstance(node, ast.SetComp)
            else getattr(node, "keys", None) or getattr(node, "elts", [])
        )
        return [] if all(map(self._is_scalar, filter(None, hashed))) else _methods(_FINDING)


def _is_preset_of(lead: Lead, targets: Iterable[Function]) -> bool:
    return type(lead) is Hub and lead.kind == "preset" and any(each.scope is lead.scope for each in targets)
