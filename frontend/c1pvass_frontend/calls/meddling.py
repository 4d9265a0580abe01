"""What may change a cycle's variables or functions although none of its calls leads there."""

import ast
import os
from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from c1pvass_frontend.calls.library import ADDERS
from c1pvass_frontend.calls.meanings import Class
from c1pvass_frontend.calls.natures import resized
from c1pvass_frontend.calls.replacements import setting_decorators
from c1pvass_frontend.calls.writers import Shared
from c1pvass_frontend.index.decorators import external_name, is_context_manager, is_property
from c1pvass_frontend.index.scopes import CONSTRUCTORS, Import, Module, Scope
from c1pvass_frontend.index.terms import called_name, is_own_object, last_name, root_of

if TYPE_CHECKING:
    from c1pvass_frontend.calls.graph import CallGraph

_FUNCTION_TESTS = {"callable", "FunctionType", "isfunction", "isroutine"}


class Meddling(NamedTuple):
    scope: Scope
    node: Any
    what: str


def interruptions(cycle: Sequence[Scope], name: str, writers: Collection[Scope]) -> Iterator[Meddling]:
    """The writers of a variable that may run at a `yield` or an `await`, or at any time."""
    for writer in writers:
        what = f"lets {writer.qualified_name}() run, which may change {name}"
        yield from (Meddling(each, node, what) for each in cycle for node in _pauses(each)[:1])
        if writer.name == "__del__" or _handles_signal(writer):
            yield from (Meddling(each, node, what) for each in cycle for node in each.calls[:1])


def consumers(graph: "CallGraph", cycle: Sequence[Scope], attribute: str) -> list[Scope]:
    """The callers that set an attribute after starting a generator, even on an object of their own."""
    sites = (site for each in cycle if each.is_generator for site in graph.calls_of(each))
    return [
        site.caller
        for site in sites
        if site.caller not in cycle
        and any(each.attr == attribute and each.lineno > site.node.lineno for each in site.caller.stores)
    ]


def _pauses(function: Scope) -> list[ast.AST]:
    """A `yield from` or an `await` of a call may pause as well."""
    if not (function.is_generator or function.is_coroutine) or is_context_manager(function):
        return []
    return [each for each in function.nodes if isinstance(each, ast.Yield | ast.YieldFrom | ast.Await)]


def _handles_signal(function: Scope) -> bool:
    return any(
        external_name(scope, call.func) == "signal.signal" and function.name in map(last_name, call.args)
        for scope, call in function.module.calls_named.get("signal", ())
    )


def growing_inputs(graph: "CallGraph", cycle: Sequence[Scope]) -> Iterator[Meddling]:
    """The consumer of a generator may add to the container that it has handed to it."""
    for function in (each for each in cycle if each.is_generator):
        for site in (each for each in graph.calls_of(function) if each.caller not in cycle):
            given = set(filter(None, map(last_name, site.arguments)))
            for node, container, removes in resized(graph.names, site.caller, even_own=True):
                if not removes and last_name(container) in given and node.lineno >= site.node.lineno:
                    what = f"lets {site.caller.qualified_name}() run, which may add to {last_name(container)}"
                    yield from (Meddling(function, each, what) for each in _pauses(function)[:1])


def linked_inputs(graph: "CallGraph", cycle: Sequence[Scope]) -> Iterator[Meddling]:
    """A container may come with its own `append`, or with a view of itself."""
    for site in (site for each in cycle for site in graph.calls_of(each) if site.caller not in cycle):
        given = {each.id for each in site.arguments if isinstance(each, ast.Name)}
        for argument in site.arguments:
            match argument:
                case ast.Attribute(value=ast.Name(id=name), attr=method) if (
                    method in ADDERS and name in given
                ):
                    yield Meddling(site.caller, argument, f"lets {site.callee.title}() add to {name}")
                case ast.Call(func=ast.Attribute(value=ast.Name(id=name), attr="keys" | "values" | "items")):
                    if name in given and site.callee.item_stores:
                        yield Meddling(site.caller, argument, f"grows with {name}")


def late_imports(
    graph: "CallGraph", cycle: Sequence[Scope], name: str, writers: Collection[Scope]
) -> Iterator[Meddling]:
    """An import inside a function may run a file whose top level sets the variable."""
    paths = {each.module.path for each in writers if each.parent is None}
    bindings = (each for function in cycle for some in function.bindings.values() for each in some)
    for _, scope, statement, value in bindings if paths else ():
        if isinstance(value, Import) and (place := graph.project.locate(value)) and place.path in paths:
            yield Meddling(scope, statement, f"may change {name}")


