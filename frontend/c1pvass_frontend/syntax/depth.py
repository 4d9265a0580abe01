"""The limit on how deeply a function may nest."""

import ast

from c1pvass_frontend.syntax.walk import CHILD_FIELDS, children

MAX_DEPTH = 200
"""At four frames a level, a recursive walk leaves its callers 200 of Python's default 1,000."""

# Lists that stand for nesting: each item is evaluated inside the one before.
_CHAINS: dict[type[ast.AST], str] = {
    ast.BoolOp: "values",
    ast.Compare: "ops",
    ast.comprehension: "ifs",
    **dict.fromkeys([ast.With, ast.AsyncWith], "items"),
    **dict.fromkeys([ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp], "generators"),
}


class TooComplex(Exception):
    """Some code is too long or too deeply nested to analyse. The message is for the user."""


def check_depth(function: ast.FunctionDef | ast.AsyncFunctionDef) -> None:
    """Raise `TooComplex` if the function's tree has more than `MAX_DEPTH` levels."""
    if _depth_at_most(function) <= MAX_DEPTH:
        return
    pending: list[tuple[ast.AST, int, int]] = [(function, 1, function.lineno)]
    while pending:
        node, depth, line = pending.pop()
        line = getattr(node, "lineno", line)
        depth += _hidden_levels(node)
        if depth > MAX_DEPTH:
            raise TooComplex(
                f"the code on line {line} is nested more than {MAX_DEPTH} levels deep"
                " (each elif, and each operator in a chain, is a level)"
            )
        for field in CHILD_FIELDS[type(node)]:
            child = getattr(node, field)
            children = child if isinstance(child, list) else [child]
            pending += [(each, depth + 1, line) for each in children if isinstance(each, ast.AST)]


def _depth_at_most(function: ast.AST) -> int:
    """Much quicker than the exact depth, since it takes a whole level of the tree at a time."""
    depth, level = 0, [function]
    while level and depth <= MAX_DEPTH:
        depth += 1 + max([_hidden_levels(node) for node in level if type(node) in _CHAINS], default=0)
        level = children(level)
    return depth


def _hidden_levels(node: ast.AST) -> int:
    field = _CHAINS.get(type(node))
    return max(len(getattr(node, field)) - 1, 0) if field else 0
