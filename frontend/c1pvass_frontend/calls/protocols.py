"""The special methods that syntax and builtins run: `a + b`, `if a`, `for _ in a`, `f"{a}"`, `len(a)`."""

import ast
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from c1pvass_frontend.index.decorators import external_name
from c1pvass_frontend.index.scopes import Scope


class Use(NamedTuple):
    """Python runs the first of `methods` that the operand's class has."""

    operand: ast.expr
    methods: tuple[str, ...]
    args: tuple[ast.expr, ...] = ()
    instead_of: ast.expr | None = None
    """For a reflected operator: the other operand, which is asked first."""


_SOMETHING = ast.Constant(..., lineno=0, col_offset=0)
TRUTH = ("__bool__", "__len__")
ITERATION = ("__iter__",)
_STR = ("__str__", "__repr__")
_FORMAT = ("__format__", *_STR)

_BINARY: dict[type, str] = {
    ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "truediv", ast.FloorDiv: "floordiv",
    ast.Mod: "mod", ast.Pow: "pow", ast.MatMult: "matmul", ast.LShift: "lshift", ast.RShift: "rshift",
    ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor",
}  # fmt: skip
_UNARY: dict[type, str] = {ast.USub: "__neg__", ast.UAdd: "__pos__", ast.Invert: "__invert__"}
_COMPARISONS: dict[type, tuple[tuple[str, ...], tuple[str, ...]]] = {
    ast.Eq: (("__eq__",), ("__eq__",)),
    ast.NotEq: (("__ne__", "__eq__"), ("__ne__", "__eq__")),
    ast.Lt: (("__lt__",), ("__gt__",)),
    ast.LtE: (("__le__",), ("__ge__",)),
    ast.Gt: (("__gt__",), ("__lt__",)),
    ast.GtE: (("__ge__",), ("__le__",)),
}
_SUBSCRIPTS: dict[type, str] = {ast.Load: "__getitem__", ast.Store: "__setitem__", ast.Del: "__delitem__"}

RESULTS: dict[str, tuple[str, ...]] = {
    **{
        name: (f"__{name}__",)
        for name in ("len", "repr", "hash", "abs", "iter", "next", "int", "float", "complex", "pow", "round")
    },
    **{name: (f"__{name}__",) for name in ("divmod", "reversed", "bytes", "dir")},
    "str": _STR,
    "ascii": ("__repr__",),
    "bool": TRUTH,
    "format": ("__format__",),
    "copy.copy": ("__copy__",),
    "copy.deepcopy": ("__deepcopy__",),
    "os.fspath": ("__fspath__",),
    "operator.index": ("__index__",),
}
"""The functions that give what a special method of their first argument gives."""
_ITERATING = {
    "list",
    "tuple",
    "set",
    "frozenset",
    "sorted",
    "sum",
    "min",
    "max",
    "any",
    "all",
    "enumerate",
    "zip",
}


def uses(scope: Scope, node: Any) -> Iterable[Use]:
    """Those that this node makes of its children."""
    find = _FINDERS.get(type(node))
    return find(scope, node) if find else ()


def place_of(node: ast.AST, use: Use) -> ast.expr:
    """Where a use that `node` makes counts as standing."""
    return (
        node
        if isinstance(node, ast.expr)
        and not isinstance(node, ast.FormattedValue | ast.IfExp | ast.BoolOp)
        and not isinstance(getattr(node, "op", None), ast.Not)
        else use.operand
    )


def truth(*tests: ast.expr) -> list[Use]:
    return [Use(each, TRUTH) for each in tests if type(each) not in (ast.Compare, ast.BoolOp, ast.UnaryOp)]


def _binary(scope: Scope, node: ast.BinOp) -> Iterable[Use]:
    left, right, name = node.left, node.right, _BINARY[type(node.op)]
    if name == "mod" and isinstance(left, ast.Constant) and isinstance(left.value, str):
        methods = ("__repr__",) if "%r" in left.value and "%s" not in left.value else _STR
        return (
            [Use(each, methods) for each in getattr(right, "elts", [right])]
            if "%r" in left.value or "%s" in left.value
            else []
        )
    return Use(left, (f"__{name}__",), (right,)), Use(right, (f"__r{name}__",), (left,), left)


def _stepped(scope: Scope, node: ast.AugAssign) -> Iterable[Use]:
    name = _BINARY[type(node.op)]
    yield Use(node.target, (f"__i{name}__", f"__{name}__"), (node.value,))
    yield Use(node.value, (f"__r{name}__",), (node.target,), node.target)
    if isinstance(node.target, ast.Subscript):
        yield Use(node.target.value, ("__getitem__",), (node.target.slice,))


