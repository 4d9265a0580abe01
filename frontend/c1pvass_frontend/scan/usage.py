"""What a function does with its names, as far as that tells counters from other values.

Names are keyed as `depth`, and attributes of any object as `.depth`.
"""

import ast
from dataclasses import dataclass, field

from c1pvass_frontend.scan.scopes import Scope

_ORDERINGS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE)
_INTEGER_TYPES = {"int", "Integral", "NonNegativeInt", "PositiveInt", "StrictInt", "conint"}
_OTHER_TYPES = {
    "float",
    "complex",
    "str",
    "bytes",
    "bool",
    "list",
    "dict",
    "tuple",
    "set",
    "Decimal",
    "Fraction",
}
_READERS = {
    "len",
    "print",
    "isinstance",
    "enumerate",
    "zip",
    "sorted",
    "reversed",
    "list",
    "tuple",
    "sum",
    "str",
}
_MUTATORS = {
    "pop", "popleft", "popitem", "remove", "discard", "clear", "append", "appendleft", "extend", "insert",
    "add", "update", "setdefault", "read", "readline", "recv", "get_nowait", "next", "seek",
}  # fmt: skip


@dataclass
class Usage:
    integers: set[str] = field(default_factory=set)
    """Stepped by an integer, compared with one, or declared to be one."""
    others: set[str] = field(default_factory=set)
    """Used in a way that no integer is."""
    stepped: set[str] = field(default_factory=set)
    tested: set[str] = field(default_factory=set)
    ordered: set[str] = field(default_factory=set)
    """Compared by size with something."""
    indexes: set[str] = field(default_factory=set)
    measured: set[str] = field(default_factory=set)
    """Given to `len`."""
    consumed: set[str] = field(default_factory=set)
    """Changed in place, or read from like a stream."""
    lent: dict[str, list[ast.Call]] = field(default_factory=dict)
    """Given to, or the receiver of, these calls, which may change it."""
    _related: list[tuple[set[str], set[str]]] = field(default_factory=list)

    @property
    def counters(self) -> set[str]:
        return self.integers - self.others

    def _note(self, node: ast.AST) -> None:
        match node:
            case ast.Attribute(value=value, attr=name):
                if not hasattr(int, name) or name.startswith("is_"):
                    self.others |= _keys(value)
            case ast.Subscript(value=value, slice=index):
                self.others |= _keys(value)
                parts = [index.lower, index.upper] if isinstance(index, ast.Slice) else [index]
                self.indexes.update(key for part in parts if part for key in _terms(part))
                if not isinstance(node.ctx, ast.Load):
                    self.consumed |= _keys(value)
            case ast.BinOp(left=left, op=op, right=right) | ast.AugAssign(target=left, op=op, value=right):
                self._arithmetic(left, op, right)
            case ast.Compare(left=left, ops=ops, comparators=comparators):
                for first, comparison, second in zip([left, *comparators], ops, comparators, strict=False):
                    self._comparison(first, comparison, second)
            case ast.Call():
                self._call(node)
            case ast.For(iter=value) | ast.comprehension(iter=value) | ast.Starred(value=value):
                self.others |= _keys(value)
            case ast.If(test=test) | ast.IfExp(test=test) | ast.While(test=test) | ast.UnaryOp(operand=test):
                self.tested |= _terms(test)
            case ast.BoolOp(values=values):
                self.tested.update(key for value in values for key in _terms(value))
            case ast.Match(subject=subject, cases=cases):
                self.tested |= _terms(subject)
                patterns = (each for case in cases for each in ast.walk(case.pattern))
                if any(isinstance(each, ast.MatchValue) and _is_integer(each.value) for each in patterns):
                    self.integers |= _terms(subject)

    def _arithmetic(self, left: ast.expr, op: ast.operator, right: ast.expr) -> None:
        if _is_float(left) or _is_float(right):
            if isinstance(op, ast.Add | ast.Sub | ast.Mod):
                self.others |= _terms(left) | _terms(right)
        elif _is_integer(right) or (_is_integer(left) and isinstance(op, ast.Add | ast.Sub)):
            terms = _terms(left) | _terms(right)
            self.stepped |= terms
            if not isinstance(op, ast.Mult | ast.Div | ast.Pow | ast.Mod):
                self.integers |= terms
        elif isinstance(op, ast.Add | ast.Sub):
            self.stepped |= _terms(left)

    def _comparison(self, left: ast.expr, op: ast.cmpop, right: ast.expr) -> None:
        first, second = _terms(left), _terms(right)
        self.tested |= first | second
        if isinstance(op, _ORDERINGS):
            self.ordered |= first | second
        if isinstance(op, ast.In | ast.NotIn):
            self.others |= _keys(right)
            if isinstance(right, ast.Tuple | ast.List | ast.Set) and any(map(_is_integer, right.elts)):
                self.integers |= first
        elif _is_float(left) or _is_float(right):
            self.others |= first | second
        elif _is_integer(left) or _is_integer(right):
            self.integers |= first | second
        elif isinstance(op, (*_ORDERINGS, ast.Eq, ast.NotEq)):
            self._related.append((first, second))

    def _call(self, call: ast.Call) -> None:
        self.others |= _keys(call.func)
        name = call.func.id if isinstance(call.func, ast.Name) else None
        first = _keys(call.args[0]) if call.args else set()
        if name == "len":
            self.measured |= first
            self.others |= first
        elif name == "next":
            self.consumed |= first
        elif name == "range":
            self.integers.update(key for argument in call.args for key in _terms(argument))
        elif name == "divmod":
            self.integers |= first
            self.stepped |= first
        elif name == "isinstance" and len(call.args) == 2 and not _words(call.args[1]) & _INTEGER_TYPES:
            self.others |= first
        if name in _READERS:
            return
        lent = [*call.args, *(keyword.value for keyword in call.keywords)]
        if isinstance(call.func, ast.Attribute):
            lent.append(call.func.value)
            if call.func.attr in _MUTATORS:
                self.consumed |= _keys(call.func.value)
        for key in (key for each in lent for key in _keys(each)):
            self.lent.setdefault(key, []).append(call)


