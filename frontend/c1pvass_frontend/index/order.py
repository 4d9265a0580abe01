"""Which of two places in a function may run first. They may come from two parses of the same text."""

import ast

from c1pvass_frontend.index.scopes import Scope, holds


def lies_in(node: ast.AST, outer: object) -> bool:
    return isinstance(node, ast.expr) and isinstance(outer, ast.expr | ast.stmt) and holds(outer, node)


def may_precede(scope: Scope, target: ast.AST, node: ast.expr) -> bool:
    """Whether an assignment to `target` may be made before `node` is evaluated."""

    def is_in(body: list[ast.stmt], place: ast.AST) -> bool:
        return any(lies_in(place, each) for each in body)

    if any(lies_in(target, each) and lies_in(node, each) for each in scope.loops):
        return True
    for each in scope.nodes:
        if isinstance(each, ast.Assign) and lies_in(target, each):
            if (node.lineno, node.col_offset) < (each.end_lineno or 0, each.end_col_offset or 0):
                return False
        elif isinstance(each, ast.If) and is_in(each.body, target) and not is_in(each.body, node):
            leaves = isinstance(each.body[-1], ast.Return) and not scope.guards
            if leaves or is_in(each.orelse, node):
                return False
    return True
