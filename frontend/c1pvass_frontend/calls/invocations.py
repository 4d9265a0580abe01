"""Which functions a call, an operator or a property access runs."""

import ast
from types import NoneType

from c1pvass_frontend.calls.meanings import Class, Function, Instance, Invocation, Meaning, MethodCaller
from c1pvass_frontend.calls.names import Names, is_store_on_self, preset
from c1pvass_frontend.index.decorators import decorator_names, external_name, is_cached, is_property
from c1pvass_frontend.index.scopes import Import, Scope
from c1pvass_frontend.index.terms import literal_type
from c1pvass_frontend.syntax import descendants

NOTHING = Invocation((), is_open=True)

_OPERATORS: dict[type, str] = {
    ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "truediv", ast.FloorDiv: "floordiv",
    ast.Mod: "mod", ast.Pow: "pow", ast.MatMult: "matmul", ast.LShift: "lshift", ast.RShift: "rshift",
    ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor", ast.USub: "neg", ast.UAdd: "pos",
    ast.Invert: "invert", ast.Eq: "eq", ast.NotEq: "ne", ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt",
    ast.GtE: "ge",
}  # fmt: skip
SPECIAL_BUILTINS = {"len", "str", "repr", "hash", "abs", "iter", "next", "bool", "int", "float", "pow"}


def invocation(names: Names, scope: Scope, node: ast.expr) -> Invocation:
    match node:
        case ast.Call():
            return _call(names, scope, node)
        case ast.Attribute():
            return _property(names, scope, node)
        case ast.BinOp(left=left, op=op, right=right):
            return _special(names, scope, left, _OPERATORS.get(type(op)), right)
        case ast.Compare(left=left, ops=[comparison], comparators=[right]):
            return _special(names, scope, left, _OPERATORS.get(type(comparison)), right)
        case ast.UnaryOp(op=unary, operand=operand):
            return _special(names, scope, operand, _OPERATORS.get(type(unary)))
        case ast.Subscript(value=value, slice=index, ctx=ast.Load()):
            return _special(names, scope, value, "getitem", index)
    return NOTHING


def handed_functions(names: Names, scope: Scope, argument: ast.expr) -> list[Function]:
    """The functions that an argument hands over, for the callee to call."""
    match argument:
        case ast.Name(id=name) | ast.Attribute(attr=name) if name in scope.module.function_names:
            pass
        case ast.Lambda() | ast.Call(func=ast.Name(id="partial") | ast.Attribute(attr="partial")):
            pass
        case _:
            return []
    return [each for each in names.meanings(scope, argument) if isinstance(each, Function)]


def _call(names: Names, scope: Scope, call: ast.Call) -> Invocation:
    func, args = call.func, call.args
    if isinstance(func, ast.Name) and func.id in SPECIAL_BUILTINS and args and external_name(scope, func):
        return _special(names, scope, args[0], func.id, *args[1:])
    callees = names.meanings(scope, func)
    if isinstance(func, ast.Attribute) and not any(callees):
        callees = [*_on_a_child(names, scope, func), None]
    if not any(callees):
        return Invocation((), True, tuple(args), tuple(call.keywords))
    if len(args) == 1 and (callers := [each for each in callees if isinstance(each, MethodCaller)]):
        receivers = names.meanings(scope, args[0])
        methods = [each for caller in callers for each in _methods(names, caller, receivers)]
        return _gather(methods if len(callers) == len(callees) else [*methods, None])
    bodies = [each for callee in callees for each in _bodies(names, callee)]
    return _gather(bodies, tuple(args), tuple(call.keywords), Class in map(type, callees))


def _methods(names: Names, caller: MethodCaller, receivers: list[Meaning]) -> list[Meaning]:
    name, *args = caller.call.args
    methods = names.named_attributes(receivers, names.meanings(caller.scope, name))
    return [preset(method, caller.scope, args, caller.call.keywords) for method in methods]


def _bodies(names: Names, callee: Meaning) -> list[Meaning]:
    """What runs when `callee` is called."""
    if isinstance(callee, Instance):
        return names.attribute(callee, "__call__")
    if not isinstance(callee, Class):
        return [callee]
    instance = Instance(callee.scope, is_self=False)
    found: list[Meaning] = [
        each._replace(receiver=instance) if isinstance(each, Function) else None
        for each in names.members(callee, "__init__")
    ]
    customised = names.members(callee, "__new__") or any(
        each.decorators or getattr(each.node, "keywords", None) for each in names.lineage(callee.scope)
    )
    return [*found, None] if customised or not found else found


