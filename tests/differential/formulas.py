"""Work out a verdict's `depth` from recorded values."""

import ast

_FUNCTIONS = {"min": min, "max": max, "abs": abs}


def evaluate(formula, values):
    """Values are keyed by their text: `depth`, `self.limit`, `len(items)`.

    Raises `NameError` if one is missing, and `TypeError` if one is `None`.
    """

    class Substitute(ast.NodeTransformer):
        def visit(self, node):
            text = ast.unparse(node)
            return ast.Constant(values[text]) if text in values else self.generic_visit(node)

    tree = ast.Expression(Substitute().visit(ast.parse(formula, mode="eval").body))
    return eval(compile(ast.fix_missing_locations(tree), "<depth>", "eval"), {"__builtins__": _FUNCTIONS})
