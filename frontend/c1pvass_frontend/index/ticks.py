"""Tables that stand for a set, as `seen[node] = True` and `if seen[node]` make one."""

import ast
from functools import lru_cache

from c1pvass_frontend.index.scopes import Module, Scope
from c1pvass_frontend.index.terms import last_name


def table_and_keys(node: ast.expr) -> tuple[ast.expr, list[ast.expr]]:
    """`grid` and `y, x`, in `grid[y][x]`."""
    keys: list[ast.expr] = []
    while isinstance(node, ast.Subscript):
        keys.insert(0, node.slice)
        node = node.value
    return node, keys


def is_tick(module: Module, node: ast.expr) -> bool:
    """Whether it is a cell of such a table."""
    table, keys = table_and_keys(node)
    return (
        bool(keys) and ast.Slice not in map(type, keys) and (last_name(table), len(keys)) in _tables(module)
    )


@lru_cache(maxsize=1)
def _tables(module: Module) -> set[tuple[str | None, int]]:
    """The names, with their numbers of keys, under which nothing but `True` and `False` is stored, and
    which are used in no other way.
    """
    scopes = [each for each in module.scopes if each.item_stores]
    assignments = (each for scope in scopes for each in scope.nodes if isinstance(each, ast.Assign))
    ticked = {
        target
        for each in assignments
        if isinstance(each.value, ast.Constant) and isinstance(each.value.value, bool)
        for target in each.targets
    }
    if any(_only_unticks(each) for each in scopes):
        return set()
    shapes: dict[str | None, set[int | None]] = {}
    for target in (each for scope in scopes for each in scope.item_stores):
        table, keys = table_and_keys(target)
        shapes.setdefault(last_name(table), set()).add(len(keys) if target in ticked else None)
    tests = (
        each for scope in module.scopes for each in scope.nodes if shapes and isinstance(each, ast.Compare)
    )
    asked = {last_name(each.comparators[0]) for each in tests if isinstance(each.ops[0], ast.In | ast.NotIn)}
    asked |= {last_name(each.value) for scope in module.scopes for each in scope.attributes if shapes}
    return {
        (name, count)
        for name, (count, *others) in shapes.items()
        if count and not others and name not in asked
    }


def _only_unticks(scope: Scope) -> bool:
    """Whether it stores `False` under a name that gets no `True` there. That may be any table, or a row."""
    stores = [
        (last_name(table_and_keys(target)[0]), each.value.value)
        for each in scope.nodes
        if isinstance(each, ast.Assign) and isinstance(each.value, ast.Constant)
        for target in each.targets
        if isinstance(target, ast.Subscript)
    ]
    return any(value is False and (name, True) not in stores for name, value in stores)
