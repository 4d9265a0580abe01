"""Where the locals of a function get their values, in whatever order."""

import ast
from collections.abc import Iterator

from c1pvass_frontend.index.decorators import external_name
from c1pvass_frontend.index.scopes import Scope


class Item(ast.expr):
    """Stands for any item of `value`, or for that at one `place`."""

    def __init__(self, value: ast.expr, place: int | None = None) -> None:
        self.value, self.place = value, place


def sources_of(scope: Scope) -> dict[ast.AST, ast.expr]:
    """For each name that an assignment or a loop stores into, an expression for what it gets."""
    found: dict[ast.AST, ast.expr] = {}
    for node in scope.nodes:
        match node:
            case ast.Assign(targets=targets, value=value):
                found.update(pair for target in targets for pair in _unpacked(target, value))
            case ast.AnnAssign(value=ast.expr() as value) | ast.NamedExpr(value=value):
                found[node.target] = value
            case ast.For(iter=items) | ast.AsyncFor(iter=items) | ast.comprehension(iter=items):
                found.update(_unpacked(node.target, element_of(scope, items)))
    return found


def element_of(scope: Scope, items: ast.expr) -> ast.expr:
    """The columns of a `zip` are kept apart."""
    if isinstance(items, ast.Call) and items.args and ast.Starred not in map(type, items.args):
        match external_name(scope, items.func):
            case "zip":
                return ast.Tuple([element_of(scope, each) for each in items.args], ast.Load())
            case "enumerate":
                return ast.Tuple([ast.Constant(0), element_of(scope, items.args[0])], ast.Load())
    return Item(items)


def _unpacked(target: ast.expr, value: ast.expr) -> Iterator[tuple[ast.AST, ast.expr]]:
    if isinstance(target, ast.Starred):
        yield target.value, ast.List([value], ast.Load())
    elif isinstance(target, ast.Tuple | ast.List):
        parts = value.elts if isinstance(value, ast.Tuple) else []
        is_starred = ast.Starred in map(type, (*parts, *target.elts))
        is_paired = len(parts) == len(target.elts) and not is_starred
        for place, each in enumerate(target.elts):
            yield from _unpacked(
                each, parts[place] if is_paired else Item(value, None if is_starred else place)
            )
    else:
        yield target, value
