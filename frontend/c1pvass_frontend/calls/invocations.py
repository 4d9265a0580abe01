"""Which functions a call, a use of a special method or an attribute access surely or likely runs."""

import ast

from c1pvass_frontend.calls.conventions import plugins_for
from c1pvass_frontend.calls.likely import (
    asked_from_abroad,
    fits,
    is_annotated,
    likely_objects,
    likely_operands,
    likely_peer,
    likely_sibling,
    likely_stored,
)
from c1pvass_frontend.calls.meanings import (
    NOTHING,
    Class,
    Function,
    Instance,
    Invocation,
    Meaning,
    MethodCaller,
    are_scalar,
    preset,
)
from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.calls.protocols import Use
from c1pvass_frontend.index.decorators import decorator_names, is_cached, is_property
from c1pvass_frontend.index.scopes import CONSTRUCTORS, Import, Scope
from c1pvass_frontend.index.terms import is_integer_literal, last_name

HOOKS = ("__getattr__", "__getattribute__", "__setattr__")
_MAY_BE_OBJECT = {ast.Name, ast.Attribute, ast.Call, ast.Subscript}


def called(names: Names, scope: Scope, call: ast.Call) -> Invocation:
    func, args = call.func, call.args
    callees = names.meanings(scope, func)
    subject = func.value if isinstance(func, ast.Attribute) else func
    if isinstance(func, ast.Attribute) and None in callees:
        known = {each.scope for each in callees if type(each) is Function}
        callees = [
            *callees,
            *(each for each in _likely_methods(names, scope, call, func) if each.scope not in known),
        ]
    elif None in callees and (plugins := names.plugins(scope.module)):
        callees = [*callees, *map(Function, plugins_for(plugins, scope, call))]
    if not any(callees):
        return NOTHING
    if len(args) == 1 and (callers := [each for each in callees if isinstance(each, MethodCaller)]):
        receivers = names.meanings(scope, args[0])
        methods = [each for caller in callers for each in _methods(names, caller, receivers)]
        return _gather(methods if len(callers) == len(callees) else [*methods, None], args[0])
    bodies = [each for callee in callees for each in bodies_of(names, callee)]
    found = _gather(bodies, subject, tuple(args))
    return found._replace(keywords=tuple(call.keywords), constructs=Class in map(type, callees))


def _likely_methods(names: Names, scope: Scope, call: ast.Call, func: ast.Attribute) -> list[Function]:
    module = scope.module
    if func.attr not in module.function_names:
        objects = likely_sibling(names, scope, func) or asked_from_abroad(names, scope, func.value, func.attr)
    elif None not in names.meanings(scope, func.value):
        return []
    elif not module.classes_defining(func.attr):
        return likely_stored(names, scope, call, func)
    else:
        is_known = is_annotated(scope, func.value)
        objects = [] if is_known else likely_objects(names, scope, func.value, func.attr)
    methods = (each for base in objects for each in names.attribute(base, func.attr))
    return [each for each in methods if type(each) is Function and each.receiver and fits(each.scope, call)]


def _methods(names: Names, caller: MethodCaller, receivers: list[Meaning]) -> list[Meaning]:
    methods = names.named_attributes(receivers, names.meanings(caller.scope, caller.name))
    return [preset(method, caller.scope, caller.call.args[1:], caller.call.keywords) for method in methods]


def bodies_of(names: Names, callee: Meaning) -> list[Meaning]:
    """What runs when `callee` is called."""
    if type(callee) is Instance:
        return names.attribute(callee, "__call__")
    if type(callee) is not Class:
        return [callee]
    instance = Instance(callee.scope, exact=callee.exact)
    found: list[Meaning] = [
        each._replace(receiver=instance) if isinstance(each, Function) else None
        for name in ("__new__", *CONSTRUCTORS)
        for each in names.members(callee, name)
    ]
    is_customised = names.members(callee, "__new__") or any(
        each.decorators or getattr(each.node, "keywords", None)
        for each in names.classes.lineage(callee.scope)
    )
    return [*found, None] if is_customised or not found else found


def _gather(callees: list[Meaning], subject: ast.expr, args: tuple[ast.expr, ...] = ()) -> Invocation:
    functions = [each for each in callees if type(each) is Function]
    imports = tuple([each for each in callees if type(each) is Import])
    is_open = not functions or len(functions) < len(callees)
    return Invocation(tuple(dict.fromkeys(functions)), is_open, args, (), subject, imports)


