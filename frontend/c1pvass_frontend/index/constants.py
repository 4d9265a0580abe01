"""The values of expressions that are the same on every run."""

import ast
import math
import sys

from c1pvass_frontend.arithmetic import SYMBOLS, Scalar, calculate
from c1pvass_frontend.index.decorators import external_name
from c1pvass_frontend.index.project import Project
from c1pvass_frontend.index.scopes import Import, Scope

_LIBRARY: dict[str | None, Scalar] = {"sys.maxsize": sys.maxsize, "math.inf": math.inf}
_MOST_NESTING = 20


class NotConstant(Exception):
    pass


def constant(project: Project, scope: Scope, node: ast.expr, follow: bool = True, nesting: int = 0) -> Scalar:
    """Evaluate literals, arithmetic, and names that are bound once to a number.

    A name bound to `False` or a string is left out: that is a setting, there to be changed.
    So is one that a function declares `global`, even if it forgets to change it.
    With `follow`, imported names are looked up in their files.
    """
    if nesting > _MOST_NESTING:
        raise NotConstant

    def inner(part: ast.expr) -> Scalar:
        return constant(project, scope, part, follow, nesting + 1)

    result: Scalar
    match node:
        case ast.Constant(value=int() | float() | str() | None as value):
            return value
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            result = calculate("-", 0, inner(operand))
        case ast.BinOp(left=left, op=op, right=right) if type(op) in SYMBOLS:
            try:
                result = calculate(SYMBOLS[type(op)], inner(left), inner(right))
            except (ArithmeticError, ValueError):
                raise NotConstant from None
        case ast.Call(func=func, args=[ast.Constant(value="inf")]) if external_name(scope, func) == "float":
            result = math.inf
        case ast.Name() | ast.Attribute():
            result = _LIBRARY.get(external_name(scope, node)) or _named(project, scope, node, follow, nesting)
        case _:
            raise NotConstant
    if result is None or isinstance(result, bool | str):
        raise NotConstant
    return result


def _named(project: Project, scope: Scope, node: ast.expr, follow: bool, nesting: int) -> Scalar:
    parts: list[str] = []
    while isinstance(node, ast.Attribute):
        parts.insert(0, node.attr)
        node = node.value
    if not isinstance(node, ast.Name) or any(part in scope.module.stores for part in parts[-1:]):
        raise NotConstant
    parts.insert(0, node.id)
    owner = None if scope.shadow(node) else scope.owner(node.id)
    for _ in range(_MOST_NESTING):
        bindings = owner.bindings.get(parts[0], []) if owner and parts else []
        if owner is None or len(bindings) != 1 or (not owner.is_class and parts[0] in owner.variables):
            break
        if owner.parent is None and len(parts) == 1 and owner.module.updates_globals:
            break
        binding, parts = bindings[0], parts[1:]
        value = binding.value
        if isinstance(value, ast.expr) and binding.kind == "value" and not parts:
            return constant(project, binding.scope, value, follow, nesting + 1)
        if isinstance(value, Scope) and isinstance(value.node, ast.ClassDef) and not _is_enum(value.node):
            owner = value
        elif isinstance(value, Import) and follow:
            name = value._replace(parts=(*value.parts, *parts))
            loaded = None if _names_code(project, name) else project.load(name, installed=True)
            owner, parts = (loaded[0].top, list(loaded[1])) if loaded else (None, [])
        else:
            break
    raise NotConstant


def _names_code(project: Project, name: Import) -> bool:
    """Whether an import names a function or a class, so that its file need not be parsed for a number."""
    text = project.text(name)
    return any(f"\n{keyword} {name.parts[-1]}(" in text for keyword in ("def", "class"))


def _is_enum(node: ast.ClassDef) -> bool:
    return any(ast.unparse(base).endswith(("Enum", "Flag")) for base in node.bases)