def _unary(scope: Scope, node: ast.UnaryOp) -> Iterable[Use]:
    return truth(node.operand) if type(node.op) is ast.Not else [Use(node.operand, (_UNARY[type(node.op)],))]


def _compared(scope: Scope, node: ast.Compare) -> Iterable[Use]:
    for left, op, right in zip([node.left, *node.comparators], node.ops, node.comparators, strict=False):
        if isinstance(op, ast.In | ast.NotIn):
            yield Use(right, ("__contains__",), (left,))
        elif type(op) in _COMPARISONS:
            direct, reflected = _COMPARISONS[type(op)]
            yield Use(left, direct, (right,))
            yield Use(right, reflected, (left,), left)


def _subscript(scope: Scope, node: ast.Subscript) -> Iterable[Use]:
    args = (node.slice, _SOMETHING) if isinstance(node.ctx, ast.Store) else (node.slice,)
    return [Use(node.value, (_SUBSCRIPTS[type(node.ctx)],), args)]


def _formatted(scope: Scope, node: ast.FormattedValue) -> Iterable[Use]:
    if node.conversion < 0:
        return [Use(node.value, _FORMAT)]
    return [Use(node.value, _STR if node.conversion == ord("s") else ("__repr__",))]


def _managed(scope: Scope, node: ast.With | ast.AsyncWith) -> Iterable[Use]:
    for item in node.items:
        yield from managing(item.context_expr, isinstance(node, ast.AsyncWith))


def managing(manager: ast.expr, is_async: bool) -> tuple[Use, Use]:
    prefix = "__a" if is_async else "__"
    return Use(manager, (f"{prefix}enter__",)), Use(manager, (f"{prefix}exit__",), (_SOMETHING,) * 3)


def _called(scope: Scope, node: ast.Call) -> Iterable[Use]:
    func, args = node.func, node.args
    if not args or type(args[0]) is ast.Starred:
        return ()
    if type(func) is ast.Attribute and type(func.value) is ast.Constant and isinstance(func.value.value, str):
        if func.attr == "format" and not any(mark in func.value.value for mark in ("{0.", "{.", "{0[", "{[")):
            return [Use(args[0], ("__repr__",) if "!r" in func.value.value.partition("}")[0] else _FORMAT)]
        return [Use(args[0], ITERATION)] if func.attr == "join" else ()
    name = external_name(scope, func)
    if name in RESULTS:
        rest = (_SOMETHING,) if name in ("copy.deepcopy", "format") and len(args) == 1 else tuple(args[1:])
        return [Use(args[0], RESULTS[name], () if name in ("next", "str", "int", "iter", "bytes") else rest)]
    if name == "print":
        return [Use(each, _STR) for each in args]
    return (
        [Use(args[0], ITERATION)]
        if name in _ITERATING and (len(args) == 1 or name not in ("min", "max"))
        else ()
    )


def _unpacked(scope: Scope, node: ast.Assign) -> Iterable[Use]:
    return [Use(node.value, ITERATION)] if isinstance(node.targets[0], ast.Tuple | ast.List) else ()


_FINDERS: dict[type, Callable[[Scope, Any], Iterable[Use]]] = {
    **dict.fromkeys((ast.If, ast.While, ast.IfExp, ast.Assert), lambda _, node: truth(node.test)),
    **dict.fromkeys((ast.Starred, ast.YieldFrom), lambda _, node: [Use(node.value, ITERATION)]),
    **dict.fromkeys((ast.With, ast.AsyncWith), _managed),
    ast.For: lambda _, node: [Use(node.iter, ITERATION)],
    ast.AsyncFor: lambda _, node: [Use(node.iter, ("__aiter__",))],
    ast.Await: lambda _, node: [Use(node.value, ("__await__",))],
    ast.comprehension: lambda _, node: [Use(node.iter, ITERATION), *truth(*node.ifs)],
    ast.BoolOp: lambda _, node: truth(*node.values[:-1]),
    ast.Assign: _unpacked,
    ast.AugAssign: _stepped,
    ast.BinOp: _binary,
    ast.Call: _called,
    ast.Compare: _compared,
    ast.FormattedValue: _formatted,
    ast.Subscript: _subscript,
    ast.UnaryOp: _unary,
}