def used(names: Names, scope: Scope, use: Use) -> Invocation:
    if type(use.operand) not in _MAY_BE_OBJECT or not scope.module.has_special_methods:
        return NOTHING
    bases = names.meanings(scope, use.operand)
    if bases == [None] and scope.method and scope.method.name in use.methods:
        peers = likely_peer(scope, use.operand) if use.instead_of is None else []
        bases = [*(peers or likely_objects(names, scope, use.operand, scope.method.name)), None]
    elif bases == [None]:
        bases = [*likely_operands(scope, use.operand, use.methods), None]
    if not any(type(each) is Instance for each in bases):
        return NOTHING
    found = [each for base in bases for each in _special(names, base, use.methods)]
    if use.instead_of and not _declines(names, scope, use.instead_of, use.methods):
        is_reflected = use.methods[0].startswith("__r") and names.meanings(scope, use.instead_of) == [None]
        found = [*found, None] if is_reflected else []
    gathered = _gather(found, use.operand, use.args)
    takes_format = any(each.scope.name == "__format__" for each in gathered.targets) and not use.args
    return (
        gathered._replace(args=(ast.copy_location(ast.Constant(""), use.operand),))
        if takes_format
        else gathered
    )


def _special(names: Names, base: Meaning, methods: tuple[str, ...]) -> list[Meaning]:
    """A base that is out of view may have the first method, and then Python never tries the next."""
    if type(base) is Instance:
        for method in methods:
            if names.members(base, method):
                return names.attribute(base, method)
            if not names.classes.is_whole(base.scope):
                break
    return [None]


def _declines(names: Names, scope: Scope, first: ast.expr, methods: tuple[str, ...]) -> bool:
    """Whether the left operand leaves an operator to the right one: a number does, and so has `other`."""
    other = scope.positional[1] if scope.name in methods and len(scope.positional) == 2 else ""
    has_declined = (
        last_name(first) == other and scope.name.startswith("__r") and len(scope.bindings[other]) == 1
    )
    may_format = "__rmod__" in methods and not is_integer_literal(first)
    return has_declined or (not may_format and are_scalar(names.meanings(scope, first)))


def accessed(names: Names, scope: Scope, node: ast.Attribute) -> Invocation:
    """The property that runs. The value that a setter is given is left to the caller to add."""
    if scope.method is None and node.attr not in scope.module.properties:
        return NOTHING
    if not isinstance(node.value, ast.Name) and node.attr not in scope.module.properties:
        return NOTHING
    bases = names.meanings(scope, node.value)
    if bases == [None] and scope.method and scope.method.name == node.attr and is_property(scope.method):
        bases = [*likely_objects(names, scope, node.value, node.attr), None]
    found: list[Meaning] = []
    for base in bases:
        found += _accessors(names, scope, node, base) if type(base) is Instance else [None]
    return _gather(found, node.value) if any(found) else NOTHING


def _accessors(names: Names, scope: Scope, node: ast.Attribute, base: Instance) -> list[Meaning]:
    members = names.members(base, node.attr)
    functions = [each for each in members if type(each) is Function and each.scope.decorators]
    if not functions:
        return [None]
    if isinstance(node.ctx, ast.Load):
        chosen = [each for each in functions if is_property(each.scope)]
        is_open = any(is_cached(each.scope) for each in chosen) and node.attr in scope.module.stores
        is_open = is_open or bool(names.members(base, "__getattribute__"))
    else:
        kind = ".setter" if isinstance(node.ctx, ast.Store) else ".deleter"
        chosen = [each for each in functions if kind in decorator_names(each.scope)]
        is_open = bool(names.members(base, "__setattr__"))
    is_open = is_open or len(functions) < len(members) or scope.module.may_replace(node.attr)
    return [*(each._replace(receiver=base) for each in chosen), *([None] if is_open else [])]


def hooked(names: Names, scope: Scope, node: ast.expr) -> Invocation:
    """The attribute hook that an access on `self` likely runs. Whether it must is a matter for `hooks`."""
    match node:
        case ast.Attribute(value=ast.Name() as holder, attr=attribute, ctx=context):
            name: ast.expr = ast.copy_location(ast.Constant(attribute), node)
            is_store = not isinstance(context, ast.Load)
        case ast.Call(func=ast.Name(id="getattr" | "hasattr" | "setattr" as how), args=[holder, name, *_]):
            attribute, is_store = getattr(name, "value", ""), how == "setattr"
        case _:
            return NOTHING
    match names.meanings(scope, holder) if scope.module.has_hooks else []:
        case [Instance(is_self=True, after=None) as base]:
            is_set = isinstance(attribute, str) and (
                attribute.startswith("__")
                or attribute in scope.module.stores
                or names.members(base, attribute)
            )
            hooks = (
                HOOKS[2:]
                if is_store
                else HOOKS[1:2]
                if is_set or names.classes.has_outside_code(base.scope)
                else HOOKS[:2]
            )
            found = [
                each for hook in hooks if names.members(base, hook) for each in names.attribute(base, hook)
            ]
            args = (name, ast.copy_location(ast.Constant(...), node)) if is_store else (name,)
            return _gather([*found, None], holder, args)
    return NOTHING
