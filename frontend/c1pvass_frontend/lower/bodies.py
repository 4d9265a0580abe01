"""The two readings of a function's statements. They differ only in the positions inside f-strings.

Both raise `TooComplex`, so what they give is safe to walk recursively.
"""

import ast
from collections.abc import Callable

from c1pvass_frontend.index.mangling import mangle_attributes
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.syntax import check_depth, parse_function

Reading = Callable[[Scope], list[ast.stmt]]


def exact_body(scope: Scope) -> list[ast.stmt]:
    """As LibCST reads them. Whatever is shown to a user comes from these."""
    if isinstance(scope.node, ast.FunctionDef | ast.AsyncFunctionDef):
        body = parse_function(scope.module.source, scope.node).body
        mangle_attributes(scope.module.source.text, body, scope.class_name)
        return body
    return draft_body(scope)


def draft_body(scope: Scope) -> list[ast.stmt]:
    """As the index has them, which is enough to learn that there is nothing to show."""
    node = scope.node
    if isinstance(node, ast.Lambda):
        return [ast.copy_location(ast.Return(node.body), node.body)]
    if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
        check_depth(node)
    return node.body