def _gather(
    callees: list[Meaning],
    args: tuple[ast.expr, ...] = (),
    keywords: tuple[ast.keyword, ...] = (),
    constructs: bool = False,
) -> Invocation:
    functions = [each for each in callees if isinstance(each, Function)]
    imports = tuple([each for each in callees if isinstance(each, Import)])
    is_open = not functions or len(functions) < len(callees)
    return Invocation(tuple(dict.fromkeys(functions)), is_open, args, keywords, imports, constructs)


def _special(names: Names, scope: Scope, operand: ast.expr, name: str | None, *args: ast.expr) -> Invocation:
    if name is None or not isinstance(operand, ast.Name):
        return NOTHING
    bases = names.meanings(scope, operand)
    return _gather([each for base in bases for each in names.attribute(base, f"__{name}__")], args)


def _property(names: Names, scope: Scope, node: ast.Attribute) -> Invocation:
    """The getter or setter that runs. The value that a setter is given is left to the caller to add."""
    if not isinstance(node.value, ast.Name) or isinstance(node.ctx, ast.Del):
        return NOTHING
    found: list[Meaning] = []
    for base in names.meanings(scope, node.value):
        members = names.members(base, node.attr) if isinstance(base, Instance) else [None]
        hook = "__getattribute__" if isinstance(node.ctx, ast.Load) else "__setattr__"
        if (
            isinstance(base, Instance)
            and any(members)
            and (names.members(base, hook) or scope.module.may_replace(node.attr))
        ):
            found.append(None)
        for member in members:
            if not isinstance(member, Function) or not isinstance(base, Instance):
                found.append(None)
            elif isinstance(node.ctx, ast.Load):
                if is_property(member.scope):
                    found.append(Function(member.scope, base))
                if is_cached(member.scope) and node.attr in scope.module.stores:
                    found.append(None)  # A store fills the cache.
            elif ".setter" in decorator_names(member.scope):
                found.append(Function(member.scope, base))
    return _gather(found)


def _on_a_child(names: Names, scope: Scope, func: ast.Attribute) -> list[Meaning]:
    """The enclosing method, if `func` names it on what looks like another node of the same structure.

    `child.walk()` in a loop and `self.left.walk()` behind a test for `None` qualify. `self.client.get()`
    in a method `get` does not: that is delegation to some other class.
    """
    method = scope.method
    if method is None or method.parent is None or method.name != func.attr:
        return []
    if not _is_child(method, scope, func.value):
        return []
    return names.attribute(Instance(method.parent, is_self=False), func.attr)


def _is_child(method: Scope, scope: Scope, node: ast.expr) -> bool:
    match node:
        case ast.Subscript() | ast.Call(func=ast.Attribute(attr="pop" | "get" | "setdefault")):
            return True
        case ast.Name(id=name) if owner := scope.owner(name):
            return any(
                binding.kind == "element"
                or (binding.kind == "parameter" and isinstance(owner.node, ast.Lambda))
                or (
                    isinstance(binding.value, ast.Subscript | ast.Call | ast.Attribute)
                    and _is_child(method, binding.scope, binding.value)
                )
                for binding in owner.bindings[name]
            )
        case ast.Attribute(value=ast.Name(id=name), attr=link) if method.positional[:1] == [name]:
            return _is_optional_link(method, link)
    return False


def _is_optional_link(method: Scope, link: str) -> bool:
    """Whether the method asks if `self.<link>` is there, and no class of another kind is put in it."""
    for store in method.module.stores.get(link, ()):
        if is_store_on_self(store) and isinstance(store.value, ast.Call):
            return False
    tests: list[ast.expr] = []
    for node in descendants(method.node):
        if type(node) is ast.If or type(node) is ast.IfExp:
            tests.append(node.test)
        elif type(node) is ast.UnaryOp and type(node.op) is ast.Not:
            tests.append(node.operand)
        elif type(node) is ast.Compare and [literal_type(each) for each in node.comparators] == [NoneType]:
            tests.append(node.left)
        elif type(node) is ast.BoolOp:
            tests += node.values
    return any(isinstance(test, ast.Attribute) and test.attr == link for test in tests)