def usage_of(scope: Scope) -> Usage:
    """The usage in a scope, with all that are nested in it."""
    usage = Usage()
    for node in ast.walk(scope.node):
        if type(node) in _TELLING:
            usage._note(node)
    for name, annotation in scope.annotations.items():
        words = _words(annotation)
        if words & _OTHER_TYPES and (
            "float" in words or not words & _INTEGER_TYPES or _is_container(annotation)
        ):
            usage.others.add(name)
        elif words & _INTEGER_TYPES:
            usage.integers.add(name)
    for name, default in scope.defaults.items():
        if _is_integer(default):
            usage.integers.add(name)
        elif _is_float(default):
            usage.others.add(name)
    for first, second in usage._related * 2:
        if (first | second) & usage.counters:
            usage.integers |= first | second
    return usage


_TELLING = {
    ast.Attribute, ast.Subscript, ast.BinOp, ast.AugAssign, ast.Compare, ast.Call, ast.For, ast.comprehension,
    ast.Starred, ast.If, ast.IfExp, ast.While, ast.UnaryOp, ast.BoolOp, ast.Match,
}  # fmt: skip


def _keys(node: ast.expr) -> set[str]:
    if isinstance(node, ast.Name):
        return {node.id}
    return {f".{node.attr}"} if isinstance(node, ast.Attribute) else set()


def _terms(node: ast.expr) -> set[str]:
    """The keys that an arithmetic expression is made of."""
    found: set[str] = set()
    pending = [node]
    for node in pending:
        if len(pending) > 16:
            break
        if isinstance(node, ast.BinOp):
            pending += (node.left, node.right)
        elif isinstance(node, ast.NamedExpr):
            pending += (node.target, node.value)
        else:
            found |= _keys(node)
    return found


def _is_integer(node: ast.expr) -> bool:
    match node:
        case ast.Constant(value=value) | ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=value)):
            return type(value) is int
        case ast.Call(func=ast.Name(id="len")):
            return True
    return False


def _is_float(node: ast.expr) -> bool:
    match node:
        case ast.Constant(value=value) | ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=value)):
            return type(value) is float
    return False


def _is_container(annotation: ast.expr) -> bool:
    return isinstance(annotation, ast.Subscript) and not _words(annotation.value) & {
        "Optional",
        "Union",
        "Annotated",
    }


def _words(node: ast.expr) -> set[str]:
    if (
        isinstance(node, ast.Subscript)
        and "Annotated" in _words(node.value)
        and isinstance(node.slice, ast.Tuple)
    ):
        node = node.slice.elts[0] if node.slice.elts else node.value
    found = set()
    for each in ast.walk(node):
        match each:
            case ast.Name(id=word) | ast.Attribute(attr=word) | ast.Constant(value=str(word)):
                found.update(word.replace("|", " ").split())
    return found
