"""What a function does with its names, as far as that tells counters from other values.

Names are keyed as `depth`, and attributes of any object as `.depth`.
"""

import ast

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


class Usage:
    def __init__(self) -> None:
        self.integers: set[str] = set()
        """Stepped by an integer, compared with one, or declared to be one."""
        self.others: set[str] = set()
        """Used in a way that no integer is."""
        self.stepped: set[str] = set()
        self.tested: set[str] = set()
        self.ordered: set[str] = set()
        """Compared by size with something."""
        self.limited: set[str] = set()
        """Compared with a number or another variable, or tested for zero."""
        self.inputs: set[str] = set()
        """The parameters, and the locals that are worked out from them or from outer variables."""
        self.indexes: set[str] = set()
        self.measured: set[str] = set()
        """Given to `len`."""
        self.consumed: set[str] = set()
        """Changed in place, or read from like a stream."""
        self.lent: dict[str, list[ast.Call]] = {}
        """Given to, or the receiver of, these calls, which may change it."""
        self.handlers: list[range] = []
        """The lines of each `except` clause."""
        self._copies: list[tuple[str, set[str]]] = []
        self._related: list[tuple[set[str], set[str]]] = []

    def lent_to_imports(self, scope: Scope) -> set[str]:
        """The keys that are given to functions of the project's other files."""
        imported = scope.module.imported_names

        def is_imported(call: ast.Call) -> bool:
            return getattr(getattr(call.func, "value", call.func), "id", None) in imported

        return {key for key, calls in self.lent.items() if any(map(is_imported, calls))} & self.stepped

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
                self.indexes.update(key for part in parts if part for key in terms(part))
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
            case (
                ast.If(test=test)
                | ast.IfExp(test=test)
                | ast.While(test=test)
                | ast.Assert(test=test)
                | ast.UnaryOp(op=ast.Not(), operand=test)
            ):
                self._truth(test)
            case ast.BoolOp(values=values):
                for value in values:
                    self._truth(value)
            case (
                ast.Assign(targets=[ast.Name(id=name)], value=value)
                | ast.NamedExpr(target=ast.Name(id=name), value=value)
            ):
                self._copies.append((name, terms(value)))
            case (
                ast.Assign(targets=[ast.Tuple() as targets], value=value)
                | ast.AnnAssign(target=targets, value=ast.expr() as value)
            ):
                self._copies += [(name, terms(value)) for name in terms(targets)]
            case ast.ExceptHandler(lineno=first, end_lineno=last):
                self.handlers.append(range(first, (last or first) + 1))
            case ast.Match(subject=subject, cases=cases):
                self.tested |= terms(subject)
                patterns = (each for case in cases for each in ast.walk(case.pattern))
                if any(isinstance(each, ast.MatchValue) and _is_integer(each.value) for each in patterns):
                    self.integers |= terms(subject)
                    self.limited |= terms(subject)

    def _truth(self, node: ast.expr) -> None:
        self.tested |= terms(node)
        self.limited |= terms(node)

    def _arithmetic(self, left: ast.expr, op: ast.operator, right: ast.expr) -> None:
        if _is_float(left) or _is_float(right):
            if isinstance(op, ast.Add | ast.Sub | ast.Mod):
                self.others |= terms(left) | terms(right)
        elif _is_integer(right) or (_is_integer(left) and isinstance(op, ast.Add | ast.Sub)):
            keys = terms(left) | terms(right)
            self.stepped |= keys
            if not isinstance(op, ast.Mult | ast.Div | ast.Pow | ast.Mod):
                self.integers |= keys
        elif isinstance(op, ast.Add | ast.Sub):
            self.stepped |= terms(left)

    def _comparison(self, left: ast.expr, op: ast.cmpop, right: ast.expr) -> None:
        first, second = terms(left), terms(right)
        self.tested |= first | second
        if all(map(_may_be_number, (left, right))) and not isinstance(op, ast.Is | ast.IsNot):
            self.limited |= first | second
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
            self.integers.update(key for argument in call.args for key in terms(argument))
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
    for copy, sources in usage._copies[::-1] * 2:
        for keys in (usage.tested, usage.ordered, usage.limited, usage.integers, usage.stepped):
            if copy in keys and copy not in usage.others:
                keys |= sources
    usage.inputs = {parameter.arg for parameter in scope.parameters}
    for copy, sources in usage._copies * 2:
        if any(each in usage.inputs or scope.owner(each) is not scope for each in sources - usage.others):
            usage.inputs.add(copy)
    for name, annotation in scope.annotations.items():
        words = _words(annotation)
        if words & _OTHER_TYPES and (
            "float" in words or not words & _INTEGER_TYPES or _is_container(annotation)
        ):
            usage.others.add(name)
        elif words & _INTEGER_TYPES:
            usage.integers.add(name)
    for name, default in scope.defaults.items():
        is_switch = getattr(default, "value", None) in (0, 1) and name not in usage.stepped | usage.ordered
        if _is_integer(default) and not is_switch:
            usage.integers.add(name)
        elif _is_float(default):
            usage.others.add(name)
    for first, second in usage._related * 2:
        if (first | second) & usage.counters:
            usage.integers |= first | second
    return usage


_TELLING = {
    ast.Attribute, ast.Subscript, ast.BinOp, ast.AugAssign, ast.Compare, ast.Call, ast.For, ast.comprehension,
    ast.Starred, ast.If, ast.IfExp, ast.While, ast.UnaryOp, ast.BoolOp, ast.Match, ast.ExceptHandler, ast.Assert,
    ast.Assign, ast.AnnAssign, ast.NamedExpr,
}  # fmt: skip


def _keys(node: ast.expr) -> set[str]:
    if isinstance(node, ast.Name):
        return {node.id}
    return {f".{node.attr}"} if isinstance(node, ast.Attribute) else set()


def terms(node: ast.expr) -> set[str]:
    """The keys that an arithmetic expression is made of."""
    found: set[str] = set()
    pending = [node]
    for node in pending:
        if len(pending) > 16:
            break
        if isinstance(node, ast.BinOp):
            pending += (node.left, node.right)
        elif isinstance(node, ast.Call) and getattr(node.func, "id", None) in (
            "abs",
            "min",
            "max",
            "int",
            "divmod",
        ):
            pending += node.args
        elif isinstance(node, ast.IfExp):
            pending += (node.body, node.orelse)
        elif isinstance(node, ast.Tuple):
            pending += node.elts
        elif isinstance(node, ast.NamedExpr):
            pending += (node.target, node.value)
        else:
            found |= _keys(node)
    return found


def is_integer_literal(node: object) -> bool:
    match node:
        case ast.Constant(value=value) | ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=value)):
            return type(value) is int
    return False


def is_range(node: object) -> bool:
    return isinstance(node, ast.Call) and getattr(node.func, "id", None) == "range"


def _is_integer(node: ast.expr) -> bool:
    return is_integer_literal(node) or (
        isinstance(node, ast.Call) and getattr(node.func, "id", None) == "len"
    )


def _may_be_number(node: ast.expr) -> bool:
    return is_integer_literal(node) or isinstance(
        node, ast.Name | ast.Attribute | ast.BinOp | ast.NamedExpr | ast.Tuple
    )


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