def fresh_closures(
    graph: "CallGraph", cycle: Sequence[Scope], running: Collection[Scope]
) -> Iterator[Meddling]:
    """If the function around a member is `running`, a call may enter another closure, with other cells."""
    again = {each.node for each in running} - {each.node for each in cycle}
    for site in (each for function in cycle for each in graph.sites(function)):
        callee, maker = site.callee, site.callee.parent
        if callee in cycle and maker and maker.is_function and maker.node in again:
            is_own = called_name(site.node) == callee.name and site.caller.owner(callee.name) is maker
            tested = graph.usage(callee).tested
            if not is_own and any(callee.owner(each) is maker for each in tested):
                yield Meddling(
                    site.caller, site.node, f"may enter a new {callee.title}(), with new variables"
                )


def rebound_constants(functions: Collection[Scope], modules: Collection[Module]) -> Iterator[Meddling]:
    """`settings.STEP = 0` in one file changes what another takes for a constant."""
    stores = {
        name: (module, last_name(each.target.value))
        for module in modules
        for name, bindings in module.stores.items()
        for each in bindings
        if isinstance(each.target, ast.Attribute) and last_name(root_of(each.target)) in module.imported_names
    }
    for scope in functions if stores else ():
        top = scope.module.top
        read: list[ast.expr] = [
            each for each in scope.names if each.id in stores and scope.owner(each.id) is top
        ]
        read += [
            each
            for each in scope.attributes
            if each.attr in stores and last_name(each.value) == stores[each.attr][1]
        ]
        for node in read:
            writer = stores[last_name(node) or ""][0]
            if writer is not scope.module:
                yield Meddling(scope, node, f"may be set by {os.path.basename(writer.path)}")


def computed_counters(cycle: Sequence[Scope], shared: Shared, heirs: Collection[Scope]) -> Iterator[Meddling]:
    """An object may be or keep its own `__dict__`, and a subclass may define the attribute anew."""
    for _, scope, target, value in shared.owner.module.stores.get("__dict__", ()):
        if scope.cls is shared.owner and isinstance(value, ast.expr) and is_own_object(scope, value):
            yield Meddling(scope, target, f"lets an item stand for {shared.name}")
    for constructor in (each for each in shared.owner.children if each.name in CONSTRUCTORS):
        stores = (one for each in constructor.stores for one in constructor.module.stores[each.attr])
        for _, scope, target, value in stores:
            if scope is constructor and _opens_attributes(scope, value):
                yield Meddling(scope, target, f"may be used to change {shared.name}")
    for heir in heirs:
        if shared.name in heir.bindings:
            named = ((scope, node) for scope in cycle for node in scope.attributes)
            for scope, node in named:
                if last_name(node.value) == heir.name and any(node.attr == each.name for each in cycle):
                    yield Meddling(scope, node, f"counts in the {shared.name} of {heir.name}")
        values = (each.value for each in heir.bindings.get(shared.name, ()))
        if any(
            is_property(each) if isinstance(each, Scope) else called_name(each) == "property"
            for each in values
        ):
            read = ((scope, node) for scope in cycle for node in scope.attributes if node.attr == shared.name)
            yield from (Meddling(*each, f"is a property in {heir.name}") for each in list(read)[:1])


def _opens_attributes(scope: Scope, value: object) -> bool:
    match value:
        case (
            ast.Attribute(value=holder, attr="__dict__")
            | ast.Call(func=ast.Name(id="vars"), args=[holder])
            | ast.Call(args=[ast.Name(id="setattr"), holder, *_])
        ):
            return is_own_object(scope, holder)
    return False


def wrapped_methods(graph: "CallGraph", cycle: Sequence[Scope]) -> Iterator[Meddling]:
    """A class decorator that sets members may wrap them, and so may a metaclass that picks out functions."""
    for function in cycle:
        for cls in graph.names.classes.lineage(function.cls) if function.cls else ():
            for decorator in setting_decorators(graph.names, cls):
                yield Meddling(cls, decorator, f"may call {function.title}() with other arguments")
            for keyword in getattr(cls.node, "keywords", ()):
                makers = graph.names.everywhere.meanings(cls.parent or cls, keyword.value)
                if any(type(each) is Class and _replaces_functions(each.scope) for each in makers):
                    yield Meddling(cls, keyword.value, f"may call {function.title}() with other arguments")


def _replaces_functions(metaclass: Scope) -> bool:
    return any(
        (each.item_stores or "setattr" in each.mentioned)
        and not _FUNCTION_TESTS.isdisjoint({*each.mentioned, *(node.attr for node in each.attributes)})
        for each in metaclass.children
        if each.name in ("__new__", "__init__")
    )
