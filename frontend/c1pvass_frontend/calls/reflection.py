"""Variables that code sets by their name as a string: through `setattr`, `__dict__` or `globals()`."""

import ast
from collections.abc import Iterator
from itertools import pairwise

from c1pvass_frontend.calls.names import Names
from c1pvass_frontend.index.scopes import CONSTRUCTORS, Scope

ANY_NAME = "*"


def set_by_name(names: Names, holder: Scope) -> set[str]:
    """Those of a module's globals or of a class's attributes that may be set so, after they are set up."""
    if holder.is_function:
        return set()
    if not holder.is_class:
        calls = (call for scope in holder.family() if scope.is_function for call in scope.calls)
        return {ANY_NAME for call in calls if getattr(call.func, "id", None) in ("globals", "exec")}
    kin = names.classes.kin(holder)
    return {
        name
        for scope in (each for cls in kin for each in cls.family() if each.name not in CONSTRUCTORS)
        if (method := scope.method)
        for target, name in settings(scope)
        if any(getattr(node, "id", None) in method.positional[:1] for node in ast.walk(target))
    }


def settings(scope: Scope) -> Iterator[tuple[ast.expr, str]]:
    """Each object with the attribute that may be set on it."""
    yield from [(node.value, ANY_NAME) for node in scope.attributes if node.attr == "__dict__"]
    for call in scope.calls:
        function, args = getattr(call.func, "id", None), call.args
        if (
            function in ("setattr", "vars")
            and args
            and not (len(args) == 3 and isinstance(args[1], ast.Constant))
        ):
            yield args[0], ANY_NAME
        elif len(args) > 1 and function not in ("getattr", "hasattr"):  # Also `with patched(self, "depth")`.
            for target, after in pairwise(args):
                if (
                    isinstance(after, ast.Constant)
                    and isinstance(after.value, str)
                    and after.value != ANY_NAME
                ):
                    yield target, after.value
